// One tap saves a patient, by way of the outbox. The line under the colours says what became of the last tap.
import { perform } from "./actions.js";
import { explain } from "./api.js";
import { button, make, mark } from "./elements.js";
import { clearErrors, read, showErrors } from "./forms.js";
import { describe } from "./outbox/kinds.js";
import { drop, isTakenBack, takeBack } from "./outbox/queue.js";
import { lost } from "./outbox/resending.js";
import { submit, waitingWords, whyWaiting } from "./outbox/sender.js";
import "./pad/counter.js";
import { offerDetails, takeBackDetails } from "./pad/details.js";
import { isSecondTap } from "./pad/double-tap.js";
import { hasFunnels, inWords, keepSupplied, numbersItself, take, takeForGroup } from "./pad/numbers.js";
import { clashOf } from "./roster.js";
import { pause } from "./steady.js";

const form = document.getElementById("entry");
const result = document.getElementById("result");
let lastTap;
let lastSaved;
/** The entry that the line says is waiting, with its tap. */
let awaited = null;
/** What the second half of a double tap would have entered. */
let repeated = null;
/** Taps reach the outbox in their own order, however long each waits for its number. */
let inTurn = Promise.resolve();
let counting = false;
let groupNumbers = [];

function show({ category, title, text, attention, button, write }) {
  result.classList.toggle("attention", Boolean(attention));
  const lines = write
    ? [make("b", { className: "write" }, "Write ", make("strong", {}, String(write)), ` on the ribbon${/\D/.test(write) ? "s" : ""}`), " ", make("small", {}, mark(category), " ", make("b", { className: "state" }, title), text && `. ${text}`)]
    : [mark(category), " ", make("b", { className: "state" }, title), " ", make("small", {}, text)];
  result.replaceChildren(make("p", {}, ...lines), button ?? "");
  if (repeated) offerAnother();
}

function showPlain(text) {
  repeated = null;
  offerDetails(null);
  result.classList.remove("attention");
  result.replaceChildren(make("p", {}, text));
}

/** The rest of the line stays, because it holds the number to write and any warning. */
function offerAnother() {
  if (result.querySelector(".another")) return;
  const [choice, category] = repeated;
  const line = result.querySelector("p");
  const quiet = result.querySelector(".write") || !result.classList.contains("attention");
  if (quiet) line.querySelector("small")?.classList.add("unseen");
  line.insertBefore(make("small", { className: "once" }, "Counted once. Add another? "), line.querySelector("small"));
  line.after(button("Add another", { className: "another primary", onclick: () => enter(choice, category) }));
}

function undoButton(entry, label) {
  lastSaved = entry.key;
  const undo = button("Undo");
  undo.addEventListener("mci:saved", (event) => {
    if (!undo.isConnected) return; // By now the line is about a later tap.
    event.preventDefault();
    takeBackDetails();
    showPlain(`Undone: ${label}`);
  });
  undo.onclick = () => perform(undo, { path: entry.undoPath, body: { epoch: entry.epoch } });
  return undo;
}

function showSaved(patient, entry, { category, body }) {
  const clash = patient.conflict && "This tag was already entered. It may be two people.";
  const overruled = category && patient.category !== category;
  const renumbered = body.ribbon_number && body.ribbon_number !== patient.number && `${body.ribbon_number} was taken.`;
  if (clash) offerDetails(null);
  const reason = body.category ? "" : patient.reason;
  show({
    category: patient.category,
    write: !body.tag && (body.ribbon_number || body.funnel_id) && (patient.tag ?? patient.number),
    title: overruled ? `${patient.label} stays ${patient.category}` : `${patient.label} saved`,
    text: `${overruled ? `Your ${category} is noted. ` : ""}${clash || renumbered || patient.warning || (patient.category ? reason : patient.hot_zone ? "To decontamination, then triage" : "Counted, and still to be triaged")}`,
    attention: clash || overruled || renumbered || patient.warning,
    button: undoButton(entry, patient.label),
  });
}

function showTakenBack(entry) {
  lastTap = null;
  showPlain(`Taken back: ${entry.label}`);
}

