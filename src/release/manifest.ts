import { readFileSync } from "node:fs";
import path from "node:path";
import * as v from "valibot";
import { causeOf, errorCode, InputError } from "../base/diagnostic.js";
import { MANIFEST_FILE } from "../read/files/names.js";

export const CHECKSUMS_FILE = "SHA256SUMS";
export const MANIFEST_VERSION = 1;

/** A name inside the release's folder. Files are removed by these, so none may lead out of it. */
export const releaseFileName = v.pipe(
  v.string(),
  v.check(
    (name) =>
      !path.isAbsolute(name) &&
      name.split(/[\\/]/).every((segment) => segment !== ".." && segment !== ""),
  ),
);
const fileFacts = { file: releaseFileName, size: v.number(), sha256: v.string() };
const listedDocument = v.object({
  id: v.string(),
  title: v.string(),
  /** That of the title, if it is not the book's. */
  language: v.optional(v.string()),
  description: v.optional(v.string()),
});
const listedPart = v.object({ title: v.string(), documents: v.array(listedDocument) });
const variant = v.object({
  language: v.string(),
  ...fileFacts,
  title: v.string(),
  pages: v.number(),
  outdated: v.boolean(),
  fingerprint: v.string(),
  /** For a module: the names of its directives, by which the download page finds it. */
  directives: v.optional(v.array(v.string())),
  /** For a book: how many documents of each folder it was made from. */
  folders: v.optional(v.record(v.string(), v.number())),
  /** For a book: what its cover and its copyright page say, and its contents. */
  date: v.optional(v.pipe(v.string(), v.isoDate())),
  revision: v.optional(v.string()),
  parts: v.optional(v.array(listedPart)),
});
const publication = { typeMap: v.nullable(releaseFileName), variants: v.array(variant) };
const manifestSchema = v.object({
  version: v.literal(MANIFEST_VERSION),
  generator: v.literal("manual-pdf"),
  manual: v.object({
    title: v.string(),
    version: v.string(),
    hasSitemap: v.optional(v.boolean()),
    /** Where its HTML is: a URL, or a path from the release's folder. */
    html: v.optional(v.string()),
    rights: v.optional(v.object({ notice: v.string(), url: v.optional(v.string()) })),
  }),
  languages: v.array(
    v.object({
      language: v.string(),
      documents: v.number(),
      translated: v.number(),
      outdated: v.number(),
    }),
  ),
  book: v.object(publication),
  documents: v.array(v.object({ id: v.string(), ...publication })),
  otherFiles: v.array(v.object(fileFacts)),
});

export type Manifest = v.InferOutput<typeof manifestSchema>;
export type Variant = v.InferOutput<typeof variant>;
export type ListedPart = v.InferOutput<typeof listedPart>;
export type ListedDocument = v.InferOutput<typeof listedDocument>;
/** All that a manifest says of the manual and its PDFs. */
export type Catalogue = Pick<Manifest, "manual" | "languages" | "book" | "documents">;
export type FileFacts = Manifest["otherFiles"][number];

/** A PDF of the release. The book's have no id. */
export interface PublishedPdf {
  id: string | undefined;
  variant: Variant;
}

export function publishedIn(manifest: Manifest | undefined): PublishedPdf[] {
  if (!manifest) return [];
  return [{ id: undefined, ...manifest.book }, ...manifest.documents].flatMap(({ id, variants }) =>
    variants.map((variant) => ({ id, variant })),
  );
}

export function variantsIn(manifest: Pick<Manifest, "book" | "documents"> | undefined): Variant[] {
  return manifest ? [manifest.book, ...manifest.documents].flatMap(({ variants }) => variants) : [];
}

/** The manifest of the last release in a folder, if there was one. */
export function readManifest(folder: string): Manifest | undefined {
  const file = path.join(folder, MANIFEST_FILE);
  const refuse = (cause: string): InputError =>
    new InputError("manifest", `${cause}; move it away, or release to another folder`, { file });
  let parsed: unknown;
  try {
    parsed = JSON.parse(readFileSync(file, "utf8"));
  } catch (thrown) {
    if (errorCode(thrown) === "ENOENT") return undefined;
    throw refuse(thrown instanceof SyntaxError ? "the file is not valid JSON" : causeOf(thrown));
  }
  const result = v.safeParse(manifestSchema, parsed);
  if (result.success) return result.output;
  const isNewer = v.is(
    v.object({
      generator: v.literal("manual-pdf"),
      version: v.pipe(v.number(), v.gtValue(MANIFEST_VERSION)),
    }),
    parsed,
  );
  throw refuse(
    isNewer
      ? "a newer manual-pdf wrote this manifest"
      : "this is not a manifest that manual-pdf wrote",
  );
}
