// Every caption of every lesson on a method, under every setting, against the numbers of its trace.

import { describe, expect, test } from 'vitest';

import type { Step } from '../../../sdk/engine/types';
import { Figure } from '../../../www/classroom/figure/figure';
import { LESSON as CIRCLES } from '../../../www/classroom/methods/circles';
import { LESSON as CONTAINMENT } from '../../../www/classroom/methods/containment';
import { LESSON as DOTTED_BOARD } from '../../../www/classroom/methods/dotted-board';
import { LESSON as HOLE_FIRST } from '../../../www/classroom/methods/hole-first';
import { LESSON as ONE_PASS } from '../../../www/classroom/methods/one-pass';
import { LESSON as OVERLAP } from '../../../www/classroom/methods/overlap';
import { LESSON as SLICES } from '../../../www/classroom/methods/slices';
import { LESSON as TABU } from '../../../www/classroom/methods/tabu';
import { jobCaption, resultCaption, stepCaption } from '../../../www/classroom/trace/captions';
import type { MethodLesson, Trace, TracedStep } from '../../../www/classroom/trace/method';
import { runOptions, traceOf } from '../../../www/classroom/trace/trace';
import { shapesOf, solve, textOf } from './support';

/** A step as the class reads it. */
interface Slide extends TracedStep {
  caption: string;
  /** Drawn only on demand, since a tree takes long. */
  panel: () => string;
}

interface Run {
  lesson: MethodLesson;
  trace: Trace;
  slides: Slide[];
  result: string;
}

function record(lesson: MethodLesson, chosen: Record<string, string>, seed: number): Run {
  const options = runOptions(lesson, chosen, seed);
  const [run, shapes] = [solve(lesson.job, { ...options, steps: lesson.maxSteps }), shapesOf(lesson.job)];
  const trace = traceOf(lesson, { ...run, shapes, settings: options.settings });
  const stock = { left: 0, bottom: 0, right: 100, top: 100 };
  const figure = new Figure(stock, shapes);
  const slides = trace.steps.map((step, index) => {
    const context = { ...trace, step, index, figure, stock };
    return { ...context, caption: stepCaption(lesson, context).join(' '), panel: () => textOf(lesson.panel(context)) };
  });
  return { lesson, trace, slides, result: resultCaption(lesson, trace).join(' ') };
}

/** The number where `pattern` has a `#`. It must be there. */
function said(text: string, pattern: string): number {
  const match = RegExp(pattern.replace('#', '(\\d+(?:\\.\\d+)?)')).exec(text);
  expect(match, `"${pattern}" in "${text}"`).not.toBeNull();
  return Number(match?.[1]);
}

/** That the text has `value` there, to the digits that it shows. */
function expectSays(text: string, pattern: string, value: number | undefined, within = 0.0051): void {
  expect(Math.abs(said(text, pattern) - (value ?? NaN)), `${value} in "${text}"`).toBeLessThanOrEqual(within);
}

const total = ({ job }: MethodLesson) => job.parts.reduce((sum, { quantity }) => sum + Number(quantity), 0);
const lengthOf = ({ solution }: Trace) => solution.layouts[0]?.length ?? NaN;
const chosenPart = ({ candidates, chosen }: Step) => candidates[chosen ?? -1]?.placement.part;
const withAction = (slides: Slide[], action: string) => slides.filter(({ step }) => step.action === action);

