// The server's clock is the one that counts. This device's may be wrong, or be changed.
import { ask } from "./api.js";

const JUMP_MS = 2000;

const { servedAt, kept, timezone } = document.body.dataset;
const [navigation] = performance.getEntriesByType("navigation");
// The stopwatch ignores the device's clock, but may stop while the device sleeps.
const stopwatchStart = () => Date.now() - performance.now();
let startedAt = stopwatchStart();
let measured = Boolean(servedAt) && kept === undefined;
let skew = 0;
let asking = null;

function learn(value) {
  [skew, measured, startedAt] = [value, true, stopwatchStart()];
  try {
    localStorage.setItem("skew", skew);
  } catch {
    // Storage is switched off, and so no page is kept that would need it.
  }
}

if (measured) learn(Date.parse(servedAt) - (startedAt + (navigation?.responseStart ?? 0)));
else if (kept !== undefined) skew = Number(localStorage.getItem("skew"));

/** After a jump, either the device slept or its clock was changed, and only the server can tell which. */
const sure = () => measured && Math.abs(stopwatchStart() - startedAt) < JUMP_MS;

export const serverNow = () => Date.now() + skew;
export const serverTime = (minutesAgo = 0) => new Date(serverNow() - minutesAgo * 60_000).toISOString();

/** Asks the server for the time. Resolves to its answer. */
export function checkClock() {
  const sentAt = performance.now();
  asking ??= ask("/api/v1/time").then((answer) => {
    asking = null;
    const trip = performance.now() - sentAt;
    const told = Date.parse(answer.data.now) + trip / 2 - Date.now();
    // A slow answer gives a rough figure, which replaces the present one only when that is plainly wrong.
    if (answer.ok) learn(measured && Math.abs(told - skew) < trip + JUMP_MS / 2 ? skew : told);
    return answer;
  });
  return asking;
}

/** A moment, by the device's clock and by the best guess at the server's. */
export function stamp(time) {
  const server = time ? Date.parse(time) : serverNow();
  return { server, device: server - skew, sure: sure() };
}

/** When a stamp was made. For one that was not sure, the clock must just have been checked. */
export function timeOf({ server, device, sure }) {
  // If the clock was changed before the stamp, the present error applies to it. If after, the guess was right.
  const corrected = device + skew;
  const time = sure ? server : corrected <= serverNow() + JUMP_MS ? corrected : Math.min(server, serverNow());
  return new Date(time).toISOString();
}

export function wallTime(time, timeZone = timezone) {
  const options = { hour: "2-digit", minute: "2-digit", hourCycle: "h23" };
  try {
    return new Date(time).toLocaleTimeString("en", { ...options, timeZone });
  } catch {
    return new Date(time).toLocaleTimeString("en", { ...options, timeZone: "UTC", timeZoneName: "short" });
  }
}

if (servedAt) setInterval(() => sure() || checkClock(), 1000);
