// The places in a manual's folder that hold no documents. They are those that httpd's own build
// skips, by its prereq.xml. All names count from the manual's root.

/** The folders into which httpd's build writes copies of the manual and of its tools. */
const BUILD_OUTPUT = /^(_chm|_dist|_off|_tools|style\/_generated)(\/|$)/;
/** The style sheets and messages, and two lists that other documents include. */
const SUPPORT_FILE = /^(style\/|(mod\/allmodules|faq\/categories)\.xml)/;
/** httpd's build itself, and the pictures. Other manuals may give these names to their chapters. */
const TOOL_FOLDER = /^(build|images)\//;

/** Whether a file or folder is an output of httpd's build, and so no part of the manual. */
export function isBuildOutput(name: string): boolean {
  return BUILD_OUTPUT.test(name);
}

/** Whether a file is one that documents use, such as a DTD, the messages or the list of modules. */
export function isSupportFile(name: string): boolean {
  return SUPPORT_FILE.test(name) && !isBuildOutput(name);
}

/** Whether a file lies in `build/` or `images/`. */
export function isInToolFolder(name: string): boolean {
  return TOOL_FOLDER.test(name);
}
