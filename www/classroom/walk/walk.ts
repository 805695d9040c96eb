// A lesson on one method: runs the real solver, keeps its steps, and plays them.

import { type TemplateResult, html, nothing } from 'lit-html';

import type { Shapes, Solution, Step } from '../../../sdk/engine/types';
import { lessonEngine } from '../engines';
import { type Bounds, Figure, type Ink } from '../figure';
import { counted, percent, rounded } from '../../shared/format';
import type { Lesson, OpenLesson, Room } from '../lesson';
import type { Fields, Link } from '../link';
import { MOST_SEED, caption, idea, legend, menu, seedField, tasks } from '../notes';
import { Player } from '../../shared/player';
import { Task } from '../task';
import { type Moment, type Story, chosenOf, endOf } from './story';

const STEP_MS = 1800;

interface Recording {
  steps: Step[];
  /** Whether the run went on after them. */
  isCut: boolean;
  solution: Solution;
  shapes: Shapes;
  settings: Record<string, string>;
  figure: Figure;
  stock: Bounds;
}

/** A roll is shown as far as any step reaches, so that the picture stands still. */
function stockInSight(shapes: Shapes, steps: Step[], solution: Solution): Bounds {
  const { width = 1, length } = shapes.stock[0] ?? {};
  const reach = (step: Step) => Math.max(step.length ?? 0, endOf(shapes, [...step.placed, chosenOf(step)]));
  const right = length ?? 1.04 * Math.max(solution.layouts[0]?.length ?? width, ...steps.map(reach));
  return { left: 0, bottom: 0, right, top: width };
}

/** The solver names a part by its id, which here is a plain noun: `Part wedge slides` reads `The wedge slides`. */
function withArticles(text: string, { parts }: Shapes): string {
  const named = RegExp(`(external )?(?:[Pp]art )?"?\\b(${parts.map(({ id }) => id).join('|')})\\b"?`, 'g');
  const sentence = text.replace(named, (_, adjective: string | undefined, id: string) => (adjective ?? 'the ') + id);
  return sentence.charAt(0).toUpperCase() + sentence.slice(1);
}

function verdict({ solution, shapes }: Recording, units: string): [sentence: string, gloss: string] {
  const { layouts, unplaced, density, optimal, optimal_on_grid: isBestOnGrid, bound } = solution;
  const left = unplaced.reduce((sum, { quantity }) => sum + quantity, 0);
  const sentence =
    shapes.goal === 'length'
      ? `The result: ${rounded(layouts[0]?.length ?? 0)} ${units} of roll, of which the parts cover ${percent(density)}.`
      : `The result: the parts cover ${percent(density)} of the sheet, with ${counted(left, 'part')} left over.`;
  // `circles` calls a layout optimal once it is within the gap that was asked for.
  if (optimal && bound && shapes.goal === 'length' && bound < 0.9999 * (layouts[0]?.length ?? 0))
    return [sentence, `It is proved that no layout is shorter than ${rounded(bound)} ${units}.`];
  if (optimal) return [sentence, 'It is proved that no layout is better.'];
  if (isBestOnGrid)
    return [sentence, 'It is proved that no layout on these dots is shorter. Between the dots, one may be.'];
  const limit = shapes.goal === 'length' && bound ? `, but none is shorter than ${rounded(bound)} ${units}` : '';
  return [sentence, `This is the best that the run found. A better layout may exist${limit}.`];
}

/** Frame 0 is the job, frame `n` is step `n`, and the last frame is the result. */
class Walk implements Lesson {
  readonly #task: Task;
  readonly #player: Player;
  readonly #knobs: Record<string, string>;
  #seed: number;
  #recording: Recording | undefined;

