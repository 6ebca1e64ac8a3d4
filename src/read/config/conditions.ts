// Tracks the variables and modules that an httpd configuration has defined and loaded so far, to
// decide whether an `<IfDefine>` or `<IfModule>` section applies.
import { InputError, type Position } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import { isAlwaysCompiledIn, isMpm, isOftenCompiledIn, moduleKey } from "./module-names.js";

/** Whether a condition holds. It is `maybe` if only the running server could tell. */
export type Truth = "yes" | "no" | "maybe";

/** Matches `${NAME}`. With a colon, as in `${map:key}`, it is a `RewriteMap` look-up instead. */
const VARIABLE = /\$\{([^${}:]+)\}/g;

export function hasVariable(text: string): boolean {
  return text.search(VARIABLE) >= 0;
}

/** In these methods, `truth` says whether the sections around the directive's line apply. */
export class Conditions {
  private readonly defined = new Map<string, Truth>();
  private readonly values = new Map<string, string>();
  private readonly loaded = new Map<string, Truth>();

  /**
   * `compiledIn` lists the modules that the server has without `LoadModule`. If it is `undefined`,
   * the modules that many builds compile in count as `maybe`.
   */
  constructor(private readonly compiledIn: string[] | undefined) {
    for (const name of compiledIn ?? []) this.load(name, "yes");
  }

  define(name: string, value: string | undefined, truth: Truth): void {
    if (this.defined.get(name) !== "yes") this.defined.set(name, truth);
    if (value !== undefined) this.values.set(name, value);
  }

  undefine(name: string, truth: Truth): void {
    if (truth === "yes") {
      this.defined.delete(name);
      this.values.delete(name);
    } else if (this.defined.has(name)) this.defined.set(name, "maybe");
  }

  load(name: string, truth: Truth): void {
    if (this.loaded.get(moduleKey(name)) !== "yes") this.loaded.set(moduleKey(name), truth);
  }

  /** Fills in variables from `Define` or the environment. As in httpd, unknown names stay. */
  expand(text: string, at: Position): string {
    let lineLength = text.length;
    return text.replace(VARIABLE, (reference, name: string) => {
      const inEnvironment = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
      const value = this.values.get(name) ?? inEnvironment ?? reference;
      lineLength += value.length - reference.length;
      if (lineLength <= LIMITS.configLine) return value;
      throw new InputError("limit", "with its variables, the line is longer than httpd allows", at);
    });
  }

  /** Evaluates the argument of an `<IfDefine>`, such as `SSL` or `!SSL`. */
  isDefined(test: string): Truth {
    return evaluateTest(test, (name) => this.defined.get(name) ?? "no");
  }

  /** Evaluates the argument of an `<IfModule>`, such as `ssl_module` or `!mod_ssl.c`. */
  isLoaded(test: string): Truth {
    return evaluateTest(test, (name) => {
      // httpd knows a module only by its identifier (`ssl_module`) or source file (`mod_ssl.c`).
      if (!/(_module|\.c(pp|c)?)$/.test(name)) return "no";
      if (isAlwaysCompiledIn(name)) return "yes";
      return this.loaded.get(moduleKey(name)) ?? (this.mayBeCompiledIn(name) ? "maybe" : "no");
    });
  }

  private mayBeCompiledIn(name: string): boolean {
    if (this.compiledIn) return false;
    // A server has exactly one MPM (multi-processing module), so a loaded MPM rules out the rest.
    const hasMpm = [...this.loaded].some(([key, truth]) => truth === "yes" && isMpm(key));
    return isOftenCompiledIn(name) || (isMpm(name) && !hasMpm);
  }
}

/** Evaluates `name` or `!name`. A test that still has an unknown variable gives `maybe`. */
function evaluateTest(test: string, truthOf: (name: string) => Truth): Truth {
  if (hasVariable(test)) return "maybe";
  if (!test.startsWith("!")) return truthOf(test);
  return ({ yes: "no", no: "yes", maybe: "maybe" } as const)[truthOf(test.slice(1))];
}
