// Transportation's load bar: shows what is ticked across the three panels, ready to be loaded.

import { make } from "./elements.js";
import { tagKey } from "./legible.js";
import { everyone, findById } from "./roster.js";
import { toast } from "./toast.js";

const MOST_NAMED = 4;
const form = document.getElementById("load");
const boxes = (name) => [...form.elements].filter((control) => control.name === name);
const ticked = (name) => boxes(name).filter((control) => control.checked);
let awaited = null;

function describe(controls) {
  if (controls.length <= MOST_NAMED) return controls.map((control) => control.dataset.label).join(", ");
  const counts = new Map();
  for (const { dataset } of controls) counts.set(dataset.category, (counts.get(dataset.category) ?? 0) + 1);
  return [...counts].map(([category, count]) => `${count} ${category}`).join(", ");
}

const isWaiting = (patient) => ["scene", "treatment"].includes(patient?.status);

/** Ticks a waiting patient who is beyond the rows that the list shows. They are named in the bar like any other. */
function tickUnlisted(id) {
  const patient = findById(id);
  if (!isWaiting(patient) || !document.querySelector("#panel-waiting [data-show-all]")) return null;
  const dataset = { kind: "number", label: patient.label, category: patient.category ?? "untriaged", unlisted: "" };
  return form.appendChild(make("input", { type: "checkbox", hidden: true, name: "patient_ids[]", value: id, checked: true, dataset }));
}

let chosenIds = [];

/** A tick stays with its patient as they move into the rows shown, or out of them. */
function followTicks() {
  for (const box of form.querySelectorAll("[data-unlisted]")) box.remove();
  for (const id of chosenIds) {
    const box = boxes("patient_ids[]").find(({ value }) => value === id);
    if (box) box.checked = true;
    else tickUnlisted(id);
  }
  update();
}

function update() {
  chosenIds = ticked("patient_ids[]").map(({ value }) => value);
  for (const output of form.querySelectorAll("output")) {
    const chosen = ticked(output.dataset.step);
    const text = describe(chosen) || output.dataset.hint;
    if (output.textContent !== text) output.textContent = text;
    output.classList.toggle("chosen", chosen.length > 0);
  }
}

function tickGreens() {
  const [unit] = ticked("unit_id");
  if (!unit) return toast("Pick the unit first, and greens are checked until its seats are full.", { failed: true });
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
  chosenIds = patient_ids.map(String);
  followTicks();
}

function clearFilter() {
  const filter = document.querySelector(".tools [data-filter]");
  filter.value = "";
  filter.dispatchEvent(new Event("input", { bubbles: true }));
}

/** Adds a scanned patient to the load. Null if they are not waiting. */
export function tickScanned(id) {
  const listed = boxes("patient_ids[]").find(({ value }) => value === String(id));
  const again = Boolean(listed?.checked);
  const box = listed ?? tickUnlisted(id);
  if (!box) return null;
  box.checked = true;
  box.scrollIntoView({ block: "nearest" });
  update();
  return { again, held: "held" in box.dataset, count: ticked("patient_ids[]").length };
}

/** A patient whose record is started at the vehicle's door joins the load as soon as they are listed. */
export const tickWhenListed = (tag) => (awaited = tagKey(tag));

function tickAwaited() {
  const box = awaited && boxes("patient_ids[]").find(({ dataset }) => tagKey(dataset.label) === awaited);
  const id = box?.value ?? (awaited && everyone().find(({ label }) => tagKey(label) === awaited)?.id);
  if (id && tickScanned(id)) awaited = null;
}

if (form) {
  update();
  new MutationObserver(tickAwaited).observe(form.parentElement, { childList: true, subtree: true });
  // A saved form has been emptied, so one that still holds its tag was abandoned.
  document.getElementById("dialog").addEventListener("close", ({ target }) => {
    if (target.querySelector("[name=tag]")?.value) awaited = null;
  });
  form.addEventListener("reset", () => {
    [awaited, chosenIds] = [null, []];
    for (const box of form.querySelectorAll("[data-unlisted]")) box.remove();
  });
  document.addEventListener("change", update);
  document.addEventListener("htmx:ws:after:message:incoming", followTicks);
  form.addEventListener("reset", () => setTimeout(update));
  for (const name of ["mci:saved", "mci:waiting"]) form.addEventListener(name, clearFilter);
  form.addEventListener("submit", (event) => {
    if (ticked("patient_ids[]").length && ticked("unit_id").length) return;
    event.preventDefault();
    toast("Check at least one waiting patient and pick a unit first.", { failed: true });
  });
  document.addEventListener("click", ({ target }) => {
    const advised = target.closest("[data-pick]")?.dataset.pick;
    if (advised) pick(JSON.parse(advised));
    else if (target.closest("[data-fill-greens]")) tickGreens();
  });
}
