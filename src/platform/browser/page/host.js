// Everything that the program calls, as ../js.rs declares it.

export { address, setLink } from "./address.js";
export { fetchAsset, takeAsset } from "./assets.js";
export { copyPicture, copyText, openTab } from "./clipboard.js";
export { download, fileSize, fileStart, pickFiles, readFile } from "./files.js";
export { isOnMac, setTyping } from "./input.js";
export { canvas, listen, pause, tell } from "./page.js";
export { onLoss, recall, remember, variable } from "./recovery.js";
export { request } from "./request.js";
export { announce, fail, setDrawn } from "./status.js";
