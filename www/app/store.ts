// The page's named actions. Those that change the job or the layout can be undone.

import type { Engine } from '../../sdk/engine/engine';
import { Refusal, messageOf } from '../../sdk/engine/errors';
import type {
  FileSettings,
  InputFile,
  Job,
  JobSettings,
  Pin,
  Placement,
  Solution,
  Stock,
  Units,
} from '../../sdk/engine/types';
import type { Presets } from './address';
import { Desk, type Plan, extended } from './desk';
import { withDistinctNames } from './files';
import { assemble, sourceOf, validate } from './job/assemble';
import { carryOver } from './job/carry-over';
import {
  type Edits,
  NO_EDITS,
  type PartEdit,
  type QuickShape,
  compose,
  quickPart,
  stockInMillimetres,
  withPartEdit,
  withStockAdded,
} from './job/edits';
import { readAsStock, sortOut } from './job/stock-files';
import { isProject, readProject, writeProject } from './keeping/project';
import { type Saved, revive, toSaved } from './keeping/saved';
import { newId } from './keeping/shelf';
import { togglePin } from './pins';
import { type Choices, type Fault, type ShownNest, type State, isBusy } from './state';
import { tally } from './tally';

/** Changes that build on the nest are given as a function, since others may still be waiting their turn. */
type Later<Changes> = Changes | ((nest: ShownNest) => Changes);
type Load = () => Promise<InputFile[]>;

/** Actions that return a promise resolve once the change is shown or refused, and never reject. */
export class Store {
  readonly #desk: Desk;

  constructor(
    private readonly engine: Engine,
    private readonly presets: Presets,
    onChange: () => void,
  ) {
    this.#desk = new Desk(engine, presets, onChange);
    // An engine that cannot start is reported by the page, and by every action.
    void this.#desk.queue(() => this.#listMethods().catch(() => undefined));
  }

  get state(): State {
    return this.#desk.state;
  }

  // Jobs

  /** Shows the job of the last visit, unless the user has been quicker. */
  async restore(): Promise<void> {
    const { shelf } = this.#desk;
    try {
      const place = await shelf.lastShown();
      this.#desk.set({ isRestoring: place !== undefined, recent: await shelf.list() });
      if (place === undefined) return;
      const saved = await shelf.load(place, place);
      const nest = await revive(this.engine, place, saved);
      if (this.state.nest) return;
      const { threads, choices } = saved.work;
      const { method, methodSettings } = this.presets.method === undefined ? choices : this.state.choices;
      this.#desk.set({ nest, threads, choices: { ...choices, method, methodSettings } });
      shelf.mark(place);
    } catch (error) {
      this.warn(`The nest of your last visit could not be opened (${messageOf(error)}).`);
    } finally {
      this.#desk.set({ isRestoring: false });
    }
  }

