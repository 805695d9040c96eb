// The page's entry: joins the engine, the browser's storage, the store and the panels.

import { Engine } from '../../sdk/engine/engine';
import { sitePlatform } from '../../sdk/engine/site-platform';
import { keepOffline } from '../offline/offline';
import { restore } from './actions/recent';
import { renderFrame } from './frame';
import { listenForShortcuts } from './header/shortcuts';
import { JobStorage } from './storage/job-storage';
import { readPresets } from './store/presets';
import { Store } from './store/store';

const main = document.querySelector('main') as HTMLElement;
const { presets, warnings } = readPresets(location.search);
const engine = new Engine(sitePlatform, { threads: presets.threads });
const store = new Store(engine, new JobStorage(() => sessionStorage), presets);

// Changes that come together are rendered together. Not by animation frames, which a hidden tab does not get.
let isRenderDue = false;
store.subscribe(() => {
  if (isRenderDue) return;
  isRenderDue = true;
  queueMicrotask(() => {
    isRenderDue = false;
    renderFrame(main, store);
  });
});

store.warn(...warnings);
keepOffline();
listenForShortcuts(store);
addEventListener('beforeunload', (event) => {
  if (store.state.unsaved !== undefined) event.preventDefault();
});
void restore(store);
engine.warmUp().then(
  () => performance.mark('engine-ready'),
  () => store.warn('The nesting engine could not start. Check your connection, and that your browser is up to date.'),
);
