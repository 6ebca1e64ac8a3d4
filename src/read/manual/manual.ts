import { InputError, type Report, warning } from "../../base/diagnostic.js";
import { parseHtmlName } from "../html/names.js";
import { parseHtml } from "../html/parse.js";
import { childNamed, childrenNamed, type Element, textOf } from "../source/element.js";
import { type OnInput, Sandbox } from "../source/sandbox.js";
import type { EntityTable } from "../xml/entities.js";
import { parseFile, readEntityFile, type XmlFile } from "../xml/parse.js";
import { ENGLISH } from "./language.js";
import { type Message, Messages, messagesIn, type MessageTable } from "./messages.js";
import { messageFile, metaFile, SITEMAP, sourceFile } from "./names.js";

const VERSION_FILE = "style/version.ent";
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

  constructor(root: string, onInput?: OnInput) {
    this.files = new Sandbox(root, onInput);
  }

  /**
   * Reads a file, which knows the version entities of `home` whatever its DOCTYPE says. In an
   * earlier version they even replace its own, so that the number is no difference.
   */
  parse(file: string, report: Report, home: Manual = this, isEarlier = false): XmlFile {
    if (parseHtmlName(file)) return parseHtml(this.files, file, report);
    const own = isEarlier ? this.versionEntities() : undefined;
    return parseFile(this.files, file, report, home.versionEntities(), own && [...own.keys()]);
  }

  /** A module's own repository has none, and nor has the folder of a lone file. */
  hasSitemap(): boolean {
    return this.files.exists(sourceFile(SITEMAP, ENGLISH));
  }

  /** Whether this is the manual of the Apache HTTP Server itself. */
  isHttpd(): boolean {
    const name = this.messageTable(ENGLISH).get("apachehttpserver")?.text ?? "";
    return this.hasSitemap() && /^\s*Apache\b/.test(name) && this.files.exists("mod/core.xml");
  }

  /** Such as `2.4.63`, or nothing for a lone file. */
  version(): string {
    const numbers = ["major", "minor", "patch"].map((name) => this.entityText(`httpd.${name}`));
    const inMessages = (): string | undefined =>
      /\d+(\.\d+)+/.exec(this.messageTable(ENGLISH).get("apachehttpserver")?.text ?? "")?.[0];
    return numbers.filter(Boolean).join(".") || (inMessages() ?? "");
  }

  website(): string {
    return `${WEBSITE}${this.entityText("httpd.docs") ?? "current"}/`;
  }

  messages(lang: string): Messages {
    return this.files.once(
      `messages ${lang}`,
      () => new Messages(lang, this.messageTable(lang), this.messageTable(ENGLISH)),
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
    return this.files.once(file, () =>
      this.files.exists(file)
        ? messagesIn(this.parse(file, () => {}).root)
        : new Map<string, Message>(),
    );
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
