// The requests that go by the outbox, and what to call each until the server has described it.
// They record what happened to patients. Anything else needs the server's present state, and so a signal.
import { serverNow, wallTime } from "../clock.js";
import { CREW_KINDS } from "../crew/kinds.js";
import { findById, highestId } from "../roster.js";
import { labelOnBoard } from "./at-hospital.js";

const MOST_NAMED = 4;
const DISPOSITIONS = { refused: "Refused care", treated: "Treated and released", walked_away: "Walked away" };

const who = (id) => findById(id)?.label ?? labelOnBoard(id) ?? "A patient";
const party = (ids) => (ids.length > MOST_NAMED ? `${ids.length} patients` : ids.map(who).join(", "));
const picked = (name, id) => document.querySelector(`#pick-${name}-${id}, [data-${name}-id="${id}"]`)?.dataset.label;
const unitOf = (load) => document.querySelector(`#load-${load} b, [data-load="${load}"] b`)?.textContent ?? "The unit";

function loading(body) {
  const unit = picked("unit", body.unit_id) ?? "A unit";
  const hospital = picked("hospital", body.hospital_id);
  return { makes: "load", unit, label: `${unit} ${body.depart ? "departed" : "loaded"} with ${party(body.patient_ids)}${hospital ? ` for ${hospital}` : ""}` };
}

const onPatient = (flag) => (body, id) => ({ patient: id, flag: flag(body), label: `${who(id)}: ${flag(body).toLowerCase()}` });
const onLoad = (flag) => (_body, id) => ({ load: id, flag, label: `${unitOf(id)} ${flag[0].toLowerCase()}${flag.slice(1)}` });

const KINDS = {
  "POST patients": (body, _id, category) => ({ makes: "patient", category, after: highestId(), label: String(body.tag ?? (body.ribbon_number ? `#${body.ribbon_number}` : `Untagged ${wallTime(serverNow())}`)) }),
  "POST patients/greens": (body) => ({ category: "green", after: highestId(), label: `${body.count} walking` }),
  "POST patients/ID/triage": (_body, id, category) => ({ patient: id, category, flag: `Now ${category}`, label: `${who(id)} re-triaged ${category}` }),
  "POST patients/ID/notes": onPatient(() => "Vitals and treatment"),
  "POST patients/ID/tourniquet": onPatient((body) => `Tourniquet ${body.on === false ? "off" : "on"}${body.limb && body.limb !== "unknown" ? ` ${body.limb.replace("_", " ")}` : ""}`),
  "POST patients/ID/release": (body, id) => ({ ...onPatient(() => DISPOSITIONS[body.disposition] ?? "Released")(body, id), releases: true }),
  "POST patients/ID/questions": (body, id, category) =>
    category ? { patient: id, category, flag: `Now ${category}`, label: `${who(id)} is ${category}` } : onPatient(() => "Question answered")(body, id),
  "POST patients/ID/ready": onPatient((body) => (body.ready === false ? "Not ready" : "Ready")),
  "POST patients/ID/arrive": onPatient(() => "Arrived"),
  "POST patients/ID/replace-tag": onPatient(() => "Tag replaced"),
  "POST patients/ID/name": onPatient(() => "Name given"),
  "PATCH patients/ID": onPatient(() => "Details changed"),
  "POST treatment/admit": (body) => ({ flag: "Received", label: `Received: ${party(body.patient_ids)}` }),
  "POST treatment/recheck": (body) => ({ flag: "Still green", label: `Still green: ${party(body.patient_ids)}` }),
  "POST transports": loading,
  "POST recommendations/accept": loading,
  "POST departures": (body) => ({ makes: "departure", label: `${body.call_sign ?? "A vehicle"} left with ${(body.patient_ids?.length ?? 0) + (body.untriaged ?? 0)}` }),
  "POST transports/ID/destination": (body, id) => onLoad(`For ${picked("hospital", body.hospital_id) ?? "a hospital"}`)(body, id),
  "POST transports/ID/depart": onLoad("Departed"),
  "POST transports/ID/arrive": onLoad("Arrived"),
  "POST transports/ID/handover": onLoad("Handed over"),
  "POST patients/ID/transfer": onPatient(() => "Transferred"),
  "POST hospitals/ID/arrivals": (body) => ({ makes: "arrival", flag: "Here", label: `Here: ${party(body.patient_ids)}` }),
  "POST hospitals/ID/unexpected": (body) => ({ label: `${body.tag ?? "A patient"} came here instead` }),
  "POST hospitals/ID/walk-ins": ({ count = 1, category = "green" }) => ({ label: `${count} ${category} walk-in${count === 1 ? "" : "s"}` }),
  "POST hospitals/ID/transfers": (body) => ({ flag: "Transferred", label: `Transferred: ${party(body.patient_ids ?? [])}` }),
  "PUT hospitals/ID/patients/ID/outcome": onPatient((body) => `Outcome ${body.outcome?.replaceAll("_", " ") ?? "cleared"}`),
  ...CREW_KINDS,
};

/** `category` is the colour that a guide gave. Undefined for a request that does not go by the outbox. */
export function describe({ method = "POST", path, body = {}, category }) {
  const [, id] = path.match(/^\w+\/(\d+|new-\w+)/) ?? [];
  const [, patient] = path.match(/^hospitals\/\d+\/patients\/(\d+)\/outcome$/) ?? [];
  if (patient) return KINDS[`${method} hospitals/ID/patients/ID/outcome`]?.(body, patient);
  category ??= path.match(/\/questions\/color\/(\w+)$/)?.[1];
  return KINDS[`${method} ${id ? path.replace(id, "ID").replace(/(\/questions)\/.*/, "$1") : path}`]?.(body, id, category ?? body.category ?? null);
}
