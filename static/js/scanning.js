// Joins the ways of reading a tag to what a scan does. A button with `data-scan` opens the scanner,
// and every `input[name=tag]` is given one of its own.

import { loadDecoder, withoutControls } from "./scanning/decoder.js";
import { closeScanner, giveToScanner, openScanner, readyForNext, say, scannerIsOpen } from "./scanning/dialog.js";
import { gathering, scanInto, scanOnBoard } from "./scanning/outcomes.js";
import { listenForWedge } from "./scanning/wedge.js";
import { toast } from "./toast.js";

const LONGEST_TAG = 64;
// The board and its socket come first. Safari has no idle callback.
const SETTLED_MS = 1000;
const TAG_BOX = "input[name=tag]:not([type=hidden], [readonly])";
const scanner = document.getElementById("scanner");
const line = document.getElementById("toast");
let told;

/** What the toast says or offers is about an earlier patient. Only a failure to save has to stay. */
function clearToast() {
  if (!line.matches(".failed") || line.firstElementChild.textContent === told) line.hidden = true;
}

function tell(said) {
  if (!said) return;
  if (scannerIsOpen()) return say(said);
  const run = () => {
    clearToast();
    said.action.run();
  };
  told = said.text;
  toast(said.text, { ...said, action: said.action && { ...said.action, run } });
}

/** A tag is never cut to fit, since two long ones may begin alike. */
function faultOf(tag) {
  const { length } = [...tag];
  if (length > LONGEST_TAG) return `That holds ${length} characters, and a tag has at most ${LONGEST_TAG}. Scan the tag's other code, or type its number.`;
  return length ? null : "That code is empty. Type the tag.";
}

async function scanned(text, box) {
  const tag = withoutControls(text);
  const fault = faultOf(tag);
  if (fault) return tell({ text: fault, failed: true });
  clearToast();
  if (!box && gathering()) readyForNext();
  else closeScanner();
  if (navigator.userActivation?.hasBeenActive) navigator.vibrate?.(40);
  tell(await (box ? scanInto(box, tag) : scanOnBoard(tag)));
}

function attachButtons(within) {
  for (const box of within.querySelectorAll(TAG_BOX)) {
    const field = box.closest(".field") ?? box.parentElement;
    if (field.querySelector("[data-scan]")) continue;
    (box.closest("label") ?? box).after(document.getElementById("scan-button").content.firstElementChild.cloneNode(true));
    loadDecoder();
  }
}

function onClick({ target }) {
  const button = target.closest("[data-scan]");
  if (!button) return;
  const box = button.dataset.scan === "box" ? button.parentElement.querySelector(TAG_BOX) : null;
  const hint = !box && gathering() ? "Each tag that you scan joins the load." : "Get the whole barcode in view, or type the tag.";
  openScanner((text) => scanned(text, box), hint);
}

if (scanner) {
  for (const dialog of document.querySelectorAll("dialog")) {
    new MutationObserver(() => dialog.open && attachButtons(dialog)).observe(dialog, { childList: true, subtree: true, attributeFilter: ["open"] });
  }
  document.addEventListener("click", onClick);
  if (scanner.dataset.scans) {
    listenForWedge((text, box) => (scannerIsOpen() ? giveToScanner(text) : scanned(text, box?.matches(TAG_BOX) ? box : null)));
  }
  const settle = () => setTimeout(loadDecoder, SETTLED_MS);
  if (document.querySelector("[data-scan]")) {
    if ("kept" in document.body.dataset) settle();
    else document.addEventListener("htmx:ws:after:message:incoming", settle, { once: true });
  }
}

document.querySelector("[data-print-tags]")?.addEventListener("click", () => print());
