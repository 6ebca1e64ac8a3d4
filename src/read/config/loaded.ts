// Tracks the modules that an httpd configuration has loaded so far, to decide whether an
// `<IfModule>` section applies.
import {
  ALWAYS_COMPILED_IN,
  identifierFor,
  isMpm,
  MPMS,
  OFTEN_COMPILED_IN,
  sourceFileOf,
} from "./module-names.js";
import type { Truth } from "./truth.js";

/** How the modules of a server change in an upgrade. All names are `LoadModule` identifiers. */
export interface ModuleChanges {
  /** The modules that will be loaded before the first line. */
  added: string[];
  /** The module that will be loaded in place of each old one, or `undefined` if none will. */
  replaced: ReadonlyMap<string, string | undefined>;
}

export class LoadedModules {
  /** Whether a module is loaded, under its identifier and under the name of its source file. */
  private readonly names = new Map<string, Truth>();
  private hasMpm = false;

  /**
   * `compiledIn` lists the modules that the server has without `LoadModule`. If it is `undefined`,
   * the modules that many builds compile in count as `maybe`.
   */
  constructor(
    private readonly compiledIn: string[] | undefined,
    private readonly changes: ModuleChanges | undefined,
  ) {
    if (!compiledIn) for (const name of OFTEN_COMPILED_IN) this.load(identifierFor(name), "maybe");
    for (const name of [...ALWAYS_COMPILED_IN, ...(compiledIn ?? []), ...(changes?.added ?? [])]) {
      this.load(identifierFor(name), "yes");
    }
  }

  /** Acts on a `LoadModule` line. `truth` says whether the sections around it apply. */
  load(identifier: string, truth: Truth): void {
    const { replaced } = this.changes ?? {};
    const successor = replaced?.has(identifier) ? replaced.get(identifier) : identifier;
    if (successor === undefined) return;
    // A test of the old name counts too, since the upgrade renames it along with its module.
    for (const name of [identifier, successor].flatMap((each) => [each, sourceFileOf(each)])) {
      if (this.names.get(name) !== "yes") this.names.set(name, truth);
    }
    this.hasMpm ||= truth === "yes" && isMpm(identifier);
  }

  /**
   * Returns whether the module of an `<IfModule>` is loaded. httpd knows a module by exactly two
   * names: its identifier (`ssl_module`) and its source file (`mod_ssl.c`).
   */
  has(name: string): Truth {
    const truth = this.names.get(name);
    if (truth) return truth;
    // A module from a third party may be written in C++, which its identifier does not show.
    if (this.names.has(name.replace(/\.(cpp|cc|cxx)$/, ".c"))) return "maybe";
    // A server has exactly one MPM (multi-processing module), so a loaded MPM rules out the rest.
    if (this.compiledIn || this.hasMpm) return "no";
    const mpmNames = MPMS.map(identifierFor).flatMap((each) => [each, sourceFileOf(each)]);
    return mpmNames.includes(name) ? "maybe" : "no";
  }
}
