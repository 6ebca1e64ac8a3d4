// The list of single documents on the download page, in the order of the book. A variant is a PDF
// in one language, and `messages` holds the page's wording in the page's language.
import { escapeMarkup } from "../../base/strings.js";
import { isClickable } from "../../model/website.js";
import { endsInLanguage } from "../../read/files/httpd.js";
import { languageName } from "../../read/files/language.js";
import type { Messages } from "../../read/manual/messages.js";
import type { ReleaseInfo, ListedDocument, ListedPart, Variant } from "../manifest.js";
import { type Attributes, element, formatPagesAndSize, hrefOf, textElement } from "./markup.js";

type DocumentRow = ListedDocument & { variants: Variant[] };

/** Matches the manual's address as seen from a release inside it, such as `./` or `../../`. */
const RELATIVE_ROOT = /^(\.\.?\/)+$/;

/** Returns the HTML of the list: a row of links to the book's parts, and a section for each. */
export function documentList(release: ReleaseInfo, messages: Messages): string {
  const parts = partsOf(release, messages);
  const links = parts.map(({ title }, index) =>
    textElement("a", { href: `#part${index + 1}` }, title),
  );
  const sections = parts.map(({ title, rows }, index) => {
    const items = rows.map((row) => rowItem(row, release, messages));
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
 * Returns the address of a document's HTML, as in `…/de/mod/core.html`, if the site is known. Only
 * a manual with a sitemap, like httpd's, has the `de/`. An untranslated document gets it too, so
 * that the reader's next page is German again. `index.html` is spelt out, since a server may answer
 * a folder's address with a list of its files.
 */
export function htmlAddressOf(
  id: string,
  lang: string,
  { manual }: ReleaseInfo,
): string | undefined {
  const { html, hasSitemap } = manual;
  if (html === undefined || !(isClickable(html) || RELATIVE_ROOT.test(html))) return undefined;
  const namesLanguage = hasSitemap && !endsInLanguage(html);
  return `${html}${namesLanguage ? `${lang}/` : ""}${hrefOf(`${id}.html`)}`;
}

/**
 * Groups the documents by the parts (divisions) of the book. Each document that has a PDF appears
 * once. Documents that are not chapters of the book go in an extra group at the end.
 */
function partsOf(
  { book, documents }: ReleaseInfo,
  messages: Messages,
): { title: string; rows: DocumentRow[] }[] {
  const booksWithContents = book.variants.filter(({ parts }) => parts);
  const listingBook = preferredVariant(booksWithContents, messages.lang);
  const listed: ListedPart[] = listingBook?.parts ?? [];
  const unlisted = new Map(documents.map(({ id, variants }) => [id, variants]));
  const parts = listed.map(({ title, documents: chapters }) => ({
    title,
    rows: chapters.flatMap((chapter): DocumentRow[] => {
      const variants = unlisted.get(chapter.id);
      unlisted.delete(chapter.id);
      if (!variants) return [];
      // A module, the only kind of chapter with a description, keeps its name from the book's
      // contents. Other titles there come from the sitemap and may be stale, so use the PDF's.
      const isModule = chapter.description !== undefined;
      if (!isModule) return [titledRow(chapter.id, variants, messages)];
      return [{ language: listingBook?.language, ...chapter, variants }];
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

/** Returns the variant in `lang`, or else the first, which is the English if there is one. */
function preferredVariant(variants: Variant[], lang: string): Variant | undefined {
  return variants.find(({ language }) => language === lang) ?? variants[0];
}

/** Returns a document's row: its title, its size, and links to its HTML and other languages. */
function rowItem(row: DocumentRow, release: ReleaseInfo, messages: Messages): string {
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
  const note = remarks.length > 0 ? ` ${textElement("small", {}, `(${remarks.join(", ")})`)}` : "";

  const html = htmlAddressOf(id, messages.lang, release);
  const others = [
    ...(html ? [textElement("a", { href: html }, "HTML")] : []),
    ...variants
      .filter((variant) => variant !== shown)
      .map((other) => translationLink(other, messages)),
  ];
  return element(
    "li",
    { "data-id": id, ...searchTerms(row, shown) },
    element("span", {}, name, note),
    textElement("small", {}, formatPagesAndSize(shown, messages)),
    element("small", { class: "others" }, others.join(" ")),
  );
}

/** Returns the attributes by which the page's script finds a row, beyond the text that it shows. */
function searchTerms({ title, variants }: DocumentRow, shown: Variant): Attributes {
  const original = variants[0]!; // English comes first.
  const titles = new Set([shown.title, original.title].filter((other) => other !== title));
  return {
    "data-titles": [...titles].join("\n") || undefined,
    "data-directives": (shown.directives ?? original.directives)?.join(" ") || undefined,
  };
}

/** Returns a short link, such as "de", to the document's PDF in another language. */
function translationLink(variant: Variant, messages: Messages): string {
  const { language, file, outdated } = variant;
  const facts = [languageName(language, messages.lang), formatPagesAndSize(variant, messages)];
  if (outdated) facts.push(messages.text("weboutdated"));
  const attributes = { href: hrefOf(file), hreflang: language, title: facts.join(" · ") };
  return textElement("a", attributes, language);
}
