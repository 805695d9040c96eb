// The lesson on `one-pass`: free regions, their corners, and the score of each.

import { type TemplateResult, html } from 'lit-html';

import type { Step } from '../../../sdk/engine/types';
import type { Ink } from '../figure';
import { rounded } from '../../shared/format';
import { patch, spot } from '../notes';
import { type Moment, chosenOf, job, part } from '../walk/story';
import { walk } from '../walk/walk';

type Candidate = Step['candidates'][number];

/** In dots of the drawing: labels that are closer would run into each other. */
const LABEL_ROOM = 70;

const byScore = (first: Candidate, second: Candidate) => second.score - first.score;

/** Out of 100, which is the winner's. */
const scoreOf = ({ score }: Candidate, { candidates, chosen }: Step) =>
  rounded(Math.round((100 * score) / (candidates[chosen ?? 0]?.score ?? 1)));

function draw({ step, figure }: Moment): Ink {
  const chosen = chosenOf(step);
  if (!chosen) return figure.parts(step.placed);
  const corners = step.candidates
    .filter(({ placement }) => placement.part === chosen.part && placement.rotation === chosen.rotation)
    .toSorted(
      (first, second) =>
        Number(second.placement === chosen) - Number(first.placement === chosen) || byScore(first, second),
    )
    .map((candidate) => ({ candidate, at: figure.middle(candidate.placement) }));
  const labelled: typeof corners = [];
  for (const corner of corners) {
    const [x, y] = corner.at;
    if (labelled.every(({ at }) => Math.hypot(at[0] - x, at[1] - y) > LABEL_ROOM * figure.dot)) labelled.push(corner);
  }
  return [
    figure.parts(step.placed),
    figure.part(chosen, 'picked glassy'),
    figure.region(step.regions[0]?.contours ?? [], 'allowed'),
    corners.map(({ at }) => figure.spot(at, 6, 'point')),
    figure.spot(figure.middle(chosen), 8, 'anchor'),
    labelled.map(({ candidate, at }) => figure.text(at, scoreOf(candidate, step), 'raised')),
  ];
}

function instruments({ step, figure }: Moment): TemplateResult {
  const ranked = step.candidates.toSorted(byScore);
  const bests = ranked.filter(
    (candidate) => ranked.find(({ placement }) => placement.part === candidate.placement.part) === candidate,
  );
  const chip = (candidate: Candidate) => {
    const { part } = candidate.placement;
    return html`<li class=${part === chosenOf(step)?.part ? 'chosen' : ''}>
      ${figure.thumbnail(part)}${part} <b>${scoreOf(candidate, step)}</b>
    </li>`;
  };
  return html`<div class="shelf" ?hidden=${bests.length === 0}>
    <span>Each part’s best score</span>
    <ul class="chips">
      ${bests.map(chip)}
    </ul>
  </div>`;
}

const GLOSSES: Record<string, string> = {
  place:
    'Every corner of every part’s free region was scored. The winner takes the least room from the other parts, for its size.',
  end: 'No free region is left. Nothing that was placed is ever moved again.',
  repeat: 'With a larger order, the same pattern would be cut from several sheets.',
};

export const open = walk({
  method: 'one-pass',
  job: job({ width: 22, length: 42 }, [
    part('elbow', 3, [0, 180], '0,0 12,0 12,5 5,5 5,12 0,12'),
    part('wedge', 4, [0, 180], '0,0 11,0 0,9'),
    part('house', 3, [0, 180], '0,0 8,0 8,6 4,10 0,6'),
    part('diamond', 2, [0], '4,0 8,4 4,8 0,4'),
    part('tile', 3, [0], '0,0 6,0 6,4 0,4'),
  ]),
  work: 10_000_000,
  mostSteps: 100,
  isRandom: false,
  knobs: [
    {
      key: 'fit',
      label: 'A part’s size is measured by',
      choices: [
        ['2.5', 'its convex hull’s area, squared'],
        ['2', 'its area, squared'],
        ['1', 'its area'],
      ],
    },
  ],
  idea: html`<p>
      A part’s <b>free region</b> is every place where its middle can be, with the part on the sheet and clear of the
      others. At a corner of that region, the part is wedged in.
    </p>
    <p>
      Each corner gets a <b>score</b>: the part’s size, divided by the free room that all parts would lose. The best is
      taken, and never undone.
    </p>`,
  keys: [
    [patch('picked'), 'The part that is being placed'],
    [patch('allowed'), 'Its free region'],
    [spot('point'), 'A corner, with its score out of 100'],
    [spot('anchor', 6), 'The corner that wins'],
  ],
  tasks: [
    'Why does the sheet fill from its corners inwards?',
    'Measure size by plain area. Which parts go first now, and is the result better?',
  ],
  // The solver starts with the number of its fitting function, for which the menu has words.
  reword: (text) =>
    text
      .replace(/^Fit [\d.]+/, 'The solver')
      .replace(/which has the highest value of (\d+) placing points/, 'in the best of $1 corners'),
  draw,
  instruments,
  gloss: ({ step }) => GLOSSES[step.action] ?? '',
});
