// Keeps the latest projects, and what new ones start with, in IndexedDB, so that tabs do not overwrite each other.

import type { IDBPObjectStore } from 'idb';

import { yieldToEventLoop } from '../../../sdk/engine/chunks';
import type { FileSettings, InputFile } from '../../../sdk/engine/types';
import { hasChoices } from '../project/file-settings';
import { isRoll } from '../project/job';
import { type Choices, type Defaults, type Setup, type Source, nameOf } from '../project/project';
import { connection } from './connection';
import { fingerprintOf } from './fingerprint';
import { toJson } from './json';
import { isDefaults } from './schema.js';
import { ShopStorage } from './shop-storage';
import { type StoredProject, VERSION, assertVersion, damaged, upgrade } from './stored-project';

export const MAX_RECENT_JOBS = 12;
const MAX_KNOWN_DRAWINGS = 500;
const DRAWINGS_VERSION = 1;
const STORE = 'nests';
const KEYS = {
  index: 'jobs',
  defaults: 'defaults',
  /** The choices on how to read each drawing, by its fingerprint, the latest last. */
  drawings: 'drawings',
  source: (key: string) => `source:${key}`,
  work: (key: string) => `work:${key}`,
  /** The one project of version 1. */
  latest: 'latest',
  /** Where that is put if it cannot be read, so that it is reported once. */
  unreadable: 'unreadable',
};
/** In the tab's own storage: the key of the project that the tab shows. */
const TAB_KEY = 'nestling-job';

export interface RecentJob {
  /** Its key in the storage. */
  id: string;
  name: string;
  /** In milliseconds since 1970. */
  savedAt: number;
  hasRemnant: boolean;
  /** New at every save. */
  revision: string;
}

/** All but the files is kept as JSON, which can be made bit by bit and is then stored in no time. */
interface JsonRecord {
  version: number;
  json: string;
  files?: InputFile[];
}

interface DrawingsRecord {
  version: number;
  known: [fingerprint: string, own: FileSettings][];
}

type WritableStore = IDBPObjectStore<unknown, [typeof STORE], typeof STORE, 'readwrite'>;
type TabStorage = Pick<Storage, 'getItem' | 'setItem'>;

/** Not `randomUUID`, which a page served by plain HTTP lacks. */
export const newId = (): string =>
  [...crypto.getRandomValues(new Uint32Array(2))].map((word) => word.toString(36)).join('');

const readIndex = async (store: { get(key: string): Promise<unknown> }) =>
  ((await store.get(KEYS.index)) ?? []) as RecentJob[];

/** Nothing if a newer page has written them, whose record is then left alone. A bare list is of version 1. */
async function readKnownDrawings(store: { get(key: string): Promise<unknown> }) {
  const record = ((await store.get(KEYS.drawings)) ?? []) as DrawingsRecord | DrawingsRecord['known'];
  if (Array.isArray(record)) return new Map(record);
  return record.version === DRAWINGS_VERSION ? new Map(record.known) : undefined;
}

async function remove(store: WritableStore, key: string): Promise<void> {
  await store.delete(KEYS.source(key));
  await store.delete(KEYS.work(key));
}

export class JobStorage {
  readonly shop = new ShopStorage();
  readonly #open = connection('nestling', STORE);
  /** By a project's id. The two differ once another tab has changed the project, or if it was opened again. */
  readonly #keys = new Map<string, string>();
  /** What this tab last saw under each key. It must not keep every source that was ever opened in memory. */
  readonly #seen = new Map<string, { revision: string; source: WeakRef<Source> }>();
  readonly #sourceRecords = new WeakMap<Source, JsonRecord>();

  /** `tabStorage` gives `sessionStorage`, which some privacy settings forbid even to look at. */
  constructor(private readonly tabStorage: () => TabStorage) {}

