// Stands in for the engine's survey of a drawing and its structured notices, until the core offers them.

import type { Engine } from '../engine/engine';
import type * as Core from '../engine/types';

export interface Note {
  file?: string;
  place?: string;
  message: string;
  position?: [number, number];
}
export type FileSettings = Pick<Core.JobSettings, 'drawing_units' | 'layers'>;
export type JobSettings = Core.JobSettings & { files?: Record<string, FileSettings> };
export type Reading = Core.Reading & { notes: Note[]; refusals: Note[]; part_files: string[] };
export interface Survey extends Record<'x' | 'y' | 'length' | 'width', number> {
  summary: Core.DrawingSummary;
  strokes: { role: Core.Role; lines: Core.Outline }[];
  notes: Note[];
  refusal?: Note;
}

export const surveyor = (engine: Engine) =>
  engine as Engine & { survey(file: Core.InputFile, settings: JobSettings): Promise<Survey | undefined> };
