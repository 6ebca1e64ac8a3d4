// A cross-reference is typeset with a slot after it: a gap that the merge fills with a page number.
// A page needs one only at its first link to each target, and none for a target on the page itself.
// Where it is already clear which page a paragraph falls on, the other slots are never made. The
// rest are removed from the finished page, which leaves their lines looser.
import { sum } from "../../base/collections.js";
import type { Span, Target } from "../../model/document.js";
import type { Galley } from "./galley.js";
import type { Item, Page, Row, SlotItem, TextItem } from "./page.js";
import { closedUp, isTooLooseWithout, ragged } from "./respacing.js";
import { leadingOf, type Scope } from "./scope.js";

/** The average width of a character, in ems, by which the height of a paragraph is estimated. */
const CHARACTER_EMS = 0.6;

/** Says whether a link needs a slot. It must be asked about a page's links in reading order. */
export type NeedsSlot = (target: Target) => boolean;

/** Returns the rule for a page that has the anchors among `items`. */
function ruleFor(items: Item[], document: string | undefined): NeedsSlot {
  const anchors = new Set(items.flatMap((item) => (item.kind === "anchor" ? item.name : [])));
  const cited = new Set<string>();
  return ({ document: to, anchor }) => {
    if (to === document && (!anchor || anchors.has(anchor))) return false;
    const key = `${to}#${anchor}`;
    const isFirst = !cited.has(key);
    cited.add(key);
    return isFirst;
  };
}

function isReference(item: Item): item is SlotItem {
  return item.kind === "slot" && item.use === "reference";
}

/** Returns the rule for a paragraph that is added to a galley next, if its page is already clear. */
export function ruleForParagraph(
  spans: readonly Span[],
  { job, text, width }: Scope,
  galley: Galley,
): NeedsSlot | undefined {
  if (job.design.edition !== "print" || !spans.some(({ style }) => style.link?.cited)) return;
  const length = sum(spans.map((span) => span.text.length)) * CHARACTER_EMS * text.size;
  const height = Math.ceil(length / width) * leadingOf(text, job, job.lang);
  const items = galley.paginator?.stripsOnPageOf(height)?.flatMap((strip) => strip.items);
  if (!items) return undefined;
  const needsSlot = ruleFor(items, job.document);
  for (const { target } of items.filter(isReference)) needsSlot(target!);
  return needsSlot;
}

/**
 * Returns the page without its unneeded slots, which include those in a repeated table header.
 * `document` is the id by which links name the page's own document.
 */
export function withNeededReferences(page: Page, document: string | undefined): Page {
  const { rows } = page;
  const needsSlot = ruleFor(
    rows.flatMap(({ items, repeated }) => (repeated ? [] : items)),
    document,
  );
  const unneeded = rows.map(({ items, repeated }) =>
    items.filter(isReference).filter(({ target }) => repeated || !needsSlot(target!)),
  );
  // If a justified line cannot take up the room that is freed, its whole paragraph turns ragged.
  const paragraphOf = ({ items }: Row): object | undefined =>
    items.find((item): item is TextItem => item.kind === "text" && !!item.line)?.line?.paragraph;
  const raggedParagraphs = new Set(
    rows.filter(({ items }, index) => isTooLooseWithout(unneeded[index]!, items)).map(paragraphOf),
  );
  const closedRows = rows.map((row, index) => {
    const slots = unneeded[index]!;
    const isRagged = raggedParagraphs.size > 0 && raggedParagraphs.has(paragraphOf(row));
    if (!isRagged && slots.length === 0) return row;
    return { ...row, items: (isRagged ? ragged : closedUp)(slots, row.items) };
  });
  return { ...page, rows: closedRows };
}
