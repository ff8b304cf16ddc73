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

const STALLED_MS = 1500;

const key = `numbers ${document.body.dataset.incident} ${document.body.dataset.opened}`;
/** @returns {Holding} */
const nothing = () => ({ runs: [], spares: null });
/** While storage fails or stalls, the page keeps numbers of its own, which no other tab can know. */
const own = nothing();
let [failed, stalled] = [false, false];

/**
 * @template T
 * @param {(held: Holding) => T} work
 * @returns {Promise<T>}
 */
function stored(work) {
  return new Promise((resolve, reject) => {
    /** @type {T} */
    let result;
    let late = false;
    const timer = setTimeout(() => {
      late = stalled = true;
      reject(new Error("stalled"));
    }, STALLED_MS);
    const edit = (/** @type {IDBObjectStore} */ store) => {
      const read = store.get(key);
      read.onsuccess = () => {
        if (late) return;
        const held = read.result ?? { key, ...nothing() };
        result = work(held);
        try {
          store.put(held);
        } catch {
          store.transaction.abort();
        }
      };
    };
    inStore("rosters", edit, "strict")
      .then(() => resolve(result), reject)
      .finally(() => {
        clearTimeout(timer);
        if (late) stalled = false;
      });
  });
}

/**
 * Runs `work`, which may change what it is given. A phone that has slept fails once, so it is tried twice.
 * @template T
 * @param {(held: Holding) => T} work
 * @returns {Promise<T>}
 */
export async function withHolding(work) {
  for (let tries = 2; !failed && !stalled; tries--) {
    try {
      return await stored(work);
    } catch {
      failed ||= !stalled && tries <= 1;
    }
  }
  return work(own);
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
