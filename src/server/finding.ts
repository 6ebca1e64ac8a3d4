// The public types that describe a server's configuration in the API's and `--json`'s results.
import type { Change } from "../changes/list.js";

/** The lines of a configuration that something concerns. */
export interface ConfigLines {
  /** The number of lines. */
  count: number;
  /** The first twenty of the lines. */
  places: { file: string; line: number }[];
}

/** A directive that the configuration uses. */
export interface DirectiveInUse extends ConfigLines {
  /** The name as the manual spells it. A section's name is in angle brackets. */
  name: string;
  /** The directive's named destination in the PDF, if the manual has the directive. */
  id?: string;
  /** The directive's default, if it has one. */
  default?: string;
  /** Each value with the lines that set it. Given only if there is a default, to hide passwords. */
  values?: (ConfigLines & { value: string })[];
}

/** A finding is something that an upgrade means for one server. */
export interface Finding extends ConfigLines {
  kind:
    | "removed"
    | "misplaced"
    | "renamed"
    | "deprecated"
    | "module-removed"
    | "module-renamed"
    | "module-needed"
    | "default"
    | "changed";
  /** The name of the directive or the module. */
  name: string;
  /** Whether the new server would refuse to start, as far as the manual tells. */
  stopsServer: boolean;
  /** The named destination of the directive or the module, or else of its successor. */
  id?: string;
  /** The directives or the module that take its place. */
  successors?: string[];
  /** The manual's own words on the change. */
  remark?: string;
  /** The name that `LoadModule` takes, if there is a module to load. */
  identifier?: string;
  /** The directives that need the module to be loaded. */
  directives?: string[];
  /** The module that a directive was in, if it has moved. */
  from?: string;
  /** The old and new values of the directive's changed fields, such as its default. */
  fields?: Change["fields"];
}
