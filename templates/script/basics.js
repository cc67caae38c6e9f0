/** @import { Box } from "./types.js" */
/** @typedef {Record<string, string | number | boolean>} Attributes */

export const WIDTH = 1000;
/** How many times a picture can be enlarged. */
export const CLOSEST = 64;

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @param {Box} box */
export const areaOf = ([left, top, right, bottom]) => (right - left) * (bottom - top);

/**
 * The selector says what kind of element these are, which tsc cannot know.
 * @param {ParentNode} root @param {string} selector
 * @returns {any[]}
 */
export const all = (root, selector) => [...root.querySelectorAll(selector)];

/** @param {string} phrase @param {Record<string, string | number>} slots */
export const fillIn = (phrase, slots) =>
  phrase.replace(/\{(\w+)\}/g, (_, slot) => `${slots[slot]}`);

/** @template {Element} E @param {E} element @param {Attributes} attributes */
export function setAttributes(element, attributes) {
  for (const name in attributes) element.setAttribute(name, `${attributes[name]}`);
  return element;
}

/** @param {string} tag @param {Attributes} attributes */
export function html(tag, text = "", attributes = {}) {
  const element = setAttributes(document.createElement(tag), attributes);
  element.textContent = text;
  return element;
}

/** @param {string} tag @param {Attributes} attributes */
export function svg(tag, attributes = {}, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  element.textContent = text;
  return setAttributes(element, attributes);
}

/**
 * Listens to the window while a figure is on the page.
 * @param {Element} root @param {string} name @param {() => void} act
 */
export function whileShown(root, name, act) {
  addEventListener(name, function listener() {
    if (root.isConnected) act();
    else removeEventListener(name, listener);
  });
}

/** @param {Element} button @param {() => string} getText @param {Record<string, string>} words */
export function copyOnClick(button, getText, words) {
  const label = button.textContent;
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(getText());
    } catch {
      prompt(label, getText());
      return;
    }
    button.textContent = words.copied;
    setTimeout(() => (button.textContent = label), 1600);
  });
}
