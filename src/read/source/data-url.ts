/** Decodes the bytes of a `data:` URL. Returns `undefined` for any other address. */
export function decodeDataUrl(address: string): Buffer | undefined {
  const [header, mediaType = ""] = /^\s*data:([^,]*),/i.exec(address) ?? [];
  if (header === undefined) return undefined;
  // In Latin-1 each character is one byte, so "%C3" can be replaced by the byte that it names.
  const escaped = Buffer.from(address.slice(header.length)).toString("latin1");
  const content = escaped.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  return Buffer.from(content, /;\s*base64$/i.test(mediaType) ? "base64" : "latin1");
}
