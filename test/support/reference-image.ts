// Compares a page, as Chrome's PDFium draws it, with a PNG in the repository. PDFium runs as
// WebAssembly and the fonts are embedded, so every machine draws the same pixels.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { PNG } from "pngjs";
import { PROJECT } from "./files.js";
import { openInChrome } from "./readers.js";

export const REFERENCES = path.join(PROJECT, "test", "look", "images");
const FAILURES = path.join(PROJECT, "test-results");

const IS_ACCEPTING = process.env.ACCEPT_IMAGES === "true";

const WIDTH = 600;
const CHANNELS = 4;
const RED = [255, 0, 0, 255];

export async function drawPage(file: string, index: number) {
  const document = await openInChrome(file);
  const page = document.getPage(index);
  const scale = WIDTH / page.getOriginalSize().originalWidth;
  const { width, height, data } = await page.render({ scale });
  document.destroy();
  return { width, height, data: Buffer.from(data) };
}

/** Throws unless every pixel is the same. With `accept`, the image becomes the reference. */
export function compareWithReference(
  name: string,
  actual,
  { references = REFERENCES, failures = FAILURES, accept = IS_ACCEPTING } = {},
) {
  const referenceFile = path.join(references, `${name}.png`);
  const actualFile = path.join(failures, `${name}.actual.png`);
  const differenceFile = path.join(failures, `${name}.difference.png`);
  for (const file of [actualFile, differenceFile]) rmSync(file, { force: true });

  const reference = existsSync(referenceFile)
    ? PNG.sync.read(readFileSync(referenceFile))
    : { width: 0, height: 0 };
  const { difference, count } = differenceOf(actual, reference);
  if (count === 0) return;
  if (accept) return writePng(referenceFile, actual);

  writePng(actualFile, actual);
  writePng(differenceFile, difference);
  throw new Error(
    [
      reference.width > 0 ? `${count} pixels differ` : "there is no reference image",
      `  reference:  ${referenceFile}`,
      `  actual:     ${actualFile}`,
      `  difference: ${differenceFile}`,
      'Look at them. If the new page is right, run "npm run test:accept".',
    ].join("\n"),
  );
}

/** The actual image, faded, with the pixels that differ in red. */
function differenceOf(actual, reference) {
  const width = Math.max(actual.width, reference.width);
  const height = Math.max(actual.height, reference.height);
  const data = Buffer.alloc(width * height * CHANNELS);
  let count = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const pixel = pixelAt(actual, x, y);
      const at = (y * width + x) * CHANNELS;
      if (pixel !== undefined && pixel === pixelAt(reference, x, y)) {
        data.writeUInt32BE((pixel | 0xc0c0c0ff) >>> 0, at);
      } else {
        data.set(RED, at);
        count++;
      }
    }
  }
  return { difference: { width, height, data }, count };
}

function pixelAt({ width, height, data }, x: number, y: number) {
  return x < width && y < height ? data.readUInt32BE((y * width + x) * CHANNELS) : undefined;
}

function writePng(file: string, image) {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, PNG.sync.write(image, { colorType: 2, deflateStrategy: 0, filterType: 0 }));
}
