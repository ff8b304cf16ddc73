// A narrow screen shows one section of a board at a time. `sections.css` hides whatever is marked as away.

/** @param {string} selector */
const all = (selector) => [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(selector))];

let chosen = "";
/** The part of the page that a search box is narrowing, if one is. */
let searched = "";

/** A search looks in every section, so that nobody seems to be missing because they are in another. @param {HTMLElement} part */
const holdsMatch = (part) => searched && part.querySelector(`:is(${searched}) [data-find]:not([data-local-hidden])`);

function draw() {
  if (!chosen) return;
  document.body.dataset.localSection = chosen;
  for (const part of all("[data-section]")) {
    part.toggleAttribute("data-local-away", !part.dataset.section?.split(" ").includes(chosen) && !holdsMatch(part));
  }
  for (const button of all(".sections [data-show-section]")) {
    button.setAttribute("aria-pressed", String(button.dataset.showSection === chosen));
  }
  for (const count of all(".sections [data-sum-of]")) {
    const sum = all(count.dataset.sumOf ?? "").reduce((total, each) => total + (Number(each.textContent) || 0), 0);
    count.textContent = String(sum);
    count.classList.toggle("zero", !sum);
  }
}

/** @param {string} name */
export function showSection(name) {
  chosen = name;
  draw();
  // A search whose box has gone out of sight would go on hiding patients, with nothing to say why.
  for (const box of all("[data-local-away] [data-filter]")) {
    if (!(box instanceof HTMLInputElement) || !box.value || box.offsetParent) continue;
    box.value = "";
    box.dispatchEvent(new Event("input", { bubbles: true }));
  }
}

/** An alert's link may name a panel, as in `#panel-advice`. */
function sectionLinkedTo() {
  return document.getElementById(location.hash.slice(1))?.closest("[data-section]")?.getAttribute("data-section")?.split(" ")[0];
}

document.addEventListener("click", ({ target }) => {
  const name = target instanceof Element && target.closest("[data-show-section]")?.getAttribute("data-show-section");
  if (!name) return;
  showSection(name);
  for (const scroller of [window, document.querySelector("main")]) scroller?.scrollTo(0, 0);
  if (name === "find") all("main [data-filter]")[0]?.focus();
});

document.addEventListener("mci:filtered", ({ target }) => {
  if (!(target instanceof HTMLInputElement) || target.closest("dialog")) return;
  searched = target.value.trim() ? (target.dataset.filter ?? "") : "";
  draw();
});
document.addEventListener("htmx:ws:after:message:incoming", draw);
addEventListener("hashchange", () => showSection(sectionLinkedTo() ?? chosen));

const first = all(".sections [data-show-section]")[0]?.dataset.showSection;
if (first) showSection(sectionLinkedTo() ?? first);
