// The lesson on `circles`: circles inside the parts, and new ones where the parts overlap.

import { type TemplateResult, html, svg } from 'lit-html';

import type { Step } from '../../../sdk/engine/types';
import type { Ink } from '../figure';
import { percent, rounded } from '../../shared/format';
import { patch, readings, spot } from '../notes';
import { type Moment, job, part } from '../walk/story';
import { walk } from '../walk/walk';

const JOB = job({ width: 6 }, [
  part('wedge', 1, [0], '0,0 6,0 0,5'),
  part('diamond', 1, [0], '2.5,0 5,2.5 2.5,5 0,2.5'),
  part('block', 1, [0], '0,0 3,0 3,3 0,3'),
]);
const FIRST_SHOWN = 2;

function draw({ step, figure }: Moment): Ink {
  const circles = step.circles.toSorted((first, second) => Number(first.added) - Number(second.added));
  return [
    figure.parts(step.placed, 'part glassy'),
    figure.overlaps(step.placed),
    circles.map(
      ({ x, y, radius, added }) => svg`<circle class="circle ${added ? 'added' : ''}" cx=${x} cy=${y} r=${radius} />`,
    ),
  ];
}

function instruments({ step, steps, index }: Moment): TemplateResult {
  const latest = (action: string) => steps.slice(0, index + 1).findLast((earlier) => earlier.action === action)?.length;
  const [best, bound] = [latest('layout'), latest('bound')];
  const length = (value: number | undefined) => (value === undefined ? '–' : `${rounded(value)} cm`);
  return readings([
    ['Circles', String(step.circles.length)],
    ['Best layout', length(best)],
    ['Proved too short', length(bound)],
    ['Gap', best && bound ? percent(1 - bound / best) : '–'],
  ]);
}

/** The last of a part's first circles, told together with those since `before`. */
function gathered(step: Step, before: Step, id: string): Step {
  const isOld = ({ x, y }: { x: number; y: number }) => before.circles.some((old) => old.x === x && old.y === y);
  const circles = step.circles.map((circle) => ({ ...circle, added: !isOld(circle) }));
  const count = circles.length - before.circles.length;
  const text = `${count} more circles go into ${id}, each grown from the largest that is still free.`;
  return count > 1 ? { ...step, circles, text } : step;
}

/** A part's first circles are shown singly, and the rest in one step. Each step names its part. */
function abridge(steps: Step[]): Step[] {
  const owner = (index: number) =>
    steps[index]?.action === 'inscribe' ? JOB.parts.find(({ id }) => steps[index]?.text.includes(id)) : undefined;
  const shown: Step[] = [];
  for (const [index, step] of steps.entries()) {
    const [part, before = step] = [owner(index), shown.at(-1)];
    // A length that is ruled out at once has no positions to show, so the picture stays.
    if (step.placed.length === 0) shown.push({ ...step, placed: before.placed, circles: before.circles });
    else if (!part || owner(index - FIRST_SHOWN) !== part) shown.push(step);
    else if (owner(index + 1) !== part) shown.push(gathered(step, before, part.id));
  }
  return shown;
}

const GLOSSES: Record<string, string> = {
  inscribe: 'Each part starts with some circles, the largest first. None reaches outside it.',
  relax: 'If even the circles cannot fit, the parts cannot either.',
  branch: 'A case is a range of positions for every part. A smaller range is easier to rule out.',
  prune: 'So this case holds no layout, and is dropped.',
  add: 'The circles missed this overlap. The new ones help to rule out positions like this one.',
  solve: 'The “local mode” nudges the true shapes apart, to make a valid layout.',
  layout: 'It is the best so far.',
  bound: 'That is a proof, and it holds for the true shapes.',
};

export const open = walk({
  method: 'circles',
  job: JOB,
  work: 200_000,
  mostSteps: 600,
  settings: { warm: 'false' },
  isRandom: false,
  knobs: [
    {
      key: 'gap',
      label: 'Stop at a gap of',
      choices: [
        ['0.01', '1%'],
        ['0.05', '5%'],
        ['0.002', '0.2%'],
      ],
    },
  ],
  idea: html`<p>
      Whether two circles overlap is easy to tell: compare the distance between their centres with their radii. So draw
      circles inside every part, and nest the circles instead.
    </p>
    <p>
      If the circles do not fit, nor do the parts. If they fit but the parts overlap, add circles just there and ask
      again. Detail is added only where it is needed.
    </p>`,
  keys: [
    [spot('circle', 9), 'A circle inside a part'],
    [spot('circle added', 9), 'A circle that has just been added'],
    [patch('overlap'), 'Parts overlap'],
  ],
  tasks: ['Where in a part do the new circles gather?', 'Ask for a smaller gap. How many more circles does that take?'],
  abridge,
  draw,
  instruments,
  gloss: ({ step }) => GLOSSES[step.action] ?? '',
});
