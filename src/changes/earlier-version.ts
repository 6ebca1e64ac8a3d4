import path from "node:path";
import { remember } from "../base/collections.js";
import { type Diagnostic, isError, type Report, warning } from "../base/diagnostic.js";
import { Inventory } from "../read/manual/inventory.js";
import { Manual } from "../read/manual/manual.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import { isNavigation, type SourceName } from "../read/manual/names.js";
import { kindAt } from "../read/manual/root.js";
import type { EarlierRoot } from "./earlier-root.js";
import {
  type Comparison,
  type DocumentFacts,
  factsOf,
  listChanges,
  type NamedChange,
} from "./list.js";
import type { MarkOptions } from "./mark.js";

/** The version that a source is compared with. One that is new has no file there. */
export interface EarlierSource extends MarkOptions {
  root: string;
  file: string | undefined;
  lang: string;
}

/** Reads a source of either version. */
type Read = (source: SourceName & { root: string; file: string; home: string }) => Promise<{
  value?: { title: string; module: ModuleFacts | undefined };
  diagnostics: Diagnostic[];
}>;

/** The version of a manual that a change edition is compared with. */
export class EarlierVersion {
  private readonly inventory: Inventory;
  /** For each document that has moved, its earlier id. */
  private readonly moves = new Map<string, string>();
  /** The documents that are gone, with nothing for one that cannot be read. */
  private readonly gone = new Map<string, DocumentFacts | undefined>();

  private readonly searches = new Map<string, Promise<void>>();

  constructor(
    readonly place: EarlierRoot,
    private readonly today: Inventory,
    readonly options: MarkOptions,
  ) {
    this.inventory = new Inventory(new Manual(place.root));
  }

  sourceOf({ id, lang }: SourceName): EarlierSource {
    const source = this.inventory.sourceFor(this.moves.get(id) ?? id, lang);
    const file = source && this.inventory.fileOf(source);
    return { ...this.options, root: this.place.root, file, lang: source?.lang ?? lang };
  }

  /** Reads the documents that are gone. One whose title a new document has is taken to have moved. */
  findGone(lang: string, read: Read, report: Report): Promise<void> {
    return remember(this.searches, lang, () => this.search(lang, read, report));
  }

  private async search(lang: string, read: Read, report: Report): Promise<void> {
    const { today, inventory } = this;
    const onlyIn = (one: Inventory, other: Inventory): SourceName[] =>
      one
        .documents()
        .filter(
          (id) => !other.sourceFor(id, lang) && !(isNavigation(id) && today.manual.hasSitemap()),
        )
        .flatMap((id) => one.sourceFor(id, lang) ?? []);
    const readFrom = (from: Inventory, source: SourceName): ReturnType<Read> =>
      read({
        ...source,
        root: from.manual.files.root,
        file: from.fileOf(source),
        home: today.manual.files.root,
      });

    for (const source of onlyIn(inventory, today)) {
      const { value, diagnostics } = await readFrom(inventory, source);
      for (const fault of diagnostics.filter(isError)) {
        report(unreadableBefore(fault, inventory.fileOf(source)));
      }
      this.gone.set(source.id, value && factsOf(value.title, value.module));
    }
    for (const source of onlyIn(today, inventory)) {
      if (this.gone.size === 0) return;
      const { value } = await readFrom(today, source);
      const name = value && factsOf(value.title, value.module).name;
      const [from] = [...this.gone].find(([, facts]) => facts && facts.name === name) ?? [];
      if (from === undefined) continue;
      this.moves.set(source.id, from);
      this.gone.delete(from);
    }
  }

  /** `covers` picks the documents of either version that this edition is about. */
  changes(
    compared: { id: string; comparison?: Comparison }[],
    lang: string,
    covers: (id: string, isModule: boolean) => boolean,
  ): NamedChange[] {
    const present = compared.map(({ id, comparison }) => {
      const earlierId = this.inventory.sourceFor(this.moves.get(id) ?? id, lang)?.id;
      return { id, earlierId, ...comparison };
    });
    const gone = [...this.gone].map(([id, before]) => ({ id, earlierId: id, before }));
    const isCovered = (id: string): boolean => {
      const { today, inventory } = this;
      return covers(id, (today.sourceFor(id, lang) ? today : inventory).kindOf(id) === "module");
    };
    return listChanges([...present, ...gone]).filter(
      ({ document, from }) =>
        isCovered(document) || (from !== undefined && isCovered(from.split(":")[0]!)),
    );
  }
}

/** For a file outside any manual: the one of the same name that shares most of its path. */
export function earlierLoneFile({ root }: EarlierRoot, file: string, lang: string): EarlierSource {
  const steps = file.split(path.sep);
  const endings = steps.map((_, index) => steps.slice(index + 1).join("/"));
  return { root, file: endings.find((name) => kindAt(path.join(root, name)) === "file"), lang };
}

/** The earlier files may be temporary ones, so the warning stands at today's. */
export function unreadableBefore(fault: Diagnostic, today: string): Diagnostic {
  const place = [fault.file, fault.line, fault.column].filter(Boolean).join(":");
  const text = `its earlier version cannot be read, so its changes are not marked: ${place}: ${fault.message}`;
  return warning("since", text, { file: today, line: 1, column: 1 });
}
