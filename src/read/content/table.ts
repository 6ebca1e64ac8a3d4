// Converts a `table` element, from the manual's XML or from HTML.
import { sum } from "../../base/collections.js";
import { LIMITS } from "../../base/limits.js";
import { type Block, cell, type Cell } from "../../model/document.js";
import {
  childNamed,
  childrenExcept,
  childrenNamed,
  type Element,
  isElement,
  type Node,
} from "../source/element.js";
import { errorAt } from "../source/source-text.js";
import { type Context, type Convert, warnUnknown } from "./context.js";
import { type Member, membersOf } from "./lists.js";
import { definitionContext, listsRenamedVariables } from "./terms.js";

const ALIGNMENTS = new Map<string, Cell["align"]>([
  ["center", "center"],
  ["middle", "center"],
  ["right", "right"],
  ["end", "right"],
]);

/** A row before its cells are converted: a `tr`, or stray content that stands between rows. */
interface SourceRow extends Member {
  /** The number of rows from this row to the end of its group, which limits a cell's row span. */
  rowsLeft: number;
  align: string | undefined;
}

export function table(element: Element, context: Context, convert: Convert): Block[] {
  const captions = childrenNamed(element, "caption").flatMap(({ children }) =>
    convert(children, { ...context, variant: "caption" }),
  );
  const sourceRows = rowsOf(childrenExcept(element, "columnspec", "caption"), undefined, context);
  const cellsOf = (row: Member): Member[] => membersOf(row.nodes, "td", "th");
  // A row's first cell may go into the book's index, unless it is the old name of a variable.
  const mayDefineTerms =
    !context.listsVariables ||
    !listsRenamedVariables(sourceRows.map((row) => cellsOf(row)[1]?.element));
  const rows = sourceRows.map((row) => {
    const cells = cellsOf(row).map((member, column) => {
      const inner =
        column === 0 && mayDefineTerms ? definitionContext(member.element, context) : context;
      return toCell(member.element, row, convert(member.nodes, inner));
    });
    if (sum(cells.map(({ columnSpan }) => columnSpan)) > LIMITS.tableColumns) {
      const message = `the row has more columns than the limit of ${LIMITS.tableColumns}`;
      throw errorAt(row.element ?? element, "limit", message);
    }
    return cells;
  });
  // The manual has no element for a caption, so writers make a table with a single header cell.
  const [only, second] = rows.flat();
  if (only?.header && !second) return [...captions, ...only.blocks.map(asCaption)];
  const columns = childrenNamed(childNamed(element, "columnspec"), "column");
  const hints = columns.map((column) => Number(column.attributes.width));
  const areUsable = hints.length > 0 && hints.every((hint) => hint > 0 && Number.isFinite(hint));
  // All tables have one style in print, whatever borders or stripes the source asks for.
  return [
    ...captions,
    { kind: "table", variant: "plain", rows, widthHints: areUsable ? hints : undefined },
  ];
}

function asCaption(block: Block): Block {
  return block.kind === "paragraph" ? { ...block, variant: "caption" } : block;
}

/**
 * Flattens a table's children into rows, which inherit the alignment of their group. The HTML
 * reader makes a `rowgroup` of `tbody` and the like; the manual's XML has no such element.
 */
function rowsOf(nodes: Node[], align: string | undefined, context: Context): SourceRow[] {
  const isGroup = (node: Node): node is Element =>
    isElement(node) &&
    (node.name === "rowgroup" || (node.name !== "tr" && childNamed(node, "tr") !== undefined));
  const groupNames = new Set(nodes.filter(isGroup).map(({ name }) => name));
  const members = membersOf(nodes, "tr", ...groupNames);
  // Go backwards, to count the rows that remain in each group.
  let rowsLeft = 0;
  const rows = members.toReversed().map((member): SourceRow[] => {
    const { element } = member;
    const rowAlign = element?.attributes.align ?? align;
    if (!element || element.name === "tr") {
      return [{ ...member, rowsLeft: ++rowsLeft, align: rowAlign }];
    }
    if (element.name !== "rowgroup") warnUnknown(context, element);
    rowsLeft = 0;
    return rowsOf(element.children, rowAlign, context);
  });
  return rows.reverse().flat();
}

function toCell(element: Element | undefined, row: SourceRow, blocks: Block[]): Cell {
  if (!element) return cell(blocks);
  const { class: kind, align = kind === "centered" ? "center" : row.align } = element.attributes;
  // As in HTML, rowspan="0" reaches the end of the row's group, and no cell reaches further.
  const rowSpan = cellSpanOf(element, "rowspan", LIMITS.tableRowSpan) || Infinity;
  return {
    header: element.name === "th",
    columnSpan: cellSpanOf(element, "colspan", LIMITS.tableColumns) || 1,
    rowSpan: Math.min(rowSpan, row.rowsLeft),
    align: ALIGNMENTS.get(align?.trim().toLowerCase() ?? ""),
    blocks,
  };
}

function cellSpanOf(element: Element, attribute: string, limit: number): number {
  const count = parseInt(element.attributes[attribute] ?? "", 10);
  if (count > limit) throw errorAt(element, "limit", `${attribute} is above the limit of ${limit}`);
  return count >= 0 ? count : 1; // A missing or invalid attribute gives NaN, and so 1.
}
