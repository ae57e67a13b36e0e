// The layout viewer of one design: what is chosen, and the tools around the picture.

/** @import {Cell, Change, Context, Mark, Picture, Style, View} from "./types.js" */
/** @import {Hit} from "./inspect.js" */
import { asTyped, button, element, find, findAll, fromTemplate, swatch } from "./dom.js";
import { color, onScreen, series } from "./draw.js";
import { layerKey, netColor } from "./frame.js";
import { addGestures } from "./gestures.js";
import { inspect, snap } from "./inspect.js";
import { markerKey, netKey, netTitle, switches } from "./key.js";
import { Overlay } from "./overlay.js";
import { Pane, fitted } from "./pane.js";
import { boundsOfNet, cellNamed, outlineOf, windowOf } from "./picture.js";
import { Names } from "./search.js";

export class Viewer {
  /** @type {View} */ view = { x: 0, y: 0, scale: 1, width: 1, height: 1 };
  /** @type {Set<string>} */ hidden = new Set();
  /** @type {Mark[]} The violations that the list shows. */ marks = [];
  /** @type {Mark | undefined} */ mark;
  /** @type {Change | undefined} */ change;
  /** @type {{nets: number[], cell?: Cell}} What was clicked or found. */ picked = { nets: [] };
  /** @type {Hit[]} What lies at the last click. */ hits = [];
  /** @type {number[][] | undefined} The ends of the ruler, while it is in use. */ ruler;
  /** @type {number[] | undefined} Where the pointer is. */ pointer;
  /** @type {Pane | undefined} The earlier revision. */ earlier;
  /** @type {Overlay | undefined} */ overlay;
  /** @type {string | undefined} The map that a violation switched on, and the next one switches off. */ mapOfMark;

  /**
   * @param {HTMLElement} stage
   * @param {Picture} picture
   * @param {HTMLImageElement[]} maps
   * @param {(label: string) => void} choose Is told of a click on a marker, and given "" when the choice is dropped.
   */
  constructor(stage, picture, maps, choose) {
    stage.replaceChildren(fromTemplate("viewer"));
    this.stage = stage;
    this.picture = picture;
    this.maps = maps;
    this.choose = choose;
    this.names = new Names(picture);
    this.pane = new Pane(find(stage, ".after canvas", HTMLCanvasElement), picture, (context, view) => (this.overlay = this.drawOver(context, view, this.pane.style)));
    addGestures(this.pane.canvas, this, (x, y) => this.click(this.pane, x, y));
    this.part(".toggles").append(...switches(picture, maps));
    this.part(".toggles").addEventListener("change", () => this.restyle());
    this.part(".nets").append(...netKey(picture, (net) => this.pick({ nets: [net] })));
    this.addSearch();
    this.resize();
    this.fit(picture.start);
    this.pick({ nets: picture.focus ?? [] });
    new ResizeObserver(() => this.resize()).observe(this.pane.canvas);
  }

  /** @param {string} selector */
  part(selector) {
    return find(this.stage, selector, HTMLElement);
  }

  addSearch() {
    const input = find(this.stage, ".search", HTMLInputElement);
    input.addEventListener("input", () => {
      const found = input.value ? this.names.find(input.value) : [];
      this.part("datalist").replaceChildren(...found.map(({ name, cell }) => new Option(cell ? `cell (${cell.macro.name})` : "net", asTyped(name))));
      if (input.value === "") this.pick({ nets: [] });
    });
    input.addEventListener("change", () => input.value && this.find(input.value));
    input.addEventListener("keydown", ({ key }) => key === "Enter" && input.value && this.find(input.value));
  }

