import { readFileSync } from "node:fs";
import { packageFile } from "../../base/package.js";
import { escapeMarkup } from "../../base/strings.js";
import { isClickable } from "../../model/website.js";
import { languageName } from "../../read/files/language.js";
import { downloadPageFile, FRONT_PAGE } from "../../read/files/names.js";
import { builtInMessages } from "../../read/manual/messages.js";
import type { ReleaseInfo } from "../manifest.js";
import { bookList } from "./book-list.js";
import { documentList, htmlAddressOf } from "./document-list.js";
import { element, textElement } from "./markup.js";

/**
 * Returns the HTML of the download page in `lang`. `languages` are all the languages that have such
 * a page. The style and the script are inline, so the page loads no other file.
 */
export function downloadPage(release: ReleaseInfo, lang: string, languages: string[]): string {
  const { manual, book, documents } = release;
  const messages = builtInMessages(lang); // This tool's own wording in that language, by id.
  const wording = (id: string): string => escapeMarkup(messages.text(id));
  const pageBook = book.variants.find(({ language }) => language === lang);
  const title = escapeMarkup(`${pageBook?.title ?? manual.title} – PDF`);
  const homeAddress =
    documents.some(({ id }) => id === FRONT_PAGE) && htmlAddressOf(FRONT_PAGE, lang, release);
  const subtitleItems = [
    escapeMarkup(manual.version),
    textElement("a", { href: "#documents" }, messages.text("webdocuments")),
    homeAddress && textElement("a", { href: homeAddress }, messages.text("webhtml")),
  ];

  return `<!doctype html>
<html lang="${escapeMarkup(lang)}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>
${readFileSync(packageFile("website", "download.css"), "utf8")}</style>
</head>
<body>
<header>
${languages.length > 1 ? languageRow(languages, lang, messages.text("langavail")) : ""}
<h1>${title}</h1>
<p>${subtitleItems.filter(Boolean).join(" · ")}</p>
</header>
<main>
<h2>${wording("webbook")}</h2>
${languages.length > 1 ? `<p class="note">${wording("webcomplete")}</p>` : ""}
${bookList(release, messages)}
<h2 id="documents">${wording("webdocuments")}</h2>
<form role="search" hidden>
<label for="filter">${wording("webfilter")}</label>
<input id="filter" type="search" autocomplete="off" autocapitalize="off" spellcheck="false">
<output for="filter" class="note" data-pattern="${wording("webfound")}"></output>
</form>
<section class="part" id="found" hidden><ul></ul></section>
<div id="all">
${documentList(release, messages)}
</div>
</main>
${manual.rights ? element("footer", { class: "note" }, rightsLine(manual.rights)) : ""}
<script type="module">
${readFileSync(packageFile("website", "download.js"), "utf8")}</script>
</body>
</html>
`;
}

/** Returns the row of links to the download page in each language. */
function languageRow(languages: string[], pageLang: string, label: string): string {
  const links = languages.map((lang) => {
    const current = lang === pageLang ? "page" : undefined;
    const attributes = { href: downloadPageFile(lang), lang, "aria-current": current };
    return textElement("a", attributes, languageName(lang));
  });
  return element("nav", { "aria-label": label }, links.join("\n"));
}

/** Returns the copyright notice, with a link to the licence. */
function rightsLine({ notice, url }: { notice: string; url?: string }): string {
  // `isClickable` refuses the likes of `javascript:`, which an older tool's manifest may hold.
  const link =
    url && isClickable(url) ? ` ${textElement("a", { rel: "license", href: url }, url)}` : "";
  return element("p", { lang: "en" }, escapeMarkup(notice), link);
}
