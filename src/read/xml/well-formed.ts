// Checks that XML is well-formed. fast-xml-parser reads broken XML silently, and its validator
// passes much of it too: a second root, "<" in an attribute, "]]>" in text, a stray "<!".
import { LIMITS } from "../../base/limits.js";
import { errorAt, positionOf } from "../source/source-text.js";
import type { Cursor } from "./cursor.js";
import { readReference } from "./entities.js";

const CHARACTER_DATA = /[^<&]+/y;
const ATTRIBUTE_DATA = /[^<&"']+|["']/y;

/**
 * Checks and steps over a file's root element, or all the text of an entity, and throws at the
 * first fault. `depth` is the number of elements already open around the content.
 */
export function checkContent(cursor: Cursor, what: "file" | "entity", depth: number): void {
  const open: { name: string; start: number }[] = [];
  const describe = ({ name, start }: (typeof open)[number]): string => {
    const { line, column } = positionOf(cursor.location(start));
    return `<${name}> (opened at line ${line}, column ${column})`;
  };
  if (what === "file" && !/^<[^!/]/.test(cursor.text.slice(cursor.index, cursor.index + 2))) {
    throw cursor.expected("the root element of an XML document");
  }
  while (!cursor.done) {
    const start = cursor.index;
    if (cursor.skip("</")) {
      const name = cursor.name("the name of an element");
      cursor.skipSpace();
      cursor.expect(">");
      const opened = open.pop();
      if (!opened) throw cursor.fault(`</${name}> closes nothing that this entity opened`, start);
      if (opened.name !== name) {
        throw cursor.fault(`</${name}> does not match ${describe(opened)}`, start);
      }
    } else if (!skipNonTag(cursor)) {
      if (depth + open.length >= LIMITS.elementDepth) {
        const message = `elements nest deeper than the limit of ${LIMITS.elementDepth}`;
        throw errorAt(cursor.location(), "limit", message);
      }
      const name = readStartTag(cursor);
      if (cursor.skip(">")) open.push({ name, start });
      else if (!cursor.skip("/>")) throw cursor.expected(`the ">" that ends <${name}`);
    }
    if (what === "file" && open.length === 0) return;
  }
  if (open.length > 0) {
    const message = `the ${what} ends before ${describe(open.at(-1)!)} is closed`;
    throw cursor.fault(message, cursor.text.trimEnd().length);
  }
}

/** Steps over text, a reference, CDATA, a comment or an instruction. Returns false at a tag. */
function skipNonTag(cursor: Cursor): boolean {
  const start = cursor.index;
  const text = cursor.take(CHARACTER_DATA);
  if (text !== undefined) {
    const stray = text.indexOf("]]>");
    if (stray >= 0) throw cursor.fault('"]]>" must be written "]]&gt;"', start + stray);
  } else if (cursor.startsWith("&")) readReference(cursor);
  else if (cursor.skip("<![CDATA[")) cursor.until("]]>", "the CDATA section");
  else return cursor.skipCommentOrInstruction();
  return true;
}

/** Reads a start tag up to, but not including, its ">" or "/>", and returns its name. */
function readStartTag(cursor: Cursor): string {
  cursor.expect("<");
  const name = cursor.optionalName();
  if (name === undefined) {
    throw cursor.fault('a "<" that starts no tag must be written "&lt;"', cursor.index - 1);
  }
  const seen = new Set<string>();
  while (cursor.skipSpace()) {
    const start = cursor.index;
    const attribute = cursor.optionalName();
    if (attribute === undefined) break;
    if (seen.has(attribute)) {
      throw cursor.fault(`the attribute "${attribute}" is given twice`, start);
    }
    seen.add(attribute);
    cursor.skipSpace();
    cursor.expect("=");
    cursor.skipSpace();
    const quote = cursor.take(/["']/y);
    if (quote === undefined) throw cursor.expected(`the value of "${attribute}" in quotes`);
    while (!cursor.skip(quote)) skipAttributeText(cursor);
  }
  return name;
}

/** Checks and steps over a run of text, a quote or a reference in an attribute's value. */
export function skipAttributeText(cursor: Cursor): void {
  if (cursor.startsWith("<")) {
    throw cursor.fault('an attribute value cannot hold "<"; is its closing quote missing?');
  }
  if (cursor.startsWith("&")) readReference(cursor);
  else if (!cursor.take(ATTRIBUTE_DATA)) throw cursor.expected("the attribute's closing quote");
}
