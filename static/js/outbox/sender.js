// Sends the outbox, oldest first and one at a time. An entry's request is fixed before it is first sent, so any
// number of tries from any number of tabs are the same request under the same key, and count once.
import { newKey, send } from "../api.js";
import { checkClock, stamp, timeOf } from "../clock.js";
import { isDown } from "../link.js";
import { shown, withShown } from "../shown.js";
import { add, change, countFault, dropIfTakenBack, entries, isStored, markRefused, markSaved, ready, referencesIn, referenceTo, tell } from "./queue.js";
import { catchUp, delay, isDue, lost, TOO_EARLY } from "./resending.js";
import { sight } from "./sight.js";

const RETRY_MS = 1500;
/** How long a user is kept waiting for the answer, before being told that the entry will go by itself. */
const PATIENCE_MS = 4000;
/** An entry that breaks the server this often is set aside, so that the rest can go. */
const MOST_FAULTS = 3;

const { incident, board, opened } = document.body.dataset;
let sending = false;
let again = false;
let hindrance = null;

/** Why entries are waiting, when the server has said. */
export const whyWaiting = () => hindrance;

const parentsOf = (entry, all) => referencesIn(entry).map((id) => all.find((each) => referenceTo(each) === id));

/** An entry waits for any refused one that it is about. */
export const isHeld = (entry, all) => parentsOf(entry, all).some((parent) => parent && parent.state !== "saved");

/** A load must not be lost to everyone on it because one of them was taken back, so it offers to go without them. */
function orphaned(entry, all) {
  const kept = (id) => all.some((each) => referenceTo(each) === id && !each.takenBack);
  const lost = referencesIn(entry).filter((id) => !kept(id));
  const others = entry.body.patient_ids?.filter((id) => !lost.includes(id)) ?? [];
  const data = others.length || entry.body.untriaged
    ? { detail: "One of its patients was undone or thrown away. Send it again to save it without them.", others }
    : { detail: "The patient or load that this is about was never saved." };
  return { ok: false, status: 409, data };
}

function requestOf(entry, all) {
  const real = (id) => all.find((each) => referenceTo(each) === id)?.id ?? id;
  const { patient_ids } = entry.body;
  return {
    path: entry.path.split("/").map(real).join("/"),
    body: { occurred_at: timeOf(entry.stamp), ...withShown(entry.body, entry.shown, entry.dated), ...(patient_ids && { patient_ids: [...new Set(patient_ids.map(real))] }) },
  };
}

/** The next entry with its request fixed, or a word on why there is none. */
const takeNext = (checked) =>
  change((all, { put }) => {
    const entry = all.find((each) => each.state === "waiting" && !isHeld(each, all) && isDue(each));
    if (!entry || entry.sent) return { entry };
    if (parentsOf(entry, all).some((parent) => !parent || parent.takenBack)) return { entry, orphan: orphaned(entry, all) };
    // With no signal it stays untried, so that taking it back leaves no trace.
    if (!checked && (isDown() || !entry.stamp.sure)) return { mustCheck: true };
    const fixed = { ...entry, sent: requestOf(entry, all) };
    put(fixed);
    return { entry: fixed };
  });

/** False if the server cannot take anything just now. */
async function settle({ key }, answer) {
  const { status } = answer;
  const passing = [0, 401, 408, 429].includes(status) || status > 500 || (status === 500 && (await countFault(key)) < MOST_FAULTS);
  if (passing) return hinder(answer);
  hindrance = null;
  if (status === TOO_EARLY) {
    delay({ key }, answer.data.detail);
    await dropIfTakenBack(key);
    return true;
  }
  await (answer.ok ? markSaved(key, answer) : markRefused(key, answer));
  tell(key, answer);
  return true;
}

function hinder({ status, data }) {
  hindrance = status === 401 ? "This device is signed out. Join the incident again, and they will be sent." : status ? data.detail : null;
  document.dispatchEvent(new Event("mci:hindered"));
  return false;
}

async function sendAll() {
  let checked = false;
  for (;;) {
    await catchUp();
    const { entry, orphan, mustCheck } = await takeNext(checked);
    if (mustCheck) {
      const answer = await checkClock();
      if (!answer.ok) return hinder(answer);
      checked = true;
    } else if (!entry) {
      return true;
    } else {
      const headers = { "MCI-Board": entry.board, "MCI-Outbox": entry.opened, "MCI-Clock": entry.stamp?.moved ?? 0, "MCI-Behind": lost().at(-1)?.ticket ?? "" };
      if (!(await settle(entry, orphan ?? (await send({ ...entry.sent, method: entry.method, key: entry.key, headers, made: entry }))))) return false;
    }
  }
}

export async function flush() {
  again = true;
  if (sending) return;
  sending = true;
  try {
    while (again) {
      again = false;
      await sendAll();
    }
  } finally {
    sending = false;
  }
}

function next(name, accept = () => true) {
  return new Promise((resolve) => {
    document.addEventListener(name, function hear({ detail }) {
      if (!accept(detail)) return;
      document.removeEventListener(name, hear);
      resolve(detail);
    });
  });
}

/**
 * Puts a request in the outbox. `eventual` resolves to the server's answer whenever that comes.
 * `prompt` resolves to the same if it comes soon, and otherwise to null.
 */
export async function submit({ method = "POST", path, body: { occurred_at, ...body } = {} }, about) {
  // A time that is not one is sent as it stands, for the server to refuse beside its field.
  const timed = /^\d{4}-\d\d-\d\dT/.test(occurred_at);
  if (occurred_at && !timed) body.occurred_at = occurred_at;
  const key = newKey();
  const eventual = next("mci:answer", (told) => told.key === key).then((told) => told.answer);
  const wasDown = isDown();
  const entry = await add({ ...about, ...sight(), shown: shown(), dated: timed, key, incident, opened, board, method, body, path: `/api/v1/incidents/${incident}/${path}`, stamp: stamp(timed && occurred_at) });
  const slow = new Promise((resolve) => setTimeout(resolve, wasDown || isHeld(entry, entries()) ? 0 : isStored(entry) ? PATIENCE_MS : 500, null));
  const prompt = Promise.race([eventual, slow, next("mci:hindered").then(() => null)]);
  flush();
  return { entry, prompt, eventual };
}

/** On plain HTTP there is no service worker to open a page from the device. */
export const stranded = () => isDown() && "board" in document.body.dataset && !navigator.serviceWorker?.controller;

// An iPhone reloads without asking, so it is told beforehand. No other browser has this property.
const ASKS_FIRST = "onbeforeunload" in window && !CSS.supports("-webkit-touch-callout", "none");

/** What to tell the user of an entry that the server has not yet taken. */
export function waitingWords(entry) {
  const safe = isStored(entry);
  const advice = safe
    ? (hindrance ?? `Kept on this device until there is a signal.${stranded() && !ASKS_FIRST ? " Do not reload." : ""}`)
    : "This device cannot store entries. Use paper, and keep this page open.";
  return { safe, advice, state: safe ? "waiting" : "NOT saved" };
}

const flushIfNeeded = () => entries().some((each) => each.state === "waiting") && flush();

ready.then(flushIfNeeded);
setInterval(flushIfNeeded, RETRY_MS);
document.addEventListener("mci:link", () => isDown() || flushIfNeeded());
