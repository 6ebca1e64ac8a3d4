// The single documents on the download page, in the order of the book.
import { escapeMarkup } from "../../base/strings.js";
import { isClickable } from "../../model/website.js";
import { HTTPD } from "../../read/files/httpd.js";
import { languageName } from "../../read/files/language.js";
import type { Messages } from "../../read/manual/messages.js";
import type { Catalogue, ListedDocument, ListedPart, Variant } from "../manifest.js";
import { element, formatPagesAndSize, hrefOf, textElement } from "./markup.js";

type DocumentRow = ListedDocument & { variants: Variant[] };

/** The manual's address as a release inside it has it, such as `../`. */
const RELATIVE_ROOT = /^(\.\.?\/)+$/;

export function documentList(catalogue: Catalogue, messages: Messages): string {
  const parts = partsOf(catalogue, messages);
  const links = parts.map(({ title }, index) =>
    textElement("a", { href: `#part${index + 1}` }, title),
  );
  const sections = parts.map(({ title, rows }, index) => {
    const items = rows.map((row) => rowItem(row, catalogue, messages));
    return element(
      "section",
      { class: "part" },
      textElement("h3", { id: `part${index + 1}` }, title),
      element("ul", {}, `\n${items.join("\n")}\n`),
    );
  });
  const label = messages.text("contents");
  const contents = element("nav", { class: "parts", "aria-label": label }, links.join("\n"));
  return [contents, ...sections].join("\n");
}

/**
 * Returns the address of a document's HTML for a reader of some language, if the site is known.
 * Only httpd's kind of manual has the language in its addresses. It is named even where the document
 * is not translated, so that the reader's next page is in that language again. A front page is
 * named in full, since a server may answer a folder's address with a list of its files.
 */
export function htmlAddressOf(id: string, lang: string, { manual }: Catalogue): string | undefined {
  const { html, hasSitemap } = manual;
  if (html === undefined || !(isClickable(html) || RELATIVE_ROOT.test(html))) return undefined;
  const namesLanguage = hasSitemap && !HTTPD.languages.some((code) => html.endsWith(`/${code}/`));
  return `${html}${namesLanguage ? `${lang}/` : ""}${hrefOf(`${id}.html`)}`;
}

/** Each document that has a PDF stands once. Those that are no chapter of the book come last. */
function partsOf(
  { book, documents }: Catalogue,
  messages: Messages,
): { title: string; rows: DocumentRow[] }[] {
  const listingBook = preferredVariant(
    book.variants.filter(({ parts }) => parts),
    messages.lang,
  );
  const listed: ListedPart[] = listingBook?.parts ?? [];
  const unlisted = new Map(documents.map(({ id, variants }) => [id, variants]));
  const parts = listed.map(({ title, documents: chapters }) => ({
    title,
    rows: chapters.flatMap((chapter): DocumentRow[] => {
      const variants = unlisted.get(chapter.id);
      unlisted.delete(chapter.id);
      if (!variants) return [];
      // The contents list a module by its name. Any other title there may be a stale one of the sitemap's.
      const isModule = chapter.description !== undefined;
      return [
        isModule
          ? { language: listingBook?.language, ...chapter, variants }
          : titledRow(chapter.id, variants, messages),
      ];
    }),
  }));
  const rest = [...unlisted].map(([id, variants]) => titledRow(id, variants, messages));
  return [...parts, { title: messages.text("webother"), rows: rest }].filter(
    ({ rows }) => rows.length > 0,
  );
}

/** Makes a row with the title of the PDF that it leads to. */
function titledRow(id: string, variants: Variant[], messages: Messages): DocumentRow {
  const { title, language } = preferredVariant(variants, messages.lang)!;
  return { id, title, language, variants };
}

/** The reader's language, or else the first, which is English if there is any. */
function preferredVariant(variants: Variant[], lang: string): Variant | undefined {
  return variants.find(({ language }) => language === lang) ?? variants[0];
}

function rowItem(row: DocumentRow, catalogue: Catalogue, messages: Messages): string {
  const { id, title, description, variants } = row;
  const shown = preferredVariant(variants, messages.lang)!;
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

  const html = htmlAddressOf(id, messages.lang, catalogue);
  const others = [
    ...(html ? [textElement("a", { href: html }, "HTML")] : []),
    ...variants
      .filter((variant) => variant !== shown)
      .map((other) => translationLink(other, messages)),
  ];
  return element(
    "li",
    { "data-id": id, ...searchTerms(row, shown) },
    element(
      "span",
      {},
      name,
      remarks.length > 0 ? ` ${textElement("small", {}, `(${remarks.join(", ")})`)}` : "",
    ),
    textElement("small", {}, formatPagesAndSize(shown, messages)),
    element("small", { class: "others" }, others.join(" ")),
  );
}

/** Returns the attributes by which the page's script finds a row, beyond the text that it shows. */
function searchTerms(
  { title, variants }: DocumentRow,
  shown: Variant,
): Record<string, string | undefined> {
  const original = variants[0]!;
  const titles = new Set([shown.title, original.title].filter((other) => other !== title));
  return {
    "data-titles": [...titles].join("\n") || undefined,
    "data-directives": (shown.directives ?? original.directives)?.join(" ") || undefined,
  };
}

function translationLink(variant: Variant, messages: Messages): string {
  const { language, file, outdated } = variant;
  const facts = [languageName(language, messages.lang), formatPagesAndSize(variant, messages)];
  if (outdated) facts.push(messages.text("weboutdated"));
  const attributes = { href: hrefOf(file), hreflang: language, title: facts.join(" · ") };
  return textElement("a", attributes, language);
}
