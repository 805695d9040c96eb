// The solver's try at a broken pane: its ever shorter layouts, to be played through.
// Which of them are reported depends on the clock, so a link keeps none but the last, which does not.

import { type TemplateResult, html } from 'lit-html';

import type { Solution } from '../../../sdk/engine/types';
import { lessonEngine } from '../engines';
import { Figure } from '../figure';
import { rounded } from '../../shared/format';
import type { Room } from '../lesson';
import { caption } from '../notes';
import { Player } from '../../shared/player';
import { Task } from '../task';
import type { Pane } from './pane';

/** Each with its budget in counted steps. Without a warm start, the tree finds every layout itself. */
export const SOLVERS = {
  auto: { title: 'The overlap search', work: 1_000_000, settings: undefined },
  'slice-mip': { title: 'Slices and the tree', work: 1_000_000, settings: { warm: 'false' } },
};
export type SolverName = keyof typeof SOLVERS;

/** A layout that is longer than the pane by less than this share of it is the pane. */
const WHOLE = 1e-4;
const FRAME_MS = 600;

const lengthOf = ({ layouts }: Solution) => layouts[0]?.length ?? 0;

export class SolverTry {
  readonly #task: Task;
  readonly #player: Player;
  #finds: Solution[] = [];
  #result: Solution | undefined;

  constructor(room: Room) {
    this.#task = new Task(room);
    this.#player = new Player(room, FRAME_MS);
  }

  get isBusy(): boolean {
    return this.#task.isBusy;
  }

  /** It is given the job alone, which tells nothing of where the shards lay. */
  start(pane: Pane, method: SolverName): void {
    const { work, settings } = SOLVERS[method];
    this.#task.start(async (signal) => {
      this.#forget();
      const onImproved = (find: Solution) => {
        if (signal.aborted) return;
        this.#finds.push(find);
        this.#player.load(this.#finds.length, Infinity);
      };
      const { solution, crash } = await lessonEngine().nest(pane.job, {
        method,
        settings,
        work,
        seed: 1,
        signal,
        onImproved,
      });
      if (crash) throw crash;
      if (!signal.aborted) this.#result = solution;
    });
  }

  stop(): void {
    this.#task.stop();
    this.#forget();
  }

  template(pane: Pane, actions: TemplateResult): TemplateResult {
    const { frame, isPlaying } = this.#player;
    const find = this.#finds[frame];
    const right = Math.max(pane.frame.right, ...this.#finds.map(lengthOf));
    const figure = new Figure({ ...pane.frame, right }, pane.shapes);
    const isWhole = find !== undefined && lengthOf(find) < (1 + WHOLE) * pane.frame.right;
    const ink = [
      figure.box(pane.frame, 'stock'),
      figure.parts(find?.layouts[0]?.placements ?? []),
      figure.box(pane.frame, isWhole ? 'frame bare whole' : 'frame bare'),
    ];
    return html`${figure.template('The solver’s layout', ink)}
      ${caption(...this.#words(pane, find, isWhole), isPlaying || this.isBusy)}
      <div class="actions">
        ${this.#player.template(`Layout ${find ? frame + 1 : 0} of ${this.#finds.length}`)} ${actions}
      </div>`;
  }

  #forget(): void {
    this.#player.load(0, 0);
    [this.#finds, this.#result] = [[], undefined];
  }

  #words(pane: Pane, find: Solution | undefined, isWhole: boolean): [sentence: string, gloss: string, tone: string] {
    const task = 'It knows only the shapes and the height of the frame, and looks for the shortest layout.';
    if (!find) return [this.isBusy ? 'The solver is at work…' : 'The solver has no layout.', task, ''];
    if (isWhole)
      return [
        `The solver has put the pane together, in ${rounded(find.seconds, 2)} seconds.`,
        'No waste is left, so no layout can be shorter. Play shows how it got there.',
        'good',
      ];
    const sizes = `${rounded(lengthOf(find))} long, and the pane ${pane.frame.right}`;
    if (this.#result && find === this.#finds.at(-1))
      return [
        `The solver’s budget is spent. Its best layout is ${sizes}.`,
        'A perfect answer exists, but knowing that does not help to find it.',
        'bad',
      ];
    return [`This layout is ${sizes}.`, task, ''];
  }
}
