// Serves the built page, and nothing else, on loopback.

import { existsSync } from 'node:fs';
import { readFile, readdir } from 'node:fs/promises';
import { createServer } from 'node:http';
import path from 'node:path';

import { ScriptError, inRoot, main } from './shell.js';

const TYPES = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
  '.wasm': 'application/wasm',
};

/** Browsers allow shared memory, and so threads, only on pages served with these. */
export const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

/** The plain files in a folder and below it, by their addresses. Links may lead anywhere, and dotfiles are private. */
async function siteFiles(folder, address = '/') {
  const entries = (await readdir(folder, { withFileTypes: true })).filter(({ name }) => !name.startsWith('.'));
  const lists = entries.map((entry) => {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) return siteFiles(file, `${address}${entry.name}/`);
    return entry.isFile() ? [[address + entry.name, file]] : [];
  });
  return (await Promise.all(lists)).flat();
}

async function answer(request, folder) {
  if (!['GET', 'HEAD'].includes(request.method)) return { status: 405, body: 'Only GET and HEAD are served.' };
  const wanted = request.url.split('?')[0].replace(/\/$/, '/index.html');
  // The address only picks from the site's own list of files, so it can never lead outside.
  const file = new Map(await siteFiles(folder)).get(wanted);
  if (!file) return { status: 404, body: 'Not found.' };
  const type = TYPES[path.extname(file)] ?? 'application/octet-stream';
  return { status: 200, type, body: await readFile(file) };
}

/** Port 0 takes any free one. */
export async function serve({ port = 0, isolated = true, folder = inRoot('dist') } = {}) {
  if (!existsSync(path.join(folder, 'index.html')))
    throw new ScriptError('There is no build to serve. Run `npm start`.');
  const server = createServer(async (request, response) => {
    const { status, type, body } = await answer(request, folder).catch(() => ({
      status: 503,
      body: 'The site is being rebuilt.',
    }));
    const headers = {
      'Content-Type': type ?? TYPES['.txt'],
      'Cache-Control': 'no-cache',
      'X-Content-Type-Options': 'nosniff',
    };
    response.writeHead(status, { ...headers, ...(isolated && ISOLATION) }).end(body);
  });
  await new Promise((resolve, reject) => {
    server.on('error', (error) =>
      reject(new ScriptError(`Cannot listen on port ${port} (${error.code}). Set PORT to another.`)),
    );
    server.listen(port, '127.0.0.1', resolve);
  });
  return { url: `http://127.0.0.1:${server.address().port}/`, close: () => server.close().closeAllConnections() };
}

export async function serveOnPort() {
  const port = Number(process.env.PORT || 8080);
  if (!Number.isInteger(port) || port < 0 || port > 65535)
    throw new ScriptError('PORT must be a whole number up to 65535.');
  console.log(`Nestling is at ${(await serve({ port })).url}`);
}

await main(import.meta.url, serveOnPort);
