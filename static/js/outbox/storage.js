// The device's IndexedDB, which every tab shares and plain HTTP allows.
// Nothing waits for it for long: a tab that Safari freezes in the middle of a transaction holds up every other.
const PATIENCE_MS = 2000;

const DATABASES = { mci: ["outbox", "rosters"], "mci-journal": ["journal"] };
const opening = {};
/** The stores that have kept someone waiting, until they next answer. */
const stalled = new Set();

function open(database) {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(database, 1);
    request.onupgradeneeded = () => DATABASES[database].forEach((name) => request.result.createObjectStore(name, { keyPath: "key" }));
    request.onsuccess = () => {
      request.result.onversionchange = () => request.result.close();
      resolve(request.result);
    };
    request.onerror = () => reject(request.error);
  });
}

async function attempt(name, work, durability, signal) {
  const database = Object.keys(DATABASES).find((each) => DATABASES[each].includes(name));
  try {
    const connection = await (opening[database] ??= open(database));
    if (signal?.aborted) return;
    const transaction = connection.transaction(name, "readwrite", { durability });
    await new Promise((resolve, reject) => {
      let thrown;
      const guarded = (step) => {
        try {
          step();
        } catch (error) {
          thrown = error;
          abort(transaction);
        }
      };
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(thrown ?? transaction.error);
      signal?.addEventListener("abort", () => abort(transaction));
      guarded(() => work(transaction.objectStore(name), guarded));
    });
  } catch (error) {
    if (signal?.aborted) return;
    opening[database] = null;
    throw error;
  }
}

function abort(transaction) {
  try {
    transaction.abort();
  } catch {
    // It has ended, or is being written.
  }
}

/**
 * Runs `work(store, guarded)` in one transaction, and resolves once that has been written. It rejects if that takes
 * too long, and none of the work runs after that. What a later step throws inside `guarded` is the reason for rejecting.
 * Phones close the database of a page that has been asleep, so work that fails is run once more, on a new connection.
 */
export function inStore(name, work, durability = "relaxed") {
  return new Promise((resolve, reject) => {
    const tooSlow = () => reject(new DOMException(`The ${name} store does not answer.`, "TimeoutError"));
    if (stalled.has(name)) return tooSlow();
    const patience = new AbortController();
    const timer = setTimeout(() => {
      patience.abort();
      stalled.add(name);
      attempt(name, (store) => store.count(), "relaxed").catch(() => {}).then(() => stalled.delete(name));
      tooSlow();
    }, PATIENCE_MS);
    const once = () => attempt(name, work, durability, patience.signal);
    once().catch(once).then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
