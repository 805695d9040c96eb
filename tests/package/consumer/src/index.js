// A program of someone who has installed the package, for Node and for a page alike.

import { check, nest, read, write } from 'nestling';

async function nestMarker(text) {
  const { job } = await read({ name: 'marker.txt', bytes: text });
  let threads;
  const solution = await nest(job, { work: 5000, onProgress: (progress) => (threads = progress.threads) });
  const { faults, figures } = await check(job, solution);
  const { files } = await write(job, solution, { format: 'svg' });
  return { threads, faults, placed: figures.placed, layouts: solution.layouts, drawing: files[0].text };
}

globalThis.nestMarker = nestMarker;
