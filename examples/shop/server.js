// A small cutting shop: an order form with the widget, and a server that trusts no price from a browser.
//
// After `npm run build`, start it with `node examples/shop/server.js`. It keeps its orders in `ORDERS`.

import { randomUUID } from 'node:crypto';
import { readFile, readdir } from 'node:fs/promises';
import { createServer } from 'node:http';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

import { verify } from 'nestling';

import { cuttingPlan } from './cutting.js';
import { Orders, orderId } from './orders.js';
import { notFound, orderForm, priceChange, receipt, refusal } from './pages.js';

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
  'Cache-Control': 'private, no-cache',
  // A receipt's address is all that guards it.
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; connect-src 'self'; " +
    "style-src 'self'; img-src data:; form-action 'self'; require-trusted-types-for 'script'; trusted-types nestling",
};

const refused = (status, explanation) => ({ status, body: refusal(explanation) });

/** A request only picks from this list, so its address can never lead to another file. */
async function staticFiles(folders) {
  const files = new Map();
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

/** What the widget's form holds. Nothing, if it is another. */
async function submissionOf(body, contentType = '') {
  try {
    const form = await new Response(body, { headers: { 'Content-Type': contentType } }).formData();
    const [text, email, token] = ['order', 'email', 'token'].map((name) => form.get(name));
    if (typeof email !== 'string' || !email) return undefined;
    const { material, extras, files } = JSON.parse(text);
    const uploads = form.getAll('order_files[]').filter((file) => typeof file !== 'string');
    const drawings = await Promise.all(
      uploads.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })),
    );
    return { text, email, token, choices: { material, extras, files }, drawings };
  } catch {
    return undefined;
  }
}

/** A redirect, so that reloading the receipt does not send the form again. */
const toReceipt = (id) => ({ status: 303, headers: { Location: `/order/${id}` } });

async function judgeOrder(id, { text, email, choices, drawings }, { catalogue, orders, accept }) {
  if (await orders.find(id)) return toReceipt(id);
  // The catalogue is the server's own, and from here on so are the job and the quote.
  const verdict = await verify(text, drawings, catalogue);
  const { valid, faults, notices, job, quote } = verdict;
  if (!valid) {
    const isOnlyPrice = quote && faults.every(({ kind }) => kind === 'price');
    const explanation = 'We cannot take this order as it was sent. Please go back, check it and place it again.';
    return { status: 422, body: isOnlyPrice ? priceChange(quote, faults) : refusal(explanation, faults) };
  }
  const { materials, cuttingFiles } = await cuttingPlan(verdict, JSON.parse(catalogue));
  const order = { id, placed: new Date().toISOString(), email, ...choices, materials, notices, job, quote };
  await orders.keep(order, { cuttingFiles, drawings }, accept);
  return toReceipt(id);
}

async function takeOrder(request, shop) {
  const body = await bodyOf(request);
  if (!body) return refused(413, `The upload is past the limit of ${MAX_FILE_BYTES / 1e6} MB.`);
  const submission = await submissionOf(body, request.headers['content-type']);
  if (!submission) return refused(400, 'The form lacks a priced order or an email address.');
  // A double tap arrives while the first is being judged, and gets the same answer.
  const id = orderId(submission);
  const { judging } = shop;
  if (!judging.has(id))
    judging.set(
      id,
      judgeOrder(id, submission, shop).finally(() => judging.delete(id)),
    );
  return judging.get(id);
}

/** The receipt or the cutting file at this address, if there is one. */
async function keptOrder(address, orders) {
  const [, id, file] = /^\/order\/([0-9a-f]{32})(?:\/(.+))?$/.exec(address) ?? [];
  const order = id && (await orders.find(id));
  if (!order) return undefined;
  if (!file) return { body: receipt(order) };
  const body = await orders.cuttingFile(order, file);
  const headers = { 'Content-Disposition': `attachment; filename="${id.slice(0, 8)}-${file}"` };
  return body && { type: 'image/svg+xml', headers, body };
}

/** `accept` is where a real shop would take payment. It is called once for an order. Port 0 takes any free one. */
export async function openShop({ port = 0, accept, folders = FOLDERS, orders = resolved('./orders') }) {
  const files = await staticFiles(folders);
  const catalogue = files.get('/catalogue.json').body.toString();
  const shop = { catalogue, accept, orders: new Orders(orders), judging: new Map() };
  for (const draft of await shop.orders.drafts())
    console.warn(`${draft} is an order that a crash cut short. See whether it was paid for, then delete it.`);
  const answer = async (request) => {
    const [address] = request.url.split('?');
    if (request.method === 'POST' && address === '/order') return takeOrder(request, shop);
    if (!['GET', 'HEAD'].includes(request.method)) return undefined;
    if (address === '/') return { body: orderForm({ maxFileBytes: MAX_FILE_BYTES, token: randomUUID() }) };
    return files.get(address) ?? keptOrder(address, shop.orders);
  };
  const server = createServer(async (request, response) => {
    const reply = await answer(request).catch((error) => {
      console.error(error);
      return refused(500, 'Something went wrong on our side. Please try again.');
    });
    const {
      status = 200,
      type = 'text/html; charset=utf-8',
      headers,
      body,
    } = reply ?? { status: 404, body: notFound() };
    response.writeHead(status, { ...HEADERS, 'Content-Type': type, ...headers }).end(body);
  });
  await new Promise((resolve, reject) => server.on('error', reject).listen(port, '127.0.0.1', resolve));
  return { url: `http://127.0.0.1:${server.address().port}/`, close: () => server.close().closeAllConnections() };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const accept = ({ id, email, materials, quote }) =>
    console.log(
      `${id}: ${JSON.stringify(email)} ordered ${quote.parts} parts in ${materials.map(({ id }) => id).join(' and ')} for ${quote.total} ${quote.currency}.`,
    );
  const { url } = await openShop({ port: Number(process.env.PORT || 8081), orders: process.env.ORDERS, accept });
  console.log(`The shop is at ${url}`);
}
