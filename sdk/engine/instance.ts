// One running copy of the wasm module: a worker to call, and the workers of its thread pool.

import { Channel } from './channel';
import { Crash, messageOf } from './errors';
import type { Platform } from './platform';
import type { Build, EngineMethods } from './protocol';

/** Compiled once, so that replacing a worker costs no download and keeps the optimised code. */
const modules = new WeakMap<Platform, Partial<Record<Build, Promise<WebAssembly.Module>>>>();

function compiled(platform: Platform, build: Build): Promise<WebAssembly.Module> {
  const cache = modules.get(platform) ?? {};
  modules.set(platform, cache);
  return (cache[build] ??= platform.compile(build).catch((error: unknown) => {
    cache[build] = undefined;
    throw new Crash(`its code could not be loaded: ${messageOf(error)}`);
  }));
}

export class Instance {
  readonly channel: Channel<EngineMethods>;
  readonly #pool: Channel<EngineMethods>[];

  private constructor(
    platform: Platform,
    readonly build: Build,
    readonly threads: number,
  ) {
    this.channel = new Channel(platform.startWorker);
    // The worker that is called searches too.
    this.#pool = Array.from({ length: threads - 1 }, () => new Channel(platform.startWorker));
  }

  static async start(platform: Platform, build: Build, threads: number): Promise<Instance> {
    const instance = new Instance(platform, build, threads);
    try {
      const module = await compiled(platform, build);
      await instance.channel.call('load', [build, module]);
      if (threads > 1) await instance.#startPool(module, platform.poolDeadlineMs);
      return instance;
    } catch (error) {
      instance.close(messageOf(error));
      throw error;
    }
  }

  close(reason: string): void {
    for (const channel of [this.channel, ...this.#pool]) channel.close(reason);
  }

  async #startPool(module: WebAssembly.Module, deadlineMs: number): Promise<void> {
    const deadline = setTimeout(() => this.close('the threads did not start in time'), deadlineMs);
    try {
      const { memory, receiver } = await this.channel.call('openPool', [this.#pool.length]);
      await Promise.all(this.#pool.map((thread) => thread.call('load', [this.build, module, memory])));
      for (const thread of this.#pool) {
        thread.call('joinPool', [receiver]).catch((error: unknown) => this.close(messageOf(error)));
      }
      await this.channel.call('buildPool', []);
    } finally {
      clearTimeout(deadline);
    }
  }
}
