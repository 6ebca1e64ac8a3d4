// Defines the four commands of the command line, with their flags and help.
import { Command, Option } from "commander";
import path from "node:path";
import { addAbortSignal } from "node:stream";
import { buffer } from "node:stream/consumers";
import { UsageError } from "../base/diagnostic.js";
import { lockedFilesIn } from "../base/locked-files.js";
import { VERSION } from "../base/package.js";
import { printable } from "../base/strings.js";
import type {
  BookOptions,
  CheckOptions,
  PageOptions,
  PrintResult,
  ReleaseOptions,
} from "../index.js";
import { findRoot, pathKind } from "../read/files/root.js";
import { decodePlainText } from "../read/source/encoding.js";
import type { OnInput } from "../read/source/sandbox.js";
import { execute, type ReportFlags } from "./execute.js";
import {
  choiceOf,
  collect,
  examples,
  parseCount,
  parseList,
  addCacheFlags,
  addCommonFlags,
  addPrintFlags,
} from "./options.js";
import { changeSummary, checkSummary, pdfSummary, releaseSummary } from "./summary.js";
import { expandWildcards } from "./wildcards.js";

/** A command's parsed flags: its library options, and the flags that only the command line has. */
type Flags<Options> = Omit<Options, "output" | "langs"> & ReportFlags & { watch?: boolean };
/** A call of `page` or `book` whose options are already fixed. */
type PrintCall = (onProgress: BookOptions["onProgress"], onInput?: OnInput) => Promise<PrintResult>;
/** The `--lang` flag of `release` and `check`, which takes a list. */
type ManyLanguages = { lang?: string[] };

/** How many warnings of each code to print. A writer wants a page's, but a book has too many. */
const WARNINGS_SHOWN = { page: 10, book: 3 };

/** Builds the command line's parser. Each command loads its code only when it is run. */
export function createProgram(signal: AbortSignal): Command {
  const program = new Command("manual-pdf")
    .description("Typesets the Apache HTTP Server manual from its XML or its installed HTML.")
    .version(VERSION)
    .exitOverride()
    // An error may quote an argument, which may be a file's name.
    .configureOutput({
      outputError: (text, write) => write(text.split("\n").map(printable).join("\n")),
    })
    .showHelpAfterError("(add --help for usage)")
    .addHelpText(
      "after",
      examples("page core.xml", "book --lang de", "release -o site/pdf", "check --lang fr"),
    )
    .addHelpText(
      "after",
      "\nExit codes: 0 done, 1 errors (or warnings under --strict), 2 wrong usage.",
    );
  addPage(program, signal);
  addBook(program, signal);
  addRelease(program, signal);
  addCheck(program, signal);
  return program;
}

function addPage(program: Command, signal: AbortSignal): void {
  const command = program
    .command("page")
    .description("print a PDF for each document")
    .argument("<file...>", "XML files, or names of documents in the root")
    .option("-o, --output <file|dir|->", "where to write (default: the working directory)")
    .option("--lang <lang>", "print this translation")
    .option("--since <revision|dir>", "mark what has changed since a revision or an older tree")
    .option("--redline", "with --since, underline new words and strike removed ones")
    .addOption(
      choiceOf("--only-changed <sections>", "with --since, print only the changed sections", [
        "sections",
      ]),
    )
    .option("--watch", "print again on every save")
    .addHelpText(
      "after",
      examples("page core.xml", "page mod_ssl.xml --lang fr --watch", "page ssl/*.xml -o pdf/"),
    );
  addPrintFlags(command).action(async (args: string[], flags: Flags<PageOptions>) => {
    const files = expandWildcards(args);
    const { watchedPage } = await import("../commands/page.js");
    const options = { ...libraryOptions(flags), files, output: outputOf(flags), signal };
    const run: PrintCall = (onProgress, onInput) =>
      watchedPage({ ...options, onProgress }, onInput);
    return printOrWatch(run, files, flags, signal);
  });
}

function addBook(program: Command, signal: AbortSignal): void {
  const command = program
    .command("book")
    .description("print one language's book")
    .option("-o, --output <file|dir|->", "where to write (default: manual.LANG.pdf)")
    .option("--lang <lang>", "the language (default: en)")
    .option("--only <glob...>", "make a smaller book of these documents")
    .option("--config <file>", "the book of one server; with --since, what its upgrade needs")
    .option("--modules <file|->", "keep only these modules, such as those that httpd -M lists")
    .option("--volumes <n>", "divide the book into so many files, for binding", parseCount)
    .option("--cover <file.pdf>", "use these pages as the cover")
    .option("--no-cover", "start with a title page, for a shop that takes the cover apart")
    .option("--append <file.pdf[=title]>", "bind this in as an appendix; may be repeated", collect)
    .option("--since <revision|dir>", "mark what has changed since a revision or an older tree")
    .option("--redline", "with --since, underline new words and strike removed ones")
    .addOption(
      new Option(
        "--only-changed [sections]",
        "with --since, print only the changed documents, or sections",
      ).choices(["sections"]),
    )
    .option("--watch", "print again on every save")
    .addHelpText(
      "after",
      examples(
        "book --root docs/manual",
        "book --lang de --duplex",
        "book --root /usr/share/doc/apache2-doc/manual --modules loaded.txt",
        "book --config /etc/apache2/apache2.conf --since old-manual --redline --only-changed",
        "book --since 2.4.54 --redline --only-changed=sections",
        "book --only 'ssl/*' mod/mod_ssl -o ssl.pdf",
      ),
    );
  addPrintFlags(command).action(async (flags: Flags<BookOptions>) => {
    const { watchedBook } = await import("../commands/book.js");
    const modules = await modulesOf(flags, signal);
    const options = { ...libraryOptions(flags), modules, output: outputOf(flags), signal };
    const run: PrintCall = (onProgress, onInput) =>
      watchedBook({ ...options, onProgress }, onInput);
    return printOrWatch(run, [], flags, signal);
  });
}

