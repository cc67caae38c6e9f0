// The picture as a file. The browser has laid out its words already, so they are traced from it.

/** @import { Trial } from "./trial.js" */
import { all, html, setAttributes, svg } from "../basics.js";

const [PAGE_WIDTH, MARGIN, GAP, PNG_SCALE] = [904, 28, 12, 2];
const SHOWN =
  ".rr-title, .rr-status, .rr-whose, .rr-legend, .rr-caption, .rr-map, .rr-notes, .rr-credits";
const INHERITED = [
  "fill",
  "stroke",
  "stroke-width",
  "stroke-dasharray",
  "stroke-opacity",
  "text-anchor",
  "font-weight",
];

/** The map, with what the style sheet gave it written on each element. @param {Element} source */
function standalone(source, outermost = true) {
  const copy = /** @type {Element} */ (source.cloneNode(!source.children.length));
  const [own, outer] = [source, source.parentElement].map((it) => getComputedStyle(it));
  for (const name of copy.getAttributeNames()) {
    if (/^(class|style|tabindex|role|aria-)/.test(name)) copy.removeAttribute(name);
  }
  for (const name of INHERITED) {
    const value = own.getPropertyValue(name);
    if (outermost || value !== outer.getPropertyValue(name) || copy.hasAttribute(name))
      copy.setAttribute(name, value.replace(/calc\((.*)\)/, "$1"));
  }
  const children = [...source.children].filter((it) => !it.matches(".rr-ring, [d='']"));
  copy.append(...children.map((it) => standalone(it, false)));
  return copy;
}

/** Each line of a text, where it lies. @param {Text} node */
function* linesOf(node) {
  const [range, style] = [new Range(), getComputedStyle(node.parentElement)];
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
  const { fontBoundingBoxAscent: ascent } = ruler.measureText("x");
  /** @type {{ start: number, end: number, top: number }[]} */
  const lines = [];
  for (const { index, 0: letter } of node.data.matchAll(/\S/gu)) {
    range.setStart(node, index);
    range.setEnd(node, index + letter.length);
    const { top, height } = range.getBoundingClientRect();
    if (!(top < lines.at(-1)?.top + height / 2)) lines.push({ start: index, end: 0, top });
    lines.at(-1).end = range.endOffset;
  }
  for (const { start, end } of lines) {
    range.setStart(node, start);
    range.setEnd(node, end);
    const { x, y, width } = range.getBoundingClientRect();
    const look = { fill: style.color, direction: style.direction, "text-anchor": "middle" };
    const font = {
      "font-family": style.fontFamily,
      "font-size": style.fontSize,
      "font-weight": style.fontWeight,
      "letter-spacing": style.letterSpacing,
    };
    yield svg("text", { x: x + width / 2, y: y + ascent, ...look, ...font }, `${range}`);
  }
}

/**
 * An element's backgrounds, borders and words, in the window's coordinates.
 * @param {Element} element
 * @returns {Generator<Element>}
 */
function* traced(element) {
  const { x, y, width, height } = element.getBoundingClientRect();
  const style = getComputedStyle(element);
  if (
    style.display === "none" ||
    style.visibility === "hidden" ||
    element.matches(".rr-unseen, .rr-button")
  )
    return;
  if (element instanceof SVGElement)
    return yield setAttributes(standalone(element), { x, y, width, height, overflow: "visible" });
  const fill = style.backgroundColor === "rgba(0, 0, 0, 0)" ? "none" : style.backgroundColor;
  const edge = parseFloat(style.borderTopWidth) ? { stroke: style.borderTopColor } : null;
  const rx = parseFloat(style.borderTopLeftRadius);
  if (fill !== "none" || edge) yield svg("rect", { x, y, width, height, rx, fill, ...edge });
  for (const node of element.childNodes) {
    if (node instanceof Element) yield* traced(node);
    else if (node instanceof Text) yield* linesOf(node);
  }
  // Such as the mark of a tally's majority.
  const after = getComputedStyle(element, "::after");
  if (after.position !== "absolute") return;
  const [left, top, wide, tall] = [after.left, after.top, after.width, after.height].map(
    parseFloat,
  );
  const look = { fill: after.backgroundColor, stroke: after.borderLeftColor };
  yield svg("rect", { x: x + left + 0.5, y: y + top, width: wide - 1, height: tall, ...look });
}

