// Typesets the front matter, which comes before the body of each volume: the cover, the copyright
// page and the table of contents.
import { compareText } from "../base/collections.js";
import { digestOf } from "../base/digest.js";
import { firstPagesOf, type PlannedPdf } from "../model/merge-plan.js";
import { withLanguage } from "../model/website.js";
import { HTTPD } from "../read/files/httpd.js";
import { FRONT_PAGE } from "../read/files/names.js";
import { revisionOf } from "../read/manual/revision.js";
import { orAbort } from "../run/log.js";
import type { Logo } from "../tasks/logo.js";
import { type Book, typesetGenerated } from "./book.js";
import { languagesOf } from "./chapters.js";
import { contentsPages } from "./contents.js";
import { copyrightPage, type CoverFacts, coverPage } from "./cover.js";
import { COVER } from "./user-pdfs.js";
import { volumeSummary, volumeLabels } from "./volumes.js";

// A fingerprint is a digest of what a PDF prints. It is made with these fixed values, so that a
// new date or revision alone does not count as a change.
const ANY_DATE = new Date(0);
const ANY_REVISION = "0";

/** One volume's PDFs in order. `firstPageNumber` is the printed number of its body's first page. */
export interface TypesetVolume {
  title: string;
  firstPageNumber: number;
  pdfs: PlannedPdf[];
}

export async function addFrontMatter(bodies: PlannedPdf[][], book: Book): Promise<TypesetVolume[]> {
  const { manual, run } = book.tree;
  const { messages } = book;
  const facts: CoverFacts = {
    messages,
    title: book.tree.title(messages.lang),
    version: manual.version(),
    date: run.date,
    labels: book.coverLabels,
    isTitlePage: book.isCoverless,
  };
  const { title } = coverPage(run.design.cover, facts);
  const labels = volumeLabels(bodies.length, messages);
  const [covers, contents] = await Promise.all([
    typesetCovers(bodies, labels, facts, book),
    typesetContents(bodies, labels, book),
  ]);

  const all = bodies.flat();
  const copyright = await typesetCopyright(title, facts, [...contents, ...all], book);
  const { firstPages } = firstPagesOf(all, run.design.duplex);
  return bodies.map((body, index) => ({
    title: labels[index] ? `${title} – ${labels[index]}` : title,
    firstPageNumber: (firstPages[all.indexOf(body[0]!)] ?? 0) + 1,
    pdfs: [...covers[index]!, copyright, ...contents, ...body],
  }));
}

/**
 * Returns the cover PDFs of each volume. The user's own cover cannot name a volume, so with several
 * volumes the generated cover follows it as a title page.
 */
async function typesetCovers(
  bodies: PlannedPdf[][],
  labels: string[],
  facts: CoverFacts,
  book: Book,
): Promise<PlannedPdf[][]> {
  const userCovers = book.userPdfs.filter(({ role }) => role === "cover");
  if (userCovers.length > 0 && bodies.length === 1) return [userCovers];
  const logo = await readLogo(book);
  const texts = book.tree.run.design.cover;
  const details = {
    role: "cover",
    document: userCovers.length > 0 ? "cover:title" : COVER,
  } as const;
  const covers = bodies.map(async (body, index) => {
    const volume = labels[index] ? [[labels[index], ...volumeSummary(body, book.bookParts)]] : [];
    const volumeFacts = { ...facts, labels: [...facts.labels, ...volume] };
    const cover = await typesetGenerated(coverPage(texts, { ...volumeFacts, logo }), details, book);
    const undated = coverPage(texts, { ...volumeFacts, date: ANY_DATE });
    return [...userCovers, { ...cover, fingerprint: digestOf([undated, logo?.picture.image.id]) }];
  });
  return Promise.all(covers);
}

async function readLogo({ tree }: Book): Promise<Logo | undefined> {
  const { manual, run } = tree;
  const choice = run.design.logo.cover;
  // `choice` is the path of a picture, or else a boolean: whether to use the manual's logo.
  if (typeof choice === "string") return orAbort(await run.call("templateLogo", choice));
  const file =
    choice && manual.hasSitemap() && HTTPD.emblems.find((name) => manual.files.exists(name));
  return file ? tree.call("emblem", { root: manual.files.root, file }) : undefined;
}

/** Typesets the copyright page, which names the fonts that `pdfs` use. */
async function typesetCopyright(
  title: string,
  facts: CoverFacts,
  pdfs: PlannedPdf[],
  book: Book,
): Promise<PlannedPdf> {
  const { manual, run, website } = book.tree;
  const fonts = new Set(pdfs.flatMap((pdf) => pdf.fonts ?? []));
  const websiteLang = manual.websiteLanguage(book.messages.lang, website);
  const frontPage = withLanguage(website, website, websiteLang);
  const imprint = {
    title,
    notice: book.notice,
    hasPageReferences: run.design.edition === "print",
    revision: revisionOf(manual.files.root),
    // Without a sitemap this is a third party's manual, and httpd's website is not its address.
    website: manual.hasSitemap() ? frontPage : run.baseUrl,
    fonts: [...fonts].sort(compareText),
  };
  const details = { role: "copyright", document: "cover:back" } as const;
  const pdf = await typesetGenerated(copyrightPage(imprint, facts), details, book);
  const undated = copyrightPage(
    { ...imprint, revision: ANY_REVISION },
    { ...facts, date: ANY_DATE },
  );
  return { ...pdf, fingerprint: digestOf(undated) };
}

/** Typesets the whole book's contents and the chapters around them. Every volume has both. */
function typesetContents(
  bodies: PlannedPdf[][],
  labels: string[],
  book: Book,
): Promise<PlannedPdf[]> {
  const { bookParts, chapterPdfs, frontChapters, messages } = book;
  const front = frontChapters.map(({ name, title }) => ({ document: name, title }));
  const back = bodies.flat().flatMap(({ document, title }) => (title ? { document, title } : []));
  const volumeStarts = new Map(labels.map((label, index) => [bodies[index]![0]!.document, label]));
  const languages = languagesOf(chapterPdfs, messages.lang);
  const contents = {
    ...contentsPages(bookParts, { front, back }, volumeStarts, languages, messages),
    // Links to the manual's front page lead to the contents, unless that page is printed too.
    name: chapterPdfs.has(FRONT_PAGE) ? `${FRONT_PAGE}:contents` : FRONT_PAGE,
  };
  const urgent = frontChapters.filter(({ isUrgent }) => isUrgent);
  const others = frontChapters.filter(({ isUrgent }) => !isUrgent);
  return Promise.all(
    [...urgent, contents, ...others].map(({ name, ...pages }) =>
      typesetGenerated(pages, { role: "contents", document: name }, book),
    ),
  );
}
