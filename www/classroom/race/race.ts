// The race: methods take turns on one job and one budget, and are then replayed side by side.

import { type TemplateResult, html, nothing } from 'lit-html';

import { Refusal } from '../../../sdk/engine/errors';
import type { RunOptions, Solution } from '../../../sdk/engine/types';
import { contestEngine } from '../engines';
import { counted, percent } from '../../shared/format';
import type { Lesson, OpenLesson, Room } from '../lesson';
import type { Fields, Link } from '../link';
import { caption, idea, tasks } from '../notes';
import { Player } from '../../shared/player';
import { Task } from '../task';
import { lanesView, resultsTable } from './board';
import { Curves } from './curves';
import { Entry } from './entry';
import { type Heat, type Lane, bestAt, curvesCsv, leaders, tableCsv } from './lanes';

const REPLAY = { frames: 100, frameMs: 80 };
/** While a method runs the page draws no more often than this, and leaves it the processor. */
const REDRAW_MS = 200;

const IDEA = html`<p>
    <b>Density</b> is the share of the used stock that parts cover. Some methods are done at once, some keep improving,
    and some spend their time on a proof.
  </p>
  <p>
    The methods run in turn, so that each has the whole processor. Counted steps give the same layouts on every
    computer, but one method’s step is not another’s: seconds are fairer.
  </p>`;

function save(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'text/csv' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  // No event tells when the browser has taken the bytes.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

class Race implements Lesson {
  readonly #task: Task;
  readonly #player: Player;
  readonly #curves: Curves;
  readonly #entry: Entry;
  #heat: Heat | undefined;
  /** Whether the race is run, as a link says, with these settings. */
  #isRun: boolean;

  constructor(
    private readonly room: Room,
    link: Link,
  ) {
    this.#task = new Task(room);
    this.#player = new Player(room, REPLAY.frameMs);
    this.#curves = new Curves(room.signal);
    this.#isRun = link.choice('run', ['0', '1']) === '1';
    this.#entry = new Entry(room, link, (isFromLink) => (isFromLink && this.#isRun ? this.#start() : this.#lineUp()));
  }

  get isBusy(): boolean {
    return this.#task.isBusy || this.#entry.isBusy;
  }

  fields(): Fields {
    return { run: this.#isRun ? 1 : undefined, ...this.#entry.fields() };
  }

  stage(): TemplateResult {
    const heat = this.#heat;
    const isRunning = this.#task.isBusy;
    const hasResults = this.#isRun && !isRunning && heat !== undefined;
    const span = Math.max(
      this.#entry.budget.limit.seconds ?? 0.1,
      ...(heat?.lanes.map(({ seconds }) => seconds) ?? []),
    );
    const seconds = hasResults ? span * (this.#player.frame / REPLAY.frames) : span;
    if (heat) this.#curves.show(heat.lanes, span, seconds);
    return html`<div class="starter">
        ${caption(...this.#words())}
        <button class="primary" ?disabled=${!heat} @click=${() => (isRunning ? this.#task.stop() : this.#start())}>
          ${isRunning ? 'Stop' : 'Start the race'}
        </button>
      </div>
      ${
        heat
          ? html`${lanesView(heat, seconds)}
              <div class="standings">${this.#curves.element} ${resultsTable(heat)}</div>`
          : nothing
      }
      ${
        hasResults
          ? html`<div class="actions">
              ${this.#player.template(`At ${seconds.toFixed(2)} s`)}
              <button @click=${() => save('race.csv', tableCsv(heat))}>Download table</button>
              <button @click=${() => save('race-curves.csv', curvesCsv(heat))}>Download curves</button>
            </div>`
          : nothing
      }`;
  }

  notes(): TemplateResult {
    return html`${this.#entry.template()} ${idea(IDEA)}
    ${tasks(['Does the winner change with the budget, or with the seed?', 'Enter every method on the six parts. Which can prove its answer?'])}`;
  }

  #words(): [sentence: string, gloss: string] {
    const [heat, { course }] = [this.#heat, this.#entry];
    if (!course) return [this.isBusy ? 'The job is being read…' : 'Choose a job.', ''];
    if (course.job.stock.length === 0) return [`${course.name} has no stock.`, 'Give the width of a roll, under Job.'];
    if (!heat) return ['Choose at least one method.', ''];
    const terms = `${heat.name}, with ${heat.budget} for each method${heat.threads > 0 ? ` on ${counted(heat.threads, 'thread')}` : ''}.`;
    const runner = heat.lanes.find(({ status }) => status === 'running');
    if (this.#task.isBusy) return [runner ? `${runner.method} is running.` : 'Warming up…', terms];
    if (!this.#isRun) return ['Which method will win?', terms];
    if (heat.lanes.some(({ status }) => status === 'stopped')) return ['The race was stopped.', terms];
    const failed = heat.lanes.find(({ status }) => status === 'failed');
    if (failed) return [`${failed.method} broke off, so there is no winner.`, `${terms} Start the race again.`];
    const winners = leaders(heat);
    const best = winners[0] && bestAt(winners[0]);
    if (!best) return ['None of these methods takes this job.', terms];
    const names = new Intl.ListFormat('en-GB').format(winners.map(({ method }) => method));
    return [
      `${names} ${winners.length > 1 ? 'tie' : 'wins'}, with a density of ${percent(best.density)}.`,
      `${terms} Play replays them together.`,
    ];
  }

  #lineUp(): Heat | undefined {
    const { course, methods, seed, budget } = this.#entry;
    this.#task.stop();
    this.#player.load(0, 0);
    this.#isRun = false;
    const lanes = methods.map((method): Lane => ({ method, status: 'waiting', finds: [], seconds: 0 }));
    const isReady = course && course.job.stock.length > 0 && lanes.length > 0;
    return (this.#heat = isReady ? { ...course, seed, budget: budget.title, threads: 0, lanes } : undefined);
  }

  #start(): void {
    const heat = this.#lineUp();
    if (!heat) return;
    const { limit } = this.#entry.budget;
    this.#isRun = true;
    this.#task.start(async (signal) => {
      const drawing = setInterval(() => this.room.redraw(), REDRAW_MS);
      signal.addEventListener('abort', () => {
        clearInterval(drawing);
        for (const lane of heat.lanes)
          if (lane.status === 'waiting' || lane.status === 'running') lane.status = 'stopped';
        this.#player.load(REPLAY.frames + 1, REPLAY.frames);
      });
      // Or the first method alone would wait for the code to be compiled.
      await contestEngine().warmUp();
      for (const lane of heat.lanes) if (!signal.aborted) await this.#run(heat, lane, limit, signal);
    });
  }

  async #run(heat: Heat, lane: Lane, limit: RunOptions, signal: AbortSignal): Promise<void> {
    const onProgress = ({ seconds }: { seconds: number }) => (lane.seconds = Math.max(lane.seconds, seconds));
    const onImproved = (find: Solution) => {
      lane.finds.push(find);
      onProgress(find);
    };
    Object.assign(lane, { status: 'running', finds: [], seconds: 0 });
    try {
      const options = { ...limit, method: lane.method, seed: heat.seed, signal, onImproved, onProgress };
      const { solution, crash, threads } = await contestEngine().nest(heat.job, options);
      if (signal.aborted) return;
      if (solution) onProgress(solution);
      heat.threads = threads;
      Object.assign(lane, {
        status: crash ? 'failed' : 'finished',
        result: solution,
        reason: crash && `The engine broke off (${crash.message}).`,
      });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      Object.assign(lane, { status: 'refused', reason: error.message });
    }
  }
}

export const open: OpenLesson = (room, link) => new Race(room, link);
