// merge/import/ reads existing PDFs with pdf-lib, and copies their objects into the merged file. It
// serves our own chapter PDFs and the user's covers and appendices, which may be encrypted or
// damaged, and may have bookmarks, form fields and layers. This file opens and queries one PDF.
import { readFileSync } from "node:fs";
import {
  decodePDFRawStream,
  PDFArray,
  type PDFContext,
  PDFDict,
  PDFHexString,
  PDFName,
  PDFNumber,
  type PDFObject,
  PDFRawStream,
  PDFRef,
  PDFString,
} from "#pdf-lib";
import { chunks } from "../../base/collections.js";
import { causeOf, InputError } from "../../base/diagnostic.js";
import { collapseSpace, unescapeMarkup } from "../../base/strings.js";
import { type Decrypt, decryptorFor } from "./decryption.js";
import { Parser } from "./parser.js";

/** The entries that a page may inherit from the nodes above it in the page tree. */
export const INHERITED_KEYS = ["MediaBox", "CropBox", "Rotate", "Resources"];

/** A PDF object or a reference to one, or `undefined` where an entry is missing. */
export type Value = PDFObject | undefined;

/** Matches the entry of an encrypted file's trailer: `/Encrypt 12 0 R` or `/Encrypt <<`. */
const ENCRYPTED = /\/Encrypt\s*(\d+\s+\d+\s+R|<<)/;

const DAMAGED = "it is not a PDF, or is damaged";
/**
 * Matches what programs write when the author has given no title, such as "Untitled 1",
 * "(anonymous)", "Microsoft Word - notes" or "cover.docx".
 */
const PLACEHOLDER_TITLE =
  /^([\s\p{P}]*|(untitled|unbenannt|sans titre|sin título|無題|无标题|document|dokument|presentation|slide|print)( document)?[ -]?\d*|\(?(anonymous|unspecified|none|null|no title)\)?|about:blank|PowerPoint Presentation|Microsoft (Office )?(Word|PowerPoint|Excel) - .*|.*\.(docx?|odt|rtf|txt|md|tex|dvi|ps|pdf|indd|qxd|xlsx?|pptx?|html?))$/iu;

interface SourcePage {
  ref: PDFRef;
  node: PDFDict;
  /** The nodes above the page in the page tree, nearest first. */
  ancestors: PDFDict[];
}

/** A source PDF is one parsed input of the merge: a chapter PDF, a cover or an appendix. */
export class SourcePdf {
  readonly pages: SourcePage[] = [];
  /** The catalog and the inner nodes of the page tree, which are never copied. */
  readonly structuralNodes = new Set<Value>();
  readonly catalog: PDFDict;
  private destinations: Map<string, Value> | undefined;

  private constructor(readonly context: PDFContext) {
    this.catalog = context.lookup(context.trailerInfo.Root, PDFDict);
    this.structuralNodes.add(this.catalog);
    this.addPages(this.catalog.get(PDFName.of("Pages")), []);
  }

  /** Parses a PDF. Throws an error with a message for the user if it is damaged or empty. */
  static async load(bytes: Buffer, decrypt?: Decrypt): Promise<SourcePdf> {
    let source: SourcePdf;
    try {
      source = new SourcePdf(await new Parser(bytes, decrypt).parseDocument());
    } catch {
      throw new Error(DAMAGED);
    }
    const pageCount = source.pages.length;
    const declaredCount = source.get(source.catalog, "Pages", "Count");
    if (declaredCount instanceof PDFNumber && declaredCount.asNumber() !== pageCount) {
      throw new Error(
        `it is damaged: it counts ${declaredCount.asNumber()} pages, but has ${pageCount}`,
      );
    }
    if (pageCount === 0) throw new Error("it has no pages");
    return source;
  }

  /** Collects the pages under a node. As in viewers, a page is any node that has no `Kids`. */
  private addPages(ref: Value, ancestors: PDFDict[]): void {
    const node = this.get(ref);
    if (!(node instanceof PDFDict) || this.structuralNodes.has(node)) {
      throw new Error("a page is missing");
    }
    if (!this.get(node, "Kids")) {
      const pageRef = ref instanceof PDFRef ? ref : this.context.register(node);
      this.pages.push({ ref: pageRef, node, ancestors });
      return;
    }
    this.structuralNodes.add(node);
    for (const kid of this.items(node, "Kids")) this.addPages(kid, [node, ...ancestors]);
  }

