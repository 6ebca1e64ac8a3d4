import type { Kid, StructureNode } from "../../model/chapter-pdf.js";
import type { Tag } from "../layout/page.js";

/**
 * Builds a PDF's structure tree, which screen readers follow, from the tags on its pages. A tag is
 * an element such as a heading, a paragraph or a table cell, and each becomes one node.
 */
export class StructureLog {
  /** The nodes, each as [role, index of the parent, kids, details]. The first is the root. */
  readonly nodes: StructureNode[] = [["Sect", -1, []]];
  /** For each node, its tag's number in reading order. */
  private readonly orders = [0];
  private readonly indexByOrder = new Map<number, number>();

  /** Returns the index of a tag's node. The node and its ancestors are made on first use. */
  nodeOf(tag: Tag | undefined): number {
    if (!tag) return 0;
    const known = this.indexByOrder.get(tag.order);
    if (known !== undefined) return known;

    const parent = this.nodeOf(tag.parent);
    const index = this.nodes.length;
    this.nodes.push(tag.details ? [tag.role, parent, [], tag.details] : [tag.role, parent, []]);
    this.orders.push(tag.order);
    this.indexByOrder.set(tag.order, index);
    this.addChild(this.kidsOf(parent), index);
    return index;
  }

  /** Appends marked content or a link to a tag's node, and returns the node's index. */
  add(tag: Tag, kid: Kid): number {
    const node = this.nodeOf(tag);
    this.kidsOf(node).push(kid);
    return node;
  }

  private kidsOf(node: number): Kid[] {
    const [, , kids] = this.nodes[node]!;
    return kids;
  }

  /** Inserts a node in reading order. Footnotes and split table rows are drawn out of order. */
  private addChild(kids: Kid[], node: number): void {
    let at = kids.length;
    while (at > 0 && this.comesAfter(kids[at - 1]!, node)) at--;
    kids.splice(at, 0, node);
  }

  private comesAfter(kid: Kid, node: number): boolean {
    return typeof kid === "number" && this.orders[kid]! > this.orders[node]!;
  }
}
