// One tap saves a patient, by way of the outbox. The line under the colours says what became of the last tap.
import { perform } from "./actions.js";
import { explain } from "./api.js";
import { button, make, mark } from "./elements.js";
import { clearErrors, read, showErrors } from "./forms.js";
import { describe } from "./outbox/kinds.js";
import { drop, isTakenBack, takeBack, waiting } from "./outbox/queue.js";
import { lost } from "./outbox/resending.js";
import { submit, waitingWords } from "./outbox/sender.js";
import { clashOf } from "./roster.js";
import { pause } from "./steady.js";

const form = document.getElementById("entry");
const result = document.getElementById("result");
let lastTap;
let lastSaved;
/** The entry that the line says is waiting, with its tap. */
let awaited = null;

function show({ category, title, text, attention, button }) {
  result.classList.toggle("attention", Boolean(attention));
  result.replaceChildren(make("p", {}, mark(category), " ", make("b", {}, title), make("small", {}, text)), button ?? "");
}

function undoButton(entry, label) {
  lastSaved = entry.key;
  const undo = button("Undo");
  undo.addEventListener("mci:saved", (event) => {
    if (!undo.isConnected) return; // By now the line is about a later tap.
    event.preventDefault();
    result.replaceChildren(make("p", {}, `Undone: ${label}`));
  });
  undo.onclick = () => perform(undo, { path: entry.undoPath, body: { epoch: entry.epoch } });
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

function showTakenBack(entry) {
  lastTap = null;
  result.replaceChildren(make("p", {}, `Taken back: ${entry.label}`));
}

function showWaiting(entry) {
  const { state, advice } = waitingWords(entry);
  const undo = button("Undo");
  undo.onclick = () => {
    showTakenBack(entry);
    takeBack(entry.key);
  };
  awaited = { entry, tap: lastTap };
  const text = `${entry.body.funnel_id && !entry.body.tag ? "No number until it is sent. " : ""}${advice}`;
  const clash = clashOf(entry);
  show({ category: clash?.category ?? entry.category, title: `${waiting().length} ${state}`, text: clash ? `It may be two people. ${text}` : text, attention: true, button: undo });
}

/** If nothing has been typed since, the details go back into the form. Otherwise the outbox keeps them. */
function showRefused(entry, typed, data) {
  const idle = !snapshot().some((each) => each.value && !each.kept);
  const title = entry.body.tag ? `${entry.body.tag} not saved` : "Not saved";
  show({ category: entry.category, title, text: explain(data), attention: true, button: idle ? "" : button("Fix", { dataset: { open: "outbox" } }) });
  if (!idle) return;
  restore({ typed, data });
  drop(entry.key);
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

/** Saves a new patient: `choice` is a colour, or a method with its findings. */
export async function enter(choice, category) {
  const request = { path: "patients", body: { ...read(form), ...choice }, category };
  const typed = snapshot();
  form.reset();
  putBack(typed.filter((each) => each.kept));
  clearErrors(form);
  lastTap = request;
  show({ category, title: "Saving…", text: "" });
  const { entry, prompt, eventual } = await submit(request, describe(request));
  const soon = await prompt;
  if (!soon && lastTap === request) showWaiting(entry);
  const answer = await eventual;
  if (lastTap !== request) return;
  awaited = null;
  if (answer.ok) showSaved(answer.data, answer.entry);
  // One that has been waiting is no longer in anyone's mind, so it stays in the outbox whatever the form holds.
  else if (soon) showRefused(entry, typed, answer.data);
  else show({ category, title: "Not saved", text: explain(answer.data), attention: true, button: button("Fix", { dataset: { open: "outbox" } }) });
}

if (form) {
  // A scanner ends a tag with Enter, which must not choose a colour.
  form.addEventListener("submit", (event) => event.preventDefault());
  document.addEventListener("click", ({ target }) => {
    const { triage, body } = target.closest("[data-triage]")?.dataset ?? {};
    if (triage !== undefined) enter({ category: triage || null, ...JSON.parse(body ?? "{}") }, triage || null);
  });
  // It can also be undone from the list of what is waiting, or in another tab.
  document.addEventListener("mci:outbox", () => {
    if (awaited && awaited.tap === lastTap && isTakenBack(awaited.entry)) showTakenBack(awaited.entry);
  });
  document.addEventListener("mci:journal", () => {
    const title = result.querySelector("b");
    const [from, to] = lost().some((each) => each.key === lastSaved) ? [/^(?!.*\bnot saved$)(.*) saved$/i, "$1 waits"] : [/ waits$/, " saved"];
    if (title && from.test(title.textContent)) title.textContent = title.textContent.replace(from, to);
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
    lastTap = null;
    event.preventDefault();
    const { data, entry } = event.detail;
    show({ category: "green", title: `${data.length} saved`, text: entry.summary, button: undoButton(entry, entry.summary) });
  });
}
