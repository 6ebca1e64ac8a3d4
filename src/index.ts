// The library's entry point. Every export here is a promise to its users, so there are few.
export { UsageError, type Diagnostic } from "./base/diagnostic.js";
export type { Change } from "./changes/list.js";
export { book, type BookOptions } from "./commands/book.js";
export { check, type CheckOptions, type CheckResult } from "./commands/check.js";
export { page, type PageOptions } from "./commands/page.js";
export { release, type ReleaseOptions, type ReleaseResult } from "./commands/release.js";
export type { Coverage } from "./read/manual/coverage.js";
export type { Output, PrintResult, Progress, Result } from "./run/types.js";
export type { DirectiveInUse, Finding } from "./server/finding.js";
