// Keeps the latest jobs in the browser's IndexedDB, so that tabs do not overwrite each other.

import { createStore, get, getMany, promisifyRequest } from 'idb-keyval';

import { yieldToEventLoop } from '../../../sdk/engine/chunks';
import type { InputFile, Job } from '../../../sdk/engine/types';
import type { RecentJob } from '../state';
import { record, text } from './expect';
import { toJson } from './json';
import { type Saved, checked, fromFirstVersion, requireVersion } from './saved';

const VERSION = 2;
export const MOST_JOBS = 12;
const STORE = createStore('nestling', 'nests');
/** Where version 1 kept its one nest, and where one that cannot be read is put so that it is reported once. */
const FIRST_VERSION_KEY = 'latest';
const UNREADABLE_KEY = 'unreadable';
/** The list of jobs; in the tab's own storage, the id of the one that it shows. */
const INDEX_KEY = 'jobs';
const TAB_KEY = 'nestling-job';
const keysOf = (id: string) => [`source:${id}`, `work:${id}`] as const;

/** Its `revision` is new at every save. */
type Listed = RecentJob & { revision: string };
export type Label = Pick<RecentJob, 'name' | 'hasRemnant'>;

/** Not `randomUUID`, which a page served by plain HTTP lacks. */
export const newId = (): string =>
  [...crypto.getRandomValues(new Uint32Array(2))].map((word) => word.toString(36)).join('');

/** Some privacy settings forbid the tab's own storage; a reload then shows the latest job of any tab. */
function withTabStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

/** All of `change` is written, or none of it. */
function transact<Result>(change: (store: IDBObjectStore, index: Listed[]) => Result): Promise<Result> {
  return STORE('readwrite', async (store) => {
    const finished = promisifyRequest(store.transaction);
    try {
      const index = (await promisifyRequest(store.get(INDEX_KEY))) as Listed[] | undefined;
      const result = change(store, index ?? []);
      await finished;
      return result;
    } catch (error) {
      finished.catch(() => undefined);
      if (!store.transaction.error) store.transaction.abort();
      throw error;
    }
  });
}

/** All but the files is kept as JSON, which can be made bit by bit and is then stored in no time. */
interface Records {
  source?: { files: InputFile[]; json: string };
  work: { json: string };
}

const sourceRecord = async ({ source: { files, ...rest } }: Saved) => ({ files, json: await toJson(rest) });

function unpacked(stored: unknown): object {
  requireVersion(stored, VERSION);
  record({ json: text })(stored, '');
  const { json, files } = stored as { json: string; files?: unknown };
  return { ...(JSON.parse(json) as object), files };
}

function write(store: IDBObjectStore, index: Listed[], entry: Listed, { source, work }: Records): Listed[] {
  const [sourceKey, workKey] = keysOf(entry.id);
  const all = [entry, ...index.filter(({ id }) => id !== entry.id)];
  for (const { id } of all.splice(MOST_JOBS)) for (const key of keysOf(id)) store.delete(key);
  if (source) store.put({ version: VERSION, ...source }, sourceKey);
  store.put({ version: VERSION, ...work }, workKey);
  store.put(all, INDEX_KEY);
  return all;
}

export class Shelf {
  readonly #places = new Map<string, string>();
  /** What this tab last saw in each place. It must not keep every job that was ever opened in memory. */
  readonly #seen = new Map<string, { revision: string; job: WeakRef<Job> }>();
  readonly #sources = new WeakMap<Job, Records['source']>();

  async list(): Promise<RecentJob[]> {
    return (await get<Listed[]>(INDEX_KEY, STORE)) ?? [];
  }

  /** The place of the job that this tab showed before its reload, or else of the latest. */
  async lastShown(): Promise<string | undefined> {
    const [migrated, jobs] = [await this.#migrate(), await this.list()];
    const own = withTabStorage((storage) => storage.getItem(TAB_KEY));
    return migrated ?? (own === '' ? undefined : (jobs.find(({ id }) => id === own) ?? jobs[0])?.id);
  }

  /** Where the job with this id is kept, which differs from the id once another tab has taken that. */
  placeOf(id: string): string {
    return this.#places.get(id) ?? id;
  }

  /** Makes a reload of this tab show that job, or none. */
  mark(id: string | undefined): void {
    withTabStorage((storage) => storage.setItem(TAB_KEY, id === undefined ? '' : this.placeOf(id)));
  }

  /** With `id`, the tab goes on with that job, under that id. */
  async load(place: string, id?: string): Promise<Saved> {
    const [index, source, work] = await getMany<unknown>([INDEX_KEY, ...keysOf(place)], STORE);
    const entry = (index as Listed[] | undefined)?.find((other) => other.id === place);
    if (!entry) throw new Error('the browser no longer keeps it');
    const saved = checked({ source: unpacked(source), work: unpacked(work) });
    if (id !== undefined) this.#remember(id, entry, saved);
    return saved;
  }

  /** If another tab has changed the job meanwhile, that one's stays and this one's is kept beside it. */
  async save(id: string, label: Label, saved: Saved): Promise<{ recent: RecentJob[]; isForked: boolean }> {
    const known = this.#seen.get(this.placeOf(id));
    const work = { json: await toJson(saved.work) };
    const source = this.#sources.get(saved.source.job) ?? (await sourceRecord(saved));
    this.#sources.set(saved.source.job, source);
    await yieldToEventLoop();
    const { entry, ...outcome } = await transact((store, index) => {
      const old = index.find((other) => other.id === this.placeOf(id));
      const isForked = old !== undefined && old.revision !== known?.revision;
      const entry = { ...label, id: isForked ? newId() : this.placeOf(id), savedAt: Date.now(), revision: newId() };
      const hasSource = old !== undefined && !isForked && known?.job.deref() === saved.source.job;
      return { entry, isForked, recent: write(store, index, entry, hasSource ? { work } : { source, work }) };
    });
    this.#remember(id, entry, saved);
    return outcome;
  }

  forget(place: string): Promise<RecentJob[]> {
    return transact((store, index) => {
      const others = index.filter(({ id }) => id !== place);
      for (const key of keysOf(place)) store.delete(key);
      store.put(others, INDEX_KEY);
      return others;
    });
  }

  #remember(id: string, { id: place, revision }: Listed, { source }: Saved): void {
    this.#places.set(id, place);
    this.#seen.set(place, { revision, job: new WeakRef(source.job) });
  }

  /** Moves the nest of version 1 onto the shelf, and gives its place. */
  async #migrate(): Promise<string | undefined> {
    const old = await get<unknown>(FIRST_VERSION_KEY, STORE);
    if (old === undefined) return undefined;
    let saved: Saved;
    try {
      saved = fromFirstVersion(old);
    } catch (error) {
      await transact((store) => [store.put(old, UNREADABLE_KEY), store.delete(FIRST_VERSION_KEY)]);
      throw error;
    }
    const { files, job } = saved.source;
    const hasRemnant = saved.work.solution !== undefined && job.stock.some(({ length, outline }) => length ?? outline);
    const name = job.name ?? files[0]?.name ?? 'Stock';
    const entry = { id: newId(), name, hasRemnant, savedAt: Date.now(), revision: newId() };
    const records = { source: await sourceRecord(saved), work: { json: await toJson(saved.work) } };
    await transact((store, index) => [store.delete(FIRST_VERSION_KEY), write(store, index, entry, records)]);
    return entry.id;
  }
}
