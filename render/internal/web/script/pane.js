// A canvas that shows one picture. It draws the shapes off screen, a slice at a
// time, and meanwhile moves the last finished frame, so panning costs the same on any design.

/** @import {Context, Picture, Style, View} from "./types.js" */
import { blank, onScreen } from "./draw.js";
import { FramePainter } from "./frame.js";
import { windowOf } from "./picture.js";

/** The most shapes that are drawn between two frames on the screen. */
const SLICE = 12000;

/** @typedef {{image: HTMLCanvasElement, view: View}} Frame */
/** @typedef {Frame & {steps: Generator<number, void>, cost: number}} PendingFrame */

/**
 * Returns the view of a size that has a box in its middle.
 * @param {number[]} box
 * @param {{width: number, height: number}} size
 * @returns {View}
 */
export function fitted([x1, y1, x2, y2], { width, height }) {
  const scale = Math.min(width / (x2 - x1), height / (y2 - y1));
  return { scale, width, height, x: (x1 + x2 - width / scale) / 2, y: (y1 + y2 + height / scale) / 2 };
}

export class Pane {
  /** @type {View} */ view = { x: 0, y: 0, scale: 1, width: 1, height: 1 };
  /** @type {Style} */ style = { hidden: new Set(), nets: [], cells: [] };
  /** @type {Frame | undefined} The whole design, which fills in around the latest frame. */ backdrop;
  /** @type {Frame | undefined} */ latest;
  /** @type {PendingFrame | undefined} */ pending;
  /** @type {PendingFrame | undefined} */ pendingBackdrop;
  /** When the view last changed. */ moved = 0;
  /** The number of shapes in the latest frame. */ cost = 0;
  scheduled = false;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Picture} picture
   * @param {(context: Context, view: View) => void} drawOver
   */
  constructor(canvas, picture, drawOver) {
    this.canvas = canvas;
    this.picture = picture;
    this.drawOver = drawOver;
  }

  /** @param {View} view */
  setView(view) {
    this.view = view;
    this.moved = performance.now();
    this.redraw();
  }

  /** @param {Style} style */
  setStyle(style) {
    const { hidden } = this.style;
    if (hidden.size !== style.hidden.size || [...hidden].some((key) => !style.hidden.has(key))) {
      // An old frame would bring back, during a pan, what was switched off.
      this.latest = this.backdrop = this.pendingBackdrop = undefined;
    }
    this.style = { ...style, hidden: new Set(style.hidden) };
    this.moved = 0;
    this.redraw();
  }

  redraw() {
    this.pending = this.begin(this.view, this.style);
    this.refresh();
  }

  /** Has the screen drawn again, with the frames that there are. */
  refresh() {
    this.canvas.setAttribute("aria-busy", "true");
    this.schedule();
  }

  schedule() {
    if (!this.scheduled) requestAnimationFrame(() => this.step());
    this.scheduled = true;
  }

  /**
   * @param {View} view
   * @param {Style} style
   * @returns {PendingFrame}
   */
  begin(view, style) {
    const image = document.createElement("canvas"), { picture } = this;
    function* steps() {
      yield* new FramePainter(blank(image, view), picture, view, style).paint();
    }
    return { image, view, steps: steps(), cost: 0 };
  }

  /**
   * Draws a slice of a frame, and reports whether that finished it.
   * @param {PendingFrame} frame
   */
  advance(frame) {
    for (const limit = frame.cost + SLICE; frame.cost < limit;) {
      const next = frame.steps.next();
      if (next.done) return true;
      frame.cost += next.value;
    }
    return false;
  }

  /** Works on the pending frame, unless it is heavy and the view is still moving, and after that on the backdrop. */
  step() {
    this.scheduled = false;
    if (!this.canvas.isConnected) return;
    const { pending, picture, style } = this;
    const moving = Math.max(this.cost, pending?.cost ?? 0) > SLICE / 4 && performance.now() - this.moved < 120;
    if (pending && !moving && this.advance(pending)) {
      [this.latest, this.cost, this.pending] = [pending, pending.cost, undefined];
      const plain = style.nets.length === 0 && !style.mark && style.cells.length === 0 && !style.outlined;
      const [x1, y1, x2, y2] = windowOf(pending.view), slack = 1 / pending.view.scale, { whole } = picture;
      if (plain && x1 <= whole[0] + slack && y1 <= whole[1] + slack && x2 >= whole[2] - slack && y2 >= whole[3] - slack) this.backdrop ??= pending;
    } else if (!pending && !this.backdrop) {
      this.pendingBackdrop ??= this.begin(fitted(picture.whole, this.view), { hidden: style.hidden, nets: [], cells: [] });
      if (this.advance(this.pendingBackdrop)) this.backdrop = this.pendingBackdrop;
    }
    if (this.canvas.getAttribute("aria-busy") === "true") this.present();
    this.canvas.setAttribute("aria-busy", String(Boolean(this.pending)));
    if (this.pending || !this.backdrop) this.schedule();
  }

  /** Puts the finished frames on the screen where they now belong. */
  present() {
    const { view, pending } = this;
    const context = blank(this.canvas, view);
    for (const frame of pending ? new Set([this.backdrop, this.latest ?? (pending.cost > 0 ? pending : undefined)]) : [this.latest]) {
      if (!frame) continue;
      const [left, top, w, h] = onScreen(view, windowOf(frame.view));
      context.drawImage(frame.image, left, top, w, h);
    }
    this.drawOver(context, view);
  }
}
