// Writes a book's chapters about one server: the findings (what to do for an upgrade), and the
// directives in use. Their wording comes from `messages`, the translated labels, by id.
import path from "node:path";
import { ReportBlocks, type ReportRow } from "../changes/report-blocks.js";
import { type Block, type Document, type Link, paragraph, span } from "../model/document.js";
import { collatorFor, ENGLISH } from "../read/files/language.js";
import type { Messages } from "../read/manual/messages.js";
import { ServerCells } from "./cells.js";
import type { DirectiveInUse, Finding } from "./finding.js";
import { moduleName } from "./loaded-modules.js";

/** A generated chapter, with the name that links reach it by. */
type NamedChapter = Document & { name: string };

/** The tables of the upgrade chapter. `label` and `columns` are the ids of messages. */
const UPGRADE_TABLES: { label: string; columns: string[]; kinds: Finding["kind"][] }[] = [
  {
    label: "upgradedirectives",
    columns: ["directive", "whattodo"],
    kinds: ["removed", "misplaced", "renamed", "deprecated"],
  },
  {
    label: "upgrademodules",
    columns: ["module", "whattodo"],
    kinds: ["module-removed", "module-renamed", "module-needed"],
  },
  { label: "upgradedefaults", columns: ["directive", "default"], kinds: ["default"] },
  { label: "upgradechanged", columns: ["directive", "whatchanged"], kinds: ["changed"] },
];

export class ServerChapters {
  private readonly blocks: ReportBlocks;
  private readonly cells: ServerCells;

  constructor(
    /** The server's main configuration file. */
    private readonly file: string | undefined,
    /** Says whether the book has a document, so that a row can link to it. */
    private readonly isPrinted: (document: string) => boolean,
    private readonly messages: Messages,
  ) {
    this.blocks = new ReportBlocks(messages);
    this.cells = new ServerCells(file, messages);
  }

  /**
   * Returns the chapter on upgrading from `version`. `legend` adds a key to how the book marks
   * changes: as a redline (deleted and inserted words), or with bars in the margin.
   */
  upgrade(findings: Finding[], version: string, legend?: "redline" | "bars"): NamedChapter {
    const { blocks, messages } = this;
    const tables = UPGRADE_TABLES.flatMap(({ label, columns, kinds }) => {
      const rows = findings
        .filter(({ kind }) => kinds.includes(kind))
        .map((finding) => this.row(finding, this.cells.ofFinding(finding)));
      return blocks.table(label, columns, rows);
    });
    const stopping = findings.filter(({ stopsServer }) => stopsServer).length;
    const verdict =
      stopping > 0
        ? messages.text("upgradestops", { count: stopping })
        : messages.text(tables.length > 0 ? "upgradestarts" : "upgradenothing");
    return this.chapter("upgrade", messages.text("upgradefrom", { version }), [
      this.prose(`${verdict} ${messages.text("upgradecaveat")}`),
      ...tables,
      ...(legend && tables.length > 0
        ? [blocks.heading("upgrademarks"), blocks.legend(legend === "redline")]
        : []),
    ]);
  }

  /** Returns the chapter that lists the directives in use, in alphabetical order. */
  directivesInUse(directives: DirectiveInUse[]): NamedChapter {
    const { blocks, messages } = this;
    const compare = collatorFor(ENGLISH);
    const rows = directives
      .toSorted((a, b) => compare(a.name.replace("<", ""), b.name.replace("<", "")))
      .map((directive) => this.row(directive, this.cells.ofDirective(directive)));
    return this.chapter("configuration", messages.text("inuse"), [
      this.prose(messages.text("inusenote", { file: path.basename(this.file ?? "") })),
      ...(rows.length > 0 ? [blocks.bareTable(["directive", "inusevalue"], rows)] : []),
    ]);
  }

  private chapter(name: string, title: string, body: Block[]): NamedChapter {
    const { lang } = this.messages;
    const heading: Block = { kind: "heading", level: 1, spans: [span(title, { lang })] };
    // A printed document may have the id "upgrade" too. The chapter is then "upgrade:server".
    return {
      name: this.isPrinted(name) ? `${name}:server` : name,
      title,
      lang,
      blocks: [heading, ...body],
    };
  }

  /** Returns the table row of a finding or a directive. `id` is "document" or "document:anchor". */
  private row(
    { name, id, kind }: { name: string; id?: string; kind?: Finding["kind"] },
    cell: Block[],
  ): ReportRow {
    const [document = "", anchor] = id?.split(":") ?? [];
    const link: Link | undefined = this.isPrinted(document)
      ? { to: { document, anchor }, cited: false }
      : undefined;
    // The id of a removed or renamed directive is its successor's, whose module would mislead.
    const showsModule = anchor !== undefined && kind !== "removed" && kind !== "renamed";
    const isUnknownDirective = kind === undefined && id === undefined;
    const note = isUnknownDirective ? this.messages.text("notinmanual") : undefined;
    const detail = showsModule ? moduleName(document) : note;
    return { name, isIdentifier: true, detail, link, cells: [cell] };
  }

  private prose(text: string): Block {
    return paragraph([span(text, { lang: this.messages.lang })]);
  }
}
