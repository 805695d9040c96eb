// Saves and prints what the engine writes for the open project. Each reports its own failure.

import { zip } from 'fflate';

import type { ExportFile, ExportFormat, ExportOptions, Job, Solution } from '../../../sdk/engine/types';
import { saveFile } from '../../shared/files';
import { afterEdits, layoutToDownload, projectToDownload } from '../actions/downloads';
import type { Choices, OpenProject } from '../project/project';
import { PROJECT_EXTENSION } from '../storage/project-file';
import type { Store } from '../store/store';

/** A project file can give its files any name, and in an archive a path would lead out of the user's folder. */
function stemOf({ project }: OpenProject): string {
  const stem = project.source.files[0]?.name.replace(/\.[^.]*$/, '') || 'parts';
  return stem.replace(/^[.\s]+|[\\/:*?"<>|\p{Cc}]/gu, '_');
}

/** Each format gets only the options that mean something in it. */
function optionsFor(format: ExportFormat, cutting: Choices['cutting']): ExportOptions {
  if (format === 'json') return { format };
  if (format === 'csv' || format === 'html') return { format, per_sheet: cutting.per_sheet ?? false };
  return { format, ...cutting };
}

/** Several files go into one archive, since browsers block a burst of downloads. */
async function saveFiles(stem: string, files: ExportFile[]): Promise<void> {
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

const withLayout = (store: Store, use: (job: Job, solution: Solution, open: OpenProject) => Promise<void>) =>
  layoutToDownload(store)
    .then(({ open, solution }) => use(open.job, solution, open))
    .catch((error: unknown) => store.fail(error));

/** The options that are given replace the project's. */
export const saveLayout = (store: Store, ...exports: (ExportOptions & { format: ExportFormat })[]): Promise<void> =>
  withLayout(store, async (job, solution, open) => {
    const write = ({ format, ...options }: (typeof exports)[number]) =>
      store.engine.write(job, solution, optionsFor(format, { ...open.project.choices.cutting, ...options }));
    const written = await Promise.all(exports.map(write));
    const files = written.flatMap(({ files }) => files);
    await saveFiles(`${stemOf(open)}-nest`, files);
    store.set({ exportNotices: [...new Set(written.flatMap(({ notices }) => notices))] });
  });

export const saveRemnant = (store: Store): Promise<void> =>
  withLayout(store, async (job, solution, open) =>
    saveFile(`${stemOf(open)}-remnant.json`, await store.engine.remnant(job, solution)),
  );

/** Through a hidden frame, so that the page stays as it is. */
export const printReport = (store: Store): Promise<void> =>
  withLayout(store, async (job, solution) => {
    const { files } = await store.engine.write(job, solution, { format: 'html', per_sheet: false });
    document.querySelector('iframe.printed')?.remove();
    const frame = document.createElement('iframe');
    frame.sandbox.add('allow-same-origin', 'allow-modals');
    Object.assign(frame, { className: 'printed', title: 'Report', tabIndex: -1, ariaHidden: 'true' });
    frame.srcdoc = files[0]?.text ?? '';
    frame.onload = () => frame.contentWindow?.print();
    document.body.append(frame);
  });

export const saveProject = (store: Store): Promise<void> =>
  projectToDownload(store)
    .then(({ open, text }) => saveFile(stemOf(open) + PROJECT_EXTENSION, text))
    .catch((error: unknown) => store.fail(error));

/** The linear model of the project's method, as an LP file. */
export const saveModel = (store: Store): Promise<void> =>
  afterEdits(store)
    .then(async ({ open }) => {
      if (!open) return;
      const { method, methodSettings: settings } = open.project.choices;
      saveFile(`${stemOf(open)}-${method}.lp`, await store.engine.writeModel(open.job, { method, settings }));
    })
    .catch((error: unknown) => store.fail(error));
