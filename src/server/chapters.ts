// Writes a book's chapters about one server: the findings (what to do for an upgrade), and the
// directives in use. Their wording comes from `messages`, the translated labels, by id.
import path from "node:path";
import { groupBy } from "../base/collections.js";
import { ReportBlocks, type ReportRow } from "../changes/report-blocks.js";
import { type Block, type Document, type Link, paragraph, span } from "../model/document.js";
import { collatorFor, ENGLISH } from "../read/files/language.js";
import type { Messages } from "../read/manual/messages.js";
import { ServerCells } from "./cells.js";
import type { ConfigLines, DirectiveInUse, Finding } from "./finding.js";
import { moduleName } from "./loaded-modules.js";
import type { Server } from "./server.js";
import { hasFieldChange } from "./upgrade/upgrade.js";

/** A generated chapter, with the name that links reach it by. */
type NamedChapter = Document & { name: string };

/** The headings of the checklist's tables, by the effect of their findings. All are message ids. */
const CHECKLIST_HEADINGS = new Map<Finding["effect"], string>([
  ["stops", "upgradestopping"],
  ["may-stop", "upgrademaystop"],
  ["fails-requests", "upgradefailing"],
  ["changes-behavior", "upgradebehavior"],
  [undefined, "upgradetidy"],
]);
/** The tables that follow the checklist, with the message ids of their headings and columns. */
const DETAIL_TABLES: { kind: Finding["kind"]; label: string; columns: string[] }[] = [
  { kind: "default", label: "upgradedefaults", columns: ["directive", "default"] },
  { kind: "new-default", label: "upgradenewdefaults", columns: ["directive", "default"] },
  { kind: "changed", label: "upgradechanged", columns: ["directive", "whatchanged"] },
];
/** The most names of unknown directives that are listed. The others are only counted. */
const MAX_UNKNOWN_NAMES = 12;

export class ServerChapters {
  private readonly blocks: ReportBlocks;
  private readonly cells: ServerCells;

  constructor(
    private readonly server: Server,
    /** Says whether the book has a document, so that a row can link to it. */
    private readonly isPrinted: (document: string) => boolean,
    private readonly messages: Messages,
  ) {
    this.blocks = new ReportBlocks(messages);
    this.cells = new ServerCells(server.file, messages);
  }

  /**
   * Returns the chapter on upgrading from `version`. `legend` adds a key to how the book marks
   * changes: as a redline (deleted and inserted words), or with bars in the margin.
   */
  upgrade(version: string, legend?: "redline" | "bars"): NamedChapter {
    const { blocks, messages } = this;
    const { findings = [] } = this.server;
    const isDetail = ({ kind }: Finding): boolean =>
      DETAIL_TABLES.some((table) => table.kind === kind);
    return this.chapter("upgrade", messages.text("upgradefrom", { version }), [
      ...this.checklist(findings.filter((finding) => !isDetail(finding))),
      ...this.unchecked(),
      ...this.details(findings.filter(isDetail)),
      ...(legend && findings.length > 0
        ? [blocks.heading("upgrademarks"), blocks.legend(legend === "redline")]
        : []),
    ]);
  }

  /** Returns what there is to do, most urgent first. Findings with the same advice share a row. */
  private checklist(findings: Finding[]): Block[] {
    const { blocks, messages } = this;
    const rowsOf = (effect: Finding["effect"]): ReportRow[] => {
      const groups = groupBy(
        findings.filter((finding) => finding.effect === effect),
        (finding) => {
          const { kind, advice, successors, identifier } = finding;
          return advice || kind === "module-rebuild"
            ? [kind, advice, successors, identifier].join()
            : finding;
        },
      );
      return [...groups.values()].map((group) => this.row(group, this.cells.ofFindings(group)));
    };
    const count = rowsOf("stops").length;
    const sentences = [
      count > 0 ? messages.text("upgradestops", { count }) : "",
      messages.text("upgradecaveat"),
      findings.some(({ kind }) => kind === "module-needed") ? messages.text("doloadfirst") : "",
    ];
    return [
      this.prose(sentences.filter(Boolean).join(" ")),
      ...[...CHECKLIST_HEADINGS].flatMap(([effect, heading]) =>
        blocks.table(heading, ["upgradesubject", "whattodo"], rowsOf(effect)),
      ),
    ];
  }

