// The public types that describe a server's configuration in the API's and `--json`'s results.
import type { Change } from "../changes/list.js";

/** The lines of a configuration that use a directive, or that a finding is about. */
export interface ConfigLines {
  count: number;
  /** The first twenty of the `count` lines. */
  places: { file: string; line: number }[];
}

/** A directive that the configuration uses. */
export interface DirectiveInUse extends ConfigLines {
  /** The name as the manual spells it. A section's name is in angle brackets. */
  name: string;
  /** The link target in the PDF, such as `mod/core:timeout`, if the manual has the directive. */
  id?: string;
  default?: string;
  /** The values that are only numbers and keywords, with their lines. Given only with a default. */
  values?: (ConfigLines & { value: string })[];
}

/** A finding is something that an upgrade means for one server. */
export interface Finding extends ConfigLines {
  kind:
    | "removed"
    | "misplaced"
    | "refused"
    | "renamed"
    | "deprecated"
    | "module-removed"
    | "module-renamed"
    | "module-needed"
    | "module-rebuild"
    | "behavior"
    | "default"
    | "new-default"
    | "changed";
  /** The name of the directive or the module. */
  name: string;
  /** Whether the new server would refuse to start. It is true if `effect` is `stops`. */
  stopsServer: boolean;
  /** What happens to the new server if nothing is done. It is absent if no harm is known. */
  effect?: "stops" | "may-stop" | "fails-requests" | "changes-behavior";
  /** What to do about a known trap, in English. Code stands between backticks. */
  advice?: string;
  /** The link target in the PDF of the directive or the module, or else of its successor. */
  id?: string;
  /** The directives or the module that replace `name`. */
  successors?: string[];
  /** The manual's own words on the change. */
  remark?: string;
  /** The name that `LoadModule` takes, if there is a module to load. */
  identifier?: string;
  /** For `module-needed`, the directives in use that the module has. */
  directives?: string[];
  /** The module that a directive was in, if it has moved. */
  from?: string;
  /** The old and new values of the directive's changed fields, such as its default. */
  fields?: Change["fields"];
}
