// Keeps the crew's buttons, destination and phone number right for what it has said, sent or not.
import "./choices.js";
import { make } from "../elements.js";
import { find, hospitalWith } from "./page.js";
import { standing } from "./unsent.js";

const SETTLE_MS = 900;
const newDestination = make("h2", {});
let settling = 0;

/** @param {ReturnType<typeof standing>} now */
function showDestination({ diverted, hospital }) {
  for (const stale of document.querySelectorAll("[data-destination]")) stale.toggleAttribute("data-local-hidden", diverted);
  newDestination.textContent = hospitalWith(hospital)?.name ?? "Another hospital";
  if (diverted) find("h2[data-destination]")?.after(newDestination);
  else newDestination.remove();
}

/** @param {string | null | undefined} phone */
function offerCall(phone) {
  // An extension is dialed after a pause.
  const [number, extension] = (phone ?? "").split(/ext|x|#/i).map((part) => part.replace(/[^\d+]/g, ""));
  const link = find("#crew-buttons .call");
  if (number) link?.setAttribute("href", `tel:${number}${extension ? `,${extension}` : ""}`);
  else link?.removeAttribute("href");
}

/**
 * Leaving, Arrived and Available take turns in one place, so a second tap must not land on the next of them.
 * @param {HTMLElement} buttons
 */
function settle(buttons) {
  buttons.dataset.localSettling = "";
  clearTimeout(settling);
  settling = setTimeout(() => delete buttons.dataset.localSettling, SETTLE_MS);
}

function show() {
  const now = standing();
  const buttons = find("#crew-buttons");
  if (!buttons) return;
  const { localStage, localBroken } = buttons.dataset;
  if (localStage && (localStage !== now.stage || localBroken !== String(now.broken))) settle(buttons);
  Object.assign(buttons.dataset, { localStage: now.stage, localBroken: now.broken });
  showDestination(now);
  // An arrival names the hospital that the crew had in front of it, whatever the server has heard since.
  if (now.hospital) find("#crew-buttons .arrived[data-action]")?.setAttribute("data-body", JSON.stringify({ hospital_id: Number(now.hospital) }));
  offerCall(now.diverted ? hospitalWith(now.hospital)?.phone : buttons.dataset.phone);
  for (const row of document.querySelectorAll("[data-patient]")) {
    const color = now.worse.get(row.getAttribute("data-patient") ?? "");
    if (color) row.setAttribute("data-local-unsent", `Not sent yet: worse, ${color}`);
    else row.removeAttribute("data-local-unsent");
  }
}

for (const name of ["mci:outbox", "mci:shown"]) document.addEventListener(name, show);
show();
