// Draws what lies over a frame: markers with their numbers, the ruler and the scale.

/** @import {Cell, Context, Mark, Picture, View} from "./types.js" */
import { color, inSight, onScreen, outline, partInSight, useLook } from "./draw.js";
import { outlineOf } from "./picture.js";

/** From this many markers on, each is a dot. */
const CROWD = 400;

/** @type {Record<string, {corners: number, size: number, turn: number, label: string}>} The symbol of each standing, as in the PDF. */
export const SYMBOLS = {
  error: { corners: 32, size: 1, turn: 0, label: "error" },
  warning: { corners: 3, size: 1.25, turn: 0, label: "warning" },
  marker: { corners: 4, size: 1.35, turn: 0, label: "another tool's marker" },
  unchanged: { corners: 5, size: 1.15, turn: 0, label: "unchanged error" },
  waived: { corners: 4, size: 1.2, turn: 0.5, label: "waived" },
  fixed: { corners: 32, size: 0.6, turn: 0, label: "fixed violation" },
  change: { corners: 32, size: 0.6, turn: 0, label: "changed net or cell" },
};

/**
 * @param {Context} context
 * @param {string} standing
 * @param {number[]} spot The centre and the radius.
 */
export function drawSymbol(context, standing, [x, y, radius]) {
  const { corners, size, turn } = SYMBOLS[standing];
  context.beginPath();
  for (let i = 0; i < corners; i++) {
    const angle = (2 * Math.PI * (i + turn)) / corners;
    context.lineTo(x + size * radius * Math.sin(angle), y - size * radius * Math.cos(angle));
  }
  context.closePath();
  useLook(context, { color: "#fff", fill: 0.85, width: 4 });
  context.stroke();
  useLook(context, { color: color(standing), fill: 1, width: 2 });
  context.stroke();
}

export class Overlay {
  /** @type {number[][]} The left, top, width and height of each tag so far, and of what no tag may cover. */ tags = [];
  /** @type {{mark: Mark, at: number[]}[]} Where a click chooses a violation. */ targets = [];

  /**
   * @param {Context} context
   * @param {View} view
   */
  constructor(context, view) {
    this.context = context;
    this.view = view;
    context.font = "bold 12px system-ui, sans-serif";
  }

  /** @type {(x: number, y: number) => Mark | undefined} Tags come last, and so are found first. */
  markAt = (x, y) => this.targets.findLast(({ at: [left, top, w, h] }) => left <= x && x <= left + w && top <= y && y <= top + h)?.mark;

  /** @param {Mark[]} all */
  markers(all) {
    const { context, view } = this;
    const marks = all.map((mark) => ({ mark, at: onScreen(view, mark.box) })).filter(({ at }) => inSight(view, at));
    if (marks.length >= CROWD) {
      const dotted = new Set();
      for (const { mark, at: [x, y, w, h] } of marks) {
        const cx = x + w / 2, cy = y + h / 2, place = (cx >> 2) * 4096 + (cy >> 2);
        if (dotted.has(place)) continue;
        dotted.add(place);
        Object.assign(context, { fillStyle: color(mark.standing) }).fillRect(cx - 1.2, cy - 1.2, 2.4, 2.4);
        this.targets.push({ mark, at: [cx - 3, cy - 3, 6, 6] });
      }
      return;
    }
    // The most urgent go on top: the first ones, unless they are accepted.
    marks.reverse().sort((a, b) => Number(b.mark.standing === "waived") - Number(a.mark.standing === "waived"));
    const spots = marks.map(({ mark, at }) => this.marker(mark, at, marks.length <= 30, 7));
    for (let i = marks.length - 1; i >= 0; i--) {
      const { mark } = marks[i];
      const at = this.tag(marks.length <= 12 ? `${mark.label} ${mark.text}`.trim() : mark.label, color(mark.standing), spots[i]);
      if (at) this.targets.push({ mark, at });
    }
  }

  /**
   * Draws the violation that is chosen, with its tracks, or an antenna's metal and gates.
   * @param {Mark} mark
   */
  chosen(mark) {
    const { context, view } = this;
    const at = onScreen(view, mark.box), shade = color(mark.standing);
    useLook(context, { color: color("ink"), fill: 1, width: 1, dash: [6, 4] });
    context.beginPath();
    this.traceLines(mark.tracks);
    context.stroke();
    useLook(context, { color: shade, fill: 0.75, width: 0 });
    for (const box of mark.metal ?? []) {
      const [x, y, w, h] = partInSight(view, onScreen(view, box), 5);
      if (w >= 0 && h >= 0) context.fillRect(x - 1, y - 1, w + 2, h + 2);
    }
    for (const { text, box } of mark.gates ?? []) this.boxed(text, box);
    if (inSight(view, at)) {
      const radius = Math.max(at[2], at[3]) < 120 ? Math.hypot(at[2], at[3]) / 2 + 14 : 7;
      this.tag(`${mark.label} ${mark.text}`, shade, this.marker(mark, at, !mark.metal, radius));
    }
  }

