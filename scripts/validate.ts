// Validates PDFs against PDF/UA-1 and PDF/A-2a with veraPDF, which Maven fetches. It needs Java.
//   npm run validate -- [--json] FILE.pdf...
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { XMLParser } from "fast-xml-parser";

const PROFILES = { "PDF/UA-1": "ua1", "PDF/A-2a": "2a" };

interface Verdict {
  file: string;
  standard: string;
  passed: boolean;
  rules: number;
  checks: number;
  failures: string[];
}

/** The piece of veraPDF's report that is read. */
interface Job {
  item: { name: string };
  validationReport?: {
    isCompliant: string;
    details: Record<"passedRules" | "failedRules" | "passedChecks" | "failedChecks", string> & {
      rule?: {
        clause: string;
        testNumber: string;
        description: string;
        failedChecks: string;
        check: { context: string }[];
      }[];
    };
  };
}

function classPath(): string {
  const folder = mkdtempSync(path.join(tmpdir(), "verapdf-"));
  const output = path.join(folder, "classpath");
  const pom = fileURLToPath(new URL("verapdf/pom.xml", import.meta.url));
  try {
    const args = [
      "-B",
      "-q",
      "-f",
      pom,
      "dependency:build-classpath",
      `-Dmdep.outputFile=${output}`,
    ];
    execFileSync("mvn", args, { encoding: "utf8" });
    return readFileSync(output, "utf8");
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function validate(files: string[], standard: string, flavour: string, jars: string): Verdict[] {
  const args = [
    "-cp",
    jars,
    "org.verapdf.apps.GreenfieldCliWrapper",
    "--flavour",
    flavour,
    "--format",
    "xml",
  ];
  const run = spawnSync("java", [...args, "--maxfailuresdisplayed", "1", ...files], {
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (run.error) throw run.error;
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: "",
    isArray: (name) => ["job", "rule", "check"].includes(name),
  });
  const jobs =
    (parser.parse(run.stdout) as { report?: { jobs?: { job?: Job[] } } }).report?.jobs?.job ?? [];
  return files.map((file) => {
    const report = jobs.find(({ item }) => item.name === file)?.validationReport;
    if (!report) {
      return {
        file,
        standard,
        passed: false,
        rules: 0,
        checks: 0,
        failures: ["veraPDF could not read it"],
      };
    }
    const { passedRules, failedRules, passedChecks, failedChecks, rule = [] } = report.details;
    return {
      file,
      standard,
      passed: report.isCompliant === "true",
      rules: Number(passedRules) + Number(failedRules),
      checks: Number(passedChecks) + Number(failedChecks),
      failures: rule.map(
        (failed) =>
          `${failed.clause}-${failed.testNumber}, ${failed.failedChecks} times: ${failed.description} At ${failed.check[0]?.context}`,
      ),
    };
  });
}

const { values, positionals } = parseArgs({
  options: { json: { type: "boolean" } },
  allowPositionals: true,
});
if (positionals.length === 0) {
  console.error("usage: npm run validate -- [--json] FILE.pdf...");
  process.exit(2);
}
// npm runs a script in the package's folder.
const files = positionals.map((file) => path.resolve(process.env.INIT_CWD ?? ".", file));
const jars = classPath();
const verdicts = Object.entries(PROFILES).flatMap(([standard, flavour]) =>
  validate(files, standard, flavour, jars),
);
if (values.json) console.log(JSON.stringify(verdicts));
for (const { file, standard, passed, rules, checks, failures } of values.json ? [] : verdicts) {
  console.log(`${passed ? "pass" : "FAIL"} ${standard} ${file}: ${rules} rules, ${checks} checks`);
  for (const failure of failures) console.log(`  ${failure}`);
}
process.exitCode = verdicts.every(({ passed }) => passed) ? 0 : 1;
