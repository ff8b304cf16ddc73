// Calling the API. Every write carries an idempotency key, so sending it again is always safe.

import { setDown } from "./link.js";
import { keepSent } from "./outbox/keeping.js";
import { movedSoFar } from "./stopwatch.js";

const TIMEOUT_MS = 8000;
const NO_ANSWER = { ok: false, status: 0, data: { detail: "No answer from the server. Try again: it will count only once." } };

const { incident, board } = document.body.dataset;

// crypto.randomUUID does not exist on plain HTTP.
export const newKey = () => Array.from(crypto.getRandomValues(new Uint32Array(4)), (n) => n.toString(36).padStart(7, "0")).join("");

const address = (path) => (path.startsWith("/") ? path : `/api/v1/incidents/${incident}${path && "/"}${path}`);

async function call(url, { timeout = TIMEOUT_MS, ...options }) {
  let answer = NO_ANSWER;
  try {
    const response = await fetch(url, { ...options, signal: AbortSignal.timeout(timeout) });
    const { ok, status } = response;
    // Anything else is not our server's answer: a hotspot's sign-in page, say, which would pass for a success.
    if (response.headers.get("Content-Type")?.includes("json")) answer = { ok, status, data: await response.json(), entry: entryOf(response, url) };
    else if (status === 413 || status === 500) answer = { ok, status, data: { detail: `The server answered ${status}.` } };
  } catch {
    // No answer, or only part of one.
  }
  setDown(answer === NO_ANSWER);
  return answer;
}

/** Resolves to `{ok, status, data, entry}`. Status 0 means no answer: the write may or may not have been made. */
export const send = (request) => post(request).then((answer) => keepSent({ ...request, path: address(request.path) }, answer));

const post = ({ method = "POST", path, body, key, headers }) =>
  call(address(path), {
    method,
    headers: { "Content-Type": "application/json", "Idempotency-Key": key, "MCI-Board": board ?? "", "MCI-Clock": movedSoFar(), ...headers },
    body: JSON.stringify(body ?? {}),
  });

/** A read. */
export const ask = (path, timeout = TIMEOUT_MS / 2) => call(address(path), { timeout });

export const unanswered = (answer) => answer.status === 0 || answer.status >= 500;

function entryOf({ headers }, url) {
  if (!headers.has("MCI-Sequence")) return null;
  const log = `${url.match(/^\/api\/v1\/incidents\/\d+/)}/log`;
  return {
    sequence: Number(headers.get("MCI-Sequence")),
    epoch: Number(headers.get("MCI-Epoch")),
    ticket: headers.get("MCI-Ticket"),
    private: JSON.parse(decodeURIComponent(headers.get("MCI-Private") ?? "{}")),
    summary: decodeURIComponent(headers.get("MCI-Summary")),
    undoPath: headers.get("MCI-Undoable") === "true" ? `${log}/${headers.get("MCI-Sequence")}/undo` : null,
  };
}

/** A refusal as one sentence. */
export function explain({ detail }) {
  return Array.isArray(detail) ? detail.map((each) => `${fieldOf(each).replace(/_(years|ids?)$/, "").replaceAll("_", " ")}: ${each.msg}`).join(" ") : detail;
}

export const fieldOf = (problem) => problem.loc.slice(1).filter((part) => typeof part === "string").join(".");
