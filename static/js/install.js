// Where the browser allows a service worker, which takes HTTPS, a board is kept on the device to open with no signal.
import { isDown } from "./link.js";

const KEEP_MS = 60_000;

const shown = () => document.getElementById("sequence").dataset.sequence;
const { dataset } = document.documentElement;

async function keep() {
  const sequence = shown();
  if (isDown() || dataset.keptAt === sequence) return;
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => (dataset.keptAt = sequence);
  (await navigator.serviceWorker.ready).active.postMessage({ keep: location.href }, [port2]);
}

if (navigator.serviceWorker && ["triage", "treatment", "transportation", "solo", "crew"].includes(document.body.dataset.board)) {
  // It fails if the certificate is not trusted. The board then works as it does on plain HTTP.
  const register = () => navigator.serviceWorker.register("/sw.js").then(keep, () => {});
  document.addEventListener("htmx:ws:after:message:incoming", register, { once: true });
  setInterval(keep, KEEP_MS);
  document.addEventListener("visibilitychange", () => document.hidden && keep());
}
