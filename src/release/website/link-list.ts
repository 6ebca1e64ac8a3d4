import { printable } from "../../base/strings.js";
import { ENGLISH } from "../../read/files/language.js";
import { downloadPageFile } from "../../read/files/names.js";
import { builtInMessages } from "../../read/manual/messages.js";
import type { ReleaseInfo, Variant } from "../manifest.js";
import { type Attributes, element, formatPagesAndSize, hrefOf, textElement } from "./markup.js";

/**
 * Returns an XML list of the PDF links that each HTML page of the manual may show, by language.
 * website/manual-pdf.xsl reads it when httpd's HTML is built. `languages` are the languages that
 * have any PDF, and `pageLanguages` are those that have a download page.
 */
export function linkList(
  release: ReleaseInfo,
  languages: string[],
  pageLanguages: string[],
): string {
  const lists = languages.map((lang) =>
    linksIn(lang, pageLanguages.includes(lang) ? lang : ENGLISH, release),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n<pdfs>\n${lists.join("\n")}\n</pdfs>\n`;
}

/** Returns one language's links: to each document, to the book and to the download page. */
function linksIn(lang: string, pageLang: string, { book, documents }: ReleaseInfo): string {
  const messages = builtInMessages(lang); // This tool's own wording in that language, by id.
  const linksTo = (
    tag: string,
    labelId: string,
    variants: Variant[],
    extra: Attributes,
  ): string[] =>
    variants
      .filter(({ language }) => language === lang)
      .map((variant) => {
        const [href, title] = [hrefOf(variant.file), formatPagesAndSize(variant, messages)];
        const attributes = { ...extra, href, type: "application/pdf", title };
        return textElement(tag, attributes, messages.text(labelId));
      });

  // httpd also serves an English page in place of a missing translation, as under /manual/de/. So
  // its links to the book and the download page get a second address, at which httpd picks the
  // language: `manual` for the book, and "" (the folder itself) for the download page.
  const negotiated = (address: string | undefined): Attributes => ({
    negotiated: lang === ENGLISH ? address : undefined,
  });
  const links = [
    ...documents
      // XML cannot hold a control character. No page needs such a link either, since httpd's build
      // takes a page's name from an XML metafile.
      .filter(({ id }) => printable(id) === id)
      .flatMap(({ id, variants }) =>
        linksTo("document", "webthispage", variants, { page: `/${id}` }),
      ),
    ...linksTo("book", "webbook", book.variants, negotiated(book.typeMap?.replace(/\.var$/, ""))),
    textElement(
      "downloads",
      { href: downloadPageFile(pageLang), ...negotiated("") },
      messages.text("weball"),
    ),
  ];
  const label = messages.text("labelled", { label: "PDF" });
  return element("language", { code: lang, label }, `\n${links.join("\n")}\n`);
}
