// Shows a race: each method's layout side by side at one scale, and the table of results.

import { type TemplateResult, html, nothing, svg } from 'lit-html';
import { guard } from 'lit-html/directives/guard.js';

import type { Layout, Solution } from '../../../sdk/engine/types';
import { Figure, type Ink } from '../figure';
import { counted, percent, rounded } from '../../shared/format';
import { curveKey } from './curves';
import { type Heat, type Lane, bestAt, leaders, leftOut, lengthOf, sheetsOf } from './lanes';

/** A lane is a small picture, and the page must stay light while a method runs. */
const MOST_LAYOUTS = 4;
const MOST_PARTS = 1500;

const STATUS: Record<Lane['status'], string> = {
  waiting: 'Waits for its turn',
  running: 'Running…',
  finished: '',
  stopped: 'Stopped',
  failed: 'Broke off',
  refused: 'Does not take this job',
};

function picture({ shapes }: Heat, method: string, solution: Solution | undefined, longest: number): TemplateResult {
  const layouts = solution?.layouts.slice(0, MOST_LAYOUTS) ?? [];
  const cell = {
    length: Math.max(...shapes.stock.map(({ length, width }) => length ?? (longest || 2 * width))),
    width: Math.max(...shapes.stock.map(({ width }) => width)),
  };
  const [columns, rows] = [layouts.length > 1 ? 2 : 1, layouts.length > 2 ? 2 : 1];
  const spacing = 0.03 * cell.length;
  const [across, down] = [cell.length + spacing, cell.width + spacing];
  const figure = new Figure(
    { left: 0, right: columns * across - spacing, top: cell.width, bottom: (1 - rows) * down },
    shapes,
  );
  const sheet = ({ stock: id, length, placements }: Layout, index: number): Ink => {
    const stock = shapes.stock.find((shape) => shape.id === id);
    if (!stock) return undefined;
    const outline = stock.outline?.path ?? `M0 0H${stock.length ?? length}V${stock.width}H0Z`;
    return svg`<g transform="translate(${(index % columns) * across} ${-Math.floor(index / columns) * down})">
      <path class="stock" d=${outline} />${stock.holes.map(({ path }) => svg`<path class="defect" d=${path} />`)}
      <g transform="translate(${-stock.x} ${-stock.y})">${figure.parts(placements.slice(0, MOST_PARTS), 'part fine')}</g>
    </g>`;
  };
  return figure.template(`The layout of ${method}`, layouts.map(sheet));
}

function used({ shapes, job }: Heat, solution: Solution): string {
  const stock =
    shapes.goal === 'length' ? `${rounded(lengthOf(solution))} ${job.units}` : counted(sheetsOf(solution), 'sheet');
  return leftOut(solution) > 0 ? `${stock}, ${leftOut(solution)} left out` : stock;
}

/** As they stood after `seconds`. */
export function lanesView(heat: Heat, seconds: number): TemplateResult {
  const longest = Math.max(0, ...heat.lanes.flatMap((lane) => bestAt(lane)?.layouts[0]?.length ?? []));
  const ahead = leaders(heat, seconds);
  const view = (lane: Lane, index: number) => {
    const best = bestAt(lane, seconds);
    const isCut =
      best &&
      (best.layouts.length > MOST_LAYOUTS || best.layouts.some(({ placements }) => placements.length > MOST_PARTS));
    const remarks = [STATUS[lane.status], ahead.includes(lane) ? '★ Densest' : '', isCut ? 'Shown in part' : ''];
    const length = Math.max(longest, best?.layouts[0]?.length ?? 0);
    return html`<li class="lane ${lane.status} ${ahead.includes(lane) ? 'ahead' : ''}">
      <h2>${curveKey(index)}${lane.method}<b>${best && percent(best.density)}</b></h2>
      ${best || !lane.reason ? guard([heat, best, length], () => picture(heat, lane.method, best, length)) : nothing}
      <p class="reason">${lane.reason}</p>
      <p class="status">${remarks.filter(Boolean).join(' · ')}</p>
    </li>`;
  };
  return html`<ul class="lanes">
    ${heat.lanes.map(view)}
  </ul>`;
}

export function resultsTable(heat: Heat): TemplateResult {
  const time = (seconds: number | undefined) => (seconds === undefined ? '–' : `${seconds.toFixed(2)} s`);
  const row = (lane: Lane) => {
    const best = bestAt(lane);
    const proof = lane.result?.optimal ? 'yes' : lane.result?.optimal_on_grid ? 'on its dots' : 'no';
    return html`<tr>
      <th scope="row">${lane.method}</th>
      <td>${best ? percent(best.density) : '–'}</td>
      <td>${best ? used(heat, best) : '–'}</td>
      <td>${time(best?.seconds)}</td>
      <td>${lane.result ? proof : '–'}</td>
    </tr>`;
  };
  return html`<table class="results" aria-label="Results">
    <thead>
      <tr>
        ${['Method', 'Density', 'Stock used', 'Found at', 'Proved best'].map((title) => html`<th scope="col">${title}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${heat.lanes.map(row)}
    </tbody>
  </table>`;
}
