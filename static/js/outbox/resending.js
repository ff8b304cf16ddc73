// Asks the server which of the journal's entries it still has, and sends the others again.
import { ask, send } from "../api.js";
import { isDown } from "../link.js";
import { shown, showsClosed } from "../shown.js";
import { serverNow } from "../stopwatch.js";
import { holdsIdentities, journal, loaded, whole, withoutIdentities, write } from "./journal.js";

/** @typedef {import("./journal.js").Sent} Sent */
/**
 * The answer of `GET /epochs`.
 * @typedef {object} Log
 * @property {string} opened_at
 * @property {number} epoch
 * @property {{epoch: number, sequence: number}[]} past
 * @property {boolean} closed
 * @property {boolean} erased
 */

export const TOO_EARLY = 425;
const CHECK_MS = 1500;
/** How often an entry that was too early is tried: if the log has moved, and if it has not. */
const [SOONEST_MS, RETRY_MS] = [1000, 5000];
/** How long an entry waits for earlier ones about its patient. Their device may never come back. */
const IN_ORDER_MS = 10_000;
/** How often to ask about an incident that this page does not show. */
const REVIEW_MS = 60_000;
/** Entries are given up after this long in an incident that the device can no longer reach. */
const GIVE_UP_MS = 7 * 24 * 3600_000;
const SIGNED_OUT = "signed-out";

const page = document.body.dataset;
/** By an incident's id. Null if the server does not show it to this device. @type {Map<string, Log | null>} */
const logs = new Map();
/** By key, why an entry was not taken. @type {Map<string, {why: string, seen?: number, at: number, since: number}>} */
const delays = new Map();
let reviewedAt = Number.NEGATIVE_INFINITY;
/** @type {Promise<void> | null} */
let running = null;

const announce = () => document.dispatchEvent(new Event("mci:journal"));

/** @param {{incident: string, opened?: string}} entry */
function logOf({ incident, opened }) {
  const log = logs.get(incident);
  return log && opened && Date.parse(opened) !== Date.parse(log.opened_at) ? null : log;
}

/**
 * Whether a restore has lost this entry. The first release noted no epoch, and knew only the first.
 * @param {{incident: string, opened?: string, epoch?: number, sequence: number}} entry
 */
export function isLost(entry) {
  const [log, epoch] = [logOf(entry), entry.epoch ?? 1];
  if (!log || epoch === log.epoch) return false;
  return entry.sequence > (log.past.find((each) => each.epoch === epoch)?.sequence ?? 0);
}

export const lost = () => journal().filter(isLost);

/** Entries of a running incident that the server no longer holds, or no longer shows to this device. */
export const outOfReach = () => journal().filter((each) => logOf(each) === null && !each.closed);

export const wasRestored = () => Boolean(logs.get(page.incident ?? "")?.past.length);

/** False until the server has been asked, and from when anything may have changed until it is asked again. */
export const isChecked = () => Number.isFinite(reviewedAt);

/** @param {{key: string}} entry */
export const whyDelayed = ({ key }) => delays.get(key)?.why;

/**
 * @param {{key: string}} entry
 * @param {string} why
 */
export function delay({ key }, why) {
  const at = performance.now();
  delays.set(key, { why, seen: shown()?.seen, at, since: delays.get(key)?.since ?? at });
}

/**
 * An entry that was too early is tried again when the log has moved.
 * @param {{key: string}} entry
 */
export function isDue({ key }) {
  const last = delays.get(key);
  return !last || performance.now() - last.at > (last.seen === shown()?.seen ? RETRY_MS : SOONEST_MS);
}

/** @param {Sent} entry */
export const giveUp = ({ key }) => write([], [key]);

function doubt() {
  reviewedAt = Number.NEGATIVE_INFINITY;
  announce();
}

