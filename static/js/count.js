// The strip's figures: who is still on scene, with this device's unsent entries.
// They are counted from the roster, patient by patient, and never as the server's figure plus one. So it does not
// matter whether an entry's answer or the socket's update comes first.
import { journal } from "./outbox/journal.js";
import { entries, referenceTo, waiting } from "./outbox/queue.js";
import { heldUpTo, listWith } from "./roster.js";
import { shown } from "./shown.js";

/**
 * @typedef {{id: number | string, category: string | null, status: string, number?: number, own?: boolean}} Patient
 * @typedef {object} Entry
 * @property {string} key
 * @property {string} opened
 * @property {string} path
 * @property {string} state
 * @property {boolean} [takenBack]
 * @property {string} [makes]
 * @property {string | null} [category]
 * @property {unknown} [sent] It has been tried, so the server may have it.
 * @property {number} [after] The highest id that the device knew when it was made.
 * @property {{tag?: string, count?: number, ribbon_number?: number, ribbon_numbers?: number[]}} body
 */

/** As in `app/rules/counts.py`. */
const ON_SCENE = ["scene", "treatment", "loaded"];

const strip = document.getElementById("panel-totals");
/** By key, those that wait, and those that were answered but are not yet in the roster. @type {Map<string, Entry>} */
const pending = new Map();

/** @param {{key: string}} entry */
const answerTo = ({ key }) => journal().find((each) => each.key === key);

function remember() {
  for (const each of /** @type {Entry[]} */ (waiting())) {
    if (each.opened === document.body.dataset.opened) pending.set(each.key, each);
  }
}

/** @param {number} sequence The last log entry that the roster holds. */
function stillPending(sequence) {
  remember();
  for (const entry of pending.values()) {
    const now = /** @type {Entry[]} */ (entries()).find((each) => each.key === entry.key);
    const answer = answerTo(entry);
    const coming = answer ? answer.epoch === shown()?.epoch && answer.sequence > sequence : now?.state === "waiting";
    if (!coming || !now || now.takenBack) pending.delete(entry.key);
  }
  return [...pending.values()];
}

/** @param {Entry} entry */
const sizeOfGroup = ({ path, body }) => (path.endsWith("/patients/greens") && Number.isInteger(body.count) ? Number(body.count) : 0);

/**
 * Whether the roster already has this entry's new patients. With no tag, number or answer to go by, any newcomer
 * is taken for them: the count may be short for a moment, but it is never double.
 * @param {Entry} entry
 * @param {Patient[]} all
 */
function hasArrived(entry, all) {
  const [answer, { ribbon_number, ribbon_numbers, tag }] = [answerTo(entry), entry.body];
  if (answer) return all.some((each) => each.id === answer.triaged[0]);
  if (ribbon_numbers) return all.some((each) => each.number === ribbon_numbers[0]);
  if (tag || ribbon_number || !entry.sent) return false;
  const newcomers = all.filter((each) => typeof each.id === "number" && each.id > (entry.after ?? 0) && !each.own);
  return newcomers.length >= (sizeOfGroup(entry) || 1);
}

/**
 * @param {Entry} entry
 * @returns {Patient[]}
 */
const madeBy = (entry) =>
  Array.from({ length: Math.min(500, sizeOfGroup(entry) || Number(entry.makes === "patient")) }, () => ({
    id: referenceTo(entry),
    category: entry.category ?? null,
    status: "scene",
  }));

/** Whom to count, and whether they come on top of the server's figures. */
function patients() {
  const seen = shown()?.seen ?? 0;
  const sequence = heldUpTo();
  const ours = stillPending(sequence ?? seen);
  if (sequence === null) return { extra: true, all: ours.filter((each) => !each.sent && !each.body.tag).flatMap(madeBy) };
  if (!ours.length && sequence <= seen) return { extra: true, all: [] };
  /** @type {Patient[]} */
  const all = listWith(ours);
  const arrived = ours.filter((each) => (each.makes === "patient" || sizeOfGroup(each)) && hasArrived(each, all));
  const groups = ours.filter((each) => sizeOfGroup(each) && !arrived.includes(each));
  const twice = new Set(arrived.map(referenceTo));
  return { extra: false, all: [...all.filter((each) => !twice.has(String(each.id))), ...groups.flatMap(madeBy)] };
}

function draw() {
  const figures = /** @type {HTMLElement[]} */ ([...(strip?.querySelectorAll("[data-on-scene]") ?? [])]);
  const { extra, all } = patients();
  for (const figure of figures) {
    const name = figure.dataset.onScene;
    const own = all.filter((each) => name === "total" || name === (each.category ?? "untriaged"));
    const served = figure.parentElement?.querySelector("[data-count]");
    const here = own.filter((each) => ON_SCENE.includes(each.status)).length + (extra ? Number(figure.dataset.server) : 0);
    const total = own.length + (extra ? Number(served?.textContent) : 0);
    if (figure.textContent !== String(here)) figure.textContent = String(here);
    if (String(total) === served?.textContent) served.parentElement?.removeAttribute("data-local-total");
    else served?.parentElement?.setAttribute("data-local-total", String(total));
  }
}

if (strip?.querySelector("[data-on-scene]") && document.getElementById("stand-in-patient")) {
  for (const name of ["mci:outbox", "mci:roster", "mci:shown"]) document.addEventListener(name, draw);
  // An update puts the server's figures back, and this corrects them before they are painted.
  new MutationObserver(draw).observe(strip, { childList: true, characterData: true, subtree: true });
  draw();
}
