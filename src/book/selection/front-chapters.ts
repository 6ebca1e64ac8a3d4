// The chapters that follow the contents.
import type { ChangeReport } from "../../changes/chapter.js";
import type { SinceOptions } from "../../documents/earlier-version.js";
import type { Messages } from "../../read/manual/messages.js";
import { ServerChapters } from "../../server/chapters.js";
import type { Server } from "../../server/server.js";
import type { BookAdditions } from "../book-contents.js";

interface FrontChapterFacts extends SinceOptions {
  server: Server | undefined;
  report: ChangeReport | undefined;
}

/** With a configuration, `--only-changed` leaves only what to do, and the redlines that it refers to. */
export function isExcerptOfServer(
  server: Server | undefined,
  { onlyChanged }: SinceOptions,
): boolean {
  return server?.directives !== undefined && Boolean(onlyChanged);
}

export function frontChaptersOf(
  facts: FrontChapterFacts,
  chapterPdfs: ReadonlyMap<string, unknown>,
  messages: Messages,
): BookAdditions["frontChapters"] {
  const { server, report, redline } = facts;
  const changes = report ? [report.chapter] : [];
  if (!server) return changes;

  const { findings = [], directives } = server;
  const chapters = new ServerChapters(server.file, (id) => chapterPdfs.has(id), messages);
  if (report && isExcerptOfServer(server, facts)) {
    return [
      chapters.upgrade(
        findings,
        report.since,
        chapterPdfs.size > 0 ? { isRedline: redline } : undefined,
      ),
    ];
  }
  // A list of modules alone cannot show that there is nothing to do.
  const hasAdvice = report && (directives !== undefined || findings.length > 0);
  return [
    ...(hasAdvice ? [chapters.upgrade(findings, report.since)] : []),
    ...(directives ? [chapters.directivesInUse(directives)] : []),
    ...changes,
  ];
}
