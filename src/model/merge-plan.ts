// Which parts make a PDF, and what only the whole knows about them.

export interface PlannedPdf {
  /** A `sequel` carries on the index before it. */
  role:
    "cover" | "copyright" | "contents" | "opening" | "document" | "appendix" | "index" | "sequel";
  file: string;
  pageCount: number;
  /** A digest of all that it prints, apart from the date and the revision. */
  fingerprint: string;
  /** The names of the font families that it uses. */
  fonts?: string[];
  /** Whether it is a PDF that the user gave, which is no part and has no summary. */
  isUserPdf?: boolean;
  /** For an appendix or the index: what the contents call it. */
  title?: string;
  /** The name that links reach it by. */
  document: string;
  /** The title of the book's part that it lies in. */
  partTitle?: string;
  /** For a document that serves as a part's opening: the name that links reach the part by. */
  opens?: string;
  /** The line above its title. */
  kicker?: string;
  /** Whether the body of a later volume starts with it. */
  startsVolume?: boolean;
}

/** The index of each section's first page. A duplex book starts most kinds on a right-hand one, and ends on a left-hand one. */
export function firstPagesOf(
  pdfs: PlannedPdf[],
  duplex: boolean,
): { firstPages: number[]; pageCount: number } {
  const firstPages: number[] = [];
  let page = 0;
  for (const { role, pageCount, startsVolume, opens } of pdfs) {
    const startsOnRight = role !== "document" && role !== "copyright" && role !== "sequel";
    if (duplex && (startsOnRight || startsVolume || opens)) page += page % 2;
    firstPages.push(page);
    page += pageCount;
  }
  return { firstPages, pageCount: duplex ? page + (page % 2) : page };
}

/** One of the files of a book that is bound in several. */
export interface Volume {
  /** Its file's name, by which the others link to it. */
  name: string;
  /** The number of the first page after its contents. */
  firstPageNumber: number;
  pdfs: PlannedPdf[];
}

export interface MergePlan {
  kind: "book" | "page";
  title: string;
  lang: string;
  pdfs: PlannedPdf[];
  /** For a volume: its own first number, and the book's other volumes. */
  firstPageNumber?: number;
  otherVolumes?: Volume[];
  /** The running head's logo: a part that shows the image, and the image's id and proportions. */
  logo?: { file: string; id: string; aspect: number };
  /** For the metadata: the copyright notice, and the address of the licence. */
  rights?: { notice: string; url?: string };
  /** Where links lead that find no target in the PDF. */
  website: string;
  /** The language to name in links to the website's pages, if there is one. */
  websiteLanguage?: string;
  /** Texts for the running heads. The last three have placeholders. */
  labels: Record<"manual" | "version" | "pageOfPages" | "continued" | "pageReference", string>;
  /** In milliseconds since 1970. */
  date: number;
}

export type Conformance = "PDF/UA-1" | "PDF/A-2a";

export interface Shortfall {
  standard: Conformance;
  cause: string;
}
