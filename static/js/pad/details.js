// Sex and age band, in one tap each, for the patient just entered.
import { describe } from "../outbox/kinds.js";
import { change, entries, referenceTo, takeBack } from "../outbox/queue.js";
import { submit } from "../outbox/sender.js";
import { isSecondPress } from "./double-tap.js";

/** @typedef {{key: string, state: string, sent?: unknown, body: Record<string, unknown>}} Entry */

const buttons = /** @type {HTMLButtonElement[]} */ ([...document.querySelectorAll(".pad .sex-and-age button")]);
/** @type {{entry: Promise<Entry>, said: Record<string, unknown>, keys: string[]} | null} */
let patient = null;

function draw() {
  for (const each of buttons) {
    each.disabled = !patient || (each.name === "age_band" && patient.said.age_years !== undefined);
    each.setAttribute("aria-pressed", String(patient?.said[each.name] === each.value));
  }
}

/**
 * @param {Promise<Entry> | null} entry The patient's own entry, or null if the pad has nobody in hand.
 * @param {Record<string, unknown>} [said]
 */
export function offerDetails(entry, said = {}) {
  patient = entry && { entry, said: { ...said }, keys: [] };
  draw();
}

/** Call this as the patient's entry is undone. Those that the server has go with that undo. */
export function takeBackDetails() {
  const waiting = /** @type {Entry[]} */ (entries()).filter((each) => each.state === "waiting");
  for (const { key } of waiting) if (patient?.keys.includes(key)) takeBack(key);
}

/**
 * An entry that has not been tried takes the detail itself, so that one patient is still one thing to send.
 * @param {Entry} entry
 * @param {Record<string, unknown>} detail
 * @returns {Promise<boolean>}
 */
const amend = ({ key }, detail) =>
  change((/** @type {Entry[]} */ all, /** @type {{put: (entry: Entry) => void}} */ { put }) => {
    const untried = all.find((each) => each.key === key && each.state === "waiting" && !each.sent);
    if (untried) put({ ...untried, body: { ...untried.body, ...detail } });
    return Boolean(untried);
  }, "strict");

/** @param {HTMLButtonElement} button */
async function say({ name, value }) {
  const about = patient;
  if (!about) return;
  const detail = { [name]: about.said[name] === value ? null : value };
  Object.assign(about.said, detail);
  draw();
  const entry = await about.entry;
  if (await amend(entry, detail)) return;
  const id = /** @type {(Entry & {id?: number})[]} */ (entries()).find((each) => each.key === entry.key)?.id;
  const request = { method: "PATCH", path: `patients/${id ?? referenceTo(entry)}`, body: detail, category: undefined };
  about.keys.push((await submit(request, describe(request))).entry.key);
}

for (const each of buttons) each.addEventListener("click", (event) => isSecondPress(each, event.timeStamp) || say(each));
