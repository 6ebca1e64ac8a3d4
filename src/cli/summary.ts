// The closing lines that each command prints.
import { compareText, groupBy, sum } from "../base/collections.js";
import { isError } from "../base/diagnostic.js";
import { countOf, formatSize, printable } from "../base/strings.js";
import type {
  CheckResult,
  Diagnostic,
  Output,
  PrintResult,
  ReleaseResult,
  Result,
} from "../index.js";
import { ENGLISH, englishFirst } from "../read/files/language.js";
import { type Outdated, percentTranslated, type Translation } from "../read/manual/coverage.js";
import { isFatal, type Strictness } from "../run/log.js";
import { shownPath } from "./terminal.js";

/** Returns the end of a summary, such as "1.2 s, 1 error, 3 warnings". */
function timeAndCounts({ diagnostics, seconds }: Result): string {
  const errors = diagnostics.filter(isError).length;
  const counts = [
    ...(errors > 0 ? [countOf(errors, "error")] : []),
    countOf(diagnostics.length - errors, "warning"),
  ];
  return `${seconds.toFixed(1)} s, ${counts.join(", ")}`;
}

/** Returns the total size of the PDFs, such as "12 pages, 340 kB". */
function sizeOf(outputs: Output[]): string {
  const pageCount = sum(outputs.map(({ pages }) => pages));
  const byteCount = sum(outputs.map(({ bytes }) => bytes));
  return `${countOf(pageCount, "page")}, ${formatSize(byteCount)}`;
}

/** Returns the summary of `page` or `book`. */
export function pdfSummary(result: PrintResult): string {
  const { outputs } = result;
  const [first] = outputs;
  if (!first) return `Nothing written: ${timeAndCounts(result)}`;
  const single = first.file === "-" ? "standard output" : shownPath(first.file);
  const files = outputs.length === 1 ? single : countOf(outputs.length, "file");
  return `Wrote ${files}: ${sizeOf(outputs)}, ${timeAndCounts(result)}`;
}

export function releaseSummary(result: ReleaseResult): string {
  const { published, written, removed, outputs } = result;
  if (!published) return `Nothing published: ${timeAndCounts(result)}`;
  if (written.length + removed.length === 0) return `Nothing has changed: ${timeAndCounts(result)}`;
  const pdfs = outputs.length > 0 ? `${countOf(outputs.length, "PDF")}, ${sizeOf(outputs)}, ` : "";
  const files = countOf(written.length, "file");
  return `Wrote ${files} and removed ${removed.length}: ${pdfs}${timeAndCounts(result)}`;
}

/** Returns the summary of the check of a change. */
export function changeSummary(result: CheckResult, strictness: Strictness): string {
  const { diagnostics } = result;
  // These codes mean that a version of the manual could not be found or read.
  if (diagnostics.some(({ code }) => code === "since" || code === "no-manual")) {
    return `Not checked: ${timeAndCounts(result)}`;
  }
  const fatal = diagnostics.filter((diagnostic) => isFatal(diagnostic, strictness)).length;
  const faults = fatal > 0 ? countOf(fatal, "fault") : "no fault";
  const others = diagnostics.length - fatal;
  const warnings = others > 0 ? `, and ${countOf(others, "advisory warning")}` : "";
  return `The change brings ${faults}${warnings}: ${result.seconds.toFixed(1)} s`;
}

/**
 * Returns the summary of `check`, with tables of the translations and the warnings. `listsOutdated`
 * adds each outdated translation, for a translator who has named some languages or files.
 */
