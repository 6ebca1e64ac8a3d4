import { type Report, warning } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import { escapeMarkup } from "../../base/strings.js";
import type { Cursor } from "./cursor.js";
import {
  type EntityExpander,
  type EntityTable,
  PREDEFINED,
  readReference,
  xhtmlEntity,
} from "./entities.js";
import { faultAt, type Location, positionOf } from "../source/source-text.js";

const CHARACTER_DATA = /[^<&]+/y;
const ATTRIBUTE_DATA = /[^<&"']+|["']/y;

/** Put before every name, so that none can be a property that JavaScript objects already have. */
export const NAME_PREFIX = "x";

/** Well-formed XML of tags and CDATA alone, and where each start tag came from. */
export interface PlainXml {
  xml: string;
  startTags: Location[];
}

interface OpenElement {
  name: string;
  at: Location;
}

/**
 * Does what fast-xml-parser leaves undone: rejects XML that is not well-formed, expands entities,
 * and keeps positions. Comments and processing instructions are dropped.
 */
export class WellFormedChecker {
  private readonly output: string[] = [];
  private readonly startTags: Location[] = [];
  private readonly open: OpenElement[] = [];
  /** The text since the last tag, or the value of the attribute that is being read. */
  private text = "";

  constructor(
    private readonly entities: EntityTable,
    private readonly expander: EntityExpander,
    private readonly report: Report,
  ) {}

  /** Reads from the root element to the end of the file. */
  readRoot(cursor: Cursor): PlainXml {
    if (!cursor.sees("<")) throw cursor.expected("the root element of an XML document");
    this.readStartTag(cursor);
    while (this.open.length > 0) {
      if (cursor.done) throw this.unclosed(cursor, "the file");
      this.readNext(cursor, 0);
    }
    cursor.skipSpaceAndAsides();
    if (!cursor.done) throw cursor.fault("there is more after the end of the root element");
    return { xml: this.output.join(""), startTags: this.startTags };
  }

  private readEntityContent(cursor: Cursor): void {
    const depth = this.open.length;
    while (!cursor.done) this.readNext(cursor, depth);
    if (this.open.length > depth) throw this.unclosed(cursor, "the entity");
  }

  /** `floor` is the number of open elements that this text has no right to close. */
  private readNext(cursor: Cursor, floor: number): void {
    const start = cursor.index;
    const text = cursor.take(CHARACTER_DATA);
    if (text !== undefined) {
      const stray = text.indexOf("]]>");
      if (stray >= 0) throw cursor.fault('"]]>" must be written "]]&gt;"', start + stray);
      this.text += text;
    } else if (cursor.sees("&")) {
      this.readEntity(cursor, false);
    } else if (cursor.sees("</")) {
      this.readEndTag(cursor, floor);
    } else if (cursor.skip("<![CDATA[")) {
      this.text += cursor.until("]]>", "the CDATA section");
    } else if (!cursor.skipAside()) {
      this.readStartTag(cursor);
    }
  }

  private readStartTag(cursor: Cursor): void {
    const at = cursor.here();
    cursor.expect("<");
    const name = cursor.optionalName();
    if (name === undefined) {
      throw cursor.fault('a "<" that starts no tag must be written "&lt;"', cursor.index - 1);
    }
    if (this.open.length >= LIMITS.elementDepth) {
      throw faultAt(at, "limit", `elements nest deeper than the limit of ${LIMITS.elementDepth}`);
    }
    if (this.startTags.push(at) > LIMITS.elements) {
      throw faultAt(at, "limit", `there are more elements than the limit of ${LIMITS.elements}`);
    }
    this.endText();
    this.output.push(`<${NAME_PREFIX}${name}`);
    if (!cursor.sees(">")) this.readAttributes(cursor);
    if (cursor.skip("/>")) {
      this.output.push("/>");
    } else {
      if (!cursor.skip(">")) throw cursor.expected(`the ">" that ends <${name}`);
      this.output.push(">");
      this.open.push({ name, at });
    }
  }

  private readAttributes(cursor: Cursor): void {
    const seen = new Set<string>();
    while (cursor.skipSpace()) {
      const start = cursor.index;
      const name = cursor.optionalName();
      if (name === undefined) return;
      if (seen.has(name)) throw cursor.fault(`the attribute "${name}" is given twice`, start);
      seen.add(name);
      cursor.skipSpace();
      cursor.expect("=");
      cursor.skipSpace();
      const quote = cursor.take(/["']/y);
      if (quote === undefined) throw cursor.expected(`the value of "${name}" in quotes`);
      while (!cursor.skip(quote)) this.readAttributeText(cursor);
      this.output.push(` ${NAME_PREFIX}${name}="${escapeMarkup(this.text)}"`);
      this.text = "";
    }
  }

  /** fast-xml-parser takes CDATA in one step, but plain text a character at a time. */
  private endText(): void {
    if (this.text) {
      this.output.push(`<![CDATA[${this.text.replaceAll("]]>", "]]]]><![CDATA[>")}]]>`);
    }
    this.text = "";
  }

  private readAttributeText(cursor: Cursor): void {
    if (cursor.sees("&")) return this.readEntity(cursor, true);
    if (cursor.sees("<")) {
      throw cursor.fault('an attribute value cannot hold "<"; is its closing quote missing?');
    }
    const text = cursor.take(ATTRIBUTE_DATA);
    if (text === undefined) throw cursor.expected("the attribute's closing quote");
    this.text += text.replace(/[\t\n]/g, " ");
  }

  private readEndTag(cursor: Cursor, floor: number): void {
    const start = cursor.index;
    cursor.expect("</");
    const name = cursor.name("the name of an element");
    cursor.skipSpace();
    cursor.expect(">");
    const element = this.open.length > floor ? this.open.pop() : undefined;
    if (!element) throw cursor.fault(`</${name}> closes nothing that this entity opened`, start);
    if (element.name !== name) {
      throw cursor.fault(`</${name}> does not match ${describe(element)}`, start);
    }
    this.endText();
    this.output.push(`</${NAME_PREFIX}${name}>`);
  }

  private readEntity(cursor: Cursor, inAttribute: boolean): void {
    const at = cursor.here();
    const reference = readReference(cursor);
    if ("character" in reference) {
      this.text += reference.character;
      return;
    }
    const { name } = reference;
    const entity = PREDEFINED.has(name) ? undefined : this.entities.get(name);
    if (!entity) {
      this.text += PREDEFINED.get(name) ?? xhtmlEntity(name) ?? this.undefinedEntity(name, at);
    } else if (!inAttribute) {
      this.expander.expand(name, entity, at, (inner) => this.readEntityContent(inner));
    } else if ("text" in entity) {
      this.expander.expand(name, entity, at, (inner) => {
        while (!inner.done) this.readAttributeText(inner);
      });
    } else {
      throw faultAt(at, "malformed-xml", `an attribute cannot include the file of &${name};`);
    }
  }

  private undefinedEntity(name: string, at: Location): string {
    const message = `the entity &${name}; is not defined, and is printed as written`;
    this.report(warning("undefined-entity", message, positionOf(at)));
    return `&${name};`;
  }

  private unclosed(cursor: Cursor, what: string): Error {
    const end = cursor.text.trimEnd().length;
    return cursor.fault(`${what} ends before ${describe(this.open.at(-1)!)} is closed`, end);
  }
}

function describe(element: OpenElement): string {
  const { line, column } = positionOf(element.at);
  return `<${element.name}> (opened at line ${line}, column ${column})`;
}
