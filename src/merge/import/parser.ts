// Extends pdf-lib's parser to decrypt files, and to work round its bugs. Numbers such as 7.3.5 are
// clauses of the PDF standard, ISO 32000-1.
import {
  decodePDFRawStream,
  ParseSpeeds,
  PDFArray,
  PDFDict,
  PDFHexString,
  PDFName,
  type PDFObject,
  PDFParser,
  PDFRawStream,
  PDFRef,
  type PDFStream,
  PDFString,
} from "#pdf-lib";
import { getOrInsert } from "../../base/collections.js";
import { bytesOf, type Decrypt } from "./decryption.js";

/** Parses a whole PDF file through the inherited `parseDocument`. */
export class Parser extends PDFParser {
  /** The dictionary that was parsed last, which at the start of a stream is the stream's own. */
  private lastDict: PDFDict | undefined;
  /** The possible values of each object that a stream's `/Length` may refer to, by its id. */
  private lengths: Map<number, number[]> | undefined;

  /** The object whose strings and stream are being decrypted. */
  private owner: PDFRef | undefined;

  /**
   * Parsing may change the letter case of escapes in `file`. Pass "locked" for `decrypt` to read an
   * encrypted file only to learn how it is encrypted, which leaves its streams undecoded.
   */
  constructor(
    private readonly file: Buffer,
    private readonly decrypt?: Decrypt | "locked",
  ) {
    super(file, ParseSpeeds.Fastest, /* throwOnInvalidObject */ true);
  }

