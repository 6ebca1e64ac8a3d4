import type { Tag } from "../layout/page.js";
import type { Kid, StructureNode } from "./part.js";

/** Gathers a part's structure from the tags that turn up on its pages. */
export class StructureLog {
  private readonly nodes: StructureNode[] = [{ role: "Sect", parent: -1, kids: [] }];
  private readonly orders = [0];
  private readonly indexes = new WeakMap<Tag, number>();

  /** The index of a tag's node, which is made, with its ancestors, at the first request. */
  nodeOf(tag: Tag | undefined): number {
    if (!tag) return 0;
    const known = this.indexes.get(tag);
    if (known !== undefined) return known;

    const { parent: parentTag, order, ...details } = tag;
    const parent = this.nodeOf(parentTag);
    const index = this.nodes.push({ ...details, parent, kids: [] }) - 1;
    this.orders.push(order);
    this.indexes.set(tag, index);
    this.nodes[parent]!.kids.push(index);
    return index;
  }

  add(tag: Tag, kid: Kid): number {
    const node = this.nodeOf(tag);
    this.nodes[node]!.kids.push(kid);
    return node;
  }

  finish(): StructureNode[] {
    // Footnotes and split rows reach the pages in another order than they are read in.
    for (const { kids } of this.nodes) {
      if (kids.every((kid) => typeof kid === "number"))
        kids.sort((a, b) => this.orders[a]! - this.orders[b]!);
    }
    return this.nodes;
  }
}
