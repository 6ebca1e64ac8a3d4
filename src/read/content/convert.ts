// read/content/ turns a parsed document, in httpd's XML vocabulary, into the blocks (paragraphs,
// tables and so on) and spans (runs of styled text) that typeset/ lays out. It also generates the
// indexes of modules and directives. Start at `convertDocument`; flow.ts and inline.ts have the
// rules for the elements inside a document.
import path from "node:path";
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
import { moduleId, sourceFile } from "../files/names.js";
import { parseHtmlName } from "../html/names.js";
import type { Messages, MessageTable } from "../manual/messages.js";
import type { ModuleFacts } from "../manual/modules.js";
import { xmlTranslationState } from "../manual/translation-state.js";
import { childrenExcept, type Element } from "../source/element.js";
import { errorAt, positionOf, type SourceText } from "../source/source-text.js";
import { checkBlockSizes } from "./block-size.js";
import { type Context, type DocumentState, type ConvertOptions, warnUnknown } from "./context.js";
import { type Body, joinSpans, noticeParagraph } from "./common-blocks.js";
import { directiveIndex, moduleIndex, overrideIndex } from "./indexes.js";
import { modulePage } from "./module.js";
import { ordinaryPage } from "./pages.js";
import { quickReference } from "./quick-reference.js";
import { textTerms, titleTerm } from "./terms.js";

export interface ConvertedDocument {
  id: string;
  document: Document;
  root: Element;
  unknownElements: Set<string>;
  /** The translated labels, such as "See also", that the document is printed with. */
  messages: Messages;
  outdated: boolean;
  /** Whether the document is an index that has nothing to list. */
  isEmpty?: boolean;
  /** What the generated indexes say about the document, if it describes a module. */
  module?: ModuleFacts;
  anchors: string[];
  /** The anchors in the English text that a translation prints where it has none of its own. */
  untranslatedAnchors: string[];
  references: Reference[];
  sources: SourceText[];
  picturesWithoutAlt: Position[];
  /** Where each image is first used, by the image's id. */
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

/** The space above a title in a book, and room for a kicker (such as the part's name). */
const CHAPTER_OPENING: Block[] = [
  { kind: "vertical-space", share: SPACE_ABOVE_TITLE.chapter },
  { kind: "kicker" },
];

/** Reads one source file and turns it into blocks, which have no markup and no layout. */
export function convertDocument(options: ConvertOptions): ConvertedDocument {
  const { manual, file, usesParentVersion } = options;
  const report = withWarningLimit(options.report);
  const parentManual = options.parentManual ?? manual;
  const { root, sources, metadata } = manual.parse(file, report, parentManual, usesParentVersion);
  const lang = metadata?.lang ?? options.lang;
  if (lang !== options.lang && options.id !== undefined) {
    const message = `the page should be in "${options.lang}", but is in "${lang}"; it is printed as it is`;
    report(warning("no-translation", message, positionOf(root)));
  }
  if (isSupportRoot(root.name)) {
    throw errorAt(root, "not-a-document", `a <${root.name}> serves the manual, but is no document`);
  }
  checkBlockSizes(root);
  // The stem of "mod/core.xml.de" is "mod/core".
  const stem = parseHtmlName(file)?.id ?? file.replace(/\.xml(\.[^./]+)?$/i, "");
  // `X.xml.meta` gives the folder of a file that has no id, and marks outdated translations.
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
  const outdated =
    metadata?.isOutdated ??
    (lang !== ENGLISH &&
      xmlTranslationState(manual, { id: stem, lang }, file).state === "outdated");
  // Put the title and the notices under it before the body.
  const blocks: Block[] = [
    ...(options.inBook ? CHAPTER_OPENING : []),
    {
      kind: "heading",
      level: 1,
      spans: restyled(title, { term: titleTerm(state.id, module?.name) }),
      // A viewer's narrow bookmark pane would show only "Apache Module" of most titles.
      bookmark: module?.name,
      terms: module
        ? textTerms("description", plainText(module.description), context)
        : textTerms("title", plainText(title), context).map((term) => ({ ...term, defines: true })),
    },
    ...(outdated ? [noticeParagraph(context, "outofdate")] : []),
    ...otherLanguages(context),
    ...body.blocks,
  ];
  const { id, anchors, references } = state;
  const original = lang === ENGLISH ? undefined : sourceFile(stem, ENGLISH);
  const { notice, hasFewPages } = options;
  const document = { id, title: plainText(title), lang, blocks, notice, hasFewPages };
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
    untranslatedAnchors: [...anchors].flatMap(([name, { source }]) =>
      source.file === original ? name : [],
    ),
    references,
    sources,
    picturesWithoutAlt: state.picturesWithoutAlt.map(positionOf),
    imagePositions: new Map([...state.images.values()].map(({ image, at }) => [image.id, at])),
  };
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

/** Guesses the id of a file that is outside any manual, so that its links reach the website. */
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
    // A language is named in itself, as "Deutsch", unless that would mean loading a CJK font.
    const inLanguage = isEastAsian(lang) ? messages.lang : lang;
    return [span(languageName(lang, inLanguage), { lang: inLanguage, name: true, link })];
  });
  const heading = messages.labelled(messages.text("langavail"));
  return [paragraph([span(heading, context.style), ...joinSpans(names, " · ", context)], "small")];
}
