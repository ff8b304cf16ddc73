// Puts each write that the server has logged into the journal, before anyone is told that it is saved.
import { serverNow } from "../stopwatch.js";
import { keep } from "./journal.js";
import { sight } from "./sight.js";

const ALREADY_HELD = 208;
const TRIAGING = /\/patients(\/greens|\/\d+\/triage)?$/;

const page = document.body.dataset;

/**
 * @typedef {object} Request
 * @property {string} path
 * @property {string} key
 * @property {string} [method]
 * @property {Record<string, unknown>} [body]
 * @property {{opened: string, place?: string, sees?: string}} [made] Its entry in the outbox, if it had one.
 *
 * @typedef {Pick<import("./journal.js").Sent, "epoch" | "sequence" | "ticket" | "private" | "summary">} Logged
 */

/**
 * Resolves to the same answer.
 * @template {{ok: boolean, status: number, data: any, entry?: Logged & {key?: string}}} Answer
 * @param {Request} request
 * @param {Answer} answer
 */
export async function keepSent({ method = "POST", path, body = {}, key, made }, answer) {
  const [logged, incident] = [answer.entry, path.match(/^\/api\/v1\/incidents\/(\d+)/)?.[1]];
  if (!(answer.ok && logged && incident && (logged.ticket || answer.status === ALREADY_HELD))) return answer;
  const { opened, place, sees } = made ?? (incident === page.incident ? { opened: page.opened, ...sight() } : {});
  const triaged = TRIAGING.test(path) ? [answer.data].flat().map((each) => each.id) : [];
  logged.key = key;
  await keep({ ...logged, key, incident, opened, place, sees, method, path, body, triaged, sentAt: serverNow() });
  document.dispatchEvent(new CustomEvent("mci:sent", { detail: { incident, epoch: logged.epoch } }));
  return answer;
}
