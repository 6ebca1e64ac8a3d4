import type { Design } from "../model/design.js";
import { dictionary, number, reference, references } from "../typeset/draw/syntax.js";
import type { PageMap } from "./page-map.js";
import type { PdfFile } from "./writer/pdf-file.js";

const PAGES_PER_NODE = 64;

/** Writes the pages, which must come in order, and the tree above them. */
export class PageTree {
  /** Our own pages all share one dictionary of fonts and images. */
  readonly resourcesId: number;
  private readonly rootId: number;
  private readonly nodes: number[] = [];
  private written = 0;

  constructor(
    private readonly file: PdfFile,
    private readonly pages: PageMap,
    private readonly paper: Design["paper"],
  ) {
    this.rootId = file.reserve();
    this.resourcesId = file.reserve();
  }

  add(entries: Record<string, string | number | undefined>): void {
    if (this.written % PAGES_PER_NODE === 0) this.startNode();
    const page = {
      Type: "/Page",
      Parent: reference(this.nodes.at(-1)!),
      MediaBox: `[0 0 ${number(this.paper.width)} ${number(this.paper.height)}]`,
      Resources: reference(this.resourcesId),
      ...entries,
    };
    this.file.put(dictionary(page), this.pages.pageId(this.written++));
  }

  /** Adds blank pages until the next one has this index. */
  skipTo(page: number): void {
    while (this.written < page) this.add({});
  }

  finish(): number {
    return this.file.put(
      dictionary({ Type: "/Pages", Kids: references(this.nodes), Count: this.written }),
      this.rootId,
    );
  }

  private startNode(): void {
    const length = Math.min(PAGES_PER_NODE, this.pages.pageCount - this.written);
    const kids = Array.from({ length }, (_, index) => this.pages.pageId(this.written + index));
    const node = {
      Type: "/Pages",
      Parent: reference(this.rootId),
      Kids: references(kids),
      Count: length,
    };
    this.nodes.push(this.file.put(dictionary(node)));
  }
}
