// What is stored in the queue. Tasks outlive processes and releases, so this is a stored format with a version.

import type { InputFile, JobInput, Solution } from '../../engine/types.js';
import type { Budget } from '../options.js';

export const VERSION = 1;

interface StoredFile {
  name: string;
  base64: string;
}

/** The strings are JSON. */
interface StoredOrder {
  order: string;
  files: StoredFile[];
  catalogue: string;
}

export type Task =
  | { call: 'nest'; job: JobInput; budget: Budget }
  | { call: 'quote'; job: JobInput; prices: string }
  | ({ call: 'quoteOrder' } & StoredOrder)
  | ({ call: 'verify' } & StoredOrder);

export type StoredTask = Task & { version: number };

export interface NestAnswer {
  solution: Solution;
  /** `Totals.score`. The workers of release 0.1 store only its first three entries. */
  rank: number[];
}

/** BullMQ keeps only the message of an error, so a refusal is told from a crash by this start. */
export const REFUSED = 'Refused: ';

/** A client that no longer wants a running task writes this in its log, where the worker looks for it. */
export const WITHDRAWN = 'withdrawn';

export const encodeFile = ({ name, bytes }: InputFile): StoredFile => ({
  name,
  base64: Buffer.from(bytes).toString('base64'),
});

export const decodeFile = ({ name, base64 }: StoredFile): InputFile => ({ name, bytes: Buffer.from(base64, 'base64') });
