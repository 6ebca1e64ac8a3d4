// Finds the paragraphs which say that something has been renamed, replaced or deprecated.
import { collapseSpace } from "../../base/strings.js";
import { allBlocks, contentOf } from "../../model/blocks.js";
import type { Document, Term } from "../../model/document.js";
import { plainText } from "../../model/spans.js";

/** A remark is a paragraph or a box's title that may tell what became of a directive or module. */
export interface Remark {
  text: string;
  /** The words in it that are marked as code, or as the names of directives or modules. */
  names: string[];
  /** The anchor of the section or directive that contains it, or `undefined` in the summary. */
  anchor: string | undefined;
  isInDirective: boolean;
}

const CHANGE_WORDS =
  /renam|replac|deprecat|obsolete|supersed|removed|old name|was called|formerly|previously|instead|no effect/i;
const NAME_KINDS: Term["kind"][] = ["directive", "module"];

/** Lists a document's remarks. It looks for English words, so the document should be English. */
export function remarksIn({ blocks }: Document): Remark[] {
  const remarks: Remark[] = [];
  let anchor: string | undefined;
  let isInDirective = false;
  for (const block of allBlocks(blocks)) {
    if (block.kind === "heading" && block.level > 1 && block.variant !== "label") {
      const startsDirective = block.variant === "entry";
      // A module's directives come last, so any other heading among them is inside a directive.
      if (startsDirective || !isInDirective) anchor = block.spans[0]?.anchor;
      isInDirective ||= startsDirective;
    }
    if (block.kind !== "paragraph" && block.kind !== "box") continue;
    const { spans } = contentOf(block);
    const text = collapseSpace(plainText(spans).replaceAll("\u00a0", " "));
    if (!CHANGE_WORDS.test(text)) continue;
    const marked = spans.filter(
      ({ style }) => style.code || (style.term && NAME_KINDS.includes(style.term.kind)),
    );
    const names = marked.flatMap((span) => span.text.match(/\w+/g) ?? []);
    remarks.push({ text, names, anchor, isInDirective });
  }
  return remarks;
}
