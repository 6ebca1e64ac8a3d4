// PDF values as text. A "binary string" here holds one byte in each character.

const DECIMALS = Array.from({ length: 100 }, (_, count) => String(count / 100).slice(1));

/** Writes a count of hundredths as a decimal, several times as fast as a fraction would print. */
export function hundredths(count: number): string {
  const size = Math.abs(count);
  return `${count < 0 ? "-" : ""}${Math.floor(size / 100)}${DECIMALS[size % 100]}`;
}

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

export function escapeBytes(binary: string): string {
  if (!NEEDS_ESCAPE.test(binary)) return binary;
  return binary.replace(/[\\()\r\n]/g, (byte) => ESCAPES[byte] ?? `\\${byte}`);
}

export function utf16Hex(text: string): string {
  if (text.length === 1) return text.charCodeAt(0).toString(16).padStart(4, "0");
  return Buffer.from(text, "utf16le").swap16().toString("hex");
}

/** A string that people read: ASCII as it is, anything else as UTF-16. */
export function textString(text: string): string {
  return /^[ -~]*$/.test(text) ? `(${escapeBytes(text)})` : `<feff${utf16Hex(text)}>`;
}

/** An address must be ASCII, so everything else is percent-encoded. */
export function uriString(url: string): string {
  const encode = (text: string): string =>
    Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");
  return `(${escapeBytes(url.replace(/[^!-~]+/g, encode))})`;
}

/** Values are written as they are given. An entry with none is left out. */
export function dictionary(entries: Record<string, string | number | undefined>): string {
  let body = "";
  for (const key in entries) {
    if (entries[key] !== undefined) body += `/${key} ${entries[key]}`;
  }
  return `<<${body}>>`;
}
