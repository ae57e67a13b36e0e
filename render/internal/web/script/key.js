// The key beside the picture. Its boxes switch layers and kinds of shape on and off.

/** @import {Mark, Picture} from "./types.js" */
import { asTyped, button, element, swatch } from "./dom.js";
import { LOOKS, SERIES, blank, color, series } from "./draw.js";
import { layerKey } from "./frame.js";
import { SYMBOLS, drawSymbol } from "./overlay.js";
import { coloursByNet } from "./picture.js";

/**
 * Returns a labelled box for each thing that can be switched. Its value is its key among the hidden ones.
 * @param {Picture} picture
 * @param {HTMLImageElement[]} maps
 */
export function switches(picture, maps) {
  const { groups = [], macros = [], layers } = picture;
  const all = [...groups, ...macros.flatMap((macro) => macro.groups ?? [])];
  /** @type {(value: string, label: string, fill: string, checked?: boolean) => HTMLElement} */
  const box = (value, label, fill, checked = true) =>
    element("label", "", Object.assign(document.createElement("input"), { type: "checkbox", value, checked }), swatch(fill), element("span", "", label));
  const boxes = layers.flatMap((layer, i) => (i > 0 && all.some((group) => group.layer === i) ? [box(layerKey(picture, i), layer.name, layer.color, !layer.hidden)] : []));
  for (const kind of new Set(all.map((group) => group.kind))) {
    const look = kind === "power" ? { label: "supplies (paler)", color: color("panel") } : LOOKS[kind];
    if (look) boxes.push(box(kind, look.label, look.color));
  }
  if (all.some((group) => group.kept)) boxes.push(box("kept", "kept wiring (paler)", color("panel")));
  if (picture.changes) boxes.push(box("changes", "removed, added", `linear-gradient(90deg, ${color("removed")} 50%, ${color("added")} 50%)`));
  return [...boxes, ...maps.map((map) => box("map " + map.alt, map.alt, "var(--heat)", false))];
}

/**
 * Returns the colour and length of each net, if nets have colours of their own and are few.
 * @param {Picture} picture
 * @param {(net: number) => void} choose
 */
export function netKey(picture, choose) {
  const nets = coloursByNet(picture) && picture.nets.length <= 3 * SERIES ? picture.nets.slice(1) : [];
  const rows = nets.map((name, i) => {
    const row = button("", () => choose(i + 1), "plain");
    row.append(swatch(series(i)), element("span", "", netTitle(picture, i + 1, asTyped(name))));
    return row;
  });
  if (nets.length < 2) return rows;
  const dashes = `repeating-linear-gradient(90deg, ${series(0)} 0 5px, ${series(1)} 5px 10px)`;
  return [...rows, element("div", "", swatch(dashes), element("span", "", "nets that run together"))];
}

/**
 * @param {Picture} picture
 * @param {number} net
 * @param {string} title
 */
export const netTitle = (picture, net, title) => title + (picture.lengths[net] ? `, length ${picture.lengths[net]}` : "");

/**
 * Returns the symbol of each standing that some marks have.
 * @param {Mark[]} marks
 */
export function markerKey(marks) {
  return Object.entries(SYMBOLS).filter(([standing]) => marks.some((mark) => mark.standing === standing)).map(([standing, { label }]) => {
    const symbol = Object.assign(document.createElement("canvas"), { className: "symbol" });
    drawSymbol(blank(symbol, { width: 18, height: 18 }, 3), standing, [9, 9.5, 5.5]);
    return element("div", "", symbol, element("span", "", label));
  });
}
