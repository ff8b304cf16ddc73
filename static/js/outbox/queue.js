// The outbox's entries. Each is `waiting`, `refused` or `saved`, and `order` is the order they were made in.
// Plain HTTP has no Web Locks, so tabs agree by doing each change in one transaction.
import { newKey } from "../api.js";
import { records } from "./records.js";

const SAVED_KEPT = 30;
/** Stands for the id of a patient or load that the server has not yet been told of. */
const REFERENCE = /new-[0-9a-z]{28}/g;

const tabs = new BroadcastChannel("outbox");
let known = [];

export const entries = () => known;
export const waiting = () => known.filter((each) => each.state === "waiting" && !each.takenBack);
export const isStored = (entry) => kept.isSafe(entry);
/** Undone on this device, in any tab, before the server had answered. */
export const isTakenBack = ({ key }) => !known.some((each) => each.key === key && !each.takenBack);
export const referenceTo = (entry) => `new-${entry.key}`;
export const referencesIn = ({ path, body }) => `${path} ${body?.patient_ids}`.match(REFERENCE) ?? [];

const kept = records("outbox", {
  copied: true,
  after(changed) {
    if (changed) tabs.postMessage({});
    known = merged();
    document.dispatchEvent(new Event("mci:outbox"));
  },
});

const merged = () => kept.all().sort((a, b) => a.order - b.order);

/** Runs `work(entries, {put, remove})` on the entries as they stand, with no other tab in between. */
export const change = (work, durability) => kept.change(() => work(merged(), kept), durability);

export const reread = () => change(() => {});

/** The entry outlasts the page from this call on. Resolves to it once the database has it on disk, or has failed to. */
export function add(facts) {
  // The time keeps it after entries that the database is not showing.
  const entry = { ...facts, order: Math.max((merged().at(-1)?.order ?? 0) + 1, Date.now()), state: "waiting" };
  kept.put(entry);
  kept.secure();
  return change((all, { put }) => {
    const now = all.find((each) => each.key === entry.key);
    if (now) put(now);
    return entry;
  }, "strict");
}

const onEntry = (key, work) =>
  change((all, changing) => {
    const entry = all.find((each) => each.key === key);
    return entry && work(entry, changing, all);
  });

const undoOf = (entry, path) => ({
  ...entry, key: newKey(), state: "waiting", method: "POST", path, body: { epoch: entry.epoch }, shown: null, label: `Undo of ${entry.label}`,
  order: entry.order + 0.5, makes: null, category: undefined, takenBack: false, sent: null,
});

export const drop = (key) => onEntry(key, (entry, { remove }) => entry.state === "refused" && remove(entry));

export const sendAgain = (key, body) =>
  onEntry(key, (entry, { put }) => entry.state === "refused" && put({ ...entry, body, state: "waiting", sent: null, faults: 0 }));

/** One that may have reached the server cannot just be forgotten: it is sent, and then undone. */
export const takeBack = (key) =>
  onEntry(key, (entry, { put, remove }) => {
    if (entry.state === "saved") return entry.undoPath && put(undoOf(entry, entry.undoPath));
    return entry.state === "waiting" && entry.sent ? put({ ...entry, takenBack: true }) : remove(entry);
  });

export const markRefused = (key, { data }) =>
  onEntry(key, (entry, { put, remove }) => {
    if (entry.state === "waiting") entry.takenBack ? remove(entry) : put({ ...entry, state: "refused", refusal: data });
  });

export const dropIfTakenBack = (key) => onEntry(key, (entry, { remove }) => entry.state === "waiting" && entry.takenBack && remove(entry));

export const countFault = (key) =>
  onEntry(key, (entry, { put }) => {
    const faults = (entry.faults ?? 0) + 1;
    put({ ...entry, faults });
    return faults;
  });

/** What was typed is let go, since it may hold a name. The id stays, for later entries that refer to this one. */
export const markSaved = (key, { data, entry: logged }) =>
  onEntry(key, (entry, { put, remove }, all) => {
    if (entry.state === "saved") return;
    const { body, sent, refusal, ...rest } = entry;
    put({ ...rest, state: "saved", id: data.id, summary: logged?.summary, undoPath: logged?.undoPath, epoch: logged?.epoch });
    if (entry.takenBack && logged?.undoPath) put(undoOf({ ...entry, epoch: logged.epoch }, logged.undoPath));
    const needed = new Set(all.filter((each) => each.state !== "saved").flatMap(referencesIn));
    const old = all.filter((each) => each.state === "saved").slice(0, 1 - SAVED_KEPT);
    for (const each of old) if (!needed.has(referenceTo(each))) remove(each);
  });

/** Whichever tab sends an entry, the one that made it hears the answer. */
export function tell(key, answer) {
  tabs.postMessage({ key, answer });
  document.dispatchEvent(new CustomEvent("mci:answer", { detail: { key, answer } }));
}

tabs.onmessage = async ({ data }) => {
  await reread();
  if (data.key) document.dispatchEvent(new CustomEvent("mci:answer", { detail: data }));
};

export const ready = reread();