function addRelease(program: Command, signal: AbortSignal): void {
  const command = program
    .command("release")
    .description("publish every book and document, with an index page and type maps")
    .option("-o, --output <dir>", "the folder to publish to (default: the working directory)")
    .option("--lang <lang,...>", "bring only these languages up to date", parseList)
    .option("--keep-going", "publish despite errors, with English for a broken translation")
    .option("--allow-removals", "publish even if much of the last release would be withdrawn")
    .addHelpText(
      "after",
      examples("release -o /var/www/pdf --keep-going --quiet", "release -o pdf --lang de,fr"),
    );
  addPrintFlags(command).action(
    async ({ lang: langs, ...flags }: Flags<ReleaseOptions> & ManyLanguages) => {
      if (flags.output === "-") throw new UsageError("a release needs a folder as its output");
      const { release } = await import("../commands/release.js");
      await execute({
        flags,
        run: (onProgress) => release({ ...libraryOptions(flags), langs, signal, onProgress }),
        summary: releaseSummary,
        warningsShown: WARNINGS_SHOWN.book,
      });
    },
  );
}

function addCheck(program: Command, signal: AbortSignal): void {
  const command = program
    .command("check")
    .description("report faults in the sources, and how much is translated")
    .argument("[file...]", "check only these files or folders")
    .option("--lang <lang,...>", "check only these languages", parseList)
    .option("--since <revision|old..new|dir>", "report only new faults, and fail on any")
    .option("--staged", "the same for git's index, as a pre-commit hook does")
    .option("--transaction <name>", "the same for a commit to Subversion, in the server's hook")
    .option("--warn-only <code,...>", "report warnings of these kinds without failing", parseList)
    .addOption(
      choiceOf("--format <name>", "github prints annotations", ["text", "github"]).conflicts(
        "json",
      ),
    )
    .addHelpText(
      "after",
      examples(
        "check --lang de",
        "check mod/core.xml",
        "check --staged",
        "check --since origin/trunk...HEAD --format github",
      ),
    );
  addCommonFlags(addCacheFlags(command)).action(
    async (paths: string[], { lang: langs, ...flags }: Flags<CheckOptions> & ManyLanguages) => {
      const { check, checksChangeOnly, strictnessOf } = await import("../commands/check.js");
      const files = paths.length > 0 ? expandWildcards(paths) : undefined;
      await execute({
        flags: { ...flags, ...strictnessOf(flags) },
        run: (onProgress) => check({ ...libraryOptions(flags), files, langs, signal, onProgress }),
        summary: checksChangeOnly(flags)
          ? (result) => changeSummary(result, strictnessOf(flags))
          : (result) => checkSummary(result, (langs ?? files) !== undefined),
        warningsShown: Infinity,
      });
    },
  );
}

/** Returns the flags without those that only the command line has. */
function libraryOptions<T extends ReportFlags>(flags: T): T {
  return { ...flags, json: undefined, quiet: undefined, format: undefined, watch: undefined };
}

/**
 * Turns `--modules`, a file or `-` for standard input, into the library's option. The library could
 * take a name such as `ssl` for the list itself, so the path is made absolute.
 */
async function modulesOf(
  { modules }: BookOptions,
  signal: AbortSignal,
): Promise<BookOptions["modules"]> {
  if (modules !== "-") return typeof modules === "string" ? path.resolve(modules) : undefined;
  const bytes = await buffer(addAbortSignal(signal, process.stdin));
  return [decodePlainText(bytes)];
}

/** Turns `--output` into the library's option. `-` means standard output. */
function outputOf({ output, json, watch }: Flags<object>): PageOptions["output"] {
  if (output !== "-") return output;
  if (json || watch) {
    throw new UsageError(`-o - cannot be combined with ${json ? "--json" : "--watch"}`);
  }
  if (process.stdout.isTTY) {
    throw new UsageError("-o - would write a PDF to the terminal; redirect it");
  }
  return process.stdout;
}

/** Runs `page` or `book`, once or, with `--watch`, after every save. No `files` means `book`. */
async function printOrWatch(
  run: PrintCall,
  files: string[],
  flags: Flags<BookOptions>,
  signal: AbortSignal,
): Promise<void> {
  const { watch, root, quiet, json } = flags;
  const warningsShown = files.length > 0 ? WARNINGS_SHOWN.page : WARNINGS_SHOWN.book;
  const printOnce = (onInput?: OnInput): Promise<PrintResult> =>
    execute({
      flags,
      run: (onProgress) => run(onProgress, onInput),
      summary: pdfSummary,
      warningsShown,
    });
  // If there is nothing to watch, a single build reports what is wrong.
  const hasSources = (): boolean =>
    files.some((file) => pathKind(file)) || findRoot(root) !== undefined;
  if (!watch || !hasSources()) {
    await printOnce();
    return;
  }
  const { buildOnSave } = await import("./watch.js");
  return buildOnSave(async (onInput) => {
    for (const file of files) onInput(path.resolve(file));
    const locked = lockedFilesIn((await printOnce(onInput)).diagnostics);
    const promise = locked.length > 0 ? "The PDF will be written once it is closed. " : "";
    if (!quiet && !json) process.stdout.write(`${promise}Watching for changes. Ctrl-C stops.\n`);
    return locked;
  }, signal);
}
