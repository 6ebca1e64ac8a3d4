// PDF values as text. A "binary string" here holds one byte in each character.

export function number(value: number): string {
  return String(Math.round(value * 100) / 100);
}

export function reference(id: number): string {
  return `${id} 0 R`;
}

export function references(ids: readonly number[]): string {
  return `[${ids.map(reference).join(" ")}]`;
}

const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r" };

export function escapeBytes(binary: string): string {
  return binary.replace(/[\\()\r\n]/g, (byte) => ESCAPES[byte] ?? `\\${byte}`);
}

export function utf16Hex(text: string): string {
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
