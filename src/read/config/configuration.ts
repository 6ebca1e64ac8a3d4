// read/config/ reads an httpd server's configuration as httpd does, but runs nothing. It follows
// includes, variables, macros and conditional sections, and returns the directives and modules in
// use. A configuration holds passwords, so no message here may repeat a directive's argument.
import path from "node:path";
import { InputError, type Position, type Report, warning } from "../../base/diagnostic.js";
import type { OnInput } from "../source/sandbox.js";
import { ConfigFiles } from "./files.js";
import { LoadedModules, type ModuleChanges } from "./loaded.js";
import { expandMacro, type Macro } from "./macros.js";
import type { NamedModule } from "./module-names.js";
import {
  CONDITIONAL_SECTION,
  type ConfigContext,
  OpenSections,
  type SectionScope,
  TOP_LEVEL,
} from "./sections.js";
import { type ConfigLine, type Statement, statementOf, takeSection, wordsOf } from "./syntax.js";
import { both, not, type Truth } from "./truth.js";
import { type ExpandedLine, hasVariable, type Origin, Variables } from "./variables.js";
import { testVersion } from "./versions.js";
import { hasWildcard } from "./wildcards.js";

/** One line that the server would, or might, act on. */
export interface DirectiveUse {
  /** The name as the line spells it, without a section's angle brackets. */
  name: string;
  /** Whether the name is in the file's text. A name that comes from a variable may be a secret. */
  isLiteral: boolean;
  isSection: boolean;
  /** Whether the line applies for certain, rather than under a condition that is undecided. */
  isCertain: boolean;
  /** The arguments, with the variables filled in. */
  value: string;
  origin: Origin;
  context: ConfigContext;
  /** The lower-case name of the section that gives the context, such as "files", or else "". */
  section: string;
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
  /** The `<IfDefine>` sections that were skipped, but that a `-D` flag could turn on. */
  needingFlags: DirectiveUse[];
  /** The `Include` and `IncludeOptional` lines that led to no file. */
  emptyIncludes: DirectiveUse[];
}

export interface ConfigOptions {
  /** The modules that the server has without `LoadModule`, if they are known. */
  compiledIn?: string[];
  /** The server's version, which decides `<IfVersion>`, if it is known. */
  version?: string;
  /** The changes to the modules, if the server is to be read as it will be after an upgrade. */
  moduleChanges?: ModuleChanges;
  /** Whether the wildcard of an `Include` may match nothing, as it could before httpd 2.4. */
  allowsEmptyWildcard?: boolean;
  onInput: OnInput;
  report: Report;
}

