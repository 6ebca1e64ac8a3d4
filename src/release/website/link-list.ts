import { ENGLISH } from "../../read/files/language.js";
import { downloadPageFile } from "../../read/files/names.js";
import { ownMessages } from "../../read/manual/messages.js";
import type { Catalogue, Variant } from "../manifest.js";
import { type Attributes, element, formatPagesAndSize, hrefOf, textElement } from "./markup.js";

/** What website/manual-pdf.xsl reads: the links that each page may have, in its own language. */
export function linkList(
  catalogue: Catalogue,
  languages: string[],
  pageLanguages: string[],
): string {
  const lists = languages.map((lang) =>
    linksIn(lang, pageLanguages.includes(lang) ? lang : ENGLISH, catalogue),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n<pdfs>\n${lists.join("\n")}\n</pdfs>\n`;
}

function linksIn(lang: string, pageLang: string, { book, documents }: Catalogue): string {
  const messages = ownMessages(lang);
  const linksTo = (
    name: string,
    label: string,
    variants: Variant[],
    extraAttributes: Attributes,
  ): string[] =>
    variants
      .filter(({ language }) => language === lang)
      .map((variant) => {
        const [href, title] = [hrefOf(variant.file), formatPagesAndSize(variant, messages)];
        const attributes = { ...extraAttributes, href, type: "application/pdf", title };
        return textElement(name, attributes, messages.text(label));
      });

  // An English page also stands in for missing translations, as under /manual/de/. Its links to the
  // book and the download page therefore have a second address, at which the server picks the language.
  const negotiated = (address: string | undefined): Attributes => ({
    negotiated: lang === ENGLISH ? address : undefined,
  });
  const links = [
    ...documents.flatMap(({ id, variants }) =>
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
