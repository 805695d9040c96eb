// The service worker: serves one whole build from a cache, with the headers that allow threads.
//
// Workbox drops the old build's files when the new one takes over, which breaks the tabs that are still open, and
// coi-serviceworker keeps no files. A site can have only one worker, so this one does both jobs.

import { SYNC_CACHES, lockOf } from '../protocol';

declare const self: ServiceWorkerGlobalScope;
/** Put before this script by ../plugin.js. Names are relative to the site's root. */
declare const BUILD: {
  id: string;
  /** The hash of each file whose name changes with its content. */
  files: Record<string, string>;
  /** The files that each page names. */
  pages: Record<string, string[]>;
};

/** Such a name, in the root folder, stands for the same bytes in every build. */
const HASHED_NAME = /^[^/]+\.[0-9a-f]{8}\.\w+$/;

const ROOT = self.registration.scope;
/** Several copies of the site may share an origin, and with it the caches. */
const PREFIX = `nestling ${ROOT} `;
const CACHE = PREFIX + BUILD.id;

function isolated(response: Response): Response {
  // A redirection cannot be read, and leads back here.
  if (response.status === 0) return response;
  const headers = new Headers(response.headers);
  headers.set('Cross-Origin-Opener-Policy', 'same-origin');
  headers.set('Cross-Origin-Embedder-Policy', 'require-corp');
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

const ourCaches = async () => (await caches.keys()).filter((name) => name.startsWith(PREFIX));

/** From any build that is cached. Storage that fails must not take the site down with it. */
async function cachedFile(name: string): Promise<Response | undefined> {
  for (const cacheName of await ourCaches().catch(() => [])) {
    const response = await caches.match(ROOT + name, { cacheName }).catch(() => undefined);
    if (response) return response;
  }
  return undefined;
}

/** The hash keeps out a file that is half uploaded, and a host's "not found" page. */
function downloadFile(name: string, integrity: string): Promise<Response> {
  return fetch(ROOT + name, { integrity }).catch(() => fetch(ROOT + name, { integrity, cache: 'reload' }));
}

/** Some hosts add to pages, so a page is known by the files that it names, not by a hash. */
async function downloadPage(name: string, named: string[]): Promise<Response> {
  const response = await fetch(ROOT + name, { cache: 'reload' });
  const text = await response.clone().text();
  if (!response.ok || !named.every((file) => text.includes(file))) throw new Error(`${name} is of another build.`);
  return response;
}

/** Pages come last, so that a page in the cache means that its whole build is there. */
async function cacheBuild(): Promise<void> {
  const cache = await caches.open(CACHE);
  const store = async (name: string, obtain: () => Promise<Response>) => {
    if (!(await cache.match(ROOT + name))) await cache.put(ROOT + name, isolated(await obtain()));
  };
  await Promise.all(
    Object.entries(BUILD.files).map(([name, hash]) =>
      store(name, async () => (await cachedFile(name)) ?? downloadFile(name, hash)),
    ),
  );
  await Promise.all(Object.entries(BUILD.pages).map(([name, named]) => store(name, () => downloadPage(name, named))));
}

/** Drops every other build, unless an open page runs a script that this build lacks and that one has. */
async function deleteUnusedCaches(): Promise<void> {
  const others = (await ourCaches()).filter((name) => name !== CACHE);
  // One of them may be the next build, on its way in.
  if (self.registration.installing ?? self.registration.waiting) return;
  const { held = [] } = await navigator.locks.query();
  const isInUse = ({ url }: Request) =>
    !Object.hasOwn(BUILD.files, url.slice(ROOT.length)) && held.some(({ name }) => name === lockOf(url));
  for (const name of others) {
    const files = await (await caches.open(name)).keys();
    if (!files.some(isInUse)) await caches.delete(name);
  }
}

async function servePage(name: string, request: Request): Promise<Response> {
  const cached = await caches.match(ROOT + name, { cacheName: CACHE }).catch(() => undefined);
  return cached ?? isolated(await fetch(request));
}

/** Nothing for a request that is not the site's, such as the widget's: the browser then handles it as usual. */
function respondTo(request: Request): Promise<Response> | Response | undefined {
  const { origin, pathname, search } = new URL(request.url);
  if (request.method !== 'GET' || !(origin + pathname).startsWith(ROOT)) return undefined;
  const name = (origin + pathname).slice(ROOT.length);
  if (HASHED_NAME.test(name)) return cachedFile(name).then(async (cached) => cached ?? isolated(await fetch(request)));
  if (request.mode !== 'navigate') return undefined;
  if (Object.hasOwn(BUILD.pages, `${name}/index.html`)) return Response.redirect(`${ROOT}${name}/${search}`);
  const page = name === '' || name.endsWith('/') ? `${name}index.html` : name;
  return Object.hasOwn(BUILD.pages, page) ? servePage(page, request) : undefined;
}

self.addEventListener('install', (event) => {
  // The first worker starts empty, since threads wait for it. An update takes over only once it is whole.
  const ready = self.registration.active ? cacheBuild() : Promise.resolve();
  event.waitUntil(ready.then(() => void self.skipWaiting()));
});

self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));

self.addEventListener('message', (event) => {
  if (event.data === SYNC_CACHES) event.waitUntil(cacheBuild().then(deleteUnusedCaches));
});

self.addEventListener('fetch', (event) => {
  const response = respondTo(event.request);
  if (response) event.respondWith(response);
});
