// Writes the table rows of the chapters about a server, each on one finding (something that an
// upgrade means for the server) or on one directive in use. `messages` are the translated labels.
import path from "node:path";
import { compareText, groupBy, sum } from "../base/collections.js";
import { ReportBlocks, type ReportRow } from "../changes/report-blocks.js";
import { type Block, type Link, paragraph, span } from "../model/document.js";
import { isOftenCompiledIn } from "../read/config/module-names.js";
import { ENGLISH } from "../read/files/language.js";
import { type Field, FIELDS } from "../read/manual/fields.js";
import type { Messages } from "../read/manual/messages.js";
import type { DirectiveInUse, Finding, ConfigLines } from "./finding.js";
import { moduleName } from "./loaded-modules.js";
import { withoutName } from "./values.js";

/** The most values that a cell shows for a directive. Lines with other values are only counted. */
const MAX_VALUES = 6;
/** The most names in one list. The others are only counted. */
const MAX_NAMES = 6;
/** The most `file:line` positions in one list. The others are only counted. */
const MAX_POSITIONS = 8;
/** With more positions than this, each file is named only once: `httpd.conf:3, 9, 12, 40`. */
const MAX_UNGROUPED_POSITIONS = 3;

export class ServerRows {
  private readonly blocks: ReportBlocks;

  constructor(
    /** The server's main file. Other files are named relative to its folder. */
    private readonly file: string | undefined,
    /** Says whether the book has a document, so that a row can link to it. */
    private readonly isPrinted: (document: string) => boolean,
    private readonly messages: Messages,
  ) {
    this.blocks = new ReportBlocks(messages);
  }

  /** Returns the row that explains findings which share their advice, and lists their lines. */
  ofFindings(findings: Finding[]): ReportRow {
    const first = findings[0]!;
    const { kind, effect, id } = first;
    const count = sum(findings.map((finding) => finding.count));
    const places = findings
      .flatMap((finding) => finding.places)
      .sort((a, b) => compareText(a.file, b.file) || a.line - b.line);
    // The reader needs every line that must be edited, but only samples of the others.
    const mustEdit = (effect === "stops" || effect === "may-stop") && kind !== "module-needed";
    const positions = this.positions({ count, places }, mustEdit ? places.length : undefined);
    // The id of a removed or renamed directive is its successor's, whose module would mislead.
    const showsModule = !["removed", "renamed", "new-default"].includes(kind);
    return {
      name: findings.map(({ name }) => name).join(", "),
      isIdentifier: true,
      detail: showsModule ? moduleOf(id) : undefined,
      link: this.linkTo(id),
      cells: [[...this.explanation(first), ...(kind === "new-default" ? [] : positions)]],
    };
  }

  ofDirective(directive: DirectiveInUse): ReportRow {
    const { name, id } = directive;
    const detail = moduleOf(id) ?? this.messages.text("notinmanual");
    const cells = [this.usesOf(directive)];
    return { name, isIdentifier: true, detail, link: this.linkTo(id), cells };
  }

  /** Returns a link to "document" or "document:anchor", if the book has that document. */
  linkTo(id: string | undefined, { cited } = { cited: false }): Link | undefined {
    const [document = "", anchor] = id?.split(":") ?? [];
    return this.isPrinted(document) ? { to: { document, anchor }, cited } : undefined;
  }

  /** Lists the first few of some names, and says how many more there are. */
  someOf(names: string[]): string {
    const count = names.length - MAX_NAMES;
    const shown = names.slice(0, MAX_NAMES).join(", ");
    return count > 0 ? `${shown} ${this.messages.text("moreplaces", { count })}` : shown;
  }

