import { clamp, svg } from "./basics.js";

// Measures text in ems, in the font that the reader really has.
export function rulerFor(font) {
  const context = document.createElement("canvas").getContext("2d");
  const known = new Map();

  function ems(text, bold) {
    const key = +bold + text;
    if (!known.has(key)) {
      context.font = `${bold ? "bold " : ""}100px ${font}`;
      known.set(key, context.measureText(text).width / 100);
    }
    return known.get(key);
  }

  context.font = `100px ${font}`;
  const { fontBoundingBoxAscent: above, fontBoundingBoxDescent: below } = context.measureText("x");
  return { ems, height: (above + below) / 100 || 0 };
}

// The fullest label that fits, as in rectreport/render/text/labels.py. All lengths are pixels.
export function labeller({ names, wrappings, shorts, type }, { ems, height: fontHeight }) {
  const lineBox = Math.max(fontHeight, type.line);

  function form(lines, value, inline) {
    const name = Math.max(...lines.map((line) => ems(line, !!value)));
    const length = inline ? name + ems(type.gap + value, false) : Math.max(name, ems(value, false));
    const rows = lines.length + (value && !inline ? 1 : 0);
    return { lines, value, inline, length, depth: lineBox + type.line * (rows - 1) };
  }

  function* ladder(region, value, tall) {
    const ways = wrappings[region] ?? [[names[region]]];
    const turns = tall ? [false, true] : [false];
    for (const turned of turns) {
      if (value) {
        const stacked = ways.map((lines) => form(lines, value, false));
        yield [turned, type.valued, [...stacked, form(ways[0], value, true)]];
      }
      yield [turned, type.named, ways.map((lines) => form(lines, "", false))];
    }
    if (!shorts[region]) return;
    for (const turned of turns) yield [turned, type.short, [form([shorts[region]], "", false)]];
  }

  return (region, value, width, height) => {
    if (Math.min(width, height) < type.short[0] * lineBox) return null;
    const wanted = clamp(Math.sqrt(width * height) / type.sidePerSize, type.usual, type.largest);
    for (const [turned, rung, forms] of ladder(region, value, height > type.tall * width)) {
      const [smallest, padAlong, padAcross] = rung;
      const [along, across] = turned ? [height, width] : [width, height];
      let best = null;
      for (const each of forms) {
        const room = Math.min((along - padAlong) / each.length, (across - padAcross) / each.depth);
        const size = Math.floor(Math.min(wanted, room));
        if (size >= smallest && (!best || size > best.size + 1)) best = { ...each, size, turned };
      }
      if (!best) continue;
      const needs = [best.size * best.length + padAlong, best.size * best.depth + padAcross];
      return { ...best, needs: turned ? needs.reverse() : needs };
    }
    return null;
  };
}

export function labelSpans({ lines, value, inline }, type) {
  const rows = value && !inline ? [...lines, value] : lines;
  const spans = rows.map((text, row) => {
    const y = type.baseline + type.line * (row - (rows.length - 1) / 2);
    const weight = value && row < lines.length ? "bold" : "normal";
    return svg("tspan", { x: 0, y: `${y.toFixed(3)}em`, "font-weight": weight }, text);
  });
  return inline ? [...spans, svg("tspan", {}, type.gap + value)] : spans;
}

export function markerCentres(boxes, width, height, radius) {
  const centres = [];
  const reach = radius + 1;
  for (const [left, top, right, bottom] of boxes) {
    let x = clamp(Math.min(left + reach + 1, (left + right) / 2), reach, width - reach);
    const y = clamp(Math.min(top + reach + 1, (top + bottom) / 2), reach, height - reach);
    const step = x < width / 2 ? 2 * reach : -2 * reach;
    while (centres.some(([a, b]) => Math.hypot(a - x, b - y) < 2 * radius)) x += step;
    centres.push([x, y]);
  }
  return centres;
}

export function clearOf(box, markers, reach) {
  const area = (part) => (part[2] - part[0]) * (part[3] - part[1]);
  for (const [x, y] of markers) {
    const [left, top, right, bottom] = box;
    if (left < x + reach && x - reach < right && top < y + reach && y - reach < bottom) {
      box = [
        [x + reach, top, right, bottom],
        [left, y + reach, right, bottom],
        [left, top, x - reach, bottom],
        [left, top, right, y - reach],
      ].reduce((best, part) => (area(part) > area(best) ? part : best));
    }
  }
  return box;
}
