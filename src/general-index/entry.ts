// One entry as it is printed.
import { type IndexEntry, span, type Span } from "../model/document.js";
import type { Messages } from "../read/manual/messages.js";
import type { Entry } from "./entries.js";

const KIND_LABELS: Partial<Record<Entry["kind"], string>> = {
  program: "indexprogram",
  module: "indexmodule",
  variable: "indexplainvariable",
  "environment-variable": "indexvariable",
};

/** `hasNamesake` says that another entry reads the same. */
export function indexEntry(entry: Entry, hasNamesake: boolean, messages: Messages): IndexEntry {
  const { lang } = messages;
  const style = { lang };
  const name = span(entry.label, { lang, name: !isConcept(entry) });
  const remark = remarkOn(entry, hasNamesake, messages);
  const head = remark
    ? [name, span(` (${remark})`, { lang, muted: true, name: Boolean(entry.owner) })]
    : [name];
  const [before, after] = messages.around("continued");
  const continued = [span(before, style), name, span(after, { lang, muted: true })];
  if (entry.see !== undefined) {
    const [see] = messages.around("indexsee");
    const spans = [name, span(`\u00a0 ${see}`, { lang, muted: true }), span(entry.see, style)];
    return { kind: "index-entry", spans, continued };
  }

  const number = (folio: number): Span => {
    const { place, isMain } = entry.pages.get(folio)!;
    const to = { document: place.chapter.document, page: place.page };
    const description = `${entry.label}, ${messages.text("pagereference", { page: folio })}`;
    return span(String(folio), { lang, bold: isMain, link: { to, cited: false, description } });
  };
  const folios = [...entry.pages.keys()].sort((a, b) => a - b);
  const isMain = (folio: number): boolean => entry.pages.get(folio)!.isMain;
  const runs = [
    ...folios.filter(isMain).map((folio) => [folio]),
    ...runsOf(folios.filter((folio) => !isMain(folio))),
  ];
  // "RFC 822 353" would read as one number.
  const opening = !remark && /\d$/.test(entry.label) ? ":\u00a0 " : "\u00a0 ";
  const numbers = runs.flatMap((run, index) => [
    span(index === 0 ? opening : ", ", style),
    number(run[0]!),
    ...(run.length > 1 ? [span("–", { lang, name: true }), number(run.at(-1)!)] : []),
  ]);
  return { kind: "index-entry", spans: [...head, ...numbers], continued };
}

export function isConcept({ kind }: Entry): boolean {
  return kind === "glossary" || kind === "subject";
}

function remarkOn(
  { kind, label, owner }: Entry,
  hasNamesake: boolean,
  messages: Messages,
): string | undefined {
  if (owner !== undefined) return owner;
  if (kind === "directive" && hasNamesake) return messages.text("indexdirective");
  const id = KIND_LABELS[kind];
  return id && !label.startsWith("mod_") ? messages.text(id) : undefined;
}

/** Pages that follow each other. */
function runsOf(folios: number[]): number[][] {
  const runs: number[][] = [];
  for (const folio of folios) {
    if (runs.at(-1)?.at(-1) === folio - 1) runs.at(-1)!.push(folio);
    else runs.push([folio]);
  }
  return runs;
}
