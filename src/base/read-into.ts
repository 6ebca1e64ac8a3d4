import { readSync } from "node:fs";

/**
 * Fills `bytes` from the offset `start` of an open file, or as far as the file goes, and returns
 * the number of bytes read. It loops because a single read may stop short.
 */
export function readInto(bytes: Uint8Array, descriptor: number, start = 0): number {
  let filled = 0;
  while (filled < bytes.length) {
    const count = readSync(descriptor, bytes.subarray(filled), { position: start + filled });
    if (count === 0) break;
    filled += count;
  }
  return filled;
}
