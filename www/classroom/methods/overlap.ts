// The lesson on `auto`: parts that overlap on too short a roll, and the guided local search that separates them.

import { type TemplateResult, html } from 'lit-html';

import type { Step } from '../../../sdk/engine/types';
import type { Svg } from '../figure/figure';
import { HALF_TURNS, job, part } from '../lesson/jobs';
import { ARROW_SAMPLE, areaSample, dotSample, lineSample } from '../lesson/notes';
import type { MethodLesson, StepContext, Trace } from '../trace/method';
import { chipRow, chosenOf, isSamePlacement } from '../trace/steps';
import { traceLesson } from '../trace/trace-lesson';

const MAX_LISTED = 5;
/** A pair that no longer overlaps is shown until its weight has decayed to this. */
const MIN_SHOWN_WEIGHT = 1.15;

const shownPairs = ({ links }: Step) =>
  links
    .filter(({ weight, depth }) => depth > 0 || weight >= MIN_SHOWN_WEIGHT)
    .toSorted((first, second) => second.weight - first.weight);

function draw({ step, figure }: StepContext): Svg {
  const { placed, candidates } = step;
  const [from, to] = [candidates[0]?.placement, chosenOf(step)];
  const hasMoved = from && to && !isSamePlacement(from, to);
  const drawPair = ({ first, second, weight, depth }: Step['links'][number]): Svg => {
    const [one, other] = [placed[first], placed[second]].map((placement) => placement && figure.labelPoint(placement));
    if (!one || !other) return undefined;
    if (depth === 0) return figure.line(one, other, 'pair separated');
    return [
      figure.line(one, other, 'pair', Math.min(0.9, 0.12 + 0.16 * Math.log2(weight))),
      figure.text([(one[0] + other[0]) / 2, (one[1] + other[1]) / 2], weight.toFixed(1), 'raised'),
    ];
  };
  return [
    figure.parts(placed),
    figure.overlaps(placed),
    candidates.slice(1, -1).map(({ placement }) => figure.dot(figure.labelPoint(placement), 4, 'point')),
    figure.part(from, 'outline picked'),
    shownPairs(step).map(drawPair),
    hasMoved ? [figure.part(to, 'ghost'), figure.arrow(figure.labelPoint(from), figure.labelPoint(to))] : undefined,
  ];
}

function panel({ step, figure }: StepContext): TemplateResult {
  const thumbnail = (index: number) => figure.thumbnail(step.placed[index]?.part);
  const chips = shownPairs(step)
    .slice(0, MAX_LISTED)
    .map(
      ({ first, second, weight, depth }) => html`<li class=${depth > 0 ? '' : 'fading'}>
        ${thumbnail(first)}${thumbnail(second)}<b>${weight.toFixed(1)}</b>${depth > 0 ? '' : 'fading'}
      </li>`,
    );
  return chipRow(chips.length > 0 ? 'The heaviest pairs' : 'Every pair has a weight of about 1', chips);
}

/** From the attempt before the first that needs weights. */
function abridge({ steps }: Trace): Step[] {
  const firstWeighing = steps.findIndex(({ action }) => action === 'weigh');
  const easy = steps.slice(0, Math.max(0, firstWeighing));
  const starts = easy.flatMap(({ action }, index) => (action === 'shorten' ? [index] : []));
  return steps.slice(starts.at(-2) ?? 0);
}

const EXPLANATIONS: Record<string, string> = {
  shorten: 'The parts are squeezed in all the same. If the separator can pull them apart, that is a shorter layout.',
  move: 'The cost of an overlap is its penetration depth times the weight of the pair. A part goes where its overlaps cost least.',
  swap: 'A part whose overlap has grown costly also tries the place of another of about its size, which gets its own.',
  weigh:
    'A sweep gives every overlapping part one move. A pair that stays stuck grows so costly that one of the two jumps elsewhere.',
  separated: 'This is a valid layout, and it is kept. Now the roll can be shortened again.',
  'give-up': 'The best valid layout is still safe. The next attempt asks for less.',
};

export const LESSON: MethodLesson = {
  method: 'auto',
  job: job({ width: 16 }, [
    part('elbow', 2, HALF_TURNS, '0,0 11,0 11,4 4,4 4,11 0,11'),
    part('wedge', 3, HALF_TURNS, '0,0 10,0 2,8'),
    part('house', 2, HALF_TURNS, '0,0 7,0 7,5 3.5,9 0,5'),
    part('diamond', 2, [0], '4,0 8,4 4,8 0,4'),
  ]),
  work: 10_000,
  maxSteps: 300,
  isRandom: true,
  hasWorkers: true,
  settings: [],
  idea: html`<p>Cut the roll a little too short, and let the parts overlap. The <b>separator</b> moves them one by one
      until nothing does. Then cut it shorter again: in large steps in the <b>exploration</b> phase, and in ever smaller
      ones in the <b>compression</b> phase.</p>
    <p>Moves alone soon get stuck. So each pair of parts has a <b>weight</b>, which grows for as long as they overlap.
      An old overlap becomes worse than a new one, and the jam breaks up. This is <b>guided local search</b>, and it is
      how Nestling nests unless you choose another method.</p>`,
  legend: [
    [areaSample('overlap'), 'Overlap'],
    [lineSample('pair'), 'A pair that overlaps, with its weight'],
    [lineSample('pair separated'), 'A pair that did, whose weight is decaying'],
    [dotSample('point', 4), 'One in eight of the positions that the part samples'],
    [ARROW_SAMPLE, 'Its move, to the dashed outline'],
  ],
  exercises: [
    'Follow one pair as its weight grows. When does one of them give way?',
    'Try other seeds. Is the result always the same?',
  ],
  abridge,
  draw,
  panel,
  explain: ({ step, index }) =>
    (index === 0 ? 'The easy first attempts are left out. ' : '') + (EXPLANATIONS[step.action] ?? ''),
};

export const open = traceLesson(LESSON);
