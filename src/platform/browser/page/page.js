// What the other scripts share: the page's elements, and the way to the program.

/** @typedef {"link" | "files" | "values" | "folder" | "asset" | "trouble" | "mended" | "input"} Kind */
/** @typedef {(kind: Kind, words: string[]) => void} Listener */

/** @type {Listener | undefined} */
let listener;
/** @type {[Kind, string[]][]} What happened before the program listened. */
const backlog = [];

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function element(id, type) {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`the page has no #${id}`);
}

/** @returns {HTMLCanvasElement} */
export function canvas() {
  return element("globe", HTMLCanvasElement);
}

/**
 * Has the program hear all that {@link tell} is given.
 * @param {Listener} hear
 */
export function listen(hear) {
  listener = hear;
  for (const [kind, words] of backlog.splice(0)) hear(kind, words);
}

/**
 * @param {Kind} kind
 * @param {...string} words
 */
export function tell(kind, ...words) {
  // Never from within a call that the program has made.
  queueMicrotask(() => (listener ? listener(kind, words) : backlog.push([kind, words])));
}

/**
 * Resolves after the browser has had a turn, and this time has passed.
 * @param {number} timeMs
 * @returns {Promise<unknown>}
 */
export function pause(timeMs) {
  return new Promise((resolve) => {
    if (timeMs > 0) {
      setTimeout(resolve, timeMs);
      return;
    }
    // A timer would take 4 ms.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}
