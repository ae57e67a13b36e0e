// Small helpers for the page's elements. Names from a design only ever become text.

/**
 * @template {Element} T
 * @param {ParentNode} parent
 * @param {string} selector
 * @param {new () => T} type
 */
export function find(parent, selector, type) {
  const found = parent.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`the page has no ${selector}`);
  return found;
}

/**
 * @param {ParentNode} parent
 * @param {string} selector
 */
export const findAll = (parent, selector) => [...parent.querySelectorAll(selector)].filter((found) => found instanceof HTMLElement);

/**
 * Returns the element around an event's target that fits a selector.
 * @param {Event} event
 * @param {string} selector
 */
export function around({ target }, selector) {
  const found = target instanceof Element ? target.closest(selector) : null;
  return found instanceof HTMLElement ? found : undefined;
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(string | Node)} children
 */
export function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/**
 * @param {string} text
 * @param {() => void} act
 */
export function button(text, act, className = "") {
  const made = Object.assign(element("button", className, text), { type: "button" });
  made.addEventListener("click", act);
  return made;
}

/** @param {string} fill */
export function swatch(fill) {
  const patch = element("i", "swatch");
  patch.style.background = fill;
  return patch;
}

/** @param {string} id */
export const fromTemplate = (id) => find(document, `template#${id}`, HTMLTemplateElement).content.cloneNode(true);

/** @type {(n: number, noun: string) => string} */
export const counted = (n, noun) => `${n} ${noun}${n === 1 ? "" : "s"}`;

/**
 * Returns a name as people type it: without DEF's backslashes.
 * @param {string} name
 */
export const asTyped = (name) => name.replaceAll("\\", "");
