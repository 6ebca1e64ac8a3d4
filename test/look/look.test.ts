import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { PNG } from "pngjs";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { folderWith } from "../support/files.js";
import { compareWithReference, drawPage, REFERENCES } from "../support/reference-image.js";
import { SCENES } from "./scenes.js";

beforeAll(() => void vi.stubEnv("SOURCE_DATE_EPOCH", "1700000000"));
afterAll(() => vi.unstubAllEnvs());

test.each(Object.keys(SCENES))("%s looks as its reference image", async (name) => {
  const [pdf, index] = await SCENES[name]();
  compareWithReference(name, await drawPage(pdf.file, index));
});

test("each reference image has its scene, and all take under 2 MB", () => {
  const files = readdirSync(REFERENCES);
  expect(files.filter((file) => !SCENES[path.basename(file, ".png")])).toEqual([]);
  const sizes = files.map((file) => statSync(path.join(REFERENCES, file)).size);
  expect(sizes.reduce((total, size) => total + size)).toBeLessThan(2e6);
});

test("one pixel of another shade fails, and leaves the image and the difference", () => {
  const folders = { references: folderWith(), failures: folderWith() };
  const compare = (grey, accept = false) => {
    const data = Buffer.from([0, 0, 0, 255, grey, grey, grey, 255]);
    compareWithReference("dot", { width: 2, height: 1, data }, { ...folders, accept });
  };
  const [actual, difference] = ["actual", "difference"].map((kind) =>
    path.join(folders.failures, `dot.${kind}.png`),
  );
  const secondPixelOf = (file) => [...PNG.sync.read(readFileSync(file)).data.subarray(4, 7)];

  expect(() => compare(100)).toThrow("there is no reference image");
  compare(100, true);
  compare(100);
  expect(() => compare(101)).toThrow(difference);
  expect(secondPixelOf(actual)).toEqual([101, 101, 101]);
  expect(secondPixelOf(difference)).toEqual([255, 0, 0]);
  compare(101, true);
  compare(101);
  expect(existsSync(actual)).toBe(false);
});
