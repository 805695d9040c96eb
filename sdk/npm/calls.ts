// The package's functions, on an engine of the caller's choice.

import type { Engine } from '../engine/engine.js';
import type { QuoteRequest } from '../engine/protocol.js';
import type {
  Catalogue,
  Export,
  ExportOptions,
  Job,
  JobInput,
  Order,
  Prices,
  Quote,
  Report,
  Solution,
  SolutionInput,
  Verdict,
} from '../engine/types.js';
import { abortable } from './abort.js';
import {
  BUDGET,
  CALL,
  READ,
  SEARCH,
  WRITE,
  checkOptions,
  inputFile,
  inputFiles,
  jsonOf,
  plain,
  plainObject,
} from './arguments.js';
import { Crash, Refusal, priced } from './errors.js';
import type { CallOptions, FileSource, NestOptions, ReadOptions, Reading, SearchOptions } from './options.js';

type Files = FileSource | Iterable<FileSource>;

/** Has the job read as a file, which refuses unknown fields and names the place of every fault. */
export async function validJob(engine: Engine, job: JobInput, signal?: AbortSignal): Promise<Job> {
  const copy = plainObject(job, 'job');
  await engine.read([await inputFile({ name: 'job', bytes: JSON.stringify(copy) })], {}, signal);
  // Not what was read, since JSON has lost the sign of -0. The core fills in the defaults again.
  return copy as Job;
}

export async function read(engine: Engine, files: Files, options: ReadOptions): Promise<Reading> {
  checkOptions(options, READ);
  const { signal, stock, ...settings } = options;
  return abortable(signal, async (signal) => {
    const given = { ...plain(settings, 'options'), stock: stock && (await inputFile(stock)) };
    const { job, notices, refused, drawings } = await engine.read(await inputFiles(files), given, signal);
    return { job, notices, refused, drawings };
  });
}

export async function nest(engine: Engine, job: JobInput, options: NestOptions): Promise<Solution> {
  checkOptions(options, { ...BUDGET, ...SEARCH });
  const { signal, onProgress, onImproved, settings = {}, ...run } = options;
  if (run.seconds !== undefined && run.work !== undefined) throw new Refusal('Give "seconds" or "work", not both.');
  const words = Object.entries(plain(settings, 'settings')).map(([key, value]) => [key, String(value)] as const);
  return abortable(signal, async (signal, guard) => {
    const { solution, crash } = await engine.nest(await validJob(engine, job, signal), {
      ...plain(run, 'options'),
      settings: Object.fromEntries(words),
      signal,
      onProgress: guard(onProgress),
      onImproved: guard(onImproved),
    });
    if (crash || !solution) throw crash ?? new Crash('the search ended without a layout');
    return solution;
  });
}

export async function check(
  engine: Engine,
  job: JobInput,
  solution: SolutionInput,
  options: CallOptions,
): Promise<Report> {
  checkOptions(options, CALL);
  const copy = plainObject(solution, 'solution') as Solution;
  return abortable(options.signal, async (signal) => engine.check(await validJob(engine, job, signal), copy, signal));
}

export async function write(
  engine: Engine,
  job: JobInput,
  solution: SolutionInput,
  options: ExportOptions & CallOptions,
): Promise<Export> {
  checkOptions(options, WRITE);
  const { signal, ...format } = options;
  const copy = plainObject(solution, 'solution') as Solution;
  return abortable(signal, async (signal) =>
    engine.write(await validJob(engine, job, signal), copy, plain(format, 'options'), signal),
  );
}

async function price(
  engine: Engine,
  options: SearchOptions,
  request: (signal: AbortSignal) => Promise<QuoteRequest>,
): Promise<Quote> {
  checkOptions(options, SEARCH);
  return abortable(options.signal, async (signal, guard) => {
    const listeners = { onProgress: guard(options.onProgress), onImproved: guard(options.onImproved) };
    return priced(await engine.quote(await request(signal), { signal, threads: options.threads, ...listeners }));
  });
}

export function quote(engine: Engine, job: JobInput, prices: Prices | string, options: SearchOptions): Promise<Quote> {
  return price(engine, options, async (signal) => ({
    prices: jsonOf(prices, 'prices'),
    job: await validJob(engine, job, signal),
  }));
}

/** The documents of an order, as the core takes them. */
export async function orderOf(order: Order | string, files: Files, catalogue: Catalogue | string) {
  return { order: jsonOf(order, 'order'), catalogue: jsonOf(catalogue, 'catalogue'), files: await inputFiles(files) };
}

export function quoteOrder(
  engine: Engine,
  order: Order | string,
  files: Files,
  catalogue: Catalogue | string,
  options: SearchOptions,
): Promise<Quote> {
  return price(engine, options, () => orderOf(order, files, catalogue));
}

/** A submitted order is never the caller's mistake, so whatever it is, the core gets it and finds the fault. */
export const submitted = (order: unknown): string =>
  typeof order === 'string' ? order : JSON.stringify(order ?? null);

export async function verify(
  engine: Engine,
  order: Order | string,
  files: Files,
  catalogue: Catalogue | string,
  options: CallOptions,
): Promise<Verdict> {
  checkOptions(options, CALL);
  return abortable(options.signal, async (signal) => {
    const given = await orderOf(submitted(order), files, catalogue);
    return engine.verify(given.order, given.files, given.catalogue, signal);
  });
}
