// Reads a document, whether it is XML or HTML.
import { InputError, type Report } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import { loadOwn } from "../../base/package.js";
import { declaredLanguage, isGenerated, parseHtmlName } from "../html/names.js";
import type * as Html from "../html/parse.js";
import type { Element } from "../source/element.js";
import type { Sandbox } from "../source/sandbox.js";
import type { EntityTable } from "../xml/entities.js";
import {
  type ParsedFile,
  parseFile,
  readEntityFile,
  sniffRootName,
  type Stated,
} from "../xml/parse.js";
import { HTTPD } from "./httpd.js";
import { ENGLISH } from "./language.js";
import { HOME, SITEMAP, type SourceName } from "./names.js";
import type { Sources } from "./sources.js";

export type { ParsedFile };

const DIRECTIVE_IN_XML = /<directivesynopsis(?![^>]*\blocation\s*=)[^>]*>\s*<name>\s*([\w-]+)/g;
const DIRECTIVE_IN_HTML = /class="directive-section"\s*>\s*<h2[^>]*>\s*(?:<[^>]*>|&lt;)*([\w-]+)/g;

const MODULE_MENTION = /<module\b[^<>]*>\s*(\w+)|\bmodule="(\w+)"|\bhref="[./]*mod\/(\w+)\.html/g;

export class Reader {
  constructor(
    private readonly files: Sandbox,
    private readonly sources: Sources,
    /** A context or a status in a language, as an English source has it. */
    private readonly inEnglish: (term: string, lang: string) => string,
  ) {}

  /**
   * A file knows the version entities of `home` whatever its DOCTYPE says. If it `hasHomeVersion`,
   * they even replace its own.
   */
  parse(file: string, report: Report, home: Reader, hasHomeVersion: boolean): ParsedFile {
    if (!parseHtmlName(file)) {
      const overridden = hasHomeVersion ? [...this.versionEntities().keys()] : [];
      return parseFile(this.files, file, report, home.versionEntities(), overridden);
    }
    const lang = declaredLanguage(this.files.start(file)) ?? ENGLISH;
    let original: Element | undefined;
    return loadHtmlParser().parseHtml(this.files, file, report, {
      inEnglish: (term) => (lang === ENGLISH ? term : this.inEnglish(term, lang)),
      original: () => (original ??= this.originalPage(file)),
    });
  }

  /** The name of a file's root element, found without parsing. */
  rootNameOf(file: string): string | undefined {
    if (!parseHtmlName(file)) return sniffRootName(this.files, file);
    return isGenerated(this.files.start(file))
      ? loadHtmlParser().rootNameOf(file, this.markupOf(file))
      : "manualpage";
  }

  /** The name that a module's file gives for `LoadModule`. */
  identifierIn(file: string): string | undefined {
    return /(?:<identifier>|#ModuleIdentifier"[^]*?<td>)\s*(\w+)/.exec(this.markupOf(file))?.[1];
  }

  /** The names, in lower case, of the directives that a module's file documents. */
  directivesIn(file: string): string[] {
    const markup = this.markupOf(file)
      .replaceAll("\0", "")
      .replace(/<!--[^]*?-->/g, "");
    const matches = markup.matchAll(parseHtmlName(file) ? DIRECTIVE_IN_HTML : DIRECTIVE_IN_XML);
    return [...new Set(Array.from(matches, ([, name]) => name!.toLowerCase()))];
  }

  /** The name of the module in each of a document's references to one, and how many words it has. */
  modulesMentionedIn(file: string): { names: string[]; words: number } {
    const markup = this.markupOf(file).replace(/<!--[^]*?-->/g, "");
    const names = Array.from(markup.matchAll(MODULE_MENTION), (match) =>
      match.slice(1).find(Boolean)!,
    );
    return { names, words: markup.replace(/<[^<>]*>/g, " ").split(/\s+/).length };
  }

  /** Whether a file has any of some words, in any letter case. */
  containsAnyOf(file: string, words: string[]): boolean {
    const markup = this.markupOf(file).toLowerCase();
    return words.some((word) => markup.includes(word.toLowerCase()));
  }

  /** Whether a translation calls itself outdated. Nothing if it leaves that to its metafile. */
  statesOutdated(source: SourceName): boolean | undefined {
    const file = this.sources.fileOf(source) ?? "";
    return parseHtmlName(file) && this.markupOf(file).includes('<div class="outofdate"');
  }

  /** Such as `httpd.major`. */
  versionEntity(name: string): string | undefined {
    const entity = this.versionEntities().get(name);
    return entity && "text" in entity ? entity.text : undefined;
  }

  /** The messages that a language's generated pages show, or that `frontPage` does. */
  messagesShown(lang: string, frontPage: string | undefined): Stated["messages"] {
    const { files, sources } = this;
    // The last has the say.
    const ids = [sources.sampleModule(lang) ?? [], HTTPD.labelledLists, SITEMAP, HOME].flat();
    const pages = ids.flatMap((id) => {
      const file = sources.fileOf({ id, lang });
      if (!file || !parseHtmlName(file)) return [];
      const isInLanguage = (declaredLanguage(files.start(file)) ?? lang) === lang;
      return isInLanguage && (id === HOME || isGenerated(files.start(file))) ? file : [];
    });
    const tables = (frontPage ? [frontPage] : pages).flatMap((file) => {
      try {
        return [...loadHtmlParser().messagesOnPage(files, file)];
      } catch (thrown) {
        if (thrown instanceof InputError) return []; // It is reported when it is printed.
        throw thrown;
      }
    });
    return new Map(tables);
  }

  private originalPage(translation: string): Element | undefined {
    const file = this.sources.originalOf(translation);
    return file && parseHtmlName(file) ? loadHtmlParser().readTree(this.files, file) : undefined;
  }

  /** Enough to find markup in, whatever the encoding. Empty if the file cannot be read. */
  private markupOf(file: string): string {
    try {
      return this.files.read(file, LIMITS.xmlBytes).toString("latin1");
    } catch {
      return "";
    }
  }

  private versionEntities(): EntityTable {
    return readEntityFile(this.files, HTTPD.versionFile);
  }
}

function loadHtmlParser(): typeof Html {
  return loadOwn("read/html/parse.js");
}
