// Helpers that write HTML and XML, for the download page and the list of links.
import { escapeMarkup } from "../../base/strings.js";
import { ENGLISH } from "../../read/files/language.js";
import type { Messages } from "../../read/manual/messages.js";
import type { Variant } from "../manifest.js";

/** An element's attributes. An attribute whose value is `undefined` is left out. */
export type Attributes = Record<string, string | undefined>;

/** Returns an HTML or XML element. Attribute values are escaped, but `content` is markup. */
export function element(name: string, attributes: Attributes, ...content: string[]): string {
  const attributeTexts = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${escapeMarkup(value!)}"`);
  return `<${name}${attributeTexts.join("")}>${content.join("")}</${name}>`;
}

/** Returns an element that holds only text, which is escaped. */
export function textElement(name: string, attributes: Attributes, text: string): string {
  return element(name, attributes, escapeMarkup(text));
}

/** Turns a file's name within the release into a relative URL. */
export function hrefOf(file: string): string {
  return file.split("/").map(encodeURIComponent).join("/");
}

/** Returns a PDF's page count and size in the reader's language, as "1,222 p. · 6.8 MB". */
export function formatPagesAndSize({ pages, size }: Variant, messages: Messages): string {
  const locales = [messages.lang, ENGLISH];
  const [unit, amount] =
    size < 1e6 ? ["kilobyte", Math.max(1, Math.round(size / 1e3))] : ["megabyte", size / 1e6];
  const sizeText = amount.toLocaleString(locales, {
    style: "unit",
    unit,
    maximumFractionDigits: 1,
  });
  const pagesText = messages.text("webpages", { count: pages.toLocaleString(locales) });
  // A no-break space keeps the unit on the line of its number.
  return `${pagesText} · ${sizeText.replace(" ", "\u00a0")}`;
}