  /**
   * The title in the information dictionary, or else in the XMP metadata, where PDF 2.0 keeps it. A
   * placeholder such as "Untitled" counts as no title.
   */
  get title(): string | undefined {
    const usable = (text = ""): string | undefined => {
      const title = collapseSpace(text.replace(/\p{Cc}/gu, " "));
      return PLACEHOLDER_TITLE.test(title) ? undefined : title;
    };
    const infoTitle = usable(this.text(this.get(this.context.trailerInfo.Info, "Title")));
    const metadata = this.get(this.catalog, "Metadata");
    const xmp = !infoTitle && metadata instanceof PDFRawStream ? textOfMetadata(metadata) : "";
    const xmpTitle = /<dc:title>[^]*?<rdf:li[^>]*>([^<]*)/.exec(xmp)?.[1] ?? "";
    return infoTitle ?? usable(unescapeMarkup(xmpTitle));
  }

  get lang(): string | undefined {
    return this.text(this.get(this.catalog, "Lang"));
  }

  /** Whether the PDF has embedded files, in its catalog or on a page. */
  get hasAttachments(): boolean {
    const hasFile = (object: Value): boolean =>
      object instanceof PDFDict
        ? object.has(PDFName.of("EF")) || object.values().some(hasFile)
        : object instanceof PDFArray && object.asArray().some(hasFile);
    return this.context.enumerateIndirectObjects().some(([, object]) => hasFile(object));
  }

  /** Whether an annotation stands for an attached file, or is the pop-up note of such a file. */
  isAttachment(annotation: Value): boolean {
    const subtypes = [this.get(annotation, "Subtype"), this.get(annotation, "Parent", "Subtype")];
    return subtypes.includes(PDFName.of("FileAttachment"));
  }

  /**
   * Resolves a relative URI against this PDF's base URI, which the book cannot keep. Returns
   * `undefined` if the URI is absolute or cannot be resolved.
   */
  resolvedAddress(uri: Value): string | undefined {
    const address = this.text(uri);
    const base = this.text(this.get(this.catalog, "URI", "Base"));
    const isRelative =
      address !== undefined && !URL.canParse(address) && URL.canParse(address, base);
    return isRelative ? new URL(address, base).href : undefined;
  }

  /** Returns an entry of a page, looking in its ancestors too if the key can be inherited. */
  pageEntry(page: number, key: string): Value {
    const { node, ancestors } = this.pages[page]!;
    const name = PDFName.of(key);
    const holders = INHERITED_KEYS.includes(key) ? [node, ...ancestors] : [node];
    return holders.find((holder) => holder.has(name))?.get(name);
  }

  /** Returns the coordinates of the first of the named boxes that a page has, or else `[]`. */
  boxOf(page: number, ...keys: string[]): number[] {
    const box = keys.map((key) => this.pageEntry(page, key)).find(Boolean);
    return this.items(box).map((side) => Number(this.get(side)));
  }

  /** Returns a page's size in points, after trimming and rotation. */
  sizeOf(page: number): { width: number; height: number } {
    const box = this.boxOf(page, "TrimBox", "CropBox", "MediaBox");
    const [left = 0, bottom = 0, right = 0, top = 0] = box;
    const unit = Number(this.get(this.pageEntry(page, "UserUnit")) ?? 1);
    const [width, height] = [Math.abs(right - left) * unit, Math.abs(top - bottom) * unit];
    const isTurned = Number(this.get(this.pageEntry(page, "Rotate")) ?? 0) % 180 !== 0;
    return isTurned ? { width: height, height: width } : { width, height };
  }

  /** Returns references to a page's content streams. */
  contentsOf(page: number): PDFObject[] {
    const contents = this.pages[page]!.node.get(PDFName.Contents);
    const streams = this.get(contents) instanceof PDFArray ? this.items(contents) : [contents];
    return streams.filter((stream): stream is PDFRef => this.get(stream) instanceof PDFRawStream);
  }