function checkAnyLesson({ lesson, trace, slides, result }: Run): void {
  const { solution } = trace;
  expect(slides.length).toBeGreaterThanOrEqual(5);
  expectSays(jobCaption(lesson.job)[0], 'these # parts', total(lesson));
  for (const slide of slides) {
    for (const line of stepCaption(lesson, slide).slice(0, 2)) expect(line).toMatch(/^[A-Z\d].*\.$/);
    expect(slide.caption).not.toMatch(/\b([a-z]+) \1\b|NaN|undefined|Infinity|"|\bproved\b/i);
    expect(slide.caption).not.toMatch(/(?<![\d.])1 (part|slice|dot|hole|pair|circle|cell|corner)s|, 0 in all/);
  }
  expectSays(result, 'cover # %', 100 * solution.density, 0.1);
  if (lesson.job.goal === 'length') expectSays(result, 'result: # cm', lengthOf(trace));
  expect(result.includes('proved')).toBe(solution.optimal || solution.optimal_on_grid === true);
}

function checkTree({ trace, slides, result }: Run): void {
  let [best, hasLayout] = [said(slides[0]?.caption ?? '', 'length to beat is # cm'), false];
  const branched = new Set<number | undefined>([undefined]);
  for (const { step, index, caption, panel } of slides) {
    const { id, parent, outcome, value = Infinity, bound = NaN } = step.node ?? {};
    expect(branched.has(parent), caption).toBe(true);
    // A node goes on exactly if it can beat the best layout that the class has seen.
    expect(outcome === 'branched' || outcome === 'layout', caption).toBe(value < best - 1e-3);
    if (outcome === 'branched') branched.add(id);
    if (outcome === 'layout') [best, hasLayout] = [value, true];
    if (outcome === 'layout') expectSays(caption, 'a layout of length #', best);
    else expect(caption).not.toMatch(/best so far|a layout of length/);
    if (/less than|does not beat/.test(caption)) expectSays(caption, '(?:less than|does not beat) #', best);
    if (outcome !== 'pruned') expect(step.length).toBeLessThan(best + 1e-3);

    const [text, isLast] = [panel(), index === slides.length - 1];
    expectSays(text, '# nodes? examined', index + 1);
    expectSays(text, hasLayout ? 'best #' : 'to beat #', best);
    expectSays(text, 'bound #', bound);
    expectSays(text, 'lower bound: # %', 100 * (1 - bound / best), 0.1);
    expect(bound).toBeLessThanOrEqual(lengthOf(trace) + 1e-3);
    expect([text.includes(': 0.0 %'), caption.includes('No node is left open')]).toEqual([isLast, isLast]);
  }
  expect(slides.at(-1)?.step.node?.outcome).not.toBe('branched');
  expectSays(result, 'result: # cm', best);
  expect(result).toContain('It is proved');
}

function checkSlices(run: Run): void {
  checkTree(run);
  for (const { step, caption } of withAction(run.slides, 'branch')) {
    const open = step.regions.filter(({ label }) => label === 'slice').length;
    expectSays(caption.replace('only one', '1'), 'can lie in # slice', open);
  }
}

function checkDottedBoard(run: Run): void {
  checkTree(run);
  for (const { step, caption, shapes } of withAction(run.slides, 'branch')) {
    const free = step.dots.find(({ label }) => label === 'free')?.points ?? [];
    const { part, x, y } = step.candidates[0]?.placement ?? {};
    expectSays(caption.replace('has one', 'has 1'), `The ${part} has # free dot`, free.length);
    expect(free).toContainEqual([x, y]);
    const reach = Math.max(...free.map(([along]) => along)) + (shapes.parts.find(({ id }) => id === part)?.length ?? 0);
    expect(reach).toBeLessThanOrEqual(step.length ?? NaN);
  }
}

function checkOnePass({ lesson, trace, slides, result }: Run): void {
  const placings = withAction(slides, 'place');
  for (const { step, caption } of placings)
    expectSays(caption, `places the ${chosenPart(step)} .* best of # corner`, step.candidates.length);
  expect(trace.solution.layouts[0]?.placements).toHaveLength(placings.length);
  expectSays(withAction(slides, 'end')[0]?.caption ?? '', 'with # placed', placings.length);
  expectSays(result, 'with # parts? left over', total(lesson) - placings.length);
}

/** By counting the cells whose centres it holds, by the even-odd rule. Its edges lie along the grid. */
function cellsIn({ contours }: Step['regions'][number], side: number): number {
  const edges = contours.flatMap((ring) => ring.map((to, index) => [...(ring.at(index - 1) ?? []), ...to]));
  let length = 0;
  for (let y = side / 2; y < 100; y += side) {
    const xs = edges.flatMap(([x = 0, from = 0, , to = 0]) => (from < y !== to < y ? [x] : [])).sort((a, b) => a - b);
    length += xs.reduce((sum, x, index) => sum + (index % 2 === 0 ? -x : x), 0);
  }
  return Math.round(length / side);
}

function checkHoleFirst({ lesson, slides }: Run): void {
  expect(slides).toHaveLength(total(lesson));
  for (const { step, caption, settings } of slides) {
    const [hole] = step.regions;
    expect(caption.toLowerCase()).toContain(`the ${chosenPart(step)}`);
    if (hole) expectSays(caption, 'found # hole', step.regions.length);
    else expect(caption).toContain('No space is enclosed');
    if (hole && step.action === 'fill') expectSays(caption, 'has # cell', cellsIn(hole, Number(settings.resolution)));
    if (settings.holes === 'never') expect(step.action).toBe('place');
  }
}

function checkTabu({ slides }: Run): void {
  for (const { step, index, caption } of slides) {
    const part = chosenPart(step);
    if (part) expect(caption).toMatch(RegExp(`[Tt]he (external )?${part}`));
    const next = slides[index + 1]?.caption;
    if (caption.includes('can move inwards') && next) expect(next).toMatch(RegExp(`^The ${part} goes into `));
    if (step.action !== 'waste' || !part) continue;
    const movable = step.candidates.filter(({ refused }) => !refused).map(({ score }) => score);
    expect(step.candidates[step.chosen ?? -1]?.score).toBe(Math.max(...movable));
  }
}

function checkOverlap({ slides }: Run): void {
  for (const { step, caption } of slides) {
    const weights = step.links.filter(({ depth }) => depth > 0).map(({ weight }) => weight);
    if (step.action === 'weigh' || step.action === 'shorten') expectSays(caption, '# pair', weights.length);
    if (step.action === 'weigh') expectSays(caption, 'now weighs #', Math.max(1, ...weights), 0.051);
    if (step.action === 'separated') expect(weights).toEqual([]);
    if (step.action === 'swap') expect(caption).toMatch(/^The \w+ changes places with the \w+,/);
    if (!['move', 'swap', 'weigh'].includes(step.action)) expectSays(caption, '# cm', step.length);
  }
}

function checkContainment({ lesson, trace, slides }: Run): void {
  const waiting = ({ panel }: Slide) =>
    [...panel().matchAll(/(\d+) ×/g)].reduce((sum, [, count]) => sum + Number(count), 0);
  for (const slide of slides) {
    const { step, caption, index } = slide;
    const gain = waiting(slides[index - 1] ?? slide) - waiting(slide);
    if (step.action === 'holes')
      expectSays(caption, 'number #', step.regions.filter(({ label }) => label === 'hole').length);
    if (step.action === 'assign') expectSays(caption, 'for # of', gain);
    if (step.action === 'insert') expect([gain, caption.split(' ')[1]]).toEqual([1, chosenPart(step)]);
    if (step.action === 'leftovers')
      expectSays(caption.replace('No part', '0 in all').replace('The one part', '1 in all'), '# in all', gain);
  }
  expect(slides.at(-1)?.step.placed).toHaveLength(total(lesson));
  expect(withAction(slides, 'insert').length > 1).toBe(trace.settings.insertion === 'greedy');
}

function checkCircles({ trace, slides, result }: Run): void {
  let [count, best, bound] = [0, NaN, NaN];
  for (const { step, caption, panel } of slides) {
    count += step.circles.filter(({ added }) => added).length;
    if (caption.includes('takes over') && caption.includes('other branches')) count += said(caption, 'over # circle');
    if (caption.includes('lacks')) count -= said(caption, 'lacks # circle');
    expectSays(panel(), 'Circles #', count);
    expect(step.circles.filter(({ radius }) => radius > 0.01)).toHaveLength(count);
    if (step.action === 'layout') expect(said(caption, 'of length #') >= best).toBe(false);
    if (step.action === 'layout') best = said(caption, 'of length #');
    if (step.action === 'bound') bound = said(caption, 'not fit in #');
    if (best) expectSays(panel(), 'Best layout # cm', best);
    if (best && bound) expectSays(panel(), 'Gap # %', 100 * (1 - bound / best), 0.11);
  }
  expectSays(result, 'result: # cm', best);
  // Only a gap of 1 % or less counts as a proof.
  const isProved = Number(trace.settings.gap) <= 0.01;
  expectSays(result, isProved ? 'proved that no layout is shorter than # cm' : 'the lower bound, # cm', bound);
  expect(1 - bound / best).toBeLessThan(Number(trace.settings.gap) + 1e-4);
}

const CHECKS: [MethodLesson, (run: Run) => void][] = [
  [HOLE_FIRST, checkHoleFirst],
  [ONE_PASS, checkOnePass],
  [TABU, checkTabu],
  [OVERLAP, checkOverlap],
  [DOTTED_BOARD, checkDottedBoard],
  [SLICES, checkSlices],
  [CONTAINMENT, checkContainment],
  [CIRCLES, checkCircles],
];

for (const [lesson, check] of CHECKS) {
  const combinations = lesson.settings.reduce<Record<string, string>[]>(
    (some, { key, choices }) => some.flatMap((one) => Object.keys(choices).map((value) => ({ ...one, [key]: value }))),
    [{}],
  );
  describe.each(lesson.isRandom ? [1, 2] : [1])(`${lesson.method}, seed %i`, (seed) => {
    test.each(combinations)('%j', (chosen) => {
      const run = record(lesson, chosen, seed);
      checkAnyLesson(run);
      check(run);
    });
  });
}
