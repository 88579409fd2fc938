// Compares pictures.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { PNG } from "pngjs";

/** A channel that differs by more than this is not a matter of rounding, or of the samples' pattern. */
const VISIBLE_STEP = 48;

/** Two adapters may differ visibly in this fraction of the pixels, along edges. */
export const TOLERANCE = 0.004;

export function readPng(pathOrBytes) {
  return PNG.sync.read(typeof pathOrBytes === "string" ? readFileSync(pathOrBytes) : pathOrBytes);
}

/** The fraction of pixels that differ visibly. */
export function difference(a, b) {
  assert.deepEqual([a.width, a.height], [b.width, b.height]);
  let count = 0;
  for (let pixel = 0; pixel < a.data.length; pixel += 4) {
    count += [0, 1, 2].some((channel) => Math.abs(a.data[pixel + channel] - b.data[pixel + channel]) > VISIBLE_STEP);
  }
  return count / (a.width * a.height);
}
