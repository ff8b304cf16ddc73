// Where the unit stands once what is waiting in the outbox is laid over what the server last said.
import { waiting } from "../outbox/queue.js";
import { find } from "./page.js";

/** @typedef {{opened?: string, path: string, body: {patient_id?: number, category?: string, hospital_id?: number}}} Entry */

/** @type {Record<string, string>} */
const STAGE_AFTER = { depart: "en_route", arrive: "arrived" };

export function standing() {
  const shown = find("#crew-buttons")?.dataset ?? {};
  const { load, hospital } = find("[data-load]")?.dataset ?? {};
  /** By a patient's id, the color that was given with "Patient worse". @type {Map<string, string>} */
  const worse = new Map();
  const now = { load, hospital, stage: shown.stage, broken: shown.broken === "true", diverted: false, worse };
  for (const { opened, path, body } of /** @type {Entry[]} */ (waiting())) {
    const [table, id, verb = ""] = path.split("/").slice(-3);
    if (opened !== document.body.dataset.opened || id !== (table === "units" ? shown.unit : load)) continue;
    if (verb in STAGE_AFTER && now.stage !== "arrived") now.stage = STAGE_AFTER[verb];
    if (verb === "available" && (now.stage === "arrived" || now.stage === "away")) now.stage = "free";
    if (["breakdown", "moving", "available", "depart", "arrive"].includes(verb)) now.broken = verb === "breakdown";
    if (verb === "worse") worse.set(String(body.patient_id), body.category ?? "");
    if (body.hospital_id && String(body.hospital_id) !== now.hospital) Object.assign(now, { hospital: String(body.hospital_id), diverted: true });
  }
  return now;
}
