// A narrow screen shows one section of a board at a time. `sections.css` hides whatever is marked as away.

/** @param {string} selector */
const all = (selector) => [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(selector))];

/** @param {string} name */
export function showSection(name) {
  for (const part of all("[data-section]")) {
    part.toggleAttribute("data-local-away", !part.dataset.section?.split(" ").includes(name));
  }
  for (const button of all(".sections button")) {
    button.setAttribute("aria-pressed", String(button.dataset.showSection === name));
  }
}

document.addEventListener("click", ({ target }) => {
  const name = target instanceof Element && target.closest("[data-show-section]")?.getAttribute("data-show-section");
  if (!name) return;
  showSection(name);
  scrollTo(0, 0);
});

const first = all(".sections button")[0]?.dataset.showSection;
if (first) showSection(first);
