// Colours, and the drawing of shapes on a canvas.

/** @import {Context, Group, Kind, Look, View} from "./types.js" */
import { STRIDE } from "./types.js";

export const LINES = new Set(["edge", "searched", "skeleton", "line"]);
export const POINTS = new Set(["via", "node", "pin"]);

const theme = getComputedStyle(document.documentElement);
/** @type {Map<string, string>} */
const colors = new Map();

/** @param {string} name */
export function color(name) {
  if (!colors.has(name)) colors.set(name, theme.getPropertyValue("--" + name).trim());
  return colors.get(name) ?? "";
}

/** The number of colours that nets take turns at. */
export const SERIES = 10;

/** @param {number} i */
export const series = (i) => color("series" + (i % SERIES));

/** @type {Partial<Record<Kind, Look & {label: string}>>} The kinds that have no layer's colour. */
export const LOOKS = {
  cell: { label: "cells", color: color("rule"), fill: 0.25, width: 0.7 },
  obstruction: { label: "cell obstructions", color: color("quiet"), fill: 0.14, width: 0.4 },
  hard: { label: "obstacles", color: color("quiet"), fill: 0.3, width: 1, hatched: true },
  soft: { label: "soft obstacles", color: color("soft"), fill: 0.15, width: 1.3, dash: [5, 4] },
  edge: { label: "graph edges", color: color("rule"), fill: 1, width: 0.8 },
  searched: { label: "searched", color: color("searched"), fill: 1, width: 0.8 },
  skeleton: { label: "skeletons", color: color("skeleton"), fill: 1, width: 1.8 },
  via: { label: "vias", color: color("ink"), fill: 1, width: 2 },
  node: { label: "Steiner nodes", color: series(0), fill: 1, width: 2.5 },
  pin: { label: "pins", color: color("ink"), fill: 1, width: 3.5 },
};

/**
 * Sizes a canvas for a view, and returns its context in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 * @param {{width: number, height: number}} size
 */
export function blank(canvas, size, ratio = devicePixelRatio) {
  const [width, height] = [size.width, size.height].map((n) => Math.max(Math.round(n * ratio), 1));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d", { alpha: false });
  if (!context) throw new Error("this browser cannot draw");
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  Object.assign(context, { globalAlpha: 1, fillStyle: "#fff", textAlign: "center", textBaseline: "middle" });
  context.fillRect(0, 0, size.width + 1, size.height + 1);
  return context;
}

/**
 * Returns a box in pixels, as left, top, width and height.
 * @param {View} view
 * @param {number[]} box
 */
export function onScreen(view, [x1, y1, x2, y2]) {
  return [(x1 - view.x) * view.scale, (view.y - y2) * view.scale, (x2 - x1) * view.scale, (y2 - y1) * view.scale];
}

/** @type {(view: View, screenBox: number[]) => boolean} */
export const inSight = (view, [x, y, w, h]) => x <= view.width && y <= view.height && x + w >= 0 && y + h >= 0;

/**
 * Returns the part of a box in pixels that is in sight, or at most a margin out of it.
 * @param {View} view
 * @param {number[]} screenBox
 */
export function partInSight(view, [x, y, w, h], margin = 0) {
  const left = Math.max(x, -margin), top = Math.max(y, -margin);
  return [left, top, Math.min(x + w, view.width + margin) - left, Math.min(y + h, view.height + margin) - top];
}

/**
 * @param {Context} context
 * @param {Look} look
 */
export function useLook(context, look) {
  Object.assign(context, { fillStyle: look.color, strokeStyle: look.color, lineWidth: look.width, globalAlpha: look.fill, lineCap: look.dash ? "butt" : "round" });
  context.setLineDash(look.dash ?? []);
}

/**
 * Strokes the current path at full strength.
 * @param {Context} context
 */
export function outline(context) {
  const fill = context.globalAlpha;
  context.globalAlpha = 1;
  context.stroke();
  context.globalAlpha = fill;
}

