// Transportation's load bar: shows what is ticked across the three panels, ready to be loaded.

import { toast } from "./toast.js";

const MOST_NAMED = 4;
const form = document.getElementById("load");
const boxes = (name) => [...form.elements].filter((control) => control.name === name);
const ticked = (name) => boxes(name).filter((control) => control.checked);

function describe(controls) {
  if (controls.length <= MOST_NAMED) return controls.map((control) => control.dataset.label).join(", ");
  const counts = new Map();
  for (const { dataset } of controls) counts.set(dataset.category, (counts.get(dataset.category) ?? 0) + 1);
  return [...counts].map(([category, count]) => `${count} ${category}`).join(", ");
}

function update() {
  for (const output of form.querySelectorAll("output")) {
    const chosen = ticked(output.dataset.step);
    const text = describe(chosen) || output.dataset.hint;
    if (output.textContent !== text) output.textContent = text;
    output.classList.toggle("chosen", chosen.length > 0);
  }
}

function tickGreens() {
  const [unit] = ticked("unit_id");
  if (!unit) return toast("Pick the unit first, and greens are ticked until its seats are full.", { failed: true });
  const greens = boxes("patient_ids[]").filter(({ dataset }) => dataset.category === "green" && !("held" in dataset));
  greens.forEach((box, index) => (box.checked = index < Number(unit.dataset.seats)));
  update();
}

/** Copies an advised load into the bar, where it can be changed. */
function pick({ patient_ids, unit_id, hospital_id }) {
  const wanted = { "patient_ids[]": patient_ids, unit_id: [unit_id], hospital_id: [hospital_id] };
  for (const [name, ids] of Object.entries(wanted)) {
    for (const box of boxes(name)) box.checked = ids.includes(Number(box.value));
    ticked(name)[0]?.scrollIntoView({ block: "nearest" });
  }
  update();
}

if (form) {
  update();
  document.addEventListener("change", update);
  document.addEventListener("htmx:after:swap", update);
  form.addEventListener("reset", () => setTimeout(update));
  form.addEventListener("mci:saved", () => {
    const filter = document.querySelector(".tools [data-filter]");
    filter.value = "";
    filter.dispatchEvent(new Event("input", { bubbles: true }));
  });
  form.addEventListener("submit", (event) => {
    if (ticked("patient_ids[]").length && ticked("unit_id").length) return;
    event.preventDefault();
    toast("Tick at least one waiting patient and pick a unit first.", { failed: true });
  });
  document.addEventListener("click", ({ target }) => {
    const advised = target.closest("[data-pick]")?.dataset.pick;
    if (advised) pick(JSON.parse(advised));
    else if (target.closest("[data-fill-greens]")) tickGreens();
  });
}
