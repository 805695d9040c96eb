// Moves, turns and flips the parts of a view, by pointer and by keyboard.

import type { Edit, Frame, Grip, Seat } from '../../sdk/engine/page-types';
import type { Part, Placement } from '../../sdk/engine/types';
import { type ScreenPoint, inScene } from './camera';
import type { DragHandler } from './gestures';
import { ActiveDrag } from './active-drag';
import type { NestView } from './nest-view';
import { centredOn, centreOf, nextAngle } from './orientations';
import { type ScenePart, type SceneSheet, placed, sheetOf } from './scene';

/** A drag that starts on a part of a smaller radius, in CSS pixels, pans the view. */
const SMALLEST_DRAGGED = 6;
/** In degrees, for a part that may take any angle. */
const TURN = { coarse: 15, fine: 1 };
/** An arrow key moves a part by about this share of its smaller side, and by a tenth of that with Shift. */
const KEY_STEP = 1 / 5;
const ARROWS: Partial<Record<string, [number, number]>> = {
  arrowleft: [-1, 0],
  arrowright: [1, 0],
  arrowup: [0, 1],
  arrowdown: [0, -1],
};

export type DragUpdate =
  /** The part rests at a place, still in hand. */
  | { kind: 'rests'; frame: Frame; byKey: boolean }
  /** The owner should show the edit's solution before it returns. */
  | { kind: 'edited'; edit: Edit; before: Placement; others: number }
  | { kind: 'unchanged' }
  | { kind: 'refused'; why: 'pinned' | 'no other angle' | 'no mirroring' | 'no other sheet' }
  | { kind: 'failed'; error: unknown };

export interface DragHost {
  /** Whether parts may be moved just now. */
  canEdit(): boolean;
  rules(part: string): Pick<Part, 'rotations' | 'mirror'> | undefined;
  /** `Engine.grab`, for the solution that the view shows. */
  grab(held: Seat, pinned: Seat[]): Promise<Grip>;
  onUpdate(news: DragUpdate): void;
}

/** 1, 2 or 5 times a power of ten, and no more than `length`. */
function roundStep(length: number): number {
  const power = 10 ** Math.floor(Math.log10(length));
  return power * ([5, 2].find((factor) => factor * power <= length) ?? 1);
}

function distanceTo({ box }: SceneSheet, { x, y }: ScreenPoint): number {
  return Math.hypot(Math.max(box.x - x, 0, x - box.x - box.width), Math.max(box.y - y, 0, y - box.y - box.height));
}

export class DragController implements DragHandler {
  #hold: ActiveDrag | undefined;
  /** From the pointer to the middle of the part, in the scene. Absent unless a pointer holds it. */
  #lead: ScreenPoint | undefined;

  constructor(
    private readonly view: NestView,
    private readonly owner: DragHost,
  ) {
    view.handler = this;
  }

  press(point: ScreenPoint): boolean {
    const { camera } = this.view;
    const piece = this.view.pieceUnder(point);
    if (this.#hold || !piece || piece.radius * camera.scale < SMALLEST_DRAGGED || !this.#take(piece)) return false;
    const { x, y } = inScene(camera, point);
    this.#lead = { x: piece.centreX - x, y: piece.centreY - y };
    return true;
  }

  drag(point: ScreenPoint): void {
    const [{ scene, camera }, hold, lead] = [this.view, this.#hold, this.#lead];
    if (!scene || !hold || !lead) return;
    const at = inScene(camera, point);
    const sheet = scene.sheets.reduce((best, other) => (distanceTo(other, at) < distanceTo(best, at) ? other : best));
    const { box, stock, layout } = sheet;
    const middle = { x: at.x + lead.x - box.x + stock.x, y: box.y + box.height - at.y - lead.y + stock.y };
    hold.moveTo({ layout, placement: centredOn(hold.piece.part, hold.target.placement, middle) });
  }

  release(): void {
    this.#lead = undefined;
    this.#hold?.release();
  }

  cancel(): void {
    const hold = this.#hold;
    if (!hold) return;
    hold.cancel();
    hold.lift.show([]);
    this.#end({ kind: 'unchanged' });
  }

  key({ key, shiftKey }: KeyboardEvent): boolean {
    const name = key.toLowerCase();
    const [arrow, way] = [ARROWS[name], shiftKey ? -1 : 1] as const;
    if (arrow) return this.#nudge(arrow, shiftKey ? 0.1 : 1);
    if (name === 'r') this.turn(way);
    else if (name === ',' || name === '.') this.turn(name === ',' ? 1 : -1, TURN.fine);
    else if (name === 'f') this.flip();
    else if (name === 's') this.#toNextSheet(way);
    else if (!this.#hold) return false;
    else if (name === 'escape') this.cancel();
    else if (name === 'enter' || name === ' ') this.release();
    // Another part cannot be chosen while this one is in hand.
    else return name === 'n' || name === 'p';
    return true;
  }

  /** Turns the selected part, which stays in hand until `release`. */
  turn(direction: 1 | -1, step = TURN.coarse): void {
    this.#repose('no other angle', ({ rotations }, from) => {
      const rotation = nextAngle(rotations, from.rotation, direction, step);
      return rotation === undefined ? undefined : { ...from, rotation };
    });
  }

  flip(): void {
    this.#repose('no mirroring', ({ mirror }, from) => (mirror ? { ...from, mirrored: !from.mirrored } : undefined));
  }

  #repose(
    why: 'no other angle' | 'no mirroring',
    change: (rules: Pick<Part, 'rotations' | 'mirror'>, from: Placement) => Placement | undefined,
  ): void {
    const from = this.#hold?.target.placement ?? this.view.selected?.placement;
    const rules = from && this.owner.rules(from.part);
    if (!rules) return;
    const to = change(rules, from);
    if (!to) {
      this.owner.onUpdate({ kind: 'refused', why });
      return;
    }
    const hold = this.#inHand();
    hold?.moveTo({ ...hold.target, placement: centredOn(hold.piece.part, to, centreOf(hold.piece.part, from)) });
  }

