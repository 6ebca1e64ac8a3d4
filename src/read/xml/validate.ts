// Validates against the tree's own DTDs with libxml2, which sees only what the sandbox gives it.
import { ParseOption, XmlDocument, XmlParseError, xmlRegisterInputProvider } from "libxml2-wasm";
import { unescape } from "node:querystring";
import { type Position, type Report, warning } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import { collapseSpace } from "../../base/strings.js";
import { decode } from "../source/encoding.js";
import { hasScheme, resolveName, type Sandbox } from "../source/sandbox.js";
import { SourceText } from "../source/source-text.js";
import { PREDEFINED_ENTITIES, xhtmlEntity } from "./entities.js";

const SCHEME = "manual:///";
const XML_DECLARATION = /^\s*<\?xml\s[^>]*\?>/;
const OPTIONS =
  ParseOption.XML_PARSE_DTDLOAD |
  ParseOption.XML_PARSE_DTDVALID |
  ParseOption.XML_PARSE_NOENT |
  ParseOption.XML_PARSE_BIG_LINES |
  ParseOption.XML_PARSE_NO_SYS_CATALOG;
const UNDECLARED = /^No declaration for element (\S+)/;
const TAG = /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<(\/?)([\w:.-]+)[^<>]*>?/g;
/** libxml2's level for what is merely worth a mention. */
const WARNING_LEVEL = 1;
/** libxml2 reports no more for one file. */
const MAX_FAULTS = 100;

/** Answers libxml2's requests while a file is being validated. It has no other way to any file. */
let supplyText: (address: string) => string = () => "";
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
 * For a file that is known to be well-formed. Without its DTD in the tree, it is left alone, and the
 * result is false. `reported` has the unknown elements that the reader has warned of.
 */
export function validate(
  files: Sandbox,
  name: string,
  report: Report,
  reported: ReadonlySet<string> = new Set(),
): boolean {
  const textOf = (file: string): string =>
    files.once(`text ${file}`, () => withoutDeclaration(files, file));
  const text = withoutDeclaration(files, name);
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
    // A DTD that only declares entities, as that of the messages does, describes no document.
    // In a long file libxml2 never gets to name the root.
    if (
      undeclared.has(rootName!) ||
      !loadedTexts.some((content) => content.includes("<!ELEMENT"))
    ) {
      return true;
    }
    // One unknown element also makes its attributes and its parent wrong.
    const isWorthReporting = ({ message }: { message: string }): boolean => {
      const undeclaredName = UNDECLARED.exec(message)?.[1];
      if (undeclaredName !== undefined) return !reported.has(undeclaredName);
      const named = /(?:of element|^Element) (\S+)|, got \((.*)\)/g;
      return ![...message.matchAll(named)].some(([, single, list]) =>
        (single ?? list!).split(" ").some((element) => undeclared.has(element)),
      );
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
      report(
        warning("invalid", message, {
          file: name,
          line: Math.max(1, faults.at(-1)!.line),
          column: 1,
        }),
      );
    }
  }
  return true;
}

/** libxml2 reports a fault where it has finished reading the element that its message names. */
function startOfElement(
  text: string,
  message: string,
  { file, line, column }: Position,
): Position | undefined {
  const name =
    /declared in (\S+) list/.exec(message)?.[1] ??
    /(?:[Ee]lement|attribute \S+ of) ([\w:.-]+)/.exec(message.replace("of element", "of"))?.[1];
  const end = text
    .split("\n", line - 1)
    .reduce((offset, { length }) => offset + length + 1, column - 1);
  const open: number[] = [];
  let start: number | undefined;
  for (const { 0: tag, 1: slash, 2: tagName, index } of text.slice(0, end + 1).matchAll(TAG)) {
    if (tagName !== name || tagName === undefined || index >= end) continue;
    start = slash ? open.pop() : index;
    if (!slash && !tag.endsWith("/>")) open.push(index);
  }
  return start === undefined ? undefined : new SourceText(file, text).position(start);
}

function fileNameIn(address: string): string | undefined {
  return address.startsWith(SCHEME) ? unescape(address.slice(SCHEME.length)) : undefined;
}

/** libxml2 is given UTF-8, whatever the file declares. Lines keep their numbers. */
function withoutDeclaration(files: Sandbox, name: string): string {
  const { text } = decode(name, files.read(name, LIMITS.xmlBytes), () => {});
  return text.replace(XML_DECLARATION, (declaration) => declaration.replace(/[^\n]/g, " "));
}

/** In place of the lists at w3.org: those XHTML entities that a text uses. */
function builtInEntities(text: string): string {
  const names = new Set([...text.matchAll(/&(\w+);/g)].map(([, name]) => name!));
  const declarations = [...names].flatMap((name) => {
    const value = PREDEFINED_ENTITIES.has(name) ? undefined : xhtmlEntity(name);
    return value === undefined ? [] : `<!ENTITY ${name} "&#38;#${value.codePointAt(0)};">`;
  });
  return declarations.join("");
}

function isReportedElsewhere(message: string): boolean {
  return /^(Entity '.*' not defined|ID .* already defined)/.test(message);
}
