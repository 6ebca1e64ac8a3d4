// What a release holds beside its PDFs, so that a website can lead to them.
import { HTTPD } from "../../read/files/httpd.js";
import { ENGLISH, englishFirst } from "../../read/files/language.js";
import { downloadPageFile } from "../../read/files/names.js";
import { type Catalogue, type Variant, variantsIn } from "../manifest.js";
import { downloadPage } from "./download-page.js";
import { linkList } from "./link-list.js";
import { typeMap } from "./type-map.js";

/** `index.var` is that of the manual's front page. */
const DOWNLOAD_TYPE_MAP = "index-html.var";
/** httpd's build would take a name that ends in `.xml` for a document. */
const LINK_LIST = "pdfs.list";

/** Each file's name and text. They depend on the manifest alone, so no sources are needed. */
export function* websiteFiles(catalogue: Catalogue): Generator<[string, string]> {
  const languages = languagesOf(catalogue.book.variants);
  const published = languagesOf(variantsIn(catalogue));
  const requestableLanguages = [...new Set([...HTTPD.languages, ...published])];

  for (const { typeMap: name, variants } of [catalogue.book, ...catalogue.documents]) {
    if (name) yield [name, typeMap(variants, "application/pdf", requestableLanguages)];
  }

  const pages = languages.map((language) => ({ language, file: downloadPageFile(language) }));
  for (const { language, file } of pages) {
    const page = downloadPage(catalogue, language, languages);
    yield [file, page];
    if (language === ENGLISH) yield ["index.html", page];
  }
  yield [DOWNLOAD_TYPE_MAP, typeMap(pages, "text/html", requestableLanguages)];
  yield [LINK_LIST, linkList(catalogue, published, languages)];
}

function languagesOf(variants: Variant[]): string[] {
  return [...new Set([ENGLISH, ...variants.map(({ language }) => language)])].sort(englishFirst);
}
