// The device's IndexedDB, which every tab shares and plain HTTP allows.
const OPENING_MS = 5000;

const DATABASES = { mci: ["outbox", "rosters"], "mci-journal": ["journal"] };
const opening = {};

function open(database) {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(database, 1);
    request.onupgradeneeded = () => DATABASES[database].forEach((name) => request.result.createObjectStore(name, { keyPath: "key" }));
    request.onsuccess = () => {
      request.result.onversionchange = () => request.result.close();
      resolve(request.result);
    };
    request.onerror = () => reject(request.error);
    setTimeout(reject, OPENING_MS);
  });
}

/** Runs `work(store)` in one transaction, and resolves once that has been written. */
export async function inStore(name, work, durability = "relaxed") {
  const database = Object.keys(DATABASES).find((each) => DATABASES[each].includes(name));
  try {
    const transaction = (await (opening[database] ??= open(database))).transaction(name, "readwrite", { durability });
    await new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
      work(transaction.objectStore(name));
    });
  } catch (error) {
    opening[database] = null; // Phones close the database of a page that has been asleep.
    throw error;
  }
}
