/** @type {Record<string, string>} */
const UNACCENTED = { ß: "ss", ø: "o", ł: "l", đ: "d", ı: "i", "’": "'", "-": " " };

/** As it is compared with what a reader types. @param {string} text */
export const plain = (text) =>
  text
    .normalize("NFD")
    .replace(/\p{Mn}/gu, "")
    .toLowerCase()
    .replace(/[ßøłđı’-]/g, (letter) => UNACCENTED[letter])
    .trim();

/**
 * Also without what people write in several ways: stops, "St" for "Saint" and "&" for "and".
 * @param {string} text
 */
export const loose = (text) =>
  plain(text)
    .replace(/[\s.,&]+/g, " ")
    .replace(/(^| )(ste?|sainte|sankt)(?= )/g, "$1saint")
    .replace(/ (and|und|et|y|e|en|i|the)(?= )|^the /g, "")
    .trim();

/** Places of one name are offered with their ids. @param {string[]} names @param {string[]} ids */
export function offeredNames(names, ids) {
  const counts = new Map();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return names.map((name, region) => (counts.get(name) > 1 ? `${name} (${ids[region]})` : name));
}
