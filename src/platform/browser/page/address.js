// The address and the browser's history.

import { tell } from "./page.js";

/** Safari refuses more than 100 changes of the address in 30 seconds. */
const LEAST_GAP_MS = 350;

/** @type {string | undefined} */
let pending;
let timer = 0;

/** @returns {string} */
export function address() {
  return location.href;
}

/**
 * Puts a view into the address, as a step that Back undoes or else in place of the last.
 * @param {string} fragment
 * @param {boolean} isNewStep
 */
export function setLink(fragment, isNewStep) {
  // A frame shares the history of the page around it.
  if (isNewStep && window === window.top) {
    flushLink();
    if (`#${fragment}` !== location.hash) write("pushState", fragment);
    return;
  }
  pending = fragment;
  timer ||= setTimeout(flushLink, LEAST_GAP_MS);
}

/** Writes at once what {@link setLink} has put off. */
export function flushLink() {
  const fragment = pending;
  forget();
  if (fragment !== undefined) write("replaceState", fragment);
}

function forget() {
  clearTimeout(timer);
  [pending, timer] = [undefined, 0];
}

/**
 * @param {"pushState" | "replaceState"} how
 * @param {string} fragment
 */
function write(how, fragment) {
  try {
    history[how](null, "", `#${fragment}`);
  } catch {
    setLink(fragment, false);
  }
}

// It also comes when the user edits the part after the `#`.
addEventListener("popstate", () => {
  forget();
  tell("link", location.href);
});