/**
 * Fills the current path with slanted lines.
 * @param {Context} context
 * @param {CanvasPattern} pattern
 */
function hatch(context, pattern) {
  const { fillStyle, globalAlpha } = context;
  Object.assign(context, { fillStyle: pattern, globalAlpha: 0.6 }).fill();
  Object.assign(context, { fillStyle, globalAlpha });
}

/**
 * @param {Context} context
 * @param {string} shade
 */
function hatching(context, shade) {
  const tile = Object.assign(document.createElement("canvas"), { width: 8, height: 8 });
  const pen = tile.getContext("2d");
  for (let i = 0; pen && i < 8; i++) Object.assign(pen, { fillStyle: shade }).fillRect(i, 7 - i, 1, 1);
  return context.createPattern(tile, "repeat");
}

/**
 * @param {Context} context
 * @param {View} view
 * @param {number[]} numbers Holds x and y of each vertex, from an index on.
 * @param {number} from
 */
export function trace(context, view, numbers, from) {
  context.beginPath();
  for (let i = from; i < numbers.length; i += 2) context.lineTo((numbers[i] - view.x) * view.scale, (view.y - numbers[i + 1]) * view.scale);
  context.closePath();
}

/**
 * Draws the shapes of a group that are in sight, and yields how many it drew now and then.
 * @param {Context} context
 * @param {View} view
 * @param {Group} group
 * @param {Look} look
 * @param {(owner: number) => boolean} [wanted] With it, even tiny shapes are drawn.
 */
export function* drawGroup(context, view, group, look, wanted) {
  const { shapes = [], rings = [], kind } = group;
  const { scale, width, height } = view;
  const [isLine, isPoint] = [LINES.has(kind), POINTS.has(kind)];
  // Clipping keeps huge boxes and their dashes cheap, and their outlines out of sight.
  const clip = (/** @type {number} */ n, /** @type {number} */ limit) => Math.min(Math.max(n, -5), limit + 5);
  const least = look.least ?? (wanted ? 1.5 : 0.5), pattern = look.hatched && hatching(context, look.color);
  let drawn = 0;
  useLook(context, look);
  for (let i = 0; i < shapes.length; i += STRIDE) {
    const x = (shapes[i] - view.x) * scale, y = (view.y - shapes[i + 1]) * scale;
    const dx = shapes[i + 2] * scale, dy = -shapes[i + 3] * scale;
    if (Math.min(x, x + dx) > width || Math.max(x, x + dx) < 0 || Math.min(y, y + dy) > height || Math.max(y, y + dy) < 0) continue;
    if (wanted ? !wanted(shapes[i + 4]) : !isLine && !isPoint && dx < 0.7 && dy > -0.7) continue;
    context.beginPath();
    if (isPoint) {
      context.arc(x, y, look.width, 0, 2 * Math.PI);
      context.fill();
    } else if (isLine) {
      context.moveTo(x, y);
      context.lineTo(x + dx, y + dy);
      context.stroke();
    } else {
      const left = clip(x, width), top = clip(y + dy, height), w = clip(x + dx, width) - left, h = clip(y, height) - top;
      context.fillRect(left, top, Math.max(w, least), Math.max(h, least));
      if (look.width > 0 && (look.least || (w > 4 && h > 4))) {
        context.rect(left, top, Math.max(w, least), Math.max(h, least));
        if (pattern) hatch(context, pattern);
        outline(context);
      }
    }
    if (++drawn % 1000 === 0) yield 1000;
  }
  for (const ring of rings) {
    if (wanted && !wanted(ring[0])) continue;
    trace(context, view, ring, 1);
    context.fill();
    if (pattern) hatch(context, pattern);
    if (look.width > 0) outline(context);
    if (++drawn % 1000 === 0) yield 1000;
  }
  yield drawn % 1000;
}
