// What a page and the service worker agree on. A page of one build may meet the worker of any later one.

/** Every build's worker has this address, so that a browser finds the update. */
export const WORKER_NAME = 'service-worker.js';

/** The message by which a page asks the worker to complete its own cache and to drop those that nobody uses. */
export const SYNC_CACHES = 'tidy';

/** An open page holds a shared lock by this name for each of its scripts, which tells that its build is in use. */
export const lockOf = (script: string): string => `nestling-script ${script}`;
