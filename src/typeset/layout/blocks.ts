// Passes each kind of block to the function that typesets it.
import type { Block } from "../../model/document.js";
import { typesetBox } from "./boxes.js";
import { typesetContents, typesetPageNumber } from "./contents.js";
import { typesetFigure } from "./figure.js";
import { BREAK_PENALTY, type Galley } from "./galley.js";
import { typesetHeading, typesetKicker } from "./headings.js";
import { typesetIndexEntry } from "./index-entry.js";
import { typesetCode } from "./listing.js";
import { typesetDefinitions, typesetList } from "./lists.js";
import { typesetParagraph } from "./paragraphs.js";
import type { Scope } from "./scope.js";
import { typesetTable } from "./table.js";

/** The PDF structure tags (of cells and list items) in which a lone paragraph needs no `P` tag. */
const TEXT_ROLES = new Set<string | undefined>(["TD", "TH", "Lbl", "LBody"]);

function typesetBlocks(blocks: readonly Block[], scope: Scope, galley: Galley): void {
  const [first] = blocks;
  if (blocks.length === 1 && first?.kind === "paragraph" && TEXT_ROLES.has(scope.tag?.role)) {
    return typesetParagraph(first, scope, galley, { isAlone: true });
  }
  blocks.forEach((block, index) => typesetBlock(block, blocks[index - 1], scope, galley));
}

/** Appends a block to the galley, the column that pages are cut from, after block `previous`. */
export function typesetBlock(
  block: Block,
  previous: Block | undefined,
  scope: Scope,
  galley: Galley,
): void {
  if (previous && staysWith(block, previous)) galley.discourageBreak(BREAK_PENALTY.widow);

  switch (block.kind) {
    case "heading":
      return typesetHeading(block, scope, galley);
    case "paragraph":
      return typesetParagraph(block, scope, galley);
    case "code":
      return typesetCode(block, scope, galley);
    case "list":
      return typesetList(block, scope, galley, typesetBlocks);
    case "definitions":
      return typesetDefinitions(block, scope, galley, typesetBlocks);
    case "box":
      return typesetBox(block, scope, galley, typesetBlocks);
    case "table":
      return typesetTable(block, scope, galley, typesetBlocks);
    case "figure":
      return typesetFigure(block, scope, galley);
    case "contents":
      return typesetContents(block, scope, galley);
    case "page-number":
      return typesetPageNumber(block, scope, galley);
    case "index-entry":
      return typesetIndexEntry(block, scope, galley);
    case "kicker":
      return typesetKicker(scope, galley);
    case "vertical-space":
      galley.addStrip(block.share * scope.job.textHeight, 0, [], scope.job.nextOrder++);
      return;
  }
}

/**
 * Whether a block belongs on the same page as the previous block. A caption stays with its figure,
 * and the text of a reference entry, such as a directive, stays with the details above it.
 */
function staysWith(block: Block, previous: Block): boolean {
  if (previous.kind === "figure") return block.kind === "paragraph" && block.variant === "centered";
  const isEntry = block.kind === "heading" && block.variant === "entry";
  return previous.kind === "paragraph" && previous.variant === "details" && !isEntry;
}
