// When the server has been upgraded, the page reloads at the first moment when that loses nothing.
// It imports nothing, because the server also sends it to pages of the first release, whose modules differ.

/** Long enough to copy a number from the screen onto a ribbon. */
const UNTOUCHED_MS = 15_000;
/** Servers that share an address may not all be upgraded yet, and a page must not reload in a circle. */
const AGAIN_MS = 60_000;

const { version } = document.documentElement.dataset;
// A page of the first release may have been touched just before this script came.
let touchedAt = version ? -Infinity : performance.now();

/** @param {Element} control */
function holdsEntry(control) {
  if (control instanceof HTMLSelectElement) {
    const first = [...control.options].findIndex((each) => each.defaultSelected);
    return control.selectedIndex > 0 ? control.selectedIndex !== first : first > 0;
  }
  const box = /** @type {HTMLInputElement} */ (control);
  return ["checkbox", "radio"].includes(box.type) ? box.checked !== box.defaultChecked : box.value !== box.defaultValue;
}

function inUse() {
  const controls = [...document.querySelectorAll("input, textarea, select")].filter((each) => !each.closest("dialog"));
  const shown = [...document.querySelectorAll("dialog[open], [popover], #outbox-state, #toast.failed")];
  return (
    performance.now() - touchedAt < UNTOUCHED_MS ||
    controls.some(holdsEntry) ||
    shown.some((each) => each.getClientRects().length) ||
    // Any script that would warn against leaving the page says so here.
    !dispatchEvent(new Event("beforeunload", { cancelable: true }))
  );
}

/** False if this tab has only just tried. */
function takeTurn() {
  try {
    if (Math.abs(Date.now() - Number(sessionStorage.getItem("upgraded"))) < AGAIN_MS) return false;
    sessionStorage.setItem("upgraded", String(Date.now()));
    return true;
  } catch {
    return performance.now() > AGAIN_MS;
  }
}

function offer() {
  const button = Object.assign(document.createElement("button"), { id: "upgrade", type: "button" });
  button.textContent = "MCI Command was updated. Tap to reload.";
  button.addEventListener("click", () => location.reload());
  // Last on the page, so that no button moves from under a finger.
  (document.querySelector("main") ?? document.body).append(button);
}

// Only just after a message, when the server is known to be there to serve the page again.
document.addEventListener("htmx:ws:after:message:incoming", () => {
  const newest = document.getElementById("sequence")?.dataset.version;
  if (!newest || newest === version) return;
  if (!inUse() && takeTurn()) location.reload();
  else if (!document.getElementById("upgrade")) offer();
});

for (const touch of ["pointerdown", "keydown"]) {
  addEventListener(touch, () => (touchedAt = performance.now()), true);
}
