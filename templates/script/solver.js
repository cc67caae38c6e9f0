import { WIDTH } from "./basics.js";

// Exact in-between frames. A frame is one coordinate for each wall (maximal segment), and
// rectangle i lies on walls sides[4i..4i+3]: left, top, right, bottom. Walls 0 and 1 are the
// frame's left and right, the other upright walls follow, then the top and the other level ones.

/**
 * Solves systems whose matrix is the Laplacian of a graph, with vertices 0 and 1 held at zero.
 * The order of elimination (least degree first) and its fill are worked out once.
 * @param {number} size @param {number[][]} ends
 */
function laplacianSolver(size, ends) {
  const links = Array.from({ length: size }, () => new Map());
  let edgeCount = 0;
  /** @param {number} a @param {number} b */
  const edge = (a, b) => {
    if (!links[a].has(b)) {
      links[a].set(b, edgeCount);
      links[b].set(a, edgeCount++);
    }
    return links[a].get(b);
  };
  const edgeOf = ends.map(([a, b]) => edge(a, b));
  const waiting = new Set(links.keys());
  waiting.delete(0);
  waiting.delete(1);
  /** @type {{ vertex: number, around: number[], spokes: number[], rim: number[], total: number }[]} */
  const steps = [];
  while (waiting.size) {
    let vertex = -1;
    for (const other of waiting) {
      if (vertex < 0 || links[other].size < links[vertex].size) vertex = other;
    }
    waiting.delete(vertex);
    const around = [...links[vertex].keys()];
    const spokes = [...links[vertex].values()];
    for (const other of around) links[other].delete(vertex);
    const rim = around.flatMap((a, i) => around.slice(0, i).map((b) => edge(a, b)));
    steps.push({ vertex, around, spokes, rim, total: 0 });
  }
  /** @param {number[]} weights @param {Float64Array} load */
  return function solve(weights, load) {
    const weight = new Float64Array(edgeCount);
    const result = new Float64Array(size);
    weights.forEach((value, i) => (weight[edgeOf[i]] += value));
    for (const step of steps) {
      const { vertex, around, spokes, rim } = step;
      step.total = spokes.reduce((sum, spoke) => sum + weight[spoke], 0);
      for (let i = 0, next = 0; i < around.length; i++) {
        const part = weight[spokes[i]] / step.total;
        load[around[i]] += part * load[vertex];
        for (let j = 0; j < i; j++) weight[rim[next++]] += part * weight[spokes[j]];
      }
    }
    for (let place = steps.length; place--;) {
      const { vertex, around, spokes, total } = steps[place];
      const pull = around.reduce((sum, other, i) => sum + weight[spokes[i]] * result[other], 0);
      result[vertex] = (load[vertex] + pull) / total;
    }
    return result;
  };
}

/** @param {import("./types.js").Data} data */
export function areaSolver({ sides, upright }) {
  const rects = Array.from({ length: sides.length / 4 }, (_, i) => sides.slice(4 * i, 4 * i + 4));
  const solve = laplacianSolver(
    upright,
    rects.map(([left, , right]) => [left, right]),
  );
  /** @param {ArrayLike<number>} walls */
  const widthsOf = (walls) => rects.map(([left, , right]) => walls[right] - walls[left]);
  /** @param {number[]} walls */
  const heightsOf = (walls) => rects.map(([, top, , bottom]) => walls[bottom] - walls[top]);
  /** @param {number[]} walls */
  const areasOf = (walls) =>
    rects.map(([l, t, r, b]) => (walls[r] - walls[l]) * (walls[b] - walls[t]));

  /**
   * Primal-dual Newton on width × height = area. Every step leaves a valid tiling.
   * It moves the upright walls, and gives the heights that go with them.
   * @param {number[]} walls @param {number[]} areas @param {number} tolerance
   */
  function fit(walls, areas, tolerance) {
    const heights = heightsOf(walls);
    for (let round = 0; round < 200; round++) {
      const widths = widthsOf(walls);
      if (areas.every((area, i) => Math.abs((widths[i] * heights[i]) / area - 1) < tolerance))
        break;
      const load = new Float64Array(upright);
      rects.forEach(([left, , right], i) => {
        const lack = areas[i] / widths[i] - heights[i];
        load[left] -= lack;
        load[right] += lack;
      });
      const shift = solve(
        heights.map((tall, i) => tall / widths[i]),
        load,
      );
      const wider = widthsOf(shift);
      const taller = heights.map((tall, i) => (areas[i] - tall * wider[i]) / widths[i] - tall);
      let step = 1;
      widths.forEach((wide, i) => {
        const shrink = Math.max(-wider[i] / wide, -taller[i] / heights[i]);
        if (step * shrink > 0.9) step = 0.9 / shrink;
      });
      shift.forEach((by, wall) => (walls[wall] += step * by));
      taller.forEach((by, i) => (heights[i] += step * by));
    }
    return heights;
  }

  return { rects, areasOf, fit };
}

/** @param {import("./types.js").Data} data */
export function frameSolver(data) {
  const { upright, names, owners = names } = data;
  const { rects, areasOf, fit } = areaSolver(data);

  /** @param {number[]} walls */
  function centre(walls) {
    const land = rects.slice(0, owners.length);
    const shifts = [WIDTH, data.height].map((length, axis) => {
      const low = land.reduce((least, rect) => Math.min(least, walls[rect[axis]]), Infinity);
      const high = land.reduce((most, rect) => Math.max(most, walls[rect[axis + 2]]), -Infinity);
      return (length - low - high) / 2;
    });
    return walls.map((at, wall) => at + shifts[wall < upright ? 0 : 1]);
  }

  /**
   * A blend of two frames has the right perimeters already, but the wrong areas.
   * @param {number[]} from @param {number[]} to @param {number} share @param {boolean} perimeters
   */
  return function between(from, to, share, perimeters) {
    /** @param {number[]} a @param {number[]} b */
    const blend = (a, b) => a.map((value, i) => value + (b[i] - value) * share);
    const start = blend(from, to);
    if (perimeters) return start;
    const areas = blend(areasOf(from), areasOf(to));
    /** @param {number[]} numbers */
    const total = (numbers) => numbers.reduce((sum, number) => sum + number);
    const zoom = Math.sqrt(total(areas) / total(areasOf(start)));
    const walls = start.map((at) => at * zoom);
    const downwards = [...rects.keys()].sort((a, b) => start[rects[a][1]] - start[rects[b][1]]);
    const heights = fit(walls, areas, 1e-4);
    for (const i of downwards) walls[rects[i][3]] = walls[rects[i][1]] + heights[i];
    return centre(walls);
  };
}
