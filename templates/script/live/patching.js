const TAGS = /^(b|caption|details|div|i|li|ol|p|small|span|summary|t(able|body|d|h|head|r)|ul)$/;
const ATTRIBUTES = /^(class|style|role|scope|dir|hidden|tabindex|title|(aria|data)-.+)$/;

/**
 * Makes an element's content that of another, and keeps every node that it can, so that focus,
 * scrolling and an open list stay. It copies text and plain markup, and nothing that could run.
 * @param {Element} element @param {Element} model
 */
function copyContent(element, model) {
  const wanted = [...model.childNodes].filter(
    (node) => node instanceof Text || (node instanceof Element && TAGS.test(node.localName)),
  );
  wanted.forEach((node, place) => {
    let own = element.childNodes[place];
    if (own?.nodeName !== node.nodeName) {
      const made = node instanceof Element ? document.createElement(node.localName) : new Text();
      if (own) own.replaceWith(made);
      else element.append(made);
      own = made;
    }
    if (own instanceof Element && node instanceof Element) copyElement(own, node);
    else if (own.nodeValue !== node.nodeValue) own.nodeValue = node.nodeValue;
  });
  while (element.childNodes.length > wanted.length) element.lastChild.remove();
}

/** @param {Element} element @param {Element} model */
function copyElement(element, model) {
  // Which of a player's captions shows is the reader's choice.
  if (element.parentElement.matches(".rr-stack"))
    model.classList.toggle("rr-current", element.matches(".rr-current"));
  for (const name of new Set([...element.getAttributeNames(), ...model.getAttributeNames()])) {
    const value = model.getAttribute(name);
    if (!ATTRIBUTES.test(name) || value === element.getAttribute(name)) continue;
    if (value === null) element.removeAttribute(name);
    else element.setAttribute(name, value);
  }
  // The script has put each heading of the table in a button, which may have the focus.
  copyContent(element.querySelector(":scope > .rr-sort") ?? element, model);
}

/** @param {Element} element @param {string} markup The same element, as it is in a later build. */
export function patch(element, markup) {
  const { body } = new DOMParser().parseFromString(markup, "text/html");
  copyContent(element, body.firstElementChild);
}
