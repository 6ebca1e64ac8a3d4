// A page design with every choice made. Lengths are in points.

export interface FontFamily {
  regular: string;
  italic?: string;
  bold?: string;
  boldItalic?: string;
}

export type FamilyName = "text" | "heading" | "code";

type SizeName =
  | "text"
  | "code"
  | "smallestCode"
  | "table"
  | "footnote"
  | "runningHead"
  | "subsection"
  | "section"
  | "directive"
  | "title"
  | "part"
  | "cover";

type ColorName =
  | "text"
  | "muted"
  | "accent"
  | "link"
  | "rule"
  | "panel"
  | "warning"
  | "keyword"
  | "string"
  | "literal"
  | "comment";

export interface RunningHeads {
  headInner: string;
  headOuter: string;
  footInner: string;
  footOuter: string;
}

export type Edition = "print" | "screen";

export interface Design {
  paper: { width: number; height: number };
  margins: { top: number; bottom: number; inner: number; outer: number };
  /** Absolute paths. */
  fonts: Record<FamilyName, FontFamily> & { fallback: FontFamily[] };
  sizes: Record<SizeName, number>;
  lineHeight: { text: number; cjk: number; code: number };
  justify: boolean;
  hyphenate: boolean;
  typographicQuotes: boolean;
  generalIndex: boolean;
  /** The copyright notice: the manual's own, none, or this text. */
  notice: boolean | string;
  /** Empty for none. */
  watermark: string;
  /** Absolute paths. For the cover, `true` is the manual's own emblem if it is sharp enough. */
  logo: { cover: boolean | string; runningHead: false | string };
  colors: Record<ColorName, string>;
  runningHeads: { book: RunningHeads; page: RunningHeads };
  cover: { title: string; subtitle: string; lines: string[] };
  edition: Edition;
  duplex: boolean;
}

export function textArea(design: Pick<Design, "paper" | "margins">): {
  width: number;
  height: number;
} {
  const { paper, margins } = design;
  return {
    width: paper.width - margins.inner - margins.outer,
    height: paper.height - margins.top - margins.bottom,
  };
}
