// Tracks the sections that are open in one file of a configuration, with httpd's rules for how they
// must end.
import { InputError, type Position, type Report, warning } from "../../base/diagnostic.js";
import type { Statement } from "./syntax.js";
import { both, type Truth } from "./truth.js";

/** The kind of section that a directive stands in, which decides whether it is allowed there. */
export type ConfigContext = "server config" | "virtual host" | "directory" | "proxy section";

/** What the sections around a line mean for it. */
export interface SectionScope {
  /** Whether the line applies. */
  truth: Truth;
  context: ConfigContext;
  /** The lower-case name of the section that gives the context, such as "files", or else "". */
  section: string;
}

type OpenSection = SectionScope & { name: string; at: Position };

export const TOP_LEVEL: SectionScope = { truth: "yes", context: "server config", section: "" };

const SECTION_CONTEXTS: [RegExp, ConfigContext][] = [
  [/^virtualhost$/, "virtual host"],
  [/^((directory|files|location)(match)?|if|elseif|else)$/, "directory"],
  [/^proxy(match)?$/, "proxy section"],
];
/** Matches the sections whose condition httpd decides while it reads the file. */
export const CONDITIONAL_SECTION = /^if(define|module|version|file|directive|section)$/i;

export class OpenSections {
  /** The open sections, outermost first. */
  private readonly open: OpenSection[] = [];

  /** `outer` is the scope of the line that includes the file. */
  constructor(private readonly outer: SectionScope) {}

  get scope(): SectionScope {
    return this.open.at(-1) ?? this.outer;
  }

  /** Opens a section. `truth` says whether its own condition holds. */
  start(name: string, truth: Truth, at: Position): void {
    const { scope } = this;
    const lower = name.toLowerCase();
    const [, context] = SECTION_CONTEXTS.find(([pattern]) => pattern.test(lower)) ?? [];
    this.open.push({
      name: lower,
      at,
      truth: both(scope.truth, truth),
      context: context ?? scope.context,
      section: context ? lower : scope.section,
    });
  }

  /** Closes the innermost section, or throws if httpd would not take the line for its end. */
  end({ name, value, isClosed }: Statement, at: Position): void {
    const inner = this.open.pop();
    const fail = (cause: string): never => {
      throw new InputError("config", `this end of a section ${cause}`, at);
    };
    if (!inner) return fail("has no start in its file");
    if (inner.name !== name.toLowerCase()) {
      fail(`is not that of the one from line ${inner.at.line}`);
    }
    if (!isClosed) fail('lacks its ">"');
    // httpd ignores any text after an end, except where it looks for the end of a true condition.
    if (value !== "" && inner.truth === "yes" && CONDITIONAL_SECTION.test(name)) {
      fail("must stand alone on its line");
    }
  }

  /**
   * Checks the sections that are still open at the end of the file. A condition that holds may last
   * until then, and httpd forgets what was opened inside it.
   */
  endOfFile(report: Report): void {
    const { open } = this;
    const [outermost] = open;
    if (!outermost) return;
    const innermost = open.at(-1)!;
    const message = "this section is not closed in its file";
    if (innermost.truth === "no") throw new InputError("config", message, innermost.at);
    if (!CONDITIONAL_SECTION.test(outermost.name)) {
      const { at } = open.findLast(({ name }) => !CONDITIONAL_SECTION.test(name))!;
      throw new InputError("config", message, at);
    }
    if (innermost.truth !== this.outer.truth) {
      report(warning("config", `${message}, which httpd accepts only if it applies`, innermost.at));
    }
  }
}
