// Starts a worker for one run. A busy worker reads no messages, so a run is stopped by ending it.

import { Channel } from '../../../sdk/engine/channel';
import { webWorker } from '../../../sdk/engine/platform';
import type { WorkerCode } from './download';
import type { WidgetMethods } from './protocol';
import { trustedTypesPolicy } from './trusted-types';

const LOAD_FAILURE = "the worker could not be started. Check the page's worker-src.";

/** The worker, and its memory, live until `signal` is aborted. Its calls then reject. */
export async function startWorker(
  { script, module }: WorkerCode,
  signal: AbortSignal,
): Promise<Channel<WidgetMethods>> {
  signal.throwIfAborted();
  const newWorker = () => new Worker(trustedTypesPolicy().createScriptURL(script));
  const channel = new Channel<WidgetMethods>(webWorker(newWorker, LOAD_FAILURE));
  signal.addEventListener('abort', () => channel.close('stopped'));
  await channel.call('load', [module]);
  return channel;
}
