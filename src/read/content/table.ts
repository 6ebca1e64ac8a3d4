import { sum } from "../../base/collections.js";
import { LIMITS } from "../../base/limits.js";
import { type Block, cell, type Cell, type Table } from "../../model/document.js";
import {
  childNamed,
  childrenExcept,
  childrenNamed,
  type Element,
  isElement,
  type Node,
} from "../source/element.js";
import { faultAt } from "../source/source-text.js";
import { type Context, type Convert, warnUnknown } from "./context.js";
import { type Member, membersOf } from "./lists.js";
import { asDefinition, mapsVariables } from "./terms.js";

export function table(element: Element, context: Context, convert: Convert): Block[] {
  const nodes = unwrapRows(childrenExcept(element, "columnspec"), context);
  const written = membersOf(nodes, "tr");
  const cellsOf = (row: Member): Member[] => membersOf(row.nodes, "td", "th");
  const defines =
    !context.listsVariables || !mapsVariables(written.map((row) => cellsOf(row)[1]?.element));
  const rows = written.map((row) => {
    const cells = cellsOf(row).map((member, column) =>
      toCell(
        member,
        column === 0 && defines ? asDefinition(member.element, context) : context,
        convert,
      ),
    );
    if (sum(cells.map(({ columnSpan }) => columnSpan)) > LIMITS.tableColumns) {
      const message = `the row has more columns than the limit of ${LIMITS.tableColumns}`;
      throw faultAt(row.element ?? element, "limit", message);
    }
    return cells;
  });
  const columns = childrenNamed(childNamed(element, "columnspec"), "column");
  const hints = columns.map((column) => Number(column.attributes.width));
  const areUsable = hints.length > 0 && hints.every((hint) => hint > 0 && Number.isFinite(hint));
  return [
    { kind: "table", variant: variantOf(element), rows, hints: areUsable ? hints : undefined },
  ];
}

/** Finds the rows in HTML's `thead` and `tbody`, which the manual does not have. */
function unwrapRows(nodes: Node[], context: Context): Node[] {
  return nodes.flatMap((node) => {
    if (!isElement(node) || node.name === "tr" || !childNamed(node, "tr")) return [node];
    warnUnknown(context, node);
    return node.children;
  });
}

function variantOf({ attributes }: Element): Table["variant"] {
  if (attributes.style === "zebra") return "zebra";
  return attributes.style === "data" || Number(attributes.border) > 0 ? "grid" : "plain";
}

function toCell({ element, nodes }: Member, context: Context, convert: Convert): Cell {
  if (!element) return cell(convert(nodes, context));
  return {
    header: element.name === "th",
    columnSpan: spanOf(element, "colspan", LIMITS.tableColumns),
    rowSpan: spanOf(element, "rowspan", LIMITS.tableRowSpan),
    centered: element.attributes.class === "centered",
    blocks: convert(nodes, context),
  };
}

function spanOf(element: Element, attribute: string, limit: number): number {
  const count = parseInt(element.attributes[attribute] ?? "", 10);
  if (count > limit) throw faultAt(element, "limit", `${attribute} is above the limit of ${limit}`);
  return count >= 1 ? count : 1;
}
