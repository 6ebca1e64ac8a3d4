import { remember } from "../base/collections.js";
import type { Report } from "../base/diagnostic.js";
import { findEarlier } from "../changes/earlier-root.js";
import { EarlierVersion } from "../changes/earlier-version.js";
import { Inventory } from "../read/manual/inventory.js";
import { ENGLISH } from "../read/manual/language.js";
import { Manual } from "../read/manual/manual.js";
import type { SourceName } from "../read/manual/names.js";
import { manualTitle } from "../read/manual/title.js";
import type { Run, Step } from "../run/run.js";
import type { SourceTask } from "../tasks/read.js";
import type { ReadyPart } from "../tasks/stored-part.js";
import type { InputOf, OutputOf, TaskKind } from "../tasks/tasks.js";

export interface ChangeOrder {
  since?: string;
  redline?: boolean;
  onlyChanged?: boolean | "sections";
}

/** A manual's tree as one run sees it, with the English parts that its books have in common. */
export class SourceTree {
  readonly manual: Manual;
  readonly inventory: Inventory;
  /** The version that a change edition is compared with. */
  readonly earlier: EarlierVersion | undefined;
  readonly report: Report;
  private readonly own: SourceTask["own"];
  private readonly shared = new Map<string, Promise<ReadyPart | undefined>>();

  /** Diagnostics name files under `root` as it is written. They are read from where it led at first. */
  constructor(
    readonly root: string,
    readonly run: Run,
    { since, redline, onlyChanged }: ChangeOrder = {},
  ) {
    run.noteInput(root);
    this.manual = new Manual(root, run.noteInput);
    this.inventory = new Inventory(this.manual);
    this.own = this.inventory.ownDocuments();
    this.report = run.log.under(root);
    if (since !== undefined) {
      this.earlier = new EarlierVersion(findEarlier(since, root, run.workspace), this.inventory, {
        redline,
        excerpt: onlyChanged === "sections",
      });
    }
  }

  get website(): string {
    return this.run.baseUrl ?? this.manual.website();
  }

  title(lang: string): string {
    return manualTitle(this.manual, this.inventory, lang);
  }

  taskFor(source: SourceName): SourceTask {
    const { manual, inventory, own, earlier } = this;
    const file = inventory.fileOf(source);
    return { root: manual.files.root, file, ...source, own, since: earlier?.sourceOf(source) };
  }

  /** Has a task done on one of its sources. */
  call<K extends TaskKind>(
    kind: K,
    task: InputOf<K> & { file: string },
    step: Step = {},
  ): Promise<OutputOf<K> | undefined> {
    return this.run.call(kind, task, { root: this.root, file: task.file, ...step });
  }

  part(source: SourceName, rest: Partial<SourceTask>): Promise<ReadyPart | undefined> {
    const task = { ...this.taskFor(source), ...rest };
    const make = (): Promise<ReadyPart | undefined> => this.call("source", task);
    const isShared = task.book === "whole" && task.lang === ENGLISH && !task.catalog;
    const work = isShared ? remember(this.shared, task.file, make) : make();
    return this.run.log.counted(work, "layout", task.file);
  }
}
