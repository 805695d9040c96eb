// The lesson on `tabu`: the bitmap, the moves, and the list of parts that must stay.

import { type TemplateResult, html } from 'lit-html';

import type { Placement, Step } from '../../../sdk/engine/types';
import type { Ink } from '../figure';
import { counted } from '../../shared/format';
import { ARROW, patch } from '../notes';
import { type Moment, chosenOf, endOf, isSamePlace, job, part } from '../walk/story';
import { walk } from '../walk/walk';
import { BITMAP_KEY, CELL_KNOB, board } from './raster';

const HALF_TURNS = [0, 180];

const isMove = ({ action }: Step) => action === 'fill' || action === 'eject';

/**
 * The parts that are tabu, the longest waiting first. A round opens with an `external` step, and a part that moves in
 * it stays for the `tenure` rounds after. The solver itself names only those of them that it would have liked to move.
 */
function tabuList({ steps, index, settings }: Moment): { placement: Placement; rounds: number }[] {
  let list: { placement: Placement; rounds: number }[] = [];
  for (const step of steps.slice(0, index + 1)) {
    const moved = isMove(step) ? chosenOf(step) : undefined;
    if (moved) list.push({ placement: moved, rounds: Number(settings.tenure) + 1 });
    if (step.action === 'external') list = list.filter((entry) => --entry.rounds > 0);
  }
  return list;
}

/** Where the part that this step moves came from: the step before chose it. */
function originOf({ step, steps, index }: Moment): Placement | undefined {
  const previous = steps[index - 1];
  return isMove(step) && previous ? chosenOf(previous) : undefined;
}

function partsAfter(moment: Moment): Placement[] {
  const { step } = moment;
  const [origin, chosen] = [originOf(moment), chosenOf(step)];
  if (step.action === 'compact') return step.candidates.map(({ placement }) => placement);
  const staying = step.placed.filter((placement) => !origin || !isSamePlace(placement, origin));
  return chosen && (isMove(step) || step.action === 'place') ? [...staying, chosen] : staying;
}

function draw(moment: Moment): Ink {
  const { step, figure } = moment;
  if (step.action === 'compact') return [board(moment, partsAfter(moment)), figure.parts(step.placed, 'ghost')];
  const [origin, chosen] = [originOf(moment), chosenOf(step)];
  const waste = ({ placement, score }: Step['candidates'][number]) =>
    figure.text(figure.heart(placement), String(score));
  return [
    step.regions.map(({ label, contours }) =>
      figure.region(contours, label === 'chosen hole' ? 'allowed strong' : 'allowed'),
    ),
    board(moment, partsAfter(moment)),
    tabuList(moment).map(({ placement }) => figure.part(placement, 'barred')),
    chosen && figure.part(chosen, 'outline picked'),
    origin && chosen && [figure.part(origin, 'ghost'), figure.arrow(figure.heart(origin), figure.heart(chosen))],
    step.action === 'waste' ? step.candidates.map(waste) : undefined,
  ];
}

function instruments(moment: Moment): TemplateResult {
  const list = tabuList(moment);
  return html`<div class="shelf">
    <span>The tabu list${list.length === 0 ? ' is empty' : ''}</span>
    <ul class="chips tabu-list">
      ${list.map(({ placement, rounds }) => html`<li>${moment.figure.thumbnail(placement.part)}${rounds > 1 ? counted(rounds - 1, 'more round') : 'this round'}</li>`)}
    </ul>
  </div>`;
}

function gloss({ step }: Moment): string {
  const glosses: Record<string, string> = {
    place:
      'A first layout is built, largest part first. Each goes into the smallest hole that takes it, or else to the open end.',
    start: 'From here on, each round moves one part.',
    external: chosenOf(step)
      ? 'External parts lie at the open end, and make the roll long. This one is not tabu, and there is room for it further in.'
      : 'External parts lie at the open end. Each of them is tabu, or too large for the holes, so room must be made.',
    fill: 'The part is now tabu: it may not move again for some rounds.',
    waste:
      'Each number is the area of the holes beside that part. Taking out the part with the most leaves a large hole.',
    eject:
      'This may make the roll longer. The part is now tabu, or it would go straight back and the search would go round in circles.',
    compact: 'This happens every 25 rounds. The dashed outlines are where the parts lay before.',
  };
  return glosses[step.action] ?? '';
}

export const open = walk({
  method: 'tabu',
  job: job({ width: 22 }, [
    part('elbow', 3, HALF_TURNS, '0,0 11,0 11,4 4,4 4,11 0,11'),
    part('wedge', 2, HALF_TURNS, '0,0 10,0 0,8'),
    part('tee', 3, HALF_TURNS, '0,0 9,0 9,3 6,3 6,7 3,7 3,3 0,3'),
    part('diamond', 3, [0], '4,0 8,4 4,8 0,4'),
    part('tile', 2, [0], '0,0 5,0 5,4 0,4'),
  ]),
  work: 1_000_000,
  mostSteps: 200,
  // One search from the plain greedy layout, which ends with its first compaction.
  settings: { starts: '0', iterations: '25' },
  isRandom: true,
  hasLanes: true,
  knobs: [
    {
      key: 'tenure',
      label: 'A part that has moved stays for',
      choices: [
        ['3', '3 rounds'],
        ['1', '1 round'],
        ['6', '6 rounds'],
      ],
    },
    CELL_KNOB,
  ],
  idea: html`<p>Parts become <b>bitmaps</b>: two overlap if they share a cell, which a computer tests very fast.</p>
    <p>
      Each round moves a part from the open end into a hole. If none fits, it takes a part out to make room, even though
      that is worse. A part that has moved is <b>tabu</b>, forbidden to move, so the search cannot just undo its last
      move.
    </p>`,
  keys: [
    BITMAP_KEY,
    [patch('allowed'), 'A hole'],
    [patch('outline picked'), 'The part that is chosen'],
    [ARROW, 'Its move'],
    [[patch('part'), patch('barred')], 'A tabu part'],
  ],
  tasks: ['Let parts stay for only 1 round. Do the same moves come back?', 'What do coarse cells cost?'],
  reword: (text) => text.replace('into the external hole', 'to the open end'),
  length: (moment) => endOf(moment.shapes, partsAfter(moment)),
  draw,
  instruments,
  gloss,
});
