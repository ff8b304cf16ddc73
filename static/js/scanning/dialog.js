// The scanner's dialog: the live camera where the browser allows it, a photo, and typing.

import { hasCamera, watch } from "./camera.js";
import { loadDecoder, readPhoto, ScanError } from "./decoder.js";

const dialog = document.getElementById("scanner");
const part = (selector) => dialog.querySelector(selector);
const touch = matchMedia("(pointer: coarse)");
let take;
let camera;
let photos = 0;

function button(label, run) {
  return Object.assign(document.createElement("button"), { type: "button", textContent: label, onclick: run });
}

export function say({ text = "", failed, action }) {
  const line = part(".said");
  line.classList.toggle("failed", Boolean(failed));
  line.replaceChildren(Object.assign(document.createElement("p"), { textContent: text }), action ? button(action.label, action.run) : "");
}

function explain(error) {
  if (!(error instanceof ScanError)) console.error(error);
  say({ text: error instanceof ScanError ? error.message : "That could not be read. Type the tag.", failed: true });
}

/** Of several tags in view, it never picks one by itself. */
function found(texts) {
  const several = texts.length > 1;
  part(".found").replaceChildren(...(several ? texts.sort().map((text) => button(text, () => take(text))) : []));
  if (several) say({ text: `${texts.length} different codes. Choose the patient's tag.` });
  else take(texts[0]);
}

function stopCamera() {
  camera?.abort();
  Object.assign(part("video"), { srcObject: null, hidden: true });
}

function startCamera() {
  stopCamera();
  if (!hasCamera || !dialog.open || document.hidden) return;
  const { signal } = (camera = new AbortController());
  part("video").hidden = false;
  watch(part("video"), signal, found).catch((error) => {
    if (signal.aborted) return;
    stopCamera();
    explain(error);
  });
}

async function photoTaken({ target }) {
  const [file] = target.files;
  if (!file) return;
  const turn = ++photos;
  // A slow photo must not answer for a later one, or for the next patient.
  const wanted = () => turn === photos && dialog.open;
  part(".found").replaceChildren();
  say({ text: "Reading the photo…" });
  try {
    const texts = await readPhoto(file, wanted);
    if (wanted()) found(texts);
  } catch (error) {
    if (!wanted()) return;
    explain(error);
    part("[name=typed]").focus();
  } finally {
    if (turn === photos) target.value = "";
  }
}

function typed(event) {
  event.preventDefault();
  const text = event.target.elements.typed.value;
  if (!text.trim()) return say({ text: "Type the whole tag first.", failed: true });
  photos++;
  take(text);
}

/** `onTag` is given each tag, however it was read. */
export function openScanner(onTag, hint) {
  take = onTag;
  photos++;
  loadDecoder();
  part("form").reset();
  part("[type=file]").value = "";
  part(".found").replaceChildren();
  say({ text: hint });
  dialog.showModal();
  startCamera();
  if (!touch.matches) part("[name=typed]").focus();
  else if (!hasCamera) part("[type=file]").click(); // Straight to the phone's camera, which saves a tap.
}

export const scannerIsOpen = () => dialog.open;
export const giveToScanner = (text) => take(text);
export const readyForNext = () => part("form").reset();

export function closeScanner() {
  stopCamera();
  dialog.close();
}

if (dialog) {
  dialog.addEventListener("close", () => dialog.open || stopCamera());
  document.addEventListener("visibilitychange", startCamera);
  part("[data-photo]").addEventListener("click", () => part("[type=file]").click());
  part("[type=file]").addEventListener("change", photoTaken);
  part("form").addEventListener("submit", typed);
}
