// Reads a project's files with the engine.

import type { Engine } from '../../../sdk/engine/engine';
import type { InputFile, Job, JobSettings, Reading } from '../../../sdk/engine/types';
import { EMPTY_JOB } from '../project/job';
import type { Source, SourceReading } from '../project/project';
import { isEqual } from './equality';

export interface ReadSource {
  source: Source;
  reading: SourceReading;
}

type FileFacts = Omit<SourceReading, 'partShapes'>;

const NO_FILES: FileFacts & Pick<Reading, 'job'> = {
  job: EMPTY_JOB,
  drawings: [],
  notes: [],
  refusals: [],
  part_files: [],
};

/** A guess from the first bytes, for where a wrong answer costs only time or a link. The reader has the last word. */
export const looksLikeDrawing = ({ bytes }: InputFile): boolean =>
  /<svg|SECTION|Binary DXF/.test(new TextDecoder().decode(bytes.subarray(0, 8192)).replaceAll('\0', ''));

async function withShapes(engine: Engine, job: Job, facts: FileFacts): Promise<SourceReading> {
  const { drawings, notes, refusals, part_files } = facts;
  const { parts } = await engine.shapes({ ...job, stock: [] });
  return { drawings, notes, refusals, part_files, partShapes: parts };
}

export async function readSource(
  engine: Engine,
  { files, settings }: { files: InputFile[]; settings: JobSettings },
  signal?: AbortSignal,
): Promise<ReadSource> {
  const { job, ...facts } = files.length === 0 ? NO_FILES : await engine.read(files, settings, signal);
  return { source: { files, settings, job }, reading: await withShapes(engine, job, facts) };
}

/** Reads the files again for their notices and layers. The stored job holds, even if they now read otherwise. */
export async function readStoredSource(engine: Engine, source: Source, signal?: AbortSignal): Promise<SourceReading> {
  const { job, ...facts } = await engine.read(source.files, source.settings, signal).catch(() => NO_FILES);
  signal?.throwIfAborted();
  const part_files = isEqual(job.parts, source.job.parts) ? facts.part_files : [];
  return withShapes(engine, source.job, { ...facts, part_files });
}
