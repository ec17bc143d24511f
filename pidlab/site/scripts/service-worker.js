/* global SITE */
// Keeps the whole site for use offline. A page is fetched afresh if it can be, and names its assets.
const PREFIX = `pidlab ${self.registration.scope} `,
  OWN = PREFIX + SITE.version;
const PATIENCE = 4000; // milliseconds, on a network that is there but does not answer
const isAsset = (address) => address.startsWith(`${self.registration.scope}assets/`);
const ownCaches = async () => (await caches.keys()).filter((name) => name.startsWith(PREFIX));

// All or nothing, and with no page of another build: such a page would lack its assets offline.
async function keepAll() {
  const cache = await caches.open(OWN);
  const addresses = SITE.files.map(
    (name) =>
      new URL(
        name.split("/").map(encodeURIComponent).join("/").replaceAll("%40", "@"),
        self.registration.scope,
      ).href,
  );
  const keep = async (address) => {
    const kept = isAsset(address) && (await caches.match(address));
    const reply =
      kept || (await fetch(address, { cache: isAsset(address) ? "force-cache" : "no-cache" }));
    if (!reply.ok) throw new Error(`${address} is missing`);
    if (!isAsset(address)) {
      const named = (await reply.clone().text()).match(/assets\/[0-9a-f]{12}/g) ?? [];
      if (!named.every((start) => SITE.files.some((name) => name.startsWith(start))))
        throw new Error(`${address} is from another build`);
    }
    // A copy, since a reply that was redirected may not be used to open a page.
    await cache.put(address, new Response(await reply.blob(), reply));
  };
  const some = async () => {
    while (addresses.length) await keep(addresses.pop());
  };
  await Promise.all([some(), some(), some()]);
  await self.skipWaiting();
}

// The build before this one stays, for the tabs that are still open on it.
async function tidy() {
  const older = (await ownCaches()).filter((name) => name !== OWN);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function page(request) {
  const address = new URL(request.url);
  const name = address.pathname.replace(/\/$/, "/index.html").replace(/(\/[^./]+)$/, "$1.html");
  const kept = await caches.match(address.origin + name, { cacheName: OWN });
  const fresh = fetch(request.url, { cache: "no-cache", redirect: "manual" });
  if (!kept) return fresh;
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE, kept));
  return Promise.race([
    fresh.then(
      (reply) => (reply.status >= 500 ? kept : reply),
      () => kept,
    ),
    late,
  ]);
}

async function asset(request) {
  return (await caches.match(request, { ignoreSearch: true })) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(keepAll()));
self.addEventListener("activate", (event) => event.waitUntil(tidy()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET") return;
  if (request.mode === "navigate") event.respondWith(page(request));
  else if (isAsset(request.url)) event.respondWith(asset(request));
});
