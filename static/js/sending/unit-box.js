// Under the box for "M12, M33, A8", shows what the server takes each unit to be. One tap says otherwise.
import { ask } from "../api.js";
import { button, make } from "../elements.js";

/** @typedef {{typed: string, call_sign: string, kind: string | null, status: string | null}} Reading */

const PAUSE_MS = 200;
/** @type {Record<string, string>} */
const AMBULANCES = { als_ambulance: "ALS", bls_ambulance: "BLS" };
/** @type {Record<string, string>} */
const KNOWN = { responding: "was on its way", released: "was released", en_route: "has returned", at_hospital: "has returned" };
/** @type {ReturnType<typeof setTimeout> | undefined} */
let pause;

const adder = (/** @type {HTMLFormElement} */ form) => /** @type {HTMLElement} */ (form.querySelector("[data-body]"));
/** The kinds that were chosen by hand, by call sign as typed. They go with the request. @returns {Record<string, string>} */
const corrections = (/** @type {HTMLFormElement} */ form) => JSON.parse(adder(form).dataset.body ?? "{}").kinds ?? {};

/**
 * @param {HTMLFormElement} form
 * @param {Record<string, string>} kinds
 */
function correct(form, kinds) {
  adder(form).dataset.body = JSON.stringify({ warn_first: true, kinds });
}

/**
 * @param {HTMLFormElement} form
 * @param {Reading} reading
 * @returns {HTMLElement}
 */
function row(form, reading) {
  /** @type {Map<string, string>} */
  const labels = new Map(JSON.parse(form.dataset.kinds ?? "[]"));
  const name = make("b", {}, reading.call_sign);
  if (reading.status) return make("li", {}, name, make("small", {}, `${labels.get(reading.kind ?? "")}, ${KNOWN[reading.status] ?? "here already"}`));
  const kind = corrections(form)[reading.typed] ?? reading.kind;
  const set = (/** @type {string} */ chosen) => {
    correct(form, { ...corrections(form), [reading.typed]: chosen });
    item.replaceWith(row(form, reading));
  };
  // B is for a bus in one county, and for a battalion chief in the next.
  const likely = (reading.kind === "bus" ? ["bus", "chief"] : Object.keys(AMBULANCES)).filter((each) => labels.has(each));
  const buttons = likely.map((each) => {
    const text = AMBULANCES[each] ?? (each === "bus" ? "Bus" : "Chief");
    const made = button(text, { onclick: () => set(each) });
    made.setAttribute("aria-label", `${reading.call_sign} is ${text}`);
    made.setAttribute("aria-pressed", String(each === kind));
    return made;
  });
  const others = [...labels].filter(([each]) => !likely.includes(each)).map(([each, label]) => new Option(label, each, false, each === kind));
  const select = make("select", { onchange: () => select.value && set(select.value) }, new Option(kind ? "Other" : "Which?", ""), ...others);
  select.value = kind && !likely.includes(kind) ? kind : "";
  select.classList.toggle("chosen", Boolean(select.value));
  select.setAttribute("aria-label", `Another kind for ${reading.call_sign}`);
  const item = make("li", {}, name, ...buttons, select);
  return item;
}

/** @param {HTMLInputElement} box */
async function preview(box) {
  const [form, text] = [box.form, box.value];
  const answer = text.trim() ? await ask(`units/check-in?call_signs=${encodeURIComponent(text)}`) : { ok: true, status: 200, data: [] };
  if (!form || box.value !== text) return;
  const offline = answer.status ? [] : [make("li", {}, make("small", {}, "Adding units needs a signal. If one must go now, use Already left."))];
  const readings = /** @type {Reading[]} */ (answer.ok ? answer.data : []);
  form.querySelector(".readings")?.replaceChildren(...readings.map((each) => row(form, each)), ...offline);
}

document.addEventListener("input", ({ target }) => {
  if (!(target instanceof HTMLInputElement && target.closest(".unit-box"))) return;
  clearTimeout(pause);
  pause = setTimeout(preview, PAUSE_MS, target);
});

document.addEventListener("reset", ({ target }) => {
  if (!(target instanceof HTMLFormElement && target.matches(".unit-box"))) return;
  correct(target, {});
  target.querySelector(".readings")?.replaceChildren();
  if (target.contains(document.activeElement)) /** @type {HTMLElement} */ (document.activeElement).blur();
});
