// Chooses the generated chapters that follow the table of contents: what to do for an upgrade, the
// directives that a server uses, and the list of changes.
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

/**
 * Returns whether the book is cut down to one server's upgrade, as `--only-changed` does with a
 * configuration. It then has only what to do, and the changed directives that this refers to.
 */
export function isExcerptOfServer(
  server: Server | undefined,
  { onlyChanged }: SinceOptions,
): boolean {
  return server?.directives !== undefined && Boolean(onlyChanged);
}

/** Returns the front chapters in order. `chapterPdfs` tells which documents they can link to. */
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
