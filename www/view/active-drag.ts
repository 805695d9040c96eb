// One part in hand: passes its latest place to the engine, one call at a time, and shows what comes back.

import type { Edit, Frame, Grip } from '../../sdk/engine/page-types';
import type { Placement } from '../../sdk/engine/types';
import { DragAnimation } from './drag-animation';
import type { ScenePart } from './scene';

export interface Place {
  layout: number;
  placement: Placement;
}

export class ActiveDrag {
  readonly lift: DragAnimation;
  /** Where the user wants it. The engine may keep it a little off, within the stock and clear of pins. */
  target: Place;
  #answer: { target: Place; frame: Frame } | undefined;
  #state: 'held' | 'released' | 'closed' = 'held';
  #wake: (() => void) | undefined;

  constructor(
    readonly piece: ScenePart,
    private readonly onChange: () => void,
  ) {
    this.lift = new DragAnimation({ layout: piece.layout, index: piece.index });
    this.target = { layout: piece.layout, placement: piece.placement };
  }

  get isOpen(): boolean {
    return this.#state !== 'closed';
  }

  /** The engine's answer for the present target, once it has made up its mind. */
  get verdict(): Frame | undefined {
    return this.#answer?.target === this.target && this.#answer.frame.room !== 'sought'
      ? this.#answer.frame
      : undefined;
  }

  moveTo(target: Place): void {
    if (!this.isOpen) return;
    this.target = target;
    this.#show();
    this.#wake?.();
  }

  /** The search at the last place is finished first. */
  release(): void {
    if (this.isOpen) this.#state = 'released';
    this.#wake?.();
  }

  cancel(): void {
    this.#state = 'closed';
    this.#wake?.();
  }

  /** Resolves when the hold is over: with nothing if it was cancelled, or if the part is back where it was. */
  async follow(grip: Grip): Promise<Edit | undefined> {
    while (this.isOpen) {
      const { target, verdict } = this;
      if (!verdict) {
        this.#answer = { target, frame: await grip.drag(target.layout, target.placement) };
        this.#show();
      } else if (this.#state === 'held') {
        await new Promise<void>((resolve) => (this.#wake = resolve));
      } else {
        this.#state = 'closed';
        const [held] = verdict.shifts;
        const isHome = (['x', 'y', 'rotation', 'mirrored'] as const).every(
          (key) => held?.placement[key] === this.piece.placement[key],
        );
        return isHome && held?.layout === this.piece.layout ? undefined : grip.release();
      }
    }
    return undefined;
  }

  /** The held part does not wait for the engine: it follows the target, as far off as the last answer was. */
  #show(): void {
    if (!this.isOpen) return;
    const { target, lift } = this;
    const [asked, [answered, ...others]] = [this.#answer?.target, this.#answer?.frame.shifts ?? []];
    const ahead = (axis: 'x' | 'y') =>
      target.placement[axis] +
      (asked?.layout === target.layout && answered ? answered.placement[axis] - asked.placement[axis] : 0);
    lift.show([
      { seat: lift.held, layout: target.layout, placement: { ...target.placement, x: ahead('x'), y: ahead('y') } },
      ...others,
    ]);
    lift.room = this.#answer?.frame.room ?? 'sought';
    this.onChange();
  }
}
