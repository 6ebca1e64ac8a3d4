// A document as the index sees it: titles, each with the text under it.
import { allBlocks, contentOf } from "../model/blocks.js";
import type { Block, Heading, Span } from "../model/document.js";
import { plainText } from "../model/spans.js";

export interface TextSection {
  heading: Heading;
  /** Its own paragraphs, up to the next heading. */
  paragraphs: Span[][];
  listings: Span[][];
  /** The syntax and default of a directive, and the terms of lists. */
  syntaxAndTerms: Span[][];
  /** The text of its paragraphs, and of its subsections with their titles, as `countIn` wants it. */
  searchText: string;
}

export function sectionsOf(blocks: Block[]): TextSection[] {
  const sections: TextSection[] = [];
  const open: TextSection[] = [];
  // The generated indexes and the small print of a directive's head treat nothing.
  const isIndexable = (block: Block): boolean =>
    !("variant" in block && (block.variant === "index" || block.variant === "details"));
  for (const block of allBlocks(blocks.filter(isIndexable))) {
    const { spans } = contentOf(block);
    const isHeading = block.kind === "heading" && block.variant !== "label";
    while (isHeading && open.length > 0 && open.at(-1)!.heading.level >= block.level) open.pop();
    if (block.kind === "code") open.at(-1)?.listings.push(spans);
    else if (spans.length > 0) {
      const text = ` ${plainText(spans)
        .toLowerCase()
        .replace(/[-\s("“‘«'’]+/g, " ")} .`;
      for (const section of open) section.searchText += text;
      if (block.kind === "paragraph") open.at(-1)?.paragraphs.push(spans);
      const isKey = block.kind === "paragraph" && ["command", "term"].includes(block.variant ?? "");
      if (isKey) open.at(-1)?.syntaxAndTerms.push(spans);
    }
    if (!isHeading) continue;
    open.push({ heading: block, paragraphs: [], listings: [], syntaxAndTerms: [], searchText: "" });
    sections.push(open.at(-1)!);
  }
  return sections;
}
