// Turns the mouse, touch and keys on a canvas into moves of a view.

/**
 * @typedef {object} Steered
 * @property {(dx: number, dy: number) => void} pan
 * @property {(factor: number, x?: number, y?: number) => void} zoom
 * @property {(x: number, y: number) => void} hover
 */

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Steered} target
 * @param {(x: number, y: number) => void} click
 */
export function addGestures(canvas, target, click) {
  /** @type {Map<number, number[]>} Where each pointer that is down was last. */
  const pointers = new Map();
  let dragged = 0;
  /** @type {Record<string, number[]>} */
  const arrows = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] };
  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(arrows, event.key)) return;
    event.preventDefault();
    target.pan(arrows[event.key][0], arrows[event.key][1]);
  });
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    target.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.06 : 0.002)), event.offsetX, event.offsetY);
  }, { passive: false });
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    dragged = pointers.size > 1 ? Infinity : 0;
  });
  canvas.addEventListener("pointermove", ({ pointerId, offsetX: x, offsetY: y }) => {
    target.hover(x, y);
    const last = pointers.get(pointerId);
    if (!last) return;
    const other = [...pointers.values()].find((point) => point !== last);
    if (other) target.zoom((Math.hypot(x - other[0], y - other[1]) + 1) / (Math.hypot(last[0] - other[0], last[1] - other[1]) + 1), other[0], other[1]);
    else target.pan(x - last[0], y - last[1]);
    dragged += Math.hypot(x - last[0], y - last[1]);
    pointers.set(pointerId, [x, y]);
  });
  canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && dragged < 4) click(event.offsetX, event.offsetY);
  });
}
