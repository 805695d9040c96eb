// One running copy of the wasm module: a worker to call, and the workers of its thread pool.

import { Channel } from './channel';
import { Crash, messageOf } from './errors';
import { platform } from './own-platform';
import type { Build } from './protocol';

/** Compiled once, so that replacing a worker costs no download and keeps the optimised code. */
const modules = new Map<Build, Promise<WebAssembly.Module>>();

async function download(build: Build): Promise<WebAssembly.Module> {
  try {
    return await platform.compile(build);
  } catch (error) {
    modules.delete(build);
    throw new Crash(`its code could not be loaded: ${messageOf(error)}`);
  }
}

function compiled(build: Build): Promise<WebAssembly.Module> {
  const module = modules.get(build) ?? download(build);
  modules.set(build, module);
  return module;
}

export class Instance {
  readonly channel = new Channel();
  readonly #pool: Channel[];

  private constructor(
    readonly build: Build,
    readonly threads: number,
  ) {
    // The worker that is called searches too.
    this.#pool = Array.from({ length: threads - 1 }, () => new Channel());
  }

  static async start(build: Build, threads: number): Promise<Instance> {
    const instance = new Instance(build, threads);
    try {
      const module = await compiled(build);
      await instance.channel.call('load', [build, module]);
      if (threads > 1) await instance.#startPool(module);
      return instance;
    } catch (error) {
      instance.close(messageOf(error));
      throw error;
    }
  }

  close(reason: string): void {
    for (const channel of [this.channel, ...this.#pool]) channel.close(reason);
  }

  async #startPool(module: WebAssembly.Module): Promise<void> {
    const deadline = setTimeout(() => this.close('the threads did not start in time'), platform.poolDeadlineMs);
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
