// Builds the outline of a book: its parts, and the order of the documents in each part.
import path from "node:path";
import { type Report, warning } from "../../base/diagnostic.js";
import type { Link } from "../../model/document.js";
import { websiteAddress } from "../../model/website.js";
import { HTTPD } from "../files/httpd.js";
import { ENGLISH } from "../files/language.js";
import { FRONT_PAGE, isInModuleFolder, isNavigation, SITEMAP } from "../files/names.js";
import { childNamed, type Element } from "../source/element.js";
import { findAll } from "../source/select.js";
import { refusalMessage, resolveHref } from "./address.js";
import type { Inventory } from "./inventory.js";
import { linkGroups } from "./link-order.js";
import type { Manual } from "./manual.js";
import { readModuleList, readSitemap, type SitemapCategory, type SitemapPage } from "./sitemap.js";

/** The warning about a module that is missing from `allmodules.xml`. */
export const UNLISTED_MODULE = "the module list does not name this module";

export interface Title {
  text: string;
  lang: string;
}

/**
 * An entry is a line of the table of contents. A `document` is printed at this point of the book. A
 * `pointer` is only a title, which may link to another page of the book or to the web.
 */
export type OutlineEntry =
  | { kind: "document"; id: string; title?: Title }
  | { kind: "pointer"; title: Title; to?: Link["to"] };

/** Describes a part of the book ("Part II"), which usually comes from a category of the sitemap. */
export interface OutlinePart {
  id: string;
  title: Title;
  entries: OutlineEntry[];
  /** The ids of the modules after the entries, unsorted, as their order depends on their status. */
  modules: string[];
}

interface Tree {
  manual: Manual;
  inventory: Inventory;
  website: string;
  report: Report;
}

type OutlineRequest = Tree & { lang: string };

/**
 * Decides what a language's book holds and in what order. Every document is placed once. The
 * sitemap of `titleLang` gives the titles.
 */
export function outlineBook(
  { manual, inventory, website, report }: Tree,
  lang: string,
  titleLang = lang,
): OutlinePart[] {
  const request = { manual, inventory, website, report, lang };
  for (const [file, reason] of inventory.leftOut) {
    report(warning("not-a-document", `left out: ${reason}`, { file, line: 1, column: 1 }));
  }
  const categories = readSitemap(manual, ENGLISH, report);
  if (categories.length === 0 && (!manual.hasSitemap() || manual.sources.isHtml(SITEMAP))) {
    return orderByLinks(request);
  }
  const translated = titleLang === ENGLISH ? [] : readSitemap(manual, titleLang, report);
  const modules = findModules(request);
  // Modules count as placed from the start, so a sitemap's entry for a module becomes a pointer.
  const placed = new Set(modules);

  const parts = categories.map((category): OutlinePart => {
    const translatedCategory = translated.find(({ id }) => id === category.id);
    return {
      id: category.id,
      title: translatedCategory
        ? { text: translatedCategory.title, lang }
        : { text: category.title, lang: ENGLISH },
      entries: category.pages.flatMap((page) => {
        const title = translatedTitle(page, translatedCategory, translated, lang);
        return entryFor(page, title, placed, request) ?? [];
      }),
      modules: [],
    };
  });
  if (modules.length > 0) modulesPart(parts, request).modules = modules;

  for (const id of inventory.ids()) {
    if (!placed.has(id) && !isNavigation(id)) placeUnlisted(id, parts, request);
  }
  return parts;
}

/**
 * Outlines a manual that has no categories, in the order of the links on its sitemap or front page.
 * The other guides follow by name, then any indexes, then the modules.
 */
