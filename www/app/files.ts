// Files in and out of the page.

import { zip } from 'fflate';

import type { Export, InputFile } from '../../sdk/engine/types';

/** The core's limit, applied before a file is loaded into memory. */
const MOST_BYTES = 256 * 2 ** 20;

async function load(file: File): Promise<InputFile> {
  if (file.size > MOST_BYTES) throw new Error(`${file.name}: the file is past the limit of 256 MB. Split the job.`);
  try {
    return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
  } catch {
    throw new Error(`${file.name}: this could not be opened. If it is a folder, drop the files in it.`);
  }
}

export const loadFiles = (files: File[]): Promise<InputFile[]> => Promise.all(files.map(load));

/** Notices, settings and the list of files tell files apart by their names. */
export function withDistinctNames(files: InputFile[]): InputFile[] {
  const taken = new Set<string>();
  return files.map((file) => {
    let { name } = file;
    for (let number = 2; taken.has(name); number++) name = file.name.replace(/(\.[^.]*)?$/, ` (${number})$1`);
    taken.add(name);
    return name === file.name ? file : { ...file, name };
  });
}

/** Kept outside the page, which has one file input for scripts to find. */
const chooser = Object.assign(document.createElement('input'), { type: 'file', multiple: true });

/** Passes on what `input` holds, and empties it so that the same file can be picked again after an edit. */
export function takeFiles(input: HTMLInputElement, use: (load: () => Promise<InputFile[]>) => unknown): void {
  const files = [...(input.files ?? [])];
  input.value = '';
  if (files.length > 0) use(() => loadFiles(files));
}

export function chooseFiles(use: (load: () => Promise<InputFile[]>) => unknown): void {
  chooser.onchange = () => takeFiles(chooser, use);
  chooser.click();
}

/** A project file can give its files any name, and in an archive a path would lead out of the user's folder. */
export const asFileName = (name: string): string => name.replace(/^[.\s]+|[\\/:*?"<>|\p{Cc}]/gu, '_');

export function saveFile(name: string, content: BlobPart): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = name;
  link.click();
  // No event tells when the browser has taken the bytes.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Several files go into one archive, since browsers block a burst of downloads. */
export async function saveExport(stem: string, files: Export['files']): Promise<void> {
  const named = files.map(({ suffix, extension, text }) => [`${stem}${suffix}.${extension}`, text] as const);
  const [first] = named;
  if (!first) throw new Error('There is nothing to save, since no part was placed.');
  if (named.length === 1) {
    saveFile(...first);
    return;
  }
  const contents = Object.fromEntries(named.map(([name, text]) => [name, new TextEncoder().encode(text)]));
  const archive = await new Promise<Uint8Array>((resolve, reject) => {
    zip(contents, (error, bytes) => (error ? reject(error) : resolve(bytes)));
  });
  saveFile(`${stem}.zip`, archive.slice());
}

/** Prints a page of HTML in place of this one. */
export function print(page: string): void {
  document.querySelector('iframe.printed')?.remove();
  const frame = Object.assign(document.createElement('iframe'), {
    className: 'printed',
    title: 'Report',
    tabIndex: -1,
    ariaHidden: 'true',
  });
  frame.sandbox.add('allow-same-origin', 'allow-modals');
  frame.srcdoc = page;
  frame.onload = () => frame.contentWindow?.print();
  document.body.append(frame);
}

/** The whole window takes drops, and `<body>` has the class `dragging` meanwhile. An element with `data-drop` says what they are for. */
export function listenForDrops(onDrop: (files: File[], purpose: string | undefined) => void): void {
  const purposeOf = ({ target }: Event) =>
    target instanceof Element ? target.closest<HTMLElement>('[data-drop]')?.dataset.drop : undefined;
  const mark = (isDragging: boolean) => document.body.classList.toggle('dragging', isDragging);
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    mark(true);
    document.body.dataset.over = purposeOf(event) ?? '';
  });
  addEventListener('dragleave', (event) =>
    mark(event.relatedTarget !== null && document.body.classList.contains('dragging')),
  );
  addEventListener('drop', (event) => {
    mark(false);
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    onDrop(files, purposeOf(event));
  });
}
