// Times whole processes, ours, an earlier revision's and a peer's, and prints medians.
import { chmodSync, cpSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { type Case, listCases } from "./cases.js";
import { buildWithout, OPTIMISATIONS } from "./optimisations.js";
import { buildRevision, mainOf, PROJECT, type Sample } from "./measure.js";

const USAGE = `Usage: npm run bench -- ROOT [PEER] [options]

  ROOT                a manual's folder, which must have mod/core.xml
  PEER                a program that is run as "PEER book OUT.pdf" and "PEER core OUT.pdf"
  --against REVISION  also run a git revision of this project, or a checkout that is built
  --grown ROOT        a larger manual, to compare time and memory with ROOT's
  --since ROOT        an older manual, to time the change edition
  --together          start both versions at the same moment, to compare their CPU time
  --optimisations     compare with a build that lacks one optimisation, for each in turn
  --only PATTERN      run only the cases or optimisations whose names match
  --runs N            how many rounds (default 5)`;

const text = { type: "string" } as const;
const { values: flags, positionals } = parseArgs({
  options: {
    runs: { ...text, default: "5" },
    against: text,
    grown: text,
    since: text,
    only: text,
    together: { type: "boolean" },
    optimisations: { type: "boolean" },
  },
  allowPositionals: true,
});
const [givenRoot, peer] = positionals;
if (!givenRoot) {
  console.error(USAGE);
  process.exit(2);
}

/** One line of the report: a case, and the other checkout that it is run with. */
interface Trial {
  name: string;
  caseName: string;
  other: string | undefined;
  together: boolean;
  today: Sample[];
  others: Sample[];
}

function median(samples: Sample[] = [], key: keyof Sample = "seconds"): number {
  const values = samples.map((sample) => sample[key] ?? NaN).sort((a, b) => a - b);
  return (values[(values.length - 1) >> 1]! + values[values.length >> 1]!) / 2;
}

function report(trials: Trial[], cases: Case[]): void {
  const figure = (value: number, digits: number): string =>
    Number.isFinite(value) ? value.toFixed(digits) : "";
  const line = ([name = "", ...cells]: string[]): void =>
    console.log(name.padEnd(26) + cells.map((cell) => cell.padStart(9)).join(""));
  console.log(
    `${cpus().length} x ${cpus()[0]?.model}, Node ${process.version}, medians of ${flags.runs}\n`,
  );
  line(["", "seconds", "CPU", "MiB", "MB", "other", "CPU", "MiB", "ratio", "of CPU"]);
  for (const { name, today, others, together } of trials) {
    const against = cases.find((entry) => entry.name === name)?.against;
    const share = figure(
      median(today) / median(trials.find((other) => other.name === against)?.today),
      2,
    );
    // Two that share the cores say nothing by the clock.
    const costs = (samples: Sample[]): string[] => [
      together ? "" : figure(median(samples), 2),
      figure(median(samples, "cpuSeconds"), 2),
      figure(median(samples, "mebibytes"), 0),
    ];
    const ratio = (key: keyof Sample): string => {
      const ratios = others.map((other, round) => ({ seconds: today[round]![key]! / other[key]! }));
      return figure(median(ratios), 3);
    };
    line([
      name,
      ...costs(today),
      figure(median(today, "megabytes"), 2),
      ...costs(others),
      together ? "" : ratio("seconds"),
      ratio("cpuSeconds"),
      share && `   ${share} of ${against}`,
    ]);
  }
}

/** The cases on a copy of the manual, since some of them edit it. */
function casesIn(scratch: string): Case[] {
  const root = path.join(scratch, "docs", "manual");
  cpSync(givenRoot!, root, { recursive: true });
  for (const name of ["", ...readdirSync(root, { recursive: true, encoding: "utf8" })]) {
    chmodSync(path.join(root, name), 0o755);
  }
  return listCases({ root, scratch, peer, grown: flags.grown, since: flags.since });
}

function listTrials(cases: Case[], scratch: string): Trial[] {
  const isChosen = ({ name }: { name: string }): boolean => new RegExp(flags.only ?? "").test(name);
  if (flags.optimisations) {
    const optimisations = OPTIMISATIONS.filter(({ shownBy }) =>
      cases.some(({ name }) => name === shownBy),
    );
    return optimisations.filter(isChosen).map((optimisation, index) => ({
      name: optimisation.name,
      caseName: optimisation.shownBy,
      other: buildWithout([optimisation], path.join(scratch, `without-${index}`)),
      together: !optimisation.runsAlone,
      today: [],
      others: [],
    }));
  }
  const { against } = flags;
  const earlier =
    against &&
    (existsSync(mainOf(against)) ? against : buildRevision(against, path.join(scratch, "earlier")));
  return cases.filter(isChosen).map(({ name, todayOnly }) => {
    const other = todayOnly ? undefined : earlier;
    return {
      name,
      caseName: name,
      other,
      together: Boolean(other && flags.together),
      today: [],
      others: [],
    };
  });
}

const scratch = mkdtempSync(path.join(tmpdir(), "manual-pdf-bench-"));
try {
  const [ours, theirs] = [
    casesIn(path.join(scratch, "today")),
    casesIn(path.join(scratch, "other")),
  ];
  const trials = listTrials(ours, scratch);
  for (let round = 0; round < Number(flags.runs); round++) {
    for (const { caseName, other, together, today, others } of trials) {
      const index = ours.findIndex(({ name }) => name === caseName);
      if (round > 0 && ours[index]!.once) continue;
      const running = other && theirs[index]!.run(other).then((sample) => others.push(sample));
      if (!together) await running;
      today.push(await ours[index]!.run(PROJECT));
      await running;
    }
  }
  report(trials, ours);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
