const ORIENTATION_TAG = 0x112;
const ENTRY_BYTES = 12;

/**
 * Returns the orientation (1 to 8) in a block of EXIF data: how to turn and mirror the image. As in
 * a browser, a damaged block is no error, and gives `undefined`.
 */
export function orientationIn(exif: Buffer): number | undefined {
  const view = new DataView(exif.buffer, exif.byteOffset, exif.length);
  const isLittleEndian = exif.toString("latin1", 0, 2) === "II";
  try {
    // The header points to a directory: a count of entries, then each with its tag and value.
    const directory = view.getUint32(4, isLittleEndian);
    for (let index = 0; index < view.getUint16(directory, isLittleEndian); index++) {
      const entry = directory + 2 + index * ENTRY_BYTES;
      if (view.getUint16(entry, isLittleEndian) !== ORIENTATION_TAG) continue;
      const value = view.getUint16(entry + 8, isLittleEndian);
      return value >= 1 && value <= 8 ? value : undefined;
    }
  } catch {
    // A `DataView` throws on a read past the end: the block is cut short.
  }
  return undefined;
}
