// The lesson on no-fit polygons: one shape to drag around another, with the engine's answer at every move.

import { type TemplateResult, html, svg } from 'lit-html';

import { Refusal } from '../../../sdk/engine/errors';
import type { NoFitRegions, MinimumTranslation } from '../../../sdk/engine/page-types';
import { partColour } from '../../shared/palette';
import { lessonEngine } from '../engines';
import { Figure, type Ink, type Point, pathOf } from '../figure';
import { gripped } from '../grip';
import type { Lesson, OpenLesson, Room } from '../lesson';
import type { Fields, Link } from '../link';
import { ARROW, caption, idea, legend, menu, patch, spot, tasks } from '../notes';
import { Task } from '../task';
import { ADD_SIGN, CORNER_SIGN, Corners, onTable } from './corners';
import { PRESETS, type Scene, TABLE, fieldsOf, sceneOf } from './scenes';

/** Closer than this is touching: a link keeps four decimals. */
const TOUCH = 0.005;
/** In units of the table each second. */
const SLIDE_SPEED = 28;

const FIGURE = new Figure(TABLE);

const counting = (way: MinimumTranslation | undefined) => (way && way.depth > TOUCH ? way : undefined);

const IDEA = html`<p>
    Testing two outlines against each other is slow, and a solver needs millions of tests. So imagine sliding one shape
    all the way round the other, <em>once</em>, and noting the path of one dot on it.
  </p>
  <p>
    That path is the <b>no-fit polygon</b>. From then on, the shapes overlap exactly when the dot is inside it. Sliding
    along the inside of the sheet gives the <b>inner-fit polygon</b>.
  </p>`;

class Playground implements Lesson {
  readonly #task: Task;
  #scene: Scene;
  #corners: Corners;
  #mode: 'move' | 'edit';
  #answer: NoFitRegions | Refusal | undefined;
  #slide: number | undefined;

  constructor(
    private readonly room: Room,
    link: Link,
  ) {
    this.#task = new Task(room);
    this.#scene = sceneOf('', link);
    this.#scene.at = onTable(this.#scene.at);
    this.#corners = new Corners(this.#scene, () => this.#ask());
    this.#mode = link.choice('mode', ['move', 'edit']);
    room.signal.addEventListener('abort', () => this.#stopSliding());
    this.#ask();
  }

  get isBusy(): boolean {
    return this.#task.isBusy;
  }

  get #fit(): NoFitRegions | undefined {
    return this.#answer instanceof Refusal ? undefined : this.#answer;
  }

  /** Out of the fixed shape, or else back on to the sheet. */
  get #wayOut(): MinimumTranslation | undefined {
    return counting(this.#fit?.overlap) ?? counting(this.#fit?.outside);
  }

