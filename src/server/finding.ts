// What programs are told of a server's configuration.
import type { Change } from "../changes/list.js";

/** Where in a configuration something stands. */
export interface ConfigLines {
  /** How many lines have it. */
  count: number;
  /** The first twenty of them. */
  places: { file: string; line: number }[];
}

export interface DirectiveInUse extends ConfigLines {
  /** As the manual spells it. That of a section is in angle brackets. */
  name: string;
  /** Its named destination, if the manual has it. */
  id?: string;
  /** These two are given only if it has a default. Each value has the lines that set it. */
  default?: string;
  values?: (ConfigLines & { value: string })[];
}

/** Something that an upgrade means for one server. */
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
  /** That of a directive or a module. */
  name: string;
  /** Whether the new server would refuse to start, as far as the manual tells. */
  stopsServer: boolean;
  /** The named destination of the directive or the module, or else of its successor. */
  id?: string;
  /** The directives or the module that take its place. */
  successors?: string[];
  /** The manual's own words on it. */
  remark?: string;
  /** For a module to load: the name that `LoadModule` takes, and the directives that need it. */
  identifier?: string;
  directives?: string[];
  /** The module that a directive was in, if it has moved. */
  from?: string;
  fields?: Change["fields"];
}
