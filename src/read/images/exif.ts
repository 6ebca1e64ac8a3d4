const ORIENTATION_TAG = 0x112;
const ENTRY_BYTES = 12;

/** The orientation in a block of EXIF data. As in a browser, a damaged block says nothing. */
export function orientationIn(exif: Buffer): number | undefined {
  const view = new DataView(exif.buffer, exif.byteOffset, exif.length);
  const isLittleEndian = exif.toString("latin1", 0, 2) === "II";
  try {
    const directory = view.getUint32(4, isLittleEndian);
    for (let index = 0; index < view.getUint16(directory, isLittleEndian); index++) {
      const entry = directory + 2 + index * ENTRY_BYTES;
      if (view.getUint16(entry, isLittleEndian) !== ORIENTATION_TAG) continue;
      const value = view.getUint16(entry + 8, isLittleEndian);
      return value >= 1 && value <= 8 ? value : undefined;
    }
  } catch {
    // It ends too early.
  }
  return undefined;
}