function showWaiting(entry, write = entry.body.ribbon_number) {
  const { safe, advice } = waitingWords(entry);
  const undo = button("Undo");
  undo.onclick = () => {
    takeBackDetails();
    showTakenBack(entry);
    takeBack(entry.key);
  };
  awaited = { entry, tap: lastTap };
  const text = `${entry.body.funnel_id && !entry.body.tag && !write ? "No number until it is sent. " : ""}${advice}`;
  const clash = clashOf(entry);
  if (clash) offerDetails(null);
  const overruled = clash && entry.category && clash.category !== entry.category;
  const title = `${entry.label} ${overruled ? `stays ${clash.category}, ` : ""}${safe ? "not sent yet" : "NOT saved"}`;
  // With a number to write there is room only for what is out of the ordinary.
  const usual = write && safe && !whyWaiting();
  show({ category: clash?.category ?? entry.category, write, title, text: usual ? "" : clash ? `It may be two people. ${text}` : text, attention: true, button: undo });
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
  repeated = null;
  show({ category, title: "Saving…", text: "" });
  const submitting = inTurn.then(async () => {
    if (numbersItself(request.body)) request.body.ribbon_number = await take();
    return submit(request, describe(request));
  });
  inTurn = submitting.catch(() => {});
  offerDetails(submitting.then(({ entry }) => entry), request.body);
  const { entry, prompt, eventual } = await submitting;
  if (lastTap === request) show({ category, write: request.body.ribbon_number, title: "Saving…", text: "" });
  const soon = await prompt;
  if (!soon && lastTap === request) showWaiting(entry);
  const answer = await eventual;
  if (lastTap !== request) return;
  awaited = null;
  if (!answer.ok) {
    [lastTap, repeated] = [null, null];
    offerDetails(null);
  }
  if (answer.ok) showSaved(answer.data, answer.entry, request);
  // One that has been waiting is no longer in anyone's mind, so it stays in the outbox whatever the form holds.
  else if (soon) showRefused(entry, typed, answer.data);
  else show({ category, title: "Not saved", text: explain(answer.data), attention: true, button: button("Fix", { dataset: { open: "outbox" } }) });
}

if (form) {
  // A scanner ends a tag with Enter, which must not choose a colour.
  form.addEventListener("submit", (event) => event.preventDefault());
  document.addEventListener("click", (event) => {
    const color = event.target.closest("[data-triage]");
    if (!color) return;
    const { triage, body } = color.dataset;
    const tap = [{ category: triage || null, ...JSON.parse(body ?? "{}") }, triage || null];
    if (!isSecondTap(color, event.timeStamp, form)) return void enter(...tap);
    if (!lastTap) return; // The first half was refused, and the line says why.
    repeated = tap;
    offerAnother();
  });
  // It can also be undone from the list of what is waiting, or in another tab.
  document.addEventListener("mci:outbox", () => {
    if (awaited && awaited.tap === lastTap && isTakenBack(awaited.entry)) showTakenBack(awaited.entry);
  });
  document.addEventListener("mci:journal", () => {
    const title = result.querySelector(".state");
    const [from, to] = lost().some((each) => each.key === lastSaved) ? [/^(?!.*\bnot saved$)(.*) saved$/i, "$1 waits"] : [/ waits$/, " saved"];
    if (title && from.test(title.textContent)) title.textContent = title.textContent.replace(from, to);
  });
  // A dialog's last button lies over the colours.
  document.addEventListener("close", () => pause([...document.querySelectorAll("[data-triage]")]), true);

  const greens = document.querySelector("#greens form");
  document.querySelector("[data-open=greens]").addEventListener("click", () => (greens.elements.location.value = read(form).location ?? ""));
  greens.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (counting) return;
    const { contaminated, funnel_id } = read(form);
    const body = { ...read(greens), contaminated, funnel_id };
    counting = true;
    try {
      groupNumbers = numbersItself(body) ? await takeForGroup(body.count) : [];
      await perform(greens, { path: "patients/greens", body: groupNumbers.length ? { ...body, ribbon_numbers: groupNumbers } : body });
    } finally {
      counting = false;
    }
  });
  greens.addEventListener("mci:waiting", ({ detail: entry }) => {
    [lastTap, repeated] = [entry, null];
    offerDetails(null);
    showWaiting(entry, inWords(groupNumbers));
    document.addEventListener("mci:answer", function hear({ detail: { key, answer } }) {
      if (key !== entry.key) return;
      document.removeEventListener("mci:answer", hear);
      if (lastTap !== entry) return;
      if (answer.ok) showGroup(answer);
      else show({ category: "green", title: "Not saved", text: explain(answer.data), attention: true, button: button("Fix", { dataset: { open: "outbox" } }) });
    });
  });
  greens.addEventListener("mci:saved", (event) => {
    event.preventDefault();
    showGroup(event.detail);
  });
  keepSupplied();
}

function showGroup({ data, entry }) {
  [lastTap, repeated] = [null, null];
  offerDetails(null);
  const write = (data[0].tag || !hasFunnels()) && inWords(data.map((each) => Number(each.tag ?? each.number)));
  show({ category: "green", write, title: `${data.length} saved`, text: write ? "" : entry.summary, button: undoButton(entry, entry.summary) });
}
