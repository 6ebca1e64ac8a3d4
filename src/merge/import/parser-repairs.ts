// Mends two faults of pdf-lib's parser. The copy of the library in the bundle is ours alone.
import { type PDFDict, PDFName, PDFObjectParser, PDFRef } from "pdf-lib";
import { remember } from "../../base/collections.js";

// A name may be escaped in hex of either case (ISO 32000-1, 7.3.5), and pdf-lib reads only upper.
const nameOf = PDFName.of;
const names = new Map<string, PDFName>();
PDFName.of = (name) =>
  remember(names, name, () => nameOf(name.replace(/#[\da-f]{2}/gi, (hex) => hex.toUpperCase())));

/** The private members that the second repair needs. */
interface Parser {
  bytes: { bytes: Uint8Array; offset(): number; moveTo(offset: number): void };
  parseDict: (this: Parser) => PDFDict;
  findEndOfStreamFallback(this: Parser): number;
  lastDict?: PDFDict;
  lengths?: Map<number, number[]>;
}

const parser = PDFObjectParser.prototype as unknown as Parser;
const { parseDict } = parser;

parser.parseDict = function () {
  return (this.lastDict = parseDict.call(this));
};

// Given an indirect length, pdf-lib counts the words "stream" and "endstream" in the data.
parser.findEndOfStreamFallback = function () {
  const { buffer, byteOffset, byteLength } = this.bytes.bytes;
  const file = Buffer.from(buffer, byteOffset, byteLength);
  const start = this.bytes.offset();
  const length = this.lastDict?.get(PDFName.Length);
  this.lengths ??= numbersIn(file);
  const stated = length instanceof PDFRef ? (this.lengths.get(length.objectNumber) ?? []) : [];
  const endsAt = (end: number): boolean =>
    /^\s*endstream/.test(file.toString("latin1", end, end + 20));
  const end = stated.map((count) => start + count).find(endsAt) ?? searchForEnd(file, start);
  this.bytes.moveTo(file.indexOf("endstream", end) + "endstream".length);
  return end;
};

/** The values that each object of a bare number has, in all the file's revisions. */
function numbersIn(file: Buffer): Map<number, number[]> {
  const numbers = new Map<number, number[]>();
  const objects = file
    .toString("latin1")
    .matchAll(/\b(\d{1,10})\s+\d{1,5}\s+obj\s*(\d+)\s*endobj/g);
  for (const [, id, value] of objects) {
    remember(numbers, Number(id), (): number[] => []).push(Number(value));
  }
  return numbers;
}

/** For a length that is wrong, or that lies in an object stream. */
function searchForEnd(file: Buffer, start: number): number {
  for (let at = file.indexOf("endstream", start); at >= 0; at = file.indexOf("endstream", at + 1)) {
    if (!/^endstream\s*endobj/.test(file.toString("latin1", at, at + 32))) continue;
    const lineEnd = /\r?\n$|\r$/.exec(file.toString("latin1", Math.max(start, at - 2), at));
    return at - (lineEnd?.[0].length ?? 0);
  }
  throw new Error("a stream has no end");
}