  constructor(
    private readonly story: Story,
    private readonly room: Room,
    link: Link,
  ) {
    this.#task = new Task(room);
    this.#player = new Player(room, STEP_MS);
    this.#seed = story.isRandom ? link.whole('seed', 0, MOST_SEED, 1) : 1;
    this.#knobs = Object.fromEntries(
      story.knobs.map(({ key, name = key, choices }) => [
        key,
        link.choice(
          name,
          choices.map(([value]) => value),
        ),
      ]),
    );
    this.#record(link.whole('step', 0, story.mostSteps + 1, 0));
  }

  get isBusy(): boolean {
    return this.#task.isBusy;
  }

  fields(): Fields {
    const { isRandom, knobs } = this.story;
    const settings = Object.fromEntries(knobs.map(({ key, name = key }) => [name, this.#knobs[key]]));
    return { step: this.#player.frame, seed: isRandom ? this.#seed : undefined, ...settings };
  }

  stage(): TemplateResult {
    const recording = this.#recording;
    if (!recording) return html`<p class="waiting">${this.isBusy ? 'The solver is at work…' : ''}</p>`;
    const { story } = this;
    const { steps, figure, stock, solution } = recording;
    const { frame, isPlaying } = this.#player;
    const index = Math.max(0, Math.min(frame, steps.length) - 1);
    const moment: Moment | undefined = steps[index] && { ...recording, index, step: steps[index] };
    const show = (position: string, [sentence, gloss]: [string, string], ink: Ink, instruments: unknown) =>
      html`${figure.template(sentence, [figure.box(stock, 'stock'), ink])}
        <div class="instruments">${instruments}</div>
        ${caption(sentence, gloss, '', isPlaying)} ${this.#player.template(position)}`;
    if (frame === 0) return show('The job', this.#introduction(), this.#stockSize(recording), this.#partsList(figure));
    if (moment && frame <= steps.length) {
      const ink = [story.draw(moment), this.#cut(recording, story.length?.(moment) ?? moment.step.length)];
      const sentence = withArticles(story.reword?.(moment.step.text) ?? moment.step.text, recording.shapes);
      return show(
        `Step ${frame} of ${steps.length}`,
        [sentence, story.gloss(moment)],
        ink,
        story.instruments?.(moment),
      );
    }
    const [layout] = solution.layouts;
    const [sentence, gloss] = verdict(recording, story.job.units);
    const skipped = recording.isCut ? 'The run went on past these steps. ' : '';
    const others = story.hasLanes ? 'You watched one of several searches. ' : '';
    const ink = [figure.parts(layout?.placements ?? []), this.#cut(recording, layout?.length)];
    return show(
      'The result',
      [sentence, skipped + others + gloss],
      ink,
      moment?.step.node ? story.instruments?.(moment) : nothing,
    );
  }

  notes(): TemplateResult {
    const { story } = this;
    const knob = ({ key, label, choices }: Story['knobs'][number]) =>
      menu(label, choices, this.#knobs[key] ?? '', (value) => {
        this.#knobs[key] = value;
        this.#rerun();
      });
    const reseed = (seed: number) => {
      this.#seed = seed;
      this.#rerun();
    };
    return html`${idea(story.idea)} ${legend(story.keys)} ${tasks(story.tasks)}
      <div class="fields">${story.knobs.map(knob)} ${story.isRandom ? seedField(this.#seed, reseed) : nothing}</div>`;
  }

  #introduction(): [string, string] {
    const { parts, goal } = this.story.job;
    const count = parts.reduce((sum, { quantity }) => sum + Number(quantity), 0);
    const aim =
      goal === 'length'
        ? `Cut these ${count} parts from as short a piece of roll as possible.`
        : `Cover as much of the sheet as possible with these ${count} parts.`;
    const turning = parts.some(({ rotations }) => rotations.length > 1) ? 'may be turned' : 'may not be turned';
    return [aim, `Parts ${turning}, and must not overlap. Press Play, or step with the arrow keys.`];
  }

  #stockSize({ figure, stock }: Recording): Ink {
    const { units, goal } = this.story.job;
    const words =
      goal === 'length'
        ? `A roll, ${stock.top} ${units} wide, and as long as needed →`
        : `A sheet, ${stock.right} by ${stock.top} ${units}`;
    return figure.text([stock.right / 2, stock.top / 2], words, 'faint');
  }

  #partsList(figure: Figure): TemplateResult {
    return html`<ul class="chips large" aria-label="Parts">
      ${this.story.job.parts.map(({ id, quantity }) => html`<li>${figure.thumbnail(id)}${quantity} × ${id}</li>`)}
    </ul>`;
  }

  /** Where a roll is cut off. */
  #cut({ figure, stock, shapes }: Recording, length: number | undefined): Ink {
    if (length === undefined || shapes.goal !== 'length') return undefined;
    const words = `${rounded(length)} ${this.story.job.units}`;
    return [
      figure.box({ ...stock, left: length }, 'unused'),
      figure.line([length, 0], [length, stock.top], 'cut'),
      figure.text([length, stock.top], words, 'above'),
    ];
  }

  /** The result stays in view, so that two settings are easy to compare. */
  #rerun(): void {
    const { frame } = this.#player;
    this.#record(frame > (this.#recording?.steps.length ?? Infinity) ? Infinity : Math.min(frame, 1));
  }

  #record(frame: number): void {
    const { job, method, work, mostSteps } = this.story;
    const settings = { ...this.story.settings, ...this.#knobs };
    this.#player.load(0, 0);
    if (Number.isFinite(frame)) this.#player.frame = frame;
    this.#recording = undefined;
    this.#task.start(async (signal) => {
      const told: Step[] = [];
      const onStep = (step: Step) => void told.push(step);
      const [shapes, { solution, crash }] = await Promise.all([
        lessonEngine().shapes(job),
        lessonEngine().nest(job, { method, settings, work, seed: this.#seed, mostSteps, onStep, signal }),
      ]);
      if (crash) throw crash;
      if (signal.aborted || !solution) return;
      const steps = this.story.abridge?.(told) ?? told;
      const stock = stockInSight(shapes, steps, solution);
      // Room for the label of the cut.
      const headroom = shapes.goal === 'length' ? 0.045 * stock.right : 0;
      const figure = new Figure({ ...stock, top: stock.top + headroom }, shapes);
      this.#recording = { steps, isCut: told.length === mostSteps, solution, shapes, settings, figure, stock };
      if (Number.isFinite(frame) && frame > steps.length + 1)
        this.room.warn(`The link asks for step ${frame}, but this run has ${steps.length}. Here is its result.`);
      this.#player.load(steps.length + 2, frame);
    });
  }
}

export const walk =
  (story: Story): OpenLesson =>
  (room, link) =>
    new Walk(story, room, link);
