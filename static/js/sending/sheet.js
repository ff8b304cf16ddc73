// A unit's sheet: tap patients, tap a hospital, and Send. The page draws it by itself, so it needs no signal.
// While it is open nothing in it moves: a new patient joins the end, and one who has gone is marked.
import { perform } from "../actions.js";
import { chooser } from "../chooser.js";
import { button, make } from "../elements.js";
import { clearErrors, showError } from "../forms.js";
import { findById, realId } from "../roster.js";
import { choice, hospitalFace, isHeld, loadable, patientFace, showFace } from "./choices.js";
import { adviceFor, all, control, freeUnits, hasSignal, hospitals, isWaiting, orderOf } from "./page.js";

const NO_HOSPITAL = "none";

/** @type {HTMLSelectElement} */
const unit = make("select", { onchange: () => follow() });
const advise = button("Use the advice", { onclick: () => choose(advised()) });
const fill = button("Fill with greens", { onclick: () => fillWithGreens() });
const more = button("…", { className: "more", onclick: () => sheet.close() });
const close = button("✕", { dataset: { close: "" } });
const patients = make("div", { className: "choices-of patients" });
const places = make("div", { className: "choices-of places" });
/** @type {HTMLInputElement} */
const byRadio = make("input", { type: "checkbox" });
const givenBy = make("span", {});
const given = make("label", { className: "check given" }, byRadio, givenBy);
const summary = make("div", { className: "summary" });
const send = make("button", { className: "primary" }, "Send");
const hold = make("button", {}, "Load only");
/** @type {HTMLFormElement} */
const form = make("form", {}, make("div", { className: "title" }, make("h3", {}, "Patients"), advise, fill), patients, make("h3", {}, "Hospital, with beds left"), places, given, summary, make("div", { className: "go" }, send, hold));
/** @type {HTMLDialogElement} */
const sheet = make("dialog", { id: "send" }, make("header", {}, unit, more, close), form);
/** Patients who are chosen as soon as the page knows of them. @type {string[]} */
let wanted = [];
/** Whether control can be asked for a hospital. It is fixed on opening, so that Send never changes under a finger. */
let canAsk = false;
/** The last Send. Its answer closes the sheet, so the next unit's sheet must wait for it. @type {Promise<unknown>} */
let sending = Promise.resolve();

const boxes = (/** @type {HTMLElement} */ list) => [...list.querySelectorAll("input")];
const chosen = () => boxes(patients).filter((box) => box.checked);
const place = () => boxes(places).find((box) => box.checked)?.value;
const idOf = (/** @type {string} */ value) => (/^\d+$/.test(value) ? Number(value) : value);

function advised() {
  const row = adviceFor(Number(unit.value));
  return row ? orderOf(row) : null;
}

/** @returns {import("./page.js").Order} */
const order = () => ({ unit_id: Number(unit.value), patient_ids: chosen().map((box) => idOf(box.value)), hospital_id: Number(place()) || null });

function isAsAdvised() {
  const [ours, theirs] = [order(), advised()];
  return theirs?.hospital_id === ours.hospital_id && String([...theirs.patient_ids].sort()) === String(ours.patient_ids.sort());
}

/** Where control picks, a load with no hospital is a request to it, and does not leave. */
const asksControl = () => canAsk && !Number(place());

function whoChose() {
  if (given.hidden) return {};
  return { chosen_by: byRadio.checked ? "radio" : chooser() === "unreachable" ? "unreachable" : "transportation" };
}

/** @param {{patient_ids: import("./page.js").PatientId[], hospital_id?: number | null} | null} load */
function choose(load) {
  if (!load) return;
  wanted = load.patient_ids.map(String);
  for (const box of boxes(patients)) box.checked = false;
  for (const box of boxes(places)) box.checked = box.value === String(load.hospital_id ?? (canAsk && NO_HOSPITAL));
  follow();
}

function fillWithGreens() {
  const seats = freeUnits().find(({ id }) => id === Number(unit.value))?.seats ?? 0;
  const greens = loadable([]).filter((each) => each.category === "green" && !isHeld(each));
  choose({ patient_ids: greens.slice(0, seats).map(({ id }) => id), hospital_id: order().hospital_id });
}

function followPatients() {
  for (const box of boxes(patients)) box.value = findById(box.value)?.id ?? realId(box.value);
  const listed = new Set(boxes(patients).map((box) => box.value));
  const unlisted = loadable(wanted).filter(({ id }) => !listed.has(String(id)));
  patients.append(...unlisted.map(({ id }) => choice("checkbox", "patient_ids[]", id)));
  for (const box of boxes(patients)) {
    const patient = findById(box.value);
    if (patient) showFace(box, patientFace(patient));
    box.checked ||= wanted.includes(box.value);
    box.disabled = !(box.checked || isWaiting(patient));
  }
  wanted = wanted.filter((id) => !boxes(patients).some((box) => box.value === id));
}

