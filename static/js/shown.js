// What this page has in front of its reader. Each action carries it, so the server knows what its author had seen.

/**
 * @typedef {object} Shown
 * @property {number} seen The last log entry that the page shows.
 * @property {number} epoch The log which that number belongs to.
 */

/** @param {string} id */
const dataOf = (id) => document.getElementById(id)?.dataset ?? {};

/** @returns {Shown | null} */
function read() {
  const { epoch } = dataOf("epoch");
  return epoch ? { seen: Number(dataOf("sequence").sequence), epoch: Number(epoch) } : null;
}

let now = read();

/** Null on a page that follows no incident. */
export const shown = () => now;

export const showsClosed = () => "closed" in dataOf("epoch");

/**
 * An entry that is dated on purpose is placed by its time alone, so it carries no `seen`.
 * Neither does an undo that names another epoch than the page's.
 * @param {Record<string, unknown>} body
 * @param {Shown | null | undefined} then What was shown when the entry was made.
 * @param {boolean} dated
 */
export function withShown(body, then, dated) {
  if (!then || (body.epoch ?? then.epoch) !== then.epoch) return body;
  return { ...body, epoch: then.epoch, ...(!dated && { seen: then.seen }) };
}

// The two are in different parts of a message, so they are read once all of it is on the page.
document.addEventListener("htmx:ws:after:message:incoming", () => {
  now = read();
  document.dispatchEvent(new Event("mci:shown"));
});
