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

export const INHERITED_KEYS = ["MediaBox", "CropBox", "Rotate", "Resources"];

export type Value = PDFObject | undefined;

const ENCRYPTED = /\/Encrypt\s*(\d+\s+\d+\s+R|<<)/;

const DAMAGED = "it is not a PDF, or is damaged";
/** What programs write when the author has given no title. */
const PLACEHOLDER_TITLE =
  /^([\s\p{P}]*|(untitled|unbenannt|sans titre|sin título|無題|无标题|document|dokument|presentation|slide|print)( document)?[ -]?\d*|\(?(anonymous|unspecified|none|null|no title)\)?|about:blank|PowerPoint Presentation|Microsoft (Office )?(Word|PowerPoint|Excel) - .*|.*\.(docx?|odt|rtf|txt|md|tex|dvi|ps|pdf|indd|qxd|xlsx?|pptx?|html?))$/iu;

interface SourcePage {
  ref: PDFRef;
  node: PDFDict;
  /** The nearest first. */
  ancestors: PDFDict[];
}

/** One PDF that goes into the merge, as pdf-lib has read it: a part, a cover or an appendix. */
export class SourcePdf {
  readonly pages: SourcePage[] = [];
  /** The catalog and the nodes of the page tree, which are never copied. */
  readonly structuralNodes = new Set<Value>();
  readonly catalog: PDFDict;
  private destinations: Map<string, Value> | undefined;

  private constructor(readonly context: PDFContext) {
    this.catalog = context.lookup(context.trailerInfo.Root, PDFDict);
    this.structuralNodes.add(this.catalog);
    this.addPages(this.catalog.get(PDFName.of("Pages")), []);
  }

  static async load(bytes: Buffer, decrypt?: Decrypt): Promise<SourcePdf> {
    let source: SourcePdf;
    try {
      source = new SourcePdf(await new Parser(bytes, decrypt).parseDocument());
    } catch {
      throw new Error(DAMAGED);
    }
    const [pageCount, declaredCount] = [
      source.pages.length,
      source.get(source.catalog, "Pages", "Count"),
    ];
    if (declaredCount instanceof PDFNumber && declaredCount.asNumber() !== pageCount) {
      throw new Error(
        `it is damaged: it counts ${declaredCount.asNumber()} pages, but has ${pageCount}`,
      );
    }
    if (pageCount === 0) throw new Error("it has no pages");
    return source;
  }

  /** As viewers do, it tells a page from a node by its kids, and does not rely on its type. */
  private addPages(ref: Value, ancestors: PDFDict[]): void {
    const node = this.get(ref);
    if (!(node instanceof PDFDict) || this.structuralNodes.has(node))
      throw new Error("a page is missing");
    if (!this.get(node, "Kids")) {
      this.pages.push({
        ref: ref instanceof PDFRef ? ref : this.context.register(node),
        node,
        ancestors,
      });
      return;
    }
    this.structuralNodes.add(node);
    for (const kid of this.items(node, "Kids")) this.addPages(kid, [node, ...ancestors]);
  }

  /** From the document's information, or else from its XMP, where PDF 2.0 keeps it. */
  get title(): string | undefined {
    const usable = (text = ""): string | undefined => {
      const title = collapseSpace(text.replace(/\p{Cc}/gu, " "));
      return PLACEHOLDER_TITLE.test(title) ? undefined : title;
    };
    const infoTitle = usable(this.text(this.get(this.context.trailerInfo.Info, "Title")));
    const metadata = this.get(this.catalog, "Metadata");
    const xmp = !infoTitle && metadata instanceof PDFRawStream ? textOfMetadata(metadata) : "";
    return (
      infoTitle ??
      usable(unescapeMarkup(/<dc:title>[^]*?<rdf:li[^>]*>([^<]*)/.exec(xmp)?.[1] ?? ""))
    );
  }

  get lang(): string | undefined {
    return this.text(this.get(this.catalog, "Lang"));
  }

  /** Whether it carries other files, in its catalog or on a page. */
  get hasAttachments(): boolean {
    const hasFile = (object: Value): boolean =>
      object instanceof PDFDict
        ? object.has(PDFName.of("EF")) || object.values().some(hasFile)
        : object instanceof PDFArray && object.asArray().some(hasFile);
    return this.context.enumerateIndirectObjects().some(([, object]) => hasFile(object));
  }

  /** Whether an annotation stands for an attached file, or is the note of one that does. */
  isAttachment(annotation: Value): boolean {
    const subtypes = [this.get(annotation, "Subtype"), this.get(annotation, "Parent", "Subtype")];
    return subtypes.includes(PDFName.of("FileAttachment"));
  }

