// Buttons and forms with `data-action` call the API. `data-method` and `data-body` complete the request,
// and the nearest `data-then` says what follows a success. By default the dialog closes.

import { explain, newKey, send, unanswered } from "./api.js";
import { askForReason, openDialog, refreshDialog } from "./dialogs.js";
import { clearErrors, read, settle, showErrors } from "./forms.js";
import { toast } from "./toast.js";

// A request that got no answer keeps its key, so trying it again cannot count twice.
const keysInDoubt = new Map();

async function attempt(request) {
  const signature = JSON.stringify(request);
  const key = keysInDoubt.get(signature) ?? newKey();
  const answer = await send({ ...request, key });
  if (unanswered(answer)) keysInDoubt.set(signature, key);
  else keysInDoubt.delete(signature);
  return answer;
}

/** Sends the request, and again with a reason if the server warns. Null if the user then backs out. */
async function withOverride(request) {
  const answer = await attempt(request);
  if (!answer.data?.warnings || answer.status !== 409) return answer;
  const reason = await askForReason(answer.data.warnings);
  return reason ? attempt({ ...request, body: { ...request.body, override_reason: reason } }) : null;
}

function announce({ entry }, otherwise) {
  if (!entry) return toast(otherwise ?? "Saved");
  const undo = entry.undoPath && { label: "Undo", run: (button) => perform(button, { path: entry.undoPath }) };
  toast(entry.summary, { action: undo });
}

async function follow(source, data) {
  const then = source.closest("[data-then]")?.dataset.then ?? (source.closest("#toast") ? "refresh" : "close");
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

/** Resolves to the server's answer if it was a success. */
export async function perform(source, request) {
  if ("localBusy" in source.dataset) return null;
  const form = source.matches("form") ? source : null;
  if (form) clearErrors(form);
  source.dataset.localBusy = "";
  const answer = await withOverride(request).finally(() => delete source.dataset.localBusy);
  if (answer?.ok) {
    if (form) settle(form);
    await follow(source, answer.data);
    announce(answer, source.dataset.saved);
    return answer;
  }
  if (answer && form && form.dataset.errors !== "toast") showErrors(form, answer.data);
  else if (answer) toast(`Not saved. ${explain(answer.data)}`, { failed: true });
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
