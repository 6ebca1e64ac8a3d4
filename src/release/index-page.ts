import { readFileSync } from "node:fs";
import path from "node:path";
import { compareText, groupBy } from "../base/collections.js";
import { packageFile } from "../base/package.js";
import { countOf, escapeMarkup, formatSize } from "../base/strings.js";
import { collatorFor, ENGLISH, languageName } from "../read/files/language.js";
import { type Coverage, percentTranslated } from "../read/manual/coverage.js";
import { CHECKSUMS_FILE, type Manifest, MANIFEST_FILE, type Variant } from "./manifest.js";

type Catalogue = Pick<Manifest, "manual" | "languages" | "book" | "documents">;

/** The page to download from. It has no script, and loads nothing. */
export function indexPage({ manual, languages, book, documents }: Catalogue): string {
  const title = escapeMarkup(manual.title);
  const books = book.variants.map((variant) =>
    bookItem(
      variant,
      languages.find(({ language }) => language === variant.language),
    ),
  );
  const folders = [...groupBy(documents, ({ id }) => path.posix.dirname(id))].sort(([a], [b]) =>
    compareText(a, b),
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}: PDF</title>
<style>
${readFileSync(packageFile("templates", "index.css"), "utf8")}</style>
</head>
<body>
<h1>${title}</h1>
<p class="note">The documentation ${manual.version && `of ${escapeMarkup(manual.version)} `}as PDF.
Checksums are in <a href="${CHECKSUMS_FILE}">${CHECKSUMS_FILE}</a>, and scripts can read <a href="${MANIFEST_FILE}">${MANIFEST_FILE}</a>.</p>
<h2>The whole book</h2>
<p class="note">Every book is complete: what is not translated appears in English.</p>
<ul class="books">
${books.join("\n")}
</ul>
<h2>Single documents</h2>
<p class="note">A language in <i>italics</i> is older than the English text.</p>
${folders.map(([folder, members]) => folderTable(folder, members)).join("\n")}${manual.rights ? footer(manual.rights) : ""}
</body>
</html>
`;
}

function footer({ notice, url }: { notice: string; url?: string }): string {
  const link = url ? ` <a rel="license" href="${escapeMarkup(url)}">${escapeMarkup(url)}</a>` : "";
  return `\n<footer><p class="note">${escapeMarkup(notice)}${link}</p></footer>`;
}

function hrefOf({ file }: Variant): string {
  return escapeMarkup(file.split("/").map(encodeURIComponent).join("/"));
}

function sizeOf({ pages, size }: Variant): string {
  return `${countOf(pages, "page")}, ${formatSize(size)}`;
}

function bookItem(variant: Variant, coverage: Coverage | undefined): string {
  const lang = escapeMarkup(variant.language);
  const link = `<a href="${hrefOf(variant)}" lang="${lang}" hreflang="${lang}">${escapeMarkup(languageName(variant.language))}</a>`;
  return `<li>${link}<small>${lang}: ${sizeOf(variant)}</small>${coverage ? coverageBar(coverage) : ""}</li>`;
}

function coverageBar(coverage: Coverage): string {
  const { language, documents, translated, outdated } = coverage;
  const stretch = (name: string, count: number): string =>
    `<span class="${name}" style="width:${((100 * count) / Math.max(1, documents)).toFixed(1)}%"></span>`;
  const text =
    language === ENGLISH
      ? `The original: ${countOf(documents, "document")}`
      : `${percentTranslated(coverage)}% translated<br>${translated} of ${documents}, ${outdated} outdated`;
  return `<div class="bar">${stretch("current", translated - outdated)}${stretch("old", outdated)}</div><small>${text}</small>`;
}

function folderTable(folder: string, documents: Manifest["documents"]): string {
  const compare = collatorFor(ENGLISH);
  const rows = documents
    .toSorted((a, b) => compare(a.variants[0]!.title, b.variants[0]!.title))
    .map(({ variants }) => {
      const links = variants.map((variant) => {
        const lang = escapeMarkup(variant.language);
        const hint = escapeMarkup(
          `${variant.title} (${sizeOf(variant)}${variant.outdated ? ", outdated" : ""})`,
        );
        return `<a href="${hrefOf(variant)}" hreflang="${lang}" title="${hint}"${variant.outdated ? ' class="old"' : ""}>${lang}</a>`;
      });
      return `<tr><th scope="row">${escapeMarkup(variants[0]!.title)}</th><td>${links.join(" ")}</td></tr>`;
    });
  return `<h3>${folder === "." ? "General" : `${escapeMarkup(folder)}/`}</h3>\n<table>\n${rows.join("\n")}\n</table>`;
}
