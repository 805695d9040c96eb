// The game of broken glass: the class puts a shattered pane together, and then the solver tries.

import { type TemplateResult, html } from 'lit-html';
import { repeat } from 'lit-html/directives/repeat.js';

import type { Report } from '../../../sdk/engine/types';
import { lessonEngine } from '../engines';
import type { Ink, Point } from '../figure';
import { counted } from '../../shared/format';
import { gripped } from '../grip';
import type { Lesson, OpenLesson, Room } from '../lesson';
import { type Fields, type Link, numbersIn } from '../link';
import { MOST_SEED, caption, idea, legend, menu, patch, seedField, tasks } from '../notes';
import { Task } from '../task';
import { Pane, type Shard } from './pane';
import { SOLVERS, type SolverName, SolverTry } from './solver';

const PIECES = { least: 3, most: 16, first: 7 };
/** Far beyond any table. */
const FARTHEST = 10_000;

const IDEA = html`<p>
    A square pane has been shattered. Put the shards back in the frame. They have not been turned, so you need only
    slide them.
  </p>
  <p>
    This is nesting with no waste at all. An answer is easy to <em>check</em> and hard to <em>find</em>: every shard
    more multiplies the ways to go wrong.
  </p>`;

/** `shard,x,y` for each shard that has left its place beside the frame. */
function movesIn(text: string, pieces: number): [shard: number, x: number, y: number][] | undefined {
  const numbers = numbersIn(text, FARTHEST);
  if (!numbers || numbers.length % 3 !== 0) return undefined;
  const moves = Array.from(
    { length: numbers.length / 3 },
    (_, index) => numbers.slice(3 * index, 3 * index + 3) as [number, number, number],
  );
  return moves.every(([shard]) => Number.isInteger(shard) && shard >= 1 && shard <= pieces) ? moves : undefined;
}

class Game implements Lesson {
  readonly #dealing: Task;
  readonly #checking: Task;
  readonly #solverTry: SolverTry;
  #pieces: number;
  #seed: number;
  #solver: SolverName;
  #turn: 'class' | 'solver';
  #pane: Pane | undefined;
  #held: Shard | undefined;
  /** Of the shards as they lie, unless one is on the move. */
  #faults: Report['faults'] | undefined;

