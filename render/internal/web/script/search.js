// Finds nets and cells by their names as people type them.

/** @import {Cell, Picture} from "./types.js" */
import { asTyped } from "./dom.js";

/** @typedef {{name: string, key: string, net: number, cell?: Cell}} Named */

export class Names {
  /** @type {Named[] | undefined} Listed when first needed. */ all;

  /** @param {Picture} picture */
  constructor(picture) {
    this.picture = picture;
  }

  /**
   * Returns the best matches: the name itself, then in any spelling, then names that begin with the text or hold it.
   * A * stands for any text, and "net" or "cell" in front narrows the search.
   * @param {string} typed
   */
  find(typed) {
    const [, noun, text] = /^(?:(net|cell)\s+)?(.*)$/s.exec(typed.trim()) ?? [];
    const key = asTyped(text).toLowerCase(), parts = key.split("*");
    const fits = (/** @type {string} */ name) => parts.reduce((at, part) => (at < 0 || name.indexOf(part, at) < 0 ? -1 : name.indexOf(part, at) + part.length), 0) >= 0;
    const rank = (/** @type {Named} */ n) => [n.name === text, asTyped(n.name) === asTyped(text), n.key === key, n.key.startsWith(parts[0]), true].indexOf(true);
    /** @type {Named[][]} */
    const ranked = [[], [], [], [], []];
    for (const named of this.list()) {
      if (fits(named.key) && noun !== (named.cell ? "net" : "cell")) ranked[rank(named)].push(named);
    }
    return ranked.flatMap((equals) => equals.slice(0, 30)).slice(0, 30);
  }

  list() {
    /** @type {(name: string, net: number, cell?: Cell) => Named} */
    const named = (name, net, cell) => ({ name, key: asTyped(name).toLowerCase(), net, cell });
    const { nets, macros = [] } = this.picture;
    this.all ??= [
      ...nets.map((name, net) => named(name, net)).slice(1),
      ...macros.flatMap((macro) => macro.names.map((name, index) => named(name, 0, { macro, index }))),
    ];
    return this.all;
  }
}
