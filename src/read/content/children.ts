import { type Element, isElement, type Node } from "../source/element.js";

/**
 * Hands out an element's children by name, each only once. `rest` returns the children that were
 * never taken, so that the caller can still print them and no text is lost.
 */
export class Children {
  private untaken: Node[];

  constructor(parent: Element) {
    this.untaken = parent.children;
  }

  take(name: string): Element | undefined {
    const found = this.untaken.filter(isElement).find((child) => child.name === name);
    this.untaken = this.untaken.filter((child) => child !== found);
    return found;
  }

  takeAll(name: string): Element[] {
    const matches = (child: Node): child is Element => isElement(child) && child.name === name;
    const found = this.untaken.filter(matches);
    this.untaken = this.untaken.filter((child) => !matches(child));
    return found;
  }

  rest(): Node[] {
    return this.untaken;
  }
}
