// A canvas that shows a nest and lets the user move about in it.

import type { Seat } from '../../sdk/engine/page-types';
import type { Placement } from '../../sdk/engine/types';
import { type Camera, type ScreenPoint, fitted, inScene, panned, sightOf, zoomed } from './camera';
import { type Gestures, type DragHandler, listen } from './gestures';
import type { DragAnimation } from './drag-animation';
import { Painter } from './painter';
import { themeOf } from './theme';
import { type Picture, type ScenePart, type Scene, type Size, arrange, pieceAt, sheetOf } from './scene';
import { CachedLayer, blank } from './cached-layer';

/** Against the scale that fits. */
const ZOOM_RANGE = { least: 0.5, most: 500 };
/** How many parts a frame paints follows how long the last one took, which differs a hundredfold between machines. */
const BATCH = { least: 120, first: 400, most: 5000 };
const FRAME_MS = 7;

export interface ViewListener {
  highlighted(placement?: Placement): void;
  chosen(layout: number, placement: Placement): void;
}

export class NestView implements Gestures {
  /** With one, a click selects a part, and only a second click chooses it. */
  handler: DragHandler | undefined;
  #spare = document.createElement('canvas');
  #viewport: Size = { width: 0, height: 0 };
  #picture: Picture | undefined;
  #scene: Scene | undefined;
  /** Absent until the user moves it: the view then follows the nest as it shrinks. */
  #camera: Camera | undefined;
  #still: CachedLayer | undefined;
  /** The next still, under way on the spare canvas. */
  #draft: CachedLayer | undefined;
  #batch = BATCH.first;
  #isStale = true;
  #hovered: ScenePart | undefined;
  #selected: ScenePart | undefined;
  #lift: DragAnimation | undefined;
  #isFrameDue = false;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly listener: ViewListener,
  ) {
    listen(canvas, this);
    new ResizeObserver(() => {
      this.#viewport = { width: canvas.clientWidth, height: canvas.clientHeight };
      this.#arrange();
    }).observe(canvas);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.#repaint());
  }

  get picture(): Picture | undefined {
    return this.#picture;
  }

  get scene(): Scene | undefined {
    return this.#scene;
  }

  get camera(): Camera {
    return this.#camera ?? (this.#scene ? fitted(this.#scene, this.#viewport) : { scale: 1, x: 0, y: 0 });
  }

  get selected(): ScenePart | undefined {
    return this.#selected;
  }

  show(picture: Picture | undefined): void {
    const old = this.#picture;
    this.#picture = picture;
    if (picture?.shapes !== old?.shapes) this.#camera = this.#still = this.#draft = undefined;
    if (picture?.layouts !== old?.layouts) this.handler?.cancel();
    this.#arrange();
  }

  /** Draws the parts of a hand edit in motion. Call it again when they have moved on, and with nothing at the end. */
  showLift(lift: DragAnimation | undefined): void {
    if (lift !== this.#lift && this.#lift) this.#repaint();
    this.#lift = lift;
    this.canvas.style.cursor = lift ? 'grabbing' : '';
    this.#requestFrame();
  }

  fit(): void {
    this.#camera = undefined;
    this.#repaint();
  }

  /** Fills the view with one layout. */
  showSheet(layout: number): void {
    const sheet = this.#scene && sheetOf(this.#scene, layout);
    if (sheet) this.#move(fitted(sheet.box, this.#viewport));
  }

  /** Brings a point of the scene to the middle, unless it is well in sight. */
  reveal({ x, y }: ScreenPoint): void {
    const [{ scale }, sight] = [this.camera, sightOf(this.camera, this.#viewport)];
    const isInside = (at: number, from: number, extent: number) =>
      Math.abs(at - from - extent / 2) < extent / 2 - 12 / scale;
    if (isInside(x, sight.x, sight.width) && isInside(y, sight.y, sight.height)) return;
    this.#move({ scale, x: this.#viewport.width / 2 - x * scale, y: this.#viewport.height / 2 - y * scale });
  }

  pan(step: ScreenPoint): void {
    if (this.#scene) this.#move(panned(this.camera, step, this.#scene, this.#viewport));
  }

  zoom(factor: number, anchor = { x: this.#viewport.width / 2, y: this.#viewport.height / 2 }): void {
    if (!this.#scene) return;
    const present = this.camera.scale / fitted(this.#scene, this.#viewport).scale;
    const wanted = Math.min(Math.max(present * factor, ZOOM_RANGE.least), ZOOM_RANGE.most);
    this.#move(zoomed(this.camera, wanted / present, anchor));
  }

  hover(point?: ScreenPoint): void {
    this.#highlight(point && !this.#lift ? this.pieceUnder(point) : undefined, this.#selected);
  }

  tap(point: ScreenPoint): void {
    const piece = this.pieceUnder(point);
    const isChoice = !this.handler || piece === this.#selected;
    this.handler?.release();
    this.#highlight(piece, this.handler && piece);
    if (isChoice) this.choose();
  }

  select(seat: Seat | undefined): void {
    this.#highlight(undefined, seat && this.#scene && pieceAt(this.#scene, seat));
  }

  step(direction: 1 | -1): void {
    if (!this.#scene) return;
    const [{ pieces }, present] = [this.#scene, this.#selected ?? this.#hovered];
    const from = present ? pieces.indexOf(present) : Math.min(0, -direction);
    const piece = pieces.at((from + direction) % pieces.length);
    this.#highlight(undefined, piece);
    if (piece) this.reveal({ x: piece.centreX, y: piece.centreY });
  }

  choose(): void {
    const piece = this.#selected ?? this.#hovered;
    if (piece) this.listener.chosen(piece.layout, piece.placement);
  }

  dismiss(): void {
    this.select(undefined);
  }

  pieceUnder(point: ScreenPoint): ScenePart | undefined {
    const context = this.canvas.getContext('2d');
    if (!this.#scene || !context) return undefined;
    const { x, y } = inScene(this.camera, point);
    context.resetTransform();
    const holds = ({ centreX, centreY, radius, path, matrix: [a, b, c, d, e, f] }: ScenePart) => {
      if (Math.abs(x - centreX) > radius || Math.abs(y - centreY) > radius) return false;
      // The matrix only turns and mirrors, so its transpose undoes it.
      return context.isPointInPath(path, a * (x - e) + b * (y - f), c * (x - e) + d * (y - f), 'evenodd');
    };
    // Where parts overlap, the selected one is drawn on top.
    return this.#selected && holds(this.#selected) ? this.#selected : this.#scene.pieces.find(holds);
  }

  #highlight(hovered: ScenePart | undefined, selected: ScenePart | undefined): void {
    const isNew = hovered?.placement !== this.#hovered?.placement || selected?.placement !== this.#selected?.placement;
    [this.#hovered, this.#selected] = [hovered, selected];
    if (!isNew) return;
    if (!this.#lift) this.canvas.style.cursor = hovered ? 'pointer' : '';
    this.listener.highlighted((hovered ?? selected)?.placement);
    this.#requestFrame();
  }

  #arrange(): void {
    const arranged = this.#picture && arrange(this.#picture, this.#viewport);
    const scene = (this.#scene = arranged?.sheets.length ? arranged : undefined);
    const [hovered, selected] = [this.#hovered, this.#selected].map((old) => old && scene && pieceAt(scene, old));
    this.#highlight(
      hovered?.placement === this.#hovered?.placement ? hovered : undefined,
      selected?.part === this.#selected?.part ? selected : undefined,
    );
    this.#repaint();
  }

  #move(camera: Camera): void {
    this.#camera = camera;
    this.#requestFrame();
  }

  #repaint(): void {
    this.#isStale = true;
    this.#requestFrame();
  }

  #requestFrame(): void {
    if (this.#isFrameDue) return;
    this.#isFrameDue = true;
    requestAnimationFrame(() => {
      this.#isFrameDue = false;
      this.#draw();
    });
  }

  /** A draft is always finished, so that even a stream of changes gets shown. */
  #paintMore(screen: CanvasRenderingContext2D, scene: Scene, { pinned }: Picture): void {
    const { camera } = this;
    const isOutdated = () => this.#isStale || !this.#still?.serves(camera);
    const behind = !this.#draft && isOutdated() && blank(this.#spare, this.#viewport);
    if (behind) {
      this.#draft = new CachedLayer(behind, {
        scene,
        pinned,
        camera,
        viewport: this.#viewport,
        theme: themeOf(this.canvas),
      });
      this.#isStale = false;
    }
    if (!this.#draft) return;
    const began = performance.now();
    const isWhole = this.#draft.paint(this.#batch);
    // A canvas only records until it is used. Using one pixel has this batch rendered now, not all at the end.
    screen.drawImage(this.#spare, 0, 0, 1, 1, 0, 0, 1, 1);
    const factor = Math.min(FRAME_MS / (performance.now() - began), isWhole ? 1 : 1.5);
    this.#batch = Math.min(Math.max(this.#batch * factor, BATCH.least), BATCH.most);
    if (isWhole) {
      this.#spare = this.#still?.context.canvas ?? document.createElement('canvas');
      [this.#still, this.#draft] = [this.#draft, undefined];
    }
    if (!isWhole || isOutdated()) this.#requestFrame();
  }

  #draw(): void {
    const screen = blank(this.canvas, this.#viewport);
    if (!screen || !this.#scene || !this.#picture) return;
    this.#paintMore(screen, this.#scene, this.#picture);
    // The first painting of a large nest is shown as it grows.
    const [still, { camera }] = [this.#still ?? this.#draft, this];
    if (!still) return;
    const { scene, theme } = still.subject;
    if (this.#lift && still === this.#still && scene === this.#scene) still.lift = this.#lift;
    const { lift } = still;
    if (lift) still.leaveOut(lift.homes(scene));
    still.copyTo(screen, camera);

    const painter = new Painter(screen, camera, devicePixelRatio, theme);
    if (this.#hovered && this.#hovered !== this.#selected) painter.highlight(this.#hovered);
    if (this.#selected && !lift) painter.highlight(this.#selected, true);
    // While a part is held, the faults that it had may be mended already.
    for (const seat of lift ? [] : (this.#picture.faulty ?? [])) {
      const piece = pieceAt(this.#scene, seat);
      if (piece) painter.fault(piece);
    }
    if (lift?.paint(painter, scene, 1 / camera.scale)) this.#requestFrame();
  }
}
