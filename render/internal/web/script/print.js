// Draws the pictures for the printed page, which has other proportions than the screen.

/** @import {Picture, Style} from "./types.js" */
/** @import {Viewer} from "./viewer.js" */
import { element } from "./dom.js";
import { blank } from "./draw.js";
import { FramePainter } from "./frame.js";
import { fitted } from "./pane.js";

/**
 * Returns the picture that is in sight, or both revisions of a change, with the key.
 * @param {Viewer} viewer
 */
export function forPrint(viewer) {
  const { box, key } = viewer.inSight(), styles = viewer.styles();
  /** @type {(picture: Picture, style: Style, caption: string) => HTMLElement} */
  const figure = (picture, style, caption) => {
    const canvas = document.createElement("canvas"), view = fitted(box, { width: 1000 / styles.length, height: 500 });
    const context = blank(canvas, view, 2);
    Array.from(new FramePainter(context, picture, view, style).paint());
    viewer.drawOver(context, view, style);
    // Of the canvas itself, Chromium would print every shape rather than the pixels.
    return element("figure", "", caption, copy(canvas));
  };
  const figures = styles[1] && viewer.earlier
    ? [figure(viewer.earlier.picture, styles[1], "before"), figure(viewer.picture, styles[0], "after")]
    : [figure(viewer.picture, styles[0], "")];
  const entries = key.map((entry) => element("span", "", ...[...entry.childNodes].filter((node) => !(node instanceof HTMLInputElement)).map(copy)));
  return [element("div", "figures", ...figures), element("div", "key", ...entries)];
}

/**
 * Copies a node, with its pixels if it is a canvas.
 * @param {Node} node
 */
function copy(node) {
  const twin = node.cloneNode(true);
  if (node instanceof HTMLCanvasElement && twin instanceof HTMLCanvasElement) twin.getContext("2d")?.drawImage(node, 0, 0);
  return twin;
}
