// The lesson on `auto`: parts that overlap on too short a roll, and the weights that drive them apart.

import { type TemplateResult, html } from 'lit-html';

import type { Step } from '../../../sdk/engine/types';
import type { Ink } from '../figure';
import { ARROW, patch, spot, stroke } from '../notes';
import { type Moment, chosenOf, isSamePlace, job, part } from '../walk/story';
import { walk } from '../walk/walk';

const HALF_TURNS = [0, 180];
const MOST_LISTED = 6;
/** A pair that no longer overlaps is shown until its weight has faded to this. */
const LEAST_SHOWN = 1.15;

const shown = ({ links }: Step) =>
  links
    .filter(({ weight, depth }) => depth > 0 || weight >= LEAST_SHOWN)
    .toSorted((first, second) => second.weight - first.weight);

function draw({ step, figure }: Moment): Ink {
  const { placed, candidates } = step;
  const [from, to] = [candidates[0]?.placement, chosenOf(step)];
  const hasMoved = from && to && !isSamePlace(from, to);
  const tie = ({ first, second, weight, depth }: Step['links'][number]): Ink => {
    const [one, other] = [placed[first], placed[second]].map((placement) => placement && figure.heart(placement));
    if (!one || !other) return undefined;
    if (depth === 0) return figure.line(one, other, 'tie slack');
    return [
      figure.line(one, other, 'tie', Math.min(0.9, 0.12 + 0.16 * Math.log2(weight))),
      figure.text([(one[0] + other[0]) / 2, (one[1] + other[1]) / 2], weight.toFixed(1), 'raised'),
    ];
  };
  return [
    figure.parts(placed),
    figure.overlaps(placed),
    candidates.slice(1, -1).map(({ placement }) => figure.spot(figure.heart(placement), 4, 'point')),
    from && figure.part(from, 'outline picked'),
    shown(step).map(tie),
    hasMoved ? [figure.part(to, 'ghost'), figure.arrow(figure.heart(from), figure.heart(to))] : undefined,
  ];
}

function instruments({ step, figure }: Moment): TemplateResult {
  const links = shown(step).slice(0, MOST_LISTED);
  const picture = (index: number) => figure.thumbnail(step.placed[index]?.part ?? '');
  return html`<div class="shelf">
    <span>${links.length > 0 ? 'The heaviest pairs' : 'Every pair has a weight of about 1'}</span>
    <ul class="chips">
      ${links.map(({ first, second, weight }) => html`<li>${picture(first)}${picture(second)}<b>${weight.toFixed(1)}</b></li>`)}
    </ul>
  </div>`;
}

/** From the try before the first that needs weights. */
function abridge(steps: Step[]): Step[] {
  const easy = steps.slice(
    0,
    Math.max(
      0,
      steps.findIndex(({ action }) => action === 'weigh'),
    ),
  );
  const starts = easy.flatMap(({ action }, index) => (action === 'shorten' ? [index] : []));
  return steps.slice(starts.at(-2) ?? 0);
}

const GLOSSES: Record<string, string> = {
  shorten: 'The parts are squeezed in all the same. If they can be pulled apart, that is a shorter layout.',
  move: 'The cost of an overlap is its depth times the weight of the pair. A part goes where its overlaps cost least.',
  weigh:
    'A sweep gives every overlapping part one move. A pair that stays stuck grows so costly that one of the two jumps elsewhere.',
  separated: 'This is a valid layout, and it is kept. Now the roll can be shortened again.',
  'give-up': 'The best valid layout is still safe. The next try asks for less.',
};

export const open = walk({
  method: 'auto',
  job: job({ width: 16 }, [
    part('elbow', 2, HALF_TURNS, '0,0 11,0 11,4 4,4 4,11 0,11'),
    part('wedge', 3, HALF_TURNS, '0,0 10,0 2,8'),
    part('house', 2, HALF_TURNS, '0,0 7,0 7,5 3.5,9 0,5'),
    part('diamond', 2, [0], '4,0 8,4 4,8 0,4'),
  ]),
  work: 10_000,
  mostSteps: 300,
  isRandom: true,
  hasLanes: true,
  knobs: [],
  idea: html`<p>
      Cut the roll a little too short, let the parts overlap, and move them one by one until nothing does. Then cut it
      shorter again.
    </p>
    <p>
      Moves alone soon get stuck. So each pair of parts has a <b>weight</b>, which grows for as long as they overlap. An
      old overlap becomes worse than a new one, and the jam breaks up. This is how Nestling nests unless you choose
      another method.
    </p>`,
  keys: [
    [patch('overlap'), 'Overlap'],
    [stroke('tie'), 'A pair that overlaps, with its weight'],
    [stroke('tie slack'), 'A pair that did, whose weight is fading'],
    [spot('point', 4), 'One in eight of the places that the part tries'],
    [ARROW, 'Its move, to the dashed outline'],
  ],
  tasks: [
    'Follow one pair as its weight grows. When does one of them give way?',
    'Try other seeds. Is the result always the same?',
  ],
  abridge,
  draw,
  instruments,
  gloss: ({ step, index }) => (index === 0 ? 'The easy first tries are left out. ' : '') + (GLOSSES[step.action] ?? ''),
});
