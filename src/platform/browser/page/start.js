// Checks the browser, fetches the program and starts it.

import { download, fetchAsset } from "./assets.js";
import { restoreFiles } from "./recovery.js";
import { fail, showProgress } from "./status.js";
import init, { run } from "./tileglobe.js";

/** What the first globe needs. They are fetched beside the program. */
const FIRST_ASSETS = ["earth-overview.jpg", "map/coasts.bin", "map/borders.bin"];
/** Each takes this share of the bar, and the program the rest. */
const ASSET_SHARE = 0.04;

/** @returns {number | undefined} The longest side of a texture, unless there is no WebGL 2. */
function mostTexturePx() {
  const context = document.createElement("canvas").getContext("webgl2");
  return context?.getParameter(context.MAX_TEXTURE_SIZE);
}

/** @param {number} mostPx */
function fitCanvas(mostPx) {
  document.body.style.setProperty("--most-side", `${Math.floor(mostPx / devicePixelRatio)}px`);
}

async function start() {
  const mostPx = mostTexturePx();
  if (mostPx === undefined || !("WebAssembly" in window)) {
    const missing = mostPx === undefined ? "WebGL 2" : "WebAssembly";
    return fail(
      `this browser has no ${missing}, or has turned it off. Update it, turn on its graphics ` +
        "acceleration, or use the tileglobe desktop program",
    );
  }
  fitCanvas(mostPx);
  addEventListener("resize", () => fitCanvas(mostPx));
  // Where a browser emulates another screen, this size is still that of the real one. Without it,
  // the windowing library multiplies by the density.
  Reflect.deleteProperty(ResizeObserverEntry.prototype, "devicePixelContentBoxSize");

  let [programShare, assetCount] = [0, 0];
  const show = () => {
    const rest = 1 - FIRST_ASSETS.length * ASSET_SHARE;
    showProgress(programShare * rest + assetCount * ASSET_SHARE);
  };
  const assets = FIRST_ASSETS.map((name) => fetchAsset(name).then(() => (assetCount++, show())));
  const program = download("tileglobe.wasm", (share) => ((programShare = share), show()));
  await Promise.all([program, restoreFiles(), ...assets]);
  await init({ module_or_path: await program });
  run();
}

start().catch((error) => fail(error instanceof Error ? error.message : String(error)));
