// Ties together the list, the decisions and the viewer of one design.

/** @import {Picture} from "./types.js" */
import { Decisions } from "./decisions.js";
import { around, button, element, find, findAll, fromTemplate } from "./dom.js";
import { List } from "./list.js";
import { unpack } from "./picture.js";
import { Viewer } from "./viewer.js";

export class Review {
  /** @type {Viewer | undefined} */ viewer;
  /** @type {Promise<void> | undefined} */ opening;
  /** @type {Promise<Picture> | undefined} */ before;
  /** @type {Map<string | null, HTMLElement> | undefined} The row of each marker. */ byLabel;
  /** The buttons of the chosen row. */ actions = element("div", "actions");

  /** @param {HTMLElement} section */
  constructor(section) {
    this.section = section;
    this.list = new List(section, () => this.update());
    this.decisions = new Decisions(section, findAll(section, ".row[data-standing]"));
    section.addEventListener("click", (event) => this.click(event));
    this.showDecisions(this.decisions.rows.filter((row) => this.decisions.decided(row)));
  }

  /** Unpacks the picture, unless that is done. */
  open() {
    const packed = this.section.querySelector("script.picture")?.textContent;
    if (this.opening || !packed) return this.opening;
    /** @type {Promise<void>} */
    const opening = unpack(packed).then((picture) => {
      if (this.opening !== opening) return;
      const maps = [...this.section.querySelectorAll("img")];
      this.viewer = new Viewer(find(this.section, ".stage", HTMLElement), picture, maps, (label) => this.go(this.list.rowNamed(label), label !== ""));
      this.update();
    });
    this.opening = opening;
    return opening;
  }

  /** Frees the picture. */
  close() {
    if (this.viewer) this.viewer.stage.replaceChildren();
    this.viewer = this.opening = this.before = undefined;
  }

  /**
   * Chooses a row, or none, and puts that in the address.
   * @param {HTMLElement | undefined} row
   * @param {boolean} show Whether the picture is to follow.
   */
  go(row, show = true) {
    const hash = `#${this.section.id}` + (row ? `/${row.dataset.id}` : "");
    if (location.hash !== hash) history.pushState(null, "", hash);
    if (show) this.choose(row);
    else this.list.choose(row);
    if (!row) this.actions.remove();
  }

  /** @param {HTMLElement | undefined} row */
  async choose(row) {
    this.notify("");
    this.list.choose(row);
    this.showActions();
    await this.open();
    const change = this.viewer?.picture.changes?.[Number(row?.dataset.change)];
    const before = change && (await (this.before ??= unpack(find(this.section, "script.earlier", HTMLElement).textContent ?? "")));
    if (this.list.chosen !== row) return;
    const mark = this.viewer?.picture.marks?.find(({ label }) => label === row?.dataset.label);
    this.viewer?.show(mark, change && before && { change, before });
    if (row && this.viewer && !mark && !change) this.viewer.part(".focus").textContent = "This violation has no place in the picture.";
    row?.scrollIntoView({ block: "nearest" });
  }

  /** @param {1 | -1} step */
  step(step) {
    const row = this.list.neighbour(step);
    if (!row) return;
    this.go(row);
    if (document.activeElement?.closest(".row")) row.querySelector("a")?.focus({ preventScroll: true });
  }

  /** @param {string} text */
  notify(text) {
    find(this.section, ".notice", HTMLElement).textContent = text;
  }

  /** @param {MouseEvent} event */
  click(event) {
    const row = around(event, ".row"), id = around(event, "code.id"), name = around(event, "[data-find]");
    const cause = around(event, "summary")?.closest("details.cause");
    if (id) {
      copyText(id);
    } else if (name) {
      this.viewer?.find(`${name.dataset.find} ${name.textContent}`);
    } else if (around(event, ".actions, form, summary button")) {
      // These have listeners of their own.
    } else if (row && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      this.go(row);
      row.querySelector("a")?.focus({ preventScroll: true });
    } else if (cause && !cause.hasAttribute("open")) {
      // One picture stands for a cause.
      event.preventDefault();
      this.go(findAll(cause, ".row:not([hidden])")[0]);
    }
  }

