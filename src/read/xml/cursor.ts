// Steps through XML text by hand, for the checks and declarations that the XML library lacks.
import type { InputError } from "../../base/diagnostic.js";
import { errorAt, type SourceOffset, type SourceText } from "../source/source-text.js";

// The productions NameStartChar and NameChar of XML 1.0, fifth edition, section 2.3.
const NAME_START =
  ":A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d" +
  "\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\udb7f\\udc00-\\udfff\\uf900-\\ufdcf\\ufdf0-\\ufffd";
/** The source of a regular expression that matches an XML name. */
export const NAME_PATTERN = `[${NAME_START}][\\u0300-\\u036f${NAME_START}\\d.\\xb7\\u203f\\u2040-]*`;

const NAME = new RegExp(NAME_PATTERN, "y");
const SPACE = /[ \t\n]+/y;

/**
 * A cursor is the scanner that the XML readers share: a reading position in a file, or in the text
 * of an entity. `what` parameters, such as "the name of an element", go into error messages.
 */
export class Cursor {
  index = 0;

  private constructor(
    readonly text: string,
    private readonly source: SourceText,
    /** In an entity's text: the offset of the `&name;` in the file, where all errors will point. */
    private readonly fixedOffset?: number,
  ) {}

  static inFile(source: SourceText): Cursor {
    return new Cursor(source.text, source);
  }

  static inEntity(text: string, reference: SourceOffset): Cursor {
    return new Cursor(text, reference.source, reference.offset);
  }

  get done(): boolean {
    return this.index >= this.text.length;
  }

  /** Returns the point in the source file that an index in the text corresponds to. */
  location(index = this.index): SourceOffset {
    return { source: this.source, offset: this.fixedOffset ?? index };
  }

  /** Creates a "malformed-xml" error for the caller to throw. */
  fault(message: string, index = this.index): InputError {
    return errorAt(this.location(index), "malformed-xml", message);
  }

  expected(what: string): InputError {
    return this.fault(this.done ? `the file ends where ${what} is expected` : `expected ${what}`);
  }

  startsWith(literal: string): boolean {
    return this.text.startsWith(literal, this.index);
  }

  /** Steps over `literal` if it comes next, and returns whether it did. */
  skip(literal: string): boolean {
    const isNext = this.startsWith(literal);
    if (isNext) this.index += literal.length;
    return isNext;
  }

  expect(literal: string): void {
    if (!this.skip(literal)) throw this.expected(`"${literal}"`);
  }

  /** Consumes and returns what a sticky (`y`) pattern matches here, or returns `undefined`. */
  take(pattern: RegExp): string | undefined {
    const start = this.index;
    pattern.lastIndex = start;
    if (!pattern.test(this.text)) return undefined;
    this.index = pattern.lastIndex;
    return this.text.slice(start, this.index);
  }

  skipSpace(): boolean {
    return this.take(SPACE) !== undefined;
  }

  expectSpace(): void {
    if (!this.skipSpace()) throw this.expected("white space");
  }

  optionalName(): string | undefined {
    return this.take(NAME);
  }

  name(what: string): string {
    const name = this.optionalName();
    if (name === undefined) throw this.expected(what);
    return name;
  }

  /** Returns the text up to a terminator, and steps over both. */
  until(terminator: string, what: string): string {
    const end = this.text.indexOf(terminator, this.index);
    if (end < 0) throw this.fault(`${what} is never closed`);
    const content = this.text.slice(this.index, end);
    this.index = end + terminator.length;
    return content;
  }

  /** Reads a string in single or double quotes, and returns it without them. */
  quoted(what: string): string {
    const quote = this.take(/["']/y);
    if (quote === undefined) throw this.expected(`${what} in quotes`);
    return this.until(quote, what);
  }

  /** Steps over a comment or a processing instruction, and returns whether one started here. */
  skipCommentOrInstruction(): boolean {
    const start = this.index;
    if (this.skip("<!--")) {
      this.until("--", "the comment");
      if (!this.skip(">")) throw this.fault('a comment cannot hold "--"', this.index - 2);
      return true;
    }
    if (!this.skip("<?")) return false;
    if (this.name("the name of a processing instruction").toLowerCase() === "xml") {
      throw this.fault("the XML declaration is malformed, or is not at the start", start);
    }
    if (!this.startsWith("?>")) this.expectSpace();
    this.until("?>", "the processing instruction");
    return true;
  }

  /** Steps over white space, comments and processing instructions: "Misc" in XML's grammar. */
  skipMisc(): void {
    do this.skipSpace();
    while (this.skipCommentOrInstruction());
  }
}
