// What the panels tell of units, hospitals and advice. `templates/macros/sending.html` writes it.

/**
 * @typedef {number | string} PatientId A text, for a patient whom the server has yet to hear of.
 * @typedef {{unit_id: number, patient_ids: PatientId[], hospital_id: number | null, warnings?: string[]}} Order
 * @typedef {{id: PatientId, label: string, category: string | null, status: string}} Patient
 * @typedef {object} Hospital
 * @property {number} id
 * @property {string} name
 * @property {number | null} minutes
 * @property {number | null} trauma
 * @property {string | null} note
 * @property {boolean} pooled Yellows and greens share one figure.
 * @property {Record<string, number | null>} left
 */

/**
 * @param {string} selector
 * @param {ParentNode} within
 */
export const all = (selector, within = document) => [.../** @type {NodeListOf<HTMLElement>} */ (within.querySelectorAll(selector))];

/** @param {HTMLElement} row @returns {Order} */
export const orderOf = (row) => JSON.parse(row.dataset.advised ?? "{}");

/** @param {Patient | null} patient */
export const isWaiting = (patient) => patient?.status === "scene" || patient?.status === "treatment";

export const freeUnits = () =>
  all("[data-unit-id]:not([data-local-sent])").map(({ dataset }) => ({ id: Number(dataset.unitId), name: dataset.label ?? "", seats: Number(dataset.seats) }));

/** @returns {Hospital[]} */
export const hospitals = () =>
  all("[data-hospital-id]").map(({ dataset }) => ({ id: Number(dataset.hospitalId), name: dataset.label, ...JSON.parse(dataset.facts ?? "{}") }));

/** The name of hospital control, under a plan where it picks the hospitals. */
export const control = () => document.getElementById("sheet-hospitals")?.dataset.control ?? "";

export const hasSignal = () => document.getElementById("connection")?.dataset.state !== "offline";

/** @param {number} unitId */
export const adviceFor = (unitId) => all(".next-load [data-advised]:not([data-local-sent])").find((row) => orderOf(row).unit_id === unitId);
