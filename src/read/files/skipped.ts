// Says which paths in a manual's folder hold no documents. They are the paths that httpd's own
// build skips, according to its prereq.xml. All names are relative to the manual's root.

/** The folders into which httpd's build writes copies of the manual and of its tools. */
const BUILD_OUTPUT = /^(_chm|_dist|_off|_tools|style\/_generated)(\/|$)/;
/** The style sheets and translated labels, and two lists that other documents include. */
const SUPPORT_FILE = /^(style\/|(mod\/allmodules|faq\/categories)\.xml)/;
/** httpd's build scripts and pictures. Other manuals may keep chapters in such folders. */
const TOOL_FOLDER = /^(build|images)\//;

export function isBuildOutput(name: string): boolean {
  return BUILD_OUTPUT.test(name);
}

/** Whether a file only serves the documents, as a DTD or the list of modules does. */
export function isSupportFile(name: string): boolean {
  return SUPPORT_FILE.test(name) && !isBuildOutput(name);
}

export function isInToolFolder(name: string): boolean {
  return TOOL_FOLDER.test(name);
}
