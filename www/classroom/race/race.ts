// The race: methods take turns on one job and one budget, and are then replayed side by side.

import { type TemplateResult, html, nothing } from 'lit-html';

import { Refusal } from '../../../sdk/engine/errors';
import type { RunOptions, Solution } from '../../../sdk/engine/types';
import { saveFile } from '../../shared/files';
import { counted, percent } from '../../shared/format';
import { Player } from '../../shared/player';
import { raceEngine } from '../lesson/engines';
import type { Lesson, LessonHost, OpenLesson } from '../lesson/lesson';
import type { Fields, Link } from '../lesson/link';
import { type Caption, caption, exercises, idea } from '../lesson/notes';
import { Task } from '../lesson/task';
import { DensityChart } from './chart';
import { curvesCsv, tableCsv } from './csv';
import { resultsTable, runCards } from './results';
import { type Race, type Run, bestAt, leaders } from './runs';
import { RaceSetup } from './setup';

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

const EXERCISES = [
  'Does the winner change with the budget, or with the seed?',
  'Enter every method on the six parts. Which can prove its answer?',
];

class RaceLesson implements Lesson {
  readonly #task: Task;
  readonly #player: Player;
  readonly #chart: DensityChart;
  readonly #setup: RaceSetup;
  #race: Race | undefined;
  /** Whether the race has been started with these settings. A link says so too. */
  #hasStarted: boolean;

  constructor(
    private readonly host: LessonHost,
    link: Link,
  ) {
    this.#task = new Task(host);
    this.#player = new Player(host, REPLAY.frameMs);
    this.#chart = new DensityChart(host.signal);
    this.#hasStarted = link.choice('run', ['0', '1']) === '1';
    this.#setup = new RaceSetup(host, link, (isFromLink) =>
      isFromLink && this.#hasStarted ? this.#start() : this.#reset(),
    );
  }

  get isBusy(): boolean {
    return this.#task.isBusy || this.#setup.isBusy;
  }

  fields(): Fields {
    return { run: this.#hasStarted ? 1 : undefined, ...this.#setup.fields() };
  }

  stage(): TemplateResult {
    const race = this.#race;
    const isRunning = this.#task.isBusy;
    const hasResults = this.#hasStarted && !isRunning && race !== undefined;
    const span = Math.max(this.#setup.budget.limit.seconds ?? 0.1, ...(race?.runs.map(({ seconds }) => seconds) ?? []));
    const seconds = hasResults ? span * (this.#player.frame / REPLAY.frames) : span;
    if (race) this.#chart.show(race.runs, span, seconds);
    return html`<div class="starter">
        ${caption(this.#caption())}
        <button class="primary" ?disabled=${!race} @click=${() => (isRunning ? this.#task.stop() : this.#start())}>
          ${isRunning ? 'Stop' : 'Start the race'}
        </button>
      </div>
      ${race && html`${runCards(race, seconds)}<div class="standings">${this.#chart.element} ${resultsTable(race)}</div>`}
      ${hasResults ? this.#replayControls(race, seconds) : nothing}`;
  }

  notes(): TemplateResult {
    return html`${this.#setup.template()} ${idea(IDEA)} ${exercises(EXERCISES)}`;
  }

  #replayControls(race: Race, seconds: number): TemplateResult {
    return html`<div class="actions">
      ${this.#player.template(`At ${seconds.toFixed(2)} s`)}
      <button @click=${() => saveFile('race.csv', tableCsv(race))}>Download table</button>
      <button @click=${() => saveFile('race-curves.csv', curvesCsv(race))}>Download curves</button>
    </div>`;
  }

  #caption(): Caption {
    const [race, { raceJob }] = [this.#race, this.#setup];
    if (!raceJob) return [this.isBusy ? 'The job is being read…' : 'Choose a job.'];
    if (raceJob.job.stock.length === 0)
      return [`${raceJob.name} has no stock.`, 'Give the width of a roll, under Job.'];
    if (!race) return ['Choose at least one method.'];
    const terms = `${race.name}, with ${race.budget} for each method${race.threads > 0 ? ` on ${counted(race.threads, 'thread')}` : ''}.`;
    const running = race.runs.find(({ status }) => status === 'running');
    if (this.#task.isBusy) return [running ? `${running.method} is running.` : 'Warming up…', terms];
    if (!this.#hasStarted) return ['Which method will win?', terms];
    if (race.runs.some(({ status }) => status === 'stopped')) return ['The race was stopped.', terms];
    const failed = race.runs.find(({ status }) => status === 'failed');
    if (failed) return [`${failed.method} broke off, so there is no winner.`, `${terms} Start the race again.`];
    const winners = leaders(race);
    const best = winners[0] && bestAt(winners[0]);
    if (!best) return ['None of these methods takes this job.', terms];
    const names = new Intl.ListFormat('en-GB').format(winners.map(({ method }) => method));
    return [
      `${names} ${winners.length > 1 ? 'tie' : 'wins'}, with a density of ${percent(best.density)}.`,
      `${terms} Play replays them together.`,
    ];
  }

  #reset(): Race | undefined {
    const { raceJob, methods, seed, budget } = this.#setup;
    this.#task.stop();
    this.#player.load(0, 0);
    this.#hasStarted = false;
    const runs = methods.map((method): Run => ({ method, status: 'waiting', improvements: [], seconds: 0 }));
    const isReady = raceJob && raceJob.job.stock.length > 0 && runs.length > 0;
    return (this.#race = isReady ? { ...raceJob, seed, budget: budget.title, threads: 0, runs } : undefined);
  }

  #start(): void {
    const race = this.#reset();
    if (!race) return;
    const { limit } = this.#setup.budget;
    this.#hasStarted = true;
    this.#task.start(async (signal) => {
      const redrawTimer = setInterval(() => this.host.redraw(), REDRAW_MS);
      signal.addEventListener('abort', () => {
        clearInterval(redrawTimer);
        for (const run of race.runs) if (run.status === 'waiting' || run.status === 'running') run.status = 'stopped';
        this.#player.load(REPLAY.frames + 1, REPLAY.frames);
      });
      // Or the first method alone would wait for the code to be compiled.
      await raceEngine().warmUp();
      for (const run of race.runs) if (!signal.aborted) await this.#runMethod(race, run, limit, signal);
    });
  }

  async #runMethod(race: Race, run: Run, limit: RunOptions, signal: AbortSignal): Promise<void> {
    const onProgress = ({ seconds }: { seconds: number }) => (run.seconds = Math.max(run.seconds, seconds));
    const onImproved = (solution: Solution) => {
      run.improvements.push(solution);
      onProgress(solution);
    };
    Object.assign(run, { status: 'running', improvements: [], seconds: 0 });
    try {
      const options = { ...limit, method: run.method, seed: race.seed, signal, onImproved, onProgress };
      const { solution, crash, threads } = await raceEngine().nest(race.job, options);
      if (signal.aborted) return;
      if (solution) onProgress(solution);
      race.threads = threads;
      Object.assign(run, {
        status: crash ? 'failed' : 'finished',
        result: solution,
        reason: crash && `The engine broke off (${crash.message}).`,
      });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      Object.assign(run, { status: 'refused', reason: error.message });
    }
  }
}

export const open: OpenLesson = (host, link) => new RaceLesson(host, link);
