// The color that the server will show once it has this device's waiting entries, as in `app/rules/standing.py`.
// `tests/support/standing_cases.json` tests both.

/** As in `app/vocabulary.py`, without the untriaged. */
const URGENCY = ["red", "yellow", "gray", "green", "black"];

/**
 * @typedef {string | null | undefined} Color
 * @typedef {object} Known
 * @property {Color} category
 * @property {string} status
 * @property {boolean} [conflict] The tag may be on two people.
 * @property {Color} [floor] In a clash, the color that no re-triage by this device can lower.
 * @property {boolean} [own] This device has entered or re-triaged them.
 * @property {string} [location] Where this device said that they were found.
 */

/** @param {Color[]} colors */
const mostUrgent = (...colors) => URGENCY.find((each) => colors.includes(each)) ?? null;

/** @param {Known} patient */
const floorOf = (patient) => (patient.floor === undefined ? patient.category : patient.floor);

/**
 * A known tag is entered again. It may be two people, unless this device is only repeating itself.
 * @param {Known} patient
 * @param {{category: Color, location?: string}} entry
 * @returns {Known}
 */
export function enteredAgain(patient, { category, location }) {
  const conflict = Boolean(
    patient.conflict ||
      !patient.own ||
      (category && patient.category && category !== patient.category) ||
      (location && patient.location && location.toLowerCase() !== patient.location.toLowerCase()) ||
      ["en_route", "arrived"].includes(patient.status),
  );
  const floor = conflict ? mostUrgent(floorOf(patient), category) : undefined;
  const place = patient.location ?? location;
  return { ...patient, conflict, floor, own: true, location: place, category: mostUrgent(patient.category, category) };
}

/**
 * @param {Known} patient
 * @param {Color} category
 * @returns {Known}
 */
export function retriaged(patient, category) {
  const floor = patient.conflict ? floorOf(patient) : undefined;
  return { ...patient, floor, own: true, category: mostUrgent(floor, category) };
}
