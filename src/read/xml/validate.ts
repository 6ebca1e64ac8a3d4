// Validates against the tree's own DTDs with libxml2, which sees only what the sandbox gives it.
import { unescape } from "node:querystring";
import { ParseOption, XmlDocument, XmlParseError, xmlRegisterInputProvider } from "libxml2-wasm";
import { type Report, warning } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import { collapseSpace } from "../../base/strings.js";
import { decode } from "../source/encoding.js";
import { hasScheme, resolveName, type Sandbox } from "../source/sandbox.js";
import { PREDEFINED, xhtmlEntity } from "./entities.js";

const SCHEME = "manual:///";
const XML_DECLARATION = /^\s*<\?xml\s[^>]*\?>/;
const OPTIONS =
  ParseOption.XML_PARSE_DTDLOAD |
  ParseOption.XML_PARSE_DTDVALID |
  ParseOption.XML_PARSE_NOENT |
  ParseOption.XML_PARSE_BIG_LINES |
  ParseOption.XML_PARSE_NO_SYS_CATALOG;
/** libxml2's level for what is merely worth a mention. */
const REMARK = 1;

/** Answers libxml2's requests while a file is being validated. It has no other way to any file. */
let supply: (address: string) => string = () => "";
const unread = new Map<number, Buffer>();
let lastHandle = 0;

xmlRegisterInputProvider({
  match: () => true,
  open(address) {
    unread.set(++lastHandle, Buffer.from(supply(address)));
    return lastHandle;
  },
  read(handle, into) {
    const count = unread.get(handle)!.copy(into);
    unread.set(handle, unread.get(handle)!.subarray(count));
    return count;
  },
  close: (handle) => unread.delete(handle),
});

/** For a file that is known to be well-formed. Without its DTD in the tree, it is left alone. */
export function validate(files: Sandbox, name: string, report: Report): void {
  const textOf = (file: string): string =>
    files.once(`text ${file}`, () => withoutDeclaration(files, file));
  const text = withoutDeclaration(files, name);
  const [, , dtd] =
    /<!DOCTYPE\s[^[>]*?(["'])([^"']*)\1\s*[[>]/.exec(text.replace(/<!--[^]*?-->/g, "")) ?? [];
  if (dtd === undefined || hasScheme(dtd) || !files.exists(resolveName(name, dtd))) return;

  supply = (address) => {
    const file = nameIn(address);
    return file !== undefined && files.exists(file) ? textOf(file) : builtInEntities(text);
  };
  try {
    const url = SCHEME + name.split("/").map(encodeURIComponent).join("/");
    XmlDocument.fromBuffer(Buffer.from(text), { url, option: OPTIONS }).dispose();
  } catch (thrown) {
    if (!(thrown instanceof XmlParseError)) throw thrown;
    const faults = thrown.details.filter(
      ({ level, message }) => level > REMARK && !isReportedElsewhere(message),
    );
    for (const { message, file = "", line, col } of faults.slice(0, LIMITS.documentWarnings)) {
      const place = {
        file: nameIn(file) ?? name,
        line: Math.max(1, line),
        column: Math.max(1, col),
      };
      report(warning("invalid", `against the DTD: ${collapseSpace(message)}`, place));
    }
  }
}

function nameIn(address: string): string | undefined {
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
    const value = PREDEFINED.has(name) ? undefined : xhtmlEntity(name);
    return value === undefined ? [] : `<!ENTITY ${name} "&#38;#${value.codePointAt(0)};">`;
  });
  return declarations.join("");
}

function isReportedElsewhere(message: string): boolean {
  return /^(Entity '.*' not defined|ID .* already defined)/.test(message);
}
