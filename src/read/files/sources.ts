// read/files/ knows how a manual is laid out on disk. It finds the manual's root, lists its
// sources, says which file holds a document in a language, and reads that file whether it is XML or
// HTML. A document is named by its id, which is its path without suffixes: `mod/core`.
import {
  declaredLanguage,
  isGenerated,
  isIncludeFile,
  isTypeMap,
  parseHtmlName,
} from "../html/names.js";
import type { Sandbox } from "../source/sandbox.js";
import { HTTPD } from "./httpd.js";
import { ENGLISH, isLanguage } from "./language.js";
import {
  FRONT_PAGE,
  isInModuleFolder,
  moduleId,
  parseSourceName,
  SITEMAP,
  sourceFile,
  type SourceName,
} from "./names.js";
import { isBuildOutput, isInToolFolder, isSupportFile } from "./skipped.js";

/** Splits a path such as `pt-br/mod/core` into the language and the id. */
const LANGUAGE_FOLDER = /^([a-z]{2}(?:-[a-z]{2})?)\/(.+)/;

/**
 * Maps between documents and files. A document's source is its XML, or else its HTML. The HTML is
 * named `bind.html.de` as in httpd's tarball, or `de/bind.html` as in Debian's package.
 */
export class Sources {
  constructor(private readonly files: Sandbox) {}

  /** Whether each language has a folder of its own. */
  get hasLanguageFolders(): boolean {
    const { files } = this;
    const isGeneratedPage = (id: string): boolean =>
      isGenerated(files.firstBytes(`${ENGLISH}/${id}.html`));
    return files.once(
      "folders",
      () => !this.hasXml(SITEMAP, ENGLISH) && [SITEMAP, FRONT_PAGE].some(isGeneratedPage),
    );
  }

  /**
   * Returns whether a file lies where the manual has no documents. Every command uses this rule. A
   * manual with no `sitemap.xml` may still have HTML pages in `build/` and `images/`.
   */
  isSkipped(file: string): boolean {
    if (isBuildOutput(file) || isSupportFile(file)) return true;
    return isInToolFolder(file) && (!parseHtmlName(file) || this.hasXml(SITEMAP, ENGLISH));
  }

  /** Lists the files that are not skipped. They include documents and their `.meta` files. */
  candidates(): string[] {
    return this.files.list(isBuildOutput).filter((file) => !this.isSkipped(file));
  }

  /**
   * Returns the document and language that a file's name stands for. The document's source may
   * still be another file: `bind.html` stands for `bind`, whose source may be `bind.xml`.
   */
  nameOf(file: string): SourceName | undefined {
    if (this.isSkipped(file) || this.isSearchEngineSitemap(file)) return undefined;
    const xml = parseSourceName(file, (other) => this.files.exists(other));
    if (xml) return xml;
    const html = isIncludeFile(file) ? undefined : parseHtmlName(file);
    if (!html) return undefined;
    const [, lang = html.lang ?? ENGLISH, id = html.id] =
      (this.hasLanguageFolders && LANGUAGE_FOLDER.exec(html.id)) || [];
    // In a manual with language folders, a page outside them keeps its id, and is no document.
    return isLanguage(lang) && !(this.hasLanguageFolders && id === html.id)
      ? { id, lang }
      : undefined;
  }

  /** Returns the source file of a document in exactly that language, if there is one. */
  fileOf({ id, lang }: SourceName): string | undefined {
    const { files } = this;
    if (this.hasXml(id, lang)) return sourceFile(id, lang);
    const html = this.hasLanguageFolders
      ? this.htmlInLanguageFolder(id, lang)
      : this.htmlWithSuffixes(id, lang);
    if (html === undefined || !this.hasXml(id, ENGLISH)) return html;
    // The English source is XML. An HTML translation then counts only if it was not generated from
    // XML, and never for a module.
    return isGenerated(files.firstBytes(html)) || isInModuleFolder(id) ? undefined : html;
  }

  hasXml(id: string, lang: string): boolean {
    const file = sourceFile(id, lang);
    return this.files.exists(file) && !this.isSkipped(file) && !this.isSearchEngineSitemap(file);
  }

  /** Returns whether a document exists in the language or in English. */
  has(id: string, lang: string): boolean {
    return [ENGLISH, lang].some((candidate) => this.fileOf({ id, lang: candidate }) !== undefined);
  }

  /** Returns whether a document's source is HTML, which has no root element to tell its kind. */
  isHtml(id: string, lang = ENGLISH): boolean {
    return parseHtmlName(this.fileOf({ id, lang }) ?? "") !== undefined;
  }

  /** Returns the English file of a translation. */
  originalOf(file: string): string | undefined {
    const name = this.nameOf(file);
    return name && name.lang !== ENGLISH ? this.fileOf({ id: name.id, lang: ENGLISH }) : undefined;
  }

  /** Returns the id of a module that exists in a language: the core (the longest), or the first. */
  sampleModule(lang: string): string | undefined {
    const isThere = (id: string): boolean => this.fileOf({ id, lang }) !== undefined;
    if (isThere(moduleId(HTTPD.core))) return moduleId(HTTPD.core);
    const files = this.files.namesWithPrefix(
      `${this.hasLanguageFolders ? `${lang}/` : ""}${moduleId("mod_")}`,
    );
    return files.flatMap((file) => this.nameOf(file)?.id ?? []).find(isThere);
  }

  /**
   * Recognises the `sitemap.xml` that a website generator writes for search engines. If `index.xml`
   * exists, the manual is in XML and its sitemap need not be read to tell.
   */
  private isSearchEngineSitemap(file: string): boolean {
    const { files } = this;
    if (file !== sourceFile(SITEMAP, ENGLISH) || files.exists(sourceFile(FRONT_PAGE, ENGLISH))) {
      return false;
    }
    return /<(urlset|sitemapindex)\b/.test(files.firstBytes(file));
  }

  /** Finds `de/bind.html`, unless that is only a symbolic link to the English page, or a copy. */
  private htmlInLanguageFolder(id: string, lang: string): string | undefined {
    const { files } = this;
    const file = `${lang}/${id}.html`;
    if (!files.exists(file)) return undefined;
    if (lang === ENGLISH) return file;
    const declared = declaredLanguage(files.firstBytes(file));
    const isTranslated = declared
      ? declared === lang
      : files.firstBytes(file) !== files.firstBytes(`${ENGLISH}/${id}.html`);
    return isTranslated ? file : undefined;
  }

  /** Finds a page such as `bind.html.de`. `bind.html.en` is preferred to `bind.html`. */
  private htmlWithSuffixes(id: string, lang: string): string | undefined {
    return this.files.namesWithPrefix(`${id}.`).findLast((file) => {
      const name = parseHtmlName(file) && this.nameOf(file);
      return name?.id === id && name.lang === lang && !isTypeMap(this.files.firstBytes(file));
    });
  }
}
