export interface TagDetails {
  lang?: string;
  alt?: string;
  /** For the role `H`: 1 is the document's title. */
  level?: number;
  scope?: "Row" | "Column";
  rowSpan?: number;
  columnSpan?: number;
  numbering?: "Disc" | "Decimal" | "LowerAlpha" | "UpperAlpha" | "LowerRoman" | "UpperRoman";
}
