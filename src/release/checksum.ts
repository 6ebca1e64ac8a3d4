import { createHash } from "node:crypto";
import { closeSync, lstatSync, openSync, readSync } from "node:fs";

const chunk = Buffer.alloc(256 * 1024);

/** The SHA-256 of a regular file, or nothing if there is none to read. */
export function checksumOf(file: string): string | undefined {
  let descriptor: number | undefined;
  try {
    if (!lstatSync(file).isFile()) return undefined;
    descriptor = openSync(file, "r");
    const hash = createHash("sha256");
    for (let read = readSync(descriptor, chunk); read > 0; read = readSync(descriptor, chunk)) {
      hash.update(chunk.subarray(0, read));
    }
    return hash.digest("hex");
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
