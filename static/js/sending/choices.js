// The patients and hospitals of a unit's sheet, each as something to tap.
import { capital, make } from "../elements.js";
import { everyone, findById } from "../roster.js";
import { all, isWaiting } from "./page.js";
import { unshownLoads } from "./sent.js";

/** @typedef {import("./page.js").Patient} Patient */

const ORDER = ["red", "yellow", "gray", "green", null, "black"];
const MOST_OF_A_COLOR = 60;

/**
 * Everyone who can be put on a load, in transport order. Those whom only this device knows of end their color.
 * @param {string[]} chosen
 * @returns {Patient[]}
 */
export function loadable(chosen) {
  const places = new Map(all("#panel-waiting li[id]").map(({ id }, index) => [id, index]));
  const place = (/** @type {Patient} */ patient) => places.get(`waiting-${patient.id}`) ?? places.size;
  /** @type {Patient[]} */
  const waiting = everyone().filter(isWaiting).sort((a, b) => place(a) - place(b));
  return ORDER.flatMap((color) => {
    const most = color === "black" ? 0 : MOST_OF_A_COLOR;
    return waiting.filter((each) => each.category === color).filter((each, index) => index < most || chosen.includes(String(each.id)));
  });
}

/** The marks on a patient's row in the waiting list, without their times. @param {Patient} patient */
function notesOn({ id }) {
  const row = document.getElementById(`waiting-${id}`);
  const texts = row ? all(".flag.loud, .flag.ready, .child, .mark", row).map((each) => each.textContent?.trim() ?? "") : [];
  return [...new Set(texts.map((text) => (text.startsWith("Tourniquet") ? "Tourniquet" : text)))];
}

/** @param {Patient} patient */
export const isHeld = ({ id }) => Boolean(document.querySelector(`[id="waiting-${id}"] [data-held]`));

/** @param {Patient} patient */
export function patientFace(patient) {
  const color = patient.category ?? "untriaged";
  const notes = isWaiting(patient) ? notesOn(patient) : ["Gone"];
  return [make("span", { className: `colour ${color}` }, capital(color)), " ", make("b", { className: "tag" }, patient.label), " ", make("small", {}, notes.join(" · "))];
}

/**
 * The beds left, less those that this device's unsent loads will take.
 * @param {import("./page.js").Hospital} hospital
 * @param {string} color
 */
function bedsLeft({ id, left, pooled }, color) {
  const takes = color === "red" ? ["red", "gray"] : pooled ? ["yellow", "green"] : [color];
  const coming = unshownLoads().filter((each) => each.hospital_id === id).flatMap((each) => each.patient_ids);
  const beds = left[color];
  return beds === null ? "?" : String(beds - coming.filter((each) => takes.includes(findById(each)?.category)).length).replace("-", "−");
}

/** @param {import("./page.js").Hospital} hospital */
export function hospitalFace(hospital) {
  const { name, minutes, trauma, note } = hospital;
  const facts = [minutes !== null && `${minutes} min`, trauma && `Trauma ${trauma}`].filter(Boolean).join(" · ");
  const beds = ["red", "yellow", "green"].map((color) =>
    make("span", { className: `colour ${color}` }, make("span", { className: "unseen" }, ` ${color} beds left: `), bedsLeft(hospital, color)),
  );
  return [make("b", {}, name), " ", make("small", {}, note ? make("span", { className: "flag loud" }, note) : "", ` ${facts}`), make("span", { className: "beds" }, ...beds)];
}

/**
 * @param {"checkbox" | "radio"} type
 * @param {string} name
 * @param {string | number} value
 * @returns {HTMLLabelElement}
 */
export const choice = (type, name, value) => make("label", { className: "choice" }, make("input", { type, name, value }), make("span", {}));

/**
 * Leaves a face that has not changed alone, since a finger may be on it.
 * @param {HTMLInputElement} input
 * @param {(Node | string)[]} parts
 */
export function showFace(input, parts) {
  const face = make("span", {}, ...parts);
  if (!face.isEqualNode(input.nextElementSibling)) input.nextElementSibling?.replaceWith(face);
}
