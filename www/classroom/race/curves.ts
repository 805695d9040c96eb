// The chart of each method's density over time.

import { type TemplateResult, html, svg } from 'lit-html';
import uPlot from 'uplot';

import { type Lane, bestAt } from './lanes';

/** Each of the style sheet's `--curve-N` colours has its own dashes. */
const DASHES = [[], [9, 5], [2, 4], [12, 4, 2, 4], [5, 5], [18, 5], [2, 9], [9, 4, 2, 4, 2, 4]];

export const curveKey = (index: number): TemplateResult =>
  html`<svg class="curve-key" viewBox="0 0 32 8" aria-hidden="true">
    ${svg`<path d="M0 4H32" style="stroke: var(--curve-${index % DASHES.length})" stroke-dasharray=${DASHES[index % DASHES.length]?.join() ?? ''} />`}
  </svg>`;

export class Curves {
  readonly element = Object.assign(document.createElement('div'), {
    className: 'curves',
    role: 'img',
    ariaLabel: 'The density of each method over time. The table has the figures.',
  });
  #plot: uPlot | undefined;
  #lanes: Lane[] = [];
  #span = 1;

  constructor(signal: AbortSignal) {
    const sizes = new ResizeObserver(() => this.#plot?.setSize(this.#size()));
    sizes.observe(this.element);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.#plot?.redraw(false, true), {
      signal,
    });
    signal.addEventListener('abort', () => {
      sizes.disconnect();
      this.#plot?.destroy();
    });
  }

  /** Up to `until`, on an axis that is `span` seconds long. A method that has ended keeps its density. */
  show(lanes: Lane[], span: number, until: number): void {
    if (lanes !== this.#lanes) {
      this.#plot?.destroy();
      this.#plot = new uPlot(this.#options(lanes), [[]], this.element);
      this.#lanes = lanes;
    }
    this.#span = span;
    const moments = lanes.flatMap(({ finds, seconds }) => [seconds, ...finds.map((find) => find.seconds)]);
    const times = [...new Set([0, until, ...moments])]
      .filter((time) => time <= until)
      .sort((first, second) => first - second);
    const curve = (lane: Lane) =>
      times.map((time) => {
        const best = lane.status === 'running' && time > lane.seconds ? undefined : bestAt(lane, time);
        return best ? 100 * best.density : null;
      });
    this.#plot?.setData([times, ...lanes.map(curve)]);
  }

  #size(): { width: number; height: number } {
    return { width: this.element.clientWidth || 300, height: this.element.clientHeight || 200 };
  }

  #options(lanes: Lane[]): uPlot.Options {
    const style = getComputedStyle(document.body);
    const colour = (name: string) => () => style.getPropertyValue(name);
    const letter = Math.round(0.9 * parseFloat(style.fontSize));
    const axis = (unit: string, size: number): uPlot.Axis => ({
      stroke: colour('--quiet'),
      font: `${letter}px ${style.fontFamily}`,
      size: size * letter,
      grid: { stroke: colour('--line'), width: 1 },
      ticks: { show: false },
      values: (_, ticks) => ticks.map((tick) => `${tick}${unit}`),
    });
    const series = ({ method }: Lane, index: number): uPlot.Series => ({
      label: method,
      stroke: colour(`--curve-${index % DASHES.length}`),
      dash: DASHES[index % DASHES.length]?.map((dash) => dash * devicePixelRatio),
      width: 3,
      points: { show: false },
      paths: uPlot.paths.stepped?.({ align: 1 }),
    });
    // All of the race, so that the axes stand still in a replay. Rough first layouts would flatten the rest.
    const densities = (): uPlot.Range.MinMax => {
      const bests = lanes.flatMap((lane) => bestAt(lane)?.density ?? []);
      const firsts = lanes.flatMap(({ finds }) => finds[0]?.density ?? []);
      if (bests.length === 0) return [0, 100];
      const least = Math.max(Math.min(...firsts), Math.min(...bests) - 0.1);
      return [Math.max(0, Math.floor(100 * least - 1)), Math.ceil(100 * Math.max(...bests) + 1)];
    };
    return {
      ...this.#size(),
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false, range: () => [0, this.#span] }, y: { range: densities } },
      axes: [{ ...axis(' s', 2), space: 6 * letter }, axis('%', 3.8)],
      series: [{}, ...lanes.map(series)],
    };
  }
}
