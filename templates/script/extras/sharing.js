/** @import { Report } from "../report.js" */
import { all, copyOnClick, html } from "../basics.js";

/** @param {Element} section @param {Report} report */
export function linkEmbedding(section, report) {
  const [menu, button, preview, code] = all(section, "select, button, a, textarea");
  const quoted = (/** @type {string} */ text) =>
    text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
  const update = () => {
    preview.href = menu.value;
    /** @type {Record<string, string>} */
    const slots = { src: preview.href, title: menu.selectedOptions[0].dataset.title };
    code.value = code.defaultValue.replace(
      /(src|title)=".*?"/g,
      (/** @type {string} */ _, /** @type {string} */ name) => `${name}="${quoted(slots[name])}"`,
    );
  };
  menu.addEventListener("change", update);
  code.addEventListener("focus", () => code.select());
  copyOnClick(button, () => code.value, report.data.words);
  update();
}

/**
 * A file that travels inside the page can be saved when the page is all that a reader has.
 * @param {HTMLAnchorElement} link
 */
export function unpackOnClick(link) {
  link.addEventListener("click", async (event) => {
    event.preventDefault();
    const packed = Uint8Array.from(atob(link.dataset.packed), (char) => char.charCodeAt(0));
    const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
    const type = link.download.endsWith(".csv") ? "text/csv" : "image/svg+xml";
    const file = new Blob([await new Response(stream).blob()], { type });
    html("a", "", { href: URL.createObjectURL(file), download: link.download }).click();
  });
}
