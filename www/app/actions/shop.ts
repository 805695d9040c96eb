// Loads and changes the shop. No change is a step of the job's history: each has its own inverse.

import { messageOf } from '../../../sdk/engine/errors';
import type { ChangedShop, InputFile, ShopCommand } from '../../../sdk/engine/types';
import { folderOf, nameOf } from '../project/project';
import type { Store } from '../store/store';
import { layoutToDownload } from './downloads';

/** Until the user sets another. */
export const FIRST_CURRENCY = 'EUR';

/** A tool that sorts the keys puts `format` anywhere, so the whole text is searched, if it is JSON. */
function isShopFile({ bytes }: InputFile): boolean {
  const text = (end?: number) => new TextDecoder().decode(bytes.subarray(0, end));
  return /^\s*\{\s*"(format|version|catalogue)"/.test(text(256)) && /"format"\s*:\s*"nestling-shop"/.test(text());
}

/** The revision that each store shows, or is about to. */
const shownRevisions = new WeakMap<Store, number>();

/** Shows the stored shop. A browser without storage has none, which the first change reports. */
export async function refreshShop(store: Store): Promise<void> {
  const stored = await store.storage.shop.load().catch(() => undefined);
  if (!stored || stored.revision < (shownRevisions.get(store) ?? 0)) return;
  shownRevisions.set(store, stored.revision);
  try {
    const shop = await store.engine.shop('readShop', [{ name: 'shop', bytes: new TextEncoder().encode(stored.json) }]);
    if (shownRevisions.get(store) === stored.revision) store.set({ shop });
  } catch (error) {
    store.warn(`The shop that this browser keeps could not be opened (${messageOf(error)}).`);
  }
}

/** Follows the changes of all tabs, and leaves the shop's screen for a job that is opened. Returns what ends that. */
export function watchShop(store: Store): () => void {
  let shownJob = store.state.open?.id;
  const unsubscribe = store.subscribe(() => {
    const { open, pending, shopScreen } = store.state;
    const isNew = open?.id !== shownJob;
    shownJob = open?.id;
    if (isNew && pending.length > 0 && shopScreen) showShop(store, false);
  });
  const unwatch = store.storage.shop.watch(() => void refreshShop(store));
  void refreshShop(store);
  return () => [unsubscribe, unwatch].forEach((end) => end());
}

export const showShop = (store: Store, isShown: boolean): void => store.set({ shopScreen: isShown ? {} : undefined });

async function update(store: Store, work: (json: string) => Promise<ChangedShop>): Promise<ChangedShop> {
  const { changed } = await store.storage.shop.update(async (json) => {
    const changed = await work(json ?? JSON.stringify(await store.engine.shop('newShop', [FIRST_CURRENCY])));
    return { changed, json: changed.is_changed ? JSON.stringify(changed.shop) : undefined };
  });
  await refreshShop(store);
  return changed;
}

/** The first change starts the shop. It rejects if the engine refuses a command, and then nothing has changed. */
export const changeShop = (store: Store, ...commands: ShopCommand[]): Promise<ChangedShop> =>
  update(store, (shop) => store.engine.shop('changeShop', [shop, { commands }]));

/** `again` is for a nest that is marked already, and has been cut once more. */
export async function markCut(store: Store, again = false): Promise<ChangedShop> {
  const { open, solution } = await layoutToDownload(store);
  const options = { name: nameOf(open.project.source), time: Math.floor(Date.now() / 1000), again };
  store.drafts.delete(open.id);
  return update(store, (shop) => store.engine.shop('markCut', [shop, open.job, solution, options]));
}

/** Takes a shop file or a catalogue as the shop. Unless `mayReplace`, the screen asks first if there is one already. */
export async function openShopFile(store: Store, file: InputFile, mayReplace = false): Promise<void> {
  const fresh = JSON.stringify(await store.engine.shop('readShop', [file]));
  const { json } = await store.storage.shop.update((old) =>
    Promise.resolve({ json: old === undefined || old === fresh || mayReplace ? fresh : undefined }),
  );
  await refreshShop(store);
  store.set({ shopScreen: json === undefined ? { offered: file } : {} });
}

/** Opens the shop file among dropped files, if there is one, and tells whether there is. One in a folder is passed over. */
export async function openDroppedShop(store: Store, files: InputFile[]): Promise<boolean> {
  const file = files.find((file) => !folderOf(file) && isShopFile(file));
  if (file && files.length > 1)
    throw new Error(`${file.name} is a shop file. Open it alone, and then the other files.`);
  if (file) await openShopFile(store, file);
  return file !== undefined;
}
