// read/manual/ answers questions about a manual as a whole, whatever the format of its files: which
// documents it has and in what order, its messages (translated labels), its version and copyright,
// and where its links lead. `Manual` is the starting point.
import {
  type Diagnostic,
  InputError,
  type Position,
  type Report,
  warning,
} from "../../base/diagnostic.js";
import { endsInLanguage, HTTPD } from "../files/httpd.js";
import { ENGLISH } from "../files/language.js";
import { messageFile, metaFile, moduleId, SITEMAP } from "../files/names.js";
import { type ParsedFile, Reader } from "../files/reader.js";
import { Sources } from "../files/sources.js";
import { childNamed, childrenNamed, type Element, textOf } from "../source/element.js";
import { type OnInput, Sandbox } from "../source/sandbox.js";
import {
  type Message,
  Messages,
  messagesIn,
  type MessageTable,
  TITLE_MESSAGE,
} from "./messages.js";

/** A metafile, `X.xml.meta`, gives a document's folder and the state of its translations. */
export interface Metafile {
  root: Element;
  /** The document's folder, such as `/mod/`. */
  path: string | undefined;
  variants: { lang: string; outdated: boolean; element: Element }[];
}

/**
 * A manual is a tree of sources, with what all its documents need, such as messages and a version.
 * The folder of a lone file (a file that is printed outside any manual) also counts as a manual.
 */
export class Manual {
  readonly files: Sandbox;
  readonly sources: Sources;
  readonly reader: Reader;

  /** If the lone file is an HTML page, pass it as `frontPage`: it gives the manual's title. */
  constructor(
    root: string,
    onInput?: OnInput,
    private readonly frontPage?: string,
  ) {
    this.files = new Sandbox(root, onInput);
    this.sources = new Sources(this.files);
    this.reader = new Reader(this.files, this.sources, (term, lang) =>
      this.messages(lang).inEnglish(term),
    );
  }

  /**
   * Parses a file of this manual. The file can use the version entities of `parentManual`, such as
   * `&httpd.major;`. With `usesParentVersion`, these even replace the file's own definitions.
   */
  parse(
    file: string,
    report: Report,
    parentManual: Manual = this,
    usesParentVersion = false,
  ): ParsedFile {
    return this.reader.parse(file, report, parentManual.reader, usesParentVersion);
  }

  /** Whether there is a sitemap. A third-party module's repository or a lone file has none. */
  hasSitemap(): boolean {
    return this.sources.has(SITEMAP, ENGLISH);
  }

  /** Whether httpd's own build makes HTML from this tree. A third-party module only borrows it. */
  hasBuild(): boolean {
    return this.hasSitemap() && this.files.exists(HTTPD.styleSheet);
  }

  /** Whether this is the manual of the Apache HTTP Server itself. */
  isHttpd(): boolean {
    return (
      this.hasSitemap() && this.isNamedApache() && this.sources.has(moduleId(HTTPD.core), ENGLISH)
    );
  }

  /** Returns an English message from the manual's files, never from the tool's built-in labels. */
  englishMessage(id: string): string | undefined {
    return this.messageTable(ENGLISH).get(id)?.text;
  }

  positionOfMessage(id: string): Position | undefined {
    return this.messageTable(ENGLISH).get(id)?.at;
  }

  /** Returns the version, such as `2.4.63`, or "" if there is none, as for a lone file. */
  version(): string {
    const numbers = ["major", "minor", "patch"].map((name) =>
      this.reader.versionEntity(`httpd.${name}`),
    );
    const inTitle = (): string | undefined =>
      /\d+(\.\d+)+/.exec(this.englishMessage(TITLE_MESSAGE) ?? "")?.[0];
    return numbers.filter(Boolean).join(".") || (inTitle() ?? "");
  }

  /** Returns the base URL of this version on httpd's website, ending in a slash. */
  website(): string {
    const isNumbered = this.isInstalled() && this.isNamedApache();
    const versionInTitle = isNumbered ? /^\d+\.\d+/.exec(this.version())?.[0] : undefined;
    const folder = this.reader.versionEntity("httpd.docs") ?? versionInTitle ?? "current";
    return `${HTTPD.website}${folder}/`;
  }

  /**
   * Returns the language folder for links to `website`, as the "de" in `/docs/2.4/de/`. The result
   * is `undefined` for English, and for a `--base-url` that names a language already. Only httpd's
   * website, and that of a manual with a sitemap, are known to have such folders.
   */
  websiteLanguage(lang: string, website: string): string | undefined {
    if (lang === ENGLISH || endsInLanguage(website)) return undefined;
    const isKnown = website.startsWith(HTTPD.website)
      ? HTTPD.languages.includes(lang)
      : this.hasSitemap();
    return isKnown ? lang : undefined;
  }

  messages(lang: string): Messages {
    return this.files.once(`messages ${lang}`, () => {
      const [translated, english] = [this.messageTable(lang), this.messageTable(ENGLISH)];
      return new Messages(lang, translated, english, this.files.exists(messageFile(lang)));
    });
  }

  /** Reads a document's metafile. Metafiles may be missing or stale, so a broken one only warns. */
  metafile(id: string, report: Report): Metafile | undefined {
    const { metafile, faults } = this.files.once(metaFile(id), () => {
      const faults: Diagnostic[] = [];
      return { metafile: this.parseMetafile(id, (fault) => faults.push(fault)), faults };
    });
    faults.forEach(report); // The file is parsed once, but every caller hears of its faults.
    return metafile;
  }

  private parseMetafile(id: string, report: Report): Metafile | undefined {
    if (!this.files.exists(metaFile(id))) return undefined;
    try {
      return readMetafile(this.parse(metaFile(id), report).root);
    } catch (thrown) {
      if (!(thrown instanceof InputError)) throw thrown;
      const { file, line, column } = thrown.diagnostic;
      const message = `the metafile is ignored: ${thrown.message}`;
      report(warning("metafile", message, { file, line, column }));
      return undefined;
    }
  }

  /** Reads a language's messages from its message file, or else from the generated pages. */
  private messageTable(lang: string): MessageTable {
    const file = messageFile(lang);
    return this.files.once(file, () => {
      if (this.files.exists(file)) return messagesIn(this.parse(file, () => {}).root);
      return this.isInstalled()
        ? this.reader.messagesFromPages(lang, this.frontPage)
        : new Map<string, Message>();
    });
  }

  /** Whether there is no XML sitemap or English message file, as in a server's installed HTML. */
  private isInstalled(): boolean {
    return !this.sources.hasXml(SITEMAP, ENGLISH) && !this.files.exists(messageFile(ENGLISH));
  }

  isNamedApache(): boolean {
    return HTTPD.title.test(this.englishMessage(TITLE_MESSAGE) ?? "");
  }
}

function readMetafile(root: Element): Metafile {
  const variants = childrenNamed(childNamed(root, "variants"), "variant").map((element) => ({
    lang: textOf(element),
    outdated: element.attributes.outdated === "yes",
    element,
  }));
  return { root, path: textOf(childNamed(root, "path")) || undefined, variants };
}
