// Unpacks a design's picture, and places the shapes of its cells.

/** @import {Cell, Group, Macro, Picture, View} from "./types.js" */
import { STRIDE } from "./types.js";

/** The matrices of DEF's orientations N, S, W, E, FN, FS, FW and FE. */
const ORIENTS = [[1, 0, 0, 1], [-1, 0, 0, -1], [0, -1, 1, 0], [0, 1, -1, 0], [-1, 0, 0, 1], [1, 0, 0, -1], [0, 1, 1, 0], [0, -1, -1, 0]];

/** @param {string} packed Gzipped JSON in base 64. */
export async function unpack(packed) {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  /** @type {Picture} */
  const picture = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  /** @type {(steps: number[], stride: number) => void} */
  const sum = (steps, stride) => {
    for (let i = stride; i < steps.length; i += stride) {
      steps[i] += steps[i - stride];
      steps[i + 1] += steps[i + 1 - stride];
    }
  };
  const macros = picture.macros ?? [];
  for (const groups of [picture.groups, picture.removed, picture.added, ...macros.map((macro) => macro.groups)]) {
    for (const group of groups ?? []) sum(group.shapes ?? [], STRIDE);
  }
  for (const macro of macros) sum(macro.cells, 3);
  return picture;
}

/**
 * Whether nets have colours of their own, as the design has at most one layer.
 * @param {Picture} picture
 */
export const coloursByNet = (picture) => picture.layers.length <= 2;

/** @param {View} view */
export const windowOf = ({ x, y, scale, width, height }) => [x, y - height / scale, x + width / scale, y];

/** @type {(a: number[], b: number[]) => number[]} */
export const union = (a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];

/** @param {Cell} cell */
export function outlineOf({ macro: { cells, size: [w, h] }, index }) {
  const [a, b, c, d] = ORIENTS[cells[3 * index + 2]];
  const x = cells[3 * index], y = cells[3 * index + 1], dx = a * w + b * h, dy = c * w + d * h;
  return [x + Math.min(dx, 0), y + Math.min(dy, 0), x + Math.max(dx, 0), y + Math.max(dy, 0)];
}

/**
 * Returns the cells that may have shapes in a window.
 * @param {Picture} picture
 * @param {number[]} box
 * @param {(macro: Macro) => boolean} wanted
 */
export function cellsNear(picture, [x1, y1, x2, y2], wanted) {
  /** @type {Cell[]} */
  const near = [];
  for (const macro of picture.macros?.filter(wanted) ?? []) {
    const { cells } = macro, reach = 1.2 * Math.max(...macro.size);
    for (let i = 0; i < cells.length; i += 3) {
      if (cells[i] + reach >= x1 && cells[i] - reach <= x2 && cells[i + 1] + reach >= y1 && cells[i + 1] - reach <= y2) near.push({ macro, index: i / 3 });
    }
  }
  return near;
}

/**
 * Returns the cells that have a pin on one of some nets.
 * @param {Picture} picture
 * @param {number[]} nets
 */
export function cellsOn(picture, nets) {
  /** @type {Cell[]} */
  const on = [];
  for (const macro of picture.macros ?? []) {
    for (const net of nets) {
      for (let i = macro.nets.indexOf(net); i >= 0; i = macro.nets.indexOf(net, (on[on.length - 1].index + 1) * macro.pins.length)) {
        on.push({ macro, index: Math.floor(i / macro.pins.length) });
      }
    }
  }
  return on;
}

/**
 * @param {Picture} picture
 * @param {string} name
 * @returns {Cell | undefined}
 */
export function cellNamed(picture, name) {
  const macro = picture.macros?.find(({ names }) => names.includes(name));
  return macro && { macro, index: macro.names.indexOf(name) };
}

/** @type {(cell: Cell, pin: number) => number} The net on a pin, which counts from 1. */
export const netOnPin = ({ macro, index }, pin) => (pin ? macro.nets[index * macro.pins.length + pin - 1] : 0);

/**
 * Returns the pins and obstructions of some cells, in place.
 * @param {Cell[]} cells
 * @param {(cell: Cell, pin: number) => number} ownerOf Gives the owner of a placed shape, or -1 to leave it out.
 */
export function placeCells(cells, ownerOf = netOnPin) {
  /** @type {Map<string, Group & {shapes: number[], rings: number[][]}>} */
  const all = new Map();
  for (const cell of cells) {
    const { macro, index } = cell;
    const x = macro.cells[3 * index], y = macro.cells[3 * index + 1], [a, b, c, d] = ORIENTS[macro.cells[3 * index + 2]];
    for (const { kind, layer, shapes = [], rings = [] } of macro.groups ?? []) {
      const placed = all.get(kind + layer) ?? { kind, layer, shapes: [], rings: [] };
      all.set(kind + layer, placed);
      for (let j = 0; j < shapes.length; j += STRIDE) {
        const owner = ownerOf(cell, shapes[j + 4]);
        if (owner < 0) continue;
        const dx = a * shapes[j + 2] + b * shapes[j + 3], dy = c * shapes[j + 2] + d * shapes[j + 3];
        const left = x + a * shapes[j] + b * shapes[j + 1] + Math.min(dx, 0), low = y + c * shapes[j] + d * shapes[j + 1] + Math.min(dy, 0);
        placed.shapes.push(left, low, Math.abs(dx), Math.abs(dy), owner);
      }
      for (const ring of rings) {
        const owner = ownerOf(cell, ring[0]);
        if (owner >= 0) placed.rings.push(ring.map((n, j) => (j === 0 ? owner : j % 2 ? x + a * n + b * ring[j + 1] : y + c * ring[j - 1] + d * n)));
      }
    }
  }
  return [...all.values()];
}

/**
 * Returns the box around a net's wiring and the cells on it, if it has any.
 * @param {Picture} picture
 * @param {number} net
 */
export function boundsOfNet(picture, net) {
  let box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { shapes = [], rings = [] } of [...(picture.groups ?? []), ...placeCells(cellsOn(picture, [net]), (cell, pin) => (netOnPin(cell, pin) === net ? net : -1))]) {
    for (let i = 0; i < shapes.length; i += STRIDE) {
      if (shapes[i + 4] !== net) continue;
      const x = shapes[i] + shapes[i + 2], y = shapes[i + 1] + shapes[i + 3];
      box = union(union(box, [x, y, x, y]), [shapes[i], shapes[i + 1], shapes[i], shapes[i + 1]]);
    }
    for (const ring of rings.filter(([owner]) => owner === net)) {
      for (let i = 1; i < ring.length; i += 2) box = union(box, [ring[i], ring[i + 1], ring[i], ring[i + 1]]);
    }
  }
  return box[0] <= box[2] ? box : undefined;
}
