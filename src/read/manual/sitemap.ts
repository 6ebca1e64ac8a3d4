// Reads the two lists that say what a manual holds: the sitemap and the list of modules.
import { InputError, type Position, type Report } from "../../base/diagnostic.js";
import { ENGLISH } from "../files/language.js";
import { MODULE_FOLDER, MODULE_LIST, SITEMAP, sourceFile } from "../files/names.js";
import { childNamed, childrenNamed, textOf } from "../source/element.js";
import { positionOf } from "../source/source-text.js";
import type { Manual } from "./manual.js";

export interface SitemapPage {
  title: string;
  href: string | undefined;
  at: Position;
}

/** A category is a titled group of pages in the sitemap. It becomes a part of the book. */
export interface SitemapCategory {
  id: string;
  title: string;
  pages: SitemapPage[];
}

/** Returns the categories of a language's sitemap. A missing or hand-written sitemap has none. */
export function readSitemap(manual: Manual, lang: string, report: Report): SitemapCategory[] {
  const file = manual.sources.fileOf({ id: SITEMAP, lang });
  if (file === undefined) return [];
  const { root } = manual.parse(file, report);
  if (manual.sources.isHtml(SITEMAP, lang) && root.name !== "sitemap") return [];
  if (root.name !== "sitemap") {
    const message = `the root element is <${root.name}>, where a sitemap has <sitemap>`;
    throw new InputError("not-a-document", message, positionOf(root));
  }
  return childrenNamed(root, "category").map((category, index) => ({
    id: category.attributes.id ?? `category${index + 1}`,
    title: textOf(childNamed(category, "title")),
    pages: childrenNamed(category, "page").map((page) => ({
      title: textOf(page),
      href: page.attributes.href,
      at: positionOf(page),
    })),
  }));
}

/**
 * Returns the ids in the English list of modules, each with the position of its entry, or
 * `undefined` if the manual has no such list. The manual must have a sitemap.
 */
export function readModuleList(manual: Manual, report: Report): Map<string, Position> | undefined {
  const file = sourceFile(MODULE_LIST, ENGLISH);
  const hasOwnFile = manual.files.exists(file);
  const { root } = manual.parse(
    hasOwnFile ? file : manual.sources.fileOf({ id: SITEMAP, lang: ENGLISH })!,
    report,
  );
  // In old manuals the list stands inside the sitemap.
  const lists = hasOwnFile
    ? [root]
    : childrenNamed(root, "category").flatMap((category) =>
        childrenNamed(category, "modulefilelist"),
      );
  if (lists.length === 0) return undefined;
  const entries = lists.flatMap((list) => childrenNamed(list, "modulefile"));
  return new Map(
    entries.map((entry) => {
      const id = `${MODULE_FOLDER}/${textOf(entry).replace(/\.xml(\.[\w-]+)?$/, "")}`;
      return [id, positionOf(entry)];
    }),
  );
}
