import { InputError, type Report, warning } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import type { Surroundings } from "../html/generated/module.js";
import { rootNameOf } from "../html/generated/page.js";
import { declaredLanguage, isGenerated, parseHtmlName } from "../html/names.js";
import { messagesOnPage, parseHtml } from "../html/parse.js";
import { decodeHtml, htmlTree } from "../html/tree.js";
import { childNamed, childrenNamed, type Element, textOf } from "../source/element.js";
import { type OnInput, Sandbox } from "../source/sandbox.js";
import type { EntityTable } from "../xml/entities.js";
import { type ParsedFile, parseFile, readEntityFile, sniffRootName } from "../xml/parse.js";
import { ENGLISH } from "./language.js";
import { type Message, Messages, messagesIn, type MessageTable } from "./messages.js";
import {
  HOME,
  messageFile,
  metaFile,
  moduleId,
  SITEMAP,
  sourceFile,
  type SourceName,
} from "./names.js";
import { Sources } from "./sources.js";

const VERSION_FILE = "style/version.ent";
/** With a module's, these generated pages show the messages that a book needs. The last has the say. */
const LABELLED_PAGES = ["mod/index", "mod/quickreference", SITEMAP, HOME];
const WEBSITE = "https://httpd.apache.org/docs/";

export interface Metafile {
  root: Element;
  /** The document's folder, as `/mod/`. */
  path: string | undefined;
  variants: { lang: string; outdated: boolean; element: Element }[];
}

/** A manual's tree, or the folder of a lone file, and what every document needs from it. */
export class Manual {
  readonly files: Sandbox;
  readonly sources: Sources;

  /** For the folder of a lone page, `frontPage` is that page, which says what its manual is called. */
  constructor(
    root: string,
    onInput?: OnInput,
    private readonly frontPage?: string,
  ) {
    this.files = new Sandbox(root, onInput);
    this.sources = new Sources(this.files);
  }

  /**
   * Reads a file, which knows the version entities of `home` whatever its DOCTYPE says. In an
   * earlier version they even replace its own, so that the number is no difference.
   */
  parse(file: string, report: Report, home: Manual = this, isEarlier = false): ParsedFile {
    if (parseHtmlName(file)) return parseHtml(this.files, file, report, this.surroundingsOf(file));
    const own = isEarlier ? this.versionEntities() : undefined;
    return parseFile(this.files, file, report, home.versionEntities(), own && [...own.keys()]);
  }

  /** The name of a file's root element, found without parsing. */
  rootNameOf(file: string): string | undefined {
    if (!parseHtmlName(file)) return sniffRootName(this.files, file);
    return isGenerated(this.files.start(file))
      ? rootNameOf(file, this.markupOf(file))
      : "manualpage";
  }