  /**
   * Shows the net or cell of a name, or what lies at "x, y".
   * @param {string} typed
   */
  find(typed) {
    const [found] = this.names.find(typed), { picture } = this;
    const at = /^[\s(]*(-?[\d.]+)[\s,]+(-?[\d.]+)[\s)]*$/.exec(typed)?.slice(1).map((n) => Number(n) * picture.ticks);
    if (!found && !at?.every(Number.isFinite)) {
      this.part(".focus").replaceChildren("No net or cell has that name.");
      return;
    }
    this.dropChoice();
    const box = found ? (found.cell ? outlineOf(found.cell) : boundsOfNet(picture, found.net)) : at && [...at, ...at];
    if (box) {
      const margin = 0.15 * Math.max(box[2] - box[0], box[3] - box[1]) + (found ? 0.002 : 0.01) * (picture.whole[2] - picture.whole[0]);
      this.fit(box.map((n, i) => (i < 2 ? n - margin : n + margin)));
    }
    if (found) this.pick({ nets: found.cell ? [] : [found.net], cell: found.cell });
    else if (at) this.pickAt(this.pane, [at[0], at[1], 0]);
  }

  /**
   * @param {Pane} pane
   * @param {number} px
   * @param {number} py
   */
  click(pane, px, py) {
    const { view, ruler } = this;
    const point = [view.x + px / view.scale, view.y - py / view.scale, (ruler ? 7 : 3) / view.scale];
    const mark = pane === this.pane ? this.overlay?.markAt(px, py) : undefined;
    if (ruler) {
      this.ruler = [...(ruler.length === 1 ? ruler : []), snap(inspect(pane.picture, this.hidden, point), point)];
      this.restyle();
    } else if (mark && !this.mark && !this.change) {
      this.choose(mark.label);
    } else {
      this.pickAt(pane, point);
    }
  }

  /**
   * @param {Pane} pane
   * @param {number[]} point
   */
  pickAt(pane, point) {
    const hits = inspect(pane.picture, this.hidden, point).filter((hit, i, all) => all.findIndex(({ text }) => text === hit.text) === i);
    // The nets and cells of the earlier revision are only named.
    const own = pane === this.pane ? hits : hits.map((hit) => ({ ...hit, net: 0, cell: undefined }));
    this.pick(this.mark || this.change ? { nets: [] } : pickOf(own[0]), own);
  }

  /**
   * @param {{nets: number[], cell?: Cell}} picked
   * @param {Hit[]} hits
   */
  pick(picked, hits = []) {
    [this.picked, this.hits] = [picked, hits];
    this.restyle();
  }

  /**
   * Shows a violation, or a change in both revisions, or with neither the whole design.
   * @param {Mark | undefined} mark
   * @param {{change: Change, before: Picture}} [revisions]
   */
  show(mark, revisions) {
    if (!mark && !revisions && !this.mark && !this.change) return;
    [this.mark, this.change] = [mark, revisions?.change];
    if (revisions && !this.earlier) {
      const canvas = this.part(".before").appendChild(Object.assign(document.createElement("canvas"), { tabIndex: 0 }));
      const earlier = (this.earlier = new Pane(canvas, revisions.before, (context, view) => this.drawOver(context, view, earlier.style)));
      addGestures(canvas, this, (x, y) => this.click(earlier, x, y));
    }
    this.reveal(mark ? this.picture : revisions?.before, mark ?? this.change?.fixed);
    this.pick({ nets: [] });
    this.fit((mark ?? this.change)?.window ?? this.picture.whole);
  }

  /**
   * Switches on what a violation needs to be seen.
   * @param {Picture | undefined} picture
   * @param {Mark | undefined} mark
   */
  reveal(picture, mark) {
    if (!picture || !mark) return;
    for (const box of this.stage.querySelectorAll("input")) {
      const onLayer = mark.layer ? box.value === layerKey(picture, mark.layer) : box.value.startsWith("layer ");
      if (onLayer || (mark.obstacle && ["hard", "soft"].includes(box.value))) box.checked = true;
      if (box.value.startsWith("map ") && (mark.map || box.value === this.mapOfMark)) box.checked = box.value === `map ${mark.map}`;
    }
    this.mapOfMark = mark.map && `map ${mark.map}`;
  }

  dropChoice() {
    const chosen = this.mark ?? this.change;
    this.mark = this.change = undefined;
    this.pick({ nets: [] });
    if (chosen) this.choose("");
  }

  /** @param {Mark[]} marks */
  setMarks(marks) {
    this.marks = marks;
    this.part(".symbols").replaceChildren(...markerKey(marks));
    this.pane.refresh();
  }

