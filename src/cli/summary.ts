// The closing lines of each command.
import { compareText, groupBy, sum } from "../base/collections.js";
import { isError } from "../base/diagnostic.js";
import { countOf, formatSize } from "../base/strings.js";
import type {
  CheckResult,
  Diagnostic,
  Output,
  PrintResult,
  ReleaseResult,
  Result,
} from "../index.js";
import { ENGLISH, englishFirst } from "../read/files/language.js";
import { type Outdated, percentTranslated } from "../read/manual/coverage.js";
import { printable, shownPath } from "./terminal.js";

function timeAndCounts({ diagnostics, seconds }: Result): string {
  const errors = diagnostics.filter(isError).length;
  const counts = [
    ...(errors > 0 ? [countOf(errors, "error")] : []),
    countOf(diagnostics.length - errors, "warning"),
  ];
  return `${seconds.toFixed(1)} s, ${counts.join(", ")}`;
}

function sizeOf(outputs: Output[]): string {
  return `${countOf(sum(outputs.map(({ pages }) => pages)), "page")}, ${formatSize(sum(outputs.map(({ bytes }) => bytes)))}`;
}

export function printSummary(result: PrintResult): string {
  const { outputs } = result;
  const [first] = outputs;
  if (!first) return `Nothing written: ${timeAndCounts(result)}`;
  const single = first.file === "-" ? "standard output" : shownPath(first.file);
  return `Wrote ${outputs.length === 1 ? single : countOf(outputs.length, "file")}: ${sizeOf(outputs)}, ${timeAndCounts(result)}`;
}

export function releaseSummary(result: ReleaseResult): string {
  const { published, written, removed, outputs } = result;
  if (!published) return `Nothing published: ${timeAndCounts(result)}`;
  if (written.length + removed.length === 0) return `Nothing has changed: ${timeAndCounts(result)}`;
  const pdfs = outputs.length > 0 ? `${countOf(outputs.length, "PDF")}, ${sizeOf(outputs)}, ` : "";
  return `Wrote ${countOf(written.length, "file")} and removed ${removed.length}: ${pdfs}${timeAndCounts(result)}`;
}

export function changeSummary(result: CheckResult): string {
  const { diagnostics } = result;
  if (diagnostics.some(({ code }) => code === "since"))
    return `Not checked: ${timeAndCounts(result)}`;
  const faults = diagnostics.length > 0 ? countOf(diagnostics.length, "fault") : "no fault";
  return `The change brings ${faults}: ${result.seconds.toFixed(1)} s`;
}

/** `listsOutdated` is for a translator, who has asked for some languages or files. */
export function checkSummary(result: CheckResult, listsOutdated: boolean): string {
  const rows = result.coverage.map((row) => {
    const count = `${row.translated}/${row.documents}`.padStart(10);
    return `${row.language.padEnd(8)}${count}${percentTranslated(row, ENGLISH).padStart(7)}${String(row.outdated).padStart(10)}`;
  });
  const table = rows.length > 0 ? ["Language Documents  Share  Outdated", ...rows] : [];
  const hint =
    result.outdated.length > 0 ? ['"check --lang" lists the outdated translations.'] : [];
  const outdated = listsOutdated ? result.outdated.flatMap(describeOutdated) : [];
  return [
    ...outdated,
    ...table,
    ...(listsOutdated ? [] : hint),
    ...warningTable(result),
    `Checked: ${timeAndCounts(result)}`,
  ].join("\n");
}

/** How many warnings each language has of each kind. */
function warningTable({ diagnostics, coverage }: CheckResult): string[] {
  const warnings = diagnostics.filter((diagnostic) => !isError(diagnostic));
  if (warnings.length === 0 || coverage.length === 0) return [];
  const manualLanguages = coverage.map(({ language }) => language);
  const languageOf = ({ file = "", message }: Diagnostic): string =>
    manualLanguages.find((lang) => message.startsWith(`in the "${lang}" book`)) ??
    manualLanguages.find((lang) =>
      new RegExp(`\\.(xml|html)\\.${lang}(\\.[\\w-]+)?$|[\\\\/]${lang}[\\\\/].*\\.html$`).test(
        file,
      ),
    ) ??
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

function describeOutdated(outdated: Outdated): string[] {
  const { file, marked, fields } = outdated;
  const quoted = (value: string): string => (value === "" ? "not stated" : `"${value}"`);
  const lines = [
    `${shownPath(file)} ${marked ? "is outdated" : "has stale fields"}`,
    ...fields.map(
      ({ directive, field, translated, current }) =>
        `  ${directive}: ${field} is ${quoted(translated)}, but in English ${quoted(current)}`,
    ),
    `  ${nextStep(outdated)}`,
    "",
  ];
  return lines.map(printable);
}

function nextStep({ revision, english, command = "" }: Outdated): string {
  if (!revision) return "It names no Subversion revision of the English to compare with.";
  if (english === "unchanged") return `The English has not changed since ${revision}.`;
  if (english === "markup") return `The English has changed in markup alone since ${revision}.`;
  if (english === "changed") return command;
  return `It was made from ${revision} of the English, which no history here reaches.`;
}
