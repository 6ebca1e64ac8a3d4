// Decides which column heads apply to which rows of a table. A table may have further rows of heads
// in its middle, and each replaces the heads above it.
import { rowGroups } from "../../model/blocks.js";
import type { Cell } from "../../model/document.js";
import type { Grid, GridCell, RowGroup } from "./table-grid.js";

/** A section is some consecutive rows of a table, and the rows of column heads that open them. */
export interface TableSection {
  /** The rows of heads. There are none if the source has none, or if it is unclear which apply. */
  heads: RowGroup[];
  /** The rows of data, and any subheadings among them. */
  body: RowGroup[];
}

/** Divides a table into sections: at each new row of heads, and wherever the heads are in doubt. */
export function sectionsOf({ rows }: Grid): TableSection[] {
  const groups = rowGroups(rows);
  // Heads need data under them. Rows of header cells at the end are totals or the like.
  const lastData = groups.findLastIndex((group) => !isColumnHeads(group) && !isSubheading(group));
  // A subheading that starts the table and has no fellows is the table's title, and so a head.
  const hasTitle = groups.findLastIndex(isSubheading) === 0;
  const sections: TableSection[] = [];
  groups.forEach((group, index) => {
    const isHeads = index < lastData && (isColumnHeads(group) || (hasTitle && index === 0));
    const rowAbove = sections.at(-1)?.body.at(-1);
    const startsSection = rowAbove && (isHeads || mayHaveNewHeads(group, rowAbove));
    if (index === 0 || startsSection) sections.push({ heads: [], body: [] });
    sections.at(-1)![isHeads ? "heads" : "body"].push(group);
  });
  return sections;
}

/** Whether a row group is one header cell across several columns. */
export function isSubheading(rows: RowGroup): boolean {
  const [only] = rows[0]!;
  return rows.length === 1 && rows[0]!.length === 1 && only!.header && only!.columnSpan > 1;
}

/** Whether a cell shows nothing. Writers fill such cells with a no-break space. */
export function isBlank({ blocks }: Cell): boolean {
  return blocks.every(
    (block) => block.kind === "paragraph" && block.spans.every(({ text }) => text.trim() === ""),
  );
}

/** Whether rows consist of column heads. Blank data cells may be among them, as in a corner. */
function isColumnHeads(group: RowGroup): boolean {
  if (isSubheading(group)) return false;
  const cells = group.flat();
  const data = cells.filter(({ header }) => !header);
  return data.length === 0 || (data.every(isBlank) && cells.some(isLaterHeaderCell));
}

/**
 * Whether a row of data has a header cell where the row above has data. That cell may be a new head
 * for its column, or only a value that the writer wanted in bold.
 */
function mayHaveNewHeads(group: RowGroup, above: RowGroup): boolean {
  const isUnderData = ({ column }: GridCell): boolean =>
    above.at(-1)!.some((cell) => cell.column === column && !cell.header);
  return group[0]!.some((cell) => isLaterHeaderCell(cell) && isUnderData(cell));
}

/** Whether a cell is a header cell with text, outside the first column, where it heads its row. */
function isLaterHeaderCell(cell: GridCell): boolean {
  return cell.header && cell.column > 0 && !isBlank(cell);
}
