// The accepted orders, each in a folder of its own: order.json, its cutting files and the customer's drawings.

import { createHash } from 'node:crypto';
import { mkdir, mkdtemp, readFile, readdir, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';

/**
 * The same for a form that is sent twice, and another for any change to it. The form's random `token` keeps it from
 * being guessed. The quote is left out, since going back to the form finds it anew.
 */
export function orderId({ token, email, choices, drawings }) {
  const hash = createHash('sha256').update(JSON.stringify([token, email, choices]));
  for (const { bytes } of drawings) hash.update(`${bytes.length}:`).update(bytes);
  return hash.digest('hex').slice(0, 32);
}

const DRAFT = '.draft-';

export class Orders {
  constructor(folder) {
    this.folder = folder;
  }

  /** The file of an order, if there is one. */
  async #read(id, name) {
    try {
      return await readFile(path.join(this.folder, id, name), 'utf8');
    } catch (error) {
      if (error.code !== 'ENOENT') throw error;
    }
  }

  async find(id) {
    const text = await this.#read(id, 'order.json');
    return text && JSON.parse(text);
  }

  /** Only one that the order lists. */
  cuttingFile({ id, materials }, name) {
    const isListed = materials.some(({ layouts }) => layouts.some(({ file }) => file === name));
    return isListed ? this.#read(id, name) : undefined;
  }

  /** What a crash has left. Each may have been paid for, so none is deleted. */
  async drafts() {
    await mkdir(this.folder, { recursive: true });
    const names = await readdir(this.folder);
    return names.filter((name) => name.startsWith(DRAFT)).map((name) => path.join(this.folder, name));
  }

  /** The folder gets its name last, so a crash leaves no half of an order. `accept` may still refuse it, by throwing. */
  async keep(order, { cuttingFiles, drawings }, accept) {
    await mkdir(this.folder, { recursive: true });
    const draft = await mkdtemp(path.join(this.folder, DRAFT));
    try {
      // Without a flush, a power cut could leave the folder with its name but with empty files.
      const write = (name, content) => writeFile(path.join(draft, name), content, { flush: true });
      await write('order.json', JSON.stringify(order));
      for (const { file, text } of cuttingFiles) await write(file, text);
      for (const [index, { name, bytes }] of drawings.entries()) {
        // A customer's name for a file is no safe path. order.json has it as it was.
        await write(`${index + 1}-${name.replace(/[^\w.-]/g, '_').slice(-100)}`, bytes);
      }
      await accept?.(order);
      await rename(draft, path.join(this.folder, order.id));
    } finally {
      await rm(draft, { recursive: true, force: true });
    }
  }
}