  fields(): Fields {
    return { mode: this.#mode, ...fieldsOf(this.#scene) };
  }

  stage(): TemplateResult {
    const way = this.#wayOut;
    const isEditing = this.#mode === 'edit';
    const toggle = () => {
      this.#mode = isEditing ? 'move' : 'edit';
      this.#stopSliding();
    };
    const isSliding = this.#slide !== undefined;
    return html`${FIGURE.template('Two shapes on a sheet', this.#ink(), 'group')}
      ${caption(...this.#words(), isSliding)}
      <div class="actions">
        <button
          class="primary"
          ?disabled=${!this.#fit}
          @click=${() => (isSliding ? this.#stopSliding() : this.#slideRound())}
        >
          ${isSliding ? 'Stop sliding' : 'Slide it round'}
        </button>
        <button aria-disabled=${!way} @click=${() => way && this.#moveTo(this.#exit(way))}>Follow the arrow</button>
        <button aria-pressed=${isEditing} @click=${toggle}>Edit corners</button>
        <button ?hidden=${!isEditing} aria-disabled=${!this.#corners.mayRemove} @click=${() => this.#corners.remove()}>
          Remove corner
        </button>
      </div>`;
  }

  notes(): TemplateResult {
    const shapes = (scene: Scene) => JSON.stringify([scene.fixed, scene.moving, scene.sheet]);
    const names = Object.keys(PRESETS);
    const preset = names.find((name) => shapes(sceneOf(name)) === shapes(this.#scene));
    const choices = (preset ? names : ['Your own', ...names]).map((name) => [name, name] as const);
    const choose = (name: string) => {
      this.#scene = sceneOf(name);
      this.#corners = new Corners(this.#scene, () => this.#ask());
      this.#moveTo(this.#scene.at);
    };
    return html`<div class="fields">${menu('Shapes', choices, preset ?? 'Your own', choose)}</div>
      ${idea(IDEA)}
      ${legend([
        [spot('anchor'), 'The dot that stands for the moving shape'],
        [patch('forbidden'), 'No-fit polygon: with the dot in here, the shapes overlap'],
        [patch('allowed dashed'), 'Inner-fit polygon: with the dot in here, the shape is on the sheet'],
        [ARROW, 'The shortest way out. Its length is the depth of overlap.'],
        ...(this.#mode === 'edit'
          ? ([
              [CORNER_SIGN, 'A corner: drag it, or press Delete'],
              [ADD_SIGN, 'Adds a corner'],
            ] as [Ink, string][])
          : []),
      ])}
      ${tasks([
        'Where do the slanted edges of the no-fit polygon come from?',
        'Choose the cave. Why has its no-fit polygon a hole? Widen the mouth until the hole opens.',
      ])}`;
  }

  #words(): [sentence: string, gloss: string, tone: string] {
    const answer = this.#answer;
    if (!answer) return ['', '', ''];
    if (answer instanceof Refusal) return ['That is not a proper shape.', answer.message, 'bad'];
    const [overlap, outside] = [counting(answer.overlap), counting(answer.outside)];
    if (this.#slide !== undefined)
      return ['The shapes touch all the way round.', 'The path of the dot is the edge of the no-fit polygon.', ''];
    if (overlap)
      return [
        `The shapes overlap, to a depth of ${overlap.depth.toFixed(2)}.`,
        'The dot is inside the no-fit polygon. The arrow is the shortest move that parts them.',
        'bad',
      ];
    if (answer.innerFit.length === 0)
      return ['The moving shape is too large for the sheet.', 'So there is no inner-fit polygon.', 'bad'];
    if (outside)
      return [
        `The shape sticks out of the sheet by ${outside.depth.toFixed(2)}.`,
        'The dot is outside the inner-fit polygon.',
        'bad',
      ];
    return [
      'The shape may lie here.',
      'Its dot is inside the inner-fit polygon, and not inside the no-fit polygon. Drag it, or select it and use the arrow keys.',
      'good',
    ];
  }

  #ink(): Ink {
    const { fixed, moving, sheet, at } = this.#scene;
    const [fit, way] = [this.#fit, this.#wayOut];
    const placed = pathOf([moving.map(([x, y]) => [x + at[0], y + at[1]])]);
    const move = (to: Point) => this.#moveTo(to);
    return [
      FIGURE.region([sheet], 'stock'),
      FIGURE.region(fit?.innerFit ?? [], 'allowed dashed inner-fit'),
      FIGURE.region(fit?.noFit ?? [], 'forbidden no-fit'),
      svg`<path class="part" d=${pathOf([fixed])} fill=${partColour(7)} />`,
      gripped({ label: 'The moving shape', at, stride: 1, move }, [
        svg`<path class="part glassy" d=${placed} fill=${partColour(2)} />
          <clipPath id="fixed-shape"><path d=${pathOf([fixed])} /></clipPath>
          <path class="overlap" d=${placed} clip-path="url(#fixed-shape)" />`,
        FIGURE.spot(at, 6, 'anchor'),
      ]),
      way && [FIGURE.arrow(at, this.#exit(way)), FIGURE.spot(at, 6, 'anchor')],
      this.#mode === 'edit' ? this.#corners.handles(FIGURE) : undefined,
    ];
  }

  #exit({ depth, direction }: MinimumTranslation): Point {
    const [x, y] = this.#scene.at;
    return [x + depth * direction[0], y + depth * direction[1]];
  }

  #moveTo(point: Point): void {
    this.#stopSliding();
    this.#scene.at = onTable(point);
    this.#ask();
  }

  #stopSliding(): void {
    if (this.#slide !== undefined) cancelAnimationFrame(this.#slide);
    this.#slide = undefined;
    this.room.redraw();
  }

  /** Takes the dot once along each ring of the no-fit polygon. */
  #slideRound(): void {
    const tracks = (this.#fit?.noFit ?? []).map((ring) => {
      const track = document.createElementNS('http://www.w3.org/2000/svg', 'path');
      track.setAttribute('d', pathOf([ring]));
      return track;
    });
    let start: number | undefined;
    const advance = (now: number) => {
      const [track] = tracks;
      if (!track) {
        this.#stopSliding();
        return;
      }
      const distance = ((now - (start ??= now)) / 1000) * SLIDE_SPEED;
      const { x, y } = track.getPointAtLength(distance);
      if (distance > track.getTotalLength()) {
        tracks.shift();
        start = undefined;
      }
      this.#scene.at = [x, y];
      this.#slide = requestAnimationFrame(advance);
      this.#ask();
    };
    this.#slide = requestAnimationFrame(advance);
    this.room.redraw();
  }

  /** One question at a time, so that a fast drag builds no queue. */
  #ask(): void {
    this.room.redraw();
    if (this.#task.isBusy) return;
    this.#task.start(async (signal) => {
      let asked = '';
      while (asked !== JSON.stringify(this.#scene) && !signal.aborted) {
        const { fixed, moving, sheet, at } = JSON.parse((asked = JSON.stringify(this.#scene))) as Scene;
        this.#answer = await lessonEngine()
          .noFit(fixed, moving, sheet, at)
          .catch((error: unknown) => {
            if (error instanceof Refusal) return error;
            throw error;
          });
        this.room.redraw();
      }
    });
  }
}

export const open: OpenLesson = (room, link) => new Playground(room, link);
