// Validates XML against the manual's DTDs with libxml2, which sees only the manual's own files.
import { ParseOption, XmlDocument, XmlParseError, xmlRegisterInputProvider } from "libxml2-wasm";
import { unescape } from "node:querystring";
import { type Position, type Report, warning } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import { collapseSpace } from "../../base/strings.js";
import { decode } from "../source/encoding.js";
import { hasScheme, resolveName, type Sandbox } from "../source/sandbox.js";
import { SourceText } from "../source/source-text.js";
import { PREDEFINED_ENTITIES, xhtmlEntity } from "./entities.js";

/** A made-up URL scheme under which libxml2 sees the manual's files. */
const SCHEME = "manual:///";
const XML_DECLARATION = /^\s*<\?xml\s[^>]*\?>/;
const OPTIONS =
  ParseOption.XML_PARSE_DTDLOAD |
  ParseOption.XML_PARSE_DTDVALID |
  ParseOption.XML_PARSE_NOENT |
  ParseOption.XML_PARSE_BIG_LINES |
  ParseOption.XML_PARSE_NO_SYS_CATALOG;
const UNDECLARED = /^No declaration for element (\S+)/;
/** Matches a tag, capturing its "/" and name. Comments and CDATA match only to be skipped. */
const TAG = /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<(\/?)([\w:.-]+)[^<>]*>?/g;
/** The level of libxml2's warnings, which are ignored. Its errors have higher levels. */
const WARNING_LEVEL = 1;
/** The number of faults after which libxml2 stops reporting on a file. */
const MAX_FAULTS = 100;

/** Returns the text for an address that libxml2 opens. libxml2 has no other access to files. */
let supplyText: (address: string) => string = () => "";
/** What libxml2 has yet to read of each open file, by handle. */
const unreadBytes = new Map<number, Buffer>();
let lastHandle = 0;

xmlRegisterInputProvider({
  match: () => true,
  open(address) {
    unreadBytes.set(++lastHandle, Buffer.from(supplyText(address)));
    return lastHandle;
  },
  read(handle, into) {
    const count = unreadBytes.get(handle)!.copy(into);
    unreadBytes.set(handle, unreadBytes.get(handle)!.subarray(count));
    return count;
  },
  close: (handle) => unreadBytes.delete(handle),
});

/**
 * Validates a well-formed file against its DTD, and reports each fault as a warning. Returns false,
 * without validating, if the manual lacks the DTD. `warnedElements` names the unknown elements
 * that have had a warning already.
 */
