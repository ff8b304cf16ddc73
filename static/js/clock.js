// The server's clock is the one that counts. This device's may be wrong, or be changed.

const JUMP_MS = 5000;
const { servedAt } = document.body.dataset;
const [navigation] = performance.getEntriesByType("navigation");

// The stopwatch ignores the device's clock, but may stop while the device sleeps.
const stopwatchStart = () => Date.now() - performance.now();
let startedAt = stopwatchStart();
let skew = servedAt ? Date.parse(servedAt) - (startedAt + (navigation?.responseStart ?? 0)) : 0;
let asking = false;

export const serverTime = (minutesAgo = 0) => new Date(Date.now() + skew - minutesAgo * 60_000).toISOString();

/** Either the device slept or its clock was changed, and only the server can tell which. */
async function checkAfterJump() {
  if (asking || Math.abs(stopwatchStart() - startedAt) < JUMP_MS) return;
  asking = true;
  const response = await fetch("/healthz", { signal: AbortSignal.timeout(JUMP_MS) }).catch(() => null);
  asking = false;
  const told = Date.parse(response?.headers.get("Date"));
  if (!told) return;
  startedAt = stopwatchStart();
  // The header is in whole seconds, so it replaces the finer figure only when that is plainly wrong.
  if (Math.abs(told - Date.now() - skew) > JUMP_MS) skew = told - Date.now();
}

if (servedAt) setInterval(checkAfterJump, 1000);
