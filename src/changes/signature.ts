// Reduces blocks to forms that can be compared: signatures, which are strings that are equal if the
// blocks print the same, and sets of words.
import { contentOf } from "../model/blocks.js";
import type { Block, Cell, Span } from "../model/document.js";
import { wordsIn } from "./words.js";

/**
 * Checks whether a block is derived from other content, like a list of contents or a notice, or has
 * no text. Such blocks are never compared or marked.
 */
export function isGenerated(block: Block): boolean {
  if (block.kind === "heading") return block.isGenerated === true;
  if (block.kind === "paragraph") {
    return block.variant === "small" || block.spans.every(({ text }) => !text);
  }
  return ["contents", "kicker", "vertical-space", "page-number"].includes(block.kind);
}

/** Returns a string that is equal for blocks that print the same, ignoring generated blocks. */
export function signatureOf(blocks: readonly Block[]): string {
  const signatures = blocks
    .filter((block) => !isGenerated(block))
    .map((block) => {
      const { spans, inner } = contentOf(block);
      return `${shapeOf(block)}${arrangementOf(block)}(${textSignature(spans)}${inner.map(signatureOf).join("\t")})`;
    });
  return signatures.join("");
}

/** Returns a string for a list's numbering or a table's grid. */
function arrangementOf(block: Block): string {
  if (block.kind === "list") return block.numbers?.join() ?? "";
  return block.kind === "table" ? gridOf(block.rows) : "";
}

/** Returns a string that is equal for rows whose cells span the same rows and columns. */
export function gridOf(rows: Cell[][]): string {
  return rows.map((row) => row.map(({ rowSpan, columnSpan }) => [rowSpan, columnSpan])).join(";");
}

/** Returns a string for what a block looks like, apart from the text and blocks in it. */
export function shapeOf(block: Block): string {
  if (block.kind === "figure") return `${block.image.id} ${block.share ?? block.width}`;
  if (block.kind === "heading") return `h${block.level}`;
  if (block.kind === "list") return block.marker;
  return block.kind === "box" ? block.variant : block.kind;
}

/** Returns the text with a marker at each change of style, however it is cut into spans. */
export function textSignature(spans: readonly Span[]): string {
  let signature = "";
  let last = "";
  for (const { text, style } of spans) {
    const { bold, italic, code, struck, shift, link, icon } = style;
    const url = link?.cited && "url" in link.to ? link.to.url : "";
    const flags = [bold, italic, code, struck].map((flag) => Number(flag === true)).join("");
    const look = flags + (shift ?? "") + url + (icon?.image.id ?? "");
    // A space looks the same in any style.
    const start = text.search(/\S/);
    const isNewLook = start >= 0 && look !== last;
    signature += isNewLook ? `${text.slice(0, start)}\0${look}\0${text.slice(start)}` : text;
    if (isNewLook) last = look;
  }
  return signature.replace(/\n$/, "");
}

/** Adds the words of blocks, at any depth, to `words`, and returns that set. */
export function wordSetOf(blocks: readonly Block[], words = new Set<string>()): Set<string> {
  for (const block of blocks) {
    const { spans, inner } = contentOf(block);
    for (const word of wordsIn(spans)) words.add(word.trim());
    for (const children of inner) wordSetOf(children, words);
  }
  return words;
}

/** Returns the share of words in common (the Dice coefficient), from 0 for none to 1 for all. */
export function overlapOf(a: Set<string>, b: Set<string>): number {
  let shared = 0;
  for (const word of a) if (b.has(word)) shared++;
  return (2 * shared) / (a.size + b.size || 1);
}
