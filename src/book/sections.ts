import { compareText } from "../base/collections.js";
import { digestOf } from "../base/digest.js";
import {
  type ChangeEdition,
  CHANGES,
  changesChapter,
  contentsNote,
  coverLines,
} from "../changes/chapter.js";
import type { BookPart } from "./chapters.js";
import { contentsPages, openingName, openingPage, partLabel } from "./contents.js";
import { copyrightPage, type CoverFacts, coverPage } from "./cover.js";
import { divide, holdings, volumeLabels } from "./volumes.js";
import { GENERAL_INDEX } from "../general-index/general-index.js";
import type { Document, Span } from "../model/document.js";
import { placePages, type Section } from "../model/merge-plan.js";
import { revisionOf } from "../read/manual/git.js";
import { noticeSpans } from "../read/manual/copyright.js";
import { ENGLISH, languageName } from "../read/manual/language.js";
import type { Messages } from "../read/manual/messages.js";
import { HOME } from "../read/manual/names.js";
import type { IndexTask } from "../tasks/generated-part.js";
import type { ReadyPart } from "../tasks/stored-part.js";
import { coverLogo } from "../documents/logos.js";
import type { SourceTree } from "../documents/source-tree.js";

export const COVER = "cover:front";

/** They stand in for the real ones in a digest. */
const ANY_DATE = new Date(0);
const ANY_REVISION = "0";

export interface SetSection {
  section: Section;
  /** Of all that it prints, apart from the date and the revision. */
  digest: string;
  pageCount: number;
}

export interface SetVolume {
  title: string;
  firstFolio: number;
  sections: SetSection[];
}

export interface BookContent {
  bookParts: BookPart[];
  parts: Map<string, ReadyPart>;
  /** The user's own cover and appendices. */
  given: Section[];
  edition: ChangeEdition | undefined;
  /** For a book of one server's modules. */
  moduleCount: { held: number; all: number } | undefined;
}

type Pending = Promise<SetSection | undefined> | SetSection;

/** Sets the pages that a book writes itself, and puts them in order with its chapters. */
export class BookSections {
  readonly title: string;
  readonly notice: Span[];
  private readonly messages: Messages;
  private readonly facts: CoverFacts;

  constructor(
    private readonly tree: SourceTree,
    lang: string,
    private readonly content: BookContent,
  ) {
    const { manual, run } = tree;
    this.messages = manual.messages(lang);
    this.facts = {
      messages: this.messages,
      title: tree.title(lang),
      version: manual.version(),
      date: run.date,
      labels: [
        ...(content.edition ? [coverLines(content.edition, this.messages)] : []),
        ...(content.moduleCount
          ? [["", this.messages.text("onlymodules", content.moduleCount)]]
          : []),
      ],
    };
    this.title = coverPage(run.design.cover, this.facts).title;
    for (const chapter of content.bookParts.flatMap(({ chapters }) => chapters)) {
      const text =
        content.edition && contentsNote(content.edition, chapter.document ?? "", this.messages);
      if (text) chapter.note = { text, lang };
    }
    this.notice = noticeSpans(manual, run.design.notice, lang);
  }

