// Names the files that a book's volumes are written to.
import { readdirSync, statSync } from "node:fs";
import path from "node:path";
import type { Writable } from "node:stream";
import { type Diagnostic, UsageError, warning } from "../base/diagnostic.js";
import { pathKind } from "../read/files/root.js";

type VolumeTarget = string | Writable;

/** Returns each volume's output. The caller has already turned a folder into a file name in it. */
export function volumeTargets(target: VolumeTarget, count: number): VolumeTarget[] {
  if (count === 1) return [target];
  // A stream, or a device such as /dev/null, has no name that could take a volume's number.
  if (typeof target !== "string" || (pathKind(target) && !statSync(target).isFile())) {
    throw new UsageError("several volumes need a file or a folder as their output");
  }
  return Array.from({ length: count }, (_, index) => volumeFile(target, index + 1));
}

/** Warns of an earlier book's `manual.en.3.pdf` beside two new volumes: it looks like a third. */
export function staleVolumeWarnings(target: VolumeTarget, count: number): Diagnostic[] {
  // A book of one volume has no number in its name, so no numbered file seems to continue it.
  if (count === 1 || typeof target !== "string") return [];
  const folder = path.resolve(target, "..");
  return readdirSync(folder).flatMap((name) => {
    const number = Number(/\.(\d{1,3})(\.pdf)?$/i.exec(name)?.[1] ?? 0); // 0 if unnumbered.
    if (number <= count || name !== path.basename(volumeFile(target, number))) return [];
    const message = `this is left from a book of more volumes, and is no part of these ${count}; delete it`;
    return warning("stale-volume", message, { file: path.join(folder, name) });
  });
}

/** Puts a volume's number into a name: `manual.en.pdf` gives `manual.en.2.pdf`. */
function volumeFile(file: string, number: number): string {
  const extension = /\.pdf$/i.test(file) ? path.extname(file) : "";
  return `${file.slice(0, file.length - extension.length)}.${number}${extension}`;
}
