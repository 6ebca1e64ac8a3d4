// Divides a document into sections, in the form in which the index searches them.
import { allBlocks, contentOf } from "../model/blocks.js";
import type { Block, Heading, Span } from "../model/document.js";
import { plainText } from "../model/spans.js";

/** A heading with the text under it. */
export interface TextSection {
  heading: Heading;
  /** The section's paragraphs, up to the next heading of any level. */
  paragraphs: Span[][];
  /** The section's blocks of code. */
  listings: Span[][];
  /** The syntax and default of a directive, and the terms of definition lists. */
  syntaxAndTerms: Span[][];
  /**
   * The text of the section and of its subsections with their titles, without listings. It is in
   * lower case with a space before each word, as `Wording.countIn` needs it.
   */
  searchText: string;
}

/** Returns a section for each heading. Text before the first heading is left out. */
export function sectionsOf(blocks: Block[]): TextSection[] {
  const sections: TextSection[] = [];
  // The current section and the sections that enclose it, the outermost first.
  const open: TextSection[] = [];
  // Generated indexes and the small print under a directive's heading discuss no subject.
  const isIndexable = (block: Block): boolean =>
    !("variant" in block && (block.variant === "index" || block.variant === "details"));
  for (const block of allBlocks(blocks.filter(isIndexable))) {
    const { spans } = contentOf(block);
    const isHeading = block.kind === "heading" && block.variant !== "label";
    while (isHeading && open.length > 0 && open.at(-1)!.heading.level >= block.level) open.pop();
    if (block.kind === "code") open.at(-1)?.listings.push(spans);
    else if (spans.length > 0) {
      const lowerCase = plainText(spans).toLowerCase();
      // The full stop keeps a phrase from matching across two blocks.
      const text = ` ${lowerCase.replace(/[-\s("“‘«'’]+/g, " ")} .`;
      for (const section of open) section.searchText += text;
      if (block.kind === "paragraph") {
        const isSyntaxOrTerm = block.variant === "command" || block.variant === "term";
        open.at(-1)?.paragraphs.push(spans);
        if (isSyntaxOrTerm) open.at(-1)?.syntaxAndTerms.push(spans);
      }
    }
    if (!isHeading) continue;
    open.push({ heading: block, paragraphs: [], listings: [], syntaxAndTerms: [], searchText: "" });
    sections.push(open.at(-1)!);
  }
  return sections;
}
