// A whole project as one JSON file, with its input files in base64.

import { yieldToEventLoop } from '../../../sdk/engine/chunks';
import { messageOf } from '../../../sdk/engine/errors';
import type { InputFile } from '../../../sdk/engine/types';
import { toJson } from './json';
import { type StoredProject, VERSION, assertVersion, damaged, upgrade } from './stored-project';

const FORMAT = 'nestling-project';
export const PROJECT_EXTENSION = '.nestling';
/** Version 1 of the file holds version 2 of the data, and so on. */
const VERSION_OFFSET = 1;
/** A tool that sorts the keys leaves `format` first, too. */
const HEAD_BYTES = 512;
/** A multiple of 3, so that the pieces of base64 can be joined. */
const BYTES_AT_A_TIME = 30_000;

export function isProjectFile({ name, bytes }: InputFile): boolean {
  const head = new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES));
  return name.toLowerCase().endsWith(PROJECT_EXTENSION) || new RegExp(`"format"\\s*:\\s*"${FORMAT}"`).test(head);
}

async function encodeFile({ bytes, ...file }: InputFile) {
  let base64 = '';
  for (let start = 0; start < bytes.length; start += BYTES_AT_A_TIME) {
    base64 += btoa(String.fromCharCode(...bytes.subarray(start, start + BYTES_AT_A_TIME)));
    await yieldToEventLoop();
  }
  return { ...file, base64 };
}

function decodeFile({ base64, ...file }: { name: string; base64: string }): InputFile {
  try {
    const letters = atob(base64);
    return { ...file, bytes: new Uint8Array(letters.length).map((_, index) => letters.charCodeAt(index)) };
  } catch (error) {
    throw damaged(`its copy of ${file.name} is not in base64`, error);
  }
}

export async function writeProjectFile({ source, work }: StoredProject): Promise<string> {
  const files = await Promise.all(source.files.map(encodeFile));
  return toJson({ format: FORMAT, version: VERSION - VERSION_OFFSET, source: { ...source, files }, work });
}

export function readProjectFile({ bytes }: InputFile): StoredProject {
  if (bytes.length === 0) throw new Error('the file is empty');
  let content: { version?: unknown; source?: { files?: unknown }; work?: unknown } | null;
  try {
    content = JSON.parse(new TextDecoder().decode(bytes)) as typeof content;
  } catch (error) {
    throw new Error(`it is damaged or cut short: ${messageOf(error)}`, { cause: error });
  }
  const { version: fileVersion, source, work } = content ?? {};
  assertVersion(fileVersion);
  const version = fileVersion + VERSION_OFFSET;
  assertVersion(version);
  const files = Array.isArray(source?.files) ? source.files.map(decodeFile) : undefined;
  return upgrade(version, { source: { ...source, files }, work });
}
