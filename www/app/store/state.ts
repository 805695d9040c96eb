// Everything that the page shows.

import type { InputFile, Method, Progress } from '../../../sdk/engine/types';
import type { Choices, Nest, OpenProject } from '../project/project';
import type { RecentJob } from '../storage/job-storage';

/** What undo and redo bring back, whole. */
export interface Snapshot {
  open: OpenProject | undefined;
  nest: Nest | undefined;
  /** The choices with which a new project starts. */
  defaults: Choices;
}

/** A change that is being worked out, or waits its turn. */
export interface PendingChange {
  name: string;
  /** Ends its reading of files. */
  controller: AbortController;
}

export interface State extends Snapshot {
  /** Empty until the engine has started. */
  methods: Method[];
  /** The time for a search, unless `work` is set. */
  seconds: number;
  work?: number;
  /** Present during a search. */
  progress?: Progress;
  /** Of the latest search. */
  threads: number;
  pending: PendingChange[];
  /** How many saves to the browser's storage are under way. */
  saving: number;
  /** Why the browser does not hold the present state. */
  unsaved?: string;
  /** The project of the last visit is being opened. */
  isRestoring: boolean;
  /** The latest first. */
  recent: RecentJob[];
  /** The names of the steps in the history that undo and redo would take back and repeat. */
  undoable?: string;
  redoable?: string;
  error?: string;
  /** The files that `error` is about, if none could be read. Other roles or units may help. */
  rejected?: InputFile[];
  /** About the page, where the reading's notices are about the files. */
  warnings: string[];
  /** About the latest download of the present nest. */
  exportNotices?: string[];
}

/** The layout is about to change by itself, so it cannot be edited. */
export const isBusy = ({ progress, pending }: State): boolean => progress !== undefined || pending.length > 0;

/** The value of `data-state` on `<main>`. */
export function phaseOf(state: State): 'empty' | 'running' | 'done' | 'error' {
  if (isBusy(state) || state.saving > 0) return 'running';
  if (state.error !== undefined) return 'error';
  return state.nest ? 'done' : 'empty';
}
