// Drags a part in a worker, which keeps the job's shapes and penetration maps from one drag to the next.

import type { Channel } from './channel';
import type { DragFrame, DragResult, Job, Placement, PlacementIndex, Solution } from './types';
import type { EngineMethods } from './protocol';

/** The drag of one part. The next `grab` ends it. */
export interface DragSession {
  /** Moves the part, kept within the stock, and spends a few milliseconds on pushing others out of its way. */
  drag(layout: number, placement: Placement): Promise<DragFrame>;
  /** Leaves everything as the last frame showed it. */
  release(): Promise<DragResult>;
}

const preparedJobs = new WeakMap<Channel<EngineMethods>, Job>();

/** Pins are named at each grab, so they do not count. */
const isSameJob = (one: Job, other: Job | undefined) =>
  (['parts', 'stock', 'gap', 'margin', 'goal'] as const).every((key) => one[key] === other?.[key]);

export async function startDrag(
  channel: Channel<EngineMethods>,
  job: Job,
  solution: Solution,
  dragged: PlacementIndex,
  pinned: PlacementIndex[],
): Promise<DragSession> {
  if (!isSameJob(job, preparedJobs.get(channel))) {
    preparedJobs.delete(channel);
    await channel.call('openEditor', [job]);
    preparedJobs.set(channel, job);
  }
  await channel.call('grab', [solution, dragged, pinned]);
  return {
    drag: (layout, placement) => channel.call('drag', [layout, placement]),
    release: () => channel.call('release', []),
  };
}
