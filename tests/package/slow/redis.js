// A Redis server and workers of a test's own, on loopback.

import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';

import { installRedis } from '../../../scripts/setup.js';
import { inRoot } from '../../../scripts/shell.js';
import { scratchFolder } from '../support.js';

/** Starts a program, and keeps the lines that it prints. `until` waits for one, past or to come. */
function start(program, args, parse = (line) => line) {
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const [lines, events] = [[], new EventEmitter()];
  createInterface(child.stdout).on('line', (line) => events.emit('line', lines.push(parse(line))));
  const ended = once(child, 'close').then(([status, signal]) => status ?? signal);
  const gone = async () => Promise.reject(new Error(`${program} ended with ${await ended}: ${JSON.stringify(lines)}`));
  return {
    lines,
    ended,
    signal: (name) => child.kill(name),
    stop: () => (child.kill('SIGKILL'), ended),
    async until(isAwaited) {
      while (!lines.some(isAwaited)) await Promise.race([once(events, 'line'), gone()]);
      return lines.find(isAwaited);
    },
  };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function startRedis(...settings) {
  await installRedis();
  const port = await freePort();
  const listening = ['--bind', '127.0.0.1', '--port', String(port)];
  const server = start('redis-server', [...listening, '--save', '', '--dir', scratchFolder(), ...settings]);
  await server.until((line) => line.includes('Ready to accept connections'));
  return { url: `redis://127.0.0.1:${port}`, stop: server.stop };
}

export const WORKER_COMMAND = inRoot('lib/nestling-worker.js');

export const spawnWorker = (...args) => start(process.execPath, [WORKER_COMMAND, ...args], JSON.parse);