  /** Whether a module's file gives this name for `LoadModule`. */
  hasIdentifier(file: string, identifier: string): boolean {
    const stated = /(?:<identifier>|#ModuleIdentifier"[^]*?<td>)\s*(\w+)/.exec(this.markupOf(file));
    return stated?.[1] === identifier;
  }

  /** The English file of a translation. */
  originalOf(file: string): string | undefined {
    const name = this.sources.nameOf(file);
    return name && name.lang !== ENGLISH
      ? this.sources.fileOf({ id: name.id, lang: ENGLISH })
      : undefined;
  }

  /** A module's own repository has none, and nor has the folder of a lone file. */
  hasSitemap(): boolean {
    return this.sources.has(SITEMAP, ENGLISH);
  }

  /** Whether this is the manual of the Apache HTTP Server itself. */
  isHttpd(): boolean {
    const isNamedSo = /^\s*Apache\b/.test(this.ownMessage("apachehttpserver") ?? "");
    return this.hasSitemap() && isNamedSo && this.sources.has(moduleId("core"), ENGLISH);
  }

  /** An English message that the manual itself has. */
  ownMessage(id: string): string | undefined {
    return this.messageTable(ENGLISH).get(id)?.text;
  }

  /** Such as `2.4.63`, or nothing for a lone file. */
  version(): string {
    const numbers = ["major", "minor", "patch"].map((name) => this.entityText(`httpd.${name}`));
    const inMessages = (): string | undefined =>
      /\d+(\.\d+)+/.exec(this.ownMessage("apachehttpserver") ?? "")?.[0];
    return numbers.filter(Boolean).join(".") || (inMessages() ?? "");
  }

  website(): string {
    const isNumbered =
      this.hasOnlyPages() && /^\s*Apache\b/.test(this.ownMessage("apachehttpserver") ?? "");
    const ofPages = isNumbered ? /^\d+\.\d+/.exec(this.version())?.[0] : undefined;
    return `${WEBSITE}${this.entityText("httpd.docs") ?? ofPages ?? "current"}/`;
  }

  messages(lang: string): Messages {
    return this.files.once(
      `messages ${lang}`,
      () =>
        new Messages(
          lang,
          this.messageTable(lang),
          this.messageTable(ENGLISH),
          this.files.exists(messageFile(lang)),
        ),
    );
  }

  /** Whether a translation is older than its original, as its metafile or the page itself says. */
  isOutdated({ id, lang }: SourceName): boolean {
    const file = this.sources.fileOf({ id, lang });
    if (file && parseHtmlName(file)) return this.markupOf(file).includes('<div class="outofdate"');
    return isOutdated(
      this.metafile(id, () => {}),
      lang,
    );
  }

  /** A metafile may be missing or stale, so a broken one is no more than a warning. */
  metafile(id: string, report: Report): Metafile | undefined {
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

  private messageTable(lang: string): MessageTable {
    const file = messageFile(lang);
    return this.files.once(file, () => {
      if (this.files.exists(file)) return messagesIn(this.parse(file, () => {}).root);
      return this.hasOnlyPages() ? this.messagesOnPages(lang) : new Map<string, Message>();
    });
  }

  /** Whether the manual comes without the files that hold its order and its messages. */
  private hasOnlyPages(): boolean {
    return ![sourceFile(SITEMAP, ENGLISH), messageFile(ENGLISH)].some((file) =>
      this.files.exists(file),
    );
  }

  private messagesOnPages(lang: string): MessageTable {
    const isOwn = (file: string): boolean =>
      (declaredLanguage(this.files.start(file)) ?? lang) === lang;
    const pages = [this.sources.someModule(lang) ?? [], LABELLED_PAGES].flat().flatMap((id) => {
      const file = this.sources.fileOf({ id, lang });
      return file && parseHtmlName(file) && (id === HOME || isGenerated(this.files.start(file)))
        ? file
        : [];
    });
    // A page that cannot be read is reported when it is printed.
    const tables = (this.frontPage ? [this.frontPage] : pages.filter(isOwn)).flatMap((file) => {
      try {
        return [...messagesOnPage(this.files, file)];
      } catch (thrown) {
        if (thrown instanceof InputError) return [];
        throw thrown;
      }
    });
    return new Map(tables);
  }

  private surroundingsOf(file: string): Surroundings {
    const lang = declaredLanguage(this.files.start(file)) ?? ENGLISH;
    let original: Element | undefined;
    return {
      inEnglish: (term) => (lang === ENGLISH ? term : this.messages(lang).inEnglish(term)),
      original: () => (original ??= this.htmlOf(this.originalOf(file))),
    };
  }

  private htmlOf(file: string | undefined): Element | undefined {
    if (!file || !parseHtmlName(file)) return undefined;
    const ignore = (): void => {};
    return htmlTree(decodeHtml(this.files, file, ignore), this.files, ignore);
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
    return readEntityFile(this.files, VERSION_FILE);
  }

  private entityText(name: string): string | undefined {
    const entity = this.versionEntities().get(name);
    return entity && "text" in entity ? entity.text : undefined;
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

export function isOutdated(metafile: Metafile | undefined, lang: string): boolean {
  const variant = metafile?.variants.find((candidate) => candidate.lang === lang);
  return lang !== ENGLISH && variant?.outdated === true;
}
