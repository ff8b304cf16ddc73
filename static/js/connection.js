// The strip's word on the connection: live, reconnecting, or offline with the age of what is shown.

// The server speaks every 5 seconds. A link that is cut without closing shows only as silence.
import { serverNow } from "./clock.js";
import { setDown } from "./link.js";
import { elapsed } from "./stopwatch.js";

const SILENCE_MS = 12_000;
const OFFLINE_MS = 8000;

const label = document.getElementById("connection");
const { kept, servedAt } = document.body.dataset;
// A page that the device kept for use with no signal is as old as when it was served.
let heardAt = elapsed() - (kept === undefined ? 0 : serverNow() - Date.parse(servedAt));
let dialledAt = elapsed();
let lostAt = kept === undefined ? null : -Infinity;
let ended = false;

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

export function redial() {
  const socket = document.getElementById("socket");
  const text = `<div id="socket" hx-ws:connect="${socket.getAttribute("hx-ws:connect").replaceAll("&", "&amp;")}" hidden></div>`;
  dialledAt = elapsed();
  htmx.swap({ text, target: socket, swap: "outerHTML", sourceElement: document.body });
}

/** A refused socket does not say why, so ask for the page: if that is refused too, access has ended. */
async function closedByServer(code) {
  const response = await fetch(location.href, { redirect: "manual", signal: AbortSignal.timeout(OFFLINE_MS) }).catch(() => null);
  if (response && (response.type === "opaqueredirect" || [403, 404].includes(response.status))) {
    ended = true;
    setDown(false);
    showLoss();
    location.reload(); // Takes the patients off the screen, and shows the way back in.
  } else if (code === 1008) {
    setTimeout(redial, 1000);
  }
}

if (label) {
  document.addEventListener("htmx:ws:before:message:incoming", () => {
    heardAt = elapsed();
    lostAt = null;
    setDown(false);
    show("live", "Live");
  });
  document.addEventListener("htmx:ws:close", ({ detail }) => {
    if (detail.reason !== "closed" || detail.code === 1000) return;
    lose();
    showLoss();
    closedByServer(detail.code);
  });
  addEventListener("pageshow", (event) => event.persisted && redial());
  addEventListener("online", redial);
  addEventListener("offline", lose);
  setInterval(() => {
    if (elapsed() - Math.max(heardAt, dialledAt) > SILENCE_MS) {
      lose();
      redial();
    }
    if (lostAt !== null) showLoss();
  }, 1000);
  if (lostAt !== null) showLoss();
}
