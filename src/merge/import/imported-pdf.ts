import type * as PdfLib from "pdf-lib";
import { loadLibrary } from "../../base/package.js";
import { dictionary, reference } from "../../typeset/draw/syntax.js";
import type { PdfFile } from "../writer/pdf-file.js";

// The single-file bundle loads four times as fast as the package's many modules.
const {
  ParseSpeeds,
  PDFArray,
  PDFCatalog,
  PDFDict,
  PDFName,
  PDFPageLeaf,
  PDFParser,
  PDFRawStream,
  PDFRef,
} = loadLibrary<typeof PdfLib>("pdf-lib/dist/pdf-lib.min.js");

/** Entries that lead back into the other file's page tree or structure. */
const LEFT_BEHIND = new Set(["/Parent", "/StructParent", "/StructParents"]);
const PAGE_LOOKS = ["MediaBox", "CropBox", "Rotate", "Resources", "Group", "UserUnit"];

/** A PDF that pdf-lib has loaded, whose objects are copied under new numbers, still compressed. */
export class ImportedPdf {
  private readonly copies = new Map<PdfLib.PDFRef, number>();

  private constructor(
    private readonly pages: PdfLib.PDFPageLeaf[],
    private readonly file: PdfFile,
  ) {}

  static async load(bytes: Uint8Array, file: PdfFile): Promise<ImportedPdf> {
    const context = await PDFParser.forBytesWithOptions(
      bytes,
      ParseSpeeds.Fastest,
      true,
    ).parseDocument();
    if (context.trailerInfo.Encrypt) throw new Error("it is encrypted");
    const catalog = context.lookup(context.trailerInfo.Root);
    const pages: PdfLib.PDFPageLeaf[] = [];
    if (catalog instanceof PDFCatalog) {
      catalog.Pages().traverse((node) => node instanceof PDFPageLeaf && pages.push(node));
    }
    return new ImportedPdf(pages, file);
  }

  get pageCount(): number {
    return this.pages.length;
  }

  /** Copies a page's content streams, and returns their new ids. */
  copyContents(page: number): number[] {
    const node = this.pages[page]!;
    const contents = node.Contents();
    const streams =
      contents instanceof PDFArray ? contents.asArray() : [node.get(PDFName.Contents)];
    return streams.filter((stream) => stream instanceof PDFRef).map((ref) => this.copyObject(ref));
  }

  /** Copies the images of a page that `known` lacks, and adds them to it by name. */
  copyImages(page: number, known: Record<string, string>): void {
    const images = this.pages[page]!.Resources()?.lookupMaybe(PDFName.XObject, PDFDict);
    for (const [name, image] of images?.entries() ?? []) {
      known[name.decodeText()] ??= this.copy(image);
    }
  }

  /** Copies the entries that decide how a page looks, apart from its content. */
  copyLooks(page: number): Record<string, string> {
    const entries = PAGE_LOOKS.flatMap((key): [string, string][] => {
      const value = this.pages[page]!.getInheritableAttribute(PDFName.of(key));
      return value ? [[key, this.copy(value)]] : [];
    });
    return Object.fromEntries(entries);
  }

  private copy(value: PdfLib.PDFObject | undefined): string {
    if (value instanceof PDFRef) return reference(this.copyObject(value));
    if (value instanceof PDFArray) {
      return `[${value
        .asArray()
        .map((item) => this.copy(item))
        .join(" ")}]`;
    }
    if (value instanceof PDFDict) return dictionary(this.copyEntries(value));
    return value?.toString() ?? "null";
  }

  private copyEntries(dict: PdfLib.PDFDict): Record<string, string> {
    const kept = dict.entries().filter(([key]) => !LEFT_BEHIND.has(key.asString()));
    return Object.fromEntries(
      kept.map(([key, value]) => [key.asString().slice(1), this.copy(value)]),
    );
  }

  private copyObject(ref: PdfLib.PDFRef): number {
    const known = this.copies.get(ref);
    if (known !== undefined) return known;
    const id = this.file.reserve();
    this.copies.set(ref, id);
    const object = this.pages[0]!.context.lookup(ref);
    if (!(object instanceof PDFRawStream)) return this.file.put(this.copy(object), id);
    return this.file.putRawStream(this.copyEntries(object.dict), object.contents, id);
  }
}
