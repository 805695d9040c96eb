// The jobs that a race can be run on: samples, files, and a file's job carried in a link.

import type { InputFile, Job } from '../../../sdk/engine/types';
import { job, part } from '../walk/story';

/** Longer addresses are cut short by mail and chat programs. It also bounds what a link can unpack to. */
export const MOST_PACKED = 8000;
/** The core's limit, applied before a file is loaded into memory. */
const MOST_BYTES = 256 * 2 ** 20;

const SMALL = job({ width: 8 }, [
  part('wedge', 2, [0], '0,0 5,0 0,4'),
  part('diamond', 2, [0], '2,0 4,2 2,4 0,2'),
  part('elbow', 1, [0], '0,3 3,3 3,0 5,0 5,5 0,5'),
  part('block', 1, [0], '0,0 3,0 3,3 0,3'),
]);

const fetched = (name: string, address: URL) => async (): Promise<InputFile> => {
  const response = await fetch(address).catch(() => undefined);
  if (!response?.ok) throw new Error(`${name} could not be loaded. Check your connection and try again.`);
  return { name, bytes: new Uint8Array(await response.arrayBuffer()) };
};

/** By their names in links. */
export const SAMPLES: Record<string, { title: string; load(): Promise<InputFile> }> = {
  shapes0: {
    title: 'SHAPES0, a classic test',
    load: fetched('shapes0.txt', new URL('../../samples/shapes0.txt', import.meta.url)),
  },
  small: {
    title: 'Six parts, few enough for a proof',
    load: () => Promise.resolve({ name: 'Six parts.json', bytes: new TextEncoder().encode(JSON.stringify(SMALL)) }),
  },
  shirts: {
    title: 'Shirts on a roll',
    load: fetched('shirts.json', new URL('../../samples/shirts.json', import.meta.url)),
  },
  brackets: {
    title: 'Brackets on steel sheets',
    load: fetched('brackets.json', new URL('../../samples/brackets.json', import.meta.url)),
  },
  leather: {
    title: 'Leather with defects',
    load: fetched('leather.json', new URL('../../samples/leather.json', import.meta.url)),
  },
};

export async function opened(file: File): Promise<InputFile> {
  if (file.size > MOST_BYTES) throw new Error(`${file.name} is past the limit of 256 MB. Split the job.`);
  const bytes = await file.arrayBuffer().catch(() => undefined);
  if (!bytes) throw new Error(`${file.name} could not be opened. If it is a folder, drop the files in it.`);
  return { name: file.name, bytes: new Uint8Array(bytes) };
}

const through = async (content: BlobPart, stream: GenericTransformStream) =>
  new Uint8Array(await new Response(new Blob([content]).stream().pipeThrough(stream)).arrayBuffer());

/** Nothing if it is too long for a link. Marks and text are left out, since no method looks at them. */
export async function packed(job: Job): Promise<string | undefined> {
  const parts = job.parts.map((part) => ({ ...part, drawing: undefined }));
  const bytes = await through(JSON.stringify({ ...job, parts }), new CompressionStream('deflate'));
  if (bytes.length > 0.75 * MOST_PACKED) return undefined;
  return btoa(String.fromCharCode(...bytes))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');
}

export async function unpacked(text: string): Promise<InputFile> {
  try {
    const bytes = Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (letter) =>
      letter.charCodeAt(0),
    );
    return { name: 'link.json', bytes: await through(bytes, new DecompressionStream('deflate')) };
  } catch {
    throw new Error('the job in the link is damaged, or was cut short. Ask for the link again, or choose a job.');
  }
}
