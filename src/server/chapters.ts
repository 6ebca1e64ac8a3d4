// Writes a book's chapters about one server: what to do for an upgrade, and the directives in use.
// Their wording comes from `messages`, the translated labels, by id.
import path from "node:path";
import { ReportBlocks } from "../changes/report-blocks.js";
import { type Block, type Document, paragraph, span } from "../model/document.js";
import { collatorFor, ENGLISH } from "../read/files/language.js";
import type { Messages } from "../read/manual/messages.js";
import { ServerRows } from "./rows.js";
import type { DirectiveInUse } from "./finding.js";
import type { Server } from "./server.js";
import { UpgradeChecklist } from "./upgrade/checklist.js";

/** A generated chapter, with the name that links reach it by. */
type NamedChapter = Document & { name: string };

export class ServerChapters {
  private readonly blocks: ReportBlocks;
  private readonly rows: ServerRows;

  constructor(
    private readonly server: Server,
    /** Says whether the book has a document, so that a row can link to it. */
    private readonly isPrinted: (document: string) => boolean,
    private readonly messages: Messages,
  ) {
    this.blocks = new ReportBlocks(messages);
    this.rows = new ServerRows(server.file, isPrinted, messages);
  }

  /**
   * Returns the chapter on upgrading from `version`. `legend` adds a key to how the book marks
   * changes: as a redline (deleted and inserted words), or with bars in the margin.
   */
  upgrade(version: string, legend?: "redline" | "bars"): NamedChapter & { isUrgent: true } {
    const { blocks, rows, messages, server } = this;
    const chapter = this.chapter("upgrade", messages.text("upgradefrom", { version }), [
      ...new UpgradeChecklist(server, rows, messages).write(),
      ...(legend && [...server.excerpts.keys()].some(this.isPrinted)
        ? [blocks.heading("upgrademarks"), blocks.legend(legend === "redline")]
        : []),
    ]);
    return { ...chapter, isUrgent: true };
  }

  /** Returns the chapter that lists the directives in use, in alphabetical order. */
  directivesInUse(directives: DirectiveInUse[]): NamedChapter {
    const { blocks, messages } = this;
    const compare = collatorFor(ENGLISH);
    const rows = directives
      .toSorted((a, b) => compare(a.name.replace("<", ""), b.name.replace("<", "")))
      .map((directive) => this.rows.ofDirective(directive));
    const note = messages.text("inusenote", { file: path.basename(this.server.file ?? "") });
    return this.chapter("configuration", messages.text("inuse"), [
      paragraph([span(note, { lang: messages.lang })]),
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
}
