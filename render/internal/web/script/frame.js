// Draws the design for one view and style. The markers are no part of a frame.

/** @import {Cell, Context, Group, Look, Picture, Style, View} from "./types.js" */
import { LINES, LOOKS, POINTS, SERIES, color, drawGroup, inSight, onScreen, partInSight, series, trace, useLook } from "./draw.js";
import { cellsNear, cellsOn, coloursByNet, netOnPin, outlineOf, placeCells, windowOf } from "./picture.js";
import { STRIDE } from "./types.js";

/** The size in pixels from which a cell shows its pins, obstructions and name. */
const OPEN_FROM = 28;

/** @type {(picture: Picture, layer: number) => string} */
export const layerKey = (picture, layer) => "layer " + picture.layers[layer].name;

/**
 * The dashes in which a net shows where later ones run along it.
 * @param {number} rank
 */
const sharedDash = (rank) => [8, 8 + 8 * (rank % 2)];

export class FramePainter {
  /**
   * @param {Context} context
   * @param {Picture} picture
   * @param {View} view
   * @param {Style} style
   */
  constructor(context, picture, view, style) {
    this.context = context;
    this.picture = picture;
    this.view = view;
    this.style = style;
    this.faultLayer = style.mark?.layer ?? 0;
    this.showsChanges = Boolean(picture.changes) && !style.hidden.has("changes") && !style.mark && !style.outlined && style.nets.length === 0;
    this.faint = style.nets.length > 0 || this.faultLayer > 0 || Boolean(style.mark?.cells) || this.showsChanges || Boolean(style.outlined);
  }

  /** Draws the frame, and yields how many shapes it drew now and then. */
  *paint() {
    const { context, picture, view } = this;
    const groups = picture.groups ?? [];
    const open = cellsNear(picture, windowOf(view), ({ size }) => Math.min(...size) * view.scale >= OPEN_FROM);
    const shown = [...groups.filter(({ kind }) => kind === "cell"), ...placeCells(open), ...groups.filter(({ kind }) => kind !== "cell")];
    for (const group of shown.filter((g) => this.shows(g))) yield* this.background(group);
    for (const [rank, cell] of this.style.cells.entries()) yield* this.chosenCell(cell, rank);
    yield* this.chosenNets();
    yield* this.changes();
    useLook(context, { color: color("ink"), fill: 1, width: 1.2 });
    trace(context, view, picture.boundary ?? [], 0);
    context.stroke();
    this.labels(open);
  }

  /** @param {Group} group */
  layerShown({ layer }) {
    return layer === 0 || !this.style.hidden.has(layerKey(this.picture, layer));
  }

  /** @param {Group} group */
  atFault({ layer }) {
    return !this.faultLayer || !layer || layer === this.faultLayer;
  }

  /** @param {Group} group */
  shows(group) {
    // Where two cells overlap, only their outlines matter.
    if ((this.style.mark?.cells?.length ?? 0) > 1 && group.kind !== "cell") return false;
    if (group.kept && this.style.hidden.has("kept")) return false;
    return this.layerShown(group) && !this.style.hidden.has(group.kind) && (this.atFault(group) || !LOOKS[group.kind] || POINTS.has(group.kind));
  }

  /** @param {Group} group */
  *background(group) {
    const { context, view, picture, faint } = this;
    const { kind, layer } = group;
    let fill = kind === "line" ? 1 : picture.marks ? 0.45 : 0.65;
    if (group.kept || (kind === "metal" && picture.paleMetal)) fill = 0.3;
    if (faint) fill = kind === "line" || (layer > 0 && layer === this.faultLayer) ? 0.3 : 0.1;
    const shade = faint && coloursByNet(picture) ? color("grey") : picture.layers[layer].color;
    const pale = kind === "obstruction" && faint ? { color: color("rule"), fill: 0.15, width: 0.6 } : undefined;
    const own = LOOKS[kind], onLayer = picture.layered && layer > 0 && (kind === "hard" || kind === "soft");
    const varied = own && (onLayer ? { ...own, color: picture.layers[layer].color, fill: 0.06 } : group.kept ? { ...own, color: color("grey") } : own);
    const look = pale ?? varied ?? { color: shade, fill: kind === "power" ? fill / 3 : fill, width: kind === "line" ? 3 : 0 };
    if (!coloursByNet(picture) || faint || LOOKS[kind]) {
      yield* drawGroup(context, view, group, look);
      return;
    }
    const ranks = [...Array(Math.min(SERIES, picture.nets.length - 1)).keys()];
    // What is on no net is grey, unless the design has no nets at all.
    yield* drawGroup(context, view, group, { ...look, color: picture.nets.length > 1 && kind !== "line" ? color("grey") : series(0) }, (net) => net === 0);
    yield* this.inTurns(group, ranks.map((rank) => ({ look: { ...look, color: series(rank) }, wanted: (net) => net > 0 && (net - 1) % SERIES === rank })));
  }

  /**
   * Draws parts of a group, each in its look. Lines that later parts would hide are drawn again in dashes.
   * @param {Group} group
   * @param {{look: Look, wanted: (owner: number) => boolean}[]} parts
   */
  *inTurns(group, parts) {
    for (const { look, wanted } of parts) yield* drawGroup(this.context, this.view, group, look, wanted);
    if (group.kind !== "line" || (group.shapes?.length ?? 0) > 3000 * STRIDE) return;
    for (let rank = parts.length - 2; rank >= 0; rank--) {
      const { look, wanted } = parts[rank];
      yield* drawGroup(this.context, this.view, group, { ...look, width: look.width - 0.7, dash: sharedDash(rank) }, wanted);
    }
  }

