// read/content/ turns a parsed document, in httpd's XML vocabulary, into the blocks (paragraphs,
// tables and so on) and spans (runs of styled text) that typeset/ lays out. It also generates the
// indexes of modules and directives. Start at `convertDocument`; flow.ts and inline.ts have the
// rules for the elements inside a document.
import path from "node:path";
import { sum } from "../../base/collections.js";
import { type Position, type Report, warning } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import { isEastAsian } from "../../base/scripts.js";
import {
  type Block,
  type Document,
  paragraph,
  type Reference,
  SPACE_ABOVE_TITLE,
  span,
} from "../../model/document.js";
import { plainText, restyled } from "../../model/spans.js";
import { websiteAddress } from "../../model/website.js";
import { isSupportRoot } from "../files/kinds.js";
import { ENGLISH, languageName } from "../files/language.js";
import { moduleId } from "../files/names.js";
import { parseHtmlName } from "../html/names.js";
import { isOutdated } from "../manual/manual.js";
import type { Messages, MessageTable } from "../manual/messages.js";
import type { ModuleFacts } from "../manual/modules.js";
import { childrenExcept, type Element } from "../source/element.js";
import { errorAt, positionOf, type SourceText } from "../source/source-text.js";
import { checkBlockSizes } from "./block-size.js";
import { type Context, type DocumentState, type ConvertOptions, warnUnknown } from "./context.js";
import { type Body, joinSpans, noticeParagraph } from "./common-blocks.js";
import { directiveIndex, moduleIndex, overrideIndex } from "./indexes.js";
import { modulePage } from "./module.js";
import { ordinaryPage } from "./pages.js";
import { quickReference } from "./quick-reference.js";
import { subjectsIn, titleTerm } from "./terms.js";

/** Holds a converted document, and what was learnt about it on the way. */
export interface ConvertedDocument {
  id: string;
  document: Document;
  /** The root element of the source. */
  root: Element;
  unknownElements: Set<string>;
  messages: Messages;
  outdated: boolean;
  /** Whether the document is an index that has nothing to list. */
  isEmpty?: boolean;
  /** What the indexes need, if the document is a module. */
  module?: ModuleFacts;
  anchors: string[];
  references: Reference[];
  sources: SourceText[];
  /** The positions of the pictures that have no alternative text. */
  picturesWithoutAlt: Position[];
  /** Where each image is first used, by its id. */
  imagePositions: Map<string, Position>;
}

type RootRule = (root: Element, context: Context) => Body & { module?: ModuleFacts };

const ROOT_RULES = new Map<string, RootRule>([
  ["manualpage", ordinaryPage],
  ["faq", ordinaryPage],
  ["sitemap", ordinaryPage],
  ["indexpage", ordinaryPage],
  ["modulesynopsis", modulePage],
  ["moduleindex", moduleIndex],
  ["directiveindex", directiveIndex],
  ["quickreference", quickReference],
  ["overrideindex", overrideIndex],
]);

