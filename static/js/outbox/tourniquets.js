// A patient's tourniquets, for the sheet that is drawn with no signal.
import { wallTime } from "../clock.js";
import { make } from "../elements.js";
import { findById } from "../roster.js";
import { referenceTo, waiting } from "./queue.js";

/** @typedef {{ limb: string | null, since: string }} Worn */

/** @param {string} text */
const flag = (text) => [" ", make("span", { className: "flag loud" }, text)];

/**
 * Those that the server last knew to be on, then what this device has said since and not yet sent.
 * Only the server puts those in order with what others said, so they are not netted against each other here.
 * @param {{ id: number | string, tourniquets?: Worn[] }} patient
 */
export function tourniquetFlags({ id, tourniquets = [] }) {
  const known = tourniquets.map(({ limb, since }) => ["Tourniquet", limb?.replace("_", " "), wallTime(Date.parse(since))].filter(Boolean).join(" "));
  const unsent = [];
  for (const entry of waiting()) {
    const said = entry.makes === "patient" ? entry.body.tourniquet && "Tourniquet on" : entry.flag?.startsWith("Tourniquet") && entry.flag;
    const own = said && entry.opened === document.body.dataset.opened && findById(entry.patient ?? referenceTo(entry))?.id === id;
    if (own) unsent.push(`Not sent yet: ${said}`);
  }
  return [...known, ...unsent].flatMap(flag);
}
