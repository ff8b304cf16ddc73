// Asks by plain HTTP for what the board's socket would have brought, and hands it to the page in the same way.
// So no other script needs to know which of the two is working.

const TIMEOUT_MS = 8000;

/** The digests of the panels on the page. The server leaves out a panel that one of them names. */
export const panelsShown = () => document.getElementById("sequence")?.dataset.panels ?? "";

/**
 * @param {string} address
 * @param {string} panels
 */
export const having = (address, panels) => `${address}${address.includes("?") ? "&" : "?"}have=${panels}`;

/**
 * Whether a message has, or the page still has, each panel that the message stands for.
 * @param {string} message
 * @param {string} skipped The panels that the server was told to leave out.
 */
export function fits(message, skipped) {
  const meant = /data-panels="([^"]*)"/.exec(message.slice(message.lastIndexOf('<span id="sequence"')))?.[1] ?? "";
  return meant.split(".").every((each) => !skipped.includes(each) || panelsShown().includes(each));
}

const socketAddress = () => document.getElementById("socket")?.getAttribute("hx-ws:connect") ?? "";

/**
 * @param {string} name
 * @param {object} detail
 */
function announce(name, detail) {
  return document.body.dispatchEvent(new CustomEvent(`htmx:ws:${name}:message:incoming`, { bubbles: true, cancelable: true, detail }));
}

/**
 * Shows a message, once no script is holding it back.
 * @param {string} text
 * @param {() => boolean} wanted
 */
async function deliver(text, wanted) {
  /** @type {unknown[]} */
  const holds = [];
  const message = { data: text, text: async () => text };
  const detail = { message, polled: true, cancelled: false, waitUntil: (/** @type {unknown} */ hold) => holds.push(hold) };
  const allowed = announce("before", detail);
  await Promise.all(holds);
  if (!allowed || detail.cancelled || !wanted()) return;
  const socket = document.getElementById("socket");
  await Reflect.get(window, "htmx").swap({ text, target: socket, sourceElement: socket, swap: "none" });
  announce("after", { message, polled: true });
}

/**
 * @param {() => boolean} needed False once the socket has spoken, since its word is then the newer.
 * @returns {Promise<"answered" | "refused" | "failed">}
 */
export async function poll(needed) {
  const [address, panels] = [socketAddress(), panelsShown()];
  const wanted = () => needed() && panels === panelsShown();
  let text = "";
  try {
    const response = await fetch(having(address, panels), { redirect: "manual", signal: AbortSignal.timeout(TIMEOUT_MS) });
    if (response.type === "opaqueredirect" || [403, 404].includes(response.status)) return "refused";
    if (response.ok) text = await response.text();
  } catch {
    // No answer, or only part of one.
  }
  // Anything else is not the server's answer. It may be a hotspot's sign-in page.
  if (!text.startsWith("<hx-partial ")) return "failed";
  if (wanted()) await deliver(text, wanted);
  return "answered";
}
