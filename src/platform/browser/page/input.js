// Which input the browser keeps, and typing. Only a real field brings up a phone's keyboard or an
// input method, so a hidden one has the focus while text is edited, and passes its keys on.

import { canvas, element, tell } from "./page.js";

/** The field never looks empty, or some keyboards would send no Backspace. */
const FILLER = " ".repeat(8);
/** The program's shortcuts with Ctrl or Cmd. */
const OWN_WITH_COMMAND = /^[aefosyz1-4]$/i;
/** Other keys that the browser would act on. */
const OWN_PLAIN = /^(.|Arrow.*|Page.*|Home|End|Tab|Backspace|Enter|F1|F9)$/u;

const field = element("typing", HTMLInputElement);
const globe = canvas();
/** The field's text as the program last heard of it. */
let passedOn = FILLER;
let isEditing = false;
let isOverText = false;
/** After a touch, only one on a text box brings up the keyboard, which would cover the globe. */
let mayTakeFocus = true;

/** @returns {boolean} */
export function isOnMac() {
  return /Mac|iPhone|iPad/.test(navigator.userAgent);
}

/**
 * @param {boolean} isTyping Whether one of the program's text boxes has the keyboard.
 * @param {boolean} isPointerOverText
 */
export function setTyping(isTyping, isPointerOverText) {
  isOverText = isPointerOverText;
  mayTakeFocus ||= isOverText;
  if (isEditing === (isTyping && mayTakeFocus)) return;
  isEditing = !isEditing;
  // Moving the focus sends events, which the program cannot take in the middle of a frame.
  queueMicrotask(() => {
    if (isEditing) focusField();
    else if (document.activeElement === field) globe.focus({ preventScroll: true });
  });
}

function focusField() {
  if (document.activeElement === field) return;
  field.value = passedOn = FILLER;
  field.focus({ preventScroll: true });
}

/** @param {string} key */
function press(key) {
  for (const type of ["keydown", "keyup"]) globe.dispatchEvent(new KeyboardEvent(type, { key }));
}

/**
 * @param {KeyboardEvent} event
 * @returns {boolean}
 */
function isForBrowser(event) {
  const isHistory = event.altKey && /^Arrow(Left|Right)$/.test(event.key) && !isEditing;
  const isAddress = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "l";
  return isHistory || isAddress || event.key === "F5";
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (!event.isTrusted || (event.target !== globe && event.target !== field)) return;
  if (isForBrowser(event)) return event.stopPropagation();
  const hasCommand = (event.ctrlKey && !event.altKey) || event.metaKey;
  if (event.target === field) {
    // Letters come by the field's own event, whatever made them.
    const isLetter = [...event.key].length === 1 && !hasCommand;
    if (isLetter || event.isComposing || event.keyCode === 229) return;
    globe.dispatchEvent(new KeyboardEvent(event.type, event));
    field.value = passedOn = FILLER;
  }
  if ((hasCommand ? OWN_WITH_COMMAND : OWN_PLAIN).test(event.key)) event.preventDefault();
}

field.addEventListener("input", () => {
  const [before, after] = [[...passedOn], [...field.value]];
  let same = 0;
  while (same < before.length && before[same] === after[same]) same++;
  before.slice(same).forEach(() => press("Backspace"));
  after.slice(same).forEach(press);
  if (!field.value) field.value = FILLER;
  passedOn = field.value;
});

addEventListener("keydown", onKey, true);
addEventListener("keyup", onKey, true);
// The program reads these itself, but only when it is awake.
for (const type of ["paste", "copy", "cut"]) {
  addEventListener(type, (event) => {
    if (event.target === field) event.preventDefault();
    tell("input");
  });
}
for (const type of ["wheel", "contextmenu", "gesturestart"]) {
  globe.addEventListener(type, (event) => event.preventDefault(), { passive: false });
}
globe.addEventListener("pointerdown", (event) => (mayTakeFocus = event.pointerType !== "touch"));
globe.addEventListener("mousedown", (event) => {
  // A click within a text box must leave the focus with the field.
  if (isEditing) {
    event.preventDefault();
    focusField();
  }
});
globe.addEventListener("touchend", (event) => {
  // Or the browser would follow it with a click of the mouse.
  if (event.cancelable) event.preventDefault();
  // An iPhone shows its keyboard only for a focus that comes within the touch.
  if (isOverText) {
    field.blur();
    focusField();
  }
});
