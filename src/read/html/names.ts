const HTML_NAME = /^(.+)\.html(?:\.([a-z]{2}(?:-[a-z]{2})?))?(?:\.([a-z][\w-]+))?$/;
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

/** Whether a file is the site's header or footer, which the server includes in other pages. */
export function isSiteFurniture(file: string): boolean {
  return /(^|\/)(header|footer)\.html(\.[\w.-]+)?$/.test(file);
}