  /**
   * Frames a cell, and sets apart its obstructions or its pin if the violation names them.
   * @param {Cell} cell
   * @param {number} rank
   */
  *chosenCell(cell, rank) {
    const { context, view, style: { cells, mark, nets } } = this;
    const prefix = cell.macro.names[cell.index] + "/", part = mark?.obstacle?.startsWith(prefix) ? mark.obstacle.slice(prefix.length) : undefined;
    const pin = part === undefined ? -1 : cell.macro.pins.indexOf(part) + 1;
    const look = pin > 0 ? { color: series(nets.length), fill: 0.8, width: 1 } : { color: color("ink"), fill: 0.1, width: 1.2, hatched: true };
    for (const group of placeCells([cell], (_, owner) => (owner === pin && !nets.includes(netOnPin(cell, owner)) ? 0 : -1))) {
      if (this.layerShown(group) && this.atFault(group)) yield* drawGroup(context, view, group, look);
    }
    const [x1, y1, x2, y2] = outlineOf(cell);
    const frame = cells.length > 1 ? { color: series(rank), fill: 0.2, width: 3 } : { color: color("ink"), fill: 0, width: 1.5 };
    yield* drawGroup(context, view, { kind: "cell", layer: 0, shapes: [x1, y1, x2 - x1, y2 - y1, 0] }, { ...frame, least: 2 });
  }

  *chosenNets() {
    const { picture, view, style: { nets } } = this;
    if (nets.length === 0) return;
    // A supply may have a pin in every cell, so a great many pins are drawn only where they can be made out.
    const on = cellsOn(picture, nets);
    const cells = on.length < 5000 ? on : cellsNear(picture, windowOf(view), ({ size }) => Math.min(...size) * view.scale >= 3);
    const pins = placeCells(cells, (cell, pin) => (nets.includes(netOnPin(cell, pin)) ? netOnPin(cell, pin) : -1));
    const groups = [...pins, ...(picture.groups ?? [])].filter((group) => this.layerShown(group));
    for (const group of [...groups.filter((g) => !this.atFault(g)), ...groups.filter((g) => this.atFault(g))]) {
      yield* this.inTurns(group, nets.map((net, rank) => {
        const shade = netColor(picture, this.style, rank) ?? picture.layers[group.layer].color;
        const solid = { color: shade, fill: group.kind === "line" ? 1 : 0.8, width: group.kind === "line" ? 3.5 : 1 };
        return { look: LOOKS[group.kind] ?? (this.atFault(group) ? solid : { color: shade, fill: 0.1, width: 1, dash: [5, 4] }), wanted: (owner) => owner === net };
      }));
    }
  }

  *changes() {
    const { context, view, picture, style: { outlined } } = this;
    for (const group of outlined?.groups ?? []) {
      const look = { color: outlined?.color ?? "", fill: 0, width: 2.5, least: 2 };
      const isArea = !LINES.has(group.kind) && !POINTS.has(group.kind);
      yield* drawGroup(context, view, group, isArea ? look : { ...look, fill: 0.4, width: 9 }, (owner) => outlined?.parts.includes(owner) ?? false);
    }
    for (const side of this.showsChanges ? /** @type {const} */ (["removed", "added"]) : []) {
      for (const group of picture[side]?.filter((g) => this.layerShown(g)) ?? []) {
        const width = group.kind === "cell" ? 1.2 : LINES.has(group.kind) || POINTS.has(group.kind) ? 3 : 0;
        yield* drawGroup(context, view, group, { color: color(side), fill: group.kind === "cell" ? 0.15 : 0.85, width }, () => true);
      }
    }
  }

  /**
   * Names the areas that have room for it, and the points if they are few.
   * @param {Cell[]} open
   */
  labels(open) {
    const { context, view, style } = this;
    const labels = (this.picture.labels ?? []).filter((label) => this.shows(label) && (POINTS.has(label.kind) || LOOKS[label.kind]))
      .map(({ text, box, top }) => ({ text, at: onScreen(view, [top[0], box[1], top[1], box[3]]) }));
    // Beside a violation, other cells' names would pass for those that take part.
    for (const cell of style.mark || style.outlined || style.hidden.has("cell") ? [] : open) {
      if (!style.cells.some(({ macro, index }) => macro === cell.macro && index === cell.index)) labels.push({ text: "cell " + cell.macro.names[cell.index], at: onScreen(view, outlineOf(cell)) });
    }
    const visible = labels.filter(({ at }) => inSight(view, at));
    const few = visible.filter(({ at }) => at[2] === 0).length <= 120;
    useLook(context, { color: color("ink"), fill: 1, width: 0 });
    context.font = "11px system-ui, sans-serif";
    /** @type {number[][]} The middle and the width of each name so far. */
    const written = [];
    for (const { text, at } of visible) {
      const [x, y, w, h] = partInSight(view, at), isPoint = at[2] === 0;
      const width = (isPoint ? few : h > 14 && w > 30) ? context.measureText(text).width : Infinity;
      const [cx, cy] = isPoint ? [x + 6 + width / 2, y - 8] : [x + w / 2, y + 8];
      if (width + 6 >= (isPoint ? Infinity : w) || written.some(([ox, oy, other]) => Math.abs(oy - cy) < 11 && Math.abs(ox - cx) < (width + other) / 2)) continue;
      context.fillText(text, cx, cy);
      written.push([cx, cy, width]);
    }
  }
}

/**
 * Returns the colour of a net that stands out, unless it keeps those of its layers.
 * @param {Picture} picture
 * @param {Style} style
 * @param {number} rank
 */
export function netColor(picture, { mark, nets }, rank) {
  if (mark?.layer) return series(rank);
  if (!coloursByNet(picture)) return undefined;
  return series(picture.nets.length <= SERIES + 1 ? nets[rank] - 1 : rank);
}
