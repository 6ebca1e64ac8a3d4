// Builds the tables, headings and text of the generated chapters that report on the manual's
// changes or on a server's configuration.
import { type Block, cell, type Link, paragraph, span, type SpanStyle } from "../model/document.js";
import type { Messages } from "../read/manual/messages.js";

/** A table row: `name` in bold, then `cells`, then the number of the page that `link` leads to. */
export interface ReportRow {
  name: string;
  /** Whether `name` is an identifier such as `mod_ssl`, and so must not be hyphenated. */
  isIdentifier: boolean;
  /** Small print under the name. */
  detail?: string;
  link: Link | undefined;
  cells: Block[][];
}

/** Makes a report's blocks. `messages` has the translated texts, which are looked up by id. */
export class ReportBlocks {
  constructor(private readonly messages: Messages) {}

  /** Returns a heading and a table, or no blocks if there are no rows. */
  table(headingId: string, columnIds: string[], rows: ReportRow[]): Block[] {
    if (rows.length === 0) return [];
    return [this.heading(headingId), this.bareTable(columnIds, rows)];
  }

  /** Returns a table with no heading. It gains a column of page numbers if any row has a link. */
  bareTable(columnIds: string[], rows: ReportRow[]): Block {
    const { messages } = this;
    const hasPages = rows.some(({ link }) => link);
    const head = columnIds.map((id) => this.text(messages.text(id)));
    const pageHead = span(messages.text("page"), { lang: messages.lang });
    // The paragraph variant "attribution" aligns the text to the right.
    if (hasPages) head.push([paragraph([pageHead], "attribution")]);
    const body = rows.map(({ name, isIdentifier, detail, link, cells }) => {
      const nameCell = [
        ...this.text(name, { name: isIdentifier, bold: true, link }),
        ...(detail ? this.text(detail, { muted: true, name: true }) : []),
      ];
      const page: Block[] = link ? [{ kind: "page-number", link }] : [];
      return [nameCell, ...cells, ...(hasPages ? [page] : [])].map((blocks) => cell(blocks));
    });
    return {
      kind: "table",
      variant: "plain",
      rows: [head.map((blocks) => cell(blocks, true)), ...body],
    };
  }

  /** Returns a section's heading, which the running head (the page's header) then repeats. */
  heading(messageId: string): Block {
    const text = this.messages.text(messageId);
    const spans = [span(text, { lang: this.messages.lang })];
    return { kind: "heading", level: 2, spans, runningHead: text };
  }

  /** Returns literal text, not a message, as a "tight" paragraph: one with no gap to the next. */
  text(literal: string, style: Partial<SpanStyle> = {}): Block[] {
    return [paragraph([span(literal, { lang: this.messages.lang, ...style })], "tight")];
  }

  /** Returns a directive's default, syntax or other field as code, or a dash if it is empty. */
  value(fieldValue: string): Block[] {
    if (fieldValue === "") return this.text("–");
    // A "usage" paragraph is tight too. If it wraps, a reader still copies it as one line.
    return [paragraph([span(fieldValue, { lang: this.messages.lang, code: true })], "usage")];
  }

  /**
   * Returns the key to the marks of changes, in which each line carries the mark that it explains.
   * A redline shows edits in the text. Any other book has only marks in the margin.
   */
  legend(isRedline: boolean | undefined): Block {
    const marks: [string, Partial<SpanStyle>][] = isRedline
      ? [
          ["legendinserted", { edit: "inserted" }], // Underlined.
          ["legenddeleted", { edit: "deleted" }], // Struck through.
          ["legendlook", { changed: true }], // A bar alone: only an emphasis or a link differs.
        ]
      : [
          ["legendbar", { changed: true }], // A vertical bar beside new or changed text.
          ["legendwedge", { removed: true }], // A wedge (a small triangle) where text is gone.
        ];
    const items = marks.map(([id, style]) => this.text(this.messages.text(id), style));
    return { kind: "list", marker: "bullet", items };
  }
}
