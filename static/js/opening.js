// On a phone, a small incident opens on the solo board, with the usual hospitals already on it.

const phone = matchMedia("(max-width: 700px), (max-height: 500px)");
const form = /** @type {HTMLFormElement} */ (document.getElementById("open-incident"));

form.addEventListener("submit", () => {
  const estimate = Number(new FormData(form).get("estimated_patients"));
  const solo = phone.matches && estimate < Number(form.dataset.smallUnder);
  form.setAttribute("data-then", `go:/incidents/{id}/${solo ? "solo" : "command"}`);
  form.querySelector("button.primary")?.setAttribute("data-body", JSON.stringify({ usual_hospitals: solo }));
});

document.addEventListener("click", ({ target }) => {
  const link = target instanceof Element && target.closest("a[data-solo]");
  if (link && phone.matches) link.setAttribute("href", link.getAttribute("data-solo") ?? "");
});
