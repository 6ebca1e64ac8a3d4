// Writes the table cells of the chapters about a server, each on one finding (something that an
// upgrade means for the server) or on one directive in use. `messages` are the translated labels.
import path from "node:path";
import { groupBy, sum } from "../base/collections.js";
import { ReportBlocks } from "../changes/report-blocks.js";
import { type Block, paragraph, span } from "../model/document.js";
import { ENGLISH } from "../read/files/language.js";
import { type Field, FIELDS } from "../read/manual/fields.js";
import type { Messages } from "../read/manual/messages.js";
import { withoutName } from "./directives.js";
import type { DirectiveInUse, Finding, ConfigLines } from "./finding.js";

/** The most values that a cell shows for a directive. Lines with other values are only counted. */
const MAX_VALUES = 6;
/** The most `file:line` positions in one list. The others are only counted. */
const MAX_POSITIONS = 8;
/** With more positions than this, each file is named only once: `httpd.conf:3, 9, 12, 40`. */
const MAX_UNGROUPED_POSITIONS = 3;

export class ServerCells {
  private readonly blocks: ReportBlocks;

  constructor(
    /** The server's main file. Other files are named relative to its folder. */
    private readonly file: string | undefined,
    private readonly messages: Messages,
  ) {
    this.blocks = new ReportBlocks(messages);
  }

  /** Returns a cell that explains a finding, and lists the lines that it concerns. */
  ofFinding(finding: Finding): Block[] {
    return [...this.explanation(finding), ...this.positions(finding)];
  }

  /** Returns a cell with the lines that use a directive, and any values and default. */
  ofDirective(directive: DirectiveInUse): Block[] {
    const values = directive.values?.slice(0, MAX_VALUES);
    if (!values) return this.positions(directive);
    const rest = directive.count - sum(values.map(({ count }) => count));
    return [
      ...values.flatMap((use) => [this.labelled("setvalue", use.value), ...this.positions(use)]),
      ...this.positions({ count: rest, places: [] }),
      this.labelled("default", directive.default!),
    ];
  }

  private explanation(finding: Finding): Block[] {
    const { blocks, messages } = this;
    const { kind, remark, identifier, stopsServer } = finding;
    if (kind === "default") return this.beforeAndNow("default", finding);
    if (kind === "changed") return this.changes(finding);
    const quotation = remark && messages.text("quotation", { text: remark });
    return [
      ...(stopsServer
        ? blocks.text(messages.text("stopsserver"), { bold: true, accent: true })
        : []),
      ...blocks.text(this.instruction(finding)),
      ...(identifier ? blocks.value(`LoadModule ${identifier} …`) : []),
      ...(quotation ? blocks.text(quotation, { italic: true, lang: ENGLISH }) : []),
    ];
  }

  /** Returns the sentence that tells the reader what to do about a finding. */
  private instruction({ kind, successors = [], directives = [], fields }: Finding): string {
    const { messages } = this;
    const names = successors.join(", ");
    switch (kind) {
      case "renamed":
      case "module-renamed":
        return messages.text("dorename", { names });
      case "misplaced":
        return messages.text("domove", { contexts: this.translateTerms(fields!.context!.new) });
      case "module-needed":
        return messages.text("doload", { names: directives.join(", ") });
      default: {
        const state = messages.text(kind === "deprecated" ? "isdeprecated" : "isremoved");
        return names ? `${state} ${messages.text("doreplace", { names })}` : state;
      }
    }
  }

  /** Describes how a directive has changed: its move, and each field's old and new value. */
  private changes(finding: Finding): Block[] {
    const { blocks, messages } = this;
    const { from, fields = {} } = finding;
    // A directive that moves takes its new module's status, so that change is not shown.
    const changed = FIELDS.filter((field) => fields[field] && !(field === "status" && from));
    if (!from && changed.length === 0) return blocks.text(messages.text("textchanged"));
    return [
      ...(from ? blocks.text(messages.text("hasmoved", { module: from })) : []),
      ...changed.flatMap((field) => [
        ...blocks.text(messages.text(field), { bold: true }),
        ...this.beforeAndNow(field, finding),
      ]),
    ];
  }

  private beforeAndNow(field: Field, { name, fields }: Finding): Block[] {
    const { old, new: now } = fields![field]!;
    const line = (label: string, value: string): Block => {
      if (field === "default") return this.labelled(label, withoutName(value, name));
      return field === "syntax"
        ? this.labelled(label, value)
        : this.labelled(label, this.translateTerms(value), { code: false });
    };
    return [line("oldvalue", old), line("newvalue", now)];
  }

  /** Returns a paragraph with a value after its label. `label` is the id of a message. */
  private labelled(label: string, value: string, { code } = { code: true }): Block {
    const { messages } = this;
    const { lang } = messages;
    const labelStyle = { lang, bold: true, muted: true, isLabel: true };
    const labelSpan = span(`${messages.text(label)}\u00a0\u00a0`, labelStyle);
    const text = value ? span(value, { lang, code }) : span(messages.text("notstated"), { lang });
    return paragraph([labelSpan, text], "hanging");
  }

  /** Lists lines of the configuration as `file:line`, and says how many more there are. */
  private positions({ places, count }: ConfigLines): Block[] {
    const shown = places.slice(0, MAX_POSITIONS);
    const groups =
      count > MAX_UNGROUPED_POSITIONS
        ? [...groupBy(shown, ({ file }) => file).values()]
        : shown.map((position) => [position]);
    const texts = groups.map(
      (group) => `${this.shortPath(group[0]!.file)}:${group.map(({ line }) => line).join(", ")}`,
    );
    if (count > shown.length) {
      texts.push(this.messages.text("moreplaces", { count: count - shown.length }));
    }
    return count > 0 ? this.blocks.text(texts.join("; "), { muted: true, name: true }) : [];
  }

  private shortPath(file: string): string {
    const relative = path.relative(path.dirname(this.file ?? file), file);
    return relative.length <= file.length ? relative : file;
  }

  /** Translates a list of contexts or statuses, such as "server config, virtual host". */
  private translateTerms(list: string): string {
    return list
      .split(", ")
      .map((term) => this.messages.term(term))
      .join(", ");
  }
}
