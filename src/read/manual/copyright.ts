// Who holds the copyright of a manual, and under which licence. Only its own files can say.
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
  /** Such as "Copyright 2024 The Apache Software Foundation." */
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
/** By their first words. The text of the last two has its holder in it. */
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
const NAMES_ITS_HOLDER =
  /^[^]{0,600}(Permission is hereby granted|Redistribution and use|Permission to use, copy)/;
const STATEMENT = /^[ \t*#/]*((?:Copyright|©) .*(?:\d{4}|Foundation).*)$/im;
const MAX_FILE_BYTES = 1024 * 1024;

function copyrightOf(manual: Manual): Copyright {
  // A generated page says so at its foot. An installed manual's neighbours are other programs.
  const [pageStatement, name, url] = ["copyright", "license-name", "license-url"].map((id) =>
    manual.ownMessage(id),
  );
  if (pageStatement && name && url) {
    const licence = { name, url: isClickable(url.trim()) ? url.trim() : undefined };
    return { statement: collapseSpace(pageStatement), licence };
  }

  const folders = projectFolders(manual);
  const [licenceText = ""] = textsNamed("LICENSE", folders, manual);
  const isHttpd = manual.isHttpd();
  const notices = textsNamed("NOTICE", folders, manual).flatMap((text) => statementIn(text) ?? []);
  const otherTexts = [
    NAMES_ITS_HOLDER.test(licenceText) ? licenceText : "",
    // Module authors copy httpd's style sheets, so those speak only for httpd's own tree.
    isHttpd ? readIn(manual.files.root, HTTPD.styleSheet, manual).replace(/<[^>]*>/g, "\n") : "",
    isHttpd ? `Copyright ${HTTPD.holder}` : "",
  ];
  const knownLicence = LICENCES.find(([opening]) => opening.test(licenceText))?.[1];
  const isImplied =
    !licenceText && manual.hasSitemap() && manual.messages(ENGLISH).has("before-license");
  return {
    statement: [...new Set(notices)].join(" ") || otherTexts.map(statementIn).find(Boolean),
    licence: knownLicence ?? (isImplied ? APACHE_2 : undefined),
  };
}

function statementIn(text: string): string | undefined {
  const line = STATEMENT.exec(text)?.[1];
  return (
    line &&
    collapseSpace(line)
      .replace(/\s*All rights.*$/i, "")
      .replace(/\.?$/, ".")
  );
}

/**
 * The files of one kind in the nearest folder that has any. A module that is meant to be copied
 * into httpd's tree gives them names such as NOTICE-FCGID.
 */
function textsNamed(kind: string, folders: string[], manual: Manual): string[] {
  const pattern = new RegExp(`^${kind}([-_.][\\w.-]+)?$`);
  for (const folder of folders) {
    const names = manual.hasSitemap()
      ? [kind, `${kind}.txt`, `${kind}.md`]
      : new Sandbox(folder, manual.files.onInput)
          .namesFrom(kind)
          .filter((name) => pattern.test(name));
    const texts = names.map((name) => readIn(folder, name, manual)).filter(Boolean);
    if (texts.length > 0) return texts;
  }
  return [];
}

/** The notice in a language. The template may give its own, or want none. */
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

/** Warns if the manual gives its licence an address that the notice does not link to. */
export function checkLicenceAddress(manual: Manual, report: Report): void {
  const url = manual.ownMessage("license-url")?.trim();
  if (!url || isClickable(url)) return;
  // On a generated page, the address is that of the link round the licence's name.
  const at = manual.positionOfMessage("license-url") ?? manual.positionOfMessage("license-name");
  report(warning("refused-address", refusalMessage(url), at));
}

export function rightsOf(notice: Span[]): MergePlan["rights"] {
  const to = notice.find(({ style }) => style.link)?.style.link?.to;
  return notice.length === 0
    ? undefined
    : { notice: plainText(notice), url: to && "url" in to ? to.url : undefined };
}

function aroundLicence(messages: Messages): [string, string] {
  if (!messages.has("before-license") && !messages.has("after-license")) {
    return messages.around("licensed");
  }
  const [before, after] = ["before-license", "after-license"].map((id) =>
    messages.has(id) ? messages.text(id) : "",
  ) as [string, string];
  const ending = /^\p{P}|^$/u.test(after) ? after : ` ${after}`;
  return [before && `${before} `, /[.。]$/.test(ending) ? ending : `${ending}.`];
}

/** The root, and up to two folders above it that belong to the same work. The nearest is first. */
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

/** These files declare no encoding. Old ones are Latin-1. */
function asText(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1").replace(/^\ufeff|\r/g, "");
}
