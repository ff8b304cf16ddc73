// The service worker, served as /sw.js after a line that sets `VERSION` and `FILES`.
// The server always comes first. Only when it does not answer is a kept board shown, marked with `data-kept`.
const PATIENCE_MS = 4000;
const PAGES = `pages-${VERSION}`;
const STATIC = `static-${VERSION}`;
const NOT_KEPT = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>No signal</title><link rel="stylesheet" href="/static/css/base.css"><link rel="stylesheet" href="/static/css/frame.css">
<main class="entrance"><h1>No signal</h1><p>This page needs the server. Entries that are waiting are still on this device.</p>
<p><a href="/">Back to your board</a></p></main></html>`;

/** Pages that came from the device, whose files should not wait for the server either. */
const offline = new Set();

const html = (text, init) => new Response(text, { headers: { "Content-Type": "text/html; charset=utf-8" }, ...init });

async function keep(url) {
  const response = await fetch(url, { redirect: "manual" });
  if (!response.ok) throw new Error(`${url} was refused`);
  const pages = await caches.open(PAGES);
  await pages.delete(url); // So that the newest is last.
  await pages.put(url, response);
}

async function forget() {
  await caches.delete(PAGES);
  indexedDB.open("mci").onsuccess = ({ target: { result } }) => {
    if (result.objectStoreNames.contains("rosters")) result.transaction("rosters", "readwrite").objectStore("rosters").clear();
    result.close();
  };
}

async function openPage({ request, resultingClientId }) {
  const pages = await caches.open(PAGES);
  const kept = await pages.match(request.url);
  const last = new URL(request.url).pathname === "/" && (await pages.keys()).at(-1);
  const slow = new Promise((resolve) => (kept || last) && setTimeout(resolve, PATIENCE_MS));
  const response = await Promise.race([fetch(request).catch(() => null), slow]);
  if (response && response.status < 502) {
    if (kept && !response.ok && response.status < 500) await forget(); // Access has ended.
    return response;
  }
  if (last) return Response.redirect(last.url);
  if (!kept) return response ?? html(NOT_KEPT, { status: 503 });
  offline.add(resultingClientId);
  return html((await kept.text()).replace("<body ", "<body data-kept "), { headers: kept.headers });
}

async function openFile({ request, clientId }) {
  const kept = () => caches.match(request.url, { cacheName: STATIC });
  if (offline.has(clientId)) return (await kept()) ?? fetch(request);
  return fetch(request).catch(async () => (await kept()) ?? Response.error());
}

async function dropOlderVersions() {
  for (const name of await caches.keys()) {
    if (name.endsWith(VERSION)) continue;
    const urls = name.startsWith("pages-") ? (await (await caches.open(name)).keys()).map((each) => each.url) : [];
    await caches.delete(name);
    await Promise.allSettled(urls.map(keep));
  }
}

addEventListener("install", (event) => event.waitUntil(caches.open(STATIC).then((files) => files.addAll(FILES)).then(skipWaiting)));
addEventListener("activate", (event) => event.waitUntil(dropOlderVersions().then(() => clients.claim())));
addEventListener("message", (event) => event.waitUntil(keep(event.data.keep).then(() => event.ports[0].postMessage("kept"), () => {})));

addEventListener("fetch", (event) => {
  const { method, mode, url } = event.request;
  const { pathname } = new URL(url);
  if (pathname === "/sign-out") event.waitUntil(forget());
  if (method !== "GET" || pathname.startsWith("/api/")) return;
  if (mode === "navigate") event.respondWith(openPage(event));
  else if (pathname.startsWith("/static/")) event.respondWith(openFile(event));
});