  /** @param {number[]} ends Holds x and y of both ends of each line. */
  traceLines(ends = []) {
    const { context, view } = this;
    for (let i = 0; i < ends.length; i += 2) context[i % 4 ? "lineTo" : "moveTo"]((ends[i] - view.x) * view.scale, (view.y - ends[i + 1]) * view.scale);
  }

  /**
   * Frames and names a box that is in sight.
   * @param {string} text
   * @param {number[]} box
   */
  boxed(text, box) {
    const { context, view } = this;
    const [x, y, w, h] = partInSight(view, onScreen(view, box), 5);
    if (w < 0 || h < 0) return;
    useLook(context, { color: color("ink"), fill: 1, width: 2 });
    context.strokeRect(x - 3, y - 3, w + 6, h + 6);
    this.tag(text, color("ink"), [x + w / 2, y + h / 2, Math.min(Math.max(w, h) / 2 + 6, 40)]);
    if (w < 80 && h < 80) this.tags.push([x - 3, y - 3, w + 6, h + 6]);
  }

  /** @param {Cell} cell */
  cellName(cell) {
    const [x, y, w, h] = partInSight(this.view, onScreen(this.view, outlineOf(cell)));
    if (w >= 0 && h >= 0) this.tag(`cell ${cell.macro.names[cell.index]} (${cell.macro.name})`, color("ink"), [x, y + (y < 22 ? 22 : 0), 2]);
  }

  /**
   * Draws the symbol of a violation, and returns its centre and radius.
   * @param {Mark} mark
   * @param {number[]} at
   * @param {boolean} inFull Whether to show its extent too.
   * @param {number} radius
   */
  marker(mark, at, inFull, radius) {
    const { context, view } = this;
    // Of a long place, the part in sight gets the symbol.
    const [x, y, w, h] = partInSight(view, at, 5), spot = [x + w / 2, y + h / 2, radius];
    // Only a sliver is filled in, or it would pass for metal and hide the nets.
    useLook(context, { color: color(mark.standing), fill: Math.min(w, h) > 10 ? 0.1 : 0.65, width: 2, dash: mark.gaps && [5, 5] });
    context.beginPath();
    if (inFull && !mark.gaps) context.rect(x, y, w, h);
    context.fill();
    if (inFull) this.traceLines(mark.gaps);
    outline(context);
    drawSymbol(context, mark.standing, spot);
    this.targets.push({ mark, at: [spot[0] - 8, spot[1] - 8, 16, 16] });
    return spot;
  }

  /**
   * Writes a text at a corner of a spot, if one is free, and returns its box.
   * @param {string} text
   * @param {string} shade
   * @param {number[]} spot
   */
  tag(text, shade, [cx, cy, radius]) {
    const { context, view } = this;
    const width = Math.min(context.measureText(text).width + 8, view.width), height = 17, gap = 0.75 * radius;
    const free = [[gap, -gap - height], [-gap - width, -gap - height], [gap, gap], [-gap - width, gap]]
      .map(([dx, dy]) => [Math.max(Math.min(cx + dx, view.width - width), 0), Math.max(Math.min(cy + dy, view.height - height), 0), width, height])
      .find(([x, y]) => this.tags.every(([left, top, w, h]) => x > left + w || left > x + width || y > top + h || top > y + height));
    if (!free) return undefined;
    this.tags.push(free);
    useLook(context, { color: shade, fill: 1, width: 0 });
    context.fillRect(free[0], free[1], width, height);
    Object.assign(context, { fillStyle: "#fff" }).fillText(text, free[0] + width / 2, free[1] + 9, width - 6);
    return free;
  }

  /**
   * @param {number[][]} ends
   * @param {string} text
   */
  ruler(ends, text) {
    const { context, view } = this;
    const points = ends.map(([x, y]) => onScreen(view, [x, y, x, y]));
    context.beginPath();
    for (const [x, y] of points) context.lineTo(x, y);
    for (const [x, y] of points) context.rect(x - 2.5, y - 2.5, 5, 5);
    for (const look of [{ color: "#fff", fill: 0.9, width: 4 }, { color: color("ink"), fill: 1, width: 1.5 }]) {
      useLook(context, look);
      context.stroke();
    }
    if (points.length > 1) this.tag(text, color("ink"), [(points[0][0] + points[1][0]) / 2, (points[0][1] + points[1][1]) / 2, 12]);
  }

  /** @param {Picture} picture */
  scale({ ticks, unit, schematic }) {
    const { context, view } = this;
    const least = 60 / (view.scale * ticks), power = 10 ** Math.floor(Math.log10(least));
    const length = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
    const width = schematic ? 0 : length * ticks * view.scale;
    const text = schematic ? "No coordinates: these positions are made up." : `${Number(length.toPrecision(1))} ${unit}`;
    const textWidth = context.measureText(text).width;
    useLook(context, { color: "#fff", fill: 0.85, width: 0 });
    context.fillRect(6, view.height - 26, width + textWidth + 20, 20);
    useLook(context, { color: color("ink"), fill: 1, width: 0 });
    context.fillRect(12, view.height - 17, width, 3);
    context.fillText(text, 20 + width + textWidth / 2, view.height - 15);
  }
}
