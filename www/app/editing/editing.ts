// Joins the hand on the canvas to the store, and puts what it does into words.

import type { Engine } from '../../../sdk/engine/engine';
import type { DragFrame, PlacementIndex } from '../../../sdk/engine/page-types';
import type { Placement } from '../../../sdk/engine/types';
import { DragController, type DragUpdate } from '../../view/drag-controller';
import type { NestView } from '../../view/nest-view';
import { centreOf } from '../../view/orientations';
import { amount, counted } from '../format';
import { type ShownNest, isBusy, rulerOf } from '../state';
import type { Store } from '../store';

const REFUSALS = {
  pinned: 'This part is pinned. Unpin it to move it.',
  'no other angle': 'This part may not be turned. Allow other rotations under Parts.',
  'no mirroring': 'This part may not be flipped. Allow mirroring under Parts.',
  'no other sheet': 'There is no other sheet.',
};

export const faultySeats = ({ faults }: ShownNest): PlacementIndex[] => {
  const seats = faults.flatMap(({ layout, placements }) =>
    layout === undefined ? [] : placements.map((index) => ({ layout, index })),
  );
  return [...new Map(seats.map((seat) => [`${seat.layout} ${seat.index}`, seat])).values()];
};

function deed(before: Placement, after: Placement | undefined): [name: string, done: string] {
  if (before.mirrored !== after?.mirrored) return ['Flip part', 'Flipped'];
  return before.rotation === after.rotation ? ['Move part', 'Moved'] : ['Turn part', 'Turned'];
}

export class Editing {
  readonly hand: DragController;
  #news: { text: string; nest: ShownNest | undefined } | undefined;

  /** `show` puts the store's nest on the view at once, and `redraw` the rest of the page. */
  constructor(
    private readonly store: Store,
    engine: Engine,
    private readonly view: NestView,
    private readonly page: { show(nest: ShownNest): void; redraw(): void },
  ) {
    this.hand = new DragController(view, {
      canEdit: () => !isBusy(store.state) && store.state.nest?.solution?.layouts === view.picture?.layouts,
      rules: (id) => store.state.nest?.job.parts.find((part) => part.id === id),
      grab: (held, pinned) => {
        const { job, solution } = store.state.nest ?? {};
        return job && solution
          ? engine.grab(job, solution, held, pinned)
          : Promise.reject(new Error('There is no layout to edit.'));
      },
      onUpdate: (news) => this.#hear(news),
    });
  }

  /** What the hand last did, while that is still what is shown. */
  get news(): string | undefined {
    return this.#news?.nest === this.store.state.nest ? this.#news?.text : undefined;
  }

  forgetNews(): void {
    this.#news = undefined;
  }

  #say(text: string): void {
    if (text === this.news) return;
    this.#news = { text, nest: this.store.state.nest };
    this.page.redraw();
  }

  #hear(news: DragUpdate): void {
    if (news.kind === 'rests') this.#say(this.#resting(news.frame, news.byKey));
    else if (news.kind === 'edited') this.#commit(news);
    else if (news.kind === 'unchanged') this.#say('Nothing was moved.');
    else if (news.kind === 'refused') this.#say(REFUSALS[news.why]);
    else this.store.fail(news.error);
  }

  #resting({ room, shifts: [held, ...others] }: DragFrame, byKey: boolean): string {
    const way =
      others.length === 0
        ? 'It fits'
        : `${counted(others.length, 'part')} ${others.length === 1 ? 'makes' : 'make'} way`;
    const verdict = room === 'none' ? 'There is no room here' : way;
    const { selected, scene } = this.view;
    if (!byKey || !held || !selected) return `${verdict}.`;
    const [ruler, { x, y }] = [rulerOf(this.store.state), centreOf(selected.part, held.placement)];
    const { part, rotation, mirrored } = held.placement;
    const facts = [
      `${part} at x ${ruler.length(x)}, y ${ruler.length(y)}`,
      (scene?.sheets.length ?? 0) > 1 && `sheet ${held.layout + 1}`,
      rotation !== 0 && `turned ${amount(rotation)}°`,
      mirrored && 'mirrored',
    ];
    return `${facts.filter(Boolean).join(', ')}. ${verdict}. Enter puts it down, Escape puts it back.`;
  }

  #commit({ edit: { solution, faults, held }, before, others }: Extract<DragUpdate, { kind: 'edited' }>): void {
    const { store } = this;
    const old = store.state.nest;
    // The store may have moved on, by an undo or a run, before the view has heard of it.
    if (!old || old.solution?.layouts !== this.view.picture?.layouts || isBusy(store.state)) return;
    const layout = solution.layouts[held.layout];
    const [name, done] = deed(before, layout?.placements[held.index]);
    store.editLayout(name, solution, old.job.pinned ?? [], faults);
    if (store.state.nest) this.page.show(store.state.nest);
    // After the hand has selected the part again, which would take the words away.
    queueMicrotask(() => {
      const where = layout && layout.repeat > 1 ? ` on ${counted(layout.repeat, 'sheet')}` : '';
      const way = others > 0 ? `; ${counted(others, 'part')} made way` : '';
      this.#say(
        `${done} ${before.part}${where}${way}.${faults.length > 0 ? ' The layout is not valid: move the marked parts, or undo.' : ''}`,
      );
    });
  }
}
