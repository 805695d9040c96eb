// How clients and workers reach the queue.

import type { ConnectionOptions, IRedisClient, Queue, QueueEvents } from 'bullmq';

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

const CONNECT_TIMEOUT_MS = 10_000;
/** Node runs a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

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
    // `answerWithin` is what ends a request, and not a count of attempts.
    connection: typeof redis === 'string' ? { url: redis, maxRetriesPerRequest: null } : redis,
    onError: onError ?? ((error: Error) => console.error(`Nestling's queue: ${describeError(error)}`)),
  };
}

/** A host with several addresses fails with an error that has no message of its own. */
const describeError = (error: unknown): string =>
  error instanceof AggregateError ? error.errors.map(messageOf).join(', ') : messageOf(error);

/** Redis's answer to a request. Its silence, like any error of its own, is a `Crash`. */
export async function answerWithin<Answer>(milliseconds: number, request: Promise<Answer>): Promise<Answer> {
  let timer: NodeJS.Timeout | undefined;
  const silence = new Promise<never>((_, reject) => {
    const fail = () => reject(new Crash(`Redis has not answered for ${milliseconds / 1000} s.`));
    timer = setTimeout(fail, Math.min(milliseconds, LONGEST_TIMER_MS)).unref();
  });
  const failure = (error: unknown) => Promise.reject(new Crash(`Redis failed: ${describeError(error)}`));
  return Promise.race([request.catch(failure), silence]).finally(() => clearTimeout(timer));
}

/** When closing, a Redis that is silent for this long is taken to be down. */
export const CLOSE_TIMEOUT_MS = 5000;

/** A plain `close` waits for a Redis that is down. */
export function closeAtOnce(client: Queue | QueueEvents): Promise<void> {
  const closed = client.getBackend().close(true);
  client.close().catch(() => undefined);
  return closed;
}

/**
 * Call it before closing a connection that waits in a blocking read. During an outage BullMQ keeps trying to reset that,
 * even once it is closed, and the process would then never end.
 */
export function keepClosed(connection: Promise<IRedisClient> | undefined): void {
  const ignore = () => undefined;
  connection?.then((client) => client.on('error', ignore).on('connecting', () => client.disconnect()), ignore);
}

interface RedisClient {
  on(event: 'error', listen: (error: Error) => void): unknown;
  waitUntilReady(): Promise<unknown>;
}

/** BullMQ would try a wrong address for ever. Only a connection that has once worked deserves that. */
export async function waitUntilConnected(
  queue: Queue,
  other: RedisClient,
  onError: (error: Error) => void,
  giveUp: () => Promise<unknown>,
): Promise<void> {
  let handleError = onError;
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      const silence = new Error(`nothing at its address has answered as Redis does in ${CONNECT_TIMEOUT_MS / 1000} s.`);
      timer = setTimeout(reject, CONNECT_TIMEOUT_MS, silence);
      handleError = reject;
      const clients: RedisClient[] = [queue, other];
      for (const client of clients) client.on('error', (error) => handleError(error));
      Promise.all(clients.map((client) => client.waitUntilReady()))
        // A request on several keys, which a cluster refuses unless they lie on one node.
        .then(() => queue.getJobState('none'))
        .then(resolve, reject);
    });
    handleError = onError;
  } catch (error) {
    // What never opened may fail to close, which must not hide why.
    await giveUp().catch(() => undefined);
    if (messageOf(error).startsWith('CROSSSLOT'))
      throw new Refusal(`On Redis Cluster the queue's name needs braces. Use the name {${queue.name}}.`);
    throw new Crash(`Redis could not be reached: ${describeError(error)}`);
  } finally {
    clearTimeout(timer);
  }
}
