// The lesson on `hole-first`: the flood fill that finds the holes, and the part that goes into one.

import { type TemplateResult, html } from 'lit-html';
import { keyed } from 'lit-html/directives/keyed.js';

import type { Ink } from '../figure';
import { counted } from '../../shared/format';
import { patch } from '../notes';
import { flood } from '../walk/cells';
import { type Moment, chosenOf, contoursOf, endOf, job, part } from '../walk/story';
import { walk } from '../walk/walk';
import { BITMAP_KEY, CELL_KNOB, board, cellOf } from './raster';

const TURNS = [0, 90, 180, 270];
/** A smaller hole has no room for its number. */
const SMALLEST_NUMBERED = 6;

const floods = (moment: Moment) =>
  moment.step.regions.map(({ contours }) => flood(contours, moment.stock, cellOf(moment)));

function draw(moment: Moment): Ink {
  const { step, figure } = moment;
  const [holes, chosen] = [floods(moment), chosenOf(step)];
  // The part hides the number of its own hole, which comes first.
  const numbered = holes
    .slice(step.action === 'fill' ? 1 : 0)
    .filter(({ size }) => size * cellOf(moment) ** 2 >= SMALLEST_NUMBERED);
  return [
    // Drawn anew for each step, which starts the water again.
    keyed(
      step,
      holes.map(({ ink }) => ink),
    ) as Ink,
    board(moment, step.placed),
    contoursOf(step, 'chosen hole').map((contours) => figure.region(contours, 'allowed strong bare')),
    keyed(step, chosen && figure.part(chosen, holes.length > 0 ? 'picked late' : 'picked')) as Ink,
    numbered.map(({ size, middle }) => middle && figure.text(middle, String(size))),
  ];
}

function instruments({ steps, index, figure }: Moment): TemplateResult {
  const waiting = steps.slice(index + 1).flatMap((step) => chosenOf(step)?.part ?? []);
  const chip = (id: string) =>
    html`<li>${figure.thumbnail(id)}${waiting.filter((other) => other === id).length} × ${id}</li>`;
  return html`<div class="shelf">
    <span>${waiting.length > 0 ? 'Next' : 'That was the last part.'}</span>
    <ul class="chips">
      ${[...new Set(waiting)].map(chip)}
    </ul>
  </div>`;
}

function gloss(moment: Moment): string {
  const { step, settings } = moment;
  const holes = floods(moment);
  const found = `The flood found ${counted(holes.length, 'hole')}.`;
  if (step.action === 'fill')
    return `${found} This one has ${holes[0]?.size ?? 0} cells. Filling it costs no roll at all.`;
  if (holes.length === 0) return 'No space is enclosed yet, so the part goes on the open roll.';
  if (settings.holes === 'never') return `${found} They stay empty, and the part goes on the open roll.`;
  return `${found} Each is too small, or of the wrong shape, so the part goes on the open roll.`;
}

export const open = walk({
  method: 'hole-first',
  job: job({ width: 24 }, [
    part('frame', 1, TURNS, '0,0 16,0 16,14 0,14', '2,2 14,2 14,12 2,12'),
    part('arch', 2, TURNS, '0,0 3,0 3,7 11,7 11,0 14,0 14,10 0,10'),
    part('ring', 1, TURNS, '4,0 8,0 12,4 12,8 8,12 4,12 0,8 0,4', '3,3 9,3 9,9 3,9'),
    part('wedge', 3, TURNS, '0,0 10,0 0,8'),
    part('tile', 3, TURNS, '0,0 6,0 6,5 0,5'),
    part('stud', 4, TURNS, '0,0 3,0 3,3 0,3'),
  ]),
  work: 1_000_000,
  mostSteps: 100,
  isRandom: false,
  knobs: [
    {
      key: 'holes',
      label: 'Holes',
      choices: [
        ['first', 'are filled first'],
        ['never', 'are never filled'],
      ],
    },
    {
      key: 'rule',
      label: 'The rule that picks a position',
      choices: [
        ['bl', 'Leftmost, then lowest'],
        ['ml', 'Least length'],
        ['mu', 'Tightest heap'],
      ],
    },
    CELL_KNOB,
  ],
  idea: html`<p>Place the large parts first. They leave <b>holes</b>, and a small part in a hole needs no more roll.</p>
    <p>
      To find the holes, divide the roll into cells. Pour water into an empty one, and let it spread to its empty
      neighbours until it stops. This <b>flood fill</b> finds one hole, and counting the wet cells measures it.
    </p>`,
  keys: [
    BITMAP_KEY,
    [patch('wave'), 'A flooded hole, with its number of cells'],
    [patch('picked'), 'The part that is being placed'],
  ],
  tasks: [
    'Before each step, guess which hole the part will take.',
    'Go to the result. How much more roll is needed if holes are never filled?',
  ],
  // The solver starts with the name of its rule, which the menu already gives.
  reword: (text) => text.replace(/^\w+: /, ''),
  draw,
  instruments,
  length: ({ shapes, step }) => endOf(shapes, [...step.placed, chosenOf(step)]),
  gloss,
});