  /** Nothing if any section could not be set. */
  async set(volumeCount: number): Promise<SetVolume[] | undefined> {
    const appendices = this.content.given.filter(({ role }) => role === "appendix");
    const chapters = await allOf([...this.body(), ...appendices.map(asSet)]);
    if (!chapters) return undefined;
    const { generalIndex, duplex } = this.tree.run.design;
    const hasIndex =
      generalIndex && [...this.content.parts.values()].some(({ hasTerms }) => hasTerms);
    const setIndex = async (): Promise<SetSection[] | undefined> =>
      hasIndex ? this.index(chapters) : [];
    let pendingIndex = setIndex();

    const starts = [0];
    if (volumeCount > 1) {
      starts.push(...divide(counted([...chapters, ...((await pendingIndex) ?? [])]), volumeCount));
      for (const start of starts.slice(1)) chapters[start]!.section.startsVolume = true;
      // A volume starts on a right-hand page, which may move those after it.
      if (duplex) pendingIndex = setIndex();
    }
    const bodies = starts.map((start, at) => chapters.slice(start, starts[at + 1]));
    const labels = volumeLabels(volumeCount, this.messages);
    const volumeStarts = new Map(
      labels.map((label, at) => [bodies[at]![0]!.section.document, label]),
    );
    const [index, front, ...covers] = await Promise.all([
      pendingIndex,
      this.front(volumeStarts, hasIndex),
      ...bodies.map((body, at) => {
        if (volumeCount === 1) return this.cover(undefined);
        const sections = body.map(({ section }) => section);
        const isLast = at === volumeCount - 1;
        const back = hasIndex && isLast ? [this.messages.text("generalindex")] : [];
        return this.cover([labels[at]!, ...holdings(sections, this.content.bookParts, back)]);
      }),
    ]);
    if (!index || !front || !covers.every((cover) => cover !== undefined)) return undefined;

    const { firstPages } = placePages(counted(chapters), duplex);
    bodies.at(-1)!.push(...index);
    return bodies.map((body, at) => ({
      title: labels[at] ? `${this.title} – ${labels[at]}` : this.title,
      firstFolio: (firstPages[starts[at]!] ?? 0) + 1,
      sections: [...covers[at]!, ...front, ...body],
    }));
  }

  /** What follows the cover in every volume. */
  private front(
    volumeStarts: Map<string, string>,
    hasIndex: boolean,
  ): Promise<SetSection[] | undefined> {
    const { given, bookParts, parts } = this.content;
    const back = given.flatMap(({ role, document, given }) =>
      role === "appendix" ? { document, title: given!.title } : [],
    );
    if (hasIndex) back.push({ document: GENERAL_INDEX, title: this.messages.text("generalindex") });
    const changes = this.changes();
    const front = changes.map(({ name, pages }) => ({ document: name, title: pages.title }));
    return allOf([
      this.copyright(),
      this.generate(contentsPages(bookParts, { front, back }, volumeStarts, this.messages), {
        role: "contents",
        document: parts.has(HOME) ? `${HOME}:contents` : HOME,
      }),
      ...changes.map(({ name, pages }) =>
        this.generate(pages, { role: "contents", document: name }),
      ),
    ]);
  }

  /** The chapter that lists the changes, if there is one. */
  private changes(): { name: string; pages: Document }[] {
    const { edition, parts } = this.content;
    if (!edition) return [];
    const pages = changesChapter(
      edition,
      (id) => parts.get(id)?.module?.name ?? parts.get(id)?.title,
      this.messages,
    );
    // A document of that name keeps it.
    return [{ name: parts.has(CHANGES) ? `${CHANGES}:since` : CHANGES, pages }];
  }

  /** The user's own cover cannot name a volume, so ours then follows it as a title page. */
  private async cover(volume: string[] | undefined): Promise<SetSection[] | undefined> {
    const own = this.content.given.filter(({ role }) => role === "cover").map(asSet);
    if (own.length > 0 && !volume) return own;
    const logo = await coverLogo(this.tree, this.title);
    const texts = this.tree.run.design.cover;
    const facts = { ...this.facts, labels: [...this.facts.labels, ...(volume ? [volume] : [])] };
    const document = own.length > 0 ? "cover:title" : COVER;
    const set = await this.generate(coverPage(texts, { ...facts, logo }), {
      role: "cover",
      document,
    });
    const undated = coverPage(texts, { ...facts, date: ANY_DATE });
    return set && [...own, { ...set, digest: digestOf([undated, logo?.picture.image.id]) }];
  }

