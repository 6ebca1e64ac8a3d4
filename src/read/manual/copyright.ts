// Finds a manual's copyright holder and licence, and writes the notice that states them. Both come
// from the manual's own files, as no other source can tell.
import { isUtf8 } from "node:buffer";
import path from "node:path";
import { type Report, warning } from "../../base/diagnostic.js";
import { collapseSpace } from "../../base/strings.js";
import { type Span, span } from "../../model/document.js";
import type { MergePlan } from "../../model/merge-plan.js";
import { plainText } from "../../model/spans.js";
import { isClickable } from "../../model/website.js";
import { HTTPD } from "../files/httpd.js";
import { ENGLISH } from "../files/language.js";
import { checkoutAbove } from "../files/root.js";
import { isInside, Sandbox } from "../source/sandbox.js";
import { refusalMessage } from "./address.js";
import type { Manual } from "./manual.js";
import type { Messages } from "./messages.js";

interface Copyright {
  /** The copyright line, such as "Copyright 2024 The Apache Software Foundation." */
  statement: string | undefined;
  licence: Licence | undefined;
}

interface Licence {
  name: string;
  url: string | undefined;
}

const APACHE_2 = {
  name: "Apache License, Version 2.0",
  url: "http://www.apache.org/licenses/LICENSE-2.0",
};
/** The known licences, each with a pattern for words near the start of its LICENSE file. */
const LICENCES: [RegExp, Licence][] = [
  [/^[^]{0,400}Apache License,?\s+Version 2\.0/, APACHE_2],
  [
    /^[^]{0,400}Apache Software License, Version 1\.1/,
    {
      name: "Apache Software License, Version 1.1",
      url: "http://www.apache.org/licenses/LICENSE-1.1",
    },
  ],
  [
    /^[^]{0,400}Permission is hereby granted, free/,
    { name: "MIT License", url: "https://opensource.org/license/mit" },
  ],
];
/** Matches an MIT, ISC or BSD-style licence, such as Apache 1.1, whose text names the holder. */
const NAMES_ITS_HOLDER =
  /^[^]{0,600}(Permission is hereby granted|Redistribution and use|Permission to use, copy)/;
