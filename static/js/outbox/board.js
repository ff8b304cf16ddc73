// Lays what is waiting over the board, which shows only what the server has. So a patient who was loaded with
// no signal is not offered again, and one who was re-triaged does not keep their old colour unremarked.
import { button, make } from "../elements.js";
import { clashOf, findById, realId } from "../roster.js";
import { labelOnBoard } from "./at-hospital.js";
import { lingering } from "./list.js";
import { entries, referenceTo } from "./queue.js";
import { whyDelayed } from "./resending.js";
import { waitingRow } from "./rows.js";
import { mayRead } from "./sight.js";

const { opened, board } = document.body.dataset;
const BEFORE = { triage: "panel-my_entries", treatment: "panel-incoming", transportation: "panel-loads", hospital: "panel-arrived", solo: "panel-everyone", crew: "crew-unsent" };
const PATIENT_ROWS = ["patient", "incoming", "waiting", "unsent", "coming", "arrived"];

const rows = make("ol", { className: "rows scroll" });
const count = make("b", {});
const panel = make("section", { id: "unsent", className: "panel", hidden: true }, make("header", {}, make("h2", {}, "Waiting to be sent"), count), rows);
const loadForm = document.getElementById("load");
let drawn = "[]";

/** A tag that is entered twice is one patient, who goes by the first id. */
const patientId = (id) => String((String(id).startsWith("new-") && findById(id)?.id) || realId(id));
const carried = (ours) => new Set(ours.filter((each) => ["load", "departure"].includes(each.makes)).flatMap((each) => each.body.patient_ids ?? []).map(patientId));

/** What can be done next with a patient or a load that only this device knows of. */
function controls(entry, ours) {
  const id = referenceTo(entry);
  if (entry.makes === "load" && !entry.body.depart && !ours.some((each) => each.load === id && each.flag === "Departed")) {
    const depart = button("Depart", { className: "primary", ariaLabel: `Depart ${entry.unit}`, dataset: { action: `transports/${id}/depart` } });
    return [make("span", { dataset: { load: id } }, make("b", { hidden: true }, entry.unit), depart)];
  }
  if (entry.makes === "arrival") return entry.body.patient_ids.map((each) => button(`Outcome for ${labelOnBoard(each) ?? "them"}`, { dataset: { dialog: `outcome/${each}` } }));
  if (entry.makes !== "patient") return [];
  const open = button("Open", { ariaLabel: `Open ${entry.label}`, dataset: { dialog: `patient/${id}` } });
  if (!loadForm || carried(ours).has(id) || patientId(id) !== id) return [open];
  const dataset = { kind: "number", label: entry.label, category: findById(id)?.category ?? "untriaged" };
  const box = make("input", { type: "checkbox", id: `pick-patient-${id}`, name: "patient_ids[]", value: id, dataset });
  box.setAttribute("form", "load");
  return [make("label", { className: "check" }, box, "Load"), open];
}

function showPanel(ours) {
  const signature = JSON.stringify(ours.map((each) => [each.key, clashOf(each)?.category, whyDelayed(each)]));
  if (signature === drawn) return;
  drawn = signature;
  const ticked = [...rows.querySelectorAll(":checked")].map((box) => box.value);
  const rowOf = (entry) => Object.assign(waitingRow(entry, ...controls(entry, ours)), { id: `unsent-${referenceTo(entry)}` });
  rows.replaceChildren(...ours.map(rowOf).reverse());
  for (const id of ticked) stillTicked.add(id);
  count.textContent = ours.length;
  panel.hidden = !ours.length;
}

/** A tick follows its patient into the server's list, once they have been sent and it shows them. */
const stillTicked = new Set();

function keepTicks() {
  for (const id of stillTicked) {
    const box = document.getElementById(`pick-patient-${realId(id)}`);
    if (box) Object.assign(box, { checked: true }).dispatchEvent(new Event("change", { bubbles: true }));
    if (box || !entries().some((each) => referenceTo(each) === id)) stillTicked.delete(id);
  }
}

/** By the id of a row, what has happened to it here. */
function flags(ours) {
  const found = new Map();
  const flag = (prefixes, id, text) => prefixes.forEach((prefix) => found.set(`${prefix}-${id}`, [...(found.get(`${prefix}-${id}`) ?? []), text]));
  const now = (id) => `Now ${findById(id)?.category ?? "untriaged"}`;
  for (const entry of ours) {
    const own = referenceTo(entry);
    if (entry.makes === "patient" && entry.body.tag && patientId(own) !== own) {
      for (const text of ["Entered again", now(own)]) flag(PATIENT_ROWS, patientId(own), text);
    }
    const retriaged = entry.patient && entry.category && findById(entry.patient);
    const text = retriaged ? now(entry.patient) : (entry.flag ?? (entry.makes === "load" ? `On ${entry.unit}` : "Has left"));
    for (const id of entry.body.patient_ids ?? (entry.patient ? [entry.patient] : [])) flag(PATIENT_ROWS, patientId(id), text);
    if (entry.load) flag(["load"], realId(entry.load), text);
  }
  return found;
}

function takenRows(ours) {
  const patients = carried(ours);
  const units = new Set(ours.filter((each) => each.makes === "load").map((each) => each.body.unit_id));
  const advised = [...document.querySelectorAll("[data-pick]")].filter(({ dataset }) => {
    const { unit_id, patient_ids } = JSON.parse(dataset.pick);
    return units.has(unit_id) || patient_ids.some((id) => patients.has(String(id)) || ours.some((each) => each.category && patientId(each.patient ?? referenceTo(each)) === String(id)));
  });
  const listed = [...[...patients].map((id) => `waiting-${id}`), ...[...units].map((id) => `unit-${id}`)];
  return [...advised.map((each) => each.closest("li")), ...listed.map((id) => document.getElementById(id))].filter(Boolean);
}

let marked = [];

function markRows(ours) {
  for (const undo of marked) undo();
  marked = [];
  if (!ours.length) return;
  const set = (element, name, value) => {
    element?.setAttribute(name, value);
    marked.push(() => element?.removeAttribute(name));
  };
  for (const [id, texts] of flags(ours)) {
    const colour = texts.findLast((text) => text.startsWith("Now "));
    set(document.getElementById(id), "data-local-unsent", `Not sent yet: ${[...new Set(texts)].filter((text) => !text.startsWith("Now ") || text === colour).join(", ")}`);
  }
  for (const row of takenRows(ours)) {
    set(row, "data-local-taken", "");
    for (const box of row.querySelectorAll("input")) set(box, "disabled", "");
  }
}

function show() {
  const ours = lingering().filter((each) => each.opened === opened && mayRead(each));
  showPanel(ours);
  markRows(ours);
  keepTicks();
}

if (document.getElementById(BEFORE[board])) {
  document.getElementById(BEFORE[board]).before(panel);
  for (const name of ["mci:outbox", "mci:link", "mci:hindered", "htmx:ws:after:message:incoming"]) document.addEventListener(name, show);
  loadForm?.addEventListener("reset", () => stillTicked.clear());
}
