// Who may read an entry that the device holds. The phone may since have joined another incident, or another role.

const LEVELS = ["nothing", "patients", "names"];

const { opened } = document.body.dataset;
const sees = document.getElementById("sight")?.dataset.sees ?? "nothing";

/** Kept with each entry: the incident's name, and the most that its author was allowed to see. */
export const sight = () => ({ place: document.querySelector(".strip .name")?.textContent ?? undefined, sees });

/** @typedef {{opened?: string, place?: string, sees?: string, board?: string, state?: string}} Held */

/**
 * A refused entry can be read from another incident too, because its own may be gone for good.
 * The first release noted only the board.
 * @param {Held} entry
 */
export function mayRead(entry) {
  // A hospital is shown no names, but its entries may hold the ones that it typed.
  if (entry.board === "hospital" && document.body.dataset.board !== "hospital" && sees !== "names") return false;
  if (entry.board === "crew" && document.body.dataset.board !== "crew" && sees === "nothing") return false;
  const needs = entry.sees ?? (entry.board === "triage" ? "patients" : "names");
  const own = entry.opened === opened;
  const allowed = LEVELS.indexOf(sees) >= LEVELS.indexOf(needs);
  if (own) return allowed || (!entry.sees && entry.board === document.body.dataset.board);
  return allowed && sees === "names" && entry.state === "refused";
}

/**
 * All that is shown of an entry that may not be read.
 * @param {Held} entry
 */
export function whereFor(entry) {
  const board = entry.board ? `, from the ${entry.board} board` : "";
  return `An entry for ${entry.place ?? (entry.opened === opened ? "this incident" : "another incident")}${board}`;
}
