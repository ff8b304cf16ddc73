// The Find dialog's count of matches, and a name's source.

// One row left is not a choice made, so the count says to check the tag.
document.addEventListener("mci:filtered", ({ target }) => {
  const status = target.parentElement.querySelector("[data-matches]");
  if (!status) return;
  const count = document.querySelectorAll(`${target.dataset.filter} [data-find]:not([data-local-hidden])`).length;
  const said = count ? `${count} ${count === 1 ? "match" : "matches"}. Check the whole tag.` : "Nobody matches. Try fewer letters.";
  status.textContent = target.value.trim() ? said : "";
});

// The server drops the source of a name that is changed, so the form asks for it again.
document.addEventListener("input", ({ target }) => {
  const source = target.name === "name" && target.form?.elements.name_source;
  if (!source || !source.value || !source.selectedOptions[0].defaultSelected) return;
  if (target.value === target.defaultValue) return;
  source.value = "";
  for (const option of source.options) option.defaultSelected = false; // Whatever it now shows is sent.
});
