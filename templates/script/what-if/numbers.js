// Readers' numbers, read and written in the report's locale, not the browser's.

/** @import { Model, Style } from "./types.js" */

const SPACING = /[\s'’]/g;
/** Of the Arabic, Persian, Devanagari and Bengali digits. */
const ZEROS = [0x660, 0x6f0, 0x966, 0x9e6];

/** @param {string} text */
const latinDigits = (text) =>
  text
    .replace(/[！-～]/g, (wide) => wide.normalize("NFKC"))
    .replace(/\p{Nd}/gu, (digit) => {
      const code = digit.charCodeAt(0);
      const zero = ZEROS.find((first) => first <= code && code < first + 10);
      return zero ? `${code - zero}` : digit;
    });

export class Numerals {
  /** @param {string} language @param {Model["marks"]} marks @param {Style} style */
  constructor(language, marks, style) {
    this.marks = marks;
    this.style = style;
    /** @param {Intl.NumberFormatOptions} options */
    const format = (options) =>
      new Intl.NumberFormat(Intl.NumberFormat.supportedLocalesOf(language), {
        numberingSystem: "latn",
        ...options,
      });
    const { decimals } = style;
    this.exact = format({ maximumSignificantDigits: 15 });
    this.usual = format({ minimumFractionDigits: decimals, maximumFractionDigits: decimals });
    this.short = format({ notation: "compact", maximumSignificantDigits: 3 });
    this.tenths = format({ minimumFractionDigits: 1, maximumFractionDigits: 1 });
    this.hundredths = format({ minimumFractionDigits: 2, maximumFractionDigits: 2 });
  }

  /** With the marks that the rest of the page has. @param {Intl.NumberFormat} format */
  digits(format, number = 0) {
    /** @type {Record<string, string>} */
    const marks = { decimal: this.marks.point, group: this.marks.group };
    return format
      .formatToParts(number)
      .map(({ type, value }) => marks[type] ?? value)
      .join("");
  }

  /** As a reader would type it. @param {number} value */
  typed(value) {
    return this.digits(this.exact, value * this.style.factor);
  }

  /** No digit that a reader typed is lost. @param {number} value */
  full(value) {
    const { before, after, factor, decimals } = this.style;
    const number = Number((value * factor).toPrecision(13));
    const format = Number(number.toFixed(decimals)) === number ? this.usual : this.exact;
    return before + this.digits(format, number) + after;
  }

  /** For a sum, which is rounded if its decimals run on. @param {number} value */
  total(value) {
    const { factor, decimals } = this.style;
    const number = Number((value * factor).toPrecision(13));
    const near = [number.toFixed(decimals + 3), number.toFixed(decimals), number.toPrecision(4)];
    return this.full(
      (Number(near[0]) === number ? number : Number(near[number < 100 ? 2 : 1])) / factor,
    );
  }

  /** For a label. @param {number} value */
  brief(value) {
    const { before, after, compactFrom } = this.style;
    if (!compactFrom || value < compactFrom) return this.total(value);
    return before + this.digits(this.short, value) + after;
  }

  /** One that is worked out is rounded, and may be negative. @param {number} value */
  derived(value, isBrief = false) {
    const { before, after, factor, decimals, compactFrom, signed } = this.style;
    const size = Math.abs(value);
    const format = isBrief && compactFrom && size >= compactFrom ? this.short : this.usual;
    const isTiny = size * factor < 10 ** -decimals / 2 && !this.style.isFixed;
    const number = size * factor;
    const digits =
      isTiny && size
        ? this.digits(this.exact, +number.toPrecision(2))
        : this.digits(format, number);
    const sign = !/[1-9]/.test(digits) ? "" : value < 0 ? "−" : signed ? "+" : "";
    return sign + before + digits + after;
  }

  /** @param {number} fraction */
  share(fraction) {
    const percent = (/** @type {string} */ digits) => this.marks.percent.replace("0", digits);
    if (fraction > 0 && fraction < 1e-4) return "<" + percent(this.digits(this.hundredths, 0.01));
    const format = fraction > 0 && fraction < 1e-3 ? this.hundredths : this.tenths;
    return percent(this.digits(format, 100 * fraction));
  }

  /**
   * NaN unless it is plainly one number, of zero or more. So in English 1,5 is refused, not 15.
   * @param {string} text
   */
  read(text) {
    const { before, after, factor } = this.style;
    const { point, group } = this.marks;
    let rest = latinDigits(text)
      .replace(/\p{Cf}/gu, "")
      .trim();
    const [head, tail] = [before, after].map((it) =>
      latinDigits(it)
        .replace(/\p{Cf}/gu, "")
        .trim(),
    );
    if (rest.startsWith(head)) rest = rest.slice(head.length);
    if (rest.endsWith(tail)) rest = rest.slice(0, rest.length - tail.length);
    rest = rest.replace(/^\+?\p{Sc}?|\p{Sc}$/gu, "").trim();
    rest = rest.replace("٫", point).replaceAll("٬", group).replaceAll(group, " ");
    const [, whole, mark, fraction = "", power = ""] =
      /^(\d*|[1-9]\d{0,2}(?:(?: \d\d)*|(?: \d{3})*) \d{3})(?:([.,])(\d*))?(e[-+]?\d{1,3})?$/i.exec(
        rest.replace(SPACING, " "),
      ) ?? [];
    if (!(whole || fraction) || (mark && mark !== point)) return NaN;
    const number = Number(`${whole.replaceAll(" ", "") || 0}.${fraction}${power}`) / factor;
    return Number.isFinite(number) ? number : NaN;
  }
}