  /** Returns the value at a path of keys through nested dictionaries, resolving references. */
  get(start: Value, ...keys: string[]): Value {
    let value = this.context.lookup(start);
    for (const key of keys) {
      value = value instanceof PDFDict ? value.lookup(PDFName.of(key)) : undefined;
    }
    return value;
  }

  /** Returns the items of the array at a path, or else `[]`. References are left unresolved. */
  items(start: Value, ...keys: string[]): PDFObject[] {
    const value = this.get(start, ...keys);
    return value instanceof PDFArray ? value.asArray() : [];
  }

  /** Returns the entries of the dictionary at a path, or else `[]`. Keys lose their slash. */
  entries(start: Value, ...keys: string[]): [string, PDFObject][] {
    const value = this.get(start, ...keys);
    if (!(value instanceof PDFDict)) return [];
    return value.entries().map(([key, item]) => [key.asString().slice(1), item]);
  }

  /** Decodes a PDF string or name. Returns `undefined` for any other value. */
  text(start: Value): string | undefined {
    const value = this.get(start);
    if (value instanceof PDFName) return value.decodeText();
    if (!(value instanceof PDFString || value instanceof PDFHexString)) return undefined;
    const bytes = Buffer.from(value.asBytes());
    const hasUtf8ByteOrderMark = bytes.toString("hex", 0, 3) === "efbbbf";
    return hasUtf8ByteOrderMark ? bytes.toString("utf8", 3) : value.decodeText();
  }

  /**
   * Resolves a named or explicit destination to a page's reference followed by the parameters of
   * the view. Returns `[]` if it leads to no page.
   */
  destination(nameOrArray: Value): PDFObject[] {
    const name = this.text(nameOrArray);
    const value =
      name === undefined ? nameOrArray : (this.destinations ??= this.readDestinations()).get(name);
    const [page, ...view] =
      this.get(value) instanceof PDFDict ? this.items(value, "D") : this.items(value);
    const targetPage =
      page instanceof PDFNumber
        ? this.pages[page.asNumber()]
        : this.pages.find(({ ref }) => ref === page);
    return targetPage ? [targetPage.ref, ...view] : [];
  }

  /** Reads the named destinations from both the catalog's dictionary and its name tree. */
  private readDestinations(): Map<string, Value> {
    const named = new Map<string, Value>();
    for (const [key, value] of this.entries(this.catalog, "Dests")) {
      named.set(PDFName.of(key).decodeText(), value);
    }
    // The loop also visits nodes that are added on the way, and the set guards against cycles.
    const nodes = new Set([this.get(this.catalog, "Names", "Dests")]);
    for (const node of nodes) {
      for (const kid of this.items(node, "Kids")) nodes.add(kid);
      for (const [name, value] of chunks(this.items(node, "Names"), 2)) {
        named.set(this.text(name) ?? "", value);
      }
    }
    return named;
  }
}

/** Returns the text of an XMP stream, or "" if it is undecodable, as only a title is at stake. */
function textOfMetadata(stream: PDFRawStream): string {
  try {
    return Buffer.from(decodePDFRawStream(stream).decode()).toString();
  } catch {
    return "";
  }
}

/** Returns the function that decrypts a file, or `undefined` if the file is not encrypted. */
async function decryptionOf(bytes: Buffer): Promise<Decrypt | undefined> {
  if (!ENCRYPTED.test(bytes.toString("latin1"))) return undefined;
  // Parse once without decrypting, only to read how the file is encrypted.
  const context = await new Parser(bytes, "locked").parseDocument().catch(() => {
    throw new Error(DAMAGED);
  });
  const dict = context.lookup(context.trailerInfo.Encrypt);
  const ids = context.lookup(context.trailerInfo.ID);
  if (!dict) return undefined;
  if (!(dict instanceof PDFDict)) throw new Error(DAMAGED);
  return decryptorFor(dict, ids instanceof PDFArray ? ids.lookup(0) : undefined);
}

export async function loadUserPdf(file: string, role: "cover" | "appendix"): Promise<SourcePdf> {
  try {
    const bytes = readFileSync(file);
    return await SourcePdf.load(bytes, await decryptionOf(bytes));
  } catch (thrown) {
    throw new InputError(role, `cannot use the ${role}: ${causeOf(thrown)}`, { file });
  }
}
