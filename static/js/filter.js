// A box with `data-filter` hides the rows, within its selector, whose `data-find` lacks what is typed.
// It only narrows a list: it never picks a patient by itself.

function apply(box) {
  const wanted = box.value.trim().toLowerCase();
  for (const row of document.querySelectorAll(`${box.dataset.filter} [data-find]`)) {
    row.toggleAttribute("data-local-hidden", !row.dataset.find.toLowerCase().includes(wanted));
  }
}

document.addEventListener("input", ({ target }) => target.dataset.filter && apply(target));
document.addEventListener("htmx:after:swap", () => {
  for (const box of document.querySelectorAll("[data-filter]")) if (box.value) apply(box);
});
