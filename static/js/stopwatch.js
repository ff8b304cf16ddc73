// The server's time, kept by a stopwatch that takes no notice of this device's clock.
// The stopwatch may stop while the device sleeps. So when the device's clock leaps, this makes a guess, and
// notes how wrong the guess could be. The next word from the server settles it.

/**
 * A moment as this device knew it. The first release's stamps have only the first three of these.
 * @typedef {object} Stamp
 * @property {number} server The best guess at the server's time.
 * @property {number} device The device's own clock.
 * @property {boolean} sure
 * @property {number} [moved] The server's `moved`, in seconds, that the guess goes with.
 * @property {number} [base] Names the stopwatch's run. It is the same for as long as that has not stopped.
 * @property {number} [slept] How much of the guess is taken to be sleep. It may be this far ahead.
 * @property {number} [behind] How far behind the guess may be.
 */

const JUMP_MS = 2000;
const ANY = Number.MAX_SAFE_INTEGER;
const KEEP_EVERY_MS = 5000;

const { servedAt, kept, clockMoved } = document.body.dataset;
const gapNow = () => Date.now() - performance.now();

let gap = gapNow();
/** The server's time when the stopwatch read zero, as last heard. */
let zero = gap;
let moved = Number(clockMoved ?? 0);
let slept = 0;
let behind = ANY;
let everSlept = 0;
let wasHidden = document.hidden;

/** A page is hidden while its device sleeps, so a leap in plain view is taken as a change of the clock. */
function watch() {
  const leap = gapNow() - gap;
  if (Math.abs(leap) >= JUMP_MS) {
    gap += leap;
    if (leap < 0) behind = ANY;
    else if (!wasHidden) behind = Math.min(ANY, behind + leap);
    else [slept, everSlept] = [slept + leap, everSlept + leap];
  }
  wasHidden = document.hidden;
}

export function serverNow() {
  watch();
  return zero + performance.now() + slept;
}

/** For measuring how long something took. It never goes back. */
export function elapsed() {
  watch();
  return performance.now() + everSlept;
}

export function isSure() {
  watch();
  return !slept && !behind;
}

/** For the `MCI-Clock` header, with which the server allows for corrections made since. */
export const movedSoFar = () => moved;

const base = () => zero - moved * 1000;

function keep() {
  try {
    const last = serverNow();
    localStorage.setItem("skew", String(last - Date.now()));
    localStorage.setItem("stopwatch", JSON.stringify({ last, moved }));
  } catch {
    // Storage is switched off, and so no page is kept that would need it.
  }
}

/**
 * Takes the server's word for the time.
 * @param {{now: string, moved?: number}} told
 * @param {number} askedAt The stopwatch when the server was asked.
 */
export function learn(told, askedAt) {
  watch();
  const trip = performance.now() - askedAt;
  const heard = Date.parse(told.now) + trip / 2 - performance.now();
  // A slow answer gives a rough figure, which replaces the present one only when that is plainly wrong.
  if (Math.abs(heard - zero) >= trip + JUMP_MS / 2) zero = heard;
  [moved, slept, behind] = [told.moved ?? 0, 0, 0];
  keep();
}

/**
 * @param {string | false} [time] By the server's clock. The default is now.
 * @returns {Stamp}
 */
export function stamp(time) {
  const now = serverNow();
  const server = time ? Date.parse(time) : now;
  keep();
  return { server, device: Date.now() + server - now, sure: isSure(), moved, base: base(), slept, behind };
}

/**
 * When a stamp was made, by the server's clock as the stamp knew it.
 * For one that was not sure, the server must just have been asked the time.
 * @param {Stamp} made
 */
export function timeOf(made) {
  return new Date(made.sure ? made.server : settled(made)).toISOString();
}

/** @param {Stamp} made */
function settled(made) {
  const now = serverNow() - (moved - (made.moved ?? 0)) * 1000;
  const awake = made.server - (made.slept ?? 0);
  if (Math.abs(base() - (made.base ?? 0)) < JUMP_MS) return awake;
  // This is exact unless the device's clock was changed after the stamp, which shows as an impossible error.
  const byDevice = made.device + now - Date.now();
  const error = made.server - byDevice;
  const possible = error <= (made.slept ?? ANY) + JUMP_MS && -error <= (made.behind ?? ANY) + JUMP_MS;
  if (possible && byDevice <= now + JUMP_MS) return byDevice;
  return made.server <= now + JUMP_MS ? made.server : Math.min(awake, now);
}

/** With no server, only the device's clock can say how long the page was shut. Time never goes back. */
function carryOn() {
  const before = JSON.parse(localStorage.getItem("stopwatch") ?? "{}");
  const guess = Date.now() + Number(localStorage.getItem("skew"));
  const last = before.last ?? Date.parse(servedAt ?? "");
  [zero, slept, moved] = [last - performance.now(), Math.max(0, guess - last), before.moved ?? moved];
}

if (kept !== undefined) carryOn();
else if (servedAt) {
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  [zero, behind] = [Date.parse(servedAt) - (navigation?.responseStart ?? 0), 0];
}
if (servedAt) {
  keep();
  setInterval(keep, KEEP_EVERY_MS);
  addEventListener("pagehide", keep);
  document.addEventListener("visibilitychange", watch);
}
