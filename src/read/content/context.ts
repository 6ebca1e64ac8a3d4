import type { DiagnosticCode } from "../../base/codes.js";
import { type Position, type Report, warning } from "../../base/diagnostic.js";
import type { Block, Paragraph, Reference, Span, SpanStyle } from "../../model/document.js";
import type { Image } from "../../model/image.js";
import type { Manual } from "../manual/manual.js";
import type { Messages } from "../manual/messages.js";
import type { ModuleFacts } from "../manual/modules.js";
import type { Element, Node } from "../source/element.js";
import { positionOf, type SourceText } from "../source/source-text.js";

/** The circumstances in which a document is printed. */
export interface ConvertOptions {
  /** Where the document's own files are read from. */
  manual: Manual;
  /** Where its labels come from, if it lies outside the manual that it belongs to. */
  home?: Manual;
  /** Whether the version number of `home` holds even where the document has its own. */
  hasHomeVersion?: boolean;
  /** Labels that take the place of its own, if they are in its language. */
  messages?: Messages;
  /** A directive's status, if one that the document gives is to be overruled. */
  statusOf?: (anchor: string, moduleStatus: string) => string | undefined;
  file: string;
  /** The id that it has on the website. A lone file has none until it has been read. */
  id: string | undefined;
  lang: string;
  website?: string;
  /** Whether a document is in the same book. A document on its own has no such function. */
  inBook?: (id: string) => boolean;
  /** In a module's repository: its documents, by the names that links use. All others are httpd's. */
  own?: Record<string, string>;
  /** Whether it is the first page of a part of the book. */
  opensPart?: boolean;
  /** The other languages to offer. */
  translations?: string[];
  /** For the foot of the first page. */
  notice?: Span[];
  /** The modules that a generated index covers. */
  catalog?: ModuleFacts[];
  /** Whether the manual has more modules than those. */
  isCatalogPartial?: boolean;
  report: Report;
}

/** All that holds at one spot in a document. Children get a changed copy. */
export interface Context {
  document: DocumentState;
  style: SpanStyle;
  /** Whether bare text is that of an example: monospaced, in lines that end at `br`. */
  monospaced?: boolean;
  /** Whether a panel already stands behind any code. */
  onPanel?: boolean;
  variant?: Paragraph["variant"];
  /** The level of the nearest heading above. */
  level: number;
  /** The directive whose synopsis this is. */
  directive?: { anchor: string; label: string };
  /** In a section that lists variables: their kind. */
  listsVariables?: "variable" | "environment-variable";
}

export interface DocumentState extends ConvertOptions {
  id: string;
  website: string;
  /** The language to name in addresses on the website, if there is one. */
  websiteLanguage: string | undefined;
  messages: Messages;
  /** Whether it is a hand-written page, or a module's own, and so is not on httpd's website. */
  isThirdParty: boolean;
  /** Every file that has given text to the document. */
  sources: SourceText[];
  /** The element that defines each anchor. */
  anchors: Map<string, Element>;
  references: Reference[];
  /** The images that have been read, by file. */
  images: Map<string, { image: Image; at: Position }>;
  /** The pictures that have no alternative text. */
  picturesWithoutAlt: Element[];
  /** The names of those that have been warned of. */
  unknownElements: Set<string>;
  /** How many sections have been given an anchor for want of an id. */
  unnamedSections: number;
}

/** Turns mixed content into blocks. It is passed to the converters that flow.ts itself calls. */
export type Convert = (nodes: readonly Node[], context: Context) => Block[];

export function styled(context: Context, change: Partial<SpanStyle>): Context {
  return { ...context, style: { ...context.style, ...change } };
}

/** Reads another file that gives text to the document. */
export function includeFile(file: string, { document }: Context): Element {
  const { manual, report, home, hasHomeVersion } = document;
  const { root, sources } = manual.parse(file, report, home, hasHomeVersion);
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

/** A label, which is in the document's language even inside an English stand-in. */
export function label(context: Context, id: string, change: Partial<SpanStyle> = {}): Span {
  const { messages } = context.document;
  return { text: messages.text(id), style: { lang: messages.lang, ...change } };
}

/** Defines anchors. Of two with the same name, the first holds. */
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
