// The cover that shows progress or failure, and `<body data-state>`.

import { flushLink } from "./address.js";
import { canvas, element, tell } from "./page.js";

const cover = element("cover", HTMLElement);
const progress = element("progress", HTMLProgressElement);
const again = element("again", HTMLButtonElement);
const { dataset } = document.body;
again.onclick = () => location.reload();

/** Whether the page is about to load again, so that the program no longer counts. */
let isLeaving = false;

/** @param {number} share From 0 to 1. */
export function showProgress(share) {
  progress.value = share;
}

/**
 * Hides the cover once there is a picture.
 * @param {boolean} hasPicture
 * @param {boolean} isComplete
 */
export function setDrawn(hasPicture, isComplete) {
  if (isLeaving || dataset.state === "failed") return;
  if (hasPicture && !cover.hidden) {
    cover.hidden = true;
    // In a frame, that would take the keyboard from the page around it.
    if (window === window.top) canvas().focus();
  }
  const state = isComplete ? "ready" : "loading";
  if (dataset.state === state) return;
  if (isComplete) flushLink();
  dataset.state = state;
}

/**
 * Covers the program with the reason why it cannot go on. The first reason stays.
 * @param {string} reason
 */
export function fail(reason) {
  if (isLeaving || dataset.state === "failed" || wasLost()) return;
  showCover("failed", `tileglobe cannot go on: ${reason}.`);
}

/**
 * Covers the program, whose errors no longer count.
 * @param {boolean} willReturn
 * @param {string} message
 */
export function leave(willReturn, message) {
  isLeaving = true;
  showCover(willReturn ? "loading" : "failed", message);
}

/**
 * Says something to a screen reader.
 * @param {string} text
 */
export function announce(text) {
  element("announcement", HTMLElement).textContent = text;
}

/**
 * @param {"loading" | "failed"} state
 * @param {string} message
 */
function showCover(state, message) {
  dataset.state = state;
  element("message", HTMLElement).textContent = message;
  progress.removeAttribute("value");
  [cover.hidden, progress.hidden, again.hidden] = [false, state === "failed", state !== "failed"];
}

/** @returns {boolean} The program may trip over a lost context before the page is told of it. */
function wasLost() {
  return cover.hidden && canvas().getContext("webgl2")?.isContextLost() === true;
}

/**
 * @param {Event} event
 * @param {unknown} error
 */
function onError(event, error) {
  if (isLeaving || wasLost()) event.preventDefault();
  else if (error instanceof WebAssembly.RuntimeError) fail("it may have run out of memory");
}

for (const type of ["popstate", "resize"]) {
  addEventListener(type, () => {
    if (dataset.state === "ready") setDrawn(true, false);
    // The canvas may stay as it is, and the program would then not say that it is ready.
    requestAnimationFrame(() => requestAnimationFrame(() => tell("input")));
  });
}
addEventListener("error", (event) => onError(event, event.error));
addEventListener("unhandledrejection", (event) => onError(event, event.reason));
