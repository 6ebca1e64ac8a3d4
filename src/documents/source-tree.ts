// documents/ connects a manual's files to a run, which is one command's workers and log. It finds
// the document that an argument means, has it typeset, plans its PDF, and holds the earlier version
// for `--since`.
import { getOrInsert } from "../base/collections.js";
import type { Report } from "../base/diagnostic.js";
import { ENGLISH } from "../read/files/language.js";
import type { SourceName } from "../read/files/names.js";
import { Inventory } from "../read/manual/inventory.js";
import { Manual } from "../read/manual/manual.js";
import { manualTitle } from "../read/manual/title.js";
import type { Run, Step } from "../run/run.js";
import type { SourceTask } from "../tasks/read.js";
import type { SourceChapter } from "../tasks/source-chapter.js";
import type { InputOf, OutputOf, TaskKind } from "../tasks/tasks.js";

/** A manual as one run sees it. It creates the workers' tasks for the manual's sources. */
export class SourceTree {
  readonly manual: Manual;
  readonly inventory: Inventory;
  readonly report: Report;
  private readonly repositoryDocuments: SourceTask["repositoryDocuments"];
  /** The English chapter PDFs by file, shared by all whole books that print them untranslated. */
  private readonly sharedChapters = new Map<string, Promise<SourceChapter | undefined>>();

  /**
   * Diagnostics name files under `root` as it is written. If `root` is a symbolic link, the files
   * are read from where it leads now, even if it changes later.
   */
  constructor(
    readonly root: string,
    readonly run: Run,
  ) {
    run.recordInput(root);
    this.manual = new Manual(root, run.recordInput);
    this.inventory = new Inventory(this.manual);
    this.repositoryDocuments = this.inventory.repositoryDocuments();
    this.report = run.log.reporterFor(root);
  }

  get website(): string {
    return this.run.baseUrl ?? this.manual.website();
  }

  title(lang: string): string {
    return manualTitle(this.manual, this.inventory, lang);
  }

  /** Returns the input that every task on a source needs. */
  taskFor(source: SourceName): SourceTask {
    const { manual, inventory, repositoryDocuments } = this;
    return {
      root: manual.files.root,
      file: inventory.fileOf(source),
      ...source,
      repositoryDocuments,
    };
  }

  /** Has a worker do a task on one of the manual's files. Returns `undefined` if it fails. */
  call<K extends TaskKind>(
    kind: K,
    task: InputOf<K> & { file: string },
    step: Step = {},
  ): Promise<OutputOf<K> | undefined> {
    return this.run.call(kind, task, { root: this.root, file: task.file, ...step });
  }

  /** Typesets a source into a chapter PDF, the merge's input. Returns `undefined` if that fails. */
  typeset(
    source: SourceName,
    taskOptions: Partial<SourceTask>,
  ): Promise<SourceChapter | undefined> {
    const task = { ...this.taskFor(source), ...taskOptions };
    const make = (): Promise<SourceChapter | undefined> => this.call("source", task);
    const isShared = task.book === "whole" && task.lang === ENGLISH && !task.catalog;
    const work = isShared ? getOrInsert(this.sharedChapters, task.file, make) : make();
    return this.run.log.countStep(work, "layout", task.file);
  }
}
