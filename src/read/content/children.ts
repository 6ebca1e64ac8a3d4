import { type Element, isElement, type Node } from "../source/element.js";

/** Hands out an element's children by name, and keeps what nobody asked for, so none is lost. */
export class Children {
  private left: Node[];

  constructor(parent: Element) {
    this.left = parent.children;
  }

  one(name: string): Element | undefined {
    const found = this.left.filter(isElement).find((child) => child.name === name);
    this.left = this.left.filter((child) => child !== found);
    return found;
  }

  all(name: string): Element[] {
    const matches = (child: Node): child is Element => isElement(child) && child.name === name;
    const found = this.left.filter(matches);
    this.left = this.left.filter((child) => !matches(child));
    return found;
  }

  rest(): Node[] {
    return this.left;
  }
}