/** Reads one source file and turns it into blocks, which have no markup and no layout. */
export function convertDocument(options: ConvertOptions): ConvertedDocument {
  const { manual, file } = options;
  const report = withWarningLimit(options.report);
  const parentManual = options.parentManual ?? manual;
  const { root, sources, metadata } = manual.parse(
    file,
    report,
    parentManual,
    options.usesParentVersion,
  );
  const lang = metadata?.lang ?? options.lang;
  if (lang !== options.lang && options.id !== undefined) {
    const message = `the page should be in "${options.lang}", but is in "${lang}"; it is printed as it is`;
    report(warning("no-translation", message, positionOf(root)));
  }
  if (isSupportRoot(root.name)) {
    throw errorAt(root, "not-a-document", `a <${root.name}> serves the manual, but is no document`);
  }
  // Skip the check for sources that are too short to exceed even the limit on lines.
  if (sum(sources.map(({ text }) => text.length)) > LIMITS.listingLines) checkBlockSizes(root);
  // Gather the state of the document. `stem` is the file's name without its suffixes.
  const stem = parseHtmlName(file)?.id ?? file.replace(/\.xml(\.[^./]+)?$/i, "");
  // The metafile says where a lone file belongs, and whether a translation is outdated.
  const metafile =
    options.id === undefined || lang !== ENGLISH ? manual.metafile(stem, report) : undefined;
  const messages = messagesFor(parentManual.messages(lang), metadata?.messages, options.messages);
  const website = options.website ?? parentManual.website();
  const state: DocumentState = {
    ...options,
    id: options.id ?? guessId(stem, root, metadata?.path ?? metafile?.path),
    website,
    websiteLanguage: parentManual.websiteLanguage(lang, website),
    lang,
    messages,
    isThirdParty:
      !metadata &&
      (options.repositoryDocuments !== undefined || parseHtmlName(file) !== undefined) &&
      !parentManual.hasSitemap() &&
      !parentManual.isNamedApache(),
    sources,
    anchors: new Map(),
    references: [],
    images: new Map(),
    report,
    picturesWithoutAlt: [],
    unknownElements: new Set(),
    unnamedSections: 0,
  };
  const context: Context = { document: state, style: { lang }, level: 1 };
  if (!ROOT_RULES.has(root.name)) warnUnknown(context, root);

  const rule: RootRule = ROOT_RULES.get(root.name) ?? ordinaryPage;
  // In old manuals, <relativepath> only tells the style sheets how deep the file lies.
  const body = rule({ ...root, children: childrenExcept(root, "relativepath") }, context);
  const title = plainText(body.title)
    ? body.title
    : [span(path.posix.basename(stem), context.style)];
  const { module } = body;
  const outdated = metadata?.isOutdated ?? isOutdated(metafile, lang);
  // Put the title and the notices under it before the body.
  const variant = options.opensPart ? "part" : undefined;
  const blocks: Block[] = [
    ...(options.inBook ? chapterOpening(variant) : []),
    {
      kind: "heading",
      variant,
      level: 1,
      spans: restyled(title, { term: titleTerm(state.id, module?.name) }),
      // A viewer's narrow bookmark pane would show only "Apache Module" of most titles.
      bookmark: module?.name,
      terms: module
        ? subjectsIn("description", plainText(module.description), context)
        : subjectsIn("title", plainText(title), context).map((subject) => ({
            ...subject,
            defines: true,
          })),
    },
    ...(outdated ? [noticeParagraph(context, "outofdate")] : []),
    ...otherLanguages(context),
    ...body.blocks,
  ];
  const { id, anchors, references } = state;
  const document = { id, title: plainText(title), lang, blocks, notice: options.notice };
  return {
    id,
    document,
    root,
    unknownElements: state.unknownElements,
    messages,
    outdated,
    isEmpty: body.isEmpty,
    module,
    anchors: [...anchors.keys()],
    references,
    sources,
    picturesWithoutAlt: state.picturesWithoutAlt.map(positionOf),
    imagePositions: new Map([...state.images.values()].map(({ image, at }) => [image.id, at])),
  };
}

/**
 * Returns what precedes a title in a book: space, which is larger for a part than for a chapter,
 * and room for the kicker (a small line above the title, such as the part's name).
 */
function chapterOpening(variant: "part" | undefined): Block[] {
  return [
    { kind: "vertical-space", share: variant ? SPACE_ABOVE_TITLE.part : SPACE_ABOVE_TITLE.chapter },
    { kind: "kicker", variant },
  ];
}

/** Chooses a document's messages. An HTML page's labels may differ from those of other pages. */
function messagesFor(
  ofManual: Messages,
  ofPage: MessageTable | undefined,
  override: Messages | undefined,
): Messages {
  if (override?.lang === ofManual.lang) return override;
  return ofPage ? ofManual.with(ofPage) : ofManual;
}

/** Wraps `report` so that it stops at the limit of warnings for one document, and says so. */
function withWarningLimit(report: Report): Report {
  let count = 0;
  return (diagnostic) => {
    count++;
    if (count < LIMITS.documentWarnings) report(diagnostic);
    if (count !== LIMITS.documentWarnings) return;
    report({
      ...diagnostic,
      message: `${diagnostic.message}; later warnings of this document are not shown`,
    });
  };
}

/** Guesses the id that a lone file would have in a manual, so that its links reach the website. */
function guessId(stem: string, root: Element, folder = ""): string {
  const name = path.posix.basename(stem);
  if (root.name === "modulesynopsis") return moduleId(name);
  return path.posix.join("/", folder, name).slice(1);
}

/** Makes the line under the title that links to the document's other languages on the website. */
function otherLanguages(context: Context): Block[] {
  const { id, translations = [], website, messages } = context.document;
  if (translations.length === 0) return [];
  const names = translations.map((lang) => {
    const url = websiteAddress({ document: `${lang}/${id}` }, website);
    const link = { to: { url }, cited: false };
    // Writing a language's own name is not worth loading a CJK font for.
    const inLanguage = isEastAsian(lang) ? messages.lang : lang;
    return [span(languageName(lang, inLanguage), { lang: inLanguage, name: true, link })];
  });
  const heading = messages.text("labelled", { label: messages.text("langavail") });
  return [
    paragraph([span(`${heading} `, context.style), ...joinSpans(names, " · ", context)], "small"),
  ];
}
