// Starts a project from files, or adds files to the open one.

import { Refusal, messageOf } from '../../../sdk/engine/errors';
import type { InputFile, JobSettings, Stock } from '../../../sdk/engine/types';
import { addStock, replaceStock } from '../edits/stock';
import { NO_EDITS, type OpenProject } from '../project/project';
import { derive, validate } from '../results/derive';
import { type ReadSource, readSource } from '../results/reading';
import { newId } from '../storage/job-storage';
import { isProjectFile, readProjectFile } from '../storage/project-file';
import { type Change, changeTo } from '../store/change';
import type { Store } from '../store/store';
import { type LoadFiles, readDropped, withDistinctNames } from './dropped-files';
import { reopen } from './recent';

/** `waiting` is a project without parts, whose id and edits the new one takes over. */
async function newProject(store: Store, fresh?: ReadSource, stock?: Stock[], waiting?: OpenProject): Promise<Change> {
  const { source, reading } = fresh ?? (await readSource(store.engine, { files: [], settings: {} }));
  const { edits, choices } = waiting?.project ?? { edits: NO_EDITS, choices: store.state.defaults };
  const project = {
    source,
    edits: stock ? { ...edits, stock, isStockSuggested: false } : edits,
    pins: source.job.pinned ?? [],
    choices,
  };
  const open = await derive(store.engine, waiting?.id ?? newId(), project, reading);
  await validate(store.engine, open.job);
  return { open, nest: undefined, search: {} };
}

async function openProjectFile(store: Store, [file, ...others]: InputFile[], signal: AbortSignal): Promise<Change> {
  if (!file || others.length > 0)
    throw new Error('A project holds a whole job. Open it alone, and then add the other files.');
  try {
    return { name: 'Open project', ...(await reopen(store, newId(), readProjectFile(file), signal)) };
  } catch (error) {
    signal.throwIfAborted();
    throw new Error(`${file.name}: the project could not be opened (${messageOf(error)}).`, { cause: error });
  }
}

/** Files of parts make a new project. A file of stock alone joins the parts that come with, before or after it. */
export function openFiles(store: Store, load: LoadFiles, settings: JobSettings = {}): Promise<void> {
  return store.change('Open files', async (signal) => {
    const dropped = withDistinctNames(await load());
    if (dropped.some(isProjectFile)) return openProjectFile(store, dropped, signal);
    const reading = readDropped(store.engine, dropped, { files: [], settings }, signal);
    const { fresh, stock } = await reading.catch((error: unknown) => {
      if (error instanceof Refusal) store.set({ rejected: dropped });
      throw error;
    });
    const { open } = store.state;
    if (fresh || !stock || !open) return newProject(store, fresh, stock, open?.rows.length === 0 ? open : undefined);
    const edit = replaceStock(stock);
    return { name: edit.name, ...(await changeTo(store, open, edit.apply(open), signal)) };
  });
}

export function addFiles(store: Store, load: LoadFiles): Promise<void> {
  if (!store.state.open) return openFiles(store, load);
  return store.changeOpen('Add files', async (open, signal) => {
    const { source } = open.project;
    const dropped = withDistinctNames(await load(), source.files);
    if (dropped.some(isProjectFile)) return openProjectFile(store, dropped, signal);
    const { fresh, stock } = await readDropped(store.engine, dropped, source, signal);
    const project = stock ? addStock(stock).apply(open) : open.project;
    return changeTo(store, open, { ...project, source: fresh?.source ?? source }, signal, fresh);
  });
}

/** A project without files, to be filled by hand. */
export const startEmpty = (store: Store): Promise<void> => store.change('New job', () => newProject(store));

/** A pane in shards, which fit together without any waste. */
export const openGlass = (store: Store, pieces: number, seed: number): Promise<void> =>
  openFiles(store, async () => {
    const { job } = await store.engine.glass(pieces, seed);
    return [{ name: `glass-${pieces}-${seed}.json`, bytes: new TextEncoder().encode(JSON.stringify(job)) }];
  });
