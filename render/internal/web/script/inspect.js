// Finds what lies at a point of a picture.

/** @import {Cell, Group, Picture} from "./types.js" */
import { LINES, POINTS } from "./draw.js";
import { layerKey } from "./frame.js";
import { cellsNear, netOnPin, outlineOf, placeCells } from "./picture.js";
import { STRIDE } from "./types.js";

/**
 * @typedef {object} Hit
 * @property {string} text
 * @property {number} net
 * @property {Cell} [cell]
 * @property {number[]} vertices x and y of each corner or end.
 * @property {number[]} order Hits are sorted by these numbers.
 */

/**
 * Returns how far a point is from a line or from the outline of a polygon, or 0 if it is inside that.
 * @param {number[]} vertices
 * @param {number} x
 * @param {number} y
 */
function distanceTo(vertices, x, y) {
  let least = Infinity, inside = false;
  for (let i = 0, j = vertices.length - 2; i < vertices.length; j = i, i += 2) {
    const ax = vertices[j], ay = vertices[j + 1], dx = vertices[i] - ax, dy = vertices[i + 1] - ay;
    const along = Math.min(Math.max(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1), 0), 1);
    least = Math.min(least, Math.hypot(ax + along * dx - x, ay + along * dy - y));
    if (vertices.length > 4 && ay > y !== ay + dy > y && x < ax + (dx * (y - ay)) / dy) inside = !inside;
  }
  return inside ? 0 : least;
}

/** @param {number[]} box */
const cornersOf = ([x1, y1, x2, y2]) => [x1, y1, x2, y1, x2, y2, x1, y2];

/**
 * Yields the shapes of a group that are within reach of a point.
 * @param {Group} group
 * @param {number[]} point x, y and the reach.
 */
function* shapesAt({ kind, shapes = [], rings = [] }, [x, y, reach]) {
  const candidates = [...rings];
  for (let i = 0; i < shapes.length; i += STRIDE) {
    const x1 = shapes[i], y1 = shapes[i + 1], x2 = x1 + shapes[i + 2], y2 = y1 + shapes[i + 3];
    if (Math.min(x1, x2) - reach > x || Math.max(x1, x2) + reach < x || Math.min(y1, y2) - reach > y || Math.max(y1, y2) + reach < y) continue;
    candidates.push([shapes[i + 4], ...(LINES.has(kind) || POINTS.has(kind) ? [x1, y1, x2, y2] : cornersOf([x1, y1, x2, y2]))]);
  }
  for (const [owner, ...vertices] of candidates) {
    const distance = distanceTo(vertices, x, y);
    if (distance <= reach) yield { owner, vertices, distance };
  }
}

/** @type {Partial<Record<string, [number, string]>>} The place of each kind in a list of hits, and its name. */
const HIT_KINDS = {
  pin: [0, "pin"], node: [0, "node"], via: [0, "via"], line: [1, "wire"], metal: [1, "metal"], cut: [1, "via cut"], power: [2, "supply metal"],
  skeleton: [3, "skeleton"], hard: [3, "obstacle"], soft: [3, "soft obstacle"], obstruction: [3, "obstruction"],
};

/**
 * Lists what is shown at a point: pins, other signal metal from the top layer down, supplies, obstacles, and then cells.
 * @param {Picture} picture
 * @param {Set<string>} hidden
 * @param {number[]} point x, y and the reach.
 */
export function inspect(picture, hidden, point) {
  const [x, y] = point;
  /** @type {Hit[]} */
  const hits = [];
  /** @type {(group: Group, describe: (owner: number, vertices: number[]) => {what: string, net: number, isPin: boolean, cell?: Cell}) => void} */
  const search = (group, describe) => {
    const { kind, layer } = group, rank = HIT_KINDS[kind]?.[0];
    if (rank === undefined || hidden.has(kind) || (layer > 0 && hidden.has(layerKey(picture, layer)))) return;
    for (const { owner, vertices, distance } of shapesAt(group, point)) {
      const { what, net, isPin, cell } = describe(owner, vertices);
      const text = (net ? `net ${picture.nets[net]}: ` : "") + what + (layer ? ` on ${picture.layers[layer].name}` : "");
      const order = LINES.has(kind) || POINTS.has(kind) ? [rank, 0, 0, distance] : [rank, Number(distance > 0), Number(!isPin), -layer];
      hits.push({ text, net, cell, vertices, order });
    }
  };
  for (const group of picture.groups ?? []) {
    search(group, (net, vertices) => {
      const xs = vertices.filter((_, i) => i % 2 === 0), ys = vertices.filter((_, i) => i % 2 === 1);
      const bounds = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
      const name = picture.labels?.find(({ kind, layer, box }) => kind === group.kind && layer === group.layer && box.every((n, i) => n === bounds[i]))?.text;
      const isPin = name !== undefined && ["metal", "power", "cut"].includes(group.kind), noun = isPin ? "pin" : (HIT_KINDS[group.kind]?.[1] ?? "");
      return { what: name ? `${noun} ${name}` : noun, net, isPin };
    });
  }
  for (const cell of cellsNear(picture, [x, y, x, y], () => true)) {
    const name = `cell ${cell.macro.names[cell.index]} (${cell.macro.name})`;
    for (const group of placeCells([cell], (_, pin) => pin)) {
      search(group, (pin) => ({ what: `${pin ? "pin " + cell.macro.pins[pin - 1] : "obstruction"} of ${name}`, net: netOnPin(cell, pin), isPin: pin > 0, cell }));
    }
    const vertices = cornersOf(outlineOf(cell));
    if (!hidden.has("cell") && distanceTo(vertices, x, y) === 0) hits.push({ text: name, net: 0, cell, vertices, order: [4] });
  }
  return hits.sort((a, b) => a.order.map((n, i) => n - b.order[i]).find((n) => n) ?? 0);
}

/**
 * Moves a point onto the nearest corner, or onto the nearest level or upright edges, within reach.
 * @param {Hit[]} hits
 * @param {number[]} point x, y and the reach.
 */
export function snap(hits, point) {
  return [0, 1].map((axis) => {
    let best = Math.round(point[axis]), least = point[2];
    for (const n of hits.flatMap(({ vertices }) => vertices.filter((_, i) => i % 2 === axis))) {
      if (Math.abs(n - point[axis]) <= least) [best, least] = [n, Math.abs(n - point[axis])];
    }
    return best;
  });
}
