// The lesson on `dotted-board`: parts that may lie only on dots, and the dots that each one blocks.

import { html, svg } from 'lit-html';

import type { Ink } from '../figure';
import { patch, spot } from '../notes';
import { type Moment, chosenOf, job, part } from '../walk/story';
import { TREE_KEYS, proofInstruments } from '../walk/tree';
import { walk } from '../walk/walk';

const SIGNS: Record<string, Ink> = {
  free: spot('point', 8),
  'newly blocked': svg`<path class="cross" d="M-8 -8L8 8M8 -8L-8 8" />`,
  blocked: svg`<path class="cross old" d="M-5 -5L5 5M5 -5L-5 5" />`,
};

function draw({ step, figure }: Moment): Ink {
  const chosen = chosenOf(step);
  return [
    figure.parts(step.placed),
    chosen && figure.part(chosen, 'picked glassy'),
    step.dots.map(({ label, points }) => points.map((point) => figure.mark(point, SIGNS[label]))),
    // Every part here has the lower left corner of its box as its origin, and as one of its own corners.
    chosen && figure.spot([chosen.x, chosen.y], 11, 'anchor'),
  ];
}

function gloss({ step }: Moment): string {
  if (step.action === 'layout') return 'From now on, only dots that give a shorter roll are tried.';
  if (step.action === 'prune')
    return 'This case is a dead end. The search goes back to an earlier choice, and takes its other branch.';
  return 'The dots are where the lower left corner of this part could go. At a crossed dot it would overlap a part, or the dot has been tried.';
}

export const open = walk({
  method: 'dotted-board',
  job: job({ width: 6 }, [
    part('corner', 1, [0], '0,0 4,0 4,2 2,2 2,4 0,4'),
    part('tent', 1, [0], '0,0 4,0 2,3'),
    part('hook', 1, [0], '0,0 1,0 1,2 4,2 4,3 0,3'),
    part('block', 1, [0], '0,0 3,0 3,2 0,2'),
    part('wedge', 1, [0], '0,0 5,0 0,3'),
  ]),
  work: 2_000_000,
  mostSteps: 800,
  settings: { warm: 'false' },
  isRandom: false,
  knobs: [
    {
      key: 'step',
      name: 'spacing',
      label: 'Distance between dots',
      choices: [
        ['1', '1 cm'],
        ['2', '2 cm: coarse'],
        ['0.5', '0.5 cm: fine'],
      ],
    },
  ],
  idea: html`<p>
      A part can lie in endlessly many places. Allow it only the <b>dots</b> of a grid, and the layouts can be counted.
    </p>
    <p>
      Each part that is placed <b>blocks</b> dots for the others. Once one has no dot left, every layout that starts
      this way is ruled out at a stroke. When all are, the best is proved, for these dots.
    </p>`,
  keys: [
    [[patch('picked'), svg`<g transform="translate(-11 6)">${spot('anchor')}</g>`], 'The next part, on its dot'],
    [SIGNS.free, 'A dot that is free for it'],
    [SIGNS['newly blocked'], 'A dot blocked by the part before'],
    [SIGNS.blocked, 'A dot that was ruled out earlier'],
    ...TREE_KEYS,
  ],
  tasks: ['Change the distance between dots. What happens to the length, and to the size of the tree?'],
  draw,
  instruments: proofInstruments,
  gloss,
});