  /** Returns a cell with the lines that use a directive, and any values and default. */
  private usesOf(directive: DirectiveInUse): Block[] {
    const values = directive.values?.slice(0, MAX_VALUES);
    if (!values) return this.positions(directive);
    const shown = values.flatMap(({ places }) => places);
    const others = {
      count: directive.count - sum(values.map(({ count }) => count)),
      places: directive.places.filter(
        ({ file, line }) => !shown.some((place) => place.file === file && place.line === line),
      ),
    };
    return [
      ...values.flatMap((use) => [this.labelled("setvalue", use.value), ...this.positions(use)]),
      ...(values.length > 0 && others.places.length > 0
        ? this.blocks.text(this.messages.text("othervalues"), { bold: true, muted: true })
        : []),
      ...this.positions(others),
      this.labelled("default", directive.default!),
    ];
  }

  private explanation(finding: Finding): Block[] {
    const { blocks, messages } = this;
    const { kind, name, remark, fields } = finding;
    if (kind === "default") return this.beforeAndNow("default", finding);
    if (kind === "new-default") return blocks.value(withoutName(fields!.default!.new, name));
    if (kind === "changed") return this.changes(finding);
    const quotation = remark && messages.text("quotation", { text: remark });
    return [
      this.instructionAndAdvice(finding),
      ...(fields?.syntax ? this.beforeAndNow("syntax", finding) : []),
      ...this.loadLines(finding).flatMap((line) => blocks.value(line)),
      ...(quotation ? blocks.text(quotation, { italic: true, lang: ENGLISH }) : []),
    ];
  }

  /** Returns a paragraph with the translated instruction, and then the English advice. */
  private instructionAndAdvice(finding: Finding): Block {
    const instruction = this.instruction(finding);
    const advice = (finding.advice?.split("`") ?? []).map((text, index) =>
      span(text, { lang: ENGLISH, code: index % 2 === 1 }),
    );
    const lead = instruction && advice.length > 0 ? `${instruction} ` : instruction;
    const spans = [span(lead, { lang: this.messages.lang }), ...advice];
    return paragraph(
      spans.filter(({ text }) => text),
      "tight",
    );
  }

  /** Returns the sentence that says what to do about a finding, or "" if its advice says it all. */
  private instruction(finding: Finding): string {
    const { messages } = this;
    const { kind, effect, successors = [], directives = [], fields, advice } = finding;
    const names = successors.join(", ");
    switch (kind) {
      case "renamed":
      case "module-renamed":
        return messages.text("dorename", { names });
      case "misplaced":
        return messages.text("domove", { contexts: this.translateTerms(fields!.context!.new) });
      case "refused":
      case "behavior":
        return advice ? "" : messages.text("dokeyword");
      case "module-needed":
        return messages.text(directives.length > 0 ? "doload" : "doloadonly", {
          names: this.someOf(directives),
        });
      case "module-rebuild":
        return messages.text(effect ? "dorebuild" : "docheckmodule");
      default: {
        const state = messages.text(kind === "deprecated" ? "isdeprecated" : "isremoved");
        return names && !advice ? `${state} ${messages.text("doreplace", { names })}` : state;
      }
    }
  }

  /** Returns the lines that load a finding's module, if it has one to load. */
  private loadLines({ identifier }: Finding): string[] {
    if (!identifier) return [];
    const line = `LoadModule ${identifier} …`;
    // httpd refuses to load a module that is compiled in.
    return isOftenCompiledIn(identifier)
      ? [`<IfModule !${identifier}>`, line, "</IfModule>"]
      : [line];
  }

  /** Describes how a directive has changed: its move, and each field's old and new value. */
  private changes(finding: Finding): Block[] {
    const { blocks, messages } = this;
    const { from, fields = {} } = finding;
    // A directive that moves takes its new module's status, so that change is not shown.
    const changed = FIELDS.filter((field) => fields[field] && !(field === "status" && from));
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
  positions({ places, count }: ConfigLines, most = MAX_POSITIONS): Block[] {
    const shown = places.slice(0, most);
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

/** Returns the name of the module in a directive's id, or `undefined` for any other id. */
function moduleOf(id: string | undefined): string | undefined {
  const [document = "", anchor] = id?.split(":") ?? [];
  return anchor === undefined ? undefined : moduleName(document);
}
