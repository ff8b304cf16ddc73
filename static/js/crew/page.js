// What the crew's board knows of its unit, its patients and the hospital directory.

/** @param {string} selector */
export const find = (selector) => /** @type {HTMLElement | null} */ (document.querySelector(selector));

export const callSign = () => find("#crew-buttons")?.dataset.callSign ?? "The unit";

/** @param {string | number} id */
export const labelOf = (id) => find(`#patient-${id}`)?.dataset.label ?? "A patient";

/**
 * @typedef {object} Hospital
 * @property {number} id
 * @property {string} name
 * @property {string | null} phone
 * @property {number | null} latitude
 * @property {number | null} longitude
 * @property {string} kind
 */

const KEPT = "crew-hospitals";

/** The directory as it was last fetched, so that a crew with no signal can still divert. @type {Hospital[]} */
let hospitals = [];

export const directory = () => hospitals;

export function recallHospitals() {
  try {
    hospitals = JSON.parse(localStorage.getItem(KEPT) ?? "[]");
  } catch {
    // A device that cannot store has the list only once it has been fetched.
  }
}

/** @param {Hospital[]} fetched */
export function keepHospitals(fetched) {
  hospitals = fetched.map(({ id, name, phone, latitude, longitude, kind }) => ({ id, name, phone, latitude, longitude, kind }));
  try {
    localStorage.setItem(KEPT, JSON.stringify(hospitals));
  } catch {
    // The page still has it.
  }
}

/** @param {string | number | undefined} id */
export const hospitalWith = (id) => hospitals.find((each) => String(each.id) === String(id));
