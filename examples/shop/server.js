// A small cutting shop: an order form with the widget, and a server that trusts no price from a browser.
//
// After `npm run build`, start it with `node examples/shop/server.js`.

import { readFile, readdir } from 'node:fs/promises';
import { createServer } from 'node:http';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

import { verify, write } from 'nestling';

import { orderForm, receipt, refusal } from './pages.js';

const MAX_FILE_BYTES = 10e6;
/** With room for the order, whose nest takes about 150 bytes a part. */
const MAX_BODY_BYTES = MAX_FILE_BYTES + 1e6;

const resolved = (name) => fileURLToPath(new URL(name, import.meta.url));
const FOLDERS = { '/': resolved('./public'), '/widget/': resolved('../../dist/widget') };
const TYPES = {
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.wasm': 'application/wasm',
};

const HEADERS = {
  'Cache-Control': 'no-cache',
  'X-Content-Type-Options': 'nosniff',
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; connect-src 'self'; " +
    "style-src 'self'; img-src data:; form-action 'self'; require-trusted-types-for 'script'; trusted-types nestling",
};

const refused = (status, kind, message) => ({ status, body: refusal('Order refused', [{ kind, message }]) });

/** A request only picks from this list, so its address can never lead to another file. */
async function staticFiles(folders) {
  const files = new Map([['/', { body: orderForm(MAX_FILE_BYTES) }]]);
  for (const [address, folder] of Object.entries(folders)) {
    const entries = await readdir(folder, { withFileTypes: true });
    // Links may lead anywhere, and dotfiles are private.
    for (const { name } of entries.filter((entry) => entry.isFile() && !entry.name.startsWith('.'))) {
      const type = TYPES[path.extname(name)] ?? 'text/plain';
      files.set(address + name, { type, body: await readFile(path.join(folder, name)) });
    }
  }
  return files;
}

/** Nothing, if it is too large. The rest is read and discarded, since a browser shows no answer before it has sent all. */
async function bodyOf(request) {
  const chunks = [];
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  return size <= MAX_BODY_BYTES ? Buffer.concat(chunks) : undefined;
}

async function takeOrder(request, catalogue, accept) {
  const body = await bodyOf(request);
  if (!body) return refused(413, 'upload', `The upload is past the limit of ${MAX_FILE_BYTES / 1e6} MB.`);
  const headers = { 'Content-Type': request.headers['content-type'] ?? '' };
  const form = await new Response(body, { headers }).formData().catch(() => new FormData());
  const [order, email] = [form.get('order'), form.get('email')];
  if (typeof order !== 'string' || typeof email !== 'string' || !email) {
    return refused(400, 'upload', 'The form lacks a priced order or an email address.');
  }
  const files = form.getAll('order_files[]').filter((file) => typeof file !== 'string');

  // The catalogue is the server's own, and from here on so are the job and the quote.
  const { valid, faults, job, quote } = await verify(order, files, catalogue);
  if (!valid) return { status: 422, body: refusal('Order refused', faults) };
  const cuttingFile = (await write(job, quote.solution, { format: 'svg' })).files[0].text;
  await accept({ email, material: JSON.parse(order).material, job, quote });
  return { body: receipt({ email, quote, cuttingFile }) };
}

/** `accept` is where a real shop would take payment and keep the order. Port 0 takes any free one. */
export async function openShop({ port = 0, accept, folders = FOLDERS }) {
  const files = await staticFiles(folders);
  const catalogue = files.get('/catalogue.json').body.toString();
  const answer = async (request) => {
    const [address] = request.url.split('?');
    if (request.method === 'POST' && address === '/order') return takeOrder(request, catalogue, accept);
    const file = ['GET', 'HEAD'].includes(request.method) && files.get(address);
    return file || { status: 404, body: refusal('Not found', []) };
  };
  const server = createServer(async (request, response) => {
    const reply = await answer(request).catch((error) => {
      console.error(error);
      return refused(500, 'server', 'Something went wrong on our side. Please try again.');
    });
    const { status = 200, type = 'text/html; charset=utf-8', body } = reply;
    response.writeHead(status, { ...HEADERS, 'Content-Type': type }).end(body);
  });
  await new Promise((resolve, reject) => server.on('error', reject).listen(port, '127.0.0.1', resolve));
  return { url: `http://127.0.0.1:${server.address().port}/`, close: () => server.close().closeAllConnections() };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const accept = ({ email, material, quote }) =>
    console.log(
      `${JSON.stringify(email)} ordered ${quote.parts} parts in ${material} for ${quote.total} ${quote.currency}.`,
    );
  console.log(`The shop is at ${(await openShop({ port: Number(process.env.PORT || 8081), accept })).url}`);
}
