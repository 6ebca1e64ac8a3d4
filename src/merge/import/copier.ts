import { PDFArray, PDFDict, PDFName, PDFNumber, PDFRawStream, PDFRef } from "#pdf-lib";
import { dictionary, reference, uriString } from "../../typeset/draw/syntax.js";
import type { ObjectWriter } from "../writer/object-writer.js";
import type { SourcePdf, Value } from "./source-pdf.js";

/** Copies a source PDF's objects into the book under new ids, once each, without decompressing. */
export class Copier {
  /** The new id of each source object that has one so far. */
  private readonly ids = new Map<PDFRef, number>();
  /** The objects still to write. Recursion would not do, as chains can be of any length. */
  private readonly pending: PDFRef[] = [];

  /** References to the source's pages will lead to consecutive ids from `firstPageId`. */
  constructor(
    readonly source: SourcePdf,
    private readonly writer: ObjectWriter,
    firstPageId: number,
  ) {
    source.pages.forEach(({ ref }, index) => this.ids.set(ref, firstPageId + index));
  }

  /** Redirects references to a source object to `id`, an object that the book already has. */
  substitute(ref: Value, id: number): void {
    if (ref instanceof PDFRef) this.ids.set(ref, id);
  }

  /** Returns a value in PDF syntax, and writes all the objects that it refers to. */
  copy(value: Value): string {
    const text = this.serialize(value);
    for (let ref = this.pending.pop(); ref; ref = this.pending.pop()) {
      const object = this.source.get(ref);
      const id = this.ids.get(ref)!;
      if (object instanceof PDFRawStream) {
        this.writer.putRawStream(this.serializeEntries(object.dict), object.contents, id);
      } else this.writer.put(this.serialize(object), id);
    }
    return text;
  }

  /**
   * Returns a destination in PDF syntax, or `undefined` if it leads nowhere. A named destination is
   * replaced by its page and view, so that its name cannot clash with the book's.
   */
  copyDestination(destination: Value): string | undefined {
    const [page, ...view] = this.source.destination(destination);
    const items = [page, ...view.map((item) => this.source.get(item))];
    return page && `[${items.map((item) => this.serialize(item)).join(" ")}]`;
  }

  /** Returns a value in PDF syntax, without attached files, and queues the objects it refers to. */
  private serialize(value: Value): string {
    if (value instanceof PDFRef) return this.serializeReference(value);
    if (value instanceof PDFArray) {
      const items = value.asArray().filter((item) => !this.source.isAttachment(item));
      return `[${items.map((item) => this.serialize(item)).join(" ")}]`;
    }
    if (value instanceof PDFDict) return dictionary(this.serializeEntries(value));
    return value?.toString() ?? "null";
  }

  private serializeReference(ref: PDFRef): string {
    if (!this.ids.has(ref)) {
      const object = this.source.get(ref);
      if (!object || this.source.structuralNodes.has(object)) return "null";
      this.ids.set(ref, this.writer.reserve());
      this.pending.push(ref);
    }
    return reference(this.ids.get(ref)!);
  }

  /**
   * Whether a dictionary's entry is left out of the copy. The key alone does not decide, as it may
   * also be a name that the author chose, such as that of a button's state.
   */
  private isOmitted(dict: PDFDict, key: string): boolean {
    const { source } = this;
    // These keys, and SD and SE below, lead into the source's structure tree, which is not copied.
    if (key === "StructParent" || key === "StructParents") {
      return source.get(dict, key) instanceof PDFNumber;
    }
    if (key === "SD") return source.get(dict, key) instanceof PDFArray && dict.has(PDFName.of("S"));
    if (key === "SE") return dict.has(PDFName.of("Title"));
    // EF, RF and AF lead to attached files.
    if (key === "EF" || key === "RF") {
      return ["F", "UF"].some((name) => source.get(dict, key, name));
    }
    if (key === "AF") return source.get(dict, key) instanceof PDFArray;
    // A signature is valid only for its own file, so its value is dropped. Its appearance stays.
    const isSignature = (): boolean =>
      ["ByteRange", "Contents"].some((entry) => source.get(dict, key, entry));
    return key === "V" && (isSignature() || source.text(source.get(dict, "FT")) === "Sig");
  }

  private serializeEntries(dict: PDFDict): Record<string, string | undefined> {
    const { source } = this;
    const isJump = source.get(dict, "S") === PDFName.of("GoTo");
    const entries = source.entries(dict).map(([key, value]): [string, string | undefined] => {
      // The writer gives each stream a `Length`, so an object that holds one need not be copied.
      if (this.isOmitted(dict, key) || (key === "Length" && value instanceof PDFRef)) {
        return [key, undefined];
      }
      const address = key === "URI" ? source.resolvedAddress(value) : undefined;
      if (address) return [key, uriString(address)];
      const isDestination = key === "Dest" || (isJump && key === "D");
      return [key, isDestination ? this.copyDestination(value) : this.serialize(value)];
    });
    return Object.fromEntries(entries);
  }
}
