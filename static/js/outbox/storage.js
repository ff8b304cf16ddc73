// The device's IndexedDB, which every tab shares and plain HTTP allows.
const OPENING_MS = 5000;

let opening = null;

function open() {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open("mci", 1);
    request.onupgradeneeded = () => ["outbox", "rosters"].forEach((name) => request.result.createObjectStore(name, { keyPath: "key" }));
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
  try {
    const transaction = (await (opening ??= open())).transaction(name, "readwrite", { durability });
    await new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
      work(transaction.objectStore(name));
    });
  } catch (error) {
    opening = null; // Phones close the database of a page that has been asleep.
    throw error;
  }
}
