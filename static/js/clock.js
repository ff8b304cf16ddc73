// The server's clock is the one that counts. This device's may be wrong, or be changed.
import { ask } from "./api.js";
import { isSure, learn, serverNow } from "./stopwatch.js";

export { serverNow, stamp, timeOf } from "./stopwatch.js";

const { servedAt, timezone } = document.body.dataset;
let asking = null;

export const serverTime = (minutesAgo = 0) => new Date(serverNow() - minutesAgo * 60_000).toISOString();

/** Asks the server for the time. Resolves to its answer. */
export function checkClock() {
  const sentAt = performance.now();
  asking ??= ask("/api/v1/time").then((answer) => {
    asking = null;
    if (answer.ok) learn(answer.data, sentAt);
    return answer;
  });
  return asking;
}

export function wallTime(time, timeZone = timezone) {
  const options = { hour: "2-digit", minute: "2-digit", hourCycle: "h23" };
  try {
    return new Date(time).toLocaleTimeString("en", { ...options, timeZone });
  } catch {
    return new Date(time).toLocaleTimeString("en", { ...options, timeZone: "UTC", timeZoneName: "short" });
  }
}

if (servedAt) setInterval(() => isSure() || checkClock(), 1000);
