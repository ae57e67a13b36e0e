// The violations that the reviewer accepts in the page, and the waiver file that holds them.

import { counted } from "./dom.js";

/** The decisions on one design. They are stored by the design's name and file, so they outlast a reload and a rerun. */
export class Decisions {
  /** @type {Map<string, string>} The reason for each ID, or "" for a waiver of the run that was withdrawn. */ reasons = new Map();
  /** Whether the browser keeps them. */ stored = true;

  /**
   * @param {HTMLElement} section
   * @param {HTMLElement[]} rows
   */
  constructor(section, rows) {
    const { file = "", name = "", solver = "", instance = "" } = section.dataset;
    this.design = { file, name, solver };
    this.key = "keepout decisions " + JSON.stringify([file, name, solver, instance]);
    this.rows = rows;
    this.load();
  }

  load() {
    try {
      /** @type {[string, string[]][]} */
      const byReason = JSON.parse(localStorage.getItem(this.key) ?? "[]");
      this.reasons = new Map(byReason.flatMap(([reason, ids]) => ids.map((id) => /** @type {const} */ ([id, String(reason)]))));
    } catch {
      this.stored = false;
    }
  }

  save() {
    /** @type {Map<string, string[]>} */
    const byReason = new Map();
    for (const [id, reason] of this.reasons) (byReason.get(reason) ?? byReason.set(reason, []).get(reason))?.push(id);
    try {
      localStorage.setItem(this.key, JSON.stringify([...byReason]));
      this.stored = true;
    } catch {
      this.stored = false;
    }
  }

  /**
   * Returns why a violation is accepted, or "".
   * @param {HTMLElement} row
   */
  reason(row) {
    // In a long list, getAttribute is much faster than dataset.
    return this.reasons.get(row.getAttribute("data-id") ?? "") ?? row.getAttribute("data-waived") ?? "";
  }

  /** @param {HTMLElement} row */
  decided(row) {
    return this.reasons.size > 0 && this.reason(row) !== (row.getAttribute("data-waived") ?? "");
  }

  /**
   * Accepts some violations or, with no reason, reopens them.
   * @param {HTMLElement[]} rows
   * @param {string} reason
   */
  decide(rows, reason) {
    // Another tab may have decided in the meantime.
    if (this.stored) this.load();
    for (const { dataset: { id = "", waived = "" } } of rows) {
      if (reason === waived) this.reasons.delete(id);
      else this.reasons.set(id, reason);
    }
    this.save();
  }

  /**
   * Returns what a violation means for the verdict, as things are decided.
   * @param {HTMLElement} row
   */
  standing(row) {
    return this.reason(row) ? "waived" : (row.getAttribute("data-standing") ?? "");
  }

  /** Says what the decisions come to, or "" if there are none. */
  summary() {
    const decided = this.rows.filter((row) => this.decided(row));
    if (decided.length === 0) return "";
    const accepted = decided.filter((row) => this.reason(row)).length;
    const excused = new Set(this.rows.filter((row) => this.reason(row)).map((row) => row.dataset.id));
    const left = this.rows.filter(({ dataset }) => "fails" in dataset && !excused.has(dataset.id) && !excused.has(dataset.matches)).length;
    const reopened = decided.length > accepted ? `, and reopened ${decided.length - accepted}` : "";
    return `You accepted ${counted(accepted, "violation")}${reopened}. That leaves ${counted(left, "error")} in this list.`;
  }
}

/**
 * Returns a table that --waivers reads, with a row for each violation that is accepted or was waived already.
 * @param {Decisions[]} all
 */
export function waiverFile(all) {
  // As in keepout's own tables, an apostrophe keeps a spreadsheet from running a text.
  const cell = (/** @type {string} */ text) => `"${text.replace(/^'*[=+\-@]/, "'$&").replaceAll('"', '""')}"`;
  const rows = all.flatMap((decisions) => decisions.rows.filter((row) => decisions.reason(row)).map((row) => {
    const { file, name, solver } = decisions.design, text = (/** @type {string} */ selector) => row.querySelector(selector)?.textContent ?? "";
    return [row.dataset.id ?? "", "waived", decisions.reason(row), file, name, solver, text("strong"), text(".message")].map(cell).join(",");
  }));
  return ["id,status,comment,design,name,solver,rule,message", ...rows, ""].join("\n");
}

/** @param {string} text */
export function download(text) {
  const href = URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv" }));
  Object.assign(document.createElement("a"), { href, download: "waivers.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
