// One of the customer's files, with what they chose for it.

import type { DrawingUnit, FileReading, LayerFound, OrderFile, OrderPart, Role } from '../../../sdk/engine/types';

/** Forms escape quotes and line breaks in a file's name and servers cut it at slashes, yet the order must name it. */
const UNSAFE_CHARACTERS = /["%/\\\p{Cc}]/gu;

export const safeFileName = (name: string): string => name.replace(UNSAFE_CHARACTERS, '_').trim() || 'drawing';

/** A change of unit keeps a part's aspect ratio, and another part that takes over the name does not. */
const hasSameAspectRatio = (one: OrderPart, other: OrderPart) =>
  Math.abs((one.length * other.width) / (one.width * other.length) - 1) < 0.01;

export class Drawing {
  units: DrawingUnit | undefined;
  /** By the name of a layer, or by a colour. */
  roles = new Map<string, Role>();
  /** By the name of a part, as typed. */
  quantities = new Map<string, string>();
  reading: FileReading | undefined;
  /** Of the last reading that succeeded, so that a choice which spoils the file can be taken back. */
  layers: LayerFound[] = [];
  /** The file's own scale is no known unit, so it needs a choice of its own to come back to. */
  hasOwnScale = false;
  /** Another unit, role or grain has changed the list of parts after quantities were typed. */
  havePartsChanged = false;
  showsAllParts = false;
  /** What is priced and sent, whatever happens to the file on the disk. Nothing, if it cannot be read. */
  readonly copy: Promise<File | undefined>;
  #parts: OrderPart[] = [];

  constructor(
    readonly source: File,
    readonly name: string,
  ) {
    this.copy = source.arrayBuffer().then(
      (bytes) => new File([bytes], name, source),
      () => undefined,
    );
  }

  get parts(): OrderPart[] {
    return this.reading?.parts ?? [];
  }

  setReading(reading: FileReading): void {
    this.reading = reading;
    if (reading.error) return;
    const before = new Map(this.#parts.map((part) => [part.name, part]));
    const kept = reading.parts.filter((part) => hasSameAspectRatio(part, before.get(part.name) ?? part));
    const isSameList =
      kept.length === before.size && reading.parts.every(({ name, drawn }) => before.get(name)?.drawn === drawn);
    this.havePartsChanged = this.quantities.size > 0 && before.size > 0 && !isSameList;
    const names = new Set(kept.map(({ name }) => name));
    this.quantities = new Map([...this.quantities].filter(([name]) => names.has(name)));
    this.#parts = reading.parts;
    this.layers = reading.layers;
    if (!this.units) this.hasOwnScale = !reading.unit.name;
  }

  /** `NaN` while what is typed is no count. */
  quantityOf(part: OrderPart): number {
    const typed = this.quantities.get(part.name);
    if (typed === undefined) return part.drawn;
    return /^\d+$/.test(typed) ? Number(typed) : NaN;
  }

  forReading(): OrderFile {
    return { name: this.name, units: this.units, layers: Object.fromEntries(this.roles) };
  }

  forOrder(): OrderFile {
    const quantities = Object.fromEntries(this.parts.map((part) => [part.name, this.quantityOf(part)]));
    return { ...this.forReading(), quantities };
  }
}