  /**
   * Parses a name. Escapes such as `#2f` may be in either case (7.3.5), but pdf-lib reads only
   * upper case, so they are converted, in `file` too.
   */
  protected override parseName(): PDFName {
    const start = this.bytes.offset();
    const name = super.parseName();
    if (!name.asString().includes("#")) return name;
    const rawName = this.file.toString("latin1", start, this.bytes.offset());
    const upper = rawName.replace(/#[\da-f]{2}/gi, (hex) => hex.toUpperCase());
    this.file.write(upper, start, "latin1");
    return PDFName.of(upper.slice(1));
  }

  /** Parses an object, and decrypts it if it is a string. */
  override parseObject(): PDFObject {
    const { decrypt, owner: outer } = this;
    if (typeof decrypt !== "function") return super.parseObject();
    // Parsing recurses, and a nested value keeps the owner of the top-level object around it.
    const owner = (this.owner ??= this.refBefore());
    const object = super.parseObject();
    this.owner = outer;
    if (!owner || !(object instanceof PDFString || object instanceof PDFHexString)) return object;
    return PDFHexString.of(Buffer.from(decrypt(bytesOf(object), owner, "string")).toString("hex"));
  }

  /** Returns the reference for the header, such as "12 0 obj", that has just been read, if any. */
  private refBefore(): PDFRef | undefined {
    const end = this.bytes.offset();
    const before = this.file.toString("latin1", Math.max(0, end - 200), end);
    const [, id, generation] = /(\d+)\s+(\d+)\s*obj(?:\s|%.*[\r\n])*$/.exec(before) ?? [];
    return id === undefined ? undefined : PDFRef.of(Number(id), Number(generation));
  }

  /** Parses a dictionary or a stream, and decrypts a stream's data. */
  protected override parseDictOrStream(): PDFDict | PDFStream {
    const object = super.parseDictOrStream();
    if (!(object instanceof PDFRawStream)) return object;
    const { dict, contents } = object;
    const type = dict.get(PDFName.Type)?.toString();
    if (type === "/XRef") {
      // pdf-lib keeps only the trailer entries of the last cross-reference stream, which in a
      // linearised file has none. So carry the earlier entries over.
      for (const [key, value] of Object.entries(this.context.trailerInfo)) {
        if (value && !dict.has(PDFName.of(key))) dict.set(PDFName.of(key), value);
      }
      return object;
    }
    const { decrypt, owner } = this;
    if (decrypt === "locked") return PDFRawStream.of(this.context.obj({}), contents);
    const kind = type === "/Metadata" ? "metadata" : "stream";
    const filter = takeCryptFilter(dict);
    const plain =
      decrypt && owner ? PDFRawStream.of(dict, decrypt(contents, owner, kind, filter)) : object;
    return type === "/ObjStm" ? this.fixNameEscapes(plain) : plain;
  }

  /**
   * Returns an object stream with the escapes of its names in upper case, and may change its
   * dictionary. pdf-lib reads such a stream with another parser, which lacks our `parseName`.
   */
  private fixNameEscapes(object: PDFRawStream): PDFRawStream {
    const inner = new Parser(Buffer.from(decodePDFRawStream(object).decode()));
    if (!inner.file.includes("#")) return object;
    // The objects are parsed only so that `parseName` rewrites `inner.file`.
    inner.skipWhitespaceAndComments();
    while (!inner.bytes.done()) {
      inner.parseObject();
      inner.skipWhitespaceAndComments();
    }
    object.dict.delete(PDFName.of("Filter"));
    return PDFRawStream.of(object.dict, inner.file);
  }

  protected override parseDict(): PDFDict {
    return (this.lastDict = super.parseDict());
  }

  /**
   * Returns the offset at which a stream's data ends, when its `/Length` is a reference or wrong.
   * pdf-lib would count the words "stream" and "endstream", which the data itself may contain.
   */
  protected override findEndOfStreamFallback(): number {
    const { file } = this;
    const start = this.bytes.offset();
    const length = this.lastDict?.get(PDFName.Length);
    this.lengths ??= numberObjectsIn(file);
    const declaredLengths =
      length instanceof PDFRef ? (this.lengths.get(length.objectNumber) ?? []) : [];
    const endsAt = (end: number): boolean =>
      /^\s*endstream/.test(file.toString("latin1", end, end + 20));
    const end =
      declaredLengths.map((count) => start + count).find(endsAt) ?? searchForEnd(file, start);
    this.bytes.moveTo(file.indexOf("endstream", end) + "endstream".length);
    return end;
  }
}

/**
 * Removes `Crypt` from the front of a stream's filters, and returns the name of the crypt filter
 * that it selects (7.4.10). Returns `undefined` if the filters do not start with `Crypt`.
 */
function takeCryptFilter(dict: PDFDict): PDFName | undefined {
  const keys = ["Filter", "DecodeParms"].map((key) => PDFName.of(key));
  const lists = keys.map((key) => {
    const value = dict.lookup(key);
    return value instanceof PDFArray ? value.asArray() : [value];
  });
  const [filter, parameters] = lists.map(([first]) => dict.context.lookup(first));
  if (filter !== PDFName.of("Crypt")) return undefined;
  keys.forEach((key, index) => {
    const rest = lists[index]!.slice(1);
    if (rest.length > 0) dict.set(key, dict.context.obj(rest));
    else dict.delete(key);
  });
  const name = parameters instanceof PDFDict ? parameters.lookup(PDFName.of("Name")) : undefined;
  return name instanceof PDFName ? name : PDFName.of("Identity");
}

/** Matches an object that is just a number, such as "7 0 obj 1234 endobj". */
const NUMBER_OBJECT = /\b(\d{1,10})\s+\d{1,5}\s+obj\s*(\d+)\s*endobj/g;

/** Returns each number object's values by its id. Each revision of the file may give a value. */
function numberObjectsIn(file: Buffer): Map<number, number[]> {
  const numbers = new Map<number, number[]>();
  const objects = file.toString("latin1").matchAll(NUMBER_OBJECT);
  for (const [, id, value] of objects) {
    getOrInsert(numbers, Number(id), (): number[] => []).push(Number(value));
  }
  return numbers;
}

/** Searches for the end of a stream whose length is wrong, or is stored in an object stream. */
function searchForEnd(file: Buffer, start: number): number {
  for (let at = file.indexOf("endstream", start); at >= 0; at = file.indexOf("endstream", at + 1)) {
    if (!/^endstream\s*endobj/.test(file.toString("latin1", at, at + 32))) continue;
    const lineEnd = /\r?\n$|\r$/.exec(file.toString("latin1", Math.max(start, at - 2), at));
    return at - (lineEnd?.[0].length ?? 0);
  }
  throw new Error("a stream has no end");
}
