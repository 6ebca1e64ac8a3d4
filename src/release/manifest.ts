// The schema of `manifest.json`, which lists every file of a release, and the code to read it.
import { readFileSync } from "node:fs";
import path from "node:path";
import * as v from "valibot";
import { causeOf, errorCode, InputError } from "../base/diagnostic.js";
import { MANIFEST_FILE } from "../read/files/names.js";

export const CHECKSUMS_FILE = "SHA256SUMS";
export const MANIFEST_VERSION = 1;

/** The schema of a name in the release folder. It must not lead out, as files are removed by it. */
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
  /** The language of the title, if it is not the book's. */
  language: v.optional(v.string()),
  description: v.optional(v.string()),
});
const listedPart = v.object({ title: v.string(), documents: v.array(listedDocument) });
const variant = v.object({
  language: v.string(),
  ...fileFacts,
  title: v.string(),
  pages: v.number(),
  /** Whether the PDF is of a translation that is marked as outdated. */
  outdated: v.boolean(),
  /** A digest of the PDF's inputs, by which the next run knows whether to rewrite it. */
  fingerprint: v.string(),
  /** A module's directive names, by which the download page's search finds the module. */
  directives: v.optional(v.array(v.string())),
  /** How many documents of each folder a book was made from, as in `{ ".": 30, mod: 120 }`. */
  folders: v.optional(v.record(v.string(), v.number())),
  /** The date and the revision that a book prints on its cover and its copyright page. */
  date: v.optional(v.pipe(v.string(), v.isoDate())),
  revision: v.optional(v.string()),
  /** A book's table of contents. */
  parts: v.optional(v.array(listedPart)),
});
/** The book or one document: a PDF per language, and the type map by which httpd picks a PDF. */
const publication = { typeMap: v.nullable(releaseFileName), variants: v.array(variant) };
const manifestSchema = v.object({
  version: v.literal(MANIFEST_VERSION),
  generator: v.literal("manual-pdf"),
  manual: v.object({
    title: v.string(),
    version: v.string(),
    hasSitemap: v.optional(v.boolean()),
    /** The address of the manual's HTML: a URL, or a path relative to the release folder. */
    html: v.optional(v.string()),
    rights: v.optional(v.object({ notice: v.string(), url: v.optional(v.string()) })),
  }),
  /** How much of the manual is translated into each language. */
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
/** A variant is the PDF of the book, or of one document, in one language. */
export type Variant = v.InferOutput<typeof variant>;
/** A part (a division) of a book, with its documents, as the table of contents lists it. */
export type ListedPart = v.InferOutput<typeof listedPart>;
export type ListedDocument = v.InferOutput<typeof listedDocument>;
/** All that a manifest says about the manual and its PDFs. */
export type ReleaseInfo = Pick<Manifest, "manual" | "languages" | "book" | "documents">;
/** The name, size and checksum of one published file. */
export type FileFacts = Manifest["otherFiles"][number];

/** A PDF of the release, with the id of its document. A book's id is `undefined`. */
export interface PublishedPdf {
  id: string | undefined;
  variant: Variant;
}

/** Returns every PDF that a manifest lists, with its document id. The books come first. */
export function publishedIn(manifest: Manifest | undefined): PublishedPdf[] {
  if (!manifest) return [];
  return [{ id: undefined, ...manifest.book }, ...manifest.documents].flatMap(({ id, variants }) =>
    variants.map((variant) => ({ id, variant })),
  );
}

/** Returns every PDF that a manifest lists, without the document ids. */
export function variantsIn(manifest: Pick<Manifest, "book" | "documents"> | undefined): Variant[] {
  return manifest ? [manifest.book, ...manifest.documents].flatMap(({ variants }) => variants) : [];
}

/** Reads a folder's manifest, if any. Throws if it is unreadable, invalid or of a newer version. */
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
  const newerManifest = v.object({
    generator: v.literal("manual-pdf"),
    version: v.pipe(v.number(), v.gtValue(MANIFEST_VERSION)),
  });
  if (v.is(newerManifest, parsed)) throw refuse("a newer manual-pdf wrote this manifest");
  throw refuse("this is not a manifest that manual-pdf wrote");
}
