// Times whole processes, ours and a peer's in turn, and prints medians and ratios.
import { spawnSync } from "node:child_process";
import {
  appendFileSync,
  cpSync,
  chmodSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { cpus, tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const USAGE = `Usage: npm run bench -- ROOT [PEER] [--runs N] [--grown ROOT] [--lang L] [--release]

  ROOT       a manual's folder, which must have mod/core.xml
  PEER       a command that is run as "PEER book OUT.pdf" and "PEER core OUT.pdf"
  --runs     how many times to run each (default 5)
  --grown    a larger manual, to compare time and memory with ROOT's
  --lang     another language's book to time
  --release  time a whole release too, once`;

const MAIN = fileURLToPath(new URL("../dist/code/main.js", import.meta.url));
const REPORT_MEMORY = new URL("report-memory.js", import.meta.url).href;
const options = {
  runs: { type: "string", default: "5" },
  grown: { type: "string" },
  lang: { type: "string" },
  release: { type: "boolean" },
};
const { values: flags, positionals } = parseArgs({ options, allowPositionals: true });
const [givenRoot, peer] = positionals;
if (!givenRoot) {
  console.error(USAGE);
  process.exit(2);
}

const scratch = mkdtempSync(path.join(tmpdir(), "manual-pdf-bench-"));
const root = path.join(scratch, "manual");
const output = path.join(scratch, "out.pdf");
const memoryFile = path.join(scratch, "memory");
const core = path.join(root, "mod", "core.xml");

function timed(program, args, settings) {
  rmSync(memoryFile, { force: true });
  rmSync(output, { force: true });
  const started = performance.now();
  const run = spawnSync(program, args, { encoding: "utf8", ...settings });
  const seconds = (performance.now() - started) / 1000;
  if (run.status !== 0) throw new Error(`${program} ${args.join(" ")} failed:\n${run.stderr}`);
  const exists = (file) => statSync(file, { throwIfNoEntry: false });
  const mebibytes = exists(memoryFile) && Number(readFileSync(memoryFile, "utf8")) / 1024;
  return { seconds, mebibytes, megabytes: exists(output)?.size / 1e6 };
}

function ours(...args) {
  const env = { ...process.env, BENCH_MEMORY_FILE: memoryFile };
  return timed(
    process.execPath,
    ["--import", REPORT_MEMORY, MAIN, ...args, "--jobs", "2", "--quiet"],
    { env },
  );
}

const theirs = (what) => timed(`${peer} ${what} "${output}"`, [], { shell: true });
const book = (from, ...args) => ours("book", "--root", from, "-o", output, ...args);
const cached = () => book(root, "--cache-dir", path.join(scratch, "cache"));

function afterEdit() {
  appendFileSync(core, "<!-- edited -->\n");
  return cached();
}

/** One document whose only block is so many thousand characters long. */
function oneBlock(kind, thousands) {
  const sentence = (index) =>
    `Request number ${index} is answered from the <code>cache</code> without further delay. `;
  const repeat = (make) =>
    Array.from({ length: thousands * 13 }, (_, index) => make(index)).join("");
  const blocks = {
    paragraph: () => `<p>${repeat(sentence)}</p>`,
    table: () =>
      `<table><tr><th>Number</th><th>Text</th></tr>${repeat((index) => `<tr><td>${index}</td><td>${sentence(index)}</td></tr>`)}</table>`,
    listing: () =>
      `<highlight language="c">${repeat((index) => `static int answer_${index}(request *r) { return send(r, "from the cache", ${index}); }\n`)}</highlight>`,
  };
  const file = path.join(scratch, "block.xml");
  writeFileSync(
    file,
    `<manualpage><title>One block</title><summary>${blocks[kind]()}</summary></manualpage>`,
  );
  return ours("page", file, "-o", output, "--no-cache");
}

/** Each case has a name, a way to run it, and the name of the case that it is compared with. */
function listCases() {
  const release = () =>
    ours("release", "--root", root, "-o", path.join(scratch, "release"), "--no-cache");
  const cases = [
    peer && { name: "peer book", run: () => theirs("book") },
    { name: "book --no-cache", run: () => book(root, "--no-cache"), against: "peer book" },
    { name: "book, warm cache", run: cached, against: "peer book" },
    { name: "book, core.xml edited", run: afterEdit, against: "peer book" },
    peer && { name: "peer core", run: () => theirs("core") },
    {
      name: "page core.xml --no-cache",
      run: () => ours("page", core, "-o", output, "--no-cache"),
      against: "peer core",
    },
    flags.lang && {
      name: `book --lang ${flags.lang} --no-cache`,
      run: () => book(root, "--no-cache", "--lang", flags.lang),
      against: "peer book",
    },
    flags.grown && {
      name: "grown book --no-cache",
      run: () => book(flags.grown, "--no-cache"),
      against: "book --no-cache",
      once: true,
    },
    flags.release && { name: "release --no-cache", run: release, against: "peer book", once: true },
    ...["paragraph", "table", "listing"].flatMap((kind) => [
      { name: `${kind}, 100k characters`, run: () => oneBlock(kind, 100), once: true },
      {
        name: `${kind}, 1M characters`,
        run: () => oneBlock(kind, 1000),
        against: `${kind}, 100k characters`,
        once: true,
      },
    ]),
  ];
  return cases.filter(Boolean).map((entry) => ({ ...entry, samples: [] }));
}

function median(samples, key) {
  const values = samples.map((sample) => sample[key]).sort((a, b) => a - b);
  return (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
}

function report(cases) {
  const figure = (value, digits, width) =>
    (Number.isFinite(value) ? value.toFixed(digits) : "").padStart(width);
  console.log(
    `${cpus().length} x ${cpus()[0].model}, Node ${process.version}, medians of ${flags.runs}\n`,
  );
  console.log(`${"".padEnd(30)} seconds  peak MiB  file MB   ratio`);
  for (const { name, samples, against } of cases) {
    const other = cases.find((entry) => entry.name === against);
    const seconds = median(samples, "seconds");
    const figures =
      figure(seconds, 2, 8) +
      figure(median(samples, "mebibytes"), 0, 10) +
      figure(median(samples, "megabytes"), 1, 9);
    const ratio = other
      ? `${figure(seconds / median(other.samples, "seconds"), 2, 8)} of ${against}`
      : "";
    console.log(name.padEnd(30) + figures + ratio);
  }
}

try {
  // A copy, since one case edits a file.
  cpSync(givenRoot, root, { recursive: true });
  for (const name of ["", ...readdirSync(root, { recursive: true })]) {
    chmodSync(path.join(root, name), 0o755);
  }
  cached();

  const cases = listCases();
  for (let round = 0; round < Number(flags.runs); round++) {
    for (const { run, samples, once } of cases) if (round === 0 || !once) samples.push(run());
  }
  report(cases);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
