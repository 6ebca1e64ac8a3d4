// Builds the tables, headings and text of a report: the chapter of changes, or a chapter about a
// server.
import { type Block, cell, type Link, paragraph, span, type SpanStyle } from "../model/document.js";
import type { Messages } from "../read/manual/messages.js";

/** A table row: a name, then `cells`, then the number of the page that `link` leads to. */
export interface ReportRow {
  name: string;
  /** Whether the name is a directive's or a module's, which unlike a title is never hyphenated. */
  isName: boolean;
  /** Small print under the name. */
  detail?: string;
  link: Link | undefined;
  cells: Block[][];
}

/** Makes the blocks of a report in the language of `messages`. */
export class ReportBlocks {
  constructor(private readonly messages: Messages) {}

  /** Returns a heading and a table, or no blocks if there are no rows. `label` is a message id. */
  table(label: string, columns: string[], rows: ReportRow[]): Block[] {
    if (rows.length === 0) return [];
    return [this.heading(label), this.bareTable(columns, rows)];
  }

  /**
   * Returns a table with no heading. `columns` has the message ids of its column heads. A column of
   * page numbers is added if any row has a link.
   */
  bareTable(columns: string[], rows: ReportRow[]): Block {
    const { messages } = this;
    const hasPages = rows.some(({ link }) => link);
    const pageHead = [
      paragraph([span(messages.text("page"), { lang: messages.lang })], "attribution"),
    ];
    const head = [
      ...columns.map((id) => this.text(messages.text(id))),
      ...(hasPages ? [pageHead] : []),
    ];
    const body = rows.map(({ name, isName, detail, link, cells }) => {
      const nameCell = [
        ...this.text(name, { name: isName, bold: true, link }),
        ...(detail ? this.text(detail, { muted: true, name: true }) : []),
      ];
      const page: Block[] = link ? [{ kind: "page-number", link }] : [];
      return [nameCell, ...cells, ...(hasPages ? [page] : [])].map((blocks) => cell(blocks));
    });
    return {
      kind: "table",
      variant: "plain",
      fillsWidth: true,
      rows: [head.map((blocks) => cell(blocks, true)), ...body],
    };
  }

  heading(label: string): Block {
    const text = this.messages.text(label);
    return {
      kind: "heading",
      level: 2,
      spans: [span(text, { lang: this.messages.lang })],
      runningHead: text,
    };
  }

  text(words: string, style: Partial<SpanStyle> = {}): Block[] {
    return [paragraph([span(words, { lang: this.messages.lang, ...style })], "tight")];
  }

  /** Returns a directive's default, syntax or other field as code, or a dash if it is empty. */
  value(fieldValue: string): Block[] {
    if (fieldValue === "") return this.text("–");
    return [paragraph([span(fieldValue, { lang: this.messages.lang, code: true })], "usage")];
  }

  /** Returns a list that explains the marks of changes. Each line carries the mark it explains. */
  legend(isRedline: boolean | undefined): Block {
    const marks: [string, Partial<SpanStyle>][] = isRedline
      ? [
          ["legendinserted", { edit: "inserted" }],
          ["legenddeleted", { edit: "deleted" }],
          ["legendlook", { changed: true }],
        ]
      : [
          ["legendbar", { changed: true }],
          ["legendwedge", { removed: true }],
        ];
    const items = marks.map(([id, style]) => this.text(this.messages.text(id), style));
    return { kind: "list", marker: "bullet", items };
  }
}