/** Matches a possible name of a directive or a module, such as `DocumentRoot`. */
const NAME = /^[A-Za-z][\w-]{0,63}$/;
/** Matches the sections that hold a program in another language. Their lines are skipped. */
const SCRIPT_SECTION = /^(perl|lua\w+)$/i;
/** What a piece of a macro's line counts for at least, so that tiny lines reach the limit too. */
const MIN_MACRO_BYTES = 32;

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
  private readonly variables = new Variables();
  private readonly modules: LoadedModules;
  private readonly files: ConfigFiles;
  /** The macros by their lower-case names. */
  private readonly macros = new Map<string, Macro>();

  constructor(
    file: string,
    private readonly options: ConfigOptions,
  ) {
    const lists = { uses: [], loaded: [], tested: [], needingFlags: [], emptyIncludes: [] };
    this.configuration = { file, ...lists };
    this.modules = new LoadedModules(options.compiledIn, options.moduleChanges);
    this.files = new ConfigFiles(file, options.onInput, options.report);
  }

  readMain(lines: ConfigLine[] | undefined): void {
    if (lines) this.readFile(lines.values(), TOP_LEVEL);
    else this.files.readMain((fileLines) => this.readFile(fileLines, TOP_LEVEL));
  }

  private readFile(lines: IterableIterator<ConfigLine>, outer: SectionScope): void {
    const sections = new OpenSections(outer);
    this.readLines(lines, sections, "yes");
    sections.endOfFile(this.options.report);
  }

  /**
   * Reads the lines of a file or of a macro. A macro shares the `sections` of the file that uses
   * it, so it may open one that another line closes. `linesTruth` says whether the lines exist.
   */
  private readLines(
    lines: IterableIterator<ExpandedLine>,
    sections: OpenSections,
    linesTruth: Truth,
  ): void {
    for (const line of lines) {
      const { at } = line;
      const scope = { ...sections.scope, truth: both(sections.scope.truth, linesTruth) };
      const expanded = scope.truth === "no" ? line : this.expand(line);
      const statement = statementOf(expanded.text);
      const { kind, name } = statement;
      if (kind === "end") {
        sections.end(statement, at);
      } else if (scope.truth === "no") {
        if (kind === "start") sections.start(name, "no", at);
      } else if (kind === "start" && !statement.isClosed) {
        throw new InputError("config", 'this section\'s start lacks its ">"', at);
      } else {
        const use = this.recordUse(statement, expanded, scope);
        if (kind === "start") this.startSection(name, use, at, lines, sections);
        else if (use) this.applyDirective(use, expanded, scope, sections);
      }
    }
  }

  /** Returns a line with its variables filled in. */
  private expand(line: ExpandedLine): ExpandedLine {
    const { text, written = text, origin = "files", at } = line;
    if (!hasVariable(text)) return line;
    const expanded = this.variables.expand({ text, origin }, at);
    this.files.countBytes(Math.max(0, expanded.text.length - text.length), at);
    return { ...expanded, written, at };
  }

  /** Records and returns a line's use of a directive, unless it starts with no possible name. */
  private recordUse(
    { kind, name, value }: Statement,
    { text, written = text, origin = "files", at }: ExpandedLine,
    { truth, context, section }: SectionScope,
  ): DirectiveUse | undefined {
    if (!NAME.test(name)) {
      // A line may consist of an empty variable.
      if (name !== "") this.warn("this line does not start with a directive's name", at);
      return undefined;
    }
    const isLiteral = written.includes(name);
    const use = {
      name,
      isLiteral,
      isSection: kind === "start",
      isCertain: truth === "yes" && (isLiteral || origin !== "guess"),
      value,
      origin,
      context,
      section,
      at,
    };
    this.configuration.uses.push(use);
    return use;
  }

  /** Opens a section, or takes all of its `lines` if they are not to be read as directives now. */
  private startSection(
    name: string,
    use: DirectiveUse | undefined,
    at: Position,
    lines: Iterator<ConfigLine>,
    sections: OpenSections,
  ): void {
    if (SCRIPT_SECTION.test(name)) {
      takeSection(name, lines, at);
    } else if (use && /^macro$/i.test(name)) {
      const [macroName = "", ...parameters] = wordsOf(use.value);
      const truth = use.isCertain ? "yes" : "maybe";
      const macro = { parameters, lines: takeSection(name, lines, at), truth } as const;
      this.macros.set(macroName.toLowerCase(), macro);
    } else {
      sections.start(name, use && CONDITIONAL_SECTION.test(name) ? this.truthOf(use) : "yes", at);
    }
  }

  /** Returns whether a conditional section's own condition holds, and records what it tests. */
  private truthOf(use: DirectiveUse): Truth {
    const { value, origin, at } = use;
    const kind = use.name.toLowerCase();
    if (origin === "guess" || hasVariable(value)) return "maybe";
    if (kind === "ifversion") return testVersion(value, this.options.version ?? "");
    const isNegated = value.startsWith("!");
    const [name = ""] = wordsOf(value.slice(isNegated ? 1 : 0));
    let truth: Truth = "maybe";
    if (kind === "ifdefine") {
      truth = this.variables.isDefined(name);
      if (truth === "no" && !isNegated) this.configuration.needingFlags.push(use);
    } else if (kind === "ifmodule") {
      truth = this.modules.has(name);
      this.configuration.tested.push({ name, at });
    }
    return isNegated ? not(truth) : truth;
  }

  /** Acts on the directives that decide how the rest of the configuration is read. */
  private applyDirective(
    use: DirectiveUse,
    { text, written = text }: ExpandedLine,
    scope: SectionScope,
    sections: OpenSections,
  ): void {
    const [first = "", second] = wordsOf(use.value);
    // What a line does is in doubt if its first argument is a guess.
    const firstOrigin = written.includes(first) ? "files" : use.origin;
    const truth = both(scope.truth, firstOrigin === "guess" ? "maybe" : "yes");
    switch (use.name.toLowerCase()) {
      case "define": {
        const value = second === undefined ? undefined : { text: second, origin: use.origin };
        return this.variables.define(first, value, truth);
      }
      case "undefine":
        return this.variables.undefine(first, truth);
      case "serverroot":
        return hasVariable(first) ? undefined : this.files.locations.setServerRoot(first);
      case "loadmodule":
        return this.load({ name: first, at: use.at, isSecret: firstOrigin !== "files" }, truth);
      case "include":
      case "includeoptional":
        return this.include(first, { ...scope, truth }, use);
      case "use":
        return this.useMacro(use, sections);
    }
  }

  private load(module: NamedModule & { at: Position }, truth: Truth): void {
    if (!NAME.test(module.name)) return this.warn("LoadModule names no module here", module.at);
    this.configuration.loaded.push({ ...module, isCertain: truth === "yes" });
    this.modules.load(module.name, truth);
  }

  private include(pattern: string, scope: SectionScope, use: DirectiveUse): void {
    const { at } = use;
    const isOptional = /optional$/i.test(use.name);
    const directive = isOptional ? "IncludeOptional" : "Include";
    if (pattern === "") throw new InputError("config", `${directive} needs a path`, at);
    if (hasVariable(pattern)) {
      this.configuration.emptyIncludes.push(use);
      return this.warn(`${directive} is not followed, as a variable in its path is not set`, at);
    }
    const found = this.files.include(pattern, at, (lines) => this.readFile(lines, scope));
    if (found === "none") this.configuration.emptyIncludes.push(use);
    if (found === "all" || isOptional) return;
    if (found === "none" && this.options.allowsEmptyWildcard && hasWildcard(pattern)) return;
    if (scope.truth === "yes") throw new InputError("config", "Include finds no such file", at);
    this.warn("Include finds no such file, if it applies as it was read here", at);
  }

  private useMacro({ value, origin, isCertain, at }: DirectiveUse, sections: OpenSections): void {
    const [name = "", ...values] = wordsOf(value);
    const macro = this.macros.get(name.toLowerCase());
    if (macro?.parameters.length !== values.length) {
      return this.warn("Use is not followed, as no macro has this name and these arguments", at);
    }
    const lines = expandMacro(macro, { values, origin }, (length) =>
      this.files.countBytes(Math.max(MIN_MACRO_BYTES, length), at),
    );
    const truth = both(macro.truth, isCertain ? "yes" : "maybe");
    this.files.nest(macro, at, () => this.readLines(lines, sections, truth));
  }

  private warn(message: string, at: Position): void {
    this.options.report(warning("config", message, at));
  }
}
