// The tree of a branch-and-bound search as it grows, beside the gap that it closes.

import { type TemplateResult, html, nothing, svg } from 'lit-html';

import type { Step } from '../../../sdk/engine/types';
import type { Ink } from '../figure';
import { percent, rounded } from '../../shared/format';
import type { Key } from '../notes';
import type { Moment } from './story';

type TreeNode = NonNullable<Step['node']>;

const TREE = { width: 620, height: 190, border: 12 };
const CHART = { width: 380, height: 190, border: 26 };

const SIGNS: Record<string, Ink> = {
  branched: svg`<circle class="node branched" r="4.5" />`,
  pruned: svg`<rect class="node pruned" x="-5" y="-2.5" width="10" height="5" />`,
  infeasible: svg`<path class="node infeasible" d="M-4 -4L4 4M4 -4L-4 4" />`,
  layout: svg`<path class="node layout" d="M0 -8L7 0 0 8-7 0z" />`,
};

export const TREE_KEYS: Key[] = [
  [SIGNS.branched, 'A case that is split into smaller cases'],
  [SIGNS.layout, 'A case with a layout, the best so far'],
  [SIGNS.pruned, 'A case that cannot beat the best'],
  [SIGNS.infeasible, 'A case in which the parts cannot fit'],
];

const placesByRun = new WeakMap<Step[], Map<number, [x: number, y: number]>>();

/** Of the whole tree, so that a node stays where it first appears. Leaves stand evenly, and parents above their children. */
function placesOf(steps: Step[]): Map<number, [x: number, y: number]> {
  const known = placesByRun.get(steps);
  if (known) return known;
  const nodes = new Map(steps.flatMap(({ node }) => (node ? [[node.id, node] as const] : [])));
  const children = new Map<number | undefined, number[]>();
  for (const { id, parent } of nodes.values()) {
    const key = nodes.has(parent ?? -1) ? parent : undefined;
    children.set(key, [...(children.get(key) ?? []), id]);
  }
  const slots = new Map<number, [number, number]>();
  let [leaves, deepest] = [0, 1];
  const visit = (id: number, depth: number): number => {
    const below = (children.get(id) ?? []).map((child) => visit(child, depth + 1));
    const slot = below.length > 0 ? (Math.min(...below) + Math.max(...below)) / 2 : leaves++;
    slots.set(id, [slot, depth]);
    deepest = Math.max(deepest, depth);
    return slot;
  };
  for (const root of children.get(undefined) ?? []) visit(root, 0);
  const { width, height, border } = TREE;
  const places = new Map<number, [number, number]>();
  for (const [id, [slot, depth]] of slots)
    places.set(id, [
      border + ((slot + 0.5) / leaves) * (width - 2 * border),
      border + (depth / deepest) * (height - 2 * border),
    ]);
  placesByRun.set(steps, places);
  return places;
}

function tree(steps: Step[], seen: TreeNode[]): TemplateResult {
  const places = placesOf(steps);
  const at = (id: number | undefined) => places.get(id ?? -1)?.join(' ');
  const branch = ({ id, parent }: TreeNode) => (at(parent) ? `M${at(parent) ?? ''}L${at(id) ?? ''}` : '');
  const byId = new Map(seen.map((node) => [node.id, node]));
  const present = seen.at(-1);
  let trail = '';
  for (let node = present; node; node = byId.get(node.parent ?? -1)) trail += branch(node);
  const size = Math.min(1, Math.max(0.55, 80 / places.size));
  const sign = ({ id, outcome }: TreeNode) =>
    svg`<g transform="translate(${at(id)}) scale(${size})">${SIGNS[outcome]}</g>`;
  return html`<figure class="tree">
    <figcaption>The tree of cases: <b>${byId.size}</b> examined</figcaption>
    <svg
      class="drawing"
      viewBox="0 0 ${TREE.width} ${TREE.height}"
      role="img"
      aria-label="A tree of ${byId.size} cases"
    >
      <path class="branch" d=${seen.map(branch).join('')} />
      <path class="branch present" d=${trail} />
      ${seen.map(sign)}
      ${present ? svg`<circle class="ring" r="10" transform="translate(${at(present.id)})" />` : nothing}
    </svg>
  </figure>`;
}

function gapChart(all: TreeNode[], seen: TreeNode[]): TemplateResult {
  const { width, height, border } = CHART;
  const lengths = all.flatMap(({ bound, incumbent }) => [bound, incumbent ?? bound]);
  const [least, most] = [Math.min(...lengths), Math.max(...lengths)];
  const x = (index: number) => 2 + (index / all.length) * (width - 130);
  const y = (length: number) => height - border - ((length - least) / (most - least || 1)) * (height - 2 * border);
  const stairs = (pick: (node: TreeNode) => number | undefined) =>
    seen.flatMap((node, index) => {
      const length = pick(node);
      return length === undefined ? [] : [`${x(index)},${y(length)}`, `${x(index + 1)},${y(length)}`];
    });
  const [lower, upper] = [stairs(({ bound }) => bound), stairs(({ incumbent }) => incumbent)];
  const band = [...upper, ...lower.slice(lower.length - upper.length).reverse()];
  const { bound, incumbent } = seen.at(-1) ?? {};
  const label = (length: number | undefined, name: string, shift: number) =>
    length === undefined
      ? nothing
      : svg`<text class="note" x=${x(seen.length) + 6} y=${y(length) + shift}>${name} ${rounded(length)}</text>`;
  const gap = bound === undefined || incumbent === undefined ? 'unknown' : percent(Math.max(0, 1 - bound / incumbent));
  return html`<figure class="gap">
    <figcaption>The gap between best and bound: <b>${gap}</b></figcaption>
    <svg
      class="drawing"
      viewBox="0 0 ${width} ${height}"
      role="img"
      aria-label="The best length and the bound, case by case"
    >
      <polygon class="band" points=${band.join(' ')} />
      <polyline class="curve best" points=${upper.join(' ')} />
      <polyline class="curve bound" points=${lower.join(' ')} />
      ${label(incumbent, 'best', -3)} ${label(bound, 'bound', 15)}
    </svg>
  </figure>`;
}

export function proofInstruments({ steps, index }: Moment): TemplateResult {
  const nodesOf = (some: Step[]) => some.flatMap(({ node }) => node ?? []);
  const seen = nodesOf(steps.slice(0, index + 1));
  return html`<div class="proof">${tree(steps, seen)} ${gapChart(nodesOf(steps), seen)}</div>`;
}
