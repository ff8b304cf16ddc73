// Hides the advice and the units that this device has used, from the tap until the board shows that load.
// So nothing can be sent twice, whether there is no signal or only the socket is behind.
import { journal } from "../outbox/journal.js";
import { waiting } from "../outbox/queue.js";
import { everyone, findById, realId } from "../roster.js";
import { shown } from "../shown.js";
import { all, isWaiting, orderOf } from "./page.js";

const LOADING = /\/(transports|recommendations\/accept)$/;
const DEPARTING = /\/transports\/([^/]+)\/depart$/;

/** @returns {{path: string, body: import("./page.js").Order}[]} This device's entries that the board does not show yet. */
function unshown() {
  const now = shown();
  /** @type {any[]} */
  const saved = journal().filter((each) => now && each.epoch === now.epoch && each.sequence > now.seen);
  const byKey = new Map([...waiting(), ...saved].map((each) => [each.key, each]));
  return [...byKey.values()].filter((each) => each.opened === document.body.dataset.opened && each.method === "POST");
}

export const unshownLoads = () => unshown().filter(({ path }) => LOADING.test(path)).map(({ body }) => body);

/** Whether a patient in this advice has left, or has another color, by what this device knows. @param {HTMLElement} row */
function overtaken(row) {
  const colors = JSON.parse(row.dataset.colors ?? "[]");
  return orderOf(row).patient_ids.some((id, index) => {
    const patient = findById(id);
    return patient?.unsent && (!isWaiting(patient) || patient.category !== colors[index]);
  });
}

/**
 * Whether someone whom the server has yet to hear of should take this unit first.
 * @param {HTMLElement} row
 * @param {(string | null)[]} unsent The colors of those patients.
 */
function outranked(row, unsent) {
  const colors = JSON.parse(row.dataset.colors ?? "[]");
  return !colors.includes("red") && (unsent.includes("red") || (!colors.includes("yellow") && unsent.includes("yellow")));
}

function mark() {
  const loads = unshownLoads();
  const units = new Set(loads.map((each) => each.unit_id));
  const patients = new Set(loads.flatMap((each) => each.patient_ids.map(realId)));
  const departed = new Set(unshown().map(({ path }) => String(realId(path.match(DEPARTING)?.[1]))));
  const unsent = everyone().filter((each) => each.unsent && isWaiting(each)).map((each) => each.category);
  for (const row of all("[data-advised]")) {
    const { unit_id, patient_ids } = orderOf(row);
    row.toggleAttribute("data-local-sent", units.has(unit_id) || patient_ids.some((id) => patients.has(id)) || overtaken(row) || outranked(row, unsent));
  }
  for (const row of all("[data-unit-id]")) row.toggleAttribute("data-local-sent", units.has(Number(row.dataset.unitId)));
  for (const row of all("[data-loaded]")) row.toggleAttribute("data-local-sent", departed.has(row.dataset.loaded ?? ""));
  document.dispatchEvent(new Event("mci:sendable"));
}

if (document.querySelector("#panel-next_load, #panel-unit_chips")) {
  for (const name of ["mci:outbox", "mci:journal", "mci:roster", "mci:shown"]) document.addEventListener(name, mark);
  mark();
}
