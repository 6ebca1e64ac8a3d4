export interface TagDetails {
  lang?: string;
  edit?: "inserted" | "deleted";
  alt?: string;
  /** Whether `alt` only says that the source gives none. */
  lacksAlt?: boolean;
  /** For the role `H`: 1 is the document's title. */
  level?: number;
  scope?: "Row" | "Column";
  rowSpan?: number;
  columnSpan?: number;
  numbering?: "Disc" | "Decimal" | "LowerAlpha" | "UpperAlpha" | "LowerRoman" | "UpperRoman";
}
