// The options and the state that are passed down while a document is converted.
import type { DiagnosticCode } from "../../base/codes.js";
import { type Position, type Report, warning } from "../../base/diagnostic.js";
import type { Block, Paragraph, Reference, Span, SpanStyle } from "../../model/document.js";
import type { Image } from "../../model/image.js";
import type { Manual } from "../manual/manual.js";
import type { Messages } from "../manual/messages.js";
import type { ModuleFacts } from "../manual/modules.js";
import type { Element, Node } from "../source/element.js";
import { positionOf, type SourceText } from "../source/source-text.js";

/** Says which document to convert, and in what circumstances it will be printed. */
export interface ConvertOptions {
  /** The manual to read from. For a lone file (one outside any manual), this is its folder. */
  manual: Manual;
  /** Another manual that gives the messages (translated labels) and the version number. */
  parentManual?: Manual;
  /** Whether the parent manual's version replaces a version that the document itself defines. */
  usesParentVersion?: boolean;
  /** Messages to use instead of the document's usual messages, if they are in its language. */
  messages?: Messages;
  /** Overrides a directive's status, such as "Base", unless it returns `undefined`. */
  statusOf?: (anchor: string, moduleStatus: string) => string | undefined;
  file: string;
  /** The document id, such as `mod/core`. A lone file has none until it has been read. */
  id: string | undefined;
  lang: string;
  website?: string;
  /** Tells whether a document is in the same book. It is absent when printing a single document. */
  inBook?: (id: string) => boolean;
  /** Whether the PDF has only one or a few documents, and so has short page numbers. */
  hasFewPages?: boolean;
  /** A third-party repository's document ids, by the names in links. Other names are httpd's. */
  repositoryDocuments?: Record<string, string>;
  /** The other languages to link to under the title. */
  translations?: string[];
  /** The copyright notice for the foot of the first page. */
  notice?: Span[];
  /** The modules to list, if the document is a generated index such as the quick reference. */
  catalog?: ModuleFacts[];
  /** Whether the manual has more modules than `catalog` holds. */
  isCatalogPartial?: boolean;
  report: Report;
}

/** A context holds what applies at one point in a document. Child elements get a changed copy. */
export interface Context {
  document: DocumentState;
  style: SpanStyle;
  /** Whether bare text is that of an `example`: monospaced, in lines that end at `br`. */
  monospaced?: boolean;
  /** Whether there is already a panel (a shaded background), so that a listing needs none. */
  onPanel?: boolean;
  /** The variant of the paragraphs that bare text becomes. */
  variant?: Paragraph["variant"];
  /** Whether the text is inside a quotation, so that another one needs different marks. */
  isQuoted?: boolean;
  /** The level of the nearest heading above. */
  level: number;
  /** The directive that is being described, if any. */
  directive?: { anchor: string; label: string };
  /** The kind of variable that the enclosing section lists, if it lists variables. */
  listsVariables?: "variable" | "environment-variable";
}

/** Holds the resolved options of one document, and what is collected while it is converted. */
export interface DocumentState extends ConvertOptions {
  id: string;
  website: string;
  /** The language to name in addresses on the website, if there is one. */
  websiteLanguage: string | undefined;
  messages: Messages;
  /** Whether this is a third party's hand-written page or module, so not on httpd's website. */
  isThirdParty: boolean;
  /** Every file that has given text to the document. */
  sources: SourceText[];
  /** The element that defines each anchor. */
  anchors: Map<string, Element>;
  /** The links to documents of the manual, which are checked later. */
  references: Reference[];
  /** The images that have been read, by language and file, each with where it is first used. */
  images: Map<string, { image: Image; at: Position }>;
  picturesWithoutAlt: Element[];
  /** The names of the unknown elements that have been warned of. */
  unknownElements: Set<string>;
  /** How many sections have been given a generated anchor because they have no usable id. */
  unnamedSections: number;
}

/** The type of `blocksOf`, which flow.ts passes to lists and tables to avoid an import cycle. */
export type Convert = (nodes: readonly Node[], context: Context) => Block[];

export function styled(context: Context, change: Partial<SpanStyle>): Context {
  return { ...context, style: { ...context.style, ...change } };
}

/** Parses another file that gives text to the document, and records it among the sources. */
export function includeFile(file: string, { document }: Context): Element {
  const { manual, report, parentManual, usesParentVersion } = document;
  const { root, sources } = manual.parse(file, report, parentManual, usesParentVersion);
  document.sources.push(...sources);
  return root;
}

export function warnAt(
  context: Context,
  element: Element,
  code: DiagnosticCode,
  message: string,
): void {
  context.document.report(warning(code, message, positionOf(element)));
}

export function warnUnknown(context: Context, element: Element): void {
  const message = `<${element.name}> is not a known element here; its text is kept`;
  context.document.unknownElements.add(element.name);
  warnAt(context, element, "unknown-element", message);
}

/** Makes a span of the message `id`, in the document's language even amid untranslated text. */
export function label(context: Context, id: string, change: Partial<SpanStyle> = {}): Span {
  const { messages } = context.document;
  return { text: messages.text(id), style: { lang: messages.lang, ...change } };
}

/** Defines anchors, and returns an empty span for each. A duplicate is skipped with a warning. */
export function defineAnchors(
  context: Context,
  element: Element,
  ...names: (string | undefined)[]
): Span[] {
  const { anchors } = context.document;
  return [...new Set(names)].flatMap((anchor) => {
    if (!anchor) return [];
    const first = anchors.get(anchor);
    if (first) {
      const message = `the id "${anchor}" is already used at line ${positionOf(first).line}`;
      warnAt(context, element, "duplicate-id", message);
      return [];
    }
    anchors.set(anchor, element);
    return [{ text: "", style: context.style, anchor }];
  });
}
