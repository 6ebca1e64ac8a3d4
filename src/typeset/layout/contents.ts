// Typesets tables of contents and other lists whose entries end in page numbers. Each number is a
// slot, a gap of fixed width that the merge fills in later, so its digits never move other text.
import { largest, getOrInsert } from "../../base/collections.js";
import type { Contents, ContentsEntry, PageNumber } from "../../model/document.js";
import { restyled } from "../../model/spans.js";
import { extentOf } from "../text/paragraph.js";
import { BREAK_PENALTY, type ColumnGrid, Galley, shiftStrip, type Strip } from "./galley.js";
import { toSegments } from "./inline.js";
import type { LinkItem } from "./page.js";
import { withChanges, inset, leadingOf, makeTag, type Scope, withTag, withText } from "./scope.js";
import { ascentOf, typesetText } from "./text.js";

/** The width reserved for a page number, in ems (font sizes): enough for five digits. */
export const PAGE_NUMBER_EMS = 2.6;
/** The space between two columns. */
export const GUTTER_EMS = 1.8;
const MAX_COLUMNS = 3;
const MIN_ENTRIES_FOR_COLUMNS = 4;

/** The column grid for each list of entries, so that lists which share a grid measure it once. */
const gridCache = new WeakMap<ContentsEntry[], ColumnGrid | undefined>();

/** Appends a contents list to the galley (the column that pages are cut from). */
export function typesetContents(block: Contents, outer: Scope, galley: Galley): void {
  const size = block.columns || block.small ? outer.job.design.sizes.table : outer.text.size;
  const scope = withTag(withText(outer, { family: "heading", size, align: "left" }), "TOC");
  const peers = block.peers ?? block.entries;
  const grid = block.columns
    ? getOrInsert(gridCache, peers, () => columnsFor(peers, scope))
    : undefined;
  // The paginator tells which lines form one list by this object's identity, so make a copy.
  const columns = grid && { ...grid };
  galley.requestSpace(scope.gap);
  if (columns) typesetInColumns(block.entries, columns, scope, galley);
  else typesetInRows(block.entries, scope, galley);
  galley.requestSpace(scope.gap);
}

function typesetInRows(entries: ContentsEntry[], scope: Scope, galley: Galley): void {
  entries.forEach((entry, index) => {
    if (entry.major) galley.requestSpace(scope.gap * 2);
    if (entry.hasSubentries) galley.requestSpace(scope.gap * 0.6);
    typesetEntry(entry, entry.isSubentry ? inset(scope, scope.text.size * 1.2) : scope, galley);
    if (entry.major) galley.requestSpace(scope.gap * 0.4);
    if (index === entries.length - 1) return;

    // `keep` all but forbids a page break here, and `inShortBlock` only discourages it.
    const leavesOneAlone = index === 0 || entries[index - 1]!.major || index === entries.length - 2;
    if (entry.major || entry.hasSubentries) galley.discourageBreak(BREAK_PENALTY.keep);
    else if (leavesOneAlone) galley.discourageBreak(BREAK_PENALTY.inShortBlock);
  });
}

/** Returns the most columns that keep every entry on one line, or undefined for a single column. */
function columnsFor(entries: ContentsEntry[], scope: Scope): ColumnGrid | undefined {
  const isOneLine = ({ spans }: ContentsEntry): boolean =>
    /^[^\n]+$/.test(spans.map(({ text }) => text).join(""));
  if (entries.length < MIN_ENTRIES_FOR_COLUMNS || !entries.every(isOneLine)) return undefined;
  const em = scope.text.size;
  const widths = entries.map(
    ({ spans }) => extentOf(toSegments(spans, scope.text, scope.job)).line,
  );
  const needed = largest(widths) + (PAGE_NUMBER_EMS + GUTTER_EMS) * em + 1;
  const available = scope.width + GUTTER_EMS * em;
  const count = Math.min(entries.length > 12 ? MAX_COLUMNS : 2, Math.floor(available / needed));
  return count > 1 ? { count, pitch: available / count } : undefined;
}

/**
 * Gives the entries the heights that they would have if they ran across the page, row by row. Once
 * the paginator knows how many rows a page takes, it rearranges them to read down each column.
 */
function typesetInColumns(
  entries: ContentsEntry[],
  columns: ColumnGrid,
  scope: Scope,
  galley: Galley,
): void {
  const column = withChanges(scope, { width: columns.pitch - GUTTER_EMS * scope.text.size });
  const height = leadingOf(scope.text, scope.job, scope.job.lang);
  const rows = Math.ceil(entries.length / columns.count);
  const top = galley.commitSpace();
  const strips = entries.flatMap((entry, index): Strip[] => {
    const entryGalley = new Galley();
    typesetEntry(entry, withText(column, { lineHeight: height / scope.text.size }), entryGalley);
    const row = Math.floor(index / columns.count);
    const endsRow = index % columns.count === columns.count - 1;
    for (const strip of entryGalley.strips) {
      shiftStrip(strip, top + row * height);
      strip.columns = columns;
      if (index === entries.length - 1) strip.penalty = BREAK_PENALTY.free;
      else if (!endsRow) strip.penalty = BREAK_PENALTY.keep;
      else if (row === 0 || row === rows - 2) strip.penalty = BREAK_PENALTY.widow;
      else strip.penalty = BREAK_PENALTY.inLongBlock;
    }
    return entryGalley.strips;
  });
  galley.addPositioned(strips, top + rows * height);
}

/** Typesets one entry: its linked text, a leader (a row of dots), and its page number's slot. */
function typesetEntry(
  { spans, link, major, bookmark }: ContentsEntry,
  outer: Scope,
  galley: Galley,
): void {
  const { colors, sizes } = outer.job.design;
  const scope = major
    ? withText(outer, { bold: true, color: colors.accent, size: sizes.subsection })
    : outer;
  const { size } = scope.text;
  const numberWidth = Math.min(PAGE_NUMBER_EMS * size, scope.width / 3);
  const right = scope.x + scope.width;
  const inner = withTag(withChanges(scope, { width: scope.width - numberWidth }), "TOCI");
  const options = { role: "Reference", hang: 1.2 };
  const last = typesetText(restyled(spans, { link }), inner, galley, options).at(-1);
  const linkArea = last?.strip.items.findLast((item): item is LinkItem => item.kind === "link");
  if (!last || !linkArea || !link || "url" in link.to) return;

  const { items } = last.strip;
  const target = link.to;
  if (bookmark) items.push({ kind: "bookmark", title: bookmark, level: 3, isEntry: false, target });
  // Extend the link over the leader and the page number.
  linkArea.width = right - linkArea.x;
  const numberX = right - numberWidth;
  if (!major) {
    const x = last.right + size / 2;
    items.push({ kind: "leader", x, width: numberX + size / 3 - x, color: colors.muted });
  }
  const use = major ? "major-entry" : "entry";
  items.push({
    kind: "slot",
    use,
    target,
    x: numberX,
    width: numberWidth,
    size,
    tag: linkArea.tag,
  });
}

/** Appends a line that holds only the slot for a link's page number. A URL gets no line. */
export function typesetPageNumber({ link }: PageNumber, scope: Scope, galley: Galley): void {
  if ("url" in link.to) return;
  const { job, x, width, text } = scope;
  const { size } = text;
  const leading = leadingOf(text, job, job.lang);
  const tag = makeTag(job, scope.tag, "P");
  const slot = { kind: "slot", use: "entry", target: link.to, x, width, size, tag } as const;
  galley.addStrip(leading, ascentOf(size, leading), [slot], job.nextOrder++);
}
