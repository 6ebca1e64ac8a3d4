// The single documents on the download page, in the order of the book.
import { escapeMarkup } from "../../base/strings.js";
import { websiteAddress } from "../../model/website.js";
import { languageName } from "../../read/files/language.js";
import type { Messages } from "../../read/manual/messages.js";
import type { Catalogue, ListedDocument, ListedPart, Variant } from "../manifest.js";
import { element, extentOf, hrefOf, textElement } from "./markup.js";

type DocumentRow = ListedDocument & { variants: Variant[] };

export function documentList(catalogue: Catalogue, messages: Messages): string {
  const parts = partsOf(catalogue, messages);
  const links = parts.map(({ title }, at) => textElement("a", { href: `#part${at + 1}` }, title));
  const sections = parts.map(({ title, rows }, at) => {
    const items = rows.map((row) => rowItem(row, catalogue, messages));
    return element(
      "section",
      { class: "part" },
      textElement("h3", { id: `part${at + 1}` }, title),
      element("ul", {}, `\n${items.join("\n")}\n`),
    );
  });
  const label = messages.text("contents");
  const contents = element("nav", { class: "parts", "aria-label": label }, links.join("\n"));
  return [contents, ...sections].join("\n");
}

/** Only httpd's kind of manual is known to have the language in its addresses. */
export function htmlAddressOf(id: string, lang: string, { manual }: Catalogue): string | undefined {
  if (manual.html === undefined) return undefined;
  return websiteAddress(
    { document: id },
    manual.hasSitemap ? `${manual.html}${lang}/` : manual.html,
  );
}

/** Each document that has a PDF stands once. Those that are no chapter of the book come last. */
function partsOf(
  { book, documents }: Catalogue,
  messages: Messages,
): { title: string; rows: DocumentRow[] }[] {
  const source = choose(
    book.variants.filter(({ parts }) => parts),
    messages.lang,
  );
  const listed: ListedPart[] = source?.parts ?? [];
  const unlisted = new Map(documents.map(({ id, variants }) => [id, variants]));
  const parts = listed.map(({ title, documents: chapters }) => ({
    title,
    rows: chapters.flatMap((chapter): DocumentRow[] => {
      const variants = unlisted.get(chapter.id);
      unlisted.delete(chapter.id);
      return variants ? [{ language: source?.language, ...chapter, variants }] : [];
    }),
  }));
  const rest = [...unlisted].map(([id, variants]): DocumentRow => {
    const { title, language } = choose(variants, messages.lang)!;
    return { id, title, language, variants };
  });
  return [...parts, { title: messages.text("webother"), rows: rest }].filter(
    ({ rows }) => rows.length > 0,
  );
}

/** The reader's language, or else the first, which is English if there is any. */
function choose(variants: Variant[], lang: string): Variant | undefined {
  return variants.find(({ language }) => language === lang) ?? variants[0];
}

function rowItem(row: DocumentRow, catalogue: Catalogue, messages: Messages): string {
  const { id, title, description, variants } = row;
  const shown = choose(variants, messages.lang)!;
  const name = element(
    "span",
    { class: "name", lang: row.language === messages.lang ? undefined : row.language },
    textElement("a", { href: hrefOf(shown.file), hreflang: shown.language }, title),
    description ? escapeMarkup(` – ${description}`) : "",
  );
  const remarks = [
    shown.language !== messages.lang && languageName(shown.language, messages.lang),
    shown.outdated && messages.text("weboutdated"),
  ].filter(Boolean);

  const html = htmlAddressOf(id, shown.language, catalogue);
  const others = [
    ...(html ? [textElement("a", { href: html }, "HTML")] : []),
    ...variants.filter((variant) => variant !== shown).map((other) => otherLink(other, messages)),
  ];
  return element(
    "li",
    { "data-id": id },
    element(
      "span",
      {},
      name,
      remarks.length > 0 ? ` ${textElement("small", {}, `(${remarks.join(", ")})`)}` : "",
    ),
    textElement("small", {}, extentOf(shown, messages)),
    element("small", { class: "others" }, others.join(" ")),
  );
}

function otherLink(variant: Variant, messages: Messages): string {
  const { language, file, outdated } = variant;
  const facts = [languageName(language, messages.lang), extentOf(variant, messages)];
  if (outdated) facts.push(messages.text("weboutdated"));
  const attributes = { href: hrefOf(file), hreflang: language, title: facts.join(" · ") };
  return textElement("a", attributes, language);
}
