// Calling the API. Every write carries an idempotency key, so sending it again is always safe.

const TIMEOUT_MS = 8000;
const { incident, board } = document.body.dataset;

// crypto.randomUUID does not exist on plain HTTP.
export const newKey = () => Array.from(crypto.getRandomValues(new Uint32Array(4)), (n) => n.toString(36)).join("-");

const address = (path) => (path.startsWith("/") ? path : `/api/v1/incidents/${incident}${path && "/"}${path}`);

/** Resolves to `{ok, status, data, entry}`. Status 0 means no answer: the write may or may not have been made. */
export async function send({ method = "POST", path, body, key }) {
  const url = address(path);
  try {
    const response = await fetch(url, {
      method,
      headers: { "Content-Type": "application/json", "Idempotency-Key": key, "MCI-Board": board ?? "" },
      body: JSON.stringify(body ?? {}),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const json = response.headers.get("Content-Type")?.includes("json");
    const data = json ? await response.json() : { detail: `The server answered ${response.status}.` };
    return { ok: response.ok, status: response.status, data, entry: entryOf(response, url) };
  } catch {
    return { ok: false, status: 0, data: { detail: "No answer from the server. Try again: it will count only once." } };
  }
}

export const unanswered = (answer) => answer.status === 0 || answer.status >= 500;

function entryOf({ headers }, url) {
  if (!headers.has("MCI-Sequence")) return null;
  const log = `${url.match(/^\/api\/v1\/incidents\/\d+/)}/log`;
  return {
    sequence: Number(headers.get("MCI-Sequence")),
    summary: decodeURIComponent(headers.get("MCI-Summary")),
    undoPath: headers.get("MCI-Undoable") === "true" ? `${log}/${headers.get("MCI-Sequence")}/undo` : null,
  };
}

/** A refusal as one sentence. */
export function explain({ detail }) {
  return Array.isArray(detail) ? detail.map((each) => `${fieldOf(each).replace(/_(years|ids?)$/, "").replaceAll("_", " ")}: ${each.msg}`).join(" ") : detail;
}

export const fieldOf = (problem) => problem.loc.slice(1).filter((part) => typeof part === "string").join(".");
