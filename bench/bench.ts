import { chmodSync, cpSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { type Case, listCases } from "./cases.js";
import { buildRevision, mainOf, PROJECT, type Sample } from "./measure.js";
// Times whole processes in turn, ours, an earlier revision's and a peer's, and prints medians.

const USAGE = `Usage: npm run bench -- ROOT [PEER] [options]

  ROOT                a manual's folder, which must have mod/core.xml
  PEER                a program that is run as "PEER book OUT.pdf" and "PEER core OUT.pdf"
  --against REVISION  also run a git revision of this project, or a checkout that is built
  --grown ROOT        a larger manual, to compare time and memory with ROOT's
  --since ROOT        an older manual, to time the change edition
  --only PATTERN      run only the cases whose names match
  --runs N            how many rounds (default 5)`;

const text = { type: "string" } as const;
const { values: flags, positionals } = parseArgs({
  options: { runs: { ...text, default: "5" }, against: text, grown: text, since: text, only: text },
  allowPositionals: true,
});
const [givenRoot, peer] = positionals;
if (!givenRoot) {
  console.error(USAGE);
  process.exit(2);
}

interface Measured extends Case {
  today: Sample[];
  earlier: Sample[];
}

function median(samples: Sample[] = [], key: keyof Sample = "seconds"): number {
  const values = samples.map((sample) => sample[key] ?? NaN).sort((a, b) => a - b);
  return (values[(values.length - 1) >> 1]! + values[values.length >> 1]!) / 2;
}

function report(cases: Measured[]): void {
  const figure = (value: number, digits: number): string =>
    Number.isFinite(value) ? value.toFixed(digits) : "";
  const line = ([name = "", ...cells]: string[]): void =>
    console.log(name.padEnd(22) + cells.map((cell) => cell.padStart(9)).join(""));
  console.log(
    `${cpus().length} x ${cpus()[0]?.model}, Node ${process.version}, medians of ${flags.runs}\n`,
  );
  line(["", "seconds", "MiB", "MB", "earlier", "MiB", "ratio"]);
  for (const { name, today, earlier, against } of cases) {
    const share = figure(
      median(today) / median(cases.find((other) => other.name === against)?.today),
      2,
    );
    line([
      name,
      figure(median(today), 2),
      figure(median(today, "mebibytes"), 0),
      figure(median(today, "megabytes"), 2),
      figure(median(earlier), 2),
      figure(median(earlier, "mebibytes"), 0),
      figure(median(today) / median(earlier), 2),
      share && `   ${share} of ${against}`,
    ]);
  }
}

const scratch = mkdtempSync(path.join(tmpdir(), "manual-pdf-bench-"));
try {
  const root = path.join(scratch, "docs", "manual");
  cpSync(givenRoot, root, { recursive: true });
  for (const name of ["", ...readdirSync(root, { recursive: true, encoding: "utf8" })]) {
    chmodSync(path.join(root, name), 0o755);
  }
  const { against } = flags;
  const earlier =
    against &&
    (existsSync(mainOf(against)) ? against : buildRevision(against, path.join(scratch, "earlier")));
  const cases = listCases({ root, scratch, peer, grown: flags.grown, since: flags.since })
    .filter(({ name }) => new RegExp(flags.only ?? "").test(name))
    .map((entry): Measured => ({ ...entry, today: [], earlier: [] }));
  for (let round = 0; round < Number(flags.runs); round++) {
    for (const entry of cases.filter(({ once }) => round === 0 || !once)) {
      if (earlier && !entry.todayOnly) entry.earlier.push(await entry.run(earlier));
      entry.today.push(await entry.run(PROJECT));
    }
  }
  report(cases);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
