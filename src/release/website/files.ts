// release/website/ writes the files that lead a website's readers to the PDFs of a release: the
// download pages, the type maps by which httpd picks a language, and the list of links for the
// manual's HTML pages. All are made from the manifest alone, so no sources are needed.
import { HTTPD } from "../../read/files/httpd.js";
import { ENGLISH, englishFirst } from "../../read/files/language.js";
import { downloadPageFile } from "../../read/files/names.js";
import { type ReleaseInfo, type Variant, variantsIn } from "../manifest.js";
import { downloadPage } from "./download-page.js";
import { linkList } from "./link-list.js";
import { typeMap } from "./type-map.js";

/** The download page's type map. `index.var` is taken: it maps the PDFs of the front page. */
const DOWNLOAD_TYPE_MAP = "index-html.var";
/** The list of links. It is XML, but httpd's build would take a `.xml` file for a document. */
const LINK_LIST = "pdfs.list";

export function* websiteFiles(release: ReleaseInfo): Generator<[name: string, text: string]> {
  // Only a language that has a book gets a download page. English always gets one.
  const languages = languagesOf(release.book.variants);
  const published = languagesOf(variantsIn(release));
  const requestableLanguages = [...new Set([...HTTPD.languages, ...published])];

  for (const { typeMap: name, variants } of [release.book, ...release.documents]) {
    if (name) yield [name, typeMap(variants, "application/pdf", requestableLanguages)];
  }

  const pages = languages.map((language) => ({ language, file: downloadPageFile(language) }));
  for (const { language, file } of pages) {
    const page = downloadPage(release, language, languages);
    yield [file, page];
    if (language === ENGLISH) yield ["index.html", page];
  }
  yield [DOWNLOAD_TYPE_MAP, typeMap(pages, "text/html", requestableLanguages)];
  yield [LINK_LIST, linkList(release, published, languages)];
}

/** Returns English, and then the other languages of the variants. */
function languagesOf(variants: Variant[]): string[] {
  return [...new Set([ENGLISH, ...variants.map(({ language }) => language)])].sort(englishFirst);
}