  /** The latest first. */
  async list(): Promise<RecentJob[]> {
    return readIndex((await this.#open()).transaction(STORE).store);
  }

  /** Defaults that cannot be used count as none. */
  async loadDefaults(): Promise<Defaults | undefined> {
    const record: unknown = await (await this.#open()).get(STORE, KEYS.defaults);
    if (!isDefaults(record)) return undefined;
    const { choices, setup } = record as { choices: Choices; setup?: Setup };
    return { ...choices, setup };
  }

  async saveDefaults({ setup, ...choices }: Defaults): Promise<void> {
    await this.#transact((store) => store.put({ version: VERSION, choices, setup }, KEYS.defaults));
  }

  /** By name, the choices that were last made for those of `files` that have any, under whatever name. */
  async recallChoices(files: InputFile[]): Promise<[name: string, own: FileSettings][]> {
    const known = await readKnownDrawings((await this.#open()).transaction(STORE).store);
    if (!known?.size) return [];
    const recalled: [string, FileSettings][] = [];
    for (const { name, bytes } of files) {
      const own = known.get(await fingerprintOf(bytes));
      if (own) recalled.push([name, own]);
    }
    return recalled;
  }

  /** Settings without any choice make it forget the drawing. */
  async rememberChoices({ bytes }: InputFile, own: FileSettings): Promise<void> {
    const fingerprint = await fingerprintOf(bytes);
    await this.#transact(async (store) => {
      const known = await readKnownDrawings(store);
      if (!known) return;
      known.delete(fingerprint);
      if (hasChoices(own)) known.set(fingerprint, own);
      const record: DrawingsRecord = { version: DRAWINGS_VERSION, known: [...known].slice(-MAX_KNOWN_DRAWINGS) };
      await store.put(record, KEYS.drawings);
    });
  }

  /** The key of the project that this tab showed before its reload, or else of the latest. */
  async lastShown(): Promise<string | undefined> {
    const [migrated, jobs] = [await this.#moveVersion1(), await this.list()];
    const own = this.#withTabStorage((storage) => storage.getItem(TAB_KEY));
    return migrated ?? (own === '' ? undefined : (jobs.find(({ id }) => id === own) ?? jobs[0])?.id);
  }

  /** Makes a reload of this tab show that project, or none. */
  setShown(id: string | undefined): void {
    this.#withTabStorage((storage) => storage.setItem(TAB_KEY, id === undefined ? '' : this.keyOf(id)));
  }

  keyOf(id: string): string {
    return this.#keys.get(id) ?? id;
  }

  /** With `id`, this tab goes on with the project under that id, and its saves replace the stored one. */
  async load(key: string, id?: string): Promise<StoredProject> {
    const { store } = (await this.#open()).transaction(STORE);
    const get = (name: string) => store.get(name) as Promise<JsonRecord | undefined>;
    const [index, source, work] = await Promise.all([readIndex(store), get(KEYS.source(key)), get(KEYS.work(key))]);
    const entry = index.find((other) => other.id === key);
    if (!entry) throw new Error('the browser no longer keeps it');
    if (!source || !work) throw damaged('a part of it is missing');
    assertVersion(work.version);
    const stored = upgrade(work.version, {
      source: { ...(JSON.parse(source.json) as object), files: source.files },
      work: JSON.parse(work.json) as unknown,
    });
    // A source that was migrated has to be written again with the next save.
    if (id !== undefined) this.#remember(id, entry, source.version === VERSION ? stored.source : { ...stored.source });
    return stored;
  }

  /** If another tab has changed the project meanwhile, that version stays and this one is kept beside it. */
  async save(
    id: string,
    stored: StoredProject,
    hasRemnant: boolean,
  ): Promise<{ recent: RecentJob[]; isForked: boolean }> {
    const { files, ...rest } = stored.source;
    const source = this.#sourceRecords.get(stored.source) ?? { version: VERSION, files, json: await toJson(rest) };
    this.#sourceRecords.set(stored.source, source);
    const work = { version: VERSION, json: await toJson(stored.work) };
    await yieldToEventLoop();
    const seen = this.#seen.get(this.keyOf(id));
    const { entry, ...outcome } = await this.#transact(async (store) => {
      const index = await readIndex(store);
      const old = index.find((other) => other.id === this.keyOf(id));
      const isForked = old !== undefined && old.revision !== seen?.revision;
      const key = isForked ? newId() : this.keyOf(id);
      const entry = { id: key, name: nameOf(stored.source), hasRemnant, savedAt: Date.now(), revision: newId() };
      const recent = [entry, ...index.filter((other) => other.id !== key)];
      for (const oldest of recent.splice(MAX_RECENT_JOBS)) await remove(store, oldest.id);
      if (!old || isForked || seen?.source.deref() !== stored.source) await store.put(source, KEYS.source(key));
      await store.put(work, KEYS.work(key));
      await store.put(recent, KEYS.index);
      return { entry, recent, isForked };
    });
    this.#remember(id, entry, stored.source);
    return outcome;
  }

  forget(key: string): Promise<RecentJob[]> {
    return this.#transact(async (store) => {
      const others = (await readIndex(store)).filter(({ id }) => id !== key);
      await remove(store, key);
      await store.put(others, KEYS.index);
      return others;
    });
  }

  /** All of `change` is written, or none of it. */
  async #transact<Result>(change: (store: WritableStore) => Promise<Result>): Promise<Result> {
    const transaction = (await this.#open()).transaction(STORE, 'readwrite');
    const changed = change(transaction.store).catch((error: unknown) => {
      // A failed request aborts its transaction by itself, but an exception does not.
      if (!transaction.error) transaction.abort();
      throw error;
    });
    const [result] = await Promise.all([changed, transaction.done]);
    return result;
  }

  #withTabStorage<Result>(use: (storage: TabStorage) => Result): Result | undefined {
    try {
      return use(this.tabStorage());
    } catch {
      // A reload then shows the latest project of any tab.
      return undefined;
    }
  }

  #remember(id: string, { id: key, revision }: RecentJob, source: Source): void {
    this.#keys.set(id, key);
    this.#seen.set(key, { revision, source: new WeakRef(source) });
  }

  /** Moves the one project of version 1 among the recent jobs, and gives its key. */
  async #moveVersion1(): Promise<string | undefined> {
    const database = await this.#open();
    const old = (await database.get(STORE, KEYS.latest)) as { version?: unknown } | undefined;
    if (old === undefined) return undefined;
    let stored: StoredProject;
    try {
      stored = upgrade(old.version, old);
    } catch (error) {
      await database.put(STORE, old, KEYS.unreadable);
      await database.delete(STORE, KEYS.latest);
      throw error;
    }
    const key = newId();
    await this.save(key, stored, stored.work.solution !== undefined && !stored.source.job.stock.every(isRoll));
    await database.delete(STORE, KEYS.latest);
    return key;
  }
}
