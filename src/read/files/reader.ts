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
  type PageMetadata,
} from "../xml/parse.js";
import { HTTPD } from "./httpd.js";
import { ENGLISH } from "./language.js";
import { FRONT_PAGE, SITEMAP } from "./names.js";
import type { Sources } from "./sources.js";

export type { ParsedFile };

/** Captures a directive's name, unless `location` says that it is documented elsewhere. */
const DIRECTIVE_IN_XML = /<directivesynopsis(?![^>]*\blocation\s*=)[^>]*>\s*<name>\s*([\w-]+)/g;
/** Captures a directive's name from its heading in a generated page. */
const DIRECTIVE_IN_HTML = /class="directive-section"\s*>\s*<h2[^>]*>\s*(?:<[^>]*>|&lt;)*([\w-]+)/g;

/** Captures the name in `<module>mod_ssl`, `module="mod_ssl"` or `href="../mod/mod_ssl.html`. */
const MODULE_MENTION = /<module\b[^<>]*>\s*(\w+)|\bmodule="(\w+)"|\bhref="[./]*mod\/(\w+)\.html/g;

/** Parses a manual's files, and answers simple questions by searching their unparsed markup. */
export class Reader {
  constructor(
    private readonly files: Sandbox,
    private readonly sources: Sources,
    /** Translates a directive's context or status from `lang` into a term like "server config". */
    private readonly inEnglish: (term: string, lang: string) => string,
  ) {}

  /**
   * Parses a file into a tree. Whatever its DOCTYPE says, XML can use entities like `&httpd.major;`
   * from `parentReader`'s manual. With `usesParentVersion`, those even replace the file's own.
   */
  parse(
    file: string,
    report: Report,
    parentReader: Reader,
    usesParentVersion: boolean,
  ): ParsedFile {
    if (!parseHtmlName(file)) {
      const overridden = usesParentVersion ? [...this.versionEntities().keys()] : [];
      return parseFile(this.files, file, report, parentReader.versionEntities(), overridden);
    }
    const lang = declaredLanguage(this.files.firstBytes(file)) ?? ENGLISH;
    let original: Element | undefined;
    return loadHtmlParser().parseHtml(this.files, file, report, {
      inEnglish: (term) => (lang === ENGLISH ? term : this.inEnglish(term, lang)),
      original: () => (original ??= this.originalPage(file)),
    });
  }

  /** Returns the root element's name without parsing. For HTML, it is what the XML would have. */
  rootNameOf(file: string): string | undefined {
    if (!parseHtmlName(file)) return sniffRootName(this.files, file);
    return isGenerated(this.files.firstBytes(file))
      ? loadHtmlParser().rootNameOf(file, this.markupOf(file))
      : "manualpage";
  }

  /** Returns the name that a module's file gives for `LoadModule`, such as `ssl_module`. */
  identifierIn(file: string): string | undefined {
    return /(?:<identifier>|#ModuleIdentifier"[^]*?<td>)\s*(\w+)/.exec(this.markupOf(file))?.[1];
  }

  /** Returns the names, in lower case, of the directives that a module's file documents. */
  directivesIn(file: string): string[] {
    // Dropping the zero bytes makes UTF-16 searchable.
    const markup = this.markupOf(file)
      .replaceAll("\0", "")
      .replace(/<!--[^]*?-->/g, "");
    const matches = markup.matchAll(parseHtmlName(file) ? DIRECTIVE_IN_HTML : DIRECTIVE_IN_XML);
    return [...new Set(Array.from(matches, ([, name]) => name!.toLowerCase()))];
  }

  /** Returns a module's name for each time that a file refers to it, and the file's word count. */
  modulesMentionedIn(file: string): { names: string[]; words: number } {
    const markup = this.markupOf(file).replace(/<!--[^]*?-->/g, "");
    const names = Array.from(markup.matchAll(MODULE_MENTION), (match) =>
      match.slice(1).find(Boolean)!,
    );
    return { names, words: markup.replace(/<[^<>]*>/g, " ").split(/\s+/).length };
  }

  /** Returns whether a file contains any of the words, in any letter case. */
  containsAnyOf(file: string, words: string[]): boolean {
    const markup = this.markupOf(file).toLowerCase();
    return words.some((word) => markup.includes(word.toLowerCase()));
  }

  /** Returns whether an HTML translation calls itself outdated. */
  statesOutdated(file: string): boolean {
    return this.markupOf(file).includes('<div class="outofdate"');
  }

  /** Returns the text of an entity in the manual's version file, such as `httpd.major`. */
  versionEntity(name: string): string | undefined {
    const entity = this.versionEntities().get(name);
    return entity && "text" in entity ? entity.text : undefined;
  }

  /**
   * Recovers a language's messages (translated labels) from the HTML pages that show them, for a
   * manual without message files. If `frontPage` is given, only that page is read.
   */
  messagesFromPages(lang: string, frontPage: string | undefined): PageMetadata["messages"] {
    const { files, sources } = this;
    // A page later in this list overrides the messages of the pages before it.
    const ids = [sources.sampleModule(lang) ?? [], HTTPD.labelledLists, SITEMAP, FRONT_PAGE].flat();
    const pages = ids.flatMap((id) => {
      const file = sources.fileOf({ id, lang });
      if (!file || !parseHtmlName(file)) return [];
      const isInLanguage = (declaredLanguage(files.firstBytes(file)) ?? lang) === lang;
      return isInLanguage && (id === FRONT_PAGE || isGenerated(files.firstBytes(file))) ? file : [];
    });
    const entries = (frontPage ? [frontPage] : pages).flatMap((file) => {
      try {
        return [...loadHtmlParser().messagesOnPage(files, file)];
      } catch (thrown) {
        if (thrown instanceof InputError) return []; // Printing the page reports the fault.
        throw thrown;
      }
    });
    return new Map(entries);
  }

  /** Returns the tree of a translation's English page, if that is HTML. */
  private originalPage(translation: string): Element | undefined {
    const file = this.sources.originalOf(translation);
    return file && parseHtmlName(file) ? loadHtmlParser().readTree(this.files, file) : undefined;
  }

  /** Returns a file as Latin-1, which is enough to search its markup, or "" if it is unreadable. */
  markupOf(file: string): string {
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

/** Loads the HTML parser at its first use, so that a manual in XML does not pay for it. */
function loadHtmlParser(): typeof Html {
  return loadOwn("read/html/parse.js");
}
