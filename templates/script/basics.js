export const WIDTH = 1000;

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const all = (root, selector) => [...root.querySelectorAll(selector)];
export const fillIn = (phrase, slots) => phrase.replace(/\{(\w+)\}/g, (_, slot) => slots[slot]);

export function setAttributes(element, attributes) {
  for (const name in attributes) element.setAttribute(name, attributes[name]);
  return element;
}

export function html(tag, text = "", attributes = {}) {
  const element = setAttributes(document.createElement(tag), attributes);
  element.textContent = text;
  return element;
}

export function svg(tag, attributes = {}, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  element.textContent = text;
  return setAttributes(element, attributes);
}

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
