// Keeps the screen on while a board is in view, because a sleeping device plays no alarm.
// Only HTTPS and localhost allow it. Where it cannot be had, the menu says so.
import { showsClosed } from "./shown.js";

const note = document.getElementById("may-sleep");
/** @type {WakeLockSentinel | undefined} */
let lock;
let asking = false;

const isHeld = () => Boolean(lock && !lock.released);

function show() {
  if (note) note.hidden = isHeld() || showsClosed();
}

async function update() {
  if (asking) return;
  asking = true;
  try {
    if (showsClosed()) await lock?.release();
    else if (!isHeld() && !document.hidden) {
      lock = await navigator.wakeLock?.request("screen");
      lock?.addEventListener("release", show);
    }
  } catch {
    // The battery is low, or Safari wants a touch first.
  }
  asking = false;
  show();
}

if (note) {
  // A browser lets go of the lock whenever the page is hidden.
  for (const name of ["visibilitychange", "click", "mci:shown"]) document.addEventListener(name, update);
  update();
}
