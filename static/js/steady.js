// Holds a live update back while a finger is down on a panel, or the mouse is closing in on one of its
// controls, so that no row moves between aiming and pressing. A double tap presses only what was aimed at.

const AIM_MS = 350;
const LONGEST_AIM_MS = 1500;
const LONGEST_PRESS_MS = 5000;
const DOUBLE_TAP_MS = 350;
let pressed = false;
let aimedAt = 0;
let releasing;

addEventListener("pointerdown", ({ target }) => {
  clearTimeout(releasing);
  pressed = Boolean(target.closest?.("[data-panel]"));
}, true);
addEventListener("pointermove", ({ target, pointerType }) => {
  if (pointerType === "mouse" && target.closest?.("[data-panel] :is(button, label, a)")) aimedAt = performance.now();
});
for (const release of ["pointerup", "pointercancel"]) {
  // The click follows the release, and must still find the same row.
  addEventListener(release, () => (releasing = setTimeout(() => ([pressed, aimedAt] = [false, 0]), 30)), true);
}

// The second half of a double tap may land on whatever has replaced its target: the guide's next question,
// a colour behind a dialog that has just closed, or Arrived where Depart was.
let lastTap = { control: null, at: -Infinity };
addEventListener("click", (event) => {
  const control = event.target.closest?.("button, a, label");
  const bounced = event.detail > 1 && control !== lastTap.control && performance.now() - lastTap.at < DOUBLE_TAP_MS;
  if (bounced && control) {
    event.preventDefault();
    event.stopPropagation();
  } else {
    lastTap = { control, at: performance.now() };
  }
}, true);

/** Switches buttons off for as long as a double tap lasts. Touch screens do not always report one as double. */
export function pause(buttons) {
  for (const button of buttons) button.disabled = true;
  setTimeout(() => buttons.forEach((button) => (button.disabled = false)), DOUBLE_TAP_MS);
}

function busy(waited) {
  const aiming = aimedAt && performance.now() - aimedAt < AIM_MS;
  return (pressed && waited < LONGEST_PRESS_MS) || (aiming && waited < LONGEST_AIM_MS);
}

let heldSince = null;

async function calm() {
  heldSince ??= performance.now();
  while (busy(performance.now() - heldSince)) await new Promise((resolve) => setTimeout(resolve, 25));
  // Updates that queued up behind this one follow it at once, rather than each waiting its own turn.
  setTimeout(() => (heldSince = null), 100);
}

document.addEventListener("htmx:ws:before:message:incoming", ({ detail, target }) => {
  // If the socket is replaced meanwhile, its held update is older than what the new one has drawn.
  if (busy(0)) detail.waitUntil(calm().then(() => (detail.cancelled = !target.isConnected)));
});