export function checkSummary(result: CheckResult, listsOutdated: boolean): string {
  const rows = result.coverage.map((row) => {
    const count = `${row.translated}/${row.documents}`.padStart(10);
    const share = percentTranslated(row, ENGLISH).padStart(7);
    const unknown = result.unknown.filter(({ language }) => language === row.language).length;
    const states = String(row.outdated).padStart(10) + String(unknown).padStart(9);
    return `${row.language.padEnd(8)}${count}${share}${states}`;
  });
  const table = rows.length > 0 ? ["Language Documents  Share  Outdated  Unknown", ...rows] : [];
  const hint =
    result.outdated.length > 0 ? ['"check --lang" lists the outdated translations.'] : [];
  return [
    ...(listsOutdated ? result.outdated.flatMap(describeOutdated) : []),
    ...(listsOutdated ? describeUnknown(result.unknown) : []),
    ...table,
    ...(listsOutdated ? [] : hint),
    ...warningTable(result),
    `Checked: ${timeAndCounts(result)}`,
  ].join("\n");
}

/** Returns the lines of a table that counts the warnings by code and by language. */
function warningTable({ diagnostics, coverage }: CheckResult): string[] {
  const warnings = diagnostics.filter((diagnostic) => !isError(diagnostic));
  if (warnings.length === 0 || coverage.length === 0) return [];
  const manualLanguages = coverage.map(({ language }) => language);
  const filePattern = (lang: string): RegExp =>
    new RegExp(`\\.(xml|html)\\.${lang}(\\.[\\w-]+)?$|[\\\\/]${lang}[\\\\/].*\\.html$`);
  // A warning's language is the one that its message names, or else that of its file, as in
  // `core.xml.de`, `core.html.ja.utf8` or `de/mod/core.html`.
  const languageOf = ({ file = "", message }: Diagnostic): string =>
    manualLanguages.find((lang) => message.startsWith(`in the "${lang}" book`)) ??
    manualLanguages.find((lang) => filePattern(lang).test(file)) ??
    ENGLISH;
  const languages = [...new Set(warnings.map(languageOf))].sort(englishFirst);
  const line = (head: string, cells: (string | number)[]): string =>
    head.padEnd(18) + cells.map((cell) => String(cell).padStart(6)).join("");
  const counts = (group: Diagnostic[]): (string | number)[] => {
    const byLanguage = groupBy(group, languageOf);
    return languages.map((lang) => byLanguage.get(lang)?.length ?? "-");
  };
  const kinds = [...groupBy(warnings, ({ code }) => code)].sort(([a], [b]) => compareText(a, b));
  return [
    "",
    line("Warnings", languages),
    ...kinds.map(([code, group]) => line(code, counts(group))),
    line("all", counts(warnings)),
    "",
  ];
}

/** Returns the lines that describe one outdated translation, and the fields in which it differs. */
function describeOutdated(outdated: Outdated): string[] {
  const { file, marked, fields, comment } = outdated;
  const quoted = (value: string): string => (value === "" ? "not stated" : `"${value}"`);
  const lines = [
    `${shownPath(file)} ${marked ? "is outdated" : "has stale fields"}`,
    ...fields.map(
      ({ directive, field, translated, current }) =>
        `  ${directive}: ${field} is ${quoted(translated)}, but in English ${quoted(current)}`,
    ),
    `  ${nextStep(outdated)}`,
    ...(comment ? [`  When it is up to date, write: ${comment}`] : []),
    "",
  ];
  return lines.map(printable);
}

/** Returns the lines that list the translations that may or may not be outdated. */
function describeUnknown(translations: Translation[]): string[] {
  const lines = translations.map(({ file, comment }) => {
    const advice = comment ? `; when it is up to date, write: ${comment}` : "";
    return `${shownPath(file)}: unknown whether it is outdated${advice}`;
  });
  return lines.length > 0 ? [...lines, ""] : [];
}

/** Says how the English has changed since it was translated, or gives a command that shows it. */
function nextStep({ revision, english, command = "" }: Outdated): string {
  if (!revision) return "It names no Subversion revision of the English to compare with.";
  if (english === "unchanged") return `The English has not changed since ${revision}.`;
  if (english === "markup") return `The English has changed in markup alone since ${revision}.`;
  if (english === "changed") return command;
  return `It was made from ${revision} of the English, which no history here reaches.`;
}
