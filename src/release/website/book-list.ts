// The list of books on the download page. `messages` holds the page's wording in its language.
import { ENGLISH, formatDate, languageName } from "../../read/files/language.js";
import { type Coverage, percentTranslated } from "../../read/manual/coverage.js";
import type { Messages } from "../../read/manual/messages.js";
import type { ReleaseInfo, Variant } from "../manifest.js";
import { element, formatPagesAndSize, hrefOf, textElement } from "./markup.js";

/** Returns the HTML list of the books. The book in the page's language comes first. */
export function bookList({ book, languages }: ReleaseInfo, messages: Messages): string {
  const isInPageLanguage = ({ language }: Variant): boolean => language === messages.lang;
  const items = book.variants
    .toSorted((a, b) => Number(isInPageLanguage(b)) - Number(isInPageLanguage(a)))
    .map((variant) => {
      const coverage = languages.find(({ language }) => language === variant.language);
      return bookItem(variant, coverage, messages);
    });
  return element("ul", { class: "books" }, `\n${items.join("\n")}\n`);
}

/** Returns a book's row: its link and size, its date and revision, and how much is translated. */
function bookItem(book: Variant, coverage: Coverage | undefined, messages: Messages): string {
  const { language: lang, file, date, revision } = book;
  const link = { href: hrefOf(file), lang, hreflang: lang, type: "application/pdf" };
  const imprint = [
    date && formatDate(new Date(date), messages.lang),
    revision && messages.text("sourcerevision", { revision }),
  ];
  const [share, counts] = coverage ? coverageText(coverage, messages) : [];
  return element(
    "li",
    { class: lang === messages.lang ? "own" : undefined },
    cell(
      textElement("a", link, languageName(lang)),
      ...smallTexts([formatPagesAndSize(book, messages)]),
    ),
    cell(...smallTexts(imprint)),
    coverage ? cell(...smallTexts([share]), coverageBar(coverage), ...smallTexts([counts])) : "",
  );
}

function cell(...content: string[]): string {
  return element("div", {}, content.join(" "));
}

function smallTexts(texts: (string | undefined)[]): string[] {
  return texts.flatMap((text) => (text ? textElement("small", {}, text) : []));
}

/** Returns a bar that shows the shares of documents with a current and an outdated translation. */
function coverageBar({ documents, translated, outdated }: Coverage): string {
  const segment = (cssClass: string, count: number): string => {
    const share = (100 * count) / Math.max(1, documents);
    return element("span", { class: cssClass, style: `width:${share.toFixed(1)}%` });
  };
  const segments = [segment("current", translated - outdated), segment("old", outdated)];
  return element("span", { class: "bar" }, ...segments);
}

/** Returns the texts `[percentage, counts]` or, for English, only a label for the original. */
function coverageText(coverage: Coverage, messages: Messages): string[] {
  if (coverage.language === ENGLISH) return [messages.text("weboriginal")];
  const percent = percentTranslated(coverage, messages.lang);
  return [
    messages.text("webtranslated", { percent }),
    messages.text("webcoverage", { ...coverage }),
  ];
}