  private async copyright(): Promise<SetSection | undefined> {
    const { title, notice, tree } = this;
    const imprint = {
      title,
      notice,
      hints: [
        ...(tree.run.design.edition === "print" ? ["howmargin"] : []),
        "howarrow",
        "howsplit",
        "howpointer",
        "howbars",
      ],
      revision: revisionOf(tree.manual.files.root),
      // The address of httpd's manual is not a third party's website.
      website: tree.manual.hasSitemap() ? tree.website : tree.run.baseUrl,
      fonts: [...new Set([...this.content.parts.values()].flatMap(({ fonts }) => fonts))].sort(
        compareText,
      ),
    };
    const set = await this.generate(copyrightPage(imprint, this.facts), {
      role: "copyright",
      document: "cover:back",
    });
    const undated = copyrightPage(
      { ...imprint, revision: ANY_REVISION },
      { ...this.facts, date: ANY_DATE },
    );
    return set && { ...set, digest: digestOf(undated) };
  }

  private body(): Pending[] {
    const { messages } = this;
    return this.content.bookParts.flatMap((bookPart, index) => {
      const partTitle = bookPart.title.text;
      const opening = this.generate(openingPage(bookPart, index, messages), {
        role: "opening",
        document: openingName(bookPart),
        partTitle,
      });
      const chapters = bookPart.chapters.flatMap(({ document, standIn }): SetSection[] => {
        if (document === undefined) return [];
        const { file, digest, pageCount, module, title } = this.content.parts.get(document)!;
        const note =
          standIn === ENGLISH
            ? messages.text("inenglish")
            : standIn
              ? languageName(standIn, messages.lang)
              : partTitle;
        // The contents list a module by its name, which its title may lack.
        const name = module && !title.includes(module.name) ? [module.name] : [];
        const kicker = [partLabel(index, messages), note, ...name].join(" · ");
        return [
          { section: { role: "document", file, document, partTitle, kicker }, digest, pageCount },
        ];
      });
      return [opening, ...chapters];
    });
  }

  /** Page 1 is the first of the body, so the index needs nothing of the pages before it. */
  private async index(body: SetSection[]): Promise<SetSection[] | undefined> {
    const { run, root } = this.tree;
    const { firstPages } = placePages(counted(body), run.design.duplex);
    const chapters = body.flatMap(
      ({ section: { role, file, document } }, index): IndexTask["chapters"] => {
        if (role !== "document") return [];
        const { module, title, lang, mentionsDigest } = this.content.parts.get(document)!;
        const firstFolio = firstPages[index]! + 1;
        return [{ file, document, name: module?.name ?? title, lang, firstFolio, mentionsDigest }];
      },
    );
    const parts = await run.call(
      "index",
      { root: this.tree.manual.files.root, lang: this.messages.lang, chapters },
      { root },
    );
    return parts?.map(({ file, digest, pageCount }, number) => {
      const section: Section =
        number === 0
          ? { role: "index", file, document: GENERAL_INDEX }
          : { role: "sequel", file, document: `${GENERAL_INDEX}:${number + 1}` };
      return { section, digest, pageCount };
    });
  }

  private async generate(
    document: Document,
    section: Omit<Section, "file">,
  ): Promise<SetSection | undefined> {
    const part = await this.tree.run.call("generated", document, { root: this.tree.root });
    return (
      part && {
        section: { ...section, file: part.file },
        digest: part.digest,
        pageCount: part.pageCount,
      }
    );
  }
}

function counted(sections: SetSection[]): (Section & { pageCount: number })[] {
  return sections.map(({ section, pageCount }) => ({ ...section, pageCount }));
}

function asSet(section: Section): SetSection {
  return { section, digest: "", pageCount: section.given!.pageCount };
}

async function allOf(pending: Pending[]): Promise<SetSection[] | undefined> {
  const sections = await Promise.all(pending.map((section) => Promise.resolve(section)));
  return sections.every((section) => section !== undefined) ? sections : undefined;
}
