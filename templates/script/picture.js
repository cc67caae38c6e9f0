import { all, setAttributes, svg, WIDTH } from "./basics.js";
import { inkOn } from "./colours.js";
import { clearOf, labelSpans, markerCentres } from "./labels.js";

// One cartogram on the page: a panel, or the player's moving frame.
export class Picture {
  constructor(figure, report) {
    const { data } = report;
    this.figure = figure;
    this.report = report;
    this.data = data;
    this.pixel = 0;
    this.texts = [];
    this.choices = [];
    this.rects = [];
    this.map = figure.querySelector(".rr-map");
    this.readout = figure.querySelector(".rr-readout");
    this.labels = figure.querySelector(".rr-labels");
    this.markers = figure.querySelector(".rr-markers");
    all(figure, ".rr-regions rect").forEach(
      (rect, place) => (this.rects[data.order[place]] = rect),
    );
    this.panel = data.panels[figure.dataset.panel];
    this.frame = { walls: this.panel.walls, fills: this.panel.fills };
    this.ring = svg("g", { class: "rr-ring", display: "none" });
    this.ring.append(svg("rect"), svg("rect"));
    this.map.insertBefore(this.ring, this.labels);
    new ResizeObserver(([entry]) => this.resize(entry.contentRect.width)).observe(this.map);
  }

  box(region) {
    return [0, 1, 2, 3].map((side) => this.frame.walls[this.data.sides[4 * region + side]]);
  }

  resize(width) {
    if (!width) return;
    if (!this.pixel) this.labels.replaceChildren();
    this.pixel = WIDTH / width;
    this.label();
    this.mark();
  }

  // `panel` is the one whose values are shown; none are if the frame is `between` two.
  draw(frame, panel, between) {
    this.between = between;
    this.moving = !between && frame !== panel;
    const before = { fills: this.frame.fills, kinds: this.panel.kinds };
    Object.assign(this, { frame, panel });
    this.rects.forEach((rect, region) => {
      const [x, y, right, bottom] = this.box(region);
      rect.x.baseVal.value = x;
      rect.y.baseVal.value = y;
      rect.width.baseVal.value = right - x;
      rect.height.baseVal.value = bottom - y;
      const kind = panel.kinds[region];
      if (frame.fills[region] !== before.fills[region])
        rect.setAttribute("fill", frame.fills[region]);
      if (kind !== before.kinds[region]) rect.setAttribute("class", kind ? `rr-${kind}` : "");
    });
    this.label();
    this.mark();
  }

  label() {
    const { pixel, data } = this;
    if (!pixel) return;
    const inPixels = (region) => this.box(region).map((edge) => edge / pixel);
    const radius = data.type.marker;
    const centres = markerCentres(
      this.panel.notes.map(inPixels),
      WIDTH / pixel,
      data.height / pixel,
      radius,
    );
    this.rects.forEach((_, region) =>
      this.write(region, clearOf(inPixels(region), centres, radius)),
    );
    const badges = centres.map(([x, y], place) => {
      const badge = svg("g", { transform: `scale(${pixel}) translate(${x} ${y})` });
      badge.append(
        svg("circle", { r: radius }),
        svg("text", { y: 3.5, "font-size": 10 }, String(place + 1)),
      );
      return badge;
    });
    this.markers.replaceChildren(...badges);
  }

  // In motion a label stays while it fits and its room has not grown much: it flickers less.
  choose(region, width, height) {
    const value = this.between ? "" : this.panel.briefs[region];
    const last = this.choices[region];
    const suits = (side, axis) =>
      side >= (last.label?.needs[axis] ?? 0) && side < 1.3 * last.room[axis];
    if (!(this.moving && last?.value === value && [width, height].every(suits))) {
      const label = this.report.fitLabel(region, value, width, height);
      this.choices[region] = { value, label, room: [width, height] };
    }
    return this.choices[region].label;
  }

  write(region, [left, top, right, bottom]) {
    const { pixel, texts } = this;
    const label = this.choose(region, right - left, bottom - top);
    if (!label) {
      texts[region]?.remove();
      delete texts[region];
      return;
    }
    // Moving a group costs Chromium far less than moving the text, which it would set again.
    const group = (texts[region] ??= this.labels.appendChild(svg("g")));
    const fill = this.frame.fills[region];
    const size = label.size * pixel;
    if (group.label !== label) {
      group.label = label;
      const text = svg("text", { "font-size": size, transform: label.turned ? "rotate(-90)" : "" });
      text.append(...labelSpans(label, this.data.type));
      group.replaceChildren(text);
    }
    if (group.ground !== fill) group.setAttribute("fill", inkOn((group.ground = fill)));
    const [x, y] = [left + right, top + bottom].map((sum) => ((sum / 2) * pixel).toFixed(2));
    group.setAttribute("transform", `translate(${x} ${y})`);
  }

  // Rings the active region, widely enough to find the smallest, and gives its numbers.
  mark() {
    const region = this.report.active;
    this.ring.setAttribute("display", region < 0 ? "none" : "inline");
    const reading = this.between || (region < 0 ? "" : this.report.reading(this.panel, region));
    if (this.readout.textContent !== reading) this.readout.textContent = reading;
    if (region < 0) return;
    const [left, top, right, bottom] = this.box(region);
    const [width, height] = [right - left, bottom - top].map((side) =>
      Math.max(side, 7 * this.pixel),
    );
    const shape = { x: (left + right - width) / 2, y: (top + bottom - height) / 2, width, height };
    for (const rect of this.ring.children) setAttributes(rect, shape);
  }

  // The nearest region on one side, preferring those in line with this one's middle.
  beside(region, axis, sign) {
    const box = this.box(region);
    const middle = (box[1 - axis] + box[3 - axis]) / 2;
    let [best, least] = [region, Infinity];
    this.rects.forEach((_, other) => {
      const next = this.box(other);
      const gap = sign > 0 ? next[axis] - box[axis + 2] : box[axis] - next[axis + 2];
      const apart = Math.max(next[1 - axis] - box[3 - axis], box[1 - axis] - next[3 - axis], 0);
      const offLine = Math.max(next[1 - axis] - middle, middle - next[3 - axis], 0);
      const cost = gap + 3 * apart + offLine / 100;
      if (gap >= 0 && cost < least) [best, least] = [other, cost];
    });
    return best;
  }
}