/** The fonts that travel inside the page. */
function fontRules() {
  const rules = all(document, "style").flatMap(({ sheet }) => [...(sheet?.cssRules ?? [])]);
  const carried = rules.filter(
    (it) => it instanceof CSSFontFaceRule && it.cssText.includes("data:"),
  );
  return [...new Set(carried.map(({ cssText }) => cssText))].join("\n");
}

/** The whole map at a desk's width, whatever the reader's window and zoom. @param {Trial} trial */
function drawn({ report: { root }, picture }) {
  const [{ scale, middle }, scrolled] = [picture.zoom, scrollY];
  root.style.width = `min(${PAGE_WIDTH}px, max(var(--rr-widest), 420px))`;
  picture.resize(picture.measure());
  picture.zoom.by(1 / scale);
  for (const animation of root.getAnimations({ subtree: true })) animation.finish();
  const { x, width } = picture.figure.getBoundingClientRect();
  const own = root.getBoundingClientRect();
  let bottom = MARGIN;
  const blocks = all(root, SHOWN).flatMap((element) => {
    const [{ top, height }, marks] = [element.getBoundingClientRect(), [...traced(element)]];
    if (!marks.length) return marks;
    const block = svg("g", {
      transform: `translate(${MARGIN - Math.min(x, own.x)} ${bottom - top})`,
    });
    block.append(...marks);
    bottom += height + GAP;
    return block;
  });
  root.style.width = "";
  picture.resize(picture.measure());
  picture.zoom.to(scale, middle);
  scrollTo({ top: scrolled, behavior: "instant" });
  const size = {
    width: Math.ceil(Math.max(width, own.width) + 2 * MARGIN),
    height: Math.ceil(bottom - GAP + MARGIN),
  };
  const { backgroundColor, fontFamily } = getComputedStyle(root);
  const file = svg("svg", {
    ...size,
    viewBox: `0 0 ${size.width} ${size.height}`,
    role: "img",
    lang: root.lang,
    "font-family": fontFamily,
    "text-rendering": "geometricPrecision",
  });
  file.append(
    svg("title", {}, picture.map.getAttribute("aria-label")),
    svg("style", {}, fontRules()),
    svg("rect", { ...size, fill: backgroundColor }),
    ...blocks,
  );
  return new Blob([new XMLSerializer().serializeToString(file)], { type: "image/svg+xml" });
}

/** @param {Blob} file @returns {Promise<Blob>} */
async function painted(file) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  await image.decode();
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [image.width * PNG_SCALE, image.height * PNG_SCALE];
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

/**
 * Gives the word for what may have kept the file from the reader, if anything has.
 * @param {Trial} trial @param {string} kind `svg` or `png`
 */
export async function save(trial, kind) {
  // A site's Content-Security-Policy may forbid the image, and a browser may hide a canvas.
  const file = kind === "png" ? await painted(drawn(trial)).catch(() => {}) : drawn(trial);
  if (!file) return "png_blocked";
  html("a", "", { href: URL.createObjectURL(file), download: `what-if.${kind}` }).click();
  // A sandbox drops a download without a word, and only a frame of the same site can read its own.
  const sandbox = frameElement?.getAttribute("sandbox");
  const isDoubtful = frameElement
    ? sandbox !== null && !sandbox.includes("allow-downloads")
    : origin === "null";
  return parent !== window && isDoubtful ? "maybe_blocked" : "";
}
