// The same for the queue, which is for Node alone.

import { connect, startWorker } from 'nestling/queue';

export async function use(redis: string): Promise<number> {
  await (await startWorker({ redis, concurrency: 2 })).close({ now: true });
  const queue = await connect({ redis });
  // @ts-expect-error: the queue takes `seeds`.
  await queue.nest({ version: 1 }, { seed: 1 });
  return (await queue.nest({ version: 1 }, { seeds: 4, work: 1000 })).density;
}
