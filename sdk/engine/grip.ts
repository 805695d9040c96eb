// Takes hold of a part in a worker, which keeps the job's shapes and depth fields from one edit to the next.

import type { Channel } from './channel';
import type { Grip, Seat } from './page-types';
import type { Job, Solution } from './types';

const jobsInHand = new WeakMap<Channel, Job>();

/** Pins are named at each grab, so they do not count. */
const isSameWork = (one: Job, other: Job | undefined) =>
  (['parts', 'stock', 'gap', 'margin', 'goal'] as const).every((key) => one[key] === other?.[key]);

export async function grab(channel: Channel, job: Job, solution: Solution, held: Seat, pinned: Seat[]): Promise<Grip> {
  if (!isSameWork(job, jobsInHand.get(channel))) {
    jobsInHand.delete(channel);
    await channel.call('edit', [job]);
    jobsInHand.set(channel, job);
  }
  await channel.call('grab', [solution, held, pinned]);
  return {
    drag: (layout, placement) => channel.call('drag', [layout, placement]),
    release: () => channel.call('release', []),
  };
}