  /** A relative address made whole, since the book cannot keep this file's base. Nothing for any other. */
  resolvedAddress(uri: Value): string | undefined {
    const [address, base] = [uri, this.get(this.catalog, "URI", "Base")].map((value) =>
      this.text(value),
    );
    const isRelative =
      address !== undefined && !URL.canParse(address) && URL.canParse(address, base);
    return isRelative ? new URL(address, base).href : undefined;
  }

  /** An entry of a page, or of the nodes above it if it is one that they hand down. */
  pageEntry(page: number, key: string): Value {
    const { node, ancestors } = this.pages[page]!;
    const name = PDFName.of(key);
    const holders = INHERITED_KEYS.includes(key) ? [node, ...ancestors] : [node];
    return holders.find((holder) => holder.has(name))?.get(name);
  }

  /** The numbers of the first of some boxes that a page has. */
  boxOf(page: number, ...keys: string[]): number[] {
    const box = keys.map((key) => this.pageEntry(page, key)).find(Boolean);
    return this.items(box).map((side) => Number(this.get(side)));
  }

  /** In points, as the page is shown and trimmed. */
  sizeOf(page: number): { width: number; height: number } {
    const [left = 0, bottom = 0, right = 0, top = 0] = this.boxOf(
      page,
      "TrimBox",
      "CropBox",
      "MediaBox",
    );
    const unit = Number(this.get(this.pageEntry(page, "UserUnit")) ?? 1);
    const [width, height] = [Math.abs(right - left) * unit, Math.abs(top - bottom) * unit];
    const isTurned = Number(this.get(this.pageEntry(page, "Rotate")) ?? 0) % 180 !== 0;
    return isTurned ? { width: height, height: width } : { width, height };
  }

  /** References to a page's content streams. */
  contentsOf(page: number): PDFObject[] {
    const contents = this.pages[page]!.node.get(PDFName.Contents);
    const streams = this.get(contents) instanceof PDFArray ? this.items(contents) : [contents];
    return streams.filter((stream): stream is PDFRef => this.get(stream) instanceof PDFRawStream);
  }

  /** Follows keys from a dictionary, through any references. */
  get(start: Value, ...keys: string[]): Value {
    let value = this.context.lookup(start);
    for (const key of keys) {
      value = value instanceof PDFDict ? value.lookup(PDFName.of(key)) : undefined;
    }
    return value;
  }

  /** The items of an array, with references left as they are. */
  items(start: Value, ...keys: string[]): PDFObject[] {
    const value = this.get(start, ...keys);
    return value instanceof PDFArray ? value.asArray() : [];
  }

  entries(start: Value, ...keys: string[]): [string, PDFObject][] {
    const value = this.get(start, ...keys);
    if (!(value instanceof PDFDict)) return [];
    return value.entries().map(([key, item]) => [key.asString().slice(1), item]);
  }

  text(start: Value): string | undefined {
    const value = this.get(start);
    if (value instanceof PDFName) return value.decodeText();
    if (!(value instanceof PDFString || value instanceof PDFHexString)) return undefined;
    const bytes = Buffer.from(value.asBytes());
    return bytes.toString("hex", 0, 3) === "efbbbf"
      ? bytes.toString("utf8", 3)
      : value.decodeText();
  }

  /** A destination as a page and a view, however it is written. Empty if it leads nowhere. */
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

  private readDestinations(): Map<string, Value> {
    const named = new Map<string, Value>();
    for (const [key, value] of this.entries(this.catalog, "Dests")) {
      named.set(PDFName.of(key).decodeText(), value);
    }
    // A set grows while it is walked, and takes no node twice.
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

/** Empty if it cannot be decoded, which costs only the title. */
function textOfMetadata(stream: PDFRawStream): string {
  try {
    return Buffer.from(decodePDFRawStream(stream).decode()).toString();
  } catch {
    return "";
  }
}

async function decryptionOf(bytes: Buffer): Promise<Decrypt | undefined> {
  if (!ENCRYPTED.test(bytes.toString("latin1"))) return undefined;
  const context = await new Parser(bytes, "locked").parseDocument().catch(() => {
    throw new Error(DAMAGED);
  });
  const [dict, ids] = [context.trailerInfo.Encrypt, context.trailerInfo.ID].map((value) =>
    context.lookup(value),
  );
  if (!dict) return undefined;
  if (!(dict instanceof PDFDict)) throw new Error(DAMAGED);
  return decryptorFor(dict, ids instanceof PDFArray ? ids.lookup(0) : undefined);
}

/** Opens a file that the user has named as a cover or an appendix. */
export async function loadUserPdf(file: string, role: "cover" | "appendix"): Promise<SourcePdf> {
  try {
    const bytes = readFileSync(file);
    return await SourcePdf.load(bytes, await decryptionOf(bytes));
  } catch (thrown) {
    throw new InputError(role, `cannot use the ${role}: ${causeOf(thrown)}`, { file });
  }
}
