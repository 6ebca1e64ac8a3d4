const MIB = 1024 * 1024;

/** Bounds on untrusted input, far above real use. docs/limits.md lists them for users. */
export const LIMITS = {
  xmlBytes: 16 * MIB,
  elements: 500_000,
  elementDepth: 200,
  entityDepth: 20,
  entityExpansions: 100_000,
  entityCharacters: 2_000_000,
  includedDocuments: 200,
  imageBytes: 32 * MIB,
  imagePixels: 25_000_000,
  documentPixels: 60_000_000,
  /** Of one paragraph, one line of a listing or one cell, none of which can be set in pieces. */
  blockCharacters: 1_000_000,
  listingLines: 500_000,
  svgShapes: 20_000,
  tableColumns: 1000,
  tableRowSpan: 10_000,
  documentWarnings: 1000,
  /** Of a server's configuration, counting a file each time that it is included. */
  configBytes: 64 * MIB,
  configFiles: 100_000,
  /** These two are httpd's own. */
  includeDepth: 128,
  configLine: 16 * MIB,
  /** For each worker. */
  heapMegabytes: 1000,
} as const;
