import type { Kid, StructureNode } from "../../model/chapter-pdf.js";
import type { Tag } from "../layout/page.js";

/**
 * Builds a chapter PDF's structure tree (its headings, paragraphs, tables and so on, as a screen
 * reader sees them) from the tags that occur on its pages.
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
    return this.nodes[node]![2];
  }

  /**
   * Inserts a node among its siblings in reading order. Appending is not enough, because footnotes
   * and split table rows are drawn after elements that are read later.
   */
  private addChild(kids: Kid[], node: number): void {
    let at = kids.length;
    while (at > 0 && this.comesAfter(kids[at - 1]!, node)) at--;
    kids.splice(at, 0, node);
  }

  private comesAfter(kid: Kid, node: number): boolean {
    return typeof kid === "number" && this.orders[kid]! > this.orders[node]!;
  }
}
