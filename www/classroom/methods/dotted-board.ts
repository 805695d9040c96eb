// The lesson on `dotted-board`: parts that may lie only on dots, and the dots that each one blocks.

import { html, svg } from 'lit-html';

import type { Svg } from '../figure/figure';
import { job, part } from '../lesson/jobs';
import { areaSample, dotSample } from '../lesson/notes';
import type { StepContext } from '../trace/method';
import { TREE_LEGEND, searchTreePanel } from '../trace/search-tree';
import { chosenOf } from '../trace/steps';
import { traceLesson } from '../trace/trace-lesson';

const MARKERS: Record<string, Svg> = {
  free: dotSample('point', 6),
  'newly blocked': svg`<path class="cross" d="M-6 -6L6 6M6 -6L-6 6" />`,
  blocked: svg`<path class="cross old" d="M-4 -4L4 4M4 -4L-4 4" />`,
};

/** Every dot of the board, as lines of no length with round ends. */
function drawDots({ stock, settings }: StepContext): Svg {
  const spacing = Number(settings.step);
  const positions = (extent: number) =>
    Array.from({ length: Math.floor(extent / spacing) + 1 }, (_, index) => index * spacing);
  const dots = positions(stock.right).flatMap((x) => positions(stock.top).map((y) => `M${x} ${y}h0`));
  return svg`<path class="dots" d=${dots.join('')} />`;
}

function draw(context: StepContext): Svg {
  const { step, figure } = context;
  const chosen = chosenOf(step);
  return [
    drawDots(context),
    figure.parts(step.placed),
    figure.part(chosen, 'picked translucent'),
    step.dots.map(({ label, points }) => points.map((point) => figure.marker(point, MARKERS[label]))),
    // Every part here has the lower left corner of its box as its origin, and as one of its own corners.
    chosen && figure.dot([chosen.x, chosen.y], 8, 'anchor'),
  ];
}

function explain({ step }: StepContext): string {
  if (step.action === 'layout') return 'From now on, only dots that give a shorter roll are tried.';
  if (step.action === 'prune')
    return 'The marks are where the lower left corner of that part might go. This node is a dead end, so the search backtracks to the other branch of an earlier choice.';
  return 'The dots are where the lower left corner of this part could go. At a crossed dot it would overlap a part, or the dot has been tried.';
}

export const open = traceLesson({
  method: 'dotted-board',
  job: job({ width: 6 }, [
    part('elbow', 1, [0], '0,0 4,0 4,2 2,2 2,4 0,4'),
    part('tent', 1, [0], '0,0 4,0 2,3'),
    part('hook', 1, [0], '0,0 1,0 1,2 4,2 4,3 0,3'),
    part('block', 1, [0], '0,0 3,0 3,2 0,2'),
    part('wedge', 1, [0], '0,0 5,0 0,3'),
  ]),
  work: 2_000_000,
  maxSteps: 800,
  fixedSettings: { warm: 'false' },
  settings: [
    {
      key: 'step',
      linkKey: 'spacing',
      label: 'Distance between dots',
      choices: { '1': '1 cm', '2': '2 cm: coarse', '0.5': '0.5 cm: fine' },
      initial: '1',
    },
  ],
  idea: html`<p>A part can lie in endlessly many places. Allow it only the <b>dots</b> of a grid, and the layouts can be counted.</p>
    <p>Each part that is placed <b>blocks</b> dots for the others. Once one has no dot left, every layout that starts
      this way is ruled out at a stroke. When all are, the best is proved, for these dots.</p>`,
  legend: [
    [
      [areaSample('picked'), svg`<g transform="translate(-11 6)">${dotSample('anchor')}</g>`],
      'The next part, on its dot',
    ],
    [MARKERS.free, 'A dot that is free for it'],
    [MARKERS['newly blocked'], 'A dot blocked by the part before'],
    [MARKERS.blocked, 'A dot that was ruled out earlier'],
    ...TREE_LEGEND,
  ],
  exercises: ['Change the distance between dots. What happens to the length, and to the size of the tree?'],
  draw,
  panel: searchTreePanel,
  explain,
});
