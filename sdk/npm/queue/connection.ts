// How clients and workers reach the queue.

import type { ConnectionOptions, Queue, QueueEvents } from 'bullmq';

import { messageOf } from '../../engine/errors.js';
import type { OptionTypes } from '../arguments.js';
import { Crash, Refusal } from '../errors.js';

export interface QueueOptions {
  /** A `redis://` or `rediss://` URL, or any connection that BullMQ takes. There is no default. */
  redis: string | ConnectionOptions;
  /** The queue's name. The default is `nestling`. */
  name?: string;
  /** Gets each error of the connection, which is then tried again. The default prints it. */
  onError?: (error: Error) => void;
}

export const QUEUE: OptionTypes<QueueOptions> = {
  redis: 'a string or an object',
  name: 'a string',
  onError: 'a function',
};

const isAddress = (text: string) =>
  URL.canParse(text) && /^rediss?:$/.test(new URL(text).protocol) && new URL(text).host;

export function settingsOf({ redis, name = 'nestling', onError }: Partial<QueueOptions>) {
  // The address is not repeated in the message, since it may hold a password.
  if (!redis || (typeof redis === 'string' && !isAddress(redis))) {
    throw new Refusal('Give the address of Redis, as redis://HOST:PORT or rediss://HOST:PORT.');
  }
  if (!/^[^:]+$/.test(name)) throw new Refusal("A queue's name must not be empty, or have a colon in it.");
  return {
    name,
    connection: typeof redis === 'string' ? { url: redis } : redis,
    onError: onError ?? ((error: Error) => console.error(`Nestling's queue: ${describeError(error)}`)),
  };
}

/** A host with several addresses fails with an error that has no message of its own. */
export const describeError = (error: unknown): string =>
  error instanceof AggregateError ? error.errors.map(messageOf).join(', ') : messageOf(error);

/** When closing, a Redis that is silent for this long is taken to be down. */
export const CLOSE_TIMEOUT_MS = 5000;

/** A plain `close` waits for a Redis that is down. */
export function closeAtOnce(client: Queue | QueueEvents): Promise<void> {
  const closed = client.getBackend().close(true);
  client.close().catch(() => undefined);
  return closed;
}

interface RedisClient {
  on(event: 'error', listen: (error: Error) => void): unknown;
  waitUntilReady(): Promise<unknown>;
}

/** BullMQ would try a wrong address for ever. Only a connection that has once worked deserves that. */
export async function waitUntilConnected(
  clients: RedisClient[],
  onError: (error: Error) => void,
  giveUp: () => Promise<unknown>,
): Promise<void> {
  let handleError = onError;
  try {
    await new Promise((resolve, reject) => {
      handleError = reject;
      for (const client of clients) client.on('error', (error) => handleError(error));
      Promise.all(clients.map((client) => client.waitUntilReady())).then(resolve, reject);
    });
    handleError = onError;
  } catch (error) {
    await giveUp();
    throw new Crash(`Redis could not be reached: ${describeError(error)}`);
  }
}
