// Bounds on untrusted input, far above real use. docs/limits.md lists them for users.

const MIB = 1024 * 1024;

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
  /** The length of a paragraph, a line of code or a table row, each of which is typeset whole. */
  blockCharacters: 1_000_000,
  listingLines: 500_000,
  /** The depth of `@media` and the like in a style sheet. Deeper rules are skipped. */
  atRuleDepth: 100,
  svgShapes: 20_000,
  tableColumns: 1000,
  tableRowSpan: 10_000,
  documentWarnings: 1000,
  /** The size of a server's configuration, counting a file each time that it is included. */
  configBytes: 64 * MIB,
  configFiles: 100_000,
  /** The depth of `Include`, which is httpd's own limit. */
  includeDepth: 128,
  /** The length of a line of the configuration, which is httpd's own limit too. */
  configLine: 16 * MIB,
  /** The heap of each worker thread. */
  heapMegabytes: 1000,
} as const;
