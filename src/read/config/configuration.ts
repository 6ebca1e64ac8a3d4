// read/config/ reads an httpd server's configuration as httpd does, but runs nothing. It follows
// includes, variables and conditional sections, and returns the directives and modules in use. A
// configuration holds passwords, so no message here may repeat a directive's argument.
import path from "node:path";
import { InputError, type Position, type Report, warning } from "../../base/diagnostic.js";
import type { OnInput } from "../source/sandbox.js";
import { Conditions, hasVariable, type Truth } from "./conditions.js";
import { ConfigFiles } from "./files.js";
import type { NamedModule } from "./module-names.js";
import { type ConfigLine, type Statement, statementOf, wordsOf } from "./syntax.js";

/** The kind of section that a directive stands in, which decides whether it is allowed there. */
export type ConfigContext = "server config" | "virtual host" | "directory" | "proxy section";

/** One line that the server would, or might, act on. */
export interface DirectiveUse {
  /** The name as the line spells it, without a section's angle brackets. */
  name: string;
  /** Whether the name is in the file's text. A name that comes from a variable may be a secret. */
  isLiteral: boolean;
  isSection: boolean;
  /** The arguments, with the variables filled in. */
  value: string;
  /** `undefined` inside a `<Macro>`, whose lines have no context until the macro is used. */
  context: ConfigContext | undefined;
  at: Position;
}

/** What a main file and the files that it includes contain. */
export interface Configuration {
  file: string;
  uses: DirectiveUse[];
  /** The modules that `LoadModule` lines name. */
  loaded: NamedModule[];
  /** The modules that `<IfModule>` sections ask about. */
  tested: NamedModule[];
}

export interface ConfigOptions {
  /** The modules that the server has without `LoadModule`, if they are known. */
  compiledIn?: string[];
  onInput: OnInput;
  report: Report;
}

/** Whether the lines inside a section apply, and in which context. */
interface SectionScope {
  truth: Truth;
  context: ConfigContext | undefined;
}

type OpenSection = SectionScope & { name: string; at: Position };

/** Matches a possible name of a directive or a module, such as `DocumentRoot`. */
const NAME = /^[A-Za-z][\w-]{0,63}$/;
const SECTION_CONTEXTS: [RegExp, ConfigContext][] = [
  [/^virtualhost$/i, "virtual host"],
  [/^((directory|files|location)(match)?|if|elseif|else)$/i, "directory"],
  [/^proxy(match)?$/i, "proxy section"],
];
/** Matches the sections whose condition only the running server could evaluate. */
const UNDECIDABLE_SECTION = /^(ifversion|iffile|ifdirective|ifsection|macro)$/i;
/** Matches the sections that hold a program in another language. Their lines are skipped. */
const SCRIPT_SECTION = /^(perl|lua\w+)$/i;

/**
 * Reads the configuration whose main file is `file`. If `lines` are given, they are read in place
 * of that file's text. Throws an `InputError` for a fault such as an unclosed section.
 */
export function readConfiguration(
  file: string,
  options: ConfigOptions,
  lines?: ConfigLine[],
): Configuration {
  const reader = new ConfigurationReader(path.resolve(file), options);
  reader.readMain(lines);
  return reader.configuration;
}

class ConfigurationReader {
  readonly configuration: Configuration;
  private readonly conditions: Conditions;
  private readonly files: ConfigFiles;

  constructor(
    file: string,
    private readonly options: ConfigOptions,
  ) {
    this.configuration = { file, uses: [], loaded: [], tested: [] };
    this.conditions = new Conditions(options.compiledIn);
    this.files = new ConfigFiles(file, options.onInput);
  }

  readMain(lines: ConfigLine[] | undefined): void {
    const scope: SectionScope = { truth: "yes", context: "server config" };
    if (lines) this.readLines(lines, scope);
    else this.files.readMain((fileLines) => this.readLines(fileLines, scope));
  }

  /** Reads the lines of one file. As in httpd, a section must end in the file where it starts. */
  private readLines(lines: Iterable<ConfigLine>, outer: SectionScope): void {
    const open: OpenSection[] = [];
    for (const { text, at } of lines) {
      const inner = open.at(-1);
      const scope = inner ?? outer;
      const statement = statementOf(scope.truth === "no" ? text : this.expand(text, at));
      const closesSection =
        statement.kind === "end" && statement.name.toLowerCase() === inner?.name.toLowerCase();
      if (closesSection) open.pop();
      else if (inner && SCRIPT_SECTION.test(inner.name)) continue;
      else if (statement.kind === "end") throw unmatchedEndError(inner, at);
      else if (statement.kind === "start") open.push(this.startSection(statement, text, scope, at));
      else if (scope.truth !== "no" && this.recordUse(statement, text, scope, at)) {
        this.applyDirective(statement, scope, at);
      }
    }
    const unclosed = open.at(-1);
    if (unclosed) {
      throw new InputError("config", "this section is not closed in its file", unclosed.at);
    }
  }

