// Names the files that a book's volumes are written to.
import { readdirSync, statSync } from "node:fs";
import path from "node:path";
import type { Writable } from "node:stream";
import { type Diagnostic, UsageError, warning } from "../base/diagnostic.js";
import { pathKind } from "../read/files/root.js";

type VolumeTarget = string | Writable;

/** Returns the output of each volume. Several volumes need a regular file's name to number. */
export function volumeTargets(target: VolumeTarget, count: number): VolumeTarget[] {
  if (count === 1) return [target];
  if (typeof target !== "string" || (pathKind(target) && !statSync(target).isFile())) {
    throw new UsageError("several volumes need a file or a folder as their output");
  }
  return Array.from({ length: count }, (_, index) => volumeFile(target, index + 1));
}

/** Warns of higher-numbered volumes left by an earlier book, which could pass for this book's. */
export function staleVolumeWarnings(target: VolumeTarget, count: number): Diagnostic[] {
  if (count === 1 || typeof target !== "string") return [];
  const folder = path.resolve(target, "..");
  return readdirSync(folder).flatMap((name) => {
    const number = Number(/\.(\d{1,3})(\.pdf)?$/i.exec(name)?.[1]);
    if (!(number > count) || name !== path.basename(volumeFile(target, number))) return [];
    const message = `this is left from a book of more volumes, and is no part of these ${count}; delete it`;
    return warning("stale-volume", message, { file: path.join(folder, name) });
  });
}

/** Puts a volume's number into a name: `manual.en.pdf` gives `manual.en.2.pdf`. */
function volumeFile(file: string, number: number): string {
  const extension = /\.pdf$/i.test(file) ? path.extname(file) : "";
  return `${file.slice(0, file.length - extension.length)}.${number}${extension}`;
}
