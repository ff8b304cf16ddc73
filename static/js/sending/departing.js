// Depart names the hospital on the screen. A hospital that this device has just chosen outranks the one in the button.
import { perform } from "../actions.js";
import { read } from "../forms.js";
import { DEPARTING, unshownHospital } from "./sent.js";

/** The form beside the button, if a hospital is chosen in it and not yet saved. @param {HTMLElement} button */
function unsavedChoice(button) {
  const form = button.closest("dialog")?.querySelector('form[data-action$="/destination"]');
  return form instanceof HTMLFormElement && form.querySelector("select")?.value ? form : null;
}

/** @param {MouseEvent} event */
async function depart(event) {
  const button = event.target instanceof Element && event.target.closest("button[data-action]");
  if (!(button instanceof HTMLElement)) return;
  const path = button.dataset.action ?? "";
  const load = `/${path}`.match(DEPARTING)?.[1];
  const form = load && button.closest("dialog")?.querySelector("[data-stand-in]") ? unsavedChoice(button) : null;
  if (!load || !(form || unshownHospital(load))) return;
  event.stopPropagation();
  /** @type {{hospital_id?: number}} */
  const chosen = form ? read(form) : { hospital_id: unshownHospital(load) };
  if (form && !(await perform(button, { path: form.dataset.action, body: chosen }))) return;
  await perform(button, { path, body: { hospital_id: chosen.hospital_id } });
}

document.addEventListener("click", depart, true);
