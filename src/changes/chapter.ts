// Writes what a book says about its changes: lines for the cover, notes for the table of contents,
// and the chapter "Changes since …". `messages` has the translated texts, by id.
import path from "node:path";
import { groupBy } from "../base/collections.js";
import { type Block, type Document, type Link, paragraph, span } from "../model/document.js";
import { collatorFor } from "../read/files/language.js";
import { FIELDS, isEquivalentDefault } from "../read/manual/fields.js";
import type { Messages } from "../read/manual/messages.js";
import { type Change, toPublicChanges, type NamedChange } from "./list.js";
import { removedAnchor } from "./mark.js";
import { ReportBlocks } from "./report-blocks.js";

interface ChangeReportInput {
  changes: NamedChange[];
  /** The name of the earlier version, such as `2.4.54`. */
  since: string;
  /** Whether the book is a redline, which prints removed text struck through. */
  redline?: boolean;
  /** Whether the book has only the changed documents, or only their changed sections. */
  onlyChanged?: boolean | "sections";
}

export interface ChangeReport {
  changes: Change[];
  /** The name of the earlier version. */
  since: string;
  coverLines: string[];
  /** The word, such as "new", that the table of contents adds to a document, by document id. */
  notes: Map<string, string>;
  /** The chapter of changes, with the name by which links reach it. */
  chapter: Document & { name: string };
}

/** Returns a document's title, or `undefined` if it is not printed and so cannot be linked to. */
type TitleOf = (document: string) => string | undefined;

export function changeReport(
  input: ChangeReportInput,
  titleOf: TitleOf,
  messages: Messages,
): ChangeReport {
  const { changes, since: version, onlyChanged } = input;
  const title = messages.text("changessince", { version });
  const coverLines = [title, messages.text("changesmarked", { version })];
  if (onlyChanged) {
    coverLines.push(messages.text(onlyChanged === "sections" ? "onlysections" : "onlychanged"));
  }
  const notes = new Map<string, string>();
  for (const { id, change } of changes.filter(({ kind }) => kind === "document")) {
    notes.set(id, messages.text(change === "added" ? "newmark" : "changedmark"));
  }
  // If the book has a document with the id "changes", that document keeps the name.
  const name = titleOf("changes") === undefined ? "changes" : "changes:since";
  const writer = new ChangesChapterWriter(input, titleOf, messages);
  const chapter = { ...changesChapter(title, writer, messages), name };
  return { changes: toPublicChanges(changes), since: version, coverLines, notes, chapter };
}

function changesChapter(title: string, writer: ChangesChapterWriter, messages: Messages): Document {
  const { lang } = messages;
  const states = ["removed", "added", "moved"] as const;
  const lists = [
    // Changed defaults come first, since they alter how a running server behaves.
    ...writer.fieldTable("changeddefaults"),
    ...states.flatMap((state) => writer.changeTable(state, "directive")),
    ...writer.fieldTable("changeddirectives"),
    ...states.flatMap((state) => writer.changeTable(state, "document")),
    ...writer.changedDocumentList(),
  ];
  const heading: Block = { kind: "heading", level: 1, spans: [span(title, { lang })] };
  const body =
    lists.length > 0
      ? [writer.legend(), ...lists]
      : [paragraph([span(messages.text("nochanges"), { lang })])];
  return { title, lang, blocks: [heading, ...body] };
}

interface ChangeRow {
  change: NamedChange;
  /** Small print under the name of what has changed. */
  detail?: string;
  cells: Block[][];
}

/** Returns the module of a directive's id: `core` for `mod/core:documentroot`. */
function moduleOf(id: string): string {
  return path.posix.basename(id.split(":")[0]!);
}

/** Builds the sections of the chapter of changes. A section with nothing to list has no blocks. */
class ChangesChapterWriter {
  /** The changes in the order of their names, ignoring the bracket of a name like `<Directory>`. */
  private readonly sorted: NamedChange[];
  private readonly blocks: ReportBlocks;

  constructor(
    private readonly input: ChangeReportInput,
    private readonly titleOf: TitleOf,
    private readonly messages: Messages,
  ) {
    this.blocks = new ReportBlocks(messages);
    const compare = collatorFor(messages.lang);
    this.sorted = input.changes.toSorted((a, b) =>
      compare(a.name.replace(/^</, ""), b.name.replace(/^</, "")),
    );
  }

  /** Returns the key to the marks that show changes in the text. */
  legend(): Block {
    return this.blocks.legend(this.input.redline);
  }

