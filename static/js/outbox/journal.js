// Every entry that this device has sent, kept so that it can be sent again if a restore loses it.
// `docs/restores.md` describes the exchange, and `resending.js` carries it out.
import { records } from "./records.js";

/**
 * @typedef {object} Sent
 * @property {string} key
 * @property {number} order
 * @property {string} incident
 * @property {string | undefined} opened
 * @property {string} method
 * @property {string} path
 * @property {Record<string, unknown>} body
 * @property {string} ticket
 * @property {Record<string, unknown>} private What to send in place of each field that may name someone.
 * @property {number} epoch With `sequence`, where the log had it when this device last heard.
 * @property {number} sequence
 * @property {number} sentAt By the device's clock.
 * @property {number[]} triaged The patients whom it entered or re-triaged.
 * @property {string} summary
 * @property {string} [place]
 * @property {string} [sees]
 * @property {boolean} [closed] Its incident was closed when this device last heard.
 */

const tabs = new BroadcastChannel("journal");
/** @type {Map<string, Sent>} */
const known = new Map();

export const journal = () => [...known.values()].sort((a, b) => a.order - b.order || a.sequence - b.sequence);

const announce = () => document.dispatchEvent(new Event("mci:journal"));

/**
 * @param {Sent[]} put
 * @param {string[]} removed
 */
function remember(put, removed) {
  for (const each of put) known.set(each.key, each);
  for (const key of removed) known.delete(key);
  announce();
}

let isWhole = false;
/** @type {(value?: unknown) => void} */
let becomeWhole;
/** Resolves once the database has been read, which may be long after `loaded`. */
export const whole = new Promise((resolve) => {
  becomeWhole = resolve;
});

const kept = records("journal", {
  readOnce: true,
  after() {
    if (isWhole) return;
    isWhole = kept.hasRead();
    remember(/** @type {Sent[]} */ (kept.all()).filter((each) => !known.has(each.key)), []);
    if (isWhole) becomeWhole();
  },
});

/**
 * @param {Sent[]} put
 * @param {string[]} removed
 */
export async function write(put, removed = []) {
  if (!put.length && !removed.length) return;
  remember(put, removed);
  tabs.postMessage({ put, removed });
  for (const each of put) kept.put(each);
  for (const key of removed) kept.remove({ key });
  await kept.change(() => {});
}

/**
 * Notes where the log has an entry. `facts` need be whole only the first time.
 * @param {Partial<Sent> & {key: string}} facts
 */
export async function keep(facts) {
  await loaded;
  const order = known.get(facts.key)?.order ?? Math.max((journal().at(-1)?.order ?? 0) + 1, Date.now());
  await write([/** @type {Sent} */ ({ ...facts, ...known.get(facts.key), ...placeOf(facts), order })]);
}

/** @param {Partial<Sent>} facts */
const placeOf = ({ epoch, sequence, ticket }) => ({ epoch, sequence, ...(ticket && { ticket }) });

/** @param {Sent} entry */
export function withoutIdentities(entry) {
  const left = Object.entries({ ...entry.body, ...entry.private }).filter(([name]) => entry.private[name] !== null);
  // The sentence about a hazard quotes what was typed.
  return { ...entry, body: Object.fromEntries(left), summary: "An entry", private: {} };
}

/** @param {Sent} entry */
export const holdsIdentities = (entry) => Object.keys(entry.private).length > 0;

tabs.onmessage = ({ data }) => remember(data.put, data.removed);

export const loaded = kept.change(() => {});