  /** Files of parts make a new job. A file of stock alone joins the parts that come with it, or before or after it. */
  open(load: Load, settings: JobSettings = {}): Promise<void> {
    return this.#desk.change(async () => {
      const loaded = await load();
      if (loaded.some(isProject)) return this.#openProject(loaded);
      const old = this.state.nest;
      const { files, stock } = await sortOut(this.engine, loaded);
      if (files.length === 0 && old)
        return this.#apply('Change stock', old, { ...old.edits, stock, isStockSuggested: false });
      const waiting = old && old.entries.length === 0 ? old : undefined;
      const source = await sourceOf(this.engine, withDistinctNames(files), settings).catch((error: unknown) => {
        if (error instanceof Refusal) this.#desk.set({ rejected: withDistinctNames(files) });
        throw error;
      });
      const edits = { ...NO_EDITS, ...waiting?.edits, ...(stock && { stock }) };
      await this.#apply('Open files', { id: waiting?.id ?? newId(), source }, edits, source.job.pinned ?? []);
    });
  }

  /** A job without files, to be filled by hand. */
  startEmpty(): Promise<void> {
    return this.#desk.change(async () =>
      this.#apply('New job', { id: newId(), source: await sourceOf(this.engine, [], {}) }, NO_EDITS, []),
    );
  }

  /** A pane in shards, which fit together without any waste. */
  openGlass(pieces: number, seed: number): Promise<void> {
    return this.open(async () => {
      const { job } = await this.engine.glass(pieces, seed);
      return [{ name: `glass-${pieces}-${seed}.json`, bytes: new TextEncoder().encode(JSON.stringify(job)) }];
    });
  }

  openRecent(place: string): Promise<void> {
    return this.#desk.change(async () => {
      const id = newId();
      try {
        await this.#openSaved('Open job', id, await this.#desk.shelf.load(place, id));
      } catch (error) {
        throw new Error(`That job could not be opened (${messageOf(error)}).`, { cause: error });
      }
    });
  }

  /** Whether the recent job `place` is the one shown. */
  isShown(place: string): boolean {
    return this.state.nest !== undefined && this.#desk.shelf.placeOf(this.state.nest.id) === place;
  }

  /** Other tabs add to the list. */
  async listRecent(): Promise<void> {
    this.#desk.set({ recent: await this.#desk.shelf.list().catch(() => []) });
  }

  /** Not undoable. The room that it frees may let the present job be saved. */
  async forget(place: string): Promise<void> {
    try {
      this.#desk.set({ recent: await this.#desk.shelf.forget(place) });
      if (this.state.unsaved !== undefined) await this.#desk.save();
    } catch (error) {
      this.fail(error);
    }
  }

  async projectText(nest: ShownNest): Promise<string> {
    return writeProject(toSaved(nest, this.state.threads, this.state.choices));
  }

  // Files

  addFiles(load: Load): Promise<void> {
    if (!this.state.nest) return this.open(load);
    return this.#changeNest(async (old) => {
      const loaded = await load();
      if (loaded.some(isProject)) return this.#openProject(loaded);
      const { files, stock } = await sortOut(this.engine, loaded);
      const nest = stock ? { ...old, edits: withStockAdded(old.edits, old.job, stock) } : old;
      await this.#reread('Add files', nest, withDistinctNames([...old.source.files, ...files]), old.source.settings);
    });
  }

  removeFile(name: string): Promise<void> {
    return this.#changeNest((old) => {
      const { files, settings, refusals } = old.source;
      const rest = files.filter((file) => file.name !== name);
      // Files that cannot be read make no job, and go with the last one that can.
      const kept = rest.length === refusals.filter(({ file }) => file !== name).length ? [] : rest;
      const others = Object.fromEntries(Object.entries(settings.files ?? {}).filter(([other]) => other !== name));
      return this.#reread('Remove file', old, kept, { ...settings, files: others });
    });
  }

  /** The unit and the roles of one drawing, and the join tolerance of all. */
  changeDrawing(name: string, own: FileSettings, joinTolerance: number | undefined): Promise<void> {
    return this.changeSettings('Change drawing', ({ source }) => ({
      files: { ...source.settings.files, [name]: own },
      join_tolerance: joinTolerance,
    }));
  }

  /** How all the files are read. Rotations and mirroring for all parts take the place of those set for single ones. */
  changeSettings(name: string, changes: Later<JobSettings>): Promise<void> {
    return this.#changeNest(async (old) => {
      const given = typeof changes === 'function' ? changes(old) : changes;
      const cleared = {
        ...('rotations' in given && { rotations: undefined }),
        ...('mirror' in given && { mirror: undefined }),
      };
      const { rotations, mirror } = given;
      const parts = old.edits.parts.map((edit) => ({ ...edit, ...cleared }));
      const added = old.edits.added.map((part) => ({
        ...part,
        rotations: rotations ?? part.rotations,
        mirror: mirror ?? part.mirror,
      }));
      await this.#reread(name, { ...old, edits: { ...old.edits, parts, added } }, old.source.files, {
        ...old.source.settings,
        ...given,
      });
    });
  }

  // Parts

  changePart(name: string, edit: PartEdit): Promise<void> {
    return this.#edit(name, ({ edits }) => withPartEdit(edits, edit));
  }

  addShape(shape: QuickShape, quantity: number): Promise<void> {
    return this.#edit('Add part', ({ edits, entries }) => {
      const taken = entries.map(({ part }) => part);
      return { ...edits, added: [...edits.added, quickPart(shape, quantity, taken)] };
    });
  }

  removeShape(id: string): Promise<void> {
    const others = <Item extends { id: string }>(items: Item[]) => items.filter((item) => item.id !== id);
    return this.#edit('Remove part', ({ edits }) => ({
      ...edits,
      added: others(edits.added),
      parts: others(edits.parts),
    }));
  }

  /** The part becomes an offcut, and is no longer cut. */
  useAsStock(id: string): Promise<void> {
    return this.#edit('Use part as stock', ({ edits, entries, job }) => {
      const stock = entries
        .filter(({ part }) => part.id === id)
        .map(({ part: { outline, holes = [], quantity } }) => ({
          id,
          outline,
          holes,
          quantity: Number(quantity) || 1,
        }));
      return withPartEdit(withStockAdded(edits, job, stockInMillimetres({ ...job, stock })), { id, quantity: 0 });
    });
  }

  // Stock and spacing, in millimetres

  addStock(kind: Stock): Promise<void> {
    return this.#edit('Add stock', ({ edits, job }) => withStockAdded(edits, job, [kind]));
  }

  /** A job file's stock, or a drawing's shapes as offcuts. */
  addStockFiles(load: Load): Promise<void> {
    return this.#edit('Add stock', async ({ edits, job }) => {
      const kinds = [];
      for (const file of await load()) {
        const reading = await readAsStock(this.engine, file);
        kinds.push(...reading.job.stock);
        for (const notice of reading.notices) this.warn(notice);
      }
      return withStockAdded(edits, job, kinds);
    });
  }

  /** What the recent job `place` left of its sheets. */
  addRemnant(place: string): Promise<void> {
    return this.#edit('Add remnant', async ({ edits, job }) => {
      const { source, work } = await this.#desk.shelf.load(place);
      if (!work.solution) throw new Error('That job has no layout, so it leaves no remnant.');
      const bytes = await this.engine.remnant(compose(source.job, work.edits, work.pins), work.solution);
      return withStockAdded(edits, job, stockInMillimetres(JSON.parse(new TextDecoder().decode(bytes)) as Job));
    });
  }

  /** `change` gives nothing to remove the kind. */
  changeStock(index: number, change: (kind: Stock) => Stock | undefined): Promise<void> {
    return this.#edit('Change stock', ({ edits, job }) => {
      const stock = (edits.stock ?? stockInMillimetres(job)).flatMap((kind, place) =>
        place === index ? (change(kind) ?? []) : kind,
      );
      return { ...edits, stock, isStockSuggested: false };
    });
  }

  resetStock(): Promise<void> {
    return this.#changeNest((old) => {
      const edits = { ...old.edits, stock: undefined, isStockSuggested: false };
      return this.#reread('Reset stock', { ...old, edits }, old.source.files, old.source.settings);
    });
  }

  changeRules(name: string, changes: Pick<Edits, 'gap' | 'margin' | 'goal'>): Promise<void> {
    return this.#edit(name, ({ edits }) => ({ ...edits, ...changes }));
  }

  // Runs

  setSeconds(seconds: number): Promise<void> {
    this.#desk.set({ seconds, work: undefined });
    return this.goOn();
  }

  /** Nests afresh, so that the layout is that method's own. */
  setMethod(method: string, methodSettings: Choices['methodSettings']): Promise<void> {
    return this.#changeNest((nest) =>
      this.#desk.commit('Change method', nest, {}, { ...this.state.choices, method, methodSettings }),
    );
  }

  /** From nothing but the pins. */
  nestAgain(): Promise<void> {
    return this.#run(this.state.nest?.job.pinned?.length ? 'Nest the rest' : 'Nest again', () => ({}));
  }

  /** From the present layout, if it is valid and the chosen method can go on from it. */
  goOn(): Promise<void> {
    return this.#run('Go on', ({ solution, faults }) => {
      const { method } = this.state.choices;
      const canGoOn = faults.length === 0 && (method === 'auto' || solution?.method === method);
      return { start: canGoOn ? solution : undefined };
    });
  }

  tighten(): Promise<void> {
    return this.#run('Tighten', ({ solution, faults }) => {
      if (!solution || faults.length > 0) throw new Error('Only a valid layout can be tightened. Undo, or nest again.');
      return { start: solution, method: 'tighten' };
    });
  }

  stop(): void {
    this.#desk.stop();
  }

  // The layout. These are passed over while the page is busy, since a run would move the parts regardless.

  /** Takes a layout and its pins from a hand edit, at once. `faults` are what the checker says of them. */
  editLayout(name: string, solution: Solution, pins: Pin[], faults: Fault[]): void {
    const { nest } = this.state;
    if (!nest || isBusy(this.state)) return;
    const [seconds] = nest.curve.at(-1) ?? [0];
    const curve =
      faults.length > 0 ? nest.curve : extended(nest.curve, [seconds, tally(nest.shapes, solution).densityToLastCut]);
    this.#desk.commit(name, { ...nest, job: { ...nest.job, pinned: pins }, solution, faults, curve });
  }

  setPins(name: string, pins: Pin[]): void {
    const { nest } = this.state;
    if (!nest || isBusy(this.state)) return;
    const { job, solution } = nest;
    // What was proven with a pin need not hold without it.
    const isFreer = job.pinned?.some((pin) => !pins.includes(pin));
    const unproven = {
      optimal: false,
      bound: undefined,
      optimal_on_grid: undefined,
      bound_on_grid: undefined,
      gap: undefined,
    };
    this.#desk.commit(name, {
      ...nest,
      job: { ...job, pinned: pins },
      solution: solution && isFreer ? { ...solution, ...unproven } : solution,
    });
  }

  togglePin(layoutIndex: number, placement: Placement): void {
    const { job, solution } = this.state.nest ?? {};
    const layout = solution?.layouts[layoutIndex];
    if (!solution || !layout?.placements.includes(placement)) return;
    const old = job?.pinned ?? [];
    const pins = togglePin(old, solution.layouts, layout, placement);
    this.setPins(pins.length > old.length ? 'Pin' : 'Unpin', pins);
  }

  unpinAll(): void {
    this.setPins('Unpin', []);
  }

  undo(): Promise<void> {
    return this.#desk.change(() => this.#desk.move('undo'));
  }

  redo(): Promise<void> {
    return this.#desk.change(() => this.#desk.move('redo'));
  }

  // Not undoable

  setUnits(units: Units): Promise<void> {
    return this.#choose({ units });
  }

  setCutting(changes: Choices['cutting']): Promise<void> {
    return this.#choose({ cutting: { ...this.state.choices.cutting, ...changes } });
  }

  fail(error: unknown): void {
    this.#desk.fail(error);
  }

  warn(warning: string): void {
    this.#desk.warn(warning);
  }

  noteExport(exportNotices: string[]): void {
    this.#desk.set({ exportNotices });
  }

  dismiss(message: string): void {
    const { error, warnings } = this.state;
    this.#desk.set({
      error: error === message ? undefined : error,
      warnings: warnings.filter((other) => other !== message),
    });
  }

  #choose(changes: Partial<Choices>): Promise<void> {
    this.#desk.set({ choices: { ...this.state.choices, ...changes } });
    return this.#desk.save();
  }

  #changeNest(work: (nest: ShownNest) => Promise<void> | void): Promise<void> {
    return this.#desk.change(() => (this.state.nest ? work(this.state.nest) : undefined));
  }

  #run(name: string, plan: (nest: ShownNest) => Plan): Promise<void> {
    return this.#changeNest((nest) => this.#desk.commit(name, nest, plan(nest)));
  }

  #edit(name: string, edit: (nest: ShownNest) => Edits | Promise<Edits>): Promise<void> {
    return this.#changeNest(async (nest) => this.#apply(name, nest, await edit(nest)));
  }

  async #reread(name: string, old: ShownNest, files: InputFile[], settings: JobSettings): Promise<void> {
    const source = await sourceOf(this.engine, files, settings);
    const { edits, pins, lost } = carryOver(old, source);
    await this.#apply(name, { id: old.id, source }, edits, pins);
    if (lost.length > 0)
      this.warn(`These parts are no longer in the drawing, and your changes to them went too: ${lost.join(', ')}.`);
  }

  /** Nothing changes unless the new job is sound. */
  async #apply(
    name: string,
    { id, source }: Pick<ShownNest, 'id' | 'source'>,
    edits: Edits,
    pins = this.state.nest?.job.pinned ?? [],
  ): Promise<void> {
    // The engine may have failed when the page first asked.
    if (this.state.methods.length === 0) await this.#listMethods();
    let nest = await assemble(this.engine, id, source, edits, pins);
    try {
      await validate(this.engine, nest);
    } catch (error) {
      if (
        !(error instanceof Refusal) ||
        pins.length === 0 ||
        (pins === source.job.pinned && id !== this.state.nest?.id)
      )
        throw error;
      nest = { ...nest, job: { ...nest.job, pinned: [] } };
      await validate(this.engine, nest);
      this.warn('The pins did not hold under the new settings, and were taken out.');
    }
    this.#desk.commit(name, nest, {});
  }

  async #openProject([file, ...others]: InputFile[]): Promise<void> {
    if (!file || others.length > 0)
      throw new Error('A project holds a whole job. Open it alone, and then add the other files.');
    try {
      await this.#openSaved('Open project', newId(), readProject(file));
    } catch (error) {
      throw new Error(`${file.name}: the project could not be opened (${messageOf(error)}).`, { cause: error });
    }
  }

  async #openSaved(name: string, id: string, saved: Saved): Promise<void> {
    const nest = await revive(this.engine, id, saved);
    this.#desk.set({ threads: saved.work.threads });
    this.#desk.commit(name, nest, nest.solution ? undefined : {}, saved.work.choices);
  }

  async #listMethods(): Promise<void> {
    const methods = await this.engine.methods();
    const { method, methodSettings } = this.presets;
    const names = methods.map(({ name }) => name);
    this.#desk.set({ methods });
    if (method === undefined) return;
    if (names.includes(method)) this.#desk.set({ choices: { ...this.state.choices, method, methodSettings } });
    else this.warn(`"method=${method}" in the address was ignored: it must be one of ${names.join(', ')}.`);
  }
}
