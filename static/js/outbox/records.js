// A store's records, which can be read and changed whether or not IndexedDB answers.
// A change that it has not taken waits in localStorage, which no tab can hold up. Every tab lays those changes over
// what it reads, and the first to get through moves them into the database.
import { inStore } from "./storage.js";

const RETRY_MS = 3000;

/** @typedef {{key: string, revision?: number}} Keyed */
/** @typedef {{revision: number, record: Keyed | null}} Change A null record is a removal. */

/**
 * Undefined if localStorage is full or switched off.
 * @template Result
 * @param {(storage: Storage) => Result} use
 */
function locally(use) {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/**
 * @template {Keyed} Kept
 * @param {string} name The store.
 * @param {object} options
 * @param {(changed: boolean) => void} options.after Called after each turn, with whether other tabs have news to read.
 * @param {boolean} [options.readOnce] For a long store, whose tabs tell each other what they change.
 * @param {boolean} [options.copied] Keeps a copy of the whole store, for a page that opens while it does not answer.
 */
export function records(name, { after, readOnce = false, copied = false }) {
  const [prefix, copyName] = [`unwritten ${name} `, `copy of ${name}`];
  /** @type {Map<string, Kept>} What the database held when last read. */
  let stored = new Map();
  /** @type {Map<string, Change>} The changes that only this page has. */
  const inMemory = new Map();
  let [isFull, hasRead, changed] = [false, false, false];
  /** @type {Promise<unknown>} */
  let turn = Promise.resolve();
  let retry = 0;

  /** @returns {Map<string, Change>} */
  function setAside() {
    const names = locally(Object.keys)?.filter((each) => each.startsWith(prefix)) ?? [];
    const found = names.map((each) => [each.slice(prefix.length), locally((storage) => JSON.parse(storage[each]))]);
    return new Map(/** @type {[string, Change][]} */ (found.filter(([, change]) => change)));
  }

  const unwritten = () => new Map([...setAside(), ...inMemory]);

  /**
   * One tab may see another's localStorage late, so a change never replaces a later revision.
   * @param {Map<string, Change>} changes
   */
  function laidOver(changes) {
    const all = new Map(stored);
    for (const [key, { revision, record }] of changes) {
      if (!record) all.delete(key);
      else if (revision >= (all.get(key)?.revision ?? 0)) all.set(key, /** @type {Kept} */ ({ ...record, revision }));
    }
    return all;
  }

  const all = () => [...laidOver(unwritten()).values()];

  /**
   * @param {string} key
   * @param {Kept | null} record
   */
  function note(key, record) {
    const before = [stored.get(key), inMemory.get(key), locally((storage) => JSON.parse(storage[prefix + key]))];
    inMemory.set(key, { revision: Math.max(...before.map((each) => each?.revision ?? 0)) + 1, record });
    changed = true;
  }

  /** Makes the changes so far outlast the page, at once. */
  function secure() {
    for (const [key, change] of inMemory) {
      locally((storage) => {
        const isOvertaken = JSON.parse(storage.getItem(prefix + key) ?? "{}").revision > change.revision;
        if (!isOvertaken) storage.setItem(prefix + key, JSON.stringify(change));
        inMemory.delete(key);
      });
    }
  }

  /** @param {Map<string, Change>} written */
  function settle(written) {
    stored = laidOver(written);
    if (copied) keepCopy();
    for (const [key, { revision }] of setAside()) {
      if (revision <= (written.get(key)?.revision ?? 0)) locally((storage) => storage.removeItem(prefix + key));
    }
    for (const [key, change] of written) if (inMemory.get(key) === change) inMemory.delete(key);
    changed ||= written.size > 0;
    [isFull, hasRead] = [false, true];
  }

  function keepCopy() {
    const text = JSON.stringify([...stored.values()]);
    locally((storage) => {
      if (storage.getItem(copyName) === text) return;
      storage.removeItem(copyName); // If the new one does not fit, none is better than an old one.
      storage.setItem(copyName, text);
    });
  }

  /** @param {Kept[] | undefined} found */
  function take(found) {
    if (found) stored = new Map(found.map((each) => [each.key, each]));
  }

  /**
   * @template Result
   * @param {() => Result} work
   * @param {string} [durability]
   */
  async function transact(work, durability) {
    /** @type {{result: Result} | undefined} */
    let done;
    /** @type {Map<string, Change>} */
    let written = new Map();
    /** @type {(store: IDBObjectStore, guarded: (step: () => void) => void) => void} */
    const readAndWrite = (store, guarded) => {
      const write = () => {
        done ??= { result: work() };
        written = unwritten();
        const now = laidOver(written);
        for (const key of written.keys()) now.has(key) ? store.put(now.get(key)) : store.delete(key);
      };
      if (readOnce && hasRead) return write();
      const reading = store.getAll();
      reading.onsuccess = () =>
        guarded(() => {
          take(reading.result);
          write();
        });
    };
    clearTimeout(retry);
    try {
      await inStore(name, readAndWrite, durability);
      settle(written);
    } catch (error) {
      isFull ||= /** @type {Error | null} */ (error)?.name === "QuotaExceededError";
      retry = setTimeout(change, RETRY_MS, () => {});
      if (copied && !done) take(locally((storage) => JSON.parse(storage[copyName])));
      done ??= { result: work() };
      secure();
    }
    const news = changed;
    changed = false;
    after(news);
    return /** @type {{result: Result}} */ (done).result;
  }

  /**
   * Runs `work` once, on the records as they stand. While the database answers, no other tab comes in between.
   * @template Result
   * @param {() => Result} work
   * @param {string} [durability]
   */
  function change(work, durability) {
    const done = turn.then(() => transact(work, durability));
    turn = done.catch(() => {});
    return done;
  }

  return {
    all,
    change,
    secure,
    put: (/** @type {Kept} */ record) => note(record.key, record),
    remove: (/** @type {Keyed} */ { key }) => note(key, null),
    /** Whether the database has answered this page yet. */
    hasRead: () => hasRead,
    /** localStorage reaches the disk later and reports no failure, so it is not trusted on a device that is full. */
    isSafe: (/** @type {Keyed} */ { key }) => stored.has(key) || (!isFull && Boolean(locally((storage) => storage.getItem(prefix + key)))),
  };
}
