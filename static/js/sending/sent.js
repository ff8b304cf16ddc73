// Hides the advice and the units that this device has used, from the tap until the board shows that load.
// So nothing can be sent twice, whether there is no signal or only the socket is behind.
import { journal } from "../outbox/journal.js";
import { entries } from "../outbox/queue.js";
import { everyone, findById, realId } from "../roster.js";
import { shown } from "../shown.js";
import { all, hospitals, isWaiting, orderOf } from "./page.js";

const LOADING = /\/(transports|recommendations\/accept)$/;
export const DEPARTING = /\/transports\/([^/]+)\/depart$/;
const PLACING = /\/transports\/([^/]+)(\/destination)?$/;

/**
 * This device's entries that the board does not show yet, oldest first. A refused one counts, since its unit may have left.
 * @returns {{path: string, body: import("./page.js").Order}[]}
 */
function unshown() {
  const now = shown();
  /** @type {any[]} */
  const saved = journal().filter((each) => now && each.epoch === now.epoch && each.sequence > now.seen);
  const unsaved = entries().filter((each) => each.state !== "saved" && !each.takenBack);
  const byKey = new Map([...saved, ...unsaved].map((each) => [each.key, each]));
  return [...byKey.values()].filter((each) => each.opened === document.body.dataset.opened);
}

export const unshownLoads = () => unshown().filter(({ path }) => LOADING.test(path)).map(({ body }) => body);

/** The hospital that this device has given a load, until the board shows it. @param {string} load */
export function unshownHospital(load) {
  const isAbout = (/** @type {string} */ path) => String(realId(path.match(PLACING)?.[1])) === String(realId(load));
  return unshown().findLast(({ path, body }) => body.hospital_id && isAbout(path))?.body.hospital_id ?? undefined;
}

/** Says what this device has changed of a load that is ready to leave. @param {HTMLElement} row */
function amend(row) {
  const name = hospitals().find(({ id }) => id === unshownHospital(row.dataset.loaded ?? ""))?.name;
  const colors = JSON.parse(row.dataset.colors ?? "{}");
  const changed = Object.keys(colors).map(findById).filter((each) => each?.unsent && each.category !== colors[each.id]);
  row.toggleAttribute("data-local-bound", Boolean(name));
  const [note, where] = all(".unshown b, small.unshown", row);
  where.textContent = name ?? "";
  note.textContent = changed.map((each) => `${each.label} is now ${each.category}.`).join(" ");
}

/** Whether a patient in this advice has left, has another color or has proved to be a child, by what this device knows. @param {HTMLElement} row */
function overtaken(row) {
  const colors = JSON.parse(row.dataset.colors ?? "[]");
  return orderOf(row).patient_ids.some((id, index) => {
    const patient = findById(id);
    return patient?.unsent && (!isWaiting(patient) || patient.category !== colors[index] || patient.aged);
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
  for (const row of all(".next-load > [data-loaded]")) amend(row);
  document.dispatchEvent(new Event("mci:sendable"));
}

if (document.querySelector("#panel-next_load, #panel-unit_chips")) {
  for (const name of ["mci:outbox", "mci:journal", "mci:roster", "mci:shown"]) document.addEventListener(name, mark);
  mark();
}
