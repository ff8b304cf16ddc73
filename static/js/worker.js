// The service worker, served as /sw.js after a line that sets `VERSION` and `FILES`.
// The server always comes first. Only when it does not answer is a kept board shown, marked with `data-kept`.
const PATIENCE_MS = 4000;
const PAGES = `pages-${VERSION}`;
const STATIC = `static-${VERSION}`;
const NOT_KEPT = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>No signal</title><link rel="stylesheet" href="/static/css/base.css"><link rel="stylesheet" href="/static/css/frame.css">
<main class="entrance"><h1>No signal</h1><p>This page needs the server. Entries that are waiting are still on this device.</p>
<p><a href="/">Back to your board</a></p></main></html>`;

const html = (text, init) => new Response(text, { headers: { "Content-Type": "text/html; charset=utf-8" }, ...init });

async function keepFiles(urls) {
  const files = await caches.open(STATIC);
  await Promise.all([...new Set(urls)].map(async (url) => (await files.match(url, { ignoreVary: true })) ?? files.add(url)));
}

async function keep(url) {
  const response = await fetch(url, { redirect: "manual" });
  if (response.status >= 500) throw new Error(`${url} could not be fetched`);
  if (!response.ok) return false;
  await keepFiles([...(await response.clone().text()).matchAll(/<(?:script|link|img) [^>]*"(\/static\/v-[^"]+)"/g)].map((each) => each[1]));
  const pages = await caches.open(PAGES);
  await pages.delete(url); // So that the newest is last.
  await pages.put(url, response);
  return true;
}

async function forget() {
  for (const name of await caches.keys()) if (name.startsWith("pages-")) await caches.delete(name);
  indexedDB.open("mci").onsuccess = ({ target: { result } }) => {
    if (result.objectStoreNames.contains("rosters")) result.transaction("rosters", "readwrite").objectStore("rosters").clear();
    result.close();
  };
}

async function openPage({ request }) {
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
  return html((await kept.text()).replace("<body ", "<body data-kept "), { headers: kept.headers });
}

const openFile = async ({ request }) => (await caches.match(request.url, { cacheName: STATIC, ignoreVary: true })) ?? fetch(request);

const olderCaches = async () => (await caches.keys()).filter((name) => !name.endsWith(VERSION));

/** If the link fails part way, so does the installation, and the older version goes on opening its boards. */
async function install() {
  await keepFiles(FILES);
  for (const name of (await olderCaches()).filter((each) => each.startsWith("pages-"))) {
    for (const { url } of await (await caches.open(name)).keys()) await keep(url);
  }
  await skipWaiting();
}

async function dropOlderVersions() {
  for (const name of await olderCaches()) await caches.delete(name);
}

addEventListener("install", (event) => event.waitUntil(install()));
addEventListener("activate", (event) => event.waitUntil(dropOlderVersions().then(() => clients.claim())));
addEventListener("message", (event) => event.waitUntil(keep(event.data.keep).then((kept) => kept && event.ports[0].postMessage("kept"), () => {})));

addEventListener("fetch", (event) => {
  const { method, mode, url } = event.request;
  const { pathname } = new URL(url);
  if (pathname === "/sign-out") event.waitUntil(forget());
  if (method !== "GET" || pathname.startsWith("/api/")) return;
  if (mode === "navigate") event.respondWith(openPage(event));
  else if (/^\/static\/v-/.test(pathname)) event.respondWith(openFile(event));
});
