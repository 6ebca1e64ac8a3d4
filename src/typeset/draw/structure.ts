import type { Kid, StructureNode } from "../../model/chapter-pdf.js";
import type { Tag } from "../layout/page.js";

/** Gathers a part's structure from the tags that turn up on its pages. */
export class StructureLog {
  readonly nodes: StructureNode[] = [["Sect", -1, []]];
  /** For each node, its tag's place in reading order. */
  private readonly orders = [0];
  private readonly indexByOrder = new Map<number, number>();

  /** The index of a tag's node, which is made, with its ancestors, at the first request. */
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

  add(tag: Tag, kid: Kid): number {
    const node = this.nodeOf(tag);
    this.kidsOf(node).push(kid);
    return node;
  }

  private kidsOf(node: number): Kid[] {
    return this.nodes[node]![2];
  }

  /** Footnotes and split rows reach the pages after elements that are read later. */
  private addChild(kids: Kid[], node: number): void {
    let at = kids.length;
    while (at > 0 && this.comesAfter(kids[at - 1]!, node)) at--;
    kids.splice(at, 0, node);
  }

  private comesAfter(kid: Kid, node: number): boolean {
    return typeof kid === "number" && this.orders[kid]! > this.orders[node]!;
  }
}