/** Captures a copyright line that has a year or the word "Foundation", less any comment marks. */
const STATEMENT = /^[ \t*#/]*((?:Copyright|©) .*(?:\d{4}|Foundation).*)$/im;
/** The size above which a LICENSE, a NOTICE or the style sheet is refused. */
const MAX_FILE_BYTES = 1024 * 1024;

function copyrightOf(manual: Manual): Copyright {
  // A manual of generated HTML has the notice in its footers, which are read as messages (labels).
  // These come first, because a LICENSE near an installed manual belongs to another program.
  const [pageStatement, name, url] = ["copyright", "license-name", "license-url"].map((id) =>
    manual.englishMessage(id),
  );
  if (pageStatement && name && url) {
    const licence = { name, url: isClickable(url.trim()) ? url.trim() : undefined };
    return { statement: collapseSpace(pageStatement), licence };
  }

  // Otherwise the statement is that of the NOTICE files, or else the first in `otherTexts`.
  const folders = projectFolders(manual);
  const [licenceText = ""] = textsNamed("LICENSE", folders, manual);
  const isHttpd = manual.isHttpd();
  const notices = textsNamed("NOTICE", folders, manual).flatMap((text) => statementIn(text) ?? []);
  const otherTexts = [
    NAMES_ITS_HOLDER.test(licenceText) ? licenceText : "",
    // Module authors copy httpd's style sheets, so a style sheet counts only in httpd's own tree.
    isHttpd ? readIn(manual.files.root, HTTPD.styleSheet, manual).replace(/<[^>]*>/g, "\n") : "",
    isHttpd ? `Copyright ${HTTPD.copyrightHolder}` : "",
  ];
  const [, knownLicence] = LICENCES.find(([opening]) => opening.test(licenceText)) ?? [];
  // With no LICENSE, the message for httpd's footer, "Licensed under the", implies Apache 2.0.
  const isImplied =
    !licenceText && manual.hasSitemap() && manual.messages(ENGLISH).has("before-license");
  return {
    statement: [...new Set(notices)].join(" ") || otherTexts.map(statementIn).find(Boolean),
    licence: knownLicence ?? (isImplied ? APACHE_2 : undefined),
  };
}

/** Returns a text's first copyright line, less "All rights reserved", ending in a full stop. */
function statementIn(text: string): string | undefined {
  const line = STATEMENT.exec(text)?.[1];
  if (!line) return undefined;
  const statement = collapseSpace(line).replace(/\s*All rights.*$/i, "");
  return statement.replace(/\.?$/, ".");
}

/**
 * Reads the files of one kind, such as NOTICE, from the first of `folders` that has any. A module
 * that is meant to be copied into httpd's tree gives them names such as NOTICE-FCGID.
 */
function textsNamed(kind: string, folders: string[], manual: Manual): string[] {
  const pattern = new RegExp(`^${kind}([-_.][\\w.-]+)?$`);
  for (const folder of folders) {
    const names = manual.hasSitemap()
      ? [kind, `${kind}.txt`, `${kind}.md`]
      : new Sandbox(folder, manual.files.onInput)
          .namesWithPrefix(kind)
          .filter((name) => pattern.test(name));
    const texts = names.map((name) => readIn(folder, name, manual)).filter(Boolean);
    if (texts.length > 0) return texts;
  }
  return [];
}

/**
 * Returns the copyright notice in a language. `choice` is the template's setting: `true` for the
 * manual's notice, `false` for no notice, or the text to print instead.
 */
export function noticeSpans(manual: Manual, choice: boolean | string, lang: string): Span[] {
  const style = { lang };
  if (choice !== true) return choice ? [span(choice, style)] : [];
  const { statement, licence } = manual.files.once("copyright", () => copyrightOf(manual));
  const spans = statement ? [span(statement + (licence ? " " : ""), { lang: ENGLISH })] : [];
  if (!licence) return spans;
  const [before, after] = aroundLicence(manual.messages(lang));
  const link = licence.url ? { to: { url: licence.url }, cited: false } : undefined;
  return [
    ...spans,
    span(before, style),
    span(licence.name, { lang: ENGLISH, link }),
    span(after, style),
  ];
}

/** Warns if the address that the manual gives for its licence may not become a link. */
export function checkLicenceAddress(manual: Manual, report: Report): void {
  const url = manual.englishMessage("license-url")?.trim();
  if (!url || isClickable(url)) return;
  // On a generated page, the address is that of the link round the licence's name.
  const at = manual.positionOfMessage("license-url") ?? manual.positionOfMessage("license-name");
  report(warning("refused-address", refusalMessage(url), at));
}

/** Reduces a notice to its plain text and the licence's address, for the PDF's metadata. */
export function rightsOf(notice: Span[]): MergePlan["rights"] {
  const to = notice.find(({ style }) => style.link)?.style.link?.to;
  return notice.length === 0
    ? undefined
    : { notice: plainText(notice), url: to && "url" in to ? to.url : undefined };
}

/** Returns the text before and after the licence's name, as in "Licensed under the" and ".". */
function aroundLicence(messages: Messages): [string, string] {
  if (!messages.has("before-license") && !messages.has("after-license")) {
    return messages.around("licensed");
  }
  const textOrEmpty = (id: string): string => (messages.has(id) ? messages.text(id) : "");
  const [before, after] = [textOrEmpty("before-license"), textOrEmpty("after-license")];
  // Punctuation follows the name directly, but a word needs a space.
  const ending = /^\p{P}|^$/u.test(after) ? after : ` ${after}`;
  return [before && `${before} `, /[.。]$/.test(ending) ? ending : `${ending}.`];
}

/** Lists the root and up to two folders above it that belong to the same project, nearest first. */
function projectFolders(manual: Manual): string[] {
  const { root } = manual.files;
  const top = checkoutAbove(root);
  const isNested =
    manual.hasSitemap() || top !== undefined || root.endsWith(path.join("docs", "manual"));
  const folders = isNested ? [root, path.resolve(root, ".."), path.resolve(root, "../..")] : [root];
  return folders.filter((folder) => top === undefined || isInside(top, folder));
}

function readIn(folder: string, name: string, { files }: Manual): string {
  const sandbox = new Sandbox(folder, files.onInput);
  return sandbox.exists(name) ? asText(sandbox.read(name, MAX_FILE_BYTES)) : "";
}

/** Decodes a file that declares no encoding: as UTF-8, or else as Latin-1, which old files use. */
function asText(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1").replace(/^\ufeff|\r/g, "");
}
