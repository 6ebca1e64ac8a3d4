// Classifies an XML file by the name of its root element.

/** The root elements of the indexes, whose content is generated from the modules. */
const INDEX_ROOTS = ["moduleindex", "directiveindex", "quickreference", "overrideindex"];
/** The roots of all files that can be printed. */
export const DOCUMENT_ROOTS = [
  "manualpage",
  "modulesynopsis",
  "faq",
  "sitemap",
  "indexpage",
  ...INDEX_ROOTS,
];
/** The roots of the files that documents use, but that are not documents themselves. */
const SUPPORT_ROOTS = ["modulefilelist", "categories", "metafile", "language"];

/**
 * What a file is for. `foreign` is XML of another vocabulary, such as a build file or an included
 * snippet. `page` is any document that is neither a module nor an index.
 */
export type DocumentKind = "module" | "index" | "page" | "foreign" | "support";

/** Classifies a root element. `name` is `undefined` for a file whose root cannot be found. */
export function kindOfRoot(name: string | undefined): DocumentKind {
  if (name === undefined) return "page"; // Parsing the file will report the fault.
  if (name === "modulesynopsis") return "module";
  if (INDEX_ROOTS.includes(name)) return "index";
  if (SUPPORT_ROOTS.includes(name)) return "support";
  return DOCUMENT_ROOTS.includes(name) ? "page" : "foreign";
}

export function isSupportRoot(name: string): boolean {
  return SUPPORT_ROOTS.includes(name);
}
