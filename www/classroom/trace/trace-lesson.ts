// A lesson on one method: runs the real solver, records its trace, and plays it step by step.

import { type TemplateResult, html, nothing } from 'lit-html';

import type { Shapes, Solution, Step } from '../../../sdk/engine/types';
import { counted, percent, rounded } from '../../shared/format';
import { sum } from '../../shared/math';
import { Player } from '../../shared/player';
import { type Bounds, Figure, type Svg } from '../figure/figure';
import { lessonEngine } from '../lesson/engines';
import type { Lesson, LessonHost, OpenLesson } from '../lesson/lesson';
import type { Fields, Link } from '../lesson/link';
import { type Caption, MAX_SEED, caption, exercises, idea, legend, menu, seedField } from '../lesson/notes';
import { Task } from '../lesson/task';
import type { MethodLesson, Setting, StepContext } from './method';
import { chosenOf, quantityChip, usedLength } from './steps';

const STEP_MS = 1800;

interface Trace extends Omit<StepContext, 'step' | 'index'> {
  /** Whether the run went on after the last step. */
  isTruncated: boolean;
  solution: Solution;
}

/** What is shown at one position of the player. */
interface Slide {
  position: string;
  caption: Caption;
  content: Svg;
  panel?: TemplateResult;
}

/** A roll is shown as far as any step reaches, so that the figure stands still. */
function shownStock(shapes: Shapes, steps: Step[], solution: Solution): Bounds {
  const { width = 1, length } = shapes.stock[0] ?? {};
  const reach = (step: Step) => Math.max(step.length ?? 0, usedLength(shapes, [...step.placed, chosenOf(step)]));
  const right = length ?? 1.04 * Math.max(solution.layouts[0]?.length ?? width, ...steps.map(reach));
  return { left: 0, bottom: 0, right, top: width };
}

/** The solver names a part by its id, which here is a plain noun: `Part wedge slides` reads `The wedge slides`. */
function withArticles(text: string, { parts }: Shapes): string {
  const named = RegExp(`(external )?(?:[Pp]art )?"?\\b(${parts.map(({ id }) => id).join('|')})\\b"?`, 'g');
  const sentence = text.replace(named, (_, adjective: string | undefined, id: string) => (adjective ?? 'the ') + id);
  return sentence.charAt(0).toUpperCase() + sentence.slice(1);
}

/** What has been proved about the result. */
function proofOf({ solution, shapes }: Trace, units: string): string {
  const bound = shapes.goal === 'length' && solution.bound;
  // `circles` calls a layout optimal once it is within the gap that was asked for.
  if (solution.optimal && bound && bound < 0.9999 * (solution.layouts[0]?.length ?? 0))
    return `It is proved that no layout is shorter than ${rounded(bound)} ${units}.`;
  if (solution.optimal) return 'It is proved that no layout is better.';
  if (solution.optimal_on_grid)
    return 'It is proved that no layout on these dots is shorter. Between the dots, one may be.';
  const limit = bound ? `, but none is shorter than the lower bound, ${rounded(bound)} ${units}` : '';
  return `This is the best that the run found. A better layout may exist${limit}.`;
}

/** Where a roll is cut off. */
function cutLine({ figure, stock, shapes }: Trace, length: number | undefined, units: string): Svg {
  if (length === undefined || shapes.goal !== 'length') return undefined;
  return [
    figure.box({ ...stock, left: length }, 'unused'),
    figure.line([length, 0], [length, stock.top], 'cut'),
    figure.text([length, stock.top], `${rounded(length)} ${units}`, 'above'),
  ];
}

function jobSlide({ job: { parts, goal, units } }: MethodLesson, { figure, stock }: Trace): Slide {
  const count = sum(parts.map(({ quantity }) => Number(quantity)));
  const aim =
    goal === 'length'
      ? `Cut these ${count} parts from as short a piece of roll as possible.`
      : `Cover as much of the sheet as possible with these ${count} parts.`;
  const size =
    goal === 'length'
      ? `A roll, ${stock.top} ${units} wide, and as long as needed →`
      : `A sheet, ${stock.right} by ${stock.top} ${units}`;
  const turning = parts.some(({ rotations }) => rotations.length > 1) ? 'may be turned' : 'may not be turned';
  const chips = parts.map(({ id, quantity }) => quantityChip(figure, id, Number(quantity)));
  return {
    position: 'The job',
    caption: [aim, `Parts ${turning}, and must not overlap. Press Play, or step with the arrow keys.`],
    content: figure.text([stock.right / 2, stock.top / 2], size, 'faint'),
    panel: html`<ul class="chips large" aria-label="Part types">${chips}</ul>`,
  };
}

function stepSlide(lesson: MethodLesson, trace: Trace, context: StepContext): Slide {
  const { step, index, steps, shapes } = context;
  return {
    position: `Step ${index + 1} of ${steps.length}`,
    caption: [withArticles(lesson.reword?.(step.text) ?? step.text, shapes), lesson.explain(context)],
    content: [lesson.draw(context), cutLine(trace, lesson.length?.(context) ?? step.length, lesson.job.units)],
    panel: lesson.panel(context),
  };
}

