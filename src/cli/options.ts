// The flags that several commands share, and the parsers of flags' values.
import { type Command, InvalidArgumentError, Option } from "commander";
import { PAPER_CHOICES, parsePaper } from "../base/paper.js";
import { isBaseUrl } from "../commands/options.js";

export function addCommonFlags(command: Command): Command {
  return command
    .option("--root <dir>", "the manual's folder (default: the nearest with a sitemap.xml)")
    .option("--strict", "exit with 1 if there are warnings")
    .option("--fail-on <code,...>", "exit with 1 for warnings of these kinds", parseList)
    .option("-q, --quiet", "print errors only")
    .option("--json", "print the result and the diagnostics as JSON");
}

/** Adds the flags of the commands that make PDFs, including the cache's and the common flags. */
export function addPrintFlags(command: Command): Command {
  command
    .option(
      "--paper <size>",
      "a4, a5, letter, 6x9, 170x240mm and so on (default: the template's, A4)",
      checkPaper,
    )
    .addOption(
      choiceOf("--edition <kind>", "print spells links out, screen colours them (default: print)", [
        "print",
        "screen",
      ]),
    )
    .option("--duplex", "mirror the margins, and start parts on a right-hand page")
    .option("--template <name|file>", "default, compact, reader, or a template file")
    .option("--watermark <text>", "draw this text across every page")
    .option("--base-url <url>", "the website that links out of the PDF lead to", parseAddress)
    .option("-j, --jobs <n>", "worker threads (default: the cores, up to 4)", parseCount);
  return addCommonFlags(addCacheFlags(command));
}

export function addCacheFlags(command: Command): Command {
  return command
    .option("--cache-dir <dir>", "where to keep finished documents (default: your cache folder)")
    .option("--no-cache", "neither read nor write the cache");
}

/** Returns an option whose value must be one of `choices`, in any letter case. */
export function choiceOf(flags: string, description: string, choices: string[]): Option {
  return new Option(flags, description).choices(choices).argParser((value) => {
    if (choices.includes(value.toLowerCase())) return value.toLowerCase();
    throw new InvalidArgumentError(`Allowed choices are ${choices.join(", ")}.`);
  });
}

function checkPaper(value: string): string {
  if (parsePaper(value)) return value;
  throw new InvalidArgumentError(`It must be ${PAPER_CHOICES}.`);
}

function parseAddress(value: string): string {
  if (isBaseUrl(value)) return value;
  throw new InvalidArgumentError("It must be an absolute http or https base URL.");
}

export function parseCount(value: string): number {
  if (/^[1-9]\d{0,2}$/.test(value)) return Number(value);
  throw new InvalidArgumentError("It must be a whole number from 1 to 999.");
}

/** Gathers the values of a flag that may be repeated. */
export function collect(value: string, previous: string[] = []): string[] {
  return [...previous, value];
}

/**
 * Gathers the comma-separated values of a flag that may be repeated. Spaces separate them too,
 * since PowerShell takes `de,fr` for an array, and passes it on as "de fr".
 */
export function parseList(value: string, previous: string[] = []): string[] {
  return [...previous, ...value.split(/\s*,\s*|\s+/)];
}

/** Formats example command lines for the end of a help text. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  manual-pdf ${line}`).join("\n")}`;
}
