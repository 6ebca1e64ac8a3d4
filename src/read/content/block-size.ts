import { largest } from "../../base/collections.js";
import { LIMITS } from "../../base/limits.js";
import { type Element, isElement, rawText } from "../source/element.js";
import { errorAt } from "../source/source-text.js";
import { INLINE_RULES } from "./inline.js";

/** The elements of code listings, which are laid out line by line, as tables are row by row. */
const LISTINGS = new Set(["pre", "highlight"]);

/**
 * Throws for a document that would take minutes to typeset, or more memory than a worker has.
 * Layout must hold a paragraph, a table's row or a listing's line whole, so their size is limited.
 */
export function checkBlockSizes(root: Element): void {
  let totalLines = 0;
  const refuse = (element: Element, what: string, limit: number): never => {
    throw errorAt(element, "limit", `${what} than the limit of ${limit}`);
  };
  /** Counts `all` of an element's characters, and those that lengthen the paragraph around it. */
  const measure = (element: Element, inListing: boolean): { all: number; inline: number } => {
    const isListing = inListing || LISTINGS.has(element.name);
    const size = { all: 0, inline: 0 };
    for (const child of element.children) {
      const childSize = isElement(child)
        ? measure(child, isListing)
        : { all: child.length, inline: child.trim().length };
      size.all += childSize.all;
      size.inline += childSize.inline;
    }
    if (LISTINGS.has(element.name) && !inListing) {
      // The second argument stops `split` once there are enough lines to exceed the limit.
      const lines = rawText(element).split("\n", LIMITS.listingLines + 2);
      totalLines += lines.length;
      if (totalLines > LIMITS.listingLines) {
        refuse(element, "the listings have more lines", LIMITS.listingLines);
      }
      size.inline = largest(lines.map(({ length }) => length));
    }
    const isInline = INLINE_RULES.has(element.name);
    const indivisible = element.name === "tr" ? size.all : size.inline;
    if (indivisible > LIMITS.blockCharacters && !inListing) {
      refuse(element, "a paragraph, a line or a row has more characters", LIMITS.blockCharacters);
    }
    return { all: size.all, inline: isInline ? size.inline : 0 };
  };
  measure(root, false);
}
