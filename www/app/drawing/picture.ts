// A drawing's lines in the colours of their roles, with a numbered ring where a notice has a position.

import { type TemplateResult, css, html, svg } from 'lit';

import type { DrawingPreview, Notice } from '../../../sdk/engine/types';

/** How much nearer the picture comes to a notice's position. */
const CLOSE_UP = 4;

/** `.line` is for the legend. */
export const pictureStyles = css`
  .preview {
    width: 100%; min-height: 0; aspect-ratio: 4 / 3;
    border: 1px solid var(--line); border-radius: var(--radius); background: var(--page);
    & path {
      fill: none; stroke: currentColor; stroke-width: 1.2; stroke-linejoin: round; vector-effect: non-scaling-stroke;
    }
  }
  .line::before {
    content: ''; display: inline-block; width: 1.1rem; margin-right: 0.4rem;
    border-top: 2px solid; color: var(--text); vertical-align: middle;
  }
  .preview .engrave, .line.engrave::before { color: var(--accent); stroke-width: 0.8; }
  .preview .ignore, .line.ignore::before {
    color: var(--quiet); opacity: 0.6; stroke-dasharray: 3 3; border-top-style: dashed;
  }
  .preview .stock, .line.stock::before { color: var(--good); stroke-width: 3; border-top-width: 4px; }
  .spot {
    color: var(--warning); fill: currentColor;
    .ring { fill-opacity: 0.14; stroke: currentColor; stroke-width: 2; }
    & text { fill: var(--panel); font-size: 11px; font-weight: 700; text-anchor: middle; }
  }
`;

export function picture(preview: DrawingPreview, notices: Notice[], focus: Notice | undefined): TemplateResult {
  const { x, y, length, width, strokes } = preview;
  const toPicture = ([atX, atY]: [number, number]) => [atX - x, width - (atY - y)] as const;
  const [centreX, centreY] = focus?.position ? toPicture(focus.position) : [length / 2, width / 2];
  // The view box has the picture's own proportions, so that markers keep their size.
  const across = (1.1 * Math.max(length, (width * 4) / 3) || 1) / (focus?.position ? CLOSE_UP : 1);
  const viewBox = [centreX - across / 2, centreY - (across * 3) / 8, across, (across * 3) / 4].join(' ');
  const marker = ({ position }: Notice, index: number) =>
    position &&
    svg`<g class="spot" transform="translate(${toPicture(position).join(' ')}) scale(${across / 600})">
      <circle class="ring" r="16" /><circle cx="17" cy="-17" r="10" /><text x="17" y="-13">${index + 1}</text>
    </g>`;
  return html`<svg class="preview" viewBox=${viewBox} role="img"
    aria-label="The drawing, with a numbered ring on each spot that a note is about">
    <g transform="translate(0 ${width}) scale(1 -1)">
      ${strokes.map(({ role, lines }) => svg`<path class=${role} d=${lines.path} />`)}
    </g>
    ${notices.map(marker)}
  </svg>`;
}
