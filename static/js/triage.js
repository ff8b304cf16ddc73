// One tap saves a patient. Taps queue in order and are sent until the server answers, each with its own key
// and the time of the tap, so none is lost or doubled while the page stays open.

import { perform } from "./actions.js";
import { explain, newKey, send, unanswered } from "./api.js";
import { serverTime } from "./clock.js";
import { clearErrors, read, showErrors } from "./forms.js";
import { pause } from "./steady.js";

const RETRY_MS = 1500;
const form = document.getElementById("entry");
const result = document.getElementById("result");
const queue = [];
const refused = [];
let lastTap;

const make = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};

const mark = (category) => {
  const word = category ?? "untriaged";
  return make("span", { className: `colour ${word}` }, word[0].toUpperCase() + word.slice(1));
};

function show({ category, title, text, attention, button }) {
  result.classList.toggle("attention", Boolean(attention));
  result.replaceChildren(make("p", {}, mark(category), " ", make("b", {}, title), make("small", {}, text)), button ?? "");
}

function undoButton(entry, label) {
  const undo = make("button", { type: "button" }, "Undo");
  undo.addEventListener("mci:saved", (event) => {
    if (!undo.isConnected) return; // By now the line is about a later tap.
    event.preventDefault();
    result.replaceChildren(make("p", {}, `Undone: ${label}`));
  });
  undo.onclick = () => perform(undo, { path: entry.undoPath });
  return undo;
}

function showSaved(patient, entry) {
  const clash = patient.conflict && "This tag was already entered. It may be two people.";
  show({
    category: patient.category,
    title: `${patient.label} saved`,
    text: clash || patient.warning || patient.reason || (patient.hot_zone ? "To decontamination, then triage" : "Counted, and still to be triaged"),
    attention: clash || patient.warning,
    button: undoButton(entry, patient.label),
  });
}

/** A refused entry stays on show, ahead of later ones, until its details are put back for another try. */
function showRefused() {
  const [{ category, body, data }] = refused;
  const fix = make("button", { type: "button" }, "Fix");
  fix.onclick = () => {
    fix.remove(); // The next refused entry waits until this one has been entered again.
    restore(refused.shift());
  };
  show({ category, title: body.tag ? `${body.tag} not saved` : "Not saved", text: explain(data), attention: true, button: fix });
  const idle = refused.length === 1 && !queue.length && !snapshot().some((each) => each.value && !each.kept);
  if (idle && refused[0] === lastTap) fix.onclick();
}

const snapshot = () =>
  [...form.elements].map((control) => ({
    value: control.type === "checkbox" ? control.checked : control.value,
    kept: "keep" in control.dataset,
    control,
  }));

function putBack(typed) {
  for (const { control, value } of typed) control[control.type === "checkbox" ? "checked" : "value"] = value;
}

function restore({ typed, data }) {
  putBack(typed);
  for (const control of form.elements) if (control.type === "checkbox" ? control.checked : control.value) control.closest("details")?.setAttribute("open", "");
  clearErrors(form);
  showErrors(form, data);
}

async function drain() {
  while (queue.length) {
    const tap = queue[0];
    const answer = await send({ path: "patients", body: tap.body, key: tap.key });
    if (unanswered(answer)) {
      const text = "Keep this page open. Sending again until the server answers.";
      show({ category: queue.at(-1).category, title: `${queue.length} not saved yet`, text, attention: true });
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      continue;
    }
    queue.shift();
    if (!answer.ok) refused.push(Object.assign(tap, { data: answer.data }));
    if (refused.length) showRefused();
    else showSaved(answer.data, answer.entry);
  }
}

/** Saves a new patient: `choice` is a colour, or a method with its findings. */
export function enter(choice, category) {
  const body = { ...read(form), ...choice, occurred_at: serverTime() };
  const typed = snapshot();
  form.reset();
  putBack(typed.filter((each) => each.kept));
  clearErrors(form);
  lastTap = { body, category, typed, key: newKey() };
  queue.push(lastTap);
  show({ category, title: queue.length > 1 ? `Saving ${queue.length}…` : "Saving…", text: "" });
  if (queue.length === 1) drain();
}

if (form) {
  // A scanner ends a tag with Enter, which must not choose a colour.
  form.addEventListener("submit", (event) => event.preventDefault());
  document.addEventListener("click", ({ target }) => {
    const { triage, body } = target.closest("[data-triage]")?.dataset ?? {};
    if (triage !== undefined) enter({ category: triage || null, ...JSON.parse(body ?? "{}") }, triage || null);
  });
  // A dialog's last button lies over the colours.
  document.addEventListener("close", () => pause([...document.querySelectorAll("[data-triage]")]), true);

  const greens = document.querySelector("#greens form");
  document.querySelector("[data-open=greens]").addEventListener("click", () => {
    const { location, contaminated, funnel_id } = read(form);
    greens.elements.location.value = location ?? "";
    greens.querySelector("button.primary").dataset.body = JSON.stringify({ contaminated, funnel_id });
  });
  greens.addEventListener("mci:saved", (event) => {
    if (queue.length || refused.length || event.detail.repeated) return;
    event.preventDefault();
    const { data, entry } = event.detail;
    show({ category: "green", title: `${data.length} saved`, text: entry.summary, button: undoButton(entry, entry.summary) });
  });
  addEventListener("beforeunload", (event) => queue.length + refused.length && event.preventDefault());
}
