// Works out a file's encoding and decodes the file, with a diagnostic if its bytes do not fit.
import { isAscii, isUtf8 } from "node:buffer";
import type Iconv from "iconv-lite";
import { type Report, warning } from "../../base/diagnostic.js";
import { loadLibrary } from "../../base/package.js";
import { codePointName } from "../../base/strings.js";
import { SourceText } from "./source-text.js";

/** Captures the name in `<?xml version="1.0" encoding="EUC-KR"?>`. */
const DECLARED_ENCODING = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]*)["']/;
const NOT_XML_CHARACTER = /[^\t\n\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
/** The character that a decoder puts in place of bytes that it cannot decode. */
const REPLACEMENT = "\ufffd";
const ESCAPE = "\x1b";
const UTF8 = /^utf-?8$/i;
const UTF16 = /^(utf-?16|ucs-?2|unicode)/i;
const WESTERN = /^(iso[-_]?8859-1|latin-?1|l1|(us-)?ascii|(windows-|cp)1252)$/i;
const KOREAN = /^(euc-?kr|ks_c_5601-1987|cp949)$/i;
const MULTI_BYTE = /euc|jis|gb|big5|ks_c|9(32|36|49|50)$/i;

/**
 * Decodes an XML or HTML file into text with LF line ends. Throws if the bytes do not fit the
 * encoding, or hold a character that XML forbids. Passing `implied`, the encoding to assume if
 * there is no XML declaration, also marks the file as HTML.
 */
export function decode(file: string, bytes: Buffer, report: Report, implied?: string): SourceText {
  const toSource = (text: string): SourceText => new SourceText(file, text.replace(/\r\n?/g, "\n"));
  const warn = (message: string): void =>
    report(warning("encoding", message, { file, line: 1, column: 1 }));

  const encoding = chooseEncoding(bytes, warn, implied);
  const text = decodeAs(bytes, encoding);
  if (text === undefined) {
    const message = `the declared encoding "${encoding}" is not one that can be read`;
    throw toSource(bytes.toString("latin1")).errorAt("encoding", message, 0);
  }
  // HTML takes a form feed for white space, while XML forbids the character.
  const source = toSource(implied === undefined ? text : text.replace(/[\f\v]/g, " "));
  // In UTF-16 or valid UTF-8, `REPLACEMENT` may be the writer's own, and is no sign of bad bytes.
  const mayHoldReplacement = UTF16.test(encoding) || (UTF8.test(encoding) && isUtf8(bytes));
  if (!mayHoldReplacement) rejectUndecodable(source, encoding);
  rejectControlCharacters(source);
  if (WESTERN.test(encoding)) warnOfOtherScript(source, encoding, report);
  return source;
}

/** Returns the declared encoding, unless the bytes prove it wrong, which gives a warning. */
function chooseEncoding(bytes: Buffer, warn: (message: string) => void, implied?: string): string {
  const detected = encodingOfFirstBytes(bytes);
  const head = decodeAs(bytes.subarray(0, 1024), detected ?? "UTF-8") ?? "";
  const declared = DECLARED_ENCODING.exec(head)?.[1] ?? implied;
  if (declared === undefined) return detected ?? "UTF-8";

  const actual = detected ?? (isReallyUtf8(bytes, declared) ? "UTF-8" : declared);
  const agrees = [UTF8, UTF16].some((family) => family.test(actual) && family.test(declared));
  if (actual !== declared && !agrees) {
    warn(`the file declares the encoding ${declared} but is saved as ${actual}; read as ${actual}`);
  }
  return actual;
}

/** Detects a byte order mark, or the zero bytes of UTF-16 that starts with "<" or white space. */
export function encodingOfFirstBytes(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  if (start.startsWith("efbbbf")) return "UTF-8";
  if (/^(fffe|(3c|0a|0d|20)00..00)/.test(start)) return "UTF-16LE";
  if (/^(feff|00(3c|0a|0d|20)00)/.test(start)) return "UTF-16BE";
  return undefined;
}

/** Decodes a file that declares no encoding: as UTF-8, unless its first bytes show UTF-16. */
export function decodePlainText(bytes: Buffer): string {
  return new TextDecoder(encodingOfFirstBytes(bytes)).decode(bytes);
}

/** Returns whether a file is saved as UTF-8, whatever encoding it declares. */
function isReallyUtf8(bytes: Buffer, declared: string): boolean {
  if (UTF16.test(declared)) return true; // The declaration itself was legible as single bytes.
  if (isAscii(bytes) || !isUtf8(bytes)) return false;
  if (!MULTI_BYTE.test(declared)) return true;
  // A few two-byte characters can pass for UTF-8 by chance. Three-byte sequences do not.
  return /[\u0800-\uffff]/.test(bytes.toString("utf8"));
}

/** Decodes bytes, or returns `undefined` if the encoding is unknown. */
function decodeAs(bytes: Buffer, encoding: string): string | undefined {
  if (UTF8.test(encoding)) return new TextDecoder("utf-8").decode(bytes);
  if (/^iso-?2022-?jp/i.test(encoding)) return new TextDecoder("iso-2022-jp").decode(bytes);

  // Editors declare a standard, such as ISO-8859-1, but save in its Windows superset.
  let superset = encoding;
  if (WESTERN.test(encoding)) superset = "windows-1252";
  if (KOREAN.test(encoding)) superset = "cp949";
  const iconv = loadLibrary<typeof Iconv>("iconv-lite");
  const isCharset = !/^(base64|hex|binary)$/i.test(superset);
  return isCharset && iconv.encodingExists(superset) ? iconv.decode(bytes, superset) : undefined;
}

function rejectUndecodable(source: SourceText, encoding: string): void {
  const offset = source.text.indexOf(REPLACEMENT);
  if (offset < 0) return;
  const message =
    `the bytes here are not valid ${encoding}: the file is saved in another encoding than it ` +
    `declares. Save it as ${encoding}, or name its real encoding in the XML declaration`;
  throw source.errorAt("encoding", message, offset);
}

function rejectControlCharacters(source: SourceText): void {
  const match = NOT_XML_CHARACTER.exec(source.text);
  if (!match) return;
  const name = codePointName(match[0].charCodeAt(0));
  const hint = match[0] === ESCAPE ? ". If the encoding is ISO-2022-JP, declare it" : "";
  const message = `the character ${name} is not allowed in XML${hint}`;
  throw source.errorAt("malformed-xml", message, match.index);
}

/**
 * Warns if text that was decoded as Latin-1 looks like another encoding. Any bytes are valid
 * Latin-1, so decoding cannot fail, but no western word has five accented letters in a row.
 */
function warnOfOtherScript(source: SourceText, encoding: string, report: Report): void {
  // The second alternative matches UTF-8 that was read as Latin-1, such as "Ã©" for "é".
  const suspect = /(?!(.)\1\1)[\xa1-\xff]{5}|[\xc2\xc3][\xa0-\xbf]/.exec(source.text);
  if (!suspect) return;
  const message = `"${suspect[0]}" suggests another encoding than the declared ${encoding}`;
  report(warning("encoding", message, source.position(suspect.index)));
}
