// What a scan does. None saves anything: it opens, fills or ticks, and a person then presses a button.
// Each function resolves to nothing, or to something to say: `{text, failed, action}`.

import { openDialog } from "../dialogs.js";
import { hasTyping } from "../forms.js";
import { tagKey } from "../legible.js";
import { tickScanned, tickWhenListed } from "../load.js";
import { everyone, findByTag } from "../roster.js";

const scanner = document.getElementById("scanner");
const shared = document.getElementById("dialog");
const { board } = document.body.dataset;
const seesPatients = scanner?.dataset.scans === "patients";
const GONE = { loaded: "is already on a load", en_route: "has already left", arrived: "is already at a hospital", released: "was released" };
// A tag in the triage box that may yet turn out to be a known patient's.
let unchecked = null;

const same = (one, other) => tagKey(one) === tagKey(other);
const openDialogs = () => [...document.querySelectorAll("dialog[open]")].filter((each) => each !== scanner);
const named = ({ label, category }) => `${label} (${category ?? "untriaged"})`;
const refusal = (text, action) => ({ text, action, failed: true });

/** Someone with no tag is typed as their label, such as #12. */
const find = async (tag) => (await findByTag(tag)) ?? everyone().find(({ label }) => label === tag) ?? null;

/** Whether closing this dialog would lose something. A filled Tag box counts: it may be an earlier scan. */
const inUse = (dialog) => dialog.matches("#guide, #override") || [...dialog.querySelectorAll("form")].some(hasTyping);

function fill(box, tag) {
  const before = box.value.trim();
  box.value = tag;
  box.dispatchEvent(new Event("input", { bubbles: true }));
  if (before && before !== box.defaultValue && !same(before, tag)) return { text: `${tag} replaces ${before}, which was not saved.` };
}

async function startRecord(tag) {
  await openDialog("add_patient");
  // If the form could not be fetched, the dialog still holds an earlier one.
  const box = shared.open && shared.querySelector("form[data-action=patients] input[name=tag]");
  if (!box) return;
  fill(box, tag);
  shared.querySelector("[data-close]").focus(); // The colour comes next, so no keyboard.
}

async function openOrStart(tag) {
  const patient = await find(tag);
  await (patient ? openDialog(`patient/${patient.id}`) : startRecord(tag));
}

/** The box is filled before the look-up, or a quick tap would save without the tag and leave it to the next patient. */
async function triage(tag) {
  const box = document.querySelector("#entry [name=tag]");
  const before = box.value === unchecked ? "" : box.value;
  const said = fill(box, tag);
  box.blur();
  unchecked = tag;
  const patient = await find(tag);
  if (patient && box.value === tag) await openDialog(`patient/${patient.id}`);
  if (unchecked === tag) unchecked = null;
  if (box.value !== tag) return;
  if (!patient) return said;
  box.value = same(before, tag) ? "" : before;
}

function beginning(tag) {
  const run = () => {
    scanner.close();
    tickWhenListed(tag);
    startRecord(tag);
  };
  return refusal(`No patient has the tag ${tag}.`, { label: "Start a record", run });
}

function opening(patient) {
  const run = () => {
    scanner.close();
    openDialog(`patient/${patient.id}`);
  };
  return { label: "Open", run };
}

async function load(tag) {
  const patient = await find(tag);
  if (!patient) return beginning(tag);
  const tick = !GONE[patient.status] && tickScanned(patient.id);
  if (!tick) return refusal(`Not added: ${named(patient)} ${GONE[patient.status] ?? "is not on the waiting list"}.`);
  const text = `${named(patient)} ${tick.again ? "is already in this load" : "added"}. ${tick.count} in the load.`;
  return { text: tick.held ? `${text} They are trapped or not yet decontaminated.` : text, action: opening(patient) };
}

function arrival(tag) {
  const form = document.querySelector("#unexpected form");
  if (!form.closest("dialog").open) form.closest("dialog").showModal();
  form.querySelector("button.primary").focus();
  return fill(form.elements.tag, tag);
}

/** A dialog that lists patients to tick, such as a vehicle that has already left, takes scans as the load bar does. */
async function tickInList(dialog, tag) {
  const patient = await find(tag);
  const box = patient && [...dialog.querySelectorAll("[name='patient_ids[]']")].find(({ value }) => value === String(patient.id));
  if (!box) return refusal(`${tag} is not in this list.`);
  if (!box.checked) box.click();
  box.scrollIntoView({ block: "nearest" });
  return { text: `${named(patient)} checked.` };
}

/** For a scan aimed at a Tag box. Another patient's tag is kept out, unless the form asks for one. */
export async function scanInto(box, tag) {
  if (box.form?.id === "entry") return triage(tag);
  if (box.closest("#unexpected")) return arrival(tag);
  const path = box.form?.dataset.action ?? "";
  const patient = seesPatients && !("takesKnown" in box.dataset) && !path.endsWith("/merge") && (await find(tag));
  if (!box.isConnected) return;
  if (!patient || path.split("/")[1] === String(patient.id)) return fill(box, tag);
  if (path === "patients" && !inUse(box.closest("dialog"))) return openDialog(`patient/${patient.id}`);
  return refusal(`${tag} is already on a patient: ${named(patient)}. Nothing was changed here.`);
}

/** Whether scans are being gathered, so that the scanner stays open for the next. */
export const gathering = () => board === "transportation" && !openDialogs().length;

/** For a scan aimed at nothing in particular. */
export async function scanOnBoard(tag) {
  const open = openDialogs();
  if (open.length === 1 && open[0].id === "unexpected") return arrival(tag);
  if (open.length === 1 && open[0].querySelector("[type=checkbox][name='patient_ids[]']")) return tickInList(open[0], tag);
  if (open.some(inUse)) return refusal(`Scanned ${tag}, and changed nothing. Finish or close this first, then scan again.`);
  // At once, so that a tap meant for the scanned patient cannot land on the one who was open.
  for (const dialog of open) dialog.close();
  return ({ triage, transportation: load, hospital: arrival }[board] ?? openOrStart)(tag);
}
