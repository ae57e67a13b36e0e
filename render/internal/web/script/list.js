// The list of a design's violations and changes: its filter, and the row that is chosen.

import { around, asTyped, counted, find, findAll } from "./dom.js";

/**
 * Returns the words that a row can be found by. A file's path is not among them.
 * @param {Node} node
 * @returns {string}
 */
function wordsOf(node) {
  if (!(node instanceof HTMLElement)) return node.textContent ?? "";
  return node.matches(".source, .actions, button") ? " " : [...node.childNodes].map(wordsOf).join(" ");
}

export class List {
  /** @type {Map<HTMLElement, string>} */ texts = new Map();
  /** @type {HTMLElement | undefined} */ chosen;

  /**
   * @param {HTMLElement} section
   * @param {() => void} filtered Is told when other rows are shown.
   */
  constructor(section, filtered) {
    this.section = section;
    this.filtered = filtered;
    this.rows = findAll(section, ".row");
    this.violations = findAll(section, ".row[data-kind]");
    this.tallies = findAll(section, ".tally");
    section.querySelector(".filter")?.addEventListener("input", () => this.filter());
    for (const tally of this.tallies) {
      tally.addEventListener("click", () => {
        for (const other of this.tallies) other.setAttribute("aria-pressed", String(other === tally && other.getAttribute("aria-pressed") !== "true"));
        this.filter();
      });
    }
  }

  /** @param {HTMLElement} row */
  textOf(row) {
    const heading = row.closest(".cause")?.querySelector(".about");
    const text = this.texts.get(row) ?? asTyped(`${wordsOf(row)} ${heading ? wordsOf(heading) : ""} ${row.className.replace("row", "")}`).toLowerCase();
    this.texts.set(row, text);
    return text;
  }

  /** Shows the rows that are of the pressed kind and have every word of the filter. */
  filter() {
    const { section, rows, violations } = this;
    if (rows.length === 0) return;
    const kind = this.tallies.find((tally) => tally.getAttribute("aria-pressed") === "true")?.dataset.kind;
    const words = asTyped(find(section, ".filter", HTMLInputElement).value).toLowerCase().split(/\s+/).filter(Boolean);
    // A layer's name must be the row's own, so that metal1 does not find metal10.
    const layers = new Set(violations.map((row) => row.dataset.layer?.toLowerCase()));
    for (const row of rows) {
      const has = (/** @type {string} */ word) => (layers.has(word) ? row.dataset.layer?.toLowerCase() === word : this.textOf(row).includes(word));
      row.hidden = (kind !== undefined && row.dataset.kind !== kind) || !words.every(has);
    }
    for (const part of findAll(section, ".rows, .cause")) part.hidden = !part.querySelector(".row:not([hidden])");
    const shown = violations.filter((row) => !row.hidden).length;
    for (const cause of section.querySelectorAll("details.cause")) {
      const own = cause.querySelectorAll(".row:not([hidden])").length;
      find(cause, "summary .badge", HTMLElement).textContent = `${own} ×`;
      if (words.length > 0 && own <= 20) cause.toggleAttribute("open", true);
    }
    find(section, ".count", HTMLElement).textContent = (shown < violations.length ? `${shown} of ` : "") + counted(violations.length, "violation");
    this.filtered();
  }

  /** Shows every row, and returns what brings the filter back. */
  clearFilter() {
    if (!this.rows.some((row) => row.hidden)) return () => {};
    const input = find(this.section, ".filter", HTMLInputElement);
    const { value } = input, pressed = this.tallies.find((tally) => tally.getAttribute("aria-pressed") === "true");
    /** @type {(text: string, chosen?: HTMLElement) => void} */
    const set = (text, chosen) => {
      input.value = text;
      for (const tally of this.tallies) tally.setAttribute("aria-pressed", String(tally === chosen));
      this.filter();
    };
    set("");
    return () => set(value, pressed);
  }

  /**
   * Returns the row with an ID, or else with a number as markers and older links give it.
   * @param {string} name
   */
  rowNamed(name) {
    const having = (/** @type {string} */ attribute) => this.rows.find((row) => row.getAttribute(attribute) === name);
    return name ? (having("data-id") ?? having("data-label")) : undefined;
  }

  /** @param {HTMLElement | undefined} row */
  choose(row) {
    this.chosen?.removeAttribute("aria-current");
    this.chosen = row;
    if (!row) return;
    if (row.hidden) this.clearFilter();
    row.setAttribute("aria-current", "true");
    row.closest("details")?.toggleAttribute("open", true);
  }

  /**
   * Returns the row that is shown after the chosen one, or before it.
   * @param {1 | -1} step
   */
  neighbour(step) {
    const { rows, chosen } = this;
    let i = chosen ? rows.indexOf(chosen) + step : step > 0 ? 0 : rows.length - 1;
    while (rows[i]?.hidden) i += step;
    return rows[i];
  }
}

/**
 * Lets a click on a column's heading sort its table, and another reverse that.
 * @param {Event} event
 */
export function sortTable(event) {
  const heading = around(event, "th");
  const body = heading?.closest("table")?.tBodies[0];
  if (!(heading instanceof HTMLTableCellElement) || !body) return;
  const numeric = heading.classList.contains("number"), was = heading.getAttribute("aria-sort");
  const descending = was ? was === "ascending" : numeric;
  for (const other of heading.parentElement?.children ?? []) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", descending ? "descending" : "ascending");
  const collator = new Intl.Collator("en", { numeric: true });
  const keyed = [...body.rows].map((row) => ({ row, text: row.cells[heading.cellIndex]?.textContent ?? "" }));
  const blank = (/** @type {string} */ text) => Number(numeric ? Number.isNaN(parseFloat(text)) : text === "");
  keyed.sort(({ text: a }, { text: b }) => blank(a) - blank(b) || (descending ? -1 : 1) * (numeric ? parseFloat(a) - parseFloat(b) || 0 : collator.compare(a, b)));
  for (const { row } of keyed) body.append(row);
}
