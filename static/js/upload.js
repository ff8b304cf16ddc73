// A form with `data-upload` sends its file to that address. An accepted plan opens, unless the answer has notes
// to read first. A refusal lists every problem.

import { newKey } from "./api.js";
import { clearErrors, showError } from "./forms.js";

const TIMEOUT_MS = 30000;

async function post(form) {
  try {
    const response = await fetch(form.dataset.upload, {
      method: "POST",
      headers: { "Idempotency-Key": newKey() },
      body: new FormData(form),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    return { status: response.status, data: await response.json() };
  } catch {
    return { status: 0, data: { detail: "No answer from the server. Choose the file and upload it again." } };
  }
}

function report(box, lines) {
  const items = lines.map((line) => Object.assign(document.createElement("li"), { textContent: line }));
  box.querySelector("ul").replaceChildren(...items);
  box.hidden = false;
}

async function upload(form) {
  const [accepted, refused] = ["accepted", "refused"].map((name) => form.querySelector(`[data-${name}]`));
  accepted.hidden = refused.hidden = true;
  clearErrors(form);
  if (!form.elements.file.files.length) return showError(form, form.elements.file, "Choose a plan file first");
  form.dataset.localBusy = "";
  const { status, data } = await post(form);
  delete form.dataset.localBusy;
  form.reset(); // A browser will not send a file that was edited after it was chosen.
  if (status === 422) return report(refused, data.detail.map((problem) => problem.msg));
  if (status !== 201) return showError(form, null, data.detail);
  const address = `/plans/${data.id}`;
  if (!data.notes.length) return location.assign(address);
  accepted.querySelector("a").href = address;
  report(accepted, data.notes);
}

document.addEventListener("submit", (event) => {
  if (!event.target.matches("[data-upload]")) return;
  event.preventDefault();
  if (!("localBusy" in event.target.dataset)) upload(event.target);
});