  #nudge([right, up]: [number, number], share: number): boolean {
    const hold = this.#lead ? undefined : this.#inHand();
    if (!hold) return false;
    const { part } = hold.piece;
    const step = share * roundStep(KEY_STEP * Math.min(part.length, part.width));
    const { layout, placement } = hold.target;
    // Steps into a wall do not add up, so the first step back moves the part.
    const shown = hold.verdict?.shifts[0]?.placement ?? placement;
    const from = (axis: 'x' | 'y', way: number) =>
      (way * (shown[axis] - placement[axis]) > 0 ? shown : placement)[axis];
    this.#put(hold, layout, { ...placement, x: from('x', right) + right * step, y: from('y', up) + up * step });
    return true;
  }

  #toNextSheet(direction: 1 | -1): void {
    const sheets = this.view.scene?.sheets ?? [];
    if (sheets.length < 2) {
      this.owner.onUpdate({ kind: 'refused', why: 'no other sheet' });
      return;
    }
    const hold = this.#lead ? undefined : this.#inHand();
    if (!hold) return;
    const { layout, placement } = hold.target;
    const index = sheets.findIndex((sheet) => sheet.layout === layout);
    const [from, to] = [sheets[index], sheets.at((index + direction) % sheets.length)];
    if (!from || !to) return;
    const [x, y] = [placement.x - from.stock.x + to.stock.x, placement.y - from.stock.y + to.stock.y];
    this.#put(hold, to.layout, { ...placement, x, y });
  }

  /** Keeps the part's middle over its sheet, and in sight. */
  #put(hold: ActiveDrag, layout: number, wanted: Placement): void {
    const sheet = this.view.scene && sheetOf(this.view.scene, layout);
    if (!sheet) return;
    const [{ stock }, { part }] = [sheet, hold.piece];
    const { x, y } = centreOf(part, wanted);
    const within = (value: number, least: number, extent = Infinity) =>
      Math.min(Math.max(value, least), least + extent);
    const placement = centredOn(part, wanted, {
      x: within(x, stock.x, stock.length),
      y: within(y, stock.y, stock.width),
    });
    hold.moveTo({ layout, placement });
    const { centreX, centreY } = placed(hold.piece, sheet, placement);
    this.view.reveal({ x: centreX, y: centreY });
  }

  #inHand(): ActiveDrag | undefined {
    return this.#hold ?? (this.view.selected && this.#take(this.view.selected));
  }

  #take(piece: ScenePart): ActiveDrag | undefined {
    const { scene, picture } = this.view;
    if (!scene || !picture || !this.owner.canEdit()) return undefined;
    if (picture.pinned.has(piece.placement)) {
      this.owner.onUpdate({ kind: 'refused', why: 'pinned' });
      return undefined;
    }
    const pinned = scene.pieces
      .filter(({ placement }) => picture.pinned.has(placement))
      .map(({ layout, index }) => ({ layout, index }));
    const hold: ActiveDrag = new ActiveDrag(piece, () => {
      this.view.showLift(hold.lift);
      if (hold.verdict) this.owner.onUpdate({ kind: 'rests', frame: hold.verdict, byKey: !this.#lead });
    });
    this.#hold = hold;
    this.view.select(piece);
    void this.#follow(hold, pinned);
    return hold;
  }

  async #follow(hold: ActiveDrag, pinned: Seat[]): Promise<void> {
    try {
      const edit = await hold.follow(await this.owner.grab(hold.lift.held, pinned));
      if (this.#hold !== hold) return;
      if (!edit) {
        this.cancel();
        return;
      }
      this.#end({ kind: 'edited', edit, before: hold.piece.placement, others: (hold.verdict?.shifts.length ?? 1) - 1 });
    } catch (error) {
      if (this.#hold !== hold) return;
      this.cancel();
      this.owner.onUpdate({ kind: 'failed', error });
    }
  }

  #end(news: DragUpdate): void {
    this.#hold = this.#lead = undefined;
    this.owner.onUpdate(news);
    this.view.showLift(undefined);
    if (news.kind === 'edited') this.view.select(news.edit.held);
  }
}
