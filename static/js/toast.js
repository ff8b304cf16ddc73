// One line that says what was just saved, with its undo, or why it was not.

import { isolated } from "./legible.js";

const SHOWN_MS = 8000;
const element = document.getElementById("toast");
let timer;

// Everything outside an open dialog is inert, so the toast goes inside the top one.
export const placeToast = () => ([...document.querySelectorAll("dialog[open]")].at(-1) ?? document.body).append(element);

/** A failure stays until it is dismissed or replaced. */
export function toast(text, { action, failed } = {}) {
  const button = element.querySelector("button");
  const offer = action || (failed && { label: "Dismiss", run: () => (element.hidden = true) });
  element.querySelector("span").textContent = isolated(text);
  element.classList.toggle("failed", Boolean(failed));
  button.hidden = !offer;
  button.textContent = offer?.label ?? "";
  button.onclick = () => offer.run(button);
  placeToast();
  element.hidden = false;
  clearTimeout(timer);
  if (!failed) timer = setTimeout(() => (element.hidden = true), SHOWN_MS);
}

document.addEventListener("close", () => element && placeToast(), true);
