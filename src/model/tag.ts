/** The optional attributes of a tag, which is a node of the tree that screen readers follow. */
export interface TagDetails {
  lang?: string;
  edit?: "inserted" | "deleted";
  alt?: string;
  /** Whether `alt` is a placeholder, because the source gives no alternative text. */
  lacksAlt?: boolean;
  /** The depth of a heading (role `H`), where 1 is the document's title. */
  level?: number;
  /** Whether a header cell heads its row or its column. */
  scope?: "Row" | "Column";
  rowSpan?: number;
  columnSpan?: number;
  /** The kind of marker that a list's items have. */
  numbering?: "Disc" | "Decimal" | "LowerAlpha" | "UpperAlpha" | "LowerRoman" | "UpperRoman";
}
