// What the lines so far have defined and loaded, and so whether a conditional section applies.
import { InputError, type Position } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import { isAlwaysCompiledIn, isMpm, isOftenCompiledIn, moduleKey } from "./module-names.js";

/** `maybe` is for what only the running server could tell. */
export type Truth = "yes" | "no" | "maybe";

/** One with a colon belongs to `RewriteMap`. */
const VARIABLE = /\$\{([^${}:]+)\}/g;

export function hasVariable(text: string): boolean {
  return text.search(VARIABLE) >= 0;
}

export class Conditions {
  private readonly defined = new Map<string, Truth>();
  private readonly values = new Map<string, string>();
  private readonly loaded = new Map<string, Truth>();

  /** Without `compiledIn`, the modules that many builds have are neither there nor missing. */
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

  /** As in httpd, a variable that is neither defined nor in the environment stays as it is written. */
  expand(text: string, at: Position): string {
    let { length } = text;
    return text.replace(VARIABLE, (reference, name: string) => {
      const inEnvironment = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
      const value = this.values.get(name) ?? inEnvironment ?? reference;
      length += value.length - reference.length;
      if (length <= LIMITS.configLine) return value;
      throw new InputError("limit", "with its variables, the line is longer than httpd allows", at);
    });
  }

  isDefined(test: string): Truth {
    return evaluateTest(test, (name) => this.defined.get(name) ?? "no");
  }

  isLoaded(test: string): Truth {
    return evaluateTest(test, (name) => {
      // httpd knows a module by its identifier or its source file, and by nothing else.
      if (!/(_module|\.c(pp|c)?)$/.test(name)) return "no";
      if (isAlwaysCompiledIn(name)) return "yes";
      return this.loaded.get(moduleKey(name)) ?? (this.mayBeCompiledIn(name) ? "maybe" : "no");
    });
  }

  private mayBeCompiledIn(name: string): boolean {
    if (this.compiledIn) return false;
    // A server has exactly one MPM.
    const hasMpm = [...this.loaded].some(([key, truth]) => truth === "yes" && isMpm(key));
    return isOftenCompiledIn(name) || (isMpm(name) && !hasMpm);
  }
}

function evaluateTest(test: string, truthOf: (name: string) => Truth): Truth {
  if (hasVariable(test)) return "maybe";
  if (!test.startsWith("!")) return truthOf(test);
  return ({ yes: "no", no: "yes", maybe: "maybe" } as const)[truthOf(test.slice(1))];
}
