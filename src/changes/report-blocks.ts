// The pieces that a chapter of findings is made of.
import { type Block, cell, type Link, paragraph, span, type SpanStyle } from "../model/document.js";
import type { Messages } from "../read/manual/messages.js";

export interface ReportRow {
  name: string;
  /** Whether the name is a directive's or a module's, and not a title. */
  isName: boolean;
  /** Small print under the name. */
  detail?: string;
  link: Link | undefined;
  cells: Block[][];
}

export class ReportBlocks {
  constructor(private readonly messages: Messages) {}

  /** With its heading. `label` and `columns` are ids of messages. A column of pages is added. */
  table(label: string, columns: string[], rows: ReportRow[]): Block[] {
    if (rows.length === 0) return [];
    return [this.heading(label), this.bareTable(columns, rows)];
  }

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

  /** A default, a syntax or another field. */
  value(fieldValue: string): Block[] {
    if (fieldValue === "") return this.text("–");
    return [paragraph([span(fieldValue, { lang: this.messages.lang, code: true })], "usage")];
  }

  /** Each mark of a change, on the words that explain it. */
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
