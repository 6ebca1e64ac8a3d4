// Typesets a table: plans its columns, adds its heads and rows, and says where pages may break.
import type { Table } from "../../model/document.js";
import { BREAK_PENALTY, type Galley, shiftedPanel, type TableHeader } from "./galley.js";
import { leadingOf, type Scope, type TypesetBlocks, withTag } from "./scope.js";
import { planTable } from "./table-columns.js";
import { hasLabels, type RowGroup } from "./table-grid.js";
import { isSubheading } from "./table-sections.js";
import { SHORT_LINES, TableTypesetter } from "./table-typesetter.js";

/** Rows that take more than this share of the page's height are not repeated on later pages. */
const MAX_REPEATED_SHARE = 0.3;

/**
 * Appends a table to the galley (the column that pages are cut from). A page that starts inside the
 * table repeats the column heads and the subheading that apply there.
 */
export function typesetTable(
  table: Table,
  outer: Scope,
  galley: Galley,
  typesetBlocks: TypesetBlocks,
): void {
  const { sections, widths, scope } = planTable(table, outer);
  if (sections.length === 0) return;
  const tagged = withTag(scope, "Table");
  const typesetter = new TableTypesetter(table, widths, tagged, galley, typesetBlocks);
  // A synopsis is the shaded table of a directive's syntax and default. It stays with what follows.
  const isSynopsis = table.variant === "synopsis";

  galley.requestSpace(outer.gap * 1.5);
  const top = galley.commitSpace();
  const firstStrip = galley.strips.length;
  if (sections[0]!.heads.length === 0 && !hasLabels(table)) {
    typesetter.addRule(top, "outer", "below");
  }
  for (const { heads, body } of sections) {
    const headers = typesetRepeatable(() => typesetter.typesetHeads(heads), galley, scope);
    typesetBody(body, headers, typesetter, galley, scope);
  }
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

/**
 * Typesets rows that head other rows, and keeps them with what follows. Returns a copy to repeat on
 * later pages in an array, which is empty if there are no such rows or if they are too tall.
 */
function typesetRepeatable(typesetRows: () => void, galley: Galley, { job }: Scope): TableHeader[] {
  const top = galley.y;
  const [firstStrip, firstPanel] = [galley.strips.length, galley.panels.length];
  typesetRows();
  if (galley.strips.length === firstStrip) return [];
  galley.discourageBreak(BREAK_PENALTY.keep);

  const height = galley.y - top;
  if (height > job.textHeight * MAX_REPEATED_SHARE) return [];
  galley.discourageBreaksSince(firstStrip, BREAK_PENALTY.keep);
  const strips = galley.strips
    .slice(firstStrip)
    .sort((a, b) => a.order - b.order)
    .map((strip) => ({
      ...strip,
      items: [...strip.items],
      top: strip.top - top,
      baseline: strip.baseline - top,
    }));
  const panels = galley.panels.slice(firstPanel).map((panel) => shiftedPanel(panel, -top));
  return [{ height, strips, panels, first: galley.strips[firstStrip]! }];
}

/** Typesets the rows under `heads`, and avoids leaving the first or the last alone on a page. */
function typesetBody(
  groups: RowGroup[],
  heads: TableHeader[],
  typesetter: TableTypesetter,
  galley: Galley,
  scope: Scope,
): void {
  const { table } = typesetter;
  const between = hasLabels(table) ? BREAK_PENALTY.inFacts : BREAK_PENALTY.free;
  const besideLoneRow = hasLabels(table) ? BREAK_PENALTY.widow : BREAK_PENALTY.besideLoneRow;
  // The heads, and then the current subheading.
  let headers = heads;
  groups.forEach((rows, index) => {
    const first = galley.strips.length;
    if (isSubheading(rows)) {
      const subheading = typesetRepeatable(() => typesetter.typesetGroup(rows), galley, scope);
      repeatAbove(galley, first, heads);
      // The subheadings of an index are initials, which each of its rows shows anyway.
      headers = table.variant === "index" ? heads : [...heads, ...subheading];
    } else {
      typesetter.typesetGroup(rows);
      repeatAbove(galley, first, headers);
    }
    if (index === groups.length - 1) return;
    galley.discourageBreak(index === 0 || index === groups.length - 2 ? besideLoneRow : between);
    galley.allowPageCuts();
  });
}

/** Makes a page repeat `headers` if it starts with any of the strips from index `first` on. */
function repeatAbove(galley: Galley, first: number, headers: TableHeader[]): void {
  for (const strip of headers.length > 0 ? galley.strips.slice(first) : []) {
    strip.headers = strip.headers ? [...headers, ...strip.headers] : headers;
  }
}
