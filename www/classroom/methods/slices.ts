// The lesson on `slice-mip`: the slices around a no-fit polygon, and the tree that tries them all.

import { html } from 'lit-html';

import type { Ink } from '../figure';
import { patch, spot } from '../notes';
import { type Moment, contoursOf, job, part } from '../walk/story';
import { TREE_KEYS, proofInstruments } from '../walk/tree';
import { walk } from '../walk/walk';

function draw({ step, figure, stock }: Moment): Ink {
  const { placed, links } = step;
  const [fixed, moving] = [placed[links[0]?.first ?? -1], placed[links[0]?.second ?? -1]];
  if (!fixed || !moving) return [figure.parts(placed), figure.overlaps(placed)];
  const regions = (label: string, style: string) =>
    contoursOf(step, label).map((contours) => figure.region(contours, style));
  return [
    figure.parts(
      placed.filter((other) => other !== fixed && other !== moving),
      'part faded',
    ),
    regions('closed slice', 'closed'),
    regions('slice', 'allowed'),
    regions('no-fit', 'forbidden'),
    figure.box(stock, 'frame bare thin'),
    figure.part(fixed),
    figure.part(moving, 'picked glassy'),
    figure.overlaps([fixed, moving]),
    figure.spot(figure.middle(moving), 7, 'anchor'),
  ];
}

const GLOSSES: Record<string, string> = {
  branched: 'Each slice becomes a case of its own. A slice may lie off the roll here, since both parts can still move.',
  layout: 'From now on, any case that cannot beat this length is dropped unopened.',
  pruned: 'Even with the other overlaps allowed it is too long, so all the cases below this one are dropped at once.',
  infeasible:
    'These choices contradict each other, or the best length so far. All the cases below this one are dropped at once.',
};

export const open = walk({
  method: 'slice-mip',
  job: job({ width: 6 }, [
    part('elbow', 1, [0], '0,3 3,3 3,0 5,0 5,5 0,5'),
    part('wedge', 1, [0], '0,0 6,0 0,4'),
    part('block', 1, [0], '0,0 3,0 3,3 0,3'),
    part('tent', 1, [0], '0,0 4,0 2,3'),
    part('tile', 1, [0], '0,0 2,0 2,2 0,2'),
  ]),
  work: 2_000_000,
  mostSteps: 600,
  settings: { warm: 'false' },
  isRandom: false,
  knobs: [
    {
      key: 'priorities',
      label: 'Which overlap is settled first',
      choices: [
        ['true', 'That of the largest parts'],
        ['false', 'The worst'],
      ],
    },
  ],
  idea: html`<p>
      Let parts overlap, and the shortest roll is easy to find. No real layout is shorter: it is a <b>bound</b>.
    </p>
    <p>
      Now pick two parts that overlap, and cut the space round their no-fit polygon into <b>slices</b>. Each slice is a
      case, with a bound of its own. This is <b>branch and bound</b>. When the bound meets the best layout, that layout
      is proved.
    </p>`,
  keys: [
    [spot('anchor'), 'The middle of the part that must move'],
    [patch('forbidden'), 'The no-fit polygon, where it may not be'],
    [patch('allowed'), 'A slice, where it may'],
    [patch('closed'), 'A slice that is already ruled out'],
    ...TREE_KEYS,
  ],
  tasks: [
    'When is the best layout found, and how long does the proof take after that?',
    'Change which overlap is settled first. How large is the tree now?',
  ],
  reword: (text) => text.replace(', and each gets a branch', ''),
  draw,
  instruments: proofInstruments,
  gloss: ({ step }) => GLOSSES[step.node?.outcome ?? ''] ?? '',
});
