// What outlives the page: settings, and on a lost graphics context, the view and the user's files.
//
// Everything that the program keeps on the device goes with the context, so the page loads again.

import { flushLink } from "./address.js";
import { heldFiles, hold } from "./files.js";
import { canvas, pause } from "./page.js";
import { leave } from "./status.js";

const PREFIX = "tileglobe-";
/** How long the browser is given to have a context ready again. */
const RESTORE_MS = 1000;

/** @type {{variable: string, text: string, shelf: string} | undefined} What the last page left. */
const handover = guarded(() => {
  const text = sessionStorage.getItem(`${PREFIX}handover`);
  sessionStorage.removeItem(`${PREFIX}handover`);
  return text ? JSON.parse(text) : undefined;
});

/**
 * Storage may be forbidden, as in a frame.
 * @template T
 * @param {() => T} use
 * @returns {T | undefined}
 */
function guarded(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}

/**
 * What the desktop program has in its environment.
 * @param {string} name
 * @returns {string | undefined}
 */
export function variable(name) {
  if (name === "TILEGLOBE_PAGE") return location.href;
  return handover?.variable === name ? handover.text : undefined;
}

/**
 * @param {string} name
 * @returns {string | undefined}
 */
export function recall(name) {
  return guarded(() => localStorage.getItem(PREFIX + name)) ?? undefined;
}

/**
 * @param {string} name
 * @param {string} text
 * @returns {boolean} Whether it was kept.
 */
export function remember(name, text) {
  return guarded(() => (localStorage.setItem(PREFIX + name, text), true)) ?? false;
}

/**
 * @param {string} variable
 * @param {() => string | undefined} describe The state to go on with, unless it is no use to try.
 */
export function onLoss(variable, describe) {
  const recover = async (/** @type {Event} */ event) => {
    event.preventDefault();
    flushLink();
    const text = describe();
    if (text === undefined) {
      return leave(false, "The browser keeps taking back the graphics context. Close other tabs.");
    }
    leave(true, "The graphics context was lost. Starting again…");
    const [files, shelf] = [heldFiles(), `${PREFIX}files-${Date.now()}`];
    const isShelved = files.length > 0 && (await useShelf(shelf, (store) => store.put(files, 0)));
    const left = JSON.stringify({ variable, text, shelf: isShelved ? shelf : "" });
    guarded(() => sessionStorage.setItem(`${PREFIX}handover`, left));
    await pause(RESTORE_MS);
    // This waits for as long as the tab is hidden.
    requestAnimationFrame(() => location.reload());
  };
  canvas().addEventListener("webglcontextlost", recover, { once: true });
}

/** Takes back the files that the last page held, and deletes the browser's copy. */
export async function restoreFiles() {
  if (!handover?.shelf) return;
  const files = await useShelf(handover.shelf, (store) => store.get(0));
  await Promise.allSettled((Array.isArray(files) ? files : []).map(hold));
  indexedDB.deleteDatabase(handover.shelf);
}

/**
 * @param {string} name
 * @param {(store: IDBObjectStore) => IDBRequest} use
 * @returns {Promise<unknown>} The request's result, `true` if it has none, or `false` if it failed.
 */
function useShelf(name, use) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(name);
    opening.onupgradeneeded = () => opening.result.createObjectStore("files");
    opening.onerror = reject;
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("files", "readwrite");
      const request = use(transaction.objectStore("files"));
      transaction.oncomplete = () => resolve(request.result || true);
      transaction.onabort = reject;
      opening.result.close();
    };
  }).catch(() => false);
}
