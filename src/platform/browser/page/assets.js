// The page's own files. They are stored gzipped, as few file servers would compress them.

import { pause, tell } from "./page.js";

const RETRY_MS = 3000;
const SLICE_BYTES = 250_000;
/** A picture is read in bands of about this many pixels, so that no step takes long. */
const BAND_PX = 500_000;

/** @type {Map<string, Promise<void>>} */
const fetches = new Map();
/** @type {Map<string, Uint8Array>} */
const arrived = new Map();

/**
 * One of the page's files, unpacked.
 * @param {string} name
 * @param {(share: number) => void} [onProgress]
 * @returns {Promise<Response>}
 */
export async function download(name, onProgress) {
  const isPacked = "DecompressionStream" in window && !name.endsWith(".jpg");
  const address = new URL(isPacked ? `${name}.gz` : name, import.meta.url);
  const response = await fetch(address).catch(() => undefined);
  if (!response?.ok) {
    const cause = response ? `the server answered ${response.status}` : "there is no connection";
    throw new Error(`${name} could not be fetched, as ${cause}`);
  }
  const totalBytes = Number(response.headers.get("content-length"));
  const parts = await readParts(response, (bytes) => {
    if (totalBytes > 0) onProgress?.(Math.min(1, bytes / totalBytes));
  });
  const blob = new Blob(parts);
  // Some servers declare the packing, and the browser has then undone it.
  const [first, second] = new Uint8Array(await blob.slice(0, 2).arrayBuffer());
  const isStillPacked = isPacked && first === 0x1f && second === 0x8b;
  const headers = name.endsWith(".wasm") ? { "content-type": "application/wasm" } : undefined;
  return new Response(isStillPacked ? unpacked(blob) : blob, { headers });
}

/**
 * Browsers unpack on the page's own thread, so they are given a little at a time.
 * @param {Blob} packed
 * @returns {ReadableStream<Uint8Array>}
 */
function unpacked(packed) {
  let offset = 0;
  const slices = new ReadableStream({
    async pull(controller) {
      const slice = await packed.slice(offset, (offset += SLICE_BYTES)).arrayBuffer();
      controller.enqueue(new Uint8Array(slice));
      if (offset >= packed.size) controller.close();
    },
  });
  return slices.pipeThrough(new (Reflect.get(window, "DecompressionStream"))("gzip"));
}

/**
 * A body as it arrives. `onBytes` is told the count so far, and may throw to give up.
 * @param {Response} response
 * @param {(bytes: number) => void} onBytes
 * @returns {Promise<Uint8Array[]>}
 */
export async function readParts(response, onBytes) {
  const reader = response.body?.getReader();
  /** @type {Uint8Array[]} */
  const parts = [];
  for (let bytes = 0, part; (part = (await reader?.read())?.value); parts.push(part)) {
    onBytes((bytes += part.length));
  }
  return parts;
}

/**
 * Resolves when {@link takeAsset} has a file of `assets/`. It tries until then.
 * @param {string} name
 * @returns {Promise<void>}
 */
export function fetchAsset(name) {
  const started = fetches.get(name) ?? keepTrying(name);
  fetches.set(name, started);
  return started;
}

/**
 * Hands over an asset, once. A JPEG comes as its RGBA pixels.
 * @param {string} name
 * @returns {Uint8Array | undefined}
 */
export function takeAsset(name) {
  const bytes = arrived.get(name);
  if (arrived.delete(name)) fetches.delete(name);
  return bytes;
}

/** @param {string} name */
async function keepTrying(name) {
  let complaint = "";
  while (!arrived.has(name)) {
    try {
      const response = await download(name);
      const bytes = name.endsWith(".jpg") ? pixelsOf(await response.blob()) : response.arrayBuffer();
      arrived.set(name, new Uint8Array(await bytes));
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      if (!complaint) {
        complaint = `${reason}. The page keeps trying; a reload may help`;
        tell("trouble", complaint);
      }
      await pause(RETRY_MS);
    }
  }
  if (complaint) tell("mended", complaint);
  tell("asset");
}

/**
 * @param {Blob} jpeg
 * @returns {Promise<ArrayBuffer>}
 */
async function pixelsOf(jpeg) {
  const image = await createImageBitmap(jpeg, { colorSpaceConversion: "none" });
  const { width, height } = image;
  const band = Object.assign(document.createElement("canvas"), { width });
  band.height = Math.ceil(BAND_PX / width);
  const context = band.getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("the browser could not decode a picture");
  const pixels = new Uint8Array(4 * width * height);
  for (let top = 0; top < height; top += band.height) {
    await pause(0);
    context.drawImage(image, 0, -top);
    const rows = context.getImageData(0, 0, width, Math.min(band.height, height - top));
    pixels.set(rows.data, 4 * width * top);
  }
  image.close();
  return pixels.buffer;
}