function followHospitals() {
  const boxFor = (/** @type {string | number} */ value) =>
    boxes(places).find((box) => box.value === String(value)) ?? places.appendChild(choice("radio", "hospital_id", value)).control;
  const unplaced = () => showFace(boxFor(NO_HOSPITAL), [make("b", {}, canAsk ? `${control()} picks` : "Not known yet")]);
  if (canAsk) unplaced();
  const nearestFirst = hospitals().sort((a, b) => (a.minutes ?? 999) - (b.minutes ?? 999));
  for (const hospital of nearestFirst) showFace(boxFor(hospital.id), hospitalFace(hospital));
  unplaced();
  given.hidden = !(control() && Number(place()));
}

function follow() {
  followPatients();
  followHospitals();
  advise.hidden = !advised();
  fill.hidden = !unit.value || loadable([]).filter((each) => each.category === "green").length < 2;
  more.hidden = !unit.value;
  more.dataset.dialog = `unit/${unit.value}`;
  const row = isAsAdvised() && adviceFor(Number(unit.value));
  const who = chosen().length > 4 ? `${chosen().length} patients` : chosen().map((box) => findById(box.value)?.label).join(", ");
  const where = hospitals().find(({ id }) => id === Number(place()))?.name;
  const cautions = row ? all(".caution", row).map((each) => each.cloneNode(true)) : [];
  summary.replaceChildren(make("p", {}, who ? `${who}${where ? ` to ${where}` : ""}` : "Tap the patients, then a hospital."), ...cautions);
  send.textContent = asksControl() ? `Send request to ${control()}` : "Send";
  hold.hidden = asksControl();
}

/** @param {boolean} departs */
function objection(departs) {
  const gone = chosen().map((box) => findById(box.value)).filter((patient) => !isWaiting(patient));
  if (!unit.value) return "Choose the unit, at the top.";
  if (!freeUnits().some(({ id }) => id === Number(unit.value))) return "This unit is no longer free. Choose another, at the top.";
  if (!chosen().length) return "Tap at least one patient.";
  if (gone.length) return `No longer waiting: ${gone.map((each) => each?.label ?? "a patient").join(", ")}. Tap them to leave them out.`;
  return departs && !place() ? "Tap a hospital." : null;
}

/** @param {SubmitEvent} event */
async function submit(event) {
  event.preventDefault();
  if ("localBusy" in form.dataset) return;
  const depart = event.submitter !== hold && !asksControl();
  const text = objection(depart);
  clearErrors(form);
  if (text) return showError(form, null, text);
  const [path, load] = isAsAdvised() ? ["recommendations/accept", advised()] : ["transports", order()];
  const request = { path, body: { ...load, ...whoChose(), depart } };
  sending = perform(form, request);
  if (await sending) for (const box of checkedOnBoard()) box.click();
}

/** The patients who were checked in the waiting list, or scanned. */
const checkedOnBoard = () => /** @type {HTMLInputElement[]} */ (all('input[name="patient_ids[]"]:checked').filter((box) => !box.closest("dialog")));

/** @param {HTMLElement} opener */
function open(opener) {
  const row = opener.closest("li");
  const load = row?.dataset.advised ? orderOf(row) : null;
  unit.replaceChildren(new Option("Choose a unit", ""), ...freeUnits().map(({ id, name }) => new Option(name, String(id))));
  unit.value = String(load?.unit_id ?? row?.dataset.unitId ?? (freeUnits().length === 1 ? freeUnits()[0].id : ""));
  canAsk = chooser() === "radio" && hasSignal();
  byRadio.checked = chooser() === "radio";
  givenBy.textContent = `${control()} gave this hospital by radio`;
  patients.replaceChildren();
  places.replaceChildren();
  clearErrors(form);
  followHospitals();
  choose(load ?? { patient_ids: checkedOnBoard().map((box) => box.value) });
  document.body.append(sheet);
  sheet.showModal();
  close.focus();
}

for (const [element, name] of [[sheet, "Send a load"], [unit, "Unit"], [more, "More for this unit"], [close, "Close"]]) element.setAttribute("aria-label", name);
form.addEventListener("submit", submit);
form.addEventListener("change", () => {
  clearErrors(form);
  follow();
});
document.addEventListener("mci:sendable", () => sheet.open && !("localBusy" in form.dataset) && follow());
document.addEventListener("click", async ({ target }) => {
  const opener = target instanceof Element && target.closest("[data-sheet]");
  if (!(opener instanceof HTMLElement)) return;
  await sending;
  if (!sheet.open) open(opener);
});
