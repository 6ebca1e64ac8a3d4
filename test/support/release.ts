import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { filesIn } from "./files.js";

const read = (folder, name) => readFileSync(path.join(folder, name), "utf8");
export const manifestOf = (folder) => JSON.parse(read(folder, "manifest.json"));

/** The manifest and the checksums describe exactly the files that are there. */
export function expectConsistent(folder, strangers = []) {
  const { book, documents, otherFiles } = manifestOf(folder);
  const described = [...[book, ...documents].flatMap(({ variants }) => variants), ...otherFiles];
  for (const { file, size, sha256 } of described) {
    const bytes = readFileSync(path.join(folder, file));
    expect([file, bytes.length, createHash("sha256").update(bytes).digest("hex")]).toEqual([
      file,
      size,
      sha256,
    ]);
  }
  expect(read(folder, "SHA256SUMS").trim().split("\n").sort()).toEqual(
    described.map(({ file, sha256 }) => `${sha256}  ${file}`).sort(),
  );
  expect(filesIn(folder)).toEqual(
    [...described.map(({ file }) => file), "SHA256SUMS", "manifest.json", ...strangers].sort(),
  );
  expect(readdirSync(folder).filter((name) => name.startsWith("."))).toEqual([]);
}

export function checksumsIn(folder) {
  const checksum = (name) =>
    createHash("sha256")
      .update(readFileSync(path.join(folder, name)))
      .digest("hex");
  return Object.fromEntries(filesIn(folder).map((name) => [name, checksum(name)]));
}
