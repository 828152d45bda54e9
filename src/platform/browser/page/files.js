// The user's files: drops, the picker and downloads. Nothing is sent anywhere.

import { element, tell } from "./page.js";

/** As in ../file_system.rs. Of a larger file, only enough to tell its kind is held. */
const MAX_HELD_BYTES = 256_000_000;
const START_BYTES = 2_000_000;
/** A download has started by then. */
const DOWNLOAD_MS = 60_000;

/** @type {Map<string, {file: File, start: Uint8Array}>} By name. */
const held = new Map();

/**
 * @param {string} name
 * @returns {number | undefined}
 */
export function fileSize(name) {
  return held.get(name)?.file.size;
}

/**
 * All of a file, or the start of a large one.
 * @param {string} name
 * @returns {Uint8Array | undefined}
 */
export function fileStart(name) {
  return held.get(name)?.start;
}

/**
 * Any part of a file, unless the file can no longer be read.
 * @param {string} name
 * @param {number} offset
 * @param {number} length
 * @returns {Promise<Uint8Array | undefined>}
 */
export async function readFile(name, offset, length) {
  const part = held.get(name)?.file.slice(offset, offset + length);
  return part?.arrayBuffer().then((bytes) => new Uint8Array(bytes), () => undefined);
}

/** @returns {File[]} */
export function heldFiles() {
  return [...held.values()].map(({ file }) => file);
}

/**
 * Lets the program read a file by its name.
 * @param {File} file
 */
export async function hold(file) {
  const start = file.size > MAX_HELD_BYTES ? file.slice(0, START_BYTES) : file;
  held.set(file.name, { file, start: new Uint8Array(await start.arrayBuffer()) });
}

/**
 * Opens the browser's file picker.
 * @param {boolean} areValues Whether the files are to be tallied, whatever they hold.
 */
export function pickFiles(areValues) {
  const picker = element("picker", HTMLInputElement);
  // Or the same file could not be picked twice.
  picker.value = "";
  picker.onchange = () => open(areValues ? "values" : "files", Array.from(picker.files ?? []));
  picker.click();
}

/**
 * Saves a file through the browser. A scene or a lesson is held too, so that steps can be added.
 * @param {string} name
 * @param {Uint8Array} bytes
 */
export function download(name, bytes) {
  const file = new File([bytes], name);
  if (name.endsWith(".toml")) held.set(name, { file, start: bytes.slice() });
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

/**
 * @param {"files" | "values"} kind
 * @param {File[]} files
 */
async function open(kind, files) {
  for (const file of files) {
    try {
      await hold(file);
    } catch {
      return tell("trouble", `cannot read ${file.name}: the browser was refused, or has no room`);
    }
  }
  if (files.length > 0) tell(kind, ...files.map((file) => file.name));
}

addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  const items = Array.from(event.dataTransfer?.items ?? []);
  if (items.some((item) => item.webkitGetAsEntry()?.isDirectory)) tell("folder");
  else open("files", Array.from(event.dataTransfer?.files ?? []));
});
