// Takes files from the browser's file picker.

import { loadFile } from '../../shared/files';
import type { LoadFiles } from '../actions/dropped-files';

/** Kept outside the document, which has one file input for scripts to find. */
const picker = Object.assign(document.createElement('input'), { type: 'file', multiple: true });

export const loaderOf =
  (files: File[]): LoadFiles =>
  () =>
    Promise.all(files.map(loadFile));

/** Passes on what `input` holds, and empties it so that the same file can be picked again after an edit. */
export function takeFiles(input: HTMLInputElement, use: (load: LoadFiles) => unknown): void {
  const files = [...(input.files ?? [])];
  input.value = '';
  if (files.length > 0) use(loaderOf(files));
}

export function pickFiles(use: (load: LoadFiles) => unknown): void {
  picker.onchange = () => takeFiles(picker, use);
  picker.click();
}