function resultSlide(lesson: MethodLesson, trace: Trace, last: StepContext | undefined): Slide {
  const { units, goal } = lesson.job;
  const { layouts, unplaced, density } = trace.solution;
  const leftOver = counted(sum(unplaced.map(({ quantity }) => quantity)), 'part');
  const sentence =
    goal === 'length'
      ? `The result: ${rounded(layouts[0]?.length ?? 0)} ${units} of roll, of which the parts cover ${percent(density)}.`
      : `The result: the parts cover ${percent(density)} of the sheet, with ${leftOver} left over.`;
  const truncation = trace.isTruncated ? 'The run went on past these steps. ' : '';
  const workers = lesson.hasWorkers ? 'You watched one of several workers, which search side by side. ' : '';
  return {
    position: 'The result',
    caption: [sentence, truncation + workers + proofOf(trace, units)],
    content: [trace.figure.parts(layouts[0]?.placements ?? []), cutLine(trace, layouts[0]?.length, units)],
    // A search tree stays, since it is the proof.
    panel: last?.step.node && lesson.panel(last),
  };
}

/** Frame 0 is the job, frame `n` is step `n`, and the last frame is the result. */
function slideAt(frame: number, lesson: MethodLesson, trace: Trace): Slide {
  if (frame === 0) return jobSlide(lesson, trace);
  const index = Math.min(frame, trace.steps.length) - 1;
  const step = trace.steps[index];
  const context = step && { ...trace, index, step };
  return context && frame <= trace.steps.length
    ? stepSlide(lesson, trace, context)
    : resultSlide(lesson, trace, context);
}

class TraceLesson implements Lesson {
  readonly #task: Task;
  readonly #player: Player;
  readonly #settings: Record<string, string> = {};
  #seed: number;
  #trace: Trace | undefined;

  constructor(
    private readonly lesson: MethodLesson,
    private readonly host: LessonHost,
    link: Link,
  ) {
    this.#task = new Task(host);
    this.#player = new Player(host, STEP_MS);
    this.#seed = lesson.isRandom ? link.integer('seed', 0, MAX_SEED, 1) : 1;
    for (const { key, linkKey = key, choices, initial } of lesson.settings)
      this.#settings[key] = link.choice(linkKey, Object.keys(choices), initial);
    this.#record(link.integer('step', 0, lesson.maxSteps + 1, 0));
  }

  get isBusy(): boolean {
    return this.#task.isBusy;
  }

  fields(): Fields {
    const { isRandom, settings } = this.lesson;
    const chosen = Object.fromEntries(settings.map(({ key, linkKey = key }) => [linkKey, this.#settings[key]]));
    return { step: this.#player.frame, seed: isRandom ? this.#seed : undefined, ...chosen };
  }

  stage(): TemplateResult {
    if (!this.#trace) return html`<p class="waiting">${this.isBusy ? 'The solver is at work…' : ''}</p>`;
    const { figure, stock } = this.#trace;
    const slide = slideAt(this.#player.frame, this.lesson, this.#trace);
    return html`${figure.template(slide.caption[0], [figure.box(stock, 'stock'), slide.content])}
      <div class="panel">${slide.panel}</div>
      ${caption(slide.caption, this.#player.isPlaying)} ${this.#player.template(slide.position)}`;
  }

  notes(): TemplateResult {
    const { lesson } = this;
    const settingMenu = ({ key, label, choices }: Setting) =>
      menu(label, Object.entries(choices), this.#settings[key] ?? '', (value) => {
        this.#settings[key] = value;
        this.#rerun();
      });
    const reseed = (seed: number) => {
      this.#seed = seed;
      this.#rerun();
    };
    return html`${idea(lesson.idea)} ${legend(lesson.legend)} ${exercises(lesson.exercises)}
      <div class="fields">${lesson.settings.map(settingMenu)} ${lesson.isRandom ? seedField(this.#seed, reseed) : nothing}</div>`;
  }

  /** The result stays in view, so that two settings are easy to compare. */
  #rerun(): void {
    const { frame } = this.#player;
    this.#record(frame > (this.#trace?.steps.length ?? Infinity) ? Infinity : Math.min(frame, 1));
  }

  /** Runs the method, and then shows `frame`. */
  #record(frame: number): void {
    const { job, method, work, maxSteps } = this.lesson;
    const settings = { ...this.lesson.fixedSettings, ...this.#settings };
    this.#player.load(0, 0);
    if (Number.isFinite(frame)) this.#player.frame = frame;
    this.#trace = undefined;
    this.#task.start(async (signal) => {
      const reported: Step[] = [];
      const onStep = (step: Step) => void reported.push(step);
      const [shapes, { solution, crash }] = await Promise.all([
        lessonEngine().shapes(job),
        lessonEngine().nest(job, { method, settings, work, seed: this.#seed, mostSteps: maxSteps, onStep, signal }),
      ]);
      if (crash) throw crash;
      if (signal.aborted || !solution) return;
      const steps = this.lesson.abridge?.(reported) ?? reported;
      const stock = shownStock(shapes, steps, solution);
      // For the label of the cut.
      const headroom = shapes.goal === 'length' ? 0.045 * stock.right : 0;
      const figure = new Figure({ ...stock, top: stock.top + headroom }, shapes);
      this.#trace = { steps, isTruncated: reported.length === maxSteps, solution, shapes, settings, figure, stock };
      if (Number.isFinite(frame) && frame > steps.length + 1)
        this.host.warn(`The link asks for step ${frame}, but this run has ${steps.length}. Here is its result.`);
      this.#player.load(steps.length + 2, frame);
    });
  }
}

export function traceLesson(lesson: MethodLesson): OpenLesson {
  return (host, link) => new TraceLesson(lesson, host, link);
}
