// Requests to the tile servers that the user has agreed to.

import { readParts } from "./assets.js";

/** @typedef {"long" | "slow" | "insecure" | "origin" | "unreachable"} Trouble */
/** @typedef {{trouble: Trouble} | {status: number, headers: string[], body: Uint8Array}} Reply */

/** How long it is taken as known whether a server can be reached. */
const PROBE_HOLDS_MS = 10_000;

/** @type {Map<string, Promise<boolean>>} By origin. */
const probes = new Map();

/**
 * A GET with no cookies. It is never rejected.
 * @param {string} url
 * @param {string[]} words Each header's name, and then its value.
 * @param {number} mostBytes The limit of a body that is not a range.
 * @param {number} timeOutMs
 * @returns {Promise<Reply>}
 */
export async function request(url, words, mostBytes, timeOutMs) {
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), timeOutMs);
  let isTooLong = false;
  try {
    const headers = new Headers();
    for (let at = 0; at < words.length; at += 2) headers.append(words[at], words[at + 1]);
    const response = await fetch(url, { headers, credentials: "omit", signal: stop.signal });
    const [first, last] = (headers.get("range")?.match(/\d+/g) ?? [0, 0]).map(Number);
    const limit = response.status === 206 ? Math.max(mostBytes, last - first + 1) : mostBytes;
    const parts = await readParts(response, (bytes) => {
      if ((isTooLong = bytes > limit)) throw new RangeError();
    });
    /** @type {string[]} */
    const sent = [];
    response.headers.forEach((value, name) => sent.push(name, value));
    const body = new Uint8Array(await new Blob(parts).arrayBuffer());
    return { status: response.status, headers: sent, body };
  } catch {
    if (isTooLong || stop.signal.aborted) return { trouble: isTooLong ? "long" : "slow" };
    return { trouble: await diagnose(url, stop.signal) };
  } finally {
    clearTimeout(timer);
    stop.abort();
  }
}

/**
 * A browser does not say why a request failed. If one whose answer the page may not read gets
 * through, the server is there, and has not allowed this origin.
 * @param {string} url
 * @param {AbortSignal} signal
 * @returns {Promise<Trouble>}
 */
async function diagnose(url, signal) {
  const origin = url.split("/", 3).join("/");
  if (origin === location.origin) return "unreachable";
  if (!probes.has(origin)) {
    const probe = fetch(url, { method: "HEAD", mode: "no-cors", credentials: "omit", signal });
    probes.set(origin, probe.then(() => true, () => false));
    setTimeout(() => probes.delete(origin), PROBE_HOLDS_MS);
  }
  if (await probes.get(origin)) return "origin";
  return location.protocol === "https:" && url.startsWith("http:") ? "insecure" : "unreachable";
}