  private expand(text: string, at: Position): string {
    const expanded = this.conditions.expand(text, at).trim();
    this.files.countBytes(Math.max(0, expanded.length - text.length), at);
    return expanded;
  }

  /** Records a line if it starts with a directive's name, and returns whether it was recorded. */
  private recordUse(
    { kind, name, value }: Statement,
    rawText: string,
    { context }: SectionScope,
    at: Position,
  ): boolean {
    if (NAME.test(name)) {
      const isLiteral = rawText.includes(name);
      const isSection = kind === "start";
      this.configuration.uses.push({ name, isLiteral, isSection, value, context, at });
      return true;
    }
    // A line may start with an empty variable or, in a macro (no context), with a parameter.
    if (context !== undefined && name !== "") {
      this.options.report(
        warning("config", "this line does not start with a directive's name", at),
      );
    }
    return false;
  }

  private startSection(
    statement: Statement,
    rawText: string,
    outer: SectionScope,
    at: Position,
  ): OpenSection {
    const { name } = statement;
    if (outer.truth === "no") return { ...outer, name, at };
    if (!statement.isClosed) {
      throw new InputError("config", 'this section\'s start lacks its ">"', at);
    }
    this.recordUse(statement, rawText, outer, at);
    const sectionTruth = this.truthOf(statement, at);
    const [, context = outer.context] =
      SECTION_CONTEXTS.find(([pattern]) => pattern.test(name)) ?? [];
    return {
      name,
      at,
      truth: sectionTruth === "yes" ? outer.truth : sectionTruth,
      context: /^macro$/i.test(name) ? undefined : context,
    };
  }

  /** Returns whether a section's own condition holds, and records the module that it tests. */
  private truthOf({ name, value }: Statement, at: Position): Truth {
    const [test = ""] = wordsOf(value.replace(/^!\s+/, "!")); // "! SSL" means "!SSL".
    if (/^ifdefine$/i.test(name)) return this.conditions.isDefined(test);
    if (!/^ifmodule$/i.test(name)) return UNDECIDABLE_SECTION.test(name) ? "maybe" : "yes";
    this.configuration.tested.push({ name: test.replace(/^!/, ""), at });
    return this.conditions.isLoaded(test);
  }

  /** Acts on the directives that decide how the rest of the configuration is read. */
  private applyDirective({ name, value }: Statement, scope: SectionScope, at: Position): void {
    const [first = "", second] = wordsOf(value);
    switch (name.toLowerCase()) {
      case "define":
        return this.conditions.define(first, second, scope.truth);
      case "undefine":
        return this.conditions.undefine(first, scope.truth);
      case "serverroot":
        return hasVariable(first) ? undefined : this.files.locations.setServerRoot(first);
      case "loadmodule":
        return this.load(first, scope, at);
      case "include":
      case "includeoptional":
        return this.include(name, first, scope, at);
    }
  }

  private load(name: string, { truth }: SectionScope, at: Position): void {
    if (!NAME.test(name)) {
      return this.options.report(warning("config", "LoadModule names no module here", at));
    }
    this.configuration.loaded.push({ name, at });
    this.conditions.load(name, truth);
  }

  private include(directive: string, pattern: string, scope: SectionScope, at: Position): void {
    const { report } = this.options;
    if (pattern === "") throw new InputError("config", `${directive} needs a path`, at);
    // Inside a macro, which has no context, `$name` may be a parameter.
    if (hasVariable(pattern) || (scope.context === undefined && pattern.includes("$"))) {
      return report(
        warning("config", `${directive} is not followed, as a variable in its path is not set`, at),
      );
    }
    const foundAll = this.files.include(pattern, at, (lines) => this.readLines(lines, scope));
    if (foundAll || /optional$/i.test(directive)) return;
    if (scope.truth === "yes") {
      throw new InputError("config", `${directive} finds no such file`, at);
    }
    report(warning("config", `${directive} finds no such file, if its section applies`, at));
  }
}

function unmatchedEndError(open: OpenSection | undefined, at: Position): InputError {
  const cause = open
    ? `is not that of the one from line ${open.at.line}`
    : "has no start in its file";
  return new InputError("config", `this end of a section ${cause}`, at);
}
