// Typesets a table: plans its columns, adds its header and body, and says where pages may break.
import { rowGroups } from "../../model/blocks.js";
import type { Table } from "../../model/document.js";
import { BREAK_PENALTY, type Galley, shiftedPanel, type TableHeader } from "./galley.js";
import { leadingOf, type Scope, type TypesetBlocks, withTag } from "./scope.js";
import { planTable } from "./table-columns.js";
import { hasData, hasLabels, type RowGroup } from "./table-grid.js";
import { SHORT_LINES, TableTypesetter } from "./table-typesetter.js";

/** A header that takes more than this share of the page's height is printed only once. */
const MAX_REPEATED_HEADER_SHARE = 0.3;

/** Appends a table to the galley (the column that pages are cut from). Header rows repeat. */
export function typesetTable(
  table: Table,
  outer: Scope,
  galley: Galley,
  typesetBlocks: TypesetBlocks,
): void {
  const { grid, widths, scope } = planTable(table, outer);
  const groups = rowGroups(grid.rows);
  if (groups.length === 0) return;
  const headerCount = countHeaderGroups(groups);
  const tagged = withTag(scope, "Table");
  const typesetter = new TableTypesetter(table, widths, tagged, galley, typesetBlocks);
  // A synopsis is the shaded table of a directive's syntax and default. It stays with what follows.
  const isSynopsis = table.variant === "synopsis";

  galley.requestSpace(outer.gap * 1.5);
  const top = galley.commitSpace();
  const firstStrip = galley.strips.length;
  const header = typesetHeader(groups.slice(0, headerCount), typesetter, galley, scope);
  if (headerCount === 0 && !hasLabels(table)) typesetter.addRule(top, "outer", "below");
  typesetBody(groups.slice(headerCount), header, hasLabels(table), typesetter, galley);
  // Keep a short table on one page, and also a table that is meant to be read at a glance.
  const height = galley.y - top;
  const isShort = height < SHORT_LINES * leadingOf(scope.text, scope.job, scope.job.lang);
  if (isShort) galley.discourageBreaksSince(firstStrip, BREAK_PENALTY.inShortBlock);
  if ((table.isWhole ?? isSynopsis) && height < scope.job.textHeight / 2) {
    galley.discourageBreaksSince(firstStrip, BREAK_PENALTY.widow);
  }
  if (isSynopsis) {
    galley.discourageBreak(BREAK_PENALTY.widow);
    return galley.addExactSpace(outer.gap / 2);
  }
  typesetter.addRule(galley.y, hasLabels(table) ? "hairline" : "outer");
  galley.requestSpace(outer.gap * 1.5);
}

/** Whether a row group (rows tied by `rowSpan`, or one row) is one header cell across columns. */
function isSubheading(rows: RowGroup): boolean {
  const [only] = rows[0]!;
  return rows.length === 1 && rows[0]!.length === 1 && only!.header && only!.columnSpan > 1;
}

/**
 * Counts the leading row groups that form the header of the whole table. A subheading at their end
 * applies only until the next subheading, so is left to the body, unless it is the only heading.
 */
function countHeaderGroups(groups: RowGroup[]): number {
  const count = Math.max(0, groups.findIndex(hasData));
  const hasLaterSubheading = groups.slice(count).some(isSubheading);
  const endsWithSubheading =
    count > 0 && isSubheading(groups[count - 1]!) && (count > 1 || hasLaterSubheading);
  return endsWithSubheading ? count - 1 : count;
}

/**
 * Typesets the header rows and keeps them with the body. Returns a copy to repeat on later pages,
 * or undefined if there is no header or it is too tall to repeat.
 */
function typesetHeader(
  groups: RowGroup[],
  typesetter: TableTypesetter,
  galley: Galley,
  { job }: Scope,
): TableHeader | undefined {
  if (groups.length === 0) return undefined;
  const top = galley.y;
  const [firstStrip, firstPanel] = [galley.strips.length, galley.panels.length];
  for (const rows of groups) typesetter.typesetGroup(rows, { isHeader: true });
  typesetter.addRule(top, "outer", "below");
  typesetter.addRule(galley.y, "header");
  galley.discourageBreak(BREAK_PENALTY.keep);

  const height = galley.y - top;
  if (height > job.textHeight * MAX_REPEATED_HEADER_SHARE) return undefined;
  galley.discourageBreaksSince(firstStrip, BREAK_PENALTY.keep);
  const strips = galley.strips.slice(firstStrip).sort((a, b) => a.order - b.order);
  return {
    height,
    strips: strips.map((strip) => ({
      ...strip,
      items: [...strip.items],
      top: strip.top - top,
      baseline: strip.baseline - top,
    })),
    panels: galley.panels.slice(firstPanel).map((panel) => shiftedPanel(panel, -top)),
    first: galley.strips[firstStrip]!,
  };
}

/** Typesets the body rows, and avoids leaving the first or the last row alone on a page. */
function typesetBody(
  groups: RowGroup[],
  header: TableHeader | undefined,
  isLabelled: boolean,
  typesetter: TableTypesetter,
  galley: Galley,
): void {
  const between = isLabelled ? BREAK_PENALTY.inFacts : BREAK_PENALTY.free;
  const besideLoneRow = isLabelled ? BREAK_PENALTY.widow : BREAK_PENALTY.besideLoneRow;
  const headers = header && [header];
  groups.forEach((rows, index) => {
    const first = galley.strips.length;
    typesetter.typesetGroup(rows, { isOdd: index % 2 === 1 });
    for (const strip of headers ? galley.strips.slice(first) : []) {
      strip.headers = strip.headers ? [...headers!, ...strip.headers] : headers;
    }
    if (index === groups.length - 1) return;
    if (isSubheading(rows)) galley.discourageBreak(BREAK_PENALTY.keep);
    galley.discourageBreak(index === 0 || index === groups.length - 2 ? besideLoneRow : between);
    galley.allowPageCuts();
  });
}
