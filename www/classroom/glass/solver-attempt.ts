// The solver's attempt at a broken pane: its ever shorter layouts, to be played through.
// Which of them are reported depends on the clock, so a link keeps none but the last, which does not.

import { type TemplateResult, html } from 'lit-html';

import type { Solution } from '../../../sdk/engine/types';
import { rounded } from '../../shared/format';
import { Player } from '../../shared/player';
import { Figure } from '../figure/figure';
import { lessonEngine } from '../lesson/engines';
import type { LessonHost } from '../lesson/lesson';
import { type Caption, caption } from '../lesson/notes';
import { Task } from '../lesson/task';
import type { Pane } from './pane';

/** Each with its budget of work. Without a warm start, branch and bound finds every layout itself. */
export const SOLVERS = {
  auto: { title: 'The overlap search', work: 1_000_000, settings: undefined },
  'slice-mip': { title: 'Slices, branch and bound', work: 1_000_000, settings: { warm: 'false' } },
};
export type SolverName = keyof typeof SOLVERS;

/** A layout that is longer than the pane by less than this share of it is the pane. */
const LENGTH_TOLERANCE = 1e-4;
const FRAME_MS = 600;

const lengthOf = ({ layouts }: Solution) => layouts[0]?.length ?? 0;

export class SolverAttempt {
  readonly #task: Task;
  readonly #player: Player;
  #improvements: Solution[] = [];
  #result: Solution | undefined;

  constructor(host: LessonHost) {
    this.#task = new Task(host);
    this.#player = new Player(host, FRAME_MS);
  }

  get isBusy(): boolean {
    return this.#task.isBusy;
  }

  /** It is given the job alone, which tells nothing of where the shards lay. */
  start(pane: Pane, method: SolverName): void {
    const { work, settings } = SOLVERS[method];
    this.#task.start(async (signal) => {
      this.#clear();
      const onImproved = (solution: Solution) => {
        if (signal.aborted) return;
        this.#improvements.push(solution);
        this.#player.load(this.#improvements.length, Infinity);
      };
      const options = { method, settings, work, seed: 1, signal, onImproved };
      const { solution, crash } = await lessonEngine().nest(pane.job, options);
      if (crash) throw crash;
      if (!signal.aborted) this.#result = solution;
    });
  }

  stop(): void {
    this.#task.stop();
    this.#clear();
  }

  template(pane: Pane, actions: TemplateResult): TemplateResult {
    const { frame, isPlaying } = this.#player;
    const solution = this.#improvements[frame];
    const right = Math.max(pane.frame.right, ...this.#improvements.map(lengthOf));
    const figure = new Figure({ ...pane.frame, right }, pane.shapes);
    const isWhole = solution !== undefined && lengthOf(solution) < (1 + LENGTH_TOLERANCE) * pane.frame.right;
    const content = [
      figure.box(pane.frame, 'stock'),
      figure.parts(solution?.layouts[0]?.placements ?? []),
      figure.box(pane.frame, isWhole ? 'frame bare whole' : 'frame bare'),
    ];
    return html`${figure.template('The solver’s layout', content)}
      ${caption(this.#caption(pane, solution, isWhole), isPlaying || this.isBusy)}
      <div class="actions">
        ${this.#player.template(`Layout ${solution ? frame + 1 : 0} of ${this.#improvements.length}`)} ${actions}
      </div>`;
  }

  #clear(): void {
    this.#player.load(0, 0);
    [this.#improvements, this.#result] = [[], undefined];
  }

  #caption(pane: Pane, solution: Solution | undefined, isWhole: boolean): Caption {
    const task = 'It knows only the shapes and the height of the frame, and looks for the shortest layout.';
    if (!solution) return [this.isBusy ? 'The solver is at work…' : 'The solver has no layout.', task];
    if (isWhole)
      return [
        `The solver has put the pane together, in ${rounded(solution.seconds, 2)} seconds.`,
        'No waste is left, so no layout can be shorter. Play shows how it got there.',
        'good',
      ];
    const sizes = `${rounded(lengthOf(solution))} long, and the pane ${pane.frame.right}`;
    if (this.#result && solution === this.#improvements.at(-1))
      return [
        `The solver’s budget is spent. Its best layout is ${sizes}.`,
        'A perfect answer exists, but knowing that does not help to find it.',
        'bad',
      ];
    return [`This layout is ${sizes}.`, task];
  }
}
