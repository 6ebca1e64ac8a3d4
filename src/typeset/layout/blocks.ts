import type { Block } from "../../model/document.js";
import { setBox } from "./boxes.js";
import { setContents, setPageNumber } from "./contents.js";
import { setFigure } from "./figure.js";
import { BREAK, type Galley } from "./galley.js";
import { setHeading, setKicker } from "./headings.js";
import { setIndexEntry } from "./index-entry.js";
import { setCode } from "./listing.js";
import { setDefinitions, setList } from "./lists.js";
import { setParagraph } from "./paragraphs.js";
import type { Scope } from "./scope.js";
import { setTable } from "./table.js";

const TEXT_HOLDERS = new Set<string | undefined>(["TD", "TH", "Lbl", "LBody"]);

function setBlocks(blocks: readonly Block[], scope: Scope, galley: Galley): void {
  const [first] = blocks;
  if (blocks.length === 1 && first?.kind === "paragraph" && TEXT_HOLDERS.has(scope.tag?.role)) {
    return setParagraph(first, scope, galley, true);
  }
  blocks.forEach((block, index) => setBlock(block, blocks[index - 1], scope, galley));
}

export function setBlock(
  block: Block,
  previous: Block | undefined,
  scope: Scope,
  galley: Galley,
): void {
  if (previous && staysWith(block, previous)) galley.discourageBreak(BREAK.widow);

  switch (block.kind) {
    case "heading":
      return setHeading(block, scope, galley);
    case "paragraph":
      return setParagraph(block, scope, galley);
    case "code":
      return setCode(block, scope, galley);
    case "list":
      return setList(block, scope, galley, setBlocks);
    case "definitions":
      return setDefinitions(block, scope, galley, setBlocks);
    case "box":
      return setBox(block, scope, galley, setBlocks);
    case "table":
      return setTable(block, scope, galley, setBlocks);
    case "figure":
      return setFigure(block, scope, galley);
    case "contents":
      return setContents(block, scope, galley);
    case "page-number":
      return setPageNumber(block, scope, galley);
    case "index-entry":
      return setIndexEntry(block, scope, galley);
    case "kicker":
      return setKicker(block, scope, galley);
    case "sink":
      galley.add(block.share * scope.job.pageHeight, 0, [], scope.job.sequence++);
      return;
  }
}

/** A caption stays with its figure, and an entry's text with its head. */
function staysWith(block: Block, previous: Block): boolean {
  if (previous.kind === "figure") return block.kind === "paragraph" && block.variant === "centered";
  const isEntry = block.kind === "heading" && block.variant === "entry";
  return previous.kind === "paragraph" && previous.variant === "details" && !isEntry;
}
