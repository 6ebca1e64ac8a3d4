// The order for the binder: which parts make a PDF, and what only the whole knows about them.

export interface Section {
  role: "cover" | "contents" | "opening" | "document";
  /** The part's file. */
  file: string;
  /** The name that links reach it by. */
  document: string;
  /** The title of the book's part that it lies in. */
  partTitle?: string;
  /** The line above its title. */
  kicker?: string;
}

export interface Binding {
  kind: "book" | "page";
  title: string;
  lang: string;
  sections: Section[];
  /** A PDF whose pages come first, as they are. */
  coverFile?: string;
  /** Where links lead that find no target in the PDF. */
  website: string;
  /** Texts for the running heads. The last three have placeholders. */
  labels: Record<"manual" | "version" | "pageOfPages" | "continued" | "pageReference", string>;
  /** In milliseconds since 1970. */
  date: number;
}