/** Identities are kept only while the incident runs. The rest goes when the device's access has ended. */
function tidy() {
  const over = (/** @type {Sent} */ each) => each.closed || serverNow() - each.sentAt > GIVE_UP_MS;
  const gone = journal().filter((each) => logOf(each) === null && over(each));
  const changed = journal().flatMap((each) => {
    const log = logOf(each);
    const strip = log && (log.closed || log.erased) && holdsIdentities(each);
    if (!log || !(strip || log.closed !== Boolean(each.closed))) return [];
    return [{ ...(strip ? withoutIdentities(each) : each), closed: log.closed }];
  });
  return write(changed, gone.map((each) => each.key));
}

/** False if the server did not answer. */
async function review() {
  const restored = page.incident && (shown()?.epoch ?? 1) !== 1 ? [page.incident] : [];
  for (const incident of new Set([...journal().map((each) => each.incident), ...restored])) {
    const answer = await ask(`/api/v1/incidents/${incident}/epochs`);
    if (!answer.ok && ![401, 403, 404].includes(answer.status)) return false;
    logs.set(incident, answer.ok ? /** @type {Log} */ (/** @type {unknown} */ (answer.data)) : null);
  }
  await tidy();
  reviewedAt = performance.now();
  announce();
  return true;
}

async function sendLost() {
  for (const { key } of lost().filter(isDue)) {
    const entry = journal().find((each) => each.key === key); // Another tab may have sent it meanwhile.
    if (!entry || !isLost(entry)) continue;
    const waited = performance.now() - (delays.get(key)?.since ?? performance.now());
    const headers = { "MCI-Ticket": entry.ticket, "MCI-In-Order": String(waited < IN_ORDER_MS) };
    const { ok, status, data } = await send({ ...entry, headers });
    if ([0, 401, 408, 429].includes(status) || status > 500) return doubt();
    if (ok) delays.delete(key);
    else delay(entry, typeof data.detail === "string" ? data.detail : "The server could not read it.");
    if (status === 409) doubt(); // Its identities may just have been erased.
    announce();
  }
}

async function run() {
  await loaded;
  if (isChecked() || (await review())) await sendLost();
}

function start() {
  running ??= run().finally(() => {
    running = null;
  });
  return running;
}

/** Await this before sending anything new, so that what was lost goes first. */
export const catchUp = () => (isDown() || isChecked() ? undefined : start());

function check() {
  const own = journal().filter((each) => each.incident === page.incident);
  const [log, epoch] = [logs.get(page.incident ?? ""), shown()?.epoch];
  const stale = log ? log.epoch !== epoch || log.closed !== showsClosed() : own.length > 0 || epoch !== 1;
  if (epoch && log !== null && stale && isChecked()) doubt();
  if (!isDown() && (!isChecked() || lost().some(isDue))) start();
}

/**
 * An answer may come from a restored server before the page has heard of the restore.
 * @param {Event} event
 */
function hear(event) {
  const { incident, epoch } = /** @type {CustomEvent<Sent>} */ (event).detail;
  const log = logs.get(incident);
  if (!log || log.epoch !== epoch || log.closed) doubt();
}

/** Whoever signs out is done with the names, and the next page has time to take them out. */
async function honorSignOut() {
  if (!localStorage.getItem(SIGNED_OUT)) return;
  // A database that is slow to answer may hold more of them.
  for (const read of [loaded, whole]) {
    await read;
    await write(journal().map((each) => ({ ...withoutIdentities(each), closed: true })));
  }
  localStorage.removeItem(SIGNED_OUT);
}

document.addEventListener("submit", ({ target }) => {
  const signingOut = target instanceof Element && target.matches('[action="/sign-out"]');
  if (signingOut) addEventListener("pagehide", () => localStorage.setItem(SIGNED_OUT, "yes"));
});
honorSignOut().catch(() => {});

if (document.querySelector(".strip")) {
  document.addEventListener("mci:link", () => (isDown() ? doubt() : check()));
  document.addEventListener("mci:shown", check);
  document.addEventListener("mci:sent", hear);
  setInterval(() => isDown() || (isChecked() && !lost().some(isDue)) || start(), CHECK_MS);
  setInterval(() => journal().some((each) => each.incident !== page.incident && !each.closed) && doubt(), REVIEW_MS);
  check();
}
