// What a change edition says of itself: on its cover, in its contents and in the chapter of changes.
import path from "node:path";
import {
  type Block,
  type Cell,
  cell,
  type Document,
  paragraph,
  span,
  type SpanStyle,
} from "../model/document.js";
import { type Change, type Field, FIELDS, type NamedChange } from "./list.js";
import { collatorFor } from "../read/manual/language.js";
import type { Messages } from "../read/manual/messages.js";

export const CHANGES = "changes";

export interface ChangeEdition {
  changes: NamedChange[];
  /** What the earlier version is called. */
  since: string;
  /** Whether it holds only what has changed. */
  isPartial: boolean;
}

export function coverLines({ since, isPartial }: ChangeEdition, messages: Messages): string[] {
  const marked = messages.text("changesmarked", { version: since });
  return isPartial ? [marked, messages.text("onlychanged")] : [marked];
}

/** What the contents say of a chapter that is new or changed. */
export function contentsNote(
  { changes }: ChangeEdition,
  document: string,
  messages: Messages,
): string | undefined {
  const found = changes.find(({ kind, id }) => kind === "document" && id === document);
  return found && messages.text(found.change === "added" ? "newmark" : "changedmark");
}

/** `inBook` says whether a document is printed, and so has a page to lead to. */
export function changesChapter(
  { changes, since }: ChangeEdition,
  inBook: (document: string) => boolean,
  messages: Messages,
): Document {
  const { lang } = messages;
  const title = messages.text("changessince", { version: since });
  const text = (words: string, style: Partial<SpanStyle> = {}): Block[] => [
    paragraph([span(words, { lang, ...style })]),
  ];
  const value = (written: string): Block[] =>
    written ? [paragraph([span(written, { lang, code: true })], "usage")] : text("–");
  const moduleOf = (id: string): string => path.posix.basename(id.split(":")[0]!);

  const row = ({ change, kind, name, document, anchor }: NamedChange, cells: Block[][]): Cell[] => {
    const to = { document, anchor: change === "removed" ? undefined : anchor };
    const link = inBook(document) ? { to, cited: false } : undefined;
    const subject = [
      paragraph([span(name, { lang, name: kind === "directive", bold: true, link })], "tight"),
    ];
    return [subject, ...cells, link ? [{ kind: "page-number", link } as const] : []].map((blocks) =>
      cell(blocks),
    );
  };
  const section = (label: string, columns: string[], rows: Cell[][]): Block[] => {
    if (rows.length === 0) return [];
    const names = [
      ...columns.map((id) => text(id && messages.text(id))),
      [paragraph([span(messages.text("page"), { lang })], "attribution")],
    ];
    const heading = messages.text(label);
    return [
      { kind: "heading", level: 2, spans: [span(heading, { lang })], runningHead: heading },
      {
        kind: "table",
        variant: "plain",
        fillsWidth: true,
        rows: [names.map((blocks) => cell(blocks, true)), ...rows],
      },
    ];
  };

  const compare = collatorFor(lang);
  const sorted = changes.toSorted((a, b) =>
    compare(a.name.replace(/^</, ""), b.name.replace(/^</, "")),
  );
  const fieldRows = (fields: readonly Field[], namesField: boolean): Cell[][] =>
    sorted.flatMap((change) =>
      fields.flatMap((field) => {
        const values = change.fields?.[field];
        if (!values) return [];
        const cells = row(change, [value(values.old), value(values.new)]);
        const detail = [moduleOf(change.id), ...(namesField ? [messages.text(field)] : [])].join(
          " · ",
        );
        cells[0]!.blocks.push(
          paragraph([span(detail, { lang, muted: true, name: true })], "tight"),
        );
        return [cells];
      }),
    );
  const listed = (change: Change["change"], kind: Change["kind"]): Block[] => {
    const place = (id: string): Block[] =>
      text(kind === "directive" ? moduleOf(id) : id, { name: true });
    const rows = sorted
      .filter((each) => each.change === change && each.kind === kind)
      .map((each) => row(each, [...(each.from ? [place(each.from)] : []), place(each.id)]));
    const [subject, where] =
      kind === "directive" ? ["directive", "module"] : ["documenttitle", "sourcefile"];
    return section(
      `${change}${kind}s`,
      [subject, ...(change === "moved" ? ["oldvalue", "newvalue"] : [where])],
      rows,
    );
  };

  const valueColumns = ["directive", "oldvalue", "newvalue"];
  const sections = [
    // These come first, since they alter a running server.
    ...section("changeddefaults", valueColumns, fieldRows(["default"], false)),
    ...(["removed", "added", "moved"] as const).flatMap((change) => listed(change, "directive")),
    ...section("changeddirectives", valueColumns, fieldRows(FIELDS.slice(1), true)),
    ...(["removed", "added", "moved", "changed"] as const).flatMap((change) =>
      listed(change, "document"),
    ),
  ];
  const heading: Block = { kind: "heading", level: 1, spans: [span(title, { lang })] };
  return {
    title,
    lang,
    blocks: [heading, ...(sections.length > 0 ? sections : text(messages.text("nochanges")))],
  };
}
