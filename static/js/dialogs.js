// `data-dialog` fetches a form into the shared dialog. `data-open` opens one that is already on the page.

import { clearErrors, errorLine, hasTyping, showError } from "./forms.js";
import { isDown } from "./link.js";
import { standIn } from "./outbox/stand-ins.js";
import { reasonButtons } from "./reasons.js";
import { realId } from "./roster.js";
import { placeToast, toast } from "./toast.js";

// How long to wait for a form that the page could draw by itself.
const PATIENCE_MS = 4000;

const dialog = document.getElementById("dialog");
let shownPath;
let openings = 0;
let redraws = 0;

/** Resolves to `{text}`, or to `{failure}` with `refused` if the server did answer. */
async function fetchForm(path) {
  const url = new URL(path.startsWith("/") ? path : `/incidents/${document.body.dataset.incident}/dialogs/${path}`, location);
  // A Treatment board that is set to one area receives patients into it.
  const area = new URLSearchParams(location.search).get("area_id");
  if (area) url.searchParams.set("area_id", area);
  try {
    const response = await fetch(url, { redirect: "manual", signal: AbortSignal.timeout(8000) });
    if (response.ok) return { text: await response.text() };
    if (response.status < 500) return { failure: "That is no longer available to you.", refused: true };
  } catch {
    // No answer, or only part of one.
  }
  return { failure: "No answer from the server." };
}

async function draw(text, swap) {
  document.body.append(document.getElementById("toast")); // Or the swap would take it away.
  await htmx.swap({ text, target: dialog, swap, sourceElement: dialog });
}

function show(element) {
  document.getElementById("menu").hidePopover();
  if (!element.open) element.showModal();
  // Typing starts at once in a short form, but a long one must not raise a phone's keyboard unasked.
  const first = element.querySelector(":scope > form input:not([readonly], [type=checkbox], [type=radio]), :scope > input");
  (first ?? element.querySelector("[data-close]")).focus();
}

/** The server's form. If there is a stand-in for it, the server is not waited for long, or at all with no signal. */
async function formFor(path) {
  const local = standIn(path);
  if (local && (isDown() || local.unsent())) return { local };
  const slow = new Promise((resolve) => local && setTimeout(resolve, PATIENCE_MS, { failure: "No answer from the server." }));
  const answer = await Promise.race([fetchForm(path.split("/").map(realId).join("/")), slow]);
  return local && answer.failure && !answer.refused ? { local } : answer;
}

export async function openDialog(path) {
  const turn = ++openings;
  const { text, local, failure } = await formFor(path);
  if (turn !== openings) return; // The last one asked for wins, whichever answers first.
  if (failure) return toast(failure, { failed: true });
  shownPath = path;
  await draw(text ?? "", "innerHTML");
  if (local) dialog.append(local.draw());
  show(dialog);
}

/** Redraws the open dialog, keeping what is typed in it. */
export async function refreshDialog() {
  if (!dialog.open) return;
  const [path, turn] = [shownPath, ++redraws];
  const standing = dialog.querySelector("[data-stand-in]");
  const { text, local, failure, refused } = standing ? { local: standIn(path) } : await formFor(path);
  // A late answer must not put one patient's buttons in the dialog of another.
  if (path !== shownPath || turn !== redraws) return;
  if (refused || !(text || local || failure)) return dialog.close();
  dialog.querySelector(":scope > .error")?.remove();
  if (text) await draw(text, "innerMorph");
  else if (!standing) dialog.querySelector("header").after(errorLine("No answer from the server. What is shown here may be out of date."));
  if (local) dialog.querySelector("#patient-now")?.replaceWith(local.draw().querySelector("#patient-now"));
  placeToast();
}

/** Shows the server's warnings. Resolves to the reason for going ahead, or to null. */
export function askForReason(warnings, path) {
  const override = document.getElementById("override");
  const form = override.querySelector("form");
  const { reason } = form.elements;
  const items = warnings.map((text) => Object.assign(document.createElement("li"), { textContent: text }));
  override.querySelector(".warnings").replaceChildren(...items);
  form.querySelector(".usual-reasons")?.remove();
  form.prepend(reasonButtons(reason, path));
  override.returnValue = "";
  form.reset();
  clearErrors(form);
  form.onsubmit = (event) => {
    if (reason.value.trim()) return;
    event.preventDefault();
    clearErrors(form);
    showError(form, reason, "Give a reason. It goes in the timeline.");
  };
  show(override);
  if (matchMedia("(pointer: coarse)").matches) override.querySelector("[data-close]").focus(); // No keyboard over the buttons.
  return new Promise((resolve) => {
    override.onclose = () => resolve(override.returnValue === "go" ? reason.value.trim() : null);
  });
}

/** A dialog with several forms stays open after a save, so one of the others is easily left unsaved. */
function holdsUnsaved(element) {
  const form = [...element.querySelectorAll("details form")].find((each) => hasTyping(each) && !each.querySelector(".error"));
  if (!form) return false;
  form.closest("details").open = true;
  showError(form, null, "This is not saved yet. Save it, or close again to drop it.");
  return true;
}

dialog?.addEventListener("cancel", (event) => holdsUnsaved(dialog) && event.preventDefault());

// A patient's dialog follows what others record, so that it never shows an old colour.
let followed = document.getElementById("sequence")?.dataset.sequence;
document.addEventListener("htmx:ws:after:message:incoming", () => {
  const { sequence } = document.getElementById("sequence").dataset;
  if (sequence !== followed && dialog.querySelector("[data-follows]")) refreshDialog();
  followed = sequence;
});

// So does one that the page drew by itself, which stays when the signal returns so that nothing typed is lost.
function followRoster() {
  const shown = dialog.open && dialog.querySelector("[data-stand-in]") && dialog.querySelector("#patient-now > p");
  const fresh = shown && standIn(shownPath)?.draw().querySelector("#patient-now > p");
  if (fresh) shown.replaceWith(fresh);
}

if (dialog) for (const name of ["mci:roster", "mci:outbox"]) document.addEventListener(name, followRoster);

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-dialog], [data-open], [data-close]");
  if (!button) return;
  if ("dialog" in button.dataset) openDialog(button.dataset.dialog);
  else if ("open" in button.dataset) show(document.getElementById(button.dataset.open));
  else if (!holdsUnsaved(button.closest("dialog"))) button.closest("dialog").close();
});