function orderByLinks(request: OutlineRequest): OutlinePart[] {
  const { manual, inventory, lang } = request;
  const hasSitemap = manual.hasSitemap();
  const ids = inventory
    .documents()
    .filter((id) => inventory.sourceFor(id, lang) && !(hasSitemap && isNavigation(id)));
  const modules = ids.filter((id) => inventory.kindOf(id) === "module");
  const unplaced = new Set(ids.filter((id) => !modules.includes(id)));
  /** Makes entries for the candidates that are still unplaced, and marks them as placed. */
  const place = (candidates: string[]): OutlineEntry[] =>
    candidates.filter((id) => unplaced.delete(id)).map((id) => ({ kind: "document", id }));

  // The links before any heading go in the first part, and each heading starts another part.
  const linkPage = hasSitemap ? SITEMAP : FRONT_PAGE;
  const [opening, ...groups] = manual.sources.isHtml(linkPage)
    ? linkGroups(linkPage, inventory)
    : [];
  const parts: OutlinePart[] = [];
  const first = addDocumentationPart(parts, request);
  first.entries = place([FRONT_PAGE, ...(opening?.documents ?? [])]);
  for (const { heading, documents } of groups) {
    const entries = place(documents);
    if (entries.length > 0) {
      addPart(parts, `category${parts.length}`, { text: heading, lang: ENGLISH }).entries = entries;
    }
  }

  // Add the documents that nothing links to: introductions (rank 0), others, then indexes.
  const { compare } = new Intl.Collator(ENGLISH, { numeric: true });
  const rank = (id: string): number =>
    inventory.kindOf(id) === "index" ? 2 : Number(!/(^|\/)(index|readme|intro\w*)$/i.test(id));
  for (const id of [...unplaced].sort((a, b) => rank(a) - rank(b) || compare(a, b))) {
    (partHolding(path.posix.dirname(id), parts) ?? first).entries.push({ kind: "document", id });
  }
  if (modules.length > 0) {
    (parts.length > 1 ? modulesPart(parts, request) : first).modules = modules;
  }
  // A first part that has no more than one entry, such as the front page, joins the next part.
  if (parts.length > 1 && first.entries.length <= 1) {
    parts[1]!.entries.unshift(...first.entries);
    parts.shift();
  }
  return parts;
}

/** Lists the ids of the documents that are printed in a part, with its modules last. */
export function documentsIn(part: OutlinePart): string[] {
  const listed = part.entries.flatMap((entry) => (entry.kind === "document" ? [entry.id] : []));
  return [...listed, ...part.modules];
}

/** Lists the ids of the modules that a language's generated indexes cover. */
export function modulesOf(inventory: Inventory, lang: string): string[] {
  const inFolder = inventory.ids().filter(isInModuleFolder);
  return inFolder.filter(
    (id) => inventory.sourceFor(id, lang) && inventory.kindOf(id) === "module",
  );
}

/** Lists the book's modules, and warns where the manual's own list and the files disagree. */
function findModules({ manual, inventory, lang, report }: OutlineRequest): string[] {
  const modules = modulesOf(inventory, lang);
  const listed = readModuleList(manual, report);
  if (!listed) return modules;

  for (const [id, at] of listed) {
    if (!inventory.sourceFor(id, lang)) {
      report(warning("missing-document", `the module list names ${id}, which is not there`, at));
    } else if (!modules.includes(id)) {
      modules.push(id); // The file is not recognised as a module. Converting it will report why.
    }
  }
  for (const id of modules.filter((module) => !listed.has(module))) {
    const file = firstFileOf(id, inventory);
    report(warning("unlisted-document", UNLISTED_MODULE, { file, line: 1, column: 1 }));
  }
  return modules;
}

/** Returns a document's English file, or else the file of its first translation. */
function firstFileOf(id: string, inventory: Inventory): string {
  return inventory.fileOf({ id, lang: inventory.languagesOf(id)[0]! });
}

function translatedTitle(
  page: SitemapPage,
  translatedCategory: SitemapCategory | undefined,
  translated: SitemapCategory[],
  lang: string,
): Title | undefined {
  const candidates = [
    ...(translatedCategory?.pages ?? []),
    ...translated.flatMap(({ pages }) => pages),
  ];
  const match = candidates.find(({ href }) => href !== undefined && href === page.href);
  return match && { text: match.title, lang };
}

/**
 * Turns a page of the sitemap into an entry, and adds a newly placed document to `placed`. Returns
 * `undefined` for the sitemap itself and the front page, which the table of contents replaces.
 */
