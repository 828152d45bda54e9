// What leaves the page for the clipboard, or for another tab.

import { tell } from "./page.js";

/** @param {string} text */
export async function copyText(text) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // A page that is not served by HTTPS, as in a classroom, has only the old way.
    if (!copyByEvent(text)) tell("trouble", "the browser did not let the page copy that");
  }
}

/**
 * @param {string} text
 * @returns {boolean}
 */
function copyByEvent(text) {
  /** @param {ClipboardEvent} event */
  const fill = (event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  document.addEventListener("copy", fill, true);
  const isCopied = document.execCommand("copy");
  document.removeEventListener("copy", fill, true);
  return isCopied;
}

/**
 * @param {Uint8Array} rgba
 * @param {number} width
 */
export async function copyPicture(rgba, width) {
  try {
    const image = new ImageData(new Uint8ClampedArray(rgba), width);
    const sheet = Object.assign(document.createElement("canvas"), { width, height: image.height });
    sheet.getContext("2d")?.putImageData(image, 0, 0);
    /** @type {Promise<Blob>} */
    const png = new Promise((resolve, reject) => sheet.toBlob((blob) => (blob ? resolve(blob) : reject())));
    await navigator.clipboard.write([new ClipboardItem({ "image/png": png })]);
  } catch {
    tell("trouble", "the browser did not let the page copy the picture: save it instead");
  }
}

/** @param {string} url */
export function openTab(url) {
  open(url, "_blank", "noopener");
}