export function validate(
  files: Sandbox,
  name: string,
  report: Report,
  warnedElements: ReadonlySet<string> = new Set(),
): boolean {
  const textOf = (file: string): string =>
    files.once(`text ${file}`, () => withoutDeclaration(files, file));
  const text = withoutDeclaration(files, name);
  // Take the root's name and the DTD's address from `<!DOCTYPE name SYSTEM "address">`.
  const [, rootName, , dtd] =
    /<!DOCTYPE\s+([^\s[>]+)[^[>]*?(["'])([^"']*)\2\s*[[>]/.exec(
      text.replace(/<!--[^]*?-->/g, ""),
    ) ?? [];
  if (dtd === undefined || hasScheme(dtd) || !files.exists(resolveName(name, dtd))) return false;

  const loadedTexts = [text];
  supplyText = (address) => {
    const file = fileNameIn(address);
    if (file === undefined || !files.exists(file)) return builtInEntities(text);
    loadedTexts.push(textOf(file));
    return textOf(file);
  };
  try {
    const url = SCHEME + name.split("/").map(encodeURIComponent).join("/");
    XmlDocument.fromBuffer(Buffer.from(text), { url, option: OPTIONS }).dispose();
  } catch (thrown) {
    if (!(thrown instanceof XmlParseError)) throw thrown;
    const relevant = thrown.details.filter(
      ({ level, message }) => level > WARNING_LEVEL && !isReportedElsewhere(message),
    );
    const undeclared = new Set(
      relevant.flatMap(({ message }) => UNDECLARED.exec(message)?.[1] ?? []),
    );
    // Report nothing if the DTD does not describe this document, as when the DTD only
    // declares entities. libxml2 may stop before it reports the root, so the DTD is searched too.
    const declaresElements = loadedTexts.some((content) => content.includes("<!ELEMENT"));
    if (undeclared.has(rootName!) || !declaresElements) return true;
    // An unknown element also makes its attributes and its parent invalid. Report only the element.
    const isWorthReporting = ({ message }: { message: string }): boolean => {
      const undeclaredName = UNDECLARED.exec(message)?.[1];
      if (undeclaredName !== undefined) return !warnedElements.has(undeclaredName);
      // Captures the element that a message is about, or the children listed in ", got (a b c)".
      const named = /(?:of element|^Element) (\S+)|, got \((.*)\)/g;
      const elements = [...message.matchAll(named)].flatMap(([, one, list]) =>
        (one ?? list!).split(" "),
      );
      return !elements.some((element) => undeclared.has(element));
    };
    for (const { message, file = "", line, col } of relevant.filter(isWorthReporting)) {
      const faultyFile = fileNameIn(file) ?? name;
      const position = { file: faultyFile, line: Math.max(1, line), column: Math.max(1, col) };
      const start = faultyFile === name ? startOfElement(text, message, position) : undefined;
      report(warning("invalid", `against the DTD: ${collapseSpace(message)}`, start ?? position));
    }
    const faults = thrown.details.filter(({ level }) => level > WARNING_LEVEL);
    if (faults.length >= MAX_FAULTS) {
      const message = `validation stops after ${MAX_FAULTS} faults, so any from here on are not shown`;
      const line = Math.max(1, faults.at(-1)!.line);
      report(warning("invalid", message, { file: name, line, column: 1 }));
    }
  }
  return true;
}

/**
 * Returns the position of the start tag of the element that a libxml2 message names. libxml2 itself
 * gives the position at which it finished reading that element.
 */
function startOfElement(
  text: string,
  message: string,
  { file, line, column }: Position,
): Position | undefined {
  // Messages are like "… not declared in p list …" or "… attribute id of element p".
  const name =
    /declared in (\S+) list/.exec(message)?.[1] ??
    /(?:[Ee]lement|attribute \S+ of) ([\w:.-]+)/.exec(message.replace("of element", "of"))?.[1];
  // Turn the line and column into an offset.
  const end = text
    .split("\n", line - 1)
    .reduce((offset, { length }) => offset + length + 1, column - 1);
  // Walk the tags of that name which start before it, pairing each end tag with its start tag.
  const open: number[] = [];
  let start: number | undefined;
  for (const { 0: tag, 1: slash, 2: tagName, index } of text.slice(0, end + 1).matchAll(TAG)) {
    if (tagName !== name || tagName === undefined || index >= end) continue;
    start = slash ? open.pop() : index;
    if (!slash && !tag.endsWith("/>")) open.push(index);
  }
  return start === undefined ? undefined : new SourceText(file, text).position(start);
}

/** Returns the file name in a `manual:///` URL, or `undefined` for any other address. */
function fileNameIn(address: string): string | undefined {
  return address.startsWith(SCHEME) ? unescape(address.slice(SCHEME.length)) : undefined;
}

/**
 * Reads a file and blanks out its XML declaration, because libxml2 is given UTF-8 whatever the file
 * declares. Lines keep their numbers.
 */
function withoutDeclaration(files: Sandbox, name: string): string {
  const { text } = decode(name, files.read(name, LIMITS.xmlBytes), () => {});
  return text.replace(XML_DECLARATION, (declaration) => declaration.replace(/[^\n]/g, " "));
}

/** Returns a DTD of the XHTML entities that a text uses, in place of the lists at w3.org. */
function builtInEntities(text: string): string {
  const names = new Set([...text.matchAll(/&(\w+);/g)].map(([, name]) => name!));
  const declarations = [...names].flatMap((name) => {
    const value = PREDEFINED_ENTITIES.has(name) ? undefined : xhtmlEntity(name);
    // "&#38;" is "&". An entity's value is expanded twice, so the character reference is escaped.
    return value === undefined ? [] : `<!ENTITY ${name} "&#38;#${value.codePointAt(0)};">`;
  });
  return declarations.join("");
}

function isReportedElsewhere(message: string): boolean {
  return /^(Entity '.*' not defined|ID .* already defined)/.test(message);
}
