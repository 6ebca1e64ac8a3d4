// Compares version numbers of httpd, and decides whether an `<IfVersion>` section applies.
import { wordsOf } from "./syntax.js";
import { not, type Truth } from "./truth.js";

/** A manual that is installed as HTML says only "2.4", which may be any of this many releases. */
const POSSIBLE_PATCHES = 200;
const NUMBER = /^\d+(\.\d+){0,2}$/;

/** Compares two versions for sorting. As in httpd, "2.4" means "2.4.0". */
export function compareVersions(one: string, other: string): number {
  const [a = [], b = []] = [one, other].map((version) => version.split(".").map(Number));
  return [0, 1, 2].map((index) => (a[index] ?? 0) - (b[index] ?? 0)).find(Boolean) ?? 0;
}

/** Returns the series of a version, such as "2.4" for "2.4.63", or "" if it has none. */
export function seriesOf(version: string): string {
  return /^\d+\.\d+/.exec(version)?.[0] ?? "";
}

/** Evaluates the arguments of an `<IfVersion>`, such as `>= 2.4` or `!~ ^2\.2`, for a version. */
export function testVersion(test: string, version: string): Truth {
  const words = [...wordsOf(test)];
  if (seriesOf(version) === "" || words.length < 1 || words.length > 2) return "maybe";
  const [operator, operand] = words.length === 1 ? ["=", words[0]!] : [words[0]!, words[1]!];
  const holds = comparisonFor(operator.replace(/^!(?=.)/, ""), operand);
  if (!holds) return "maybe";
  const releases =
    version === seriesOf(version)
      ? Array.from({ length: POSSIBLE_PATCHES }, (_, patch) => `${version}.${patch}`)
      : [version];
  const truth = releases.every(holds) ? "yes" : releases.some(holds) ? "maybe" : "no";
  return operator.startsWith("!") ? not(truth) : truth;
}

/** Returns the test that an operator and its operand stand for, or `undefined` if there is none. */
function comparisonFor(
  operator: string,
  operand: string,
): ((version: string) => boolean) | undefined {
  const betweenSlashes = /^==?$/.test(operator) ? /^\/(.*)\/$/.exec(operand)?.[1] : undefined;
  const pattern = operator === "~" ? operand : betweenSlashes;
  if (pattern !== undefined) {
    try {
      const expression = new RegExp(pattern);
      return (version) => expression.test(version);
    } catch {
      return undefined; // httpd's regular expressions have forms that JavaScript's lack.
    }
  }
  if (!NUMBER.test(operand) || !/^[<=>]=?$/.test(operator)) return undefined;
  return (version) => operator.includes("<=>"[Math.sign(compareVersions(version, operand)) + 1]!);
}
