// What the outbox's dialog says of the entries that the device has sent, and that the server may lack.
import { button, make } from "../elements.js";
import { isDown } from "../link.js";
import { giveUp, isChecked, isLost, outOfReach, wasRestored, whyDelayed } from "./resending.js";
import { mayRead, whereFor } from "./sight.js";

/**
 * @param {string} label
 * @param {() => unknown} discard
 */
export function discardButton(label, discard) {
  const element = button(label, {});
  element.onclick = () => {
    element.textContent = "Yes, throw it away";
    element.onclick = (/** @type {MouseEvent} */ { detail }) => detail < 2 && discard();
  };
  return element;
}

/** @param {import("./journal.js").Sent} entry */
export function lostRow(entry) {
  const [readable, why] = [mayRead(entry), whyDelayed(entry)];
  const note = make("small", {}, (readable && why) || "Waiting");
  const words = make("span", { className: "wide" }, readable ? entry.summary : whereFor(entry), note);
  return make("li", {}, words, readable && why && discardButton("Throw away", () => giveUp(entry)));
}

/**
 * One that the first release saved, and so cannot be sent again, is known by the address of its undo.
 * @param {{incident: string, opened: string, epoch?: number, undoPath?: string}} entry
 */
export const isLostForGood = (entry) =>
  !entry.epoch && isLost({ ...entry, sequence: Number(entry.undoPath?.match(/(\d+)\/undo$/)?.[1] ?? 0) });

/**
 * The line to show when nothing is waiting. It claims no more than the server has just confirmed.
 * @param {number} lostForGood
 */
export function allClear(lostForGood) {
  const away = outOfReach();
  if (lostForGood) return "Nothing is waiting, but a restore lost the entries that are marked below.";
  if (away.length) {
    const places = [...new Set(away.map((each) => each.place ?? "another incident"))].join(" and ");
    return `Nothing is waiting. This device cannot reach ${places}, so it cannot check what it sent there.`;
  }
  if (isDown() || !isChecked()) return "Nothing is waiting. The server will be checked when there is a signal.";
  if (wasRestored()) return "Nothing is waiting. After the restore, any file imported since the backup must be imported again.";
  return "Nothing is waiting. The server has everything entered on this device.";
}
