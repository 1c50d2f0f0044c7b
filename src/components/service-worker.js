// The build puts the constants VERSION and FILES before this script.
const PREFIX = `petribook ${self.registration.scope} `;
const CACHE = PREFIX + VERSION;
const addresses = new Set(FILES.map((file) => new URL(file, self.location).href));

self.addEventListener("install", (event) => {
  // The files of assets/ are named after their content, so only the others can be stale in the browser's cache.
  const requests = FILES.map((file) => new Request(file, { cache: file.startsWith("assets/") ? "default" : "reload" }));
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(requests)));
});

// A new version takes over only when every tab of the old one has closed, so those keep the files they need.
self.addEventListener("activate", (event) => {
  const dropOld = (names) =>
    names.filter((name) => name.startsWith(PREFIX) && name !== CACHE).map((name) => caches.delete(name));
  event.waitUntil(caches.keys().then((names) => Promise.all([...dropOld(names), self.clients.claim()])));
});

self.addEventListener("fetch", (event) => {
  const address = event.request.url.replace(/[?#].*/, "").replace(/\/index\.html$/, "/");
  if (!addresses.has(address)) return;
  const stored = () => caches.match(address, { cacheName: CACHE, ignoreVary: true });
  const named = /\/assets\/[^/]+$/.test(address);
  event.respondWith(
    named ? stored().then((found) => found ?? fetch(event.request)) : fetch(event.request).catch(stored),
  );
});
