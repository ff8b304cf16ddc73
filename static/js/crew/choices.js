// The two questions that a crew is asked: who is worse, and which hospital. Both work with no signal.
import { ask } from "../api.js";
import { button, make, mark } from "../elements.js";
import { directory, find, hospitalWith, keepHospitals, recallHospitals } from "./page.js";
import { standing } from "./unsent.js";

/** @typedef {import("./page.js").Hospital} Hospital */

const MOST_SHOWN = 8;
/** By a patient's color, those that "worse" can mean. @type {Record<string, string[]>} */
const WORSE = { red: ["red"], yellow: ["red", "yellow"], green: ["red", "yellow", "green"], gray: ["gray"], "": ["red", "yellow"] };

const search = /** @type {HTMLInputElement} */ (find("#crew-hospitals input"));
const list = /** @type {HTMLElement} */ (find("#crew-hospitals ul"));
let verb = "divert";
let fetched = false;

/** @param {string} text */
const note = (text) => make("li", { className: "empty" }, text);

function offerPatients() {
  const { load, worse } = standing();
  const rows = [...document.querySelectorAll("[data-patient]")].flatMap((row) => {
    const { patient = "", label, category: saved = "" } = /** @type {HTMLElement} */ (row).dataset;
    const category = worse.get(patient) ?? saved;
    const choices = (WORSE[category] ?? []).map((color) => {
      const words = color === category ? `Worse, still ${color}` : `Now ${color}`;
      const body = JSON.stringify({ patient_id: Number(patient), category: color });
      const choice = button(words, { className: `colour ${color}`, dataset: { action: `transports/${load}/worse`, body } });
      choice.setAttribute("aria-label", `${label}: ${words}`);
      return choice;
    });
    const who = make("p", {}, make("b", { className: "tag" }, label), " is ", mark(category || null));
    return choices.length ? [make("li", {}, who, make("div", { className: "buttons" }, ...choices))] : [];
  });
  find("#crew-worse ul")?.replaceChildren(...(rows.length ? rows : [note("Nobody aboard can be marked worse. Use the radio.")]));
}

/**
 * Good enough to put hospitals in order. One with no place comes last.
 * @param {Hospital} one
 * @param {Hospital | undefined} other
 */
function apart(one, other) {
  if (one.latitude === null || one.longitude === null || typeof other?.latitude !== "number" || other.longitude === null) return 1000;
  return Math.hypot(one.latitude - other.latitude, (one.longitude - other.longitude) * Math.cos((one.latitude * Math.PI) / 180));
}

function offerHospitals() {
  const { load, hospital } = standing();
  const [bound, sought] = [hospitalWith(hospital), search.value.trim().toLowerCase()];
  const others = directory().filter((each) => verb === "arrive" || each !== bound);
  const found = others.filter((each) => each.name.toLowerCase().includes(sought)).sort((a, b) => apart(a, bound) - apart(b, bound));
  const rows = found.slice(0, MOST_SHOWN).map(({ id, name, kind }) => {
    const dataset = { action: `transports/${load}/${verb}`, body: JSON.stringify({ hospital_id: id }) };
    return make("li", {}, button(kind === "shelter" ? `${name} (shelter)` : name, { dataset }));
  });
  if (found.length > MOST_SHOWN) rows.push(note(`${found.length - MOST_SHOWN} more. Type part of the name.`));
  if (!found.length) rows.push(note(`${fetched || directory().length ? "No other hospital is listed" : "The list needs a signal"}. Tell Transportation by radio.`));
  search.hidden = others.length <= MOST_SHOWN;
  list.replaceChildren(...rows);
}

async function fetchHospitals() {
  const { data } = await ask(`/api/v1/hospitals?drill=${list.dataset.drill}`, 15_000);
  if (!Array.isArray(data)) return;
  const before = JSON.stringify(directory());
  fetched = true;
  keepHospitals(data);
  if (list.closest("dialog")?.open && before !== JSON.stringify(directory())) offerHospitals();
}

document.addEventListener("click", ({ target }) => {
  const opener = target instanceof Element ? /** @type {HTMLElement | null} */ (target.closest("[data-open]")) : null;
  if (opener?.dataset.open === "crew-worse") offerPatients();
  if (opener?.dataset.open !== "crew-hospitals") return;
  verb = opener.dataset.verb ?? verb;
  search.value = "";
  find("#crew-hospitals h2")?.replaceChildren(verb === "arrive" ? "Arrived where?" : "Diverting to where?");
  offerHospitals();
  fetchHospitals();
});
search.addEventListener("input", offerHospitals);
document.addEventListener("mci:link", () => fetched || fetchHospitals());

recallHospitals();
fetchHospitals();
