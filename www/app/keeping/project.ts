// A whole job as one JSON file: its files, edits, pins, layout and choices.

import { messageOf } from '../../../sdk/engine/errors';
import type { InputFile } from '../../../sdk/engine/types';
import { list, record, text } from './expect';
import { toJson } from './json';
import { type Saved, checked, requireVersion } from './saved';

const FORMAT = 'nestling-project';
const VERSION = 1;
export const PROJECT_EXTENSION = '.nestling';
/** A tool that sorts the keys leaves `format` first, too. */
const HEAD_BYTES = 512;

export function isProject({ name, bytes }: InputFile): boolean {
  const head = new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES));
  return name.toLowerCase().endsWith(PROJECT_EXTENSION) || new RegExp(`"format"\\s*:\\s*"${FORMAT}"`).test(head);
}

/** By the browser's reader, which works off the main thread. */
function toBase64(bytes: Uint8Array): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).split(',')[1] ?? '');
    reader.onerror = () => reject(new Error('A file of this job could not be packed. Close other tabs and try again.'));
    reader.readAsDataURL(new Blob([bytes.slice()]));
  });
}

function fromBase64(base64: string, name: string): Uint8Array {
  try {
    const letters = atob(base64);
    return new Uint8Array(letters.length).map((_, index) => letters.charCodeAt(index));
  } catch {
    throw new Error(`it is damaged: its copy of ${name} is not in base64`);
  }
}

export async function writeProject({ source, work }: Saved): Promise<string> {
  const files = await Promise.all(
    source.files.map(async ({ bytes, ...file }) => ({ ...file, base64: await toBase64(bytes) })),
  );
  return toJson({ format: FORMAT, version: VERSION, source: { ...source, files }, work });
}

export function readProject(file: InputFile): Saved {
  if (file.bytes.length === 0) throw new Error('the file is empty');
  let project: unknown;
  try {
    project = JSON.parse(new TextDecoder().decode(file.bytes));
  } catch (error) {
    throw new Error(`it is damaged or cut short: ${messageOf(error)}`, { cause: error });
  }
  requireVersion(project, VERSION);
  record({ source: record({ files: list(record({ name: text, base64: text })) }) })(project, '');
  const { source, work } = project as { source: { files: { name: string; base64: string }[] }; work: unknown };
  const files = source.files.map(({ base64, ...file }) => ({ ...file, bytes: fromBase64(base64, file.name) }));
  return checked({ source: { ...source, files }, work });
}
