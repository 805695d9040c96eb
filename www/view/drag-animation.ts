// The parts that a hand edit has in motion, on their way to where the engine has put them.

import type { Frame, Seat, Shift } from '../../sdk/engine/page-types';
import type { Painter } from './painter';
import { type ScenePart, type Scene, pieceAt, placed, sheetOf } from './scene';

/** A neighbour covers all but a third of its way in this time. */
const GLIDE_MS = 55;

const keyOf = ({ layout, index }: Seat) => `${layout} ${index}`;

interface Mover {
  seat: Seat;
  /** Absent while it is at home. */
  shift?: Shift;
  /** Where its centre was last drawn, in the scene. */
  drawn?: { x: number; y: number };
}

export class DragAnimation {
  room: Frame['room'] = 'found';
  /** Every part that has moved during the hold, the held one first. */
  readonly #movers = new Map<string, Mover>();
  readonly #glides = !matchMedia('(prefers-reduced-motion: reduce)').matches;
  #paintedAt = 0;

  constructor(readonly held: Seat) {
    this.#movers.set(keyOf(held), { seat: held });
  }

  /** Parts that are not named go home. */
  show(shifts: Shift[]): void {
    for (const mover of this.#movers.values()) mover.shift = undefined;
    for (const shift of shifts)
      this.#movers.set(keyOf(shift.seat), { ...this.#movers.get(keyOf(shift.seat)), seat: shift.seat, shift });
  }

  has(seat: Seat): boolean {
    return this.#movers.has(keyOf(seat));
  }

  homes(scene: Scene): ScenePart[] {
    return [...this.#movers.values()].flatMap(({ seat }) => pieceAt(scene, seat) ?? []);
  }

  /** Says whether any part is still on its way. */
  paint(painter: Painter, scene: Scene, pixel: number): boolean {
    const now = performance.now();
    const kept = this.#glides ? Math.exp(-Math.min(now - this.#paintedAt, 40) / GLIDE_MS) : 0;
    this.#paintedAt = now;
    let isMoving = false;
    const [held, ...others] = [...this.#movers.values()].flatMap((mover) => {
      const [home, sheet] = [pieceAt(scene, mover.seat), mover.shift && sheetOf(scene, mover.shift.layout)];
      if (!home) return [];
      const goal = sheet && mover.shift ? placed(home, sheet, mover.shift.placement) : home;
      const from = mover.drawn ?? { x: home.centreX, y: home.centreY };
      const [x, y] = [(from.x - goal.centreX) * kept, (from.y - goal.centreY) * kept];
      const lags = keyOf(mover.seat) !== keyOf(this.held) && Math.hypot(x, y) > pixel / 2;
      isMoving ||= lags;
      const piece = lags ? shifted(goal, x, y) : goal;
      mover.drawn = { x: piece.centreX, y: piece.centreY };
      return [piece];
    });
    if (!held) return false;
    const [roll] = scene.sheets;
    const end = Math.max(...[held, ...others].map(endOf));
    if (roll && roll.stock.length === undefined && end > roll.box.width + pixel) {
      painter.moreRoll({ ...roll.box, x: roll.box.width, width: end - roll.box.width });
    }
    const home = pieceAt(scene, this.held);
    if (home) painter.ghost(home);
    for (const piece of [...others, held]) painter.piece(piece);
    if (this.room === 'none') painter.fault(held);
    else painter.highlight(held, true);
    return isMoving;
  }
}

function shifted(piece: ScenePart, x: number, y: number): ScenePart {
  const [a, b, c, d, e, f] = piece.matrix;
  return { ...piece, matrix: [a, b, c, d, e + x, f + y], centreX: piece.centreX + x, centreY: piece.centreY + y };
}

/** The largest x of the part's own box, as it lies. */
const endOf = ({ centreX, matrix: [a, , c], part }: ScenePart) =>
  centreX + (Math.abs(a) * part.length + Math.abs(c) * part.width) / 2;
