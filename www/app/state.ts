// Everything that the page shows.

import type {
  ExportOptions,
  InputFile,
  Job,
  JobSettings,
  Method,
  Part,
  PartShape,
  Progress,
  Reading,
  Report,
  Shapes,
  Solution,
  Units,
} from '../../sdk/engine/types';
import type { Edits } from './job/edits';
import { Ruler } from './lengths';

export type Fault = Report['faults'][number];

/** The files of a job, and what was read from them. */
export interface Source extends Reading {
  files: InputFile[];
  settings: JobSettings;
  /** Of `job.parts`. */
  partShapes: PartShape[];
}

/** A row of the parts list. A part with the quantity 0 is not in the job. */
export interface Entry {
  part: Part;
  shape: PartShape;
  /** Its place in the job, which gives its colour. */
  index?: number;
}

/** The best density at a moment of the search. */
export type CurvePoint = [seconds: number, density: number];

/** A job with where it came from and what has become of it. It is never changed, so undo keeps it as it is. */
export interface ShownNest {
  /** Stays through every edit, and names the job in the browser's storage. */
  id: string;
  source: Source;
  edits: Edits;
  entries: Entry[];
  /** The source's job with the edits and the pins. */
  job: Job;
  shapes: Shapes;
  solution?: Solution;
  /** What the checker holds against `solution`. Any fault blocks the exports. */
  faults: Fault[];
  curve: CurvePoint[];
}

/** What the user has chosen that outlasts a job. */
export interface Choices {
  method: string;
  /** Those of `method` that are not left to their defaults. */
  methodSettings: Record<string, string>;
  cutting: Omit<ExportOptions, 'format'>;
  /** In which lengths are shown and typed; the job's own unless given. */
  units?: Units;
}

export const DEFAULT_CHOICES: Choices = { method: 'auto', methodSettings: {}, cutting: {} };

/** A job that the browser keeps. */
export interface RecentJob {
  id: string;
  name: string;
  /** In milliseconds since 1970. */
  savedAt: number;
  hasRemnant: boolean;
}

export interface State {
  nest?: ShownNest;
  choices: Choices;
  /** Empty until the engine has started. */
  methods: Method[];
  /** The time for a run, unless `work` is set. */
  seconds: number;
  work?: number;
  /** Present during a run. */
  progress?: Progress;
  /** Of the latest run. */
  threads: number;
  /** How many changes are being read or waiting their turn. */
  pending: number;
  /** How many changes are being written to the browser's storage. */
  saving: number;
  /** Why the browser does not hold the present state. */
  unsaved?: string;
  /** The job of the last visit is on its way. */
  isRestoring: boolean;
  /** The latest first. */
  recent: RecentJob[];
  /** The names of the actions that undo and redo would take back and repeat. */
  undoable?: string;
  redoable?: string;
  error?: string;
  /** The files that `error` is about, if none could be read. Other roles or units may help. */
  rejected?: InputFile[];
  /** About the page, where the source's notices are about the files. */
  warnings: string[];
  /** About the latest download of the present nest. */
  exportNotices?: string[];
}

/** The layout is about to change by itself, so it cannot be edited. */
export const isBusy = ({ progress, pending }: State): boolean => progress !== undefined || pending > 0;

export function phaseOf(state: State): 'empty' | 'running' | 'done' | 'error' {
  if (isBusy(state) || state.saving > 0) return 'running';
  if (state.error !== undefined) return 'error';
  return state.nest?.solution ? 'done' : 'empty';
}

export const hasParts = (job: Job): boolean => job.parts.length > 0;
export const hasStock = (job: Job): boolean => job.stock.length > 0;
export const isComplete = (job: Job): boolean => hasParts(job) && hasStock(job);

export const rulerOf = ({ nest, choices }: State): Ruler => new Ruler(nest?.job.units ?? 'mm', choices.units);

export function nameOf({ job, source: { files } }: ShownNest): string {
  const [first, ...others] = files;
  const name = job.name ?? first?.name ?? 'New job';
  return others.length > 0 ? `${name} and ${others.length} more` : name;
}
