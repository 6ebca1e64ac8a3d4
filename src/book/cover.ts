// Writes a book's cover and the copyright page behind it. Both consist of bands: stripes across the
// paper, each with a background and a minimum share of the height. The last takes what is left.
import { VERSION } from "../base/package.js";
import { fillIn } from "../base/strings.js";
import {
  type Band,
  type Block,
  type Document,
  paragraph,
  span,
  type Span,
} from "../model/document.js";
import { ENGLISH, formatDate, languageName } from "../read/files/language.js";
import { rightsOf } from "../read/manual/copyright.js";
import type { Messages } from "../read/manual/messages.js";
import type { Logo } from "../tasks/logo.js";
import type { Design } from "../template/design.js";

/** Matches "Version 2.4" in the manual's languages, with the "del" that follows it in Spanish. */
const VERSION_PHRASE =
  /(?:vers\p{L}{2,3}|sürüm|версия|バージョン|版本|버전)\s*\d+(?:\.\d+)+(?: del\b)?/iu;

/** The ids of the messages (translated texts) that explain the book's symbols. */
const HINTS = ["howarrow", "howsplit", "howpointer", "howbars"];

export interface CoverFacts {
  messages: Messages;
  title: string;
  version: string;
  date: Date;
  logo?: Logo;
  /** What kind of book or which volume this is. Each label is a headline and the lines under it. */
  labels: string[][];
  /** Whether to make a title page, which has the cover's words on plain paper. */
  isTitlePage: boolean;
}

export interface CopyrightFacts {
  title: string;
  /** The copyright notice. */
  notice: Span[];
  /** The revision of the sources in git or Subversion. */
  revision: string | undefined;
  website: string | undefined;
  fonts: string[];
  /** Whether links are followed by page numbers, which then need a hint too. */
  hasPageReferences: boolean;
}

/** Returns the cover. `texts` are the template's lines, with placeholders such as the version. */
export function coverPage(
  texts: Design["cover"],
  { messages, title: manual, version, date, logo: availableLogo, labels, isTitlePage }: CoverFacts,
): Document {
  const { lang } = messages;
  const values = {
    manual,
    documentation: messages.text("documentation"),
    version,
    language: languageName(lang),
    date: formatDate(date, lang),
  };
  const title = fillIn(texts.title, values);
  const lines = texts.lines.map((line) => fillIn(line, values)).filter(Boolean);
  // A title page has no dark band, so it drops a logo that needs one.
  const logo = isTitlePage && availableLogo?.needsDarkBackground ? undefined : availableLogo;
  const logoBands: Band[] = logo
    ? [
        {
          share: 0.2,
          background: logo.needsDarkBackground ? "dark" : "paper",
          align: "middle",
          blocks: [{ kind: "figure", align: "left", ...logo.picture, alt: title }],
        },
      ]
    : [];
  const titles: Block[] = [
    { kind: "heading", level: 1, variant: "cover", spans: titleSpans(title, lang) },
    paragraph([span(fillIn(texts.subtitle, values), { lang })], "badge"),
  ];
  const badges = labels.flatMap(([headline, ...more]) => [
    paragraph([span(headline!, { lang })], "badge"),
    paragraph([span(more.join("\n"), { lang })], "imprint"),
  ]);
  const bands: Band[] = [
    ...logoBands,
    {
      share: logo ? 0.36 : 0.56,
      background: isTitlePage ? "paper" : "accent",
      align: "bottom",
      blocks: titles,
    },
    { share: 0, background: "paper", align: "top", blocks: badges },
    {
      share: 0,
      background: "paper",
      align: "bottom",
      blocks: [paragraph([span(lines.join("\u2002·\u2002"), { lang })], "imprint")],
    },
  ];
  return { title, lang, blocks: [], bands };
}

/** Puts a title's version on a lighter line of its own. `name: true` forbids hyphenation. */
function titleSpans(title: string, lang: string): Span[] {
  const match = VERSION_PHRASE.exec(title);
  if (!match) return [span(title, { lang, name: true })];
  const lines = [title.slice(0, match.index), match[0], title.slice(match.index + match[0].length)]
    .map((line) => line.trim())
    .filter(Boolean);
  return lines.map((line, index) =>
    span(index < lines.length - 1 ? `${line}\n` : line, {
      lang,
      name: true,
      muted: line === match[0],
    }),
  );
}

/** Returns the copyright page: how to read the book at the top, and the small print at the foot. */
export function copyrightPage(
  { title, notice, revision, website, fonts, hasPageReferences }: CopyrightFacts,
  { messages, version, date }: CoverFacts,
): Document {
  const { lang } = messages;
  const style = { lang };
  // The text is the address itself, so the link is not "cited", which would add a footnote.
  const address = (url: string): Span[] => [
    span(url, { lang, name: true, link: { to: { url }, cited: false } }),
  ];
  const licence = rightsOf(notice)?.url;
  const editionLines = [
    version,
    formatDate(date, lang),
    revision && messages.text("sourcerevision", { revision }),
  ];
  const families = new Intl.ListFormat([lang, ENGLISH]).format(fonts);
  // The imprint is the small print on the edition, its licence and how it was made.
  const imprint = [
    [
      span(title, { lang, bold: true }),
      span(`\n${editionLines.filter(Boolean).join("\n")}`, style),
    ],
    [...notice, ...(licence ? [span("\n", style), ...address(licence)] : [])],
    website ? address(website) : [],
    [span(messages.text("typesetin", { fonts: families, tool: `manual-pdf ${VERSION}` }), style)],
  ];
  const hints = hasPageReferences ? ["howreference", ...HINTS] : HINTS;
  const guide: Block[] = [
    paragraph([span(messages.text("howtoread"), { lang, bold: true, accent: true })], "lead"),
    {
      kind: "list",
      marker: "bullet",
      items: hints.map((id) => [paragraph([span(messages.text(id), style)])]),
    },
  ];
  const bands: Band[] = [
    { share: 0, background: "paper", align: "top", blocks: guide },
    {
      share: 0,
      background: "paper",
      align: "bottom",
      blocks: imprint.map((spans) => paragraph(spans, "small")),
    },
  ];
  return { title, lang, blocks: [], bands };
}
