// Writes values in PDF syntax. A "binary string" here holds one byte in each character.

/** The decimals for each count of hundredths: "", ".01", ".02" and so on. */
const DECIMALS = Array.from({ length: 100 }, (_, count) => String(count / 100).slice(1));

/** Formats a count of hundredths: 150 is "1.5". Formatting a float takes several times as long. */
export function hundredths(count: number): string {
  const size = Math.abs(count);
  return `${count < 0 ? "-" : ""}${Math.floor(size / 100)}${DECIMALS[size % 100]}`;
}

/** Formats a number with at most two decimal places. */
export function number(value: number): string {
  return hundredths(Math.round(value * 100));
}

export function reference(id: number): string {
  return `${id} 0 R`;
}

export function references(ids: readonly number[]): string {
  return `[${ids.map(reference).join(" ")}]`;
}

const NEEDS_ESCAPE = /[\\()\r\n]/;
const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r" };

/** Escapes a binary string for use between the parentheses of a PDF string. */
export function escapeBytes(binary: string): string {
  if (!NEEDS_ESCAPE.test(binary)) return binary;
  return binary.replace(/[\\()\r\n]/g, (byte) => ESCAPES[byte] ?? `\\${byte}`);
}

/** Returns text as big-endian UTF-16 in hexadecimal, with no byte order mark. */
export function utf16Hex(text: string): string {
  if (text.length === 1) return text.charCodeAt(0).toString(16).padStart(4, "0");
  return Buffer.from(text, "utf16le").swap16().toString("hex");
}

/** Returns a PDF string for text that people read: plain if it is ASCII, and else UTF-16. */
export function textString(text: string): string {
  return /^[ -~]*$/.test(text) ? `(${escapeBytes(text)})` : `<feff${utf16Hex(text)}>`;
}

/** Returns a PDF string for a URL. It must be ASCII, so anything else is percent-encoded. */
export function uriString(url: string): string {
  const encode = (text: string): string =>
    Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");
  return `(${escapeBytes(url.replace(/[^!-~]+/g, encode))})`;
}

/** Returns a PDF dictionary. Values must be in PDF syntax, and `undefined` ones are left out. */
export function dictionary(entries: Record<string, string | number | undefined>): string {
  let body = "";
  for (const key in entries) {
    if (entries[key] !== undefined) body += `/${key} ${entries[key]}`;
  }
  return `<<${body}>>`;
}
