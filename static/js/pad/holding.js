// The ribbon numbers that this device holds. Tabs share them, and change them in one transaction.
// A number is given only once its removal is on disk, so a fault can skip a number but never repeat one.
import { inStore } from "../outbox/storage.js";

/**
 * @typedef {[number, number]} Run The first and the last.
 * @typedef {object} Holding
 * @property {Run[]} runs
 * @property {Run | null} spares
 * @property {boolean} [pastFunnels] No funnel point would have given one of `runs`.
 */

const key = `numbers ${document.body.dataset.incident} ${document.body.dataset.opened}`;
/** @returns {Holding} */
const nothing = () => ({ runs: [], spares: null });
/** While storage fails or stalls, the page keeps numbers of its own, which no other tab can know. */
const own = nothing();
let failed = false;

/**
 * Runs `work`, which may change what it is given.
 * @template T
 * @param {(held: Holding) => T} work
 * @returns {Promise<T>}
 */
export async function withHolding(work) {
  /** @type {T[]} */
  const results = [];
  /** @type {(store: IDBObjectStore, guarded: (step: () => void) => void) => void} */
  const edit = (store, guarded) => {
    const read = store.get(key);
    read.onsuccess = () =>
      guarded(() => {
        const held = read.result ?? { key, ...nothing() };
        results.unshift(work(held));
        store.put(held);
      });
  };
  try {
    if (failed) return work(own);
    await inStore("rosters", edit, "strict");
    return results[0];
  } catch (error) {
    failed = /** @type {Error | null} */ (error)?.name !== "TimeoutError";
    return work(own);
  }
}

/**
 * A write that seemed to fail may yet reach the disk, so new numbers are never offered to a second place.
 * @param {(held: Holding) => void} add
 */
export async function addOnce(add) {
  let offered = false;
  await withHolding((held) => {
    if (!offered) add(held);
    offered = true;
  });
}
