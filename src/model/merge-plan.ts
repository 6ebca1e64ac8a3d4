// A merge plan lists the PDFs that are joined into one output file. Most are chapter PDFs, each of
// which was typeset on its own, from one document or from generated pages such as the contents.

/** A planned PDF is one input of the merge: a chapter PDF, or the user's own cover or appendix. */
export interface PlannedPdf {
  /** An `opening` is the title page of a part, and a `sequel` is more of a long index. */
  role:
    "cover" | "copyright" | "contents" | "opening" | "document" | "appendix" | "index" | "sequel";
  file: string;
  pageCount: number;
  /** A digest of all that the PDF prints, but for the date and revision. "" for a user's PDF. */
  fingerprint: string;
  /** The names of the font families that it uses. */
  fonts?: string[];
  /** Whether the user supplied the file, so that it is no chapter PDF and has no summary. */
  isUserPdf?: boolean;
  /** The title of an appendix or of the index in the table of contents. */
  title?: string;
  /** The document id by which links reach it. */
  document: string;
  /** The title of the book's part that it lies in. */
  partTitle?: string;
  /** The small line of text above its title. */
  kicker?: string;
  /** Whether the body of a later volume starts with this PDF. */
  startsVolume?: boolean;
}

/**
 * Returns the index of each planned PDF's first page, and the total number of pages. In a duplex
 * (two-sided) book, blank pages are added so that most roles start on a right-hand page, which has
 * an even index, and so that the book ends on a left-hand page.
 */
export function firstPagesOf(
  pdfs: PlannedPdf[],
  duplex: boolean,
): { firstPages: number[]; pageCount: number } {
  const firstPages: number[] = [];
  let page = 0;
  for (const { role, pageCount, startsVolume } of pdfs) {
    const startsOnRight = role !== "document" && role !== "copyright" && role !== "sequel";
    if (duplex && (startsOnRight || startsVolume)) page += page % 2;
    firstPages.push(page);
    page += pageCount;
  }
  return { firstPages, pageCount: duplex ? page + (page % 2) : page };
}

/** A volume is one file of a book that is divided into several. */
export interface Volume {
  /** The file's name, by which the other volumes link to it. */
  name: string;
  /** The number printed on the first page after its table of contents. */
  firstPageNumber: number;
  pdfs: PlannedPdf[];
}

export interface MergePlan {
  /** A `book` may be one volume of several. A `page` is the PDF of a single document. */
  kind: "book" | "page";
  title: string;
  lang: string;
  pdfs: PlannedPdf[];
  /** The number of the first page after the contents, if the file is a volume. */
  firstPageNumber?: number;
  otherVolumes?: Volume[];
  /** The page header's logo: a chapter PDF that holds the image, its id, and width / height. */
  logo?: { file: string; id: string; aspect: number };
  /** The copyright notice and the address of the licence, for the metadata. */
  rights?: { notice: string; url?: string };
  /** The address of the manual's website, for links whose target is not in the PDF. */
  website: string;
  /** The language to name in links to the website's pages, if there is one. */
  websiteLanguage?: string;
  /** Translated texts for page headers and footers. The last three have `{placeholders}`. */
  labels: Record<"manual" | "version" | "pageOfPages" | "continued" | "pageReference", string>;
  /** The creation date, in milliseconds since 1970. */
  date: number;
}

/** A standard that a PDF may claim to meet: PDF/UA for accessibility, or PDF/A for archiving. */
export type Conformance = "PDF/UA-1" | "PDF/A-2a";

/** A shortfall is a reason why a PDF cannot claim to meet a standard. */
export interface Shortfall {
  standard: Conformance;
  cause: string;
}
