// `data-dialog` fetches a form into the shared dialog. `data-open` opens one that is already on the page.

import { clearErrors, showError } from "./forms.js";
import { toast } from "./toast.js";

const dialog = document.getElementById("dialog");
let shownPath;

async function fetchInto(path, swap) {
  const url = path.startsWith("/") ? path : `/incidents/${document.body.dataset.incident}/dialogs/${path}`;
  const response = await fetch(url, { redirect: "manual", signal: AbortSignal.timeout(8000) }).catch(() => null);
  if (!response?.ok) return response ? "That is no longer available to you." : "No answer from the server.";
  const text = await response.text();
  document.body.append(document.getElementById("toast")); // Or the swap would take it away.
  await htmx.swap({ text, target: dialog, swap, sourceElement: dialog });
  shownPath = path;
  return null;
}

function show(element) {
  document.getElementById("menu").hidePopover();
  if (!element.open) element.showModal();
  // Typing starts at once in a short form, but a long one must not raise a phone's keyboard unasked.
  const first = element.querySelector(":scope > form input:not([readonly], [type=checkbox], [type=radio]), :scope > input");
  (first ?? element.querySelector("[data-close]")).focus();
}

export async function openDialog(path) {
  const failure = await fetchInto(path, "innerHTML");
  if (failure) toast(failure, { failed: true });
  else show(dialog);
}

/** Redraws the open dialog, keeping what is typed in it. */
export async function refreshDialog() {
  if (dialog.open && (await fetchInto(shownPath, "innerMorph"))) dialog.close();
}

/** Shows the server's warnings. Resolves to the reason for going ahead, or to null. */
export function askForReason(warnings) {
  const override = document.getElementById("override");
  const form = override.querySelector("form");
  const { reason } = form.elements;
  const items = warnings.map((text) => Object.assign(document.createElement("li"), { textContent: text }));
  override.querySelector(".warnings").replaceChildren(...items);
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
  return new Promise((resolve) => {
    override.onclose = () => resolve(override.returnValue === "go" ? reason.value.trim() : null);
  });
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-dialog], [data-open], [data-close]");
  if (!button) return;
  if ("dialog" in button.dataset) openDialog(button.dataset.dialog);
  else if ("open" in button.dataset) show(document.getElementById(button.dataset.open));
  else button.closest("dialog").close();
});
