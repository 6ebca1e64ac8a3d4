// What a document is for, by the name of its root element.
const INDEX_ROOTS = ["moduleindex", "directiveindex", "quickreference", "overrideindex"];
export const DOCUMENT_ROOTS = [
  "manualpage",
  "modulesynopsis",
  "faq",
  "sitemap",
  "indexpage",
  ...INDEX_ROOTS,
];
/** Files that serve documents without being one. */
const SUPPORT_ROOTS = ["modulefilelist", "categories", "metafile", "language"];

/** `foreign` is XML of some other vocabulary, such as a build file or an included fragment. */
export type DocumentKind = "module" | "index" | "page" | "foreign" | "support";

export function kindOfRoot(name: string | undefined): DocumentKind {
  if (name === undefined) return "page"; // Reading it will say what is wrong with it.
  if (name === "modulesynopsis") return "module";
  if (INDEX_ROOTS.includes(name)) return "index";
  if (SUPPORT_ROOTS.includes(name)) return "support";
  return DOCUMENT_ROOTS.includes(name) ? "page" : "foreign";
}

export function isSupportRoot(name: string): boolean {
  return SUPPORT_ROOTS.includes(name);
}
