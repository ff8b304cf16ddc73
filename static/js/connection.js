// The strip's word on the connection: live, reconnecting, or offline with the age of what is shown.

// The server speaks every 5 seconds. A link that is cut without closing shows only as silence.
const SILENCE_MS = 12_000;
const OFFLINE_MS = 8000;

const label = document.getElementById("connection");
let heardAt = Date.now();
let dialledAt = Date.now();
let lostAt = null;
let ended = false;

function show(state, text) {
  label.dataset.state = state;
  if (label.textContent !== text) label.textContent = text;
}

function showLoss() {
  const seconds = Math.round((Date.now() - heardAt) / 1000);
  const age = seconds < 120 ? `${seconds} s` : `${Math.floor(seconds / 60)} min`;
  if (ended) show("ended", "Access ended");
  else if (Date.now() - lostAt < OFFLINE_MS && seconds * 1000 < SILENCE_MS + OFFLINE_MS) show("reconnecting", "Reconnecting");
  else show("offline", `Offline, data ${age} old`);
}

export function redial() {
  const socket = document.getElementById("socket");
  const text = `<div id="socket" hx-ws:connect="${socket.getAttribute("hx-ws:connect")}" hidden></div>`;
  dialledAt = Date.now();
  htmx.swap({ text, target: socket, swap: "outerHTML", sourceElement: document.body });
}

/** A refused socket does not say why, so ask for the page: if that is refused too, access has ended. */
async function closedByServer(code) {
  const response = await fetch(location.href, { redirect: "manual", signal: AbortSignal.timeout(OFFLINE_MS) }).catch(() => null);
  if (response && (response.type === "opaqueredirect" || [403, 404].includes(response.status))) {
    ended = true;
    showLoss();
    location.reload(); // Takes the patients off the screen, and shows the way back in.
  } else if (code === 1008) {
    setTimeout(redial, 1000);
  }
}

if (label) {
  document.addEventListener("htmx:ws:before:message:incoming", () => {
    heardAt = Date.now();
    lostAt = null;
    show("live", "Live");
  });
  document.addEventListener("htmx:ws:close", ({ detail }) => {
    if (detail.reason !== "closed" || detail.code === 1000) return;
    lostAt ??= Date.now();
    showLoss();
    closedByServer(detail.code);
  });
  addEventListener("pageshow", (event) => event.persisted && redial());
  addEventListener("online", redial);
  addEventListener("offline", () => (lostAt ??= Date.now()));
  setInterval(() => {
    if (Date.now() - Math.max(heardAt, dialledAt) > SILENCE_MS) {
      lostAt ??= Date.now();
      redial();
    }
    if (lostAt) showLoss();
  }, 1000);
}
