// The rings of the true map and where their points go, as in rectreport/render/truemap/.
// A ring is a flat list: x, y, x, y…

/** @import { Box, TrueMap } from "../types.js" */
/** @typedef {{ start: number[], end: number[] }} Flow */
/** @typedef {{ ring: number[], landing: number[] }} Scrap */
/** @typedef {{ main: number[], room: Box, islands: Scrap[], holes: Scrap[] }} Land */

const LEAST_BEND = 1;
/** In letters, with its sign and what stands on each side of it. */
const LONGEST_NUMBER = 13;
const [MOVE, CLOSE, SPACE, MINUS, ZERO] = new TextEncoder().encode("MZ -0");
const DECODER = new TextDecoder();
let letters = new Uint8Array();

/**
 * Whole numbers from rectreport/render/html/true_map.py. Each was sent as its step from the one
 * `stride` places before.
 * @param {string} text @param {number} stride
 */
export function unpack(text, stride) {
  /** @type {number[]} */
  const numbers = [];
  for (let at = 0, bits = 0, shift = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 63;
    bits |= (digit & 31) << shift;
    shift += 5;
    if (digit & 32) continue;
    numbers.push((numbers[numbers.length - stride] ?? 0) + (bits & 1 ? ~(bits >> 1) : bits >> 1));
    bits = shift = 0;
  }
  return numbers;
}

/** @param {TrueMap} trueMap @returns {Land[]} */
export function landsOf({ lands, grid }) {
  const points = (/** @type {string} */ text) => unpack(text, 2).map((at) => at * grid);
  const scraps = (/** @type {[string, number, number][]} */ packed = []) =>
    packed.map(([ring, ...landing]) => ({ ring: points(ring), landing }));
  return lands.map(([main, room, islands, holes]) => ({
    main: points(main),
    room: points(room),
    islands: scraps(islands),
    holes: scraps(holes),
  }));
}

/** @param {number[]} ring @returns {Box} */
export function boundsOf(ring) {
  const [xs, ys] = [0, 1].map((axis) => ring.filter((_, at) => at % 2 === axis));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/** @param {number[]} list @param {number[]} ring @param {number} place Counted in edges. */
function addPoint(list, ring, place) {
  const edge = Math.floor(place);
  const [here, there] = [(2 * edge) % ring.length, (2 * edge + 2) % ring.length];
  const share = place - edge;
  list.push(
    ring[here] + (ring[there] - ring[here]) * share,
    ring[here + 1] + (ring[there + 1] - ring[here + 1]) * share,
  );
}

/** @param {Scrap} scrap @param {Box} box @returns {Flow} */
export function scrapFlow({ ring, landing }, box) {
  const point = landing.map((share, axis) => box[axis] + share * (box[axis + 2] - box[axis]));
  return { start: ring, end: ring.map((_, at) => point[at % 2]) };
}

/**
 * With no places, the land shrinks as an island does, while any target grows out of it.
 * @param {Land} land @param {number[]} places On the target, counted in its edges.
 * @param {number[]} target @param {Box} box
 * @returns {Flow[]}
 */
export function mainFlows({ main, room }, places, target, box) {
  if (!places.length) {
    const { start, end } = scrapFlow({ ring: target, landing: [0.5, 0.5] }, room);
    return [scrapFlow({ ring: main, landing: [0.5, 0.5] }, box), { start: end, end: start }];
  }
  /** @type {Flow} */
  const flow = { start: [], end: [] };
  places.forEach((place, point) => {
    const next = places[point + 1] ?? places[0] + target.length / 2;
    addPoint(flow.start, main, point);
    addPoint(flow.end, target, place);
    for (let corner = Math.floor(place) + 1; corner < next; corner++) {
      addPoint(flow.start, main, point + (corner - place) / (next - place));
      addPoint(flow.end, target, corner);
    }
  });
  return [flow];
}

/** Without the points that matter little at both its ends. @param {Flow} flow @returns {Flow} */
export function thinned({ start, end }) {
  /** @type {Flow} */
  const kept = { start: [], end: [] };
  for (let at = 0, last = 0; at < start.length; at += 2) {
    const next = (at + 2) % start.length;
    const bends = (/** @type {number[]} */ ring) => {
      const [x, y] = [ring[next] - ring[last], ring[next + 1] - ring[last + 1]];
      const off = x * (ring[at + 1] - ring[last + 1]) - y * (ring[at] - ring[last]);
      return Math.abs(off) > LEAST_BEND * Math.hypot(x, y);
    };
    if (at && start.length > 8 && !bends(start) && !bends(end)) continue;
    kept.start.push(start[at], start[at + 1]);
    kept.end.push(end[at], end[at + 1]);
    last = at;
  }
  return kept;
}

/**
 * In whole numbers, which are far quicker to write and to read, `fineness` of them to the unit.
 * @param {Flow[]} flows @param {number} truth @param {number} fineness
 */
export function flowsPath(flows, truth, fineness) {
  const [near, far] = [truth * fineness, (1 - truth) * fineness];
  const room = flows.reduce((sum, { start }) => sum + LONGEST_NUMBER * start.length, 0);
  if (letters.length < room) letters = new Uint8Array(2 * room);
  // Joining strings would take several times as long. From the end, as digits are found.
  let place = room;
  for (let ring = flows.length; ring--;) {
    const { start, end } = flows[ring];
    if (start.length) letters[--place] = CLOSE;
    for (let at = start.length; at--;) {
      const number = Math.round(start[at] * near + end[at] * far) | 0;
      let rest = Math.abs(number);
      do letters[--place] = ZERO + (rest % 10);
      while ((rest = (rest / 10) | 0));
      if (number < 0) letters[--place] = MINUS;
      letters[--place] = at ? SPACE : MOVE;
    }
  }
  return DECODER.decode(letters.subarray(place, room));
}
