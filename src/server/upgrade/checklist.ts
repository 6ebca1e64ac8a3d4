// Writes the body of the chapter on a server's upgrade: a checklist, what was not looked at, and
// the details. The wording comes from `messages`, the translated labels, by id.
import { groupBy } from "../../base/collections.js";
import { ReportBlocks, type ReportRow } from "../../changes/report-blocks.js";
import { type Block, paragraph, span } from "../../model/document.js";
import type { Messages } from "../../read/manual/messages.js";
import type { ServerRows } from "../rows.js";
import type { ConfigLines, Finding } from "../finding.js";
import type { Server } from "../server.js";
import { hasFieldChange } from "./upgrade.js";

/** The message ids of the checklist's headings, by the effect of the findings under them. */
const HEADINGS = new Map<Finding["effect"], string>([
  ["stops", "upgradestopping"],
  ["may-stop", "upgrademaystop"],
  ["fails-requests", "upgradefailing"],
  ["changes-behavior", "upgradebehavior"],
  [undefined, "upgradetidy"],
]);
/** The tables that follow the checklist, with the message ids of their headings and columns. */
const DETAIL_TABLES: { kind: Finding["kind"]; heading: string; columns: string[] }[] = [
  { kind: "default", heading: "upgradedefaults", columns: ["directive", "default"] },
  { kind: "new-default", heading: "upgradenewdefaults", columns: ["directive", "default"] },
  { kind: "changed", heading: "upgradechanged", columns: ["directive", "whatchanged"] },
];

export class UpgradeChecklist {
  private readonly blocks: ReportBlocks;

  constructor(
    private readonly server: Server,
    private readonly rows: ServerRows,
    private readonly messages: Messages,
  ) {
    this.blocks = new ReportBlocks(messages);
  }

  write(): Block[] {
    const { findings = [] } = this.server;
    const isDetail = ({ kind }: Finding): boolean =>
      DETAIL_TABLES.some((table) => table.kind === kind);
    return [
      ...this.thingsToDo(findings.filter((finding) => !isDetail(finding))),
      ...this.unchecked(),
      ...this.details(findings.filter(isDetail)),
    ];
  }

  /** Returns what there is to do, most urgent first. It never says that all is well. */
  private thingsToDo(findings: Finding[]): Block[] {
    const { blocks, messages } = this;
    const rowsOf = (effect: Finding["effect"]): ReportRow[] => {
      const groups = groupBy(
        findings.filter((each) => each.effect === effect),
        adviceKeyOf,
      );
      return [...groups.values()].map((group) => this.rows.ofFindings(group));
    };
    const count = rowsOf("stops").length;
    const sentences = [
      ...(count > 0 ? [messages.text("upgradestops", { count })] : []),
      messages.text("upgradecaveat"),
      ...(findings.some(({ kind }) => kind === "module-needed")
        ? [messages.text("doloadfirst")]
        : []),
    ];
    return [
      paragraph([span(sentences.join(" "), { lang: messages.lang })]),
      ...[...HEADINGS].flatMap(([effect, heading]) =>
        blocks.table(heading, ["upgradesubject", "whattodo"], rowsOf(effect)),
      ),
    ];
  }

  /** Returns the list of what the check did not look at. */
  private unchecked(): Block[] {
    const { blocks, rows, messages, server } = this;
    const { needingFlags, emptyIncludes, unknownDirectives, lacksVersion } = server.unchecked!;
    const item = (id: string, values = {}): Block[] => blocks.text(messages.text(id, values));
    const withLines = (id: string, lines: ConfigLines): Block[] =>
      lines.count > 0 ? [...item(id), ...rows.positions(lines)] : [];
    const names = rows.someOf(unknownDirectives);
    const items = [
      server.directives ? [] : item("uncheckedconfig"),
      item("uncheckedfiles"),
      item("uncheckedmodules"),
      withLines("uncheckedflags", needingFlags),
      withLines("uncheckedincludes", emptyIncludes),
      names ? item("uncheckeddirectives", { names }) : [],
      lacksVersion ? item("uncheckedtraps") : [],
    ].filter((each) => each.length > 0);
    return [blocks.heading("upgradeunchecked"), { kind: "list", marker: "bullet", items }];
  }

  /** Returns the tables of changed defaults and fields, and one list of the other changes. */
  private details(findings: Finding[]): Block[] {
    const { blocks, rows } = this;
    const { lang } = this.messages;
    const hasRow = (finding: Finding): boolean => hasFieldChange(finding) || Boolean(finding.from);
    const tables = DETAIL_TABLES.flatMap(({ kind, heading, columns }) => {
      const body = findings
        .filter((finding) => finding.kind === kind && hasRow(finding))
        .map((finding) => rows.ofFindings([finding]));
      return blocks.table(heading, columns, body);
    });
    const names = findings
      .filter((finding) => !hasRow(finding))
      .flatMap(({ name, id }, index) => [
        ...(index > 0 ? [span(", ", { lang })] : []),
        span(name, { lang, name: true, link: rows.linkTo(id, { cited: true }) }),
      ]);
    if (names.length === 0) return tables;
    return [...tables, blocks.heading("upgradetextonly"), paragraph(names, "tight")];
  }
}

/** Returns a key that findings share if one row can say what to do about them all. */
function adviceKeyOf(finding: Finding): string | Finding {
  const { kind, advice, successors, identifier } = finding;
  return advice || kind === "module-rebuild"
    ? [kind, advice, successors, identifier].join()
    : finding;
}
