// The script of keepout's HTML report starts here: the address, the keys and the printing.

import { download, waiverFile } from "./decisions.js";
import { around, find, findAll } from "./dom.js";
import { sortTable } from "./list.js";
import { forPrint } from "./print.js";
import { Review } from "./review.js";

const sections = findAll(document, "body > section");
const reviews = sections.filter((section) => section.matches(".design")).map((section) => new Review(section));
/** @type {Review | undefined} Only one design is unpacked at a time. */
let current;

/** Shows what the address names: "#d2" is the second design, and "#d2/v0123456789ab" its violation with that ID. */
async function navigate() {
  const [id, name = ""] = location.hash.slice(1).split("/");
  const named = reviews.find(({ section }) => section.id === id);
  // After a rerun, a suite may have its designs in another order.
  const review = (/^\D/.test(name) && !named?.list.rowNamed(name) && reviews.find(({ list }) => list.violations.some((row) => row.dataset.id === name))) || named;
  const section = review?.section ?? sections[0];
  for (const other of sections) other.hidden = other !== section;
  if (current?.section !== section) current?.close();
  current = reviews.find((r) => r.section === section);
  const shown = current, row = shown?.list.rowNamed(name);
  await shown?.choose(row);
  if (name && !row) {
    const fixed = section.querySelector(".gone")?.textContent?.includes(`id ${name}`);
    shown?.notify(fixed ? `The violation ${name} is fixed.` : `This report has no violation ${name}. It is gone, or it has moved and so has another ID.`);
  }
}

/** @type {Record<string, (review: Review) => void>} */
const ACTIONS = {
  next: (review) => review.step(1),
  previous: (review) => review.step(-1),
  accept: (review) => findAll(review.actions, ".accept")[0]?.click(),
  in: ({ viewer }) => viewer?.zoom(1.6),
  out: ({ viewer }) => viewer?.zoom(1 / 1.6),
  fit: ({ viewer }) => {
    viewer?.dropChoice();
    viewer?.fit(viewer.picture.whole);
  },
  drop: ({ viewer }) => (viewer?.ruler ? viewer.toggleRuler() : viewer?.dropChoice()),
  ruler: ({ viewer }) => viewer?.toggleRuler(),
  key: ({ viewer }) => viewer?.stage.classList.toggle("with-key"),
  download: () => download(waiverFile(reviews.map(({ decisions }) => decisions))),
};

/** @type {Record<string, string>} */
const KEYS = { n: "next", j: "next", p: "previous", k: "previous", a: "accept", "+": "in", "=": "in", "-": "out", f: "fit", r: "ruler", Escape: "drop" };

addEventListener("click", (event) => {
  const action = around(event, "[data-action]")?.dataset.action;
  if (action && current) ACTIONS[action](current);
  sortTable(event);
});

addEventListener("keydown", (event) => {
  if (!current || event.ctrlKey || event.metaKey || event.altKey) return;
  const inList = around(event, ".row, .cause > summary, .filter") && !around(event, "form");
  const arrow = inList ? { ArrowDown: "next", ArrowUp: "previous" }[event.key] : undefined;
  const action = arrow ?? (around(event, "input:not([type=checkbox])") || !Object.hasOwn(KEYS, event.key) ? undefined : KEYS[event.key]);
  if (!action) return;
  event.preventDefault();
  ACTIONS[action](current);
});

/** @type {(() => void)[]} What undoes the preparations for printing. */
const afterPrint = [];
addEventListener("beforeprint", () => {
  // Paper has every violation, whatever is filtered or folded.
  if (current) afterPrint.push(current.list.clearFilter());
  for (const details of document.querySelectorAll("section:not([hidden]) details:not([open])")) {
    details.toggleAttribute("open", true);
    afterPrint.push(() => details.toggleAttribute("open", false));
  }
  // The violations come before the figures and the inputs.
  for (const appendix of document.querySelectorAll("section:not([hidden]) aside > details:not(.cause)")) {
    const { parentNode, nextSibling } = appendix;
    parentNode?.append(appendix);
    afterPrint.push(() => parentNode?.insertBefore(appendix, nextSibling));
  }
  if (current?.viewer) find(current.section, ".printed", HTMLElement).replaceChildren(...forPrint(current.viewer));
});
addEventListener("afterprint", () => {
  for (const undo of afterPrint.splice(0).reverse()) undo();
});

addEventListener("hashchange", navigate);
await navigate();