  toggleRuler() {
    this.ruler = this.ruler ? undefined : [];
    this.part("[data-action=ruler]").setAttribute("aria-pressed", String(Boolean(this.ruler)));
    this.restyle();
  }

  /** Returns the styles of this revision and, if a change is chosen, of the earlier one. */
  styles() {
    const { picture, hidden, mark, change, picked, earlier } = this;
    /** @type {(of: Picture, chosen: Mark | undefined, nets: number[]) => Style} */
    const style = (of, chosen, nets) => ({ hidden, mark: chosen, nets: [...new Set(nets)], cells: chosen?.cells?.flatMap((name) => cellNamed(of, name) ?? []) ?? [] });
    if (!change || !earlier) {
      const own = style(picture, mark, [...(mark?.nets ?? []), ...picked.nets]);
      return [{ ...own, cells: picked.cell ? [picked.cell] : own.cells }];
    }
    const { fixed, nets = [], parts = [] } = change;
    const named = (/** @type {Picture} */ of) => nets.map((name) => of.nets.indexOf(name)).filter((net) => net > 0);
    const layer = picture.layers.findIndex(({ name }) => name === earlier.picture.layers[fixed?.layer ?? 0].name);
    const after = style(picture, fixed && { ...fixed, layer: Math.max(layer, 0), standing: "" }, [...named(picture), ...picked.nets]);
    const before = style(earlier.picture, fixed, named(earlier.picture));
    return [
      { ...after, outlined: { groups: picture.added ?? [], parts, color: color("added") } },
      { ...before, outlined: { groups: fixed ? [] : (picture.removed ?? []), parts, color: color("removed") } },
    ];
  }

  restyle() {
    this.hidden = new Set([...this.part(".toggles").querySelectorAll("input")].filter((box) => !box.checked).map((box) => box.value));
    const [own, before] = this.styles();
    this.stage.classList.toggle("compared", Boolean(before));
    this.pane.setStyle(own);
    if (before) this.earlier?.setStyle(before);
    this.describe(own);
    this.resize();
  }

  /** @param {Style} style */
  describe(style) {
    const { picture, ruler } = this;
    const where = style.mark?.layer ? " on " + picture.layers[style.mark.layer].name : "";
    const lines = style.nets.map((net, rank) => {
      const title = "net " + asTyped(picture.nets[net]);
      return element("div", "", swatch(netColor(picture, style, rank) ?? color("ink")), element("span", "", where ? title + where : netTitle(picture, net, title)));
    });
    for (const [rank, { macro, index }] of style.cells.entries()) {
      lines.push(element("div", "", ...(style.cells.length > 1 ? [swatch(series(rank))] : []), element("span", "", "cell " + asTyped(macro.names[index]))));
    }
    /** @type {(fill: string, text: string) => number} */
    const explain = (fill, text) => lines.push(element("div", "", swatch(fill), element("span", "", text)));
    const ink = color("ink"), { obstacle, tracks, metal, standing = "" } = style.mark ?? {};
    if (obstacle?.endsWith("/OBS")) explain(`repeating-linear-gradient(135deg, ${ink} 0 1px, #fff 1px 4px)`, "its obstruction" + where);
    if (tracks) explain(`repeating-linear-gradient(90deg, ${ink} 0 4px, #fff 4px 7px) center / 100% 1px no-repeat`, "track");
    if (metal) explain(color(standing), "antenna");
    this.part(".focus").replaceChildren(...lines);
    // Beside a violation on a layer, the nets do not have the colours of their key.
    this.part(".nets").hidden = where !== "";
    this.part(".hits").replaceChildren(...this.hits.map((hit) => element("li", "", button(hit.text, () => this.pick(pickOf(hit), this.hits), "plain"))));
    this.part(".measure").textContent = ruler ? (ruler.length < 2 ? "Click two points. They snap to edges." : this.measure(ruler)) : "";
  }

