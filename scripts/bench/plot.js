// Draws the benchmark's mean density against time as SVG. The page's chart library needs a canvas, and gives no SVG.

import { mean } from './table.js';

const [WIDTH, HEIGHT] = [720, 400];
const FRAME = { left: 56, right: WIDTH - 24, top: 16, bottom: HEIGHT - 44 };
const SERIES = {
  native: ['Nestling, native', '#0b62c4'],
  baseline: ['Baseline, native', '#7a4fb5'],
  chromium: ['Nestling in Chromium', '#0a8754'],
  sparrow: ['sparrow', '#c4500b'],
};
const PUBLISHED = { record_density: 'records', sparrow_20min_density: 'sparrow after 20 minutes, as published' };

const text = (x, y, words, anchor, colour = '#333') =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}" fill="${colour}">${words}</text>`;
const line = (points, colour, more = '') =>
  `<polyline points="${points.join(' ')}" fill="none" stroke="${colour}"${more}/>`;
const scale = (least, most, from, to) => (value) => Math.round(from + ((to - from) * (value - least)) / (most - least));

/** Columns with a thread count of their own, or with a run that gave no layout, are left out. */
export function plot(jobs, columns, results) {
  const percent = (shares) => 100 * mean(shares);
  const densityOf = (name) => percent(results.filter((run) => run.column === name).map((run) => run.density));
  const points = columns
    .filter(({ threads }) => !threads)
    .map(({ name, runner, seconds }) => ({ runner, seconds, density: densityOf(name) }))
    .filter(({ density }) => Number.isFinite(density))
    .toSorted((first, second) => first.seconds - second.seconds);
  const levels = Object.entries(PUBLISHED)
    .map(([key, label]) => ({ label, density: percent(jobs.map((job) => job.published?.[key])) }))
    .filter(({ density }) => Number.isFinite(density));

  const densities = [...points, ...levels].map(({ density }) => density);
  const [low, high] = [Math.floor(Math.min(...densities) - 0.3), Math.ceil(Math.max(...densities) + 0.3)];
  const times = [...new Set(points.map(({ seconds }) => seconds))];
  const across = scale(Math.log(times[0]) - 0.3, Math.log(times.at(-1)) + 0.3, FRAME.left, FRAME.right);
  const [x, y] = [(seconds) => across(Math.log(seconds)), scale(low, high, FRAME.bottom, FRAME.top)];
  const level = (density) => [FRAME.left, y(density), FRAME.right, y(density)];

  const marks = [text((FRAME.left + FRAME.right) / 2, HEIGHT - 8, 'time budget, on a logarithmic scale', 'middle')];
  for (let density = low; density <= high; density += Math.ceil((high - low) / 12)) {
    marks.push(line(level(density), '#e4e4e4'), text(FRAME.left - 8, y(density) + 4, `${density}%`, 'end'));
  }
  marks.push(...times.map((seconds) => text(x(seconds), FRAME.bottom + 18, `${seconds} s`, 'middle')));
  for (const { label, density } of levels) {
    marks.push(line(level(density), '#666', ' stroke-dasharray="5 4"'));
    marks.push(text(FRAME.left + 6, y(density) - 5, label, 'start'));
  }
  const shown = Object.entries(SERIES).filter(([name]) => points.some(({ runner }) => runner === name));
  for (const [row, [name, [label, colour]]] of shown.entries()) {
    const own = points.filter(({ runner }) => runner === name).map(({ seconds, density }) => [x(seconds), y(density)]);
    marks.push(line(own, colour, ' stroke-width="2"'));
    marks.push(...own.map(([left, top]) => `<circle cx="${left}" cy="${top}" r="4" fill="${colour}"/>`));
    marks.push(text(FRAME.right - 6, FRAME.bottom - 18 * (shown.length - row) + 6, label, 'end', colour));
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">
<title>Mean density against time</title>
<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>
${marks.join('\n')}
</svg>
`;
}