  /** Returns the list of what the check did not look at. */
  private unchecked(): Block[] {
    const { blocks, messages } = this;
    const { needingFlags, emptyIncludes, unknownDirectives, lacksVersion } = this.server.unchecked!;
    const item = (id: string, values = {}): Block[] => blocks.text(messages.text(id, values));
    const withLines = (id: string, lines: ConfigLines): Block[] =>
      lines.count > 0 ? [...item(id), ...this.cells.positions(lines)] : [];
    const names = unknownDirectives.slice(0, MAX_UNKNOWN_NAMES);
    const count = unknownDirectives.length - names.length;
    if (count > 0) names.push(messages.text("moreplaces", { count }));
    const items = [
      this.server.directives ? [] : item("uncheckedconfig"),
      item("uncheckedfiles"),
      item("uncheckedmodules"),
      withLines("uncheckedflags", needingFlags),
      withLines("uncheckedincludes", emptyIncludes),
      names.length > 0 ? item("uncheckeddirectives", { names: names.join(", ") }) : [],
      lacksVersion ? item("uncheckedtraps") : [],
    ].filter((each) => each.length > 0);
    return [blocks.heading("upgradeunchecked"), { kind: "list", marker: "bullet", items }];
  }

  /** Returns the tables of changed defaults and fields, and one list of the other changes. */
  private details(findings: Finding[]): Block[] {
    const { blocks, messages } = this;
    const { lang } = messages;
    const hasRow = (finding: Finding): boolean => hasFieldChange(finding) || Boolean(finding.from);
    const tables = DETAIL_TABLES.flatMap(({ kind, label, columns }) => {
      const rows = findings
        .filter((finding) => finding.kind === kind && hasRow(finding))
        .map((finding) => this.row([finding], this.cells.ofFindings([finding])));
      return blocks.table(label, columns, rows);
    });
    const names = findings
      .filter((finding) => !hasRow(finding))
      .flatMap(({ name, id }, index) => [
        ...(index > 0 ? [span(", ", { lang })] : []),
        span(name, { lang, name: true, link: this.linkTo(id, true) }),
      ]);
    const list = [blocks.heading("upgradetextonly"), paragraph(names, "tight")];
    return [...tables, ...(names.length > 0 ? list : [])];
  }

  /** Returns the chapter that lists the directives in use, in alphabetical order. */
  directivesInUse(directives: DirectiveInUse[]): NamedChapter {
    const { blocks, messages } = this;
    const compare = collatorFor(ENGLISH);
    const rows = directives
      .toSorted((a, b) => compare(a.name.replace("<", ""), b.name.replace("<", "")))
      .map((directive) => this.row([directive], this.cells.ofDirective(directive)));
    return this.chapter("configuration", messages.text("inuse"), [
      this.prose(messages.text("inusenote", { file: path.basename(this.server.file ?? "") })),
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

  /** Returns the table row of a directive, or of findings that share it. */
  private row(
    subjects: { name: string; id?: string; kind?: Finding["kind"] }[],
    cell: Block[],
  ): ReportRow {
    const { id, kind } = subjects[0]!;
    const [document = "", anchor] = id?.split(":") ?? [];
    // The id of a removed or renamed directive is its successor's, whose module would mislead.
    const showsModule = anchor !== undefined && kind !== "removed" && kind !== "renamed";
    const isUnknownDirective = kind === undefined && id === undefined;
    const note = isUnknownDirective ? this.messages.text("notinmanual") : undefined;
    const detail = showsModule && kind !== "new-default" ? moduleName(document) : note;
    const name = subjects.map((subject) => subject.name).join(", ");
    return { name, isIdentifier: true, detail, link: this.linkTo(id, false), cells: [cell] };
  }

  /** Returns a link to "document" or "document:anchor", if the book has that document. */
  private linkTo(id: string | undefined, cited: boolean): Link | undefined {
    const [document = "", anchor] = id?.split(":") ?? [];
    return this.isPrinted(document) ? { to: { document, anchor }, cited } : undefined;
  }

  private prose(text: string): Block {
    return paragraph([span(text, { lang: this.messages.lang })]);
  }
}
