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

async function priceInWidget(text, catalogue) {
  await import('nestling/widget');
  const widget = Object.assign(document.createElement('nestling-quote'), { catalogue });
  document.body.append(widget);
  return new Promise((resolve, reject) => {
    widget.addEventListener('nestling-quote', ({ detail }) => resolve(detail.quote.total));
    widget.addEventListener('nestling-error', ({ detail }) => reject(new Error(JSON.stringify(detail))));
    widget.addFiles([new File([text], 'tile.svg')]);
  });
}

Object.assign(globalThis, { nestMarker, priceInWidget });
