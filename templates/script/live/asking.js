/** @import { Edition } from "./types.js" */

/** In seconds: the longest wait between tries that fail, and how long an answer may stall. */
const [LONGEST_WAIT, PATIENCE] = [300, 30];
/** In seconds, for how long readers all ask for the same address, which a cache can then answer. */
const SHARED_FOR = 5;
const CHECKED = /^\{"check":"([0-9a-f]{8})",/;

/** @param {string} text It is all ASCII. */
function crc32(text) {
  let sum = -1;
  for (let place = 0; place < text.length; place++) {
    sum ^= text.charCodeAt(place);
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
  }
  return ~sum >>> 0;
}

/**
 * Null for anything but a whole file, as a build wrote it, and false if there is no such file.
 * @param {string} url @param {number} seconds
 * @returns {Promise<Edition | null | false>}
 */
export async function fetchEdition(url, seconds) {
  try {
    // At one address a cache would trust Last-Modified, which cannot tell two files of one second
    // apart, and might keep a file for hours if its host says nothing.
    const moment = Math.floor(Date.now() / 1000 / Math.min(seconds, SHARED_FOR));
    const signal = AbortSignal.timeout(1000 * PATIENCE);
    const reply = await fetch(`${url}?at=${moment}`, { signal });
    if (reply.status === 404) return false;
    const text = (await reply.text()).trim();
    const [head, check] = CHECKED.exec(text);
    return reply.ok && parseInt(check, 16) === crc32(text.slice(head.length))
      ? JSON.parse(text)
      : null;
  } catch {
    return null;
  }
}

/**
 * Calls `ask` now and then every so often, while the figure is on a page that can be seen.
 * Each failure in a row doubles the wait.
 * @param {Element} root @param {{ seconds: number | null }} pace With none, it stops.
 * @param {() => Promise<boolean>} ask
 */
export function keepAsking(root, pace, ask) {
  let [timer, failures, busy] = [0, 0, false];
  async function turn() {
    clearTimeout(timer);
    const { seconds } = pace;
    if (!seconds || busy || document.hidden || !root.isConnected) return;
    busy = true;
    failures = (await ask()) ? 0 : failures + 1;
    busy = false;
    // Readers who lost a server together should not all come back at once.
    const longer = Math.min(seconds * 2 ** failures, LONGEST_WAIT) * (1 - Math.random() / 5);
    timer = setTimeout(turn, 1000 * Math.max(seconds, longer));
  }
  document.addEventListener("visibilitychange", turn);
  addEventListener("online", turn);
  turn();
}
