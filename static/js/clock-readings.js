// Tells the server what this device's own clock says, so that Command learns if the laptop's is wrong.
// The answer also brings any correction that Command has made.
import { isDown } from "./link.js";
import { learn } from "./stopwatch.js";

const EVERY_MS = 30_000;
const TIMEOUT_MS = 4000;

const { incident, servedAt } = document.body.dataset;

async function report() {
  if (isDown()) return;
  const askedAt = performance.now();
  try {
    const response = await fetch(`/api/v1/incidents/${incident}/clock/readings`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ device_time: new Date(Date.now()).toISOString() }),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const told = await response.json();
    if (response.ok && told.now) learn(told, askedAt);
  } catch {
    // The page has its own way of saying that the server is out of reach.
  }
}

if (incident && servedAt) {
  report();
  setInterval(report, EVERY_MS);
  document.addEventListener("mci:link", report);
}
