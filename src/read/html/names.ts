// Tells what an HTML file is from its name, or from `start`, its first bytes, without parsing it.

/** Matches `ID.html`, `ID.html.LANG` and `ID.html.LANG.CHARSET`, also without the language. */
const HTML_NAME = /^(.+)\.(?:html?|HTML?)(?:\.([a-z]{2}(?:-[a-z]{2})?))?(?:\.([a-z][\w-]+))?$/;
const CHARSET = /^(s?jis|gbk?|b(ig)?5|(iso|euc|koi8|cp|windows|gb|utf|shift)[\w-]+)$/;

/**
 * Splits `howto/auth.html.ja.jis` into the document id `howto/auth`, the language and the charset.
 * Returns `undefined` for a name that is not an HTML document's, such as `auth.html.bak`.
 */
export function parseHtmlName(
  file: string,
): { id: string; lang?: string; charset?: string } | undefined {
  const [, id, lang, charset] = HTML_NAME.exec(file) ?? [];
  if (id === undefined || (charset && !CHARSET.test(charset))) return undefined;
  return { id, lang, charset };
}

/**
 * Whether a file only serves other pages: the site's header or footer, or an `X.html.html`, which
 * includes the English page for a reader who asks for no language.
 */
export function isIncludeFile(file: string): boolean {
  return /(^|\/)(header|footer)\.html(\.[\w.-]+)?$|\.html\.html$/.test(file);
}

/**
 * Returns whether httpd's build generated a page from XML. The sign is a comment that the build
 * writes or, since httpd's zip files lack that comment, the page header.
 */
export function isGenerated(start: string): boolean {
  return (
    /<!--[^>]*\sgenerated\s+from\s+xml\s+source/i.test(start) ||
    /<div\s+id="page-header"\s*>\s*<p\s+class="(menu|apache)"/.test(start)
  );
}

/** Returns whether a file is a type map, which lists a page's languages for mod_negotiation. */
export function isTypeMap(start: string): boolean {
  return /^URI:/im.test(start) && !start.includes("<");
}

/** Returns the language in `<html lang>`. Only a generated page is trusted to have it right. */
export function declaredLanguage(start: string): string | undefined {
  const declared = /<html\s[^>]*?\blang=["']([\w-]+)/i.exec(start)?.[1];
  return isGenerated(start) ? declared?.toLowerCase() : undefined;
}
