// A change of the store's snapshot, and how one is worked out from an edited project.

import type { Engine } from '../../../sdk/engine/engine';
import type { Nest, OpenProject, Project } from '../project/project';
import { recompute } from '../results/derive';
import { carryNest } from '../results/nest';
import type { ReadSource } from '../results/reading';
import type { State } from './state';

/** A search from `start`, or else from nothing but the pins. The method is the project's unless given. */
export interface SearchRequest {
  start?: Nest;
  method?: string;
}

/** One step of the history. */
export interface Change extends Partial<Pick<State, 'defaults' | 'threads' | 'warnings'>> {
  /** In place of the name under which it was begun. */
  name?: string;
  open: OpenProject;
  nest: Nest | undefined;
  search?: SearchRequest;
}

/** From the present layout, if it is valid and the project's method can go on from it. */
export function resumption({ project }: OpenProject, nest: Nest | undefined): SearchRequest {
  const { method } = project.choices;
  const canResume = nest?.faults.length === 0 && (method === 'auto' || nest.solution.method === method);
  return { start: canResume ? nest : undefined };
}

/** The change from `before` to the `edited` project. It asks for a search only if the edit concerns the layout. */
export async function changeTo(
  store: { engine: Engine; state: State },
  before: OpenProject,
  edited: Project,
  signal: AbortSignal,
  fresh?: ReadSource,
): Promise<Change> {
  const { open, warnings } = await recompute(store.engine, before, edited, signal, fresh);
  // Looked up late, since a search goes on meanwhile.
  const { nest: shown, progress, defaults } = store.state;
  const nest = shown && (await carryNest(store.engine, shown, before.job, open.job));
  const [old, { choices }] = [before.project.choices, edited];
  const change = { open, nest, warnings, defaults: choices === old ? defaults : choices };
  // Afresh, so that the layout is that method's own.
  if (choices.method !== old.method || choices.methodSettings !== old.methodSettings) return { ...change, search: {} };
  // A search that is under way has the old job's ids, and so is taken up again.
  const needsSearch = open.job !== before.job && (!nest || progress !== undefined);
  return needsSearch ? { ...change, search: resumption(open, nest) } : change;
}
