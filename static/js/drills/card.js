// Shows one of the drill's waiting patients, and puts their tag in Triage's form as a scan would.
const panel = document.getElementById("panel-drill_card");
const form = document.getElementById("entry");
/** Tags that were entered here or passed over. They go last until the server takes them off the list. */
const passed = new Set();
let shown = null;

function show() {
  const cards = [...panel.querySelectorAll("[data-tag]")];
  const tags = cards.map((card) => card.dataset.tag);
  for (const tag of passed) if (!tags.includes(tag)) passed.delete(tag);
  const tag = [shown, ...tags].find((each) => tags.includes(each) && !passed.has(each)) ?? [...passed][0] ?? null;
  for (const card of cards) card.toggleAttribute("data-local-shown", card.dataset.tag === tag);
  const box = form.elements.tag;
  // What someone typed or scanned stays.
  if (box.value === (shown ?? "") || !box.value) {
    if (tag !== shown || !box.value) fill(cards[tags.indexOf(tag)]?.dataset ?? {});
  }
  shown = tag;
}

function fill({ tag = "", age = "", location = "", tourniquet }) {
  const { elements } = form;
  [elements.tag.value, elements.age_years.value, elements.location.value] = [tag, age, location];
  elements.tourniquet.checked = tourniquet !== undefined;
}

function pass() {
  passed.delete(shown);
  if (shown) passed.add(shown);
  queueMicrotask(show); // After the form has been emptied.
}

if (panel.childElementCount) {
  new MutationObserver(show).observe(panel, { childList: true, subtree: true });
  form.addEventListener("reset", () => (form.elements.tag.value === shown ? pass() : queueMicrotask(show)));
  panel.addEventListener("click", ({ target }) => target.closest("[data-pass]") && pass());
  show();
}