  /**
   * Returns a table of old and new values: either of the defaults that really differ, or of all
   * other changed fields, including defaults that differ only in notation, like "On" and "on".
   */
  fieldTable(headingId: "changeddefaults" | "changeddirectives"): Block[] {
    const isOfDefaults = headingId === "changeddefaults";
    const rows = this.sorted.flatMap((change) =>
      FIELDS.flatMap((field): ChangeRow[] => {
        const values = change.fields?.[field];
        if (!values) return [];
        const name = change.name.replace(/[<>]/g, "");
        const isNewDefault =
          field === "default" && !isEquivalentDefault(values.old, values.new, name);
        if (isNewDefault !== isOfDefaults) return [];
        const module = moduleOf(change.id);
        const detail = isOfDefaults ? module : `${module} · ${this.messages.text(field)}`;
        const cells = [values.old, values.new].map((value) => this.blocks.value(value));
        return [{ change, detail, cells }];
      }),
    );
    return this.table(headingId, ["directive", "oldvalue", "newvalue"], rows);
  }

  /** Returns a table of the directives or documents that were added, removed or moved. */
  changeTable(state: Change["change"], kind: Change["kind"]): Block[] {
    const headingId = `${state}${kind}s`;
    const changes = this.sorted.filter((entry) => entry.change === state && entry.kind === kind);
    if (headingId === "addeddirectives") {
      const rows = changes.map((change) => {
        const description = change.descriptionLines?.flatMap((text, index) =>
          this.blocks.text(text, { muted: index > 0 }),
        );
        return { change, detail: moduleOf(change.id), cells: [description ?? []] };
      });
      return this.table(headingId, ["directive", "description"], rows);
    }
    const locationCell = (id: string): Block[] =>
      this.blocks.text(kind === "directive" ? moduleOf(id) : id, { name: true });
    const rows = changes.map((change) => ({
      change,
      cells: [...(change.from ? [locationCell(change.from)] : []), locationCell(change.id)],
    }));
    const [nameColumn, locationColumn] =
      kind === "directive" ? ["directive", "module"] : ["documenttitle", "sourcefile"];
    const locationColumns = state === "moved" ? ["oldvalue", "newvalue"] : [locationColumn];
    return this.table(headingId, [nameColumn, ...locationColumns], rows);
  }

  /** Lists each changed document, and under it the sections and directives that differ. */
  changedDocumentList(): Block[] {
    const { messages, input } = this;
    const { lang } = messages;
    const isListed = ({ kind, change }: NamedChange): boolean =>
      kind === "section" || change === "changed";
    const groups = [...groupBy(this.sorted.filter(isListed), ({ document }) => document)].map(
      ([document, members]) => {
        const name =
          this.titleOf(document) ??
          members.find(({ kind }) => kind === "document")?.name ??
          document;
        return { document, name };
      },
    );
    const compare = collatorFor(lang);
    const changesByDocument = groupBy(
      input.changes.filter((entry) => entry.kind !== "document" && isListed(entry)),
      ({ document }) => document,
    );
    const entries = groups
      .sort((a, b) => compare(a.name, b.name))
      .flatMap(({ document, name }) => {
        // List the sections before the directives.
        const members = (changesByDocument.get(document) ?? []).toSorted(
          (a, b) => Number(a.kind === "directive") - Number(b.kind === "directive"),
        );
        const link =
          this.titleOf(document) === undefined ? undefined : { to: { document }, cited: false };
        return [
          { spans: [span(name, { lang, bold: true })], link, hasSubentries: members.length > 0 },
          ...members.map((change) => {
            const mark =
              change.change === "changed"
                ? undefined
                : messages.text(change.change === "added" ? "newmark" : "removedmark");
            const spans = [
              span(change.name, { lang, name: change.kind === "directive" }),
              ...(mark ? [span(` (${mark})`, { lang, muted: true })] : []),
            ];
            return { spans, link: this.linkTo(change), isSubentry: true };
          }),
        ];
      });
    return entries.length > 0
      ? [this.blocks.heading("changeddocuments"), { kind: "contents", small: true, entries }]
      : [];
  }

  /**
   * Returns a link to where a change is printed, or `undefined` if it is not. A removed section or
   * directive is printed only in a redline, and only if its document still exists.
   */
  private linkTo({ change, kind, document, anchor }: NamedChange): Link | undefined {
    if (this.titleOf(document) === undefined) return undefined;
    if (change !== "removed") return { to: { document, anchor }, cited: false };
    return this.input.redline && kind !== "document"
      ? { to: { document, anchor: removedAnchor(anchor!) }, cited: false }
      : undefined;
  }

  private table(headingId: string, columnIds: string[], rows: ChangeRow[]): Block[] {
    const reportRows = rows.map(({ change, ...rest }) => ({
      name: change.name,
      isIdentifier: change.kind === "directive",
      link: this.linkTo(change),
      ...rest,
    }));
    return this.blocks.table(headingId, columnIds, reportRows);
  }
}