function entryFor(
  page: SitemapPage,
  translated: Title | undefined,
  placed: Set<string>,
  { inventory, lang, website, report }: OutlineRequest,
): OutlineEntry | undefined {
  const title = translated ?? { text: page.title, lang: ENGLISH };
  const address = page.href === undefined ? undefined : resolveHref(page.href, SITEMAP, website);
  if (address?.kind === "external") return { kind: "pointer", title, to: { url: address.url } };
  if (address?.kind === "refused") {
    report(warning("refused-address", refusalMessage(page.href!), page.at));
  }
  if (address?.kind !== "document") return { kind: "pointer", title };

  const { target } = address;
  if (isNavigation(target.document)) return undefined;
  const source = inventory.sourceFor(target.document, lang);
  if (!source) {
    const message = `the sitemap lists ${page.href}, but the manual has no such document`;
    report(warning("missing-document", message, page.at));
    return { kind: "pointer", title, to: { url: websiteAddress(target, website) } };
  }
  if (placed.has(source.id)) return { kind: "pointer", title, to: target };
  placed.add(source.id);
  // A translation's own title is better than the English sitemap's.
  const keepsOwnTitle = !translated && source.lang !== ENGLISH;
  return { kind: "document", id: source.id, title: keepsOwnTitle ? undefined : title };
}

/** Returns the part for the modules, which is added if there is none yet. */
function modulesPart(parts: OutlinePart[], { manual, lang }: OutlineRequest): OutlinePart {
  const existing = parts.find(({ id }) => id === HTTPD.modulesCategory);
  return (
    existing ??
    addPart(parts, HTTPD.modulesCategory, { text: manual.messages(lang).text("modules"), lang })
  );
}

function addDocumentationPart(parts: OutlinePart[], { manual, lang }: OutlineRequest): OutlinePart {
  const text = manual.messages(lang).text("documentation");
  return addPart(parts, "documentation", { text, lang });
}

function addPart(parts: OutlinePart[], id: string, title: Title): OutlinePart {
  const part = { id, title, entries: [], modules: [] };
  parts.push(part);
  return part;
}

/** Warns of a file that no sitemap lists. If it is a document, it joins the most fitting part. */
function placeUnlisted(id: string, parts: OutlinePart[], request: OutlineRequest): void {
  const { inventory, lang, report } = request;
  const source = inventory.sourceFor(id, lang);
  const kind = inventory.kindOf(id);
  if (!source || kind === "support") return;

  const position = { file: firstFileOf(id, inventory), line: 1, column: 1 };
  if (kind === "foreign") {
    const message = "left out: its root is not that of a manual's document";
    report(warning("not-a-document", message, position));
    return;
  }
  report(warning("unlisted-document", "no sitemap lists this document", position));
  if (replacePointer(id, parts, request)) return;
  const part =
    partHolding(path.posix.dirname(id), parts) ?? parts[0] ?? addDocumentationPart(parts, request);
  part.entries.push({ kind: "document", id });
}

/**
 * A document whose text has moved to the web leaves a stub: no sections, and a link to the address.
 * If `id` is a stub, it replaces the sitemap's pointer to that address, and the result is `true`.
 */
function replacePointer(
  id: string,
  parts: OutlinePart[],
  { manual, inventory }: OutlineRequest,
): boolean {
  const file = firstFileOf(id, inventory);
  let root: Element;
  try {
    ({ root } = manual.parse(file, () => {}));
  } catch {
    return false; // The fault is reported when the document is printed.
  }
  const addresses = findAll(root, "a").map(({ attributes }) => attributes.href ?? "");
  if (childNamed(root, "section")) return false;
  for (const { entries } of parts) {
    const index = entries.findIndex((entry) => {
      const to = entry.kind === "pointer" ? entry.to : undefined;
      return (
        to && "url" in to && addresses.some((href) => href.includes(to.url.replace(/^https?:/, "")))
      );
    });
    if (index < 0) continue;
    entries[index] = { kind: "document", id, title: entries[index]!.title };
    return true;
  }
  return false;
}

/** Returns the part with the most documents from a folder, or else from its nearest ancestor. */
function partHolding(folder: string, parts: OutlinePart[]): OutlinePart | undefined {
  const counts = parts.map(
    (part) => documentsIn(part).filter((id) => path.posix.dirname(id) === folder).length,
  );
  const maxCount = Math.max(0, ...counts);
  if (maxCount > 0) return parts[counts.indexOf(maxCount)];
  return folder === "." ? undefined : partHolding(path.posix.dirname(folder), parts);
}
