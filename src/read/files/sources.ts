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
  HOME,
  isInModuleFolder,
  moduleId,
  parseSourceName,
  SITEMAP,
  sourceFile,
  type SourceName,
} from "./names.js";
import { isBuildOutput, isInToolFolder, isSupportFile } from "./skipped.js";

const LANGUAGE_FOLDER = /^([a-z]{2}(?:-[a-z]{2})?)\/(.+)/;

/**
 * Which file holds a document in a language: its XML, or else its HTML. That is `bind.html.de` as
 * in httpd's tarball, or `de/bind.html` as in Debian.
 */
export class Sources {
  constructor(private readonly files: Sandbox) {}

  /** Whether each language has a folder of its own. */
  get hasLanguageFolders(): boolean {
    const { files } = this;
    const isGeneratedPage = (id: string): boolean =>
      isGenerated(files.start(`${ENGLISH}/${id}.html`));
    return files.once(
      "folders",
      () => !this.hasXml(SITEMAP, ENGLISH) && [SITEMAP, HOME].some(isGeneratedPage),
    );
  }

  /**
   * Whether a file lies where the manual has no documents, whatever it holds. Every command goes by
   * this one rule. A manual with no `sitemap.xml` may still have HTML pages in `build/` and `images/`.
   */
  isSkipped(file: string): boolean {
    if (isBuildOutput(file) || isSupportFile(file)) return true;
    return isInToolFolder(file) && (!parseHtmlName(file) || this.hasXml(SITEMAP, ENGLISH));
  }

  /** Lists the files that are not skipped, among which the documents and their metafiles are. */
  candidates(): string[] {
    return this.files.list(isBuildOutput).filter((file) => !this.isSkipped(file));
  }

  /** What a file's name says that it is. Another file may still be the one that holds that. */
  nameOf(file: string): SourceName | undefined {
    if (this.isSkipped(file) || this.isSearchEngineSitemap(file)) return undefined;
    const xml = parseSourceName(file, (other) => this.files.exists(other));
    if (xml) return xml;
    const html = isIncludeFile(file) ? undefined : parseHtmlName(file);
    if (!html) return undefined;
    const [, lang = html.lang ?? ENGLISH, id = html.id] =
      (this.hasLanguageFolders && LANGUAGE_FOLDER.exec(html.id)) || [];
    return isLanguage(lang) && !(this.hasLanguageFolders && id === html.id)
      ? { id, lang }
      : undefined;
  }

  fileOf({ id, lang }: SourceName): string | undefined {
    const { files } = this;
    if (this.hasXml(id, lang)) return sourceFile(id, lang);
    const html = this.hasLanguageFolders
      ? this.htmlInLanguageFolder(id, lang)
      : this.htmlWithSuffixes(id, lang);
    if (html === undefined || !this.hasXml(id, ENGLISH)) return html;
    // Beside the English XML, only a translation that never had XML counts, and no module can do without.
    return isGenerated(files.start(html)) || isInModuleFolder(id) ? undefined : html;
  }

  hasXml(id: string, lang: string): boolean {
    const file = sourceFile(id, lang);
    return this.files.exists(file) && !this.isSkipped(file) && !this.isSearchEngineSitemap(file);
  }

  /** Whether a language's book has the document, if only in English. */
  has(id: string, lang: string): boolean {
    return [ENGLISH, lang].some((candidate) => this.fileOf({ id, lang: candidate }) !== undefined);
  }

  /** Whether a document is a web page, whose links and title are all that say what it is for. */
  isFreeForm(id: string, lang = ENGLISH): boolean {
    return parseHtmlName(this.fileOf({ id, lang }) ?? "") !== undefined;
  }

  /** The English file of a translation. */
  originalOf(file: string): string | undefined {
    const name = this.nameOf(file);
    return name && name.lang !== ENGLISH ? this.fileOf({ id: name.id, lang: ENGLISH }) : undefined;
  }

  /** The id of one module that a language has: the core, which is the longest, or else the first. */
  sampleModule(lang: string): string | undefined {
    const isThere = (id: string): boolean => this.fileOf({ id, lang }) !== undefined;
    if (isThere(moduleId(HTTPD.core))) return moduleId(HTTPD.core);
    const files = this.files.namesFrom(
      `${this.hasLanguageFolders ? `${lang}/` : ""}${moduleId("mod_")}`,
    );
    return files.flatMap((file) => this.nameOf(file)?.id ?? []).find(isThere);
  }

  /** A website's generator writes a `sitemap.xml` too. A manual in XML need not read its own for this. */
  private isSearchEngineSitemap(file: string): boolean {
    const { files } = this;
    if (file !== sourceFile(SITEMAP, ENGLISH) || files.exists(sourceFile(HOME, ENGLISH))) {
      return false;
    }
    return /<(urlset|sitemapindex)\b/.test(files.start(file));
  }

  /** An untranslated page is a link to the English one, or a copy of it. */
  private htmlInLanguageFolder(id: string, lang: string): string | undefined {
    const { files } = this;
    const file = `${lang}/${id}.html`;
    if (!files.exists(file)) return undefined;
    if (lang === ENGLISH) return file;
    const declared = declaredLanguage(files.start(file));
    const isTranslated = declared
      ? declared === lang
      : files.start(file) !== files.start(`${ENGLISH}/${id}.html`);
    return isTranslated ? file : undefined;
  }

  /** Of `X.html` and `X.html.en` the second is the document. */
  private htmlWithSuffixes(id: string, lang: string): string | undefined {
    return this.files.namesFrom(`${id}.`).findLast((file) => {
      const name = parseHtmlName(file) && this.nameOf(file);
      return name?.id === id && name.lang === lang && !isTypeMap(this.files.start(file));
    });
  }
}
