const HTML_NAME = /^(.+)\.(?:html?|HTML?)(?:\.([a-z]{2}(?:-[a-z]{2})?))?(?:\.([a-z][\w-]+))?$/;
const CHARSET = /^(s?jis|gbk?|b(ig)?5|(iso|euc|koi8|cp|windows|gb|utf|shift)[\w-]+)$/;

/** Splits `howto/auth.html.ja.jis`. A suffix such as `.bak` makes it no document. */
export function parseHtmlName(
  file: string,
): { id: string; lang?: string; charset?: string } | undefined {
  const [, id, lang, charset] = HTML_NAME.exec(file) ?? [];
  return id === undefined || (charset && !CHARSET.test(charset))
    ? undefined
    : { id, lang, charset };
}

/**
 * Whether a file only serves other pages: the site's header or footer, or an `X.html.html`, which
 * includes the English page for a reader who asks for no language.
 */
export function isIncludeFile(file: string): boolean {
  return /(^|\/)(header|footer)\.html(\.[\w.-]+)?$|\.html\.html$/.test(file);
}

// What the first lines of a page say of it.

/** By the comment that httpd's build writes or, since its zip files lack that, by its page header. */
export function isGenerated(start: string): boolean {
  return (
    /<!--[^>]*\sgenerated\s+from\s+xml\s+source/i.test(start) ||
    /<div\s+id="page-header"\s*>\s*<p\s+class="(menu|apache)"/.test(start)
  );
}

/** It lists the languages of a page, for mod_negotiation. */
export function isTypeMap(start: string): boolean {
  return /^URI:/im.test(start) && !start.includes("<");
}

/** Only a generated page is believed. */
export function declaredLanguage(start: string): string | undefined {
  const declared = /<html\s[^>]*?\blang=["']([\w-]+)/i.exec(start)?.[1];
  return isGenerated(start) ? declared?.toLowerCase() : undefined;
}