  /** @param {number[][]} ends */
  measure([[x1, y1], [x2, y2]]) {
    const { ticks, unit } = this.picture, text = (/** @type {number} */ n) => Number((Math.abs(n) / ticks).toPrecision(7));
    return `${text(Math.hypot(x2 - x1, y2 - y1))} ${unit}`.trim() + (x1 !== x2 && y1 !== y2 ? ` (dx ${text(x2 - x1)}, dy ${text(y2 - y1)})` : "");
  }

  /**
   * @param {Context} context
   * @param {View} view
   * @param {Style} style
   */
  drawOver(context, view, { mark, cells, outlined }) {
    for (const map of this.maps.filter(({ alt }) => !this.hidden.has("map " + alt))) {
      const [x, y, w, h] = onScreen(view, (map.dataset.box ?? "").split(",").map((n) => Number(n) * this.picture.ticks));
      Object.assign(context, { globalAlpha: 0.6, imageSmoothingEnabled: false }).drawImage(map, x, y, w, h);
      Object.assign(context, { globalAlpha: 1, imageSmoothingEnabled: true });
    }
    const overlay = new Overlay(context, view);
    if (mark?.standing) overlay.chosen(mark);
    else if (!outlined) overlay.markers(this.marks);
    for (const cell of cells) overlay.cellName(cell);
    const ends = this.ruler?.length === 1 && this.pointer ? [...this.ruler, this.pointer] : this.ruler;
    if (ends) overlay.ruler(ends, ends.length > 1 ? this.measure(ends) : "");
    overlay.scale(this.picture);
    return overlay;
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  hover(x, y) {
    const { view, picture } = this;
    const digits = Math.min(Math.max(Math.ceil(Math.log10(view.scale * picture.ticks)), 0), 20);
    const at = [view.x + x / view.scale, view.y - y / view.scale];
    this.pointer = at.map(Math.round);
    this.part(".position").textContent = picture.schematic ? "" : `${at.map((n) => (n / picture.ticks).toFixed(digits)).join(", ")} ${picture.unit}`;
    this.pane.canvas.style.cursor = this.ruler ? "crosshair" : !this.mark && this.overlay?.markAt(x, y) ? "pointer" : "";
    if (this.ruler?.length === 1) this.pane.refresh();
  }

  /** @param {number[]} box */
  fit(box) {
    this.setView(fitted(box, this.view));
    this.fittedTo = box;
  }

  /** @type {(dx: number, dy: number) => void} */
  pan = (dx, dy) => this.setView({ ...this.view, x: this.view.x - dx / this.view.scale, y: this.view.y + dy / this.view.scale });

  /** @param {number} factor */
  zoom(factor, px = this.view.width / 2, py = this.view.height / 2) {
    const { view, picture: { whole } } = this;
    const scale = Math.min(Math.max(view.scale * factor, 40 / (whole[2] - whole[0])), Math.max(view.scale, 400));
    this.setView({ ...view, scale, x: view.x + px / view.scale - px / scale, y: view.y - py / view.scale + py / scale });
  }

  /** Follows the canvas's size. What was fitted stays so, and otherwise the middle and the scale stay. */
  resize() {
    const { clientWidth: width, clientHeight: height } = this.pane.canvas, { view, fittedTo } = this;
    if (width === 0 || height === 0 || (width === view.width && height === view.height)) return;
    this.setView({ ...view, width, height, x: view.x + (view.width - width) / 2 / view.scale, y: view.y - (view.height - height) / 2 / view.scale });
    if (fittedTo) this.fit(fittedTo);
  }

  /** @param {View} view */
  setView(view) {
    this.view = view;
    /** @type {number[] | undefined} The box that the view was fitted to, until it moves. */
    this.fittedTo = undefined;
    this.pane.setView(view);
    if (this.change) this.earlier?.setView(view);
  }

  /** Returns what is on the screen, for the printed page. */
  inSight() {
    return { box: this.fittedTo ?? windowOf(this.view), key: findAll(this.stage, ".focus > *, .symbols > *, .nets > *, .toggles > *").filter((entry) => !entry.parentElement?.hidden && (entry.querySelector("input")?.checked ?? true)) };
  }
}

/** @param {Hit | undefined} hit */
const pickOf = (hit) => ({ nets: hit?.net ? [hit.net] : [], cell: hit?.cell });