  /** Brings the markers, the buttons and the summary into line with the filter and the decisions. */
  update() {
    const { section, decisions, list, viewer } = this;
    const rows = viewer && (this.byLabel ??= new Map(list.violations.map((row) => [row.getAttribute("data-label"), row])));
    const narrowed = list.violations.some((row) => row.hidden);
    const changes = findAll(section, ".row[data-change]").flatMap(({ hidden, className: kind, dataset: { change, label = "" } }) => {
      const { spot, window } = viewer?.picture.changes?.[Number(change)] ?? {};
      return spot && window && !hidden ? [{ label, standing: kind.replace("row ", ""), text: "", box: [...spot, ...spot], window, layer: 0 }] : [];
    });
    viewer?.setMarks((viewer.picture.marks ?? []).filter((mark) => {
      const row = rows?.get(mark.label);
      if (row?.hasAttribute("data-standing")) mark.standing = decisions.standing(row);
      return !row?.hidden && (narrowed || !mark.repeats);
    }).concat(changes));
    for (const cause of findAll(section, "details.cause")) {
      const summary = find(cause, "summary", HTMLElement);
      const own = findAll(cause, ".row[data-standing]:not([hidden])");
      if (own.length > 0) cause.className = `cause ${decisions.standing(own.find((row) => !decisions.reason(row)) ?? own[0])}`;
      summary.querySelector(".actions")?.remove();
      summary.append(element("span", "actions", ...this.buttonsFor(own, summary, true)));
    }
    const bar = section.querySelector(".listed");
    if (bar instanceof HTMLElement) find(bar, ".actions", HTMLElement).replaceChildren(...this.buttonsFor(narrowed ? decisions.rows.filter((row) => !row.hidden) : [], bar, true));
    const panel = find(section, ".decisions", HTMLElement), summary = decisions.summary();
    panel.hidden = summary === "";
    find(panel, "output", HTMLElement).textContent = summary + (decisions.stored ? "" : " This browser does not keep them: download them before you leave.");
    this.showActions();
  }

  showActions() {
    const row = this.list.chosen;
    this.actions.replaceChildren(...(row && "standing" in row.dataset ? this.buttonsFor([row], row, false) : []));
    row?.lastElementChild?.append(this.actions);
  }

  /**
   * Returns the buttons that accept some violations and undo that.
   * @param {HTMLElement[]} rows
   * @param {HTMLElement} place The form for the reason goes after it.
   * @param {boolean} withCount
   */
  buttonsFor(rows, place, withCount) {
    const open = rows.filter((row) => !this.decisions.reason(row)), accepted = rows.filter((row) => this.decisions.reason(row));
    const label = (/** @type {string} */ verb, /** @type {HTMLElement[]} */ some) => (withCount ? `${verb} ${some.length}` : verb);
    return [
      ...(open.length > 0 ? [button(label("Accept", open), () => this.askReason(open, place), "accept")] : []),
      ...(accepted.length > 0 ? [button(label("Undo", accepted), () => this.decide(accepted, ""), "undo")] : []),
    ];
  }

  /**
   * @param {HTMLElement[]} rows
   * @param {HTMLElement} place
   */
  askReason(rows, place) {
    this.section.querySelector("form")?.remove();
    const cause = place.closest("details"), wasFolded = cause?.open === false;
    cause?.toggleAttribute("open", true);
    place.after(fromTemplate("reason"));
    const form = find(this.section, "form", HTMLFormElement), input = find(form, "input", HTMLInputElement);
    input.value = this.lastReason ?? "";
    input.select();
    input.focus();
    const close = () => {
      form.remove();
      if (wasFolded) cause.toggleAttribute("open", false);
      this.list.chosen?.querySelector("a")?.focus({ preventScroll: true });
    };
    form.addEventListener("reset", close);
    form.addEventListener("keydown", ({ key }) => key === "Escape" && close());
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      /** @type {string | undefined} */
      this.lastReason = input.value.trim().replace(/\s+/g, " ");
      close();
      this.decide(rows, this.lastReason);
    });
  }

  /**
   * @param {HTMLElement[]} rows
   * @param {string} reason
   */
  decide(rows, reason) {
    this.decisions.decide(rows, reason);
    this.showDecisions(this.decisions.rows);
  }

  /** @param {HTMLElement[]} rows */
  showDecisions(rows) {
    for (const row of rows) {
      const reason = this.decisions.reason(row), note = this.decisions.decided(row) ? (reason ? `accepted here: ${reason}` : "reopened here") : "";
      const shown = row.querySelector(".decision");
      if (note === (shown?.textContent ?? "")) continue;
      shown?.remove();
      if (note) row.querySelector("a")?.after(element("em", "decision", note));
      row.className = `row ${this.decisions.standing(row)}`;
      this.list.texts.delete(row);
    }
    this.update();
  }
}

/**
 * Selects the text of an element and copies it. Where the browser forbids that, the selection stays for the reader to copy.
 * @param {HTMLElement} source
 */
function copyText(source) {
  getSelection()?.selectAllChildren(source);
  navigator.clipboard?.writeText(source.textContent ?? "").then(() => {
    source.classList.add("copied");
    setTimeout(() => source.classList.remove("copied"), 1500);
  }, () => undefined);
}
