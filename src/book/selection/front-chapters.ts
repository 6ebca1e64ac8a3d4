// Chooses the generated chapters at the front of a book: what to do for an upgrade, the directives
// that a server uses, and the list of changes.
import type { ChangeReport } from "../../changes/chapter.js";
import type { SinceOptions } from "../../documents/earlier-version.js";
import type { Messages } from "../../read/manual/messages.js";
import { ServerChapters } from "../../server/chapters.js";
import type { Server } from "../../server/server.js";
import type { BookAdditions } from "../book-contents.js";

interface FrontChapterFacts extends SinceOptions {
  /** The user's httpd, from `--config` or `--modules`. Only `--config` tells its `directives`. */
  server: Server | undefined;
  /** What has changed since the version that `--since` names. */
  sinceReport: ChangeReport | undefined;
}

/**
 * Returns whether the book is cut down to one server's upgrade, by `--only-changed` with
 * `--config`. It then has only the upgrade chapter, and the changed directives that it refers to.
 */
export function isUpgradeOnly(server: Server | undefined, { onlyChanged }: SinceOptions): boolean {
  return server?.directives !== undefined && Boolean(onlyChanged);
}

/** Returns the front chapters in order. `chapterPdfs` tells which documents they can link to. */
export function frontChaptersOf(
  facts: FrontChapterFacts,
  chapterPdfs: ReadonlyMap<string, unknown>,
  messages: Messages,
): BookAdditions["frontChapters"] {
  const { server, sinceReport, redline } = facts;
  const changes = sinceReport ? [sinceReport.chapter] : [];
  if (!server) return changes;

  const { findings = [], directives } = server;
  const chapters = new ServerChapters(server, (id) => chapterPdfs.has(id), messages);
  if (sinceReport && isUpgradeOnly(server, facts)) {
    // The list of changes, which usually explains the marks, is left out, so this chapter does it.
    const legend = redline ? "redline" : "bars"; // A redline shows deleted and inserted words.
    return [chapters.upgrade(sinceReport.since, legend)];
  }
  // With no findings (things to do), the upgrade chapter still says what was checked. From
  // `--modules` alone, there is too little to say.
  const hasUpgradeChapter = sinceReport && (directives !== undefined || findings.length > 0);
  return [
    ...(hasUpgradeChapter ? [chapters.upgrade(sinceReport.since)] : []),
    ...(directives ? [chapters.directivesInUse(directives)] : []),
    ...changes,
  ];
}
