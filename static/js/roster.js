// Every patient's tag, colour and stage, kept on the device so that they can be found with no signal.
// It holds no names. What is still in the outbox is laid over it.
import { ask } from "./api.js";
import { tagKey } from "./legible.js";
import { isDown } from "./link.js";
import { journal } from "./outbox/journal.js";
import { entries, ready, referenceTo, waiting } from "./outbox/queue.js";
import { enteredAgain, retriaged } from "./outbox/standing.js";
import { inStore } from "./outbox/storage.js";
import { shown } from "./shown.js";

const KEEP_MS = 1000;
/** How long the socket has to bring a change that this device made, before it is asked for. */
const SOCKET_MS = 1000;

const { incident, opened, kept } = document.body.dataset;
const wanted = Boolean(document.getElementById("stand-in-patient"));
const key = `${incident} ${opened}`;
let patients = new Map();
let sequence = null;
let epoch = shown()?.epoch;
let fetching = null;
let keeping = null;
/** The list with the outbox laid over it, until either changes. */
let laid = null;

const fold = tagKey;
const knownAs = (patient, id) => String(patient.id) === String(id) || patient.references?.includes(id);

function keep() {
  keeping = null;
  // Only a page that opens with no signal reads it back, and one incident's list is enough.
  if (navigator.serviceWorker) inStore("rosters", (store) => store.put({ key: "last", of: key, epoch, sequence, patients })).catch(() => {});
}

function changed() {
  laid = null;
  document.dispatchEvent(new Event("mci:roster"));
}

function merge(news) {
  if (!news.after) patients = new Map();
  for (const id of news.gone) patients.delete(id);
  for (const patient of news.patients) patients.set(patient.id, patient);
  sequence = news.sequence;
  if (news.after) keeping ??= setTimeout(keep, KEEP_MS);
  else keep();
  changed();
}

function refresh() {
  const asked = epoch;
  fetching ??= ask(`roster?after=${sequence ?? 0}`).then((answer) => {
    fetching = null;
    if (asked !== epoch) return refresh();
    if (answer.ok && (answer.data.sequence >= sequence || !answer.data.after)) merge(answer.data);
  });
  return fetching;
}

/** The socket brings the last few changes with each update. A longer gap is filled by asking. */
function follow() {
  if (shown()?.epoch !== epoch) [epoch, sequence] = [shown()?.epoch, null];
  const told = document.querySelector("#panel-roster_news [data-roster]");
  const news = told && JSON.parse(told.dataset.roster);
  if (!news || news.sequence === sequence) return;
  if (news.after === 0 || (sequence !== null && news.after <= sequence && sequence < news.sequence)) merge(news);
  else refresh();
}

/** On a poor link an entry may get through while the socket does not. Its patient must not fall back to an old colour. */
function hear({ detail: { key: told, answer } }) {
  const behind = () => answer.entry?.sequence > sequence || (answer.entry && answer.entry.epoch !== epoch);
  if (!answer.ok || !behind() || entries().find((each) => each.key === told)?.opened !== opened) return;
  for (const { id, label, tag, category, status, conflict, number, transport_id, child, tourniquets } of [answer.data].flat().filter((each) => each?.label && "tag" in each)) {
    patients.set(id, { id, label, category, status, conflict, number, transport_id, child, tourniquets, tags: [...new Set([tag, ...(patients.get(id)?.tags ?? [])])].filter(Boolean) });
  }
  changed();
  setTimeout(() => behind() && refresh(), SOCKET_MS);
}

function enterAgain(patient, entry) {
  const stands = enteredAgain(patient, { category: entry.category, location: entry.body.location });
  if (stands.status === "released") stands.status = "scene";
  return Object.assign(patient, stands, { references: [...(patient.references ?? []), referenceTo(entry)] });
}

function recall(store) {
  store.get("last").onsuccess = ({ target }) => {
    if (target.result?.of === key && sequence === null) ({ patients, sequence, epoch = 1 } = target.result);
    changed();
  };
}

