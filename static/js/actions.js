// Buttons and forms with `data-action` call the API. `data-method` and `data-body` complete the request,
// and the nearest `data-then` says what follows a success. By default the dialog closes.

import { explain, newKey, send, unanswered } from "./api.js";
import { withChooser } from "./chooser.js";
import { askForReason, openDialog, refreshDialog } from "./dialogs.js";
import { clearErrors, read, settle, showErrors } from "./forms.js";
import { describe } from "./outbox/kinds.js";
import { drop, isTakenBack, takeBack } from "./outbox/queue.js";
import { submit, waitingWords } from "./outbox/sender.js";
import { clashOf } from "./roster.js";
import { shown as onPage, withShown } from "./shown.js";
import { toast } from "./toast.js";

// For requests that do not go by the outbox.
// A request that got no answer is kept whole, so trying it again cannot count twice. Once something else
// is saved it is forgotten: red, then yellow, then red again is a new decision and not a retry.
const inDoubt = new Map();

// "Ten minutes ago" is a different time at each try.
const signatureOf = (request) => JSON.stringify({ ...request, body: { ...request.body, occurred_at: undefined } });
const isOwn = ({ path }) => !path.startsWith("/") || `${path}/`.startsWith(`/api/v1/incidents/${document.body.dataset.incident}/`);
const shownSequence = () => Number(document.getElementById("sequence")?.dataset.sequence ?? 0);

/** Sends the request, and again with a reason if the server warns. Null if the user then backs out. */
async function attempt(request) {
  const signature = signatureOf(request);
  const shown = shownSequence();
  const retry = inDoubt.has(signature);
  let sent = inDoubt.get(signature) ?? { ...request, body: withShown(request.body ?? {}, isOwn(request) ? onPage() : null, Boolean(request.body?.occurred_at)), key: newKey() };
  inDoubt.delete(signature);
  let answer = await send(sent);
  if (answer.status === 409 && answer.data.warnings) {
    const reason = await askForReason(answer.data.warnings, request.path);
    if (!reason) return null;
    sent = { ...sent, body: { ...sent.body, override_reason: reason }, key: newKey() };
    answer = await send(sent);
  }
  if (answer.ok) inDoubt.clear();
  else if (unanswered(answer)) inDoubt.set(signature, sent);
  // A path with a leading slash may belong to another incident, whose entries are numbered apart.
  return { ...answer, repeated: retry && !request.path.startsWith("/") && answer.entry?.sequence <= shown };
}

let latest = null;

/** Like `attempt`. If the server does not answer soon, it resolves to `{waiting}` and the outbox carries on. */
async function attemptByOutbox(request, about) {
  const { entry, prompt, eventual } = await submit(request, about);
  latest = entry;
  const answer = await prompt;
  if (!answer) {
    eventual.then((late) => latest === entry && late.ok && !isTakenBack(entry) && announce(late));
    eventual.then((late) => !late.ok && !isTakenBack(entry) && toast(`Not saved: ${entry.label}. ${explain(late.data)}`, { failed: true, action: { label: "Fix", run: () => document.getElementById("outbox-state").click() } }));
    return { waiting: entry };
  }
  if (answer.ok) return answer;
  // Its form is still in front of the user, who decides there and then.
  const reason = answer.data.warnings && (await askForReason(answer.data.warnings, request.path));
  await drop(entry.key);
  if (!answer.data.warnings) return answer;
  return reason ? attemptByOutbox({ ...request, body: { ...request.body, override_reason: reason } }, about) : null;
}

function announceWaiting(entry) {
  const undo = async () => {
    latest = null;
    await takeBack(entry.key);
    await refreshDialog();
    toast(`Taken back: ${entry.label}`);
  };
  const { state, advice, safe } = waitingWords(entry);
  const clash = clashOf(entry);
  toast(`${entry.label}: ${state}. ${clash?.category ? `It may be two people, so ${clash.category} stands. ` : ""}${advice}`, { failed: !safe, action: safe && { label: "Undo", run: undo } });
}

function announce({ entry, repeated }, otherwise) {
  if (!entry) return toast(otherwise ?? "Saved");
  const undo = entry.undoPath && { label: "Undo", run: (button) => perform(button, { path: entry.undoPath, body: { epoch: entry.epoch } }) };
  toast(repeated ? `Already saved, and not counted again: ${entry.summary}` : entry.summary, { action: undo });
}

const thenOf = (source) => source.closest("[data-then]")?.dataset.then ?? (source.closest("#toast") ? "refresh" : "close");

async function follow(source, then, data) {
  const [verb, argument] = then.replace("{id}", data?.id).split(":");
  if (verb === "close") source.closest("dialog")?.close();
  else if (verb === "refresh") await refreshDialog();
  else if (verb === "dialog") await openDialog(argument);
  else if (verb === "reload") location.reload();
  else if (verb === "go") location.assign(argument);
  else if (verb === "reveal") {
    source.querySelector("output").value = data[argument];
    source.querySelector("output").parentElement.hidden = false;
    source.closest("dialog").addEventListener("close", () => location.reload());
  }
}

/** Resolves to the server's answer if it was a success, or to `{waiting}` if the outbox has it. */
export async function perform(source, request) {
  if ("localBusy" in source.dataset) return null;
  const form = source.matches("form") ? source : null;
  if (form) clearErrors(form);
  const then = thenOf(source); // Read now: the live update may redraw the button before the answer comes.
  request = withChooser(request);
  const about = describe(request);
  source.dataset.localBusy = "";
  latest = null;
  const answer = await (about ? attemptByOutbox(request, about) : attempt(request)).finally(() => delete source.dataset.localBusy);
  if (answer?.waiting) {
    if (form) settle(form);
    await follow(source, then === "refresh" ? then : "close");
    source.dispatchEvent(new CustomEvent("mci:waiting", { detail: answer.waiting }));
    announceWaiting(answer.waiting);
    return answer;
  }
  if (answer?.ok) {
    if (form) settle(form);
    await follow(source, then, answer.data);
    // A listener that shows the result in its own way cancels the event.
    const unclaimed = source.dispatchEvent(new CustomEvent("mci:saved", { cancelable: true, detail: answer }));
    if (unclaimed) announce(answer, source.dataset.saved);
    return answer;
  }
  if (answer && form && form.dataset.errors !== "toast") showErrors(form, answer.data);
  else if (answer && unanswered(answer) && source.closest("#toast")) toast(explain(answer.data), { action: { label: "Undo", run: (button) => perform(button, request) }, failed: true });
  else if (answer) toast(`${unanswered(answer) ? "" : "Not saved. "}${explain(answer.data)}`, { failed: true });
  return null;
}

const bodyOf = (button) => JSON.parse(button?.dataset.body ?? "{}");
const requestOf = (source, body) => ({ method: source.dataset.method, path: source.dataset.action, body });

document.addEventListener("click", (event) => {
  const button = event.target.closest("button[data-action]");
  if (button) perform(button, requestOf(button, bodyOf(button)));
});

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || !form.matches("[data-action]")) return;
  event.preventDefault();
  perform(form, requestOf(form, { ...read(form), ...bodyOf(event.submitter) }));
});