  constructor(
    private readonly room: Room,
    link: Link,
  ) {
    [this.#dealing, this.#checking, this.#solverTry] = [new Task(room), new Task(room), new SolverTry(room)];
    this.#pieces = link.whole('pieces', PIECES.least, PIECES.most, PIECES.first);
    this.#seed = link.whole('seed', 0, MOST_SEED, 1);
    this.#solver = link.choice('solver', Object.keys(SOLVERS) as SolverName[]);
    this.#turn = link.choice('turn', ['class', 'solver']);
    const moves = link.read('shards', 'a list of shard,x,y', (text) => movesIn(text, this.#pieces), []);
    this.#deal(moves);
  }

  get isBusy(): boolean {
    return this.#dealing.isBusy || this.#checking.isBusy || this.#solverTry.isBusy;
  }

  fields(): Fields {
    // Enough digits that shards which touch still pass the checker.
    const move = ({ placement: { x, y }, isMoved }: Shard, index: number) =>
      isMoved ? [index + 1, +x.toFixed(7), +y.toFixed(7)] : [];
    const shards = this.#pane?.shards.flatMap(move).join();
    return {
      pieces: this.#pieces,
      seed: this.#seed,
      turn: this.#turn,
      solver: this.#solver,
      shards: shards === '' ? undefined : shards,
    };
  }

  stage(): TemplateResult {
    const pane = this.#pane;
    if (!pane) return html`<p class="waiting">${this.isBusy ? 'The pane is being shattered…' : ''}</p>`;
    const again = html`<button @click=${() => this.#shatter(this.#pieces, (this.#seed + 1) % (MOST_SEED + 1))}>
      Shatter another
    </button>`;
    if (this.#turn === 'solver')
      return this.#solverTry.template(
        pane,
        html`<button @click=${() => this.#pass('class')}>Back to your try</button>${again}`,
      );
    return html`${pane.figure.template('A frame and its shards', this.#ink(pane), 'group')}
      ${caption(...this.#words(pane))}
      <div class="actions">
        <button class="primary" @click=${() => this.#pass('solver')}>Let the solver try</button>
        <button @click=${() => this.#hint(pane)}>Place one for me</button>
        <button @click=${() => this.#shatter(this.#pieces, this.#seed)}>Start again</button>
        ${again}
      </div>`;
  }

  notes(): TemplateResult {
    const counts = Array.from({ length: PIECES.most - PIECES.least + 1 }, (_, index) => String(PIECES.least + index));
    const chooseSolver = (name: string) => {
      this.#solver = name as SolverName;
      this.#pass(this.#turn);
    };
    return html`${idea(IDEA)}
      ${legend([
        [patch('frame'), 'The frame'],
        [
          patch('part'),
          'A shard. Drag it, or reach it with Tab, move it with the arrow keys (faster with Shift) and snap it with Enter.',
        ],
        [patch('overlap'), 'Two shards overlap'],
      ])}
      ${tasks(['Which shards do you place first, and why? Could you teach that to a computer?', 'How many shards does it take to beat each solver?'])}
      <div class="fields">
        ${menu(
          'Shards',
          counts.map((count) => [count, count]),
          String(this.#pieces),
          (count) => this.#shatter(Number(count), this.#seed),
        )}
        ${seedField(this.#seed, (seed) => this.#shatter(this.#pieces, seed), 'Number of the pane')}
        ${menu(
          'Solver',
          Object.entries(SOLVERS).map(([name, { title }]) => [name, title]),
          this.#solver,
          chooseSolver,
        )}
      </div>`;
  }

  #ink(pane: Pane): Ink {
    const { figure, frame, shards } = pane;
    const grip = (shard: Shard, index: number) => {
      const { placement } = shard;
      const move = (to: Point) => {
        pane.move(shard, to);
        this.#held = shard;
        this.#faults = undefined;
        this.#checking.stop();
      };
      const release = () => {
        pane.snap(shard);
        this.#held = undefined;
        this.#check(pane);
      };
      return gripped(
        { label: `Shard ${index + 1}`, at: [placement.x, placement.y], stride: frame.top / 50, move, release },
        figure.part(placement, 'part glassy'),
      );
    };
    return [
      figure.box(frame, this.#faults?.length === 0 ? 'frame whole' : 'frame'),
      repeat(shards, (shard) => shard, grip) as Ink,
      figure.overlaps(shards.map(({ placement }) => placement)),
      // The order of the shards is that of the Tab key, so the one in hand is brought to the front as a copy.
      this.#held && figure.part(this.#held.placement, 'outline picked'),
    ];
  }

  #words({ inFrame, shards }: Pane): [sentence: string, gloss: string, tone: string] {
    const count = (kind: string) => this.#faults?.filter((fault) => fault.kind === kind).length ?? 0;
    if (this.#faults?.length === 0)
      return [
        'The pane is whole again!',
        'The checker finds every shard in the frame, and no overlap. Now let the solver try.',
        'good',
      ];
    const sentence = `${inFrame.length} of ${shards.length} shards ${inFrame.length === 1 ? 'is' : 'are'} in the frame.`;
    const complaints = [
      count('overlap') > 0 ? counted(count('overlap'), 'pair overlaps.', 'pairs overlap.') : '',
      count('outside') > 0 ? counted(count('outside'), 'shard sticks out.', 'shards stick out.') : '',
    ]
      .join(' ')
      .trim();
    if (complaints !== '') return [sentence, complaints, 'bad'];
    return [sentence, 'Let go of a shard near a corner, and it snaps into place.', ''];
  }

  /** Puts a shard where it was before the pane broke. */
  #hint(pane: Pane): void {
    const shard = pane.shards.find(
      ({ placement, origin }) => Math.hypot(placement.x - origin[0], placement.y - origin[1]) > 1e-5,
    );
    if (shard) pane.move(shard, shard.origin);
    this.#check(pane);
  }

  #check(pane: Pane): void {
    this.#checking.start(async (signal) => {
      const { faults } = await lessonEngine().check(...pane.attempt());
      if (!signal.aborted) this.#faults = faults;
    });
  }

  #pass(turn: 'class' | 'solver'): void {
    this.#turn = turn;
    if (turn === 'solver' && this.#pane) this.#solverTry.start(this.#pane, this.#solver);
    else this.#solverTry.stop();
  }

  #shatter(pieces: number, seed: number): void {
    [this.#pieces, this.#seed] = [pieces, seed];
    this.#pass('class');
    this.#deal([]);
  }

  #deal(moves: [shard: number, x: number, y: number][]): void {
    this.#dealing.start(async (signal) => {
      const { job, solution } = await lessonEngine().glass(this.#pieces, this.#seed);
      const shapes = await lessonEngine().shapes(job);
      if (signal.aborted) return;
      const pane = new Pane(job, solution, shapes, innerWidth < innerHeight);
      for (const [number, ...to] of moves) {
        const shard = pane.shards[number - 1];
        if (shard) pane.move(shard, to);
      }
      [this.#pane, this.#held, this.#faults] = [pane, undefined, undefined];
      this.#check(pane);
      this.#pass(this.#turn);
    });
  }
}

export const open: OpenLesson = (room, link) => new Game(room, link);
