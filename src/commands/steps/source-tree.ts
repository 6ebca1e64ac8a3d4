import { remember } from "../../base/collections.js";
import { revisionOf } from "../../read/manual/git.js";
import { Inventory } from "../../read/manual/inventory.js";
import { ENGLISH } from "../../read/manual/language.js";
import { Manual } from "../../read/manual/manual.js";
import type { SourceName } from "../../read/manual/names.js";
import { manualTitle } from "../../read/manual/title.js";
import type { Run } from "../run/run.js";
import type { ReadyPart, SourceOrder, SourceTask } from "../tasks/tasks.js";
import type { EarlierVersion } from "./earlier-version.js";

/** A manual's tree as one run sees it, with the English parts that its books have in common. */
export class SourceTree {
  readonly manual: Manual;
  readonly inventory: Inventory;
  readonly root: string;
  /** The version that a change edition is compared with. */
  earlier: EarlierVersion | undefined;
  private own: SourceOrder["own"];
  private checkout: { revision: string | undefined } | undefined;
  private shared: Map<string, Promise<ReadyPart | undefined>> | undefined;

  constructor(
    root: string,
    readonly run: Run,
  ) {
    this.root = root;
    run.noteInput(root);
    this.manual = new Manual(root, (file) => run.noteInput(file));
    this.inventory = new Inventory(this.manual);
  }

  get revision(): string | undefined {
    return (this.checkout ??= { revision: revisionOf(this.manual.files.root) }).revision;
  }

  get website(): string {
    return this.run.baseUrl ?? this.manual.website();
  }

  title(lang: string): string {
    return manualTitle(this.manual, this.inventory, lang);
  }

  /** Keeps the parts of books from now on, for a run that makes several. */
  shareParts(): void {
    this.shared = new Map();
  }

  /** The task for one of its sources. */
  taskFor(source: SourceName): SourceTask {
    const { inventory, earlier } = this;
    this.own ??= inventory.ownDocuments();
    return {
      root: this.manual.files.root,
      file: inventory.fileOf(source),
      ...source,
      own: this.own,
      since: earlier?.sourceOf(source),
    };
  }

  part(source: SourceName, rest: Partial<SourceOrder>): Promise<ReadyPart | undefined> {
    const { root } = this;
    const order = { ...this.taskFor(source), ...rest };
    const make = (): Promise<ReadyPart | undefined> => this.run.call("source", order, { root });
    const isShared = order.book === "whole" && order.lang === ENGLISH && !order.catalog;
    return this.run.counted(
      isShared && this.shared
        ? remember(this.shared, `${order.file} ${order.html?.join()}`, make)
        : make(),
      {
        phase: "layout",
        file: order.file,
      },
    );
  }
}
