// Holds a live update back while a finger is down on a panel, or the mouse is closing in on one of its
// controls, so that no row moves between aiming and pressing.

const AIM_MS = 350;
const LONGEST_AIM_MS = 1500;
const LONGEST_PRESS_MS = 5000;
let pressed = false;
let aimedAt = 0;

addEventListener("pointerdown", ({ target }) => (pressed = Boolean(target.closest?.("[data-panel]"))), true);
addEventListener("pointermove", ({ target, pointerType }) => {
  if (pointerType === "mouse" && target.closest?.("[data-panel] :is(button, label, a)")) aimedAt = performance.now();
});
for (const release of ["pointerup", "pointercancel"]) {
  // The click follows the release, and must still find the same row.
  addEventListener(release, () => setTimeout(() => ([pressed, aimedAt] = [false, 0]), 30), true);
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

document.addEventListener("htmx:ws:before:message:incoming", ({ detail }) => busy(0) && detail.waitUntil(calm()));