function overlay(ours = waiting().filter((each) => each.opened === opened)) {
  const all = new Map([...patients].map(([id, patient]) => [String(id), { ...patient }]));
  for (const { triaged, body } of journal().filter((each) => each.opened === opened)) {
    for (const patient of triaged.map((id) => all.get(String(id)) ?? {})) Object.assign(patient, { own: true, location: patient.location ?? body.location });
  }
  for (const entry of ours) {
    const { body, category, makes } = entry;
    if (makes === "patient") {
      const known = body.tag && [...all.values()].find((each) => each.tags.some((tag) => fold(tag) === fold(body.tag)));
      // The socket may bring a patient before the answer that says they were saved.
      const arrived = body.ribbon_number && [...all.values()].find((each) => each.number === body.ribbon_number);
      if (arrived) arrived.references = [referenceTo(entry)];
      const patient = arrived || (known && enterAgain(known, entry)) || { id: referenceTo(entry), label: entry.label, tags: body.tag ? [body.tag] : [], category, own: true, child: ["infant", "child"].includes(body.age_band), location: body.location, status: body.in_treatment ? "treatment" : "scene" };
      all.set(String(patient.id), Object.assign(patient, { unsent: true }));
    }
    for (const id of body.patient_ids ?? (entry.patient ? [entry.patient] : [])) {
      const patient = all.get(String(realId(id))) ?? [...all.values()].find((each) => knownAs(each, id)) ?? {};
      patient.unsent = true;
      if (entry.patient && category) Object.assign(patient, retriaged(patient, category));
      if (category && patient.status === "released" && entry.patient) patient.status = "scene";
      if (entry.patient && body.age_band !== undefined) {
        const child = ["infant", "child"].includes(body.age_band);
        if (child !== Boolean(patient.child)) Object.assign(patient, { child, aged: true });
      }
      if (entry.releases) patient.status = "released";
      if (entry.patient && body.tag) Object.assign(patient, { label: body.tag, tags: [body.tag, ...(patient.tags ?? [])] });
      if (entry.flag === "Received") patient.status = "treatment";
      if (makes === "load" || makes === "departure") patient.status = makes === "load" && !body.depart ? "loaded" : "en_route";
      if (makes === "load") patient.transport_id = realId(referenceTo(entry));
      if (entry.flag === "Arrived" || makes === "arrival") patient.status = "arrived";
    }
    if (entry.load && ["Departed", "Arrived"].includes(entry.flag)) {
      const aboard = [...all.values()].filter((each) => each.status === "loaded" && String(each.transport_id) === String(realId(entry.load)));
      for (const patient of aboard) patient.status = "en_route";
    }
  }
  return [...all.values()];
}

/** Those entered here and not yet sent have a text for an id. `unsent` marks anyone with an entry waiting. */
export function everyone() {
  if (laid?.over !== entries()) laid = { over: entries(), all: overlay() };
  return [...laid.all];
}

/** The list with these entries laid over it. */
export const listWith = (ours) => overlay(ours);

/** The last log entry that the list holds. Null until it has come. */
export const heldUpTo = () => sequence;

/** Whoever the server adds from now on has a higher id. */
export const highestId = () => [...patients.keys()].reduce((a, b) => Math.max(a, b), 0);

/** The server's id, for something that was made here and has since been sent. */
export const realId = (id) => entries().find((each) => referenceTo(each) === id)?.id ?? id;

export function findById(id) {
  const sought = String(realId(id));
  return everyone().find((each) => knownAs(each, sought)) ?? null;
}

export function clashOf(entry) {
  const patient = (entry.makes === "patient" || (entry.patient && entry.category)) && findById(entry.patient ?? referenceTo(entry));
  return patient?.conflict ? patient : null;
}

/** An exact match, whatever the case and surrounding spaces. A tag that was replaced still finds its patient. */
export async function findByTag(text) {
  await loaded;
  if (wanted && !isDown()) await refresh();
  return everyone().find((each) => each.tags.some((tag) => fold(tag) === fold(text))) ?? null;
}

const loaded = Promise.all([ready, wanted && (kept === undefined ? refresh() : inStore("rosters", recall).catch(() => {}))]);
if (wanted) document.addEventListener("mci:shown", follow);
if (wanted) document.addEventListener("mci:journal", () => (laid = null));
if (wanted) document.addEventListener("mci:answer", hear);
// An undo does not go by the outbox, and it too may get through while the socket does not.
if (wanted) document.addEventListener("mci:sent", () => setTimeout(() => journal().at(-1)?.sequence > sequence && refresh(), SOCKET_MS));
