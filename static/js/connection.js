// The strip's word on the connection: live, reconnecting, or offline with the age of what is shown.

// The server speaks every 5 seconds. A link that is cut without closing shows only as silence.
import { serverNow } from "./clock.js";
import { setDown } from "./link.js";
import { fits, having, panelsShown, poll } from "./polling.js";
import { elapsed } from "./stopwatch.js";

const SILENCE_MS = 12_000;
const OFFLINE_MS = 8000;
const POLL_MS = 2000;
const HEAD_START_MS = 100;
const RETRY_MS = 1000;
const LONGEST_REST_MS = 30_000;

const label = document.getElementById("connection");
const { kept, servedAt } = document.body.dataset;
// A page that the device kept for use with no signal is as old as when it was served.
let heardAt = elapsed() - (kept === undefined ? 0 : serverNow() - Date.parse(servedAt));
let dialledAt = elapsed();
let lostAt = kept === undefined ? null : -Infinity;
let ended = false;
/** The socket is "dialling", "speaking" or "closed". The board polls unless it is speaking. */
let socketIs = "dialling";
let spokeAt = -Infinity;
let failures = 0;
let refusals = 0;
/** The panels that the page's first socket was told not to send. */
let skipped;
let polling = false;
let nextPoll;

function show(state, text) {
  label.dataset.state = state;
  if (label.textContent !== text) label.textContent = text;
}

function lose() {
  lostAt ??= elapsed();
  setDown(true);
}

function showLoss() {
  const seconds = Math.max(0, Math.round((elapsed() - heardAt) / 1000));
  const age = seconds < 120 ? `${seconds}\u00a0s` : `${Math.floor(seconds / 60)}\u00a0min`;
  if (ended) show("ended", "Access ended");
  else if (elapsed() - lostAt < OFFLINE_MS && seconds * 1000 < SILENCE_MS + OFFLINE_MS) show("reconnecting", "Reconnecting");
  else show("offline", `Offline, data ${age} old`);
}

function replaceSocket(trigger) {
  const socket = document.getElementById("socket");
  const text = `<div id="socket" hx-ws:connect="${socket.getAttribute("hx-ws:connect").replaceAll("&", "&amp;")}" hx-trigger="${trigger}" hidden></div>`;
  htmx.swap({ text, target: socket, swap: "outerHTML", sourceElement: document.body });
}

export function redial() {
  dialledAt = elapsed();
  socketIs = "dialling";
  replaceSocket("load");
  pollIn(POLL_MS);
}

function pollIn(delay) {
  clearTimeout(nextPoll);
  nextPoll = setTimeout(pollNow, delay);
}

/** A refused socket does not say why. A refused poll does: access has ended. */
function end() {
  ended = true;
  setDown(false);
  showLoss();
  location.reload(); // Takes the patients off the screen, and shows the way back in.
}

async function pollNow() {
  if (polling || ended || socketIs === "speaking") return;
  polling = true;
  const askedAt = elapsed();
  const outcome = await poll(() => spokeAt < askedAt).finally(() => (polling = false));
  if (socketIs === "speaking") return;
  // Joining another role replaces the cookie, and a poll that was under way with the old one is refused.
  refusals = outcome === "refused" ? refusals + 1 : 0;
  if (refusals) return refusals > 1 ? end() : pollIn(RETRY_MS);
  if (outcome === "failed") {
    lose();
    showLoss();
  } else if (socketIs === "closed" && elapsed() - dialledAt >= Math.min(LONGEST_REST_MS, 500 * 2 ** failures - 1000)) {
    // Only now that the server is known to be there, because Firefox holds a socket back for longer after each failure.
    redial();
  }
  pollIn(outcome === "failed" ? RETRY_MS : POLL_MS);
}

function hear(event) {
  const { polled } = event.detail;
  if (!polled) {
    const misfit = skipped && !fits(event.detail.message.data, skipped);
    skipped = "";
    if (misfit) {
      event.preventDefault();
      return redial();
    }
    [socketIs, spokeAt, failures, refusals] = ["speaking", elapsed(), 0, 0];
  }
  heardAt = elapsed();
  lostAt = null;
  ended = false;
  setDown(false);
  label.toggleAttribute("data-polling", Boolean(polled));
  label.title = polled ? "Checking for changes every 2 seconds" : "";
  show("live", "Live");
}

if (label) {
  document.addEventListener("htmx:ws:before:connection", ({ detail }) => {
    if (skipped === undefined) pollIn(HEAD_START_MS);
    skipped = skipped === undefined ? panelsShown() : "";
    detail.connection.url = having(detail.connection.url, skipped);
  });
  document.addEventListener("htmx:ws:after:connection", () => pollIn(POLL_MS));
  document.addEventListener("htmx:ws:before:message:incoming", hear);
  document.addEventListener("htmx:ws:close", ({ detail }) => {
    if (detail.reason !== "closed" || detail.code === 1000) return;
    if (socketIs === "speaking") {
      lose();
      showLoss();
    }
    socketIs = "closed";
    failures++;
    replaceSocket("never"); // So that a message which it was holding back cannot follow a newer poll.
    pollIn(0);
  });
  addEventListener("pageshow", (event) => event.persisted && redial());
  addEventListener("online", redial);
  addEventListener("offline", lose);
  setInterval(() => {
    const silent = elapsed() - heardAt > SILENCE_MS;
    if (silent) lose();
    if (elapsed() - Math.max(spokeAt, dialledAt) > SILENCE_MS && (silent || socketIs !== "closed")) redial();
    if (lostAt !== null) showLoss();
  }, 1000);
  if (lostAt !== null) showLoss();
}
