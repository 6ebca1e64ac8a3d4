import { createHash } from "node:crypto";
import { closeSync, lstatSync, openSync, readSync } from "node:fs";

const readBuffer = Buffer.alloc(256 * 1024);

/** Returns the SHA-256 of a regular file, or `undefined` if there is no such file to read. */
export function checksumOf(file: string): string | undefined {
  let descriptor: number | undefined;
  try {
    if (!lstatSync(file).isFile()) return undefined;
    descriptor = openSync(file, "r");
    const hash = createHash("sha256");
    let length: number;
    while ((length = readSync(descriptor, readBuffer)) > 0) {
      hash.update(readBuffer.subarray(0, length));
    }
    return hash.digest("hex");
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
