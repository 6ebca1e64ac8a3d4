import { readFileSync } from "node:fs";
import {
  decodePDFRawStream,
  PDFArray,
  type PDFCatalog,
  type PDFContext,
  PDFDict,
  PDFHexString,
  PDFName,
  PDFNumber,
  type PDFObject,
  PDFPageLeaf,
  PDFRawStream,
  type PDFRef,
  PDFString,
} from "pdf-lib";
import { chunks } from "../../base/collections.js";
import { causeOf, InputError } from "../../base/diagnostic.js";
import { collapseSpace, unescapeMarkup } from "../../base/strings.js";
import { Parser } from "./parser.js";

export type Value = PDFObject | undefined;

const ENCRYPTED = /\/Encrypt\s*(\d+\s+\d+\s+R|<<)/;

/** One PDF that goes into the merge, as pdf-lib has read it: a part, a cover or an appendix. */
export class SourcePdf {
  readonly pages: { ref: PDFRef; node: PDFPageLeaf }[] = [];
  readonly catalog: PDFDict;
  private destinations: Map<string, Value> | undefined;

  private constructor(readonly context: PDFContext) {
    const catalog = context.lookup(context.trailerInfo.Root, PDFDict);
    this.catalog = catalog;
    (catalog as PDFCatalog).Pages().traverse((node, ref) => {
      if (node instanceof PDFPageLeaf) this.pages.push({ ref, node });
      else if (!(node instanceof PDFDict)) throw new Error("a page is missing");
    });
  }

  static async load(bytes: Buffer): Promise<SourcePdf> {
    let source: SourcePdf | undefined;
    try {
      source = new SourcePdf(await new Parser(bytes).parseDocument());
    } catch {
      // Encrypted object streams look like damage.
      if (!ENCRYPTED.test(bytes.toString("latin1"))) {
        throw new Error("it is not a PDF, or is damaged");
      }
    }
    if (!source || source.context.trailerInfo.Encrypt) {
      throw new Error("it is encrypted; save a copy without a password or restrictions");
    }
    if (source.pages.length === 0) throw new Error("it has no pages");
    return source;
  }

  /** From the document's information, or else from its XMP, where PDF 2.0 keeps it. */
  get title(): string | undefined {
    const stated = this.text(this.get(this.context.trailerInfo.Info, "Title"));
    const metadata = this.get(this.catalog, "Metadata");
    const xmp = !stated && metadata instanceof PDFRawStream ? decoded(metadata).toString() : "";
    const described = /<dc:title>[^]*?<rdf:li[^>]*>([^<]*)/.exec(xmp)?.[1] ?? "";
    return (
      collapseSpace((stated || unescapeMarkup(described)).replace(/\p{Cc}/gu, " ")) || undefined
    );
  }

  get lang(): string | undefined {
    return this.text(this.get(this.catalog, "Lang"));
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
  destination(written: Value): PDFObject[] {
    const name = this.text(written);
    const value =
      name === undefined ? written : (this.destinations ??= this.readDestinations()).get(name);
    const [page, ...view] =
      this.get(value) instanceof PDFDict ? this.items(value, "D") : this.items(value);
    const found =
      page instanceof PDFNumber
        ? this.pages[page.asNumber()]
        : this.pages.find(({ ref }) => ref === page);
    return found ? [found.ref, ...view] : [];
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

function decoded(stream: PDFRawStream): Buffer {
  return Buffer.from(decodePDFRawStream(stream).decode());
}

/** Opens a file that the user has named as a cover or an appendix. */
export async function loadGiven(file: string, role: "cover" | "appendix"): Promise<SourcePdf> {
  try {
    return await SourcePdf.load(readFileSync(file));
  } catch (thrown) {
    throw new InputError(role, `cannot use the ${role}: ${causeOf(thrown)}`, { file });
  }
}
