import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { runTool, type Sample, timed, timeWatch } from "./measure.js";

export interface Case {
  name: string;
  /** Runs it with the tool of one checkout. */
  run: (checkout: string) => Promise<Sample>;
  /** The case that its time is given as a share of. */
  against?: string;
  /** Whether it is too long to run in every round. */
  once?: boolean;
  /** Whether it is run with today's code alone. */
  todayOnly?: boolean;
}

export interface Inputs {
  /** A copy of the manual, since some cases edit it. */
  root: string;
  scratch: string;
  peer?: string;
  grown?: string;
  since?: string;
}

const BLOCKS: Record<string, (count: number) => string> = {
  "table rows": (count) =>
    `<table><tr><th>Number</th><th>Text</th></tr>${repeated(count, (at) => `<tr><td>${at}</td><td>Request ${at} is answered from the <code>cache</code>.</td></tr>`)}</table>`,
  "listing lines": (count) =>
    `<highlight language="config">${repeated(count, (at) => `RewriteRule "^/old/${at}/(.*)$" "/new/${at}/$1" [R=301,L]`)}</highlight>`,
};

function repeated(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => line(index)).join("\n");
}

function virtualHost(number: number): string {
  return `<VirtualHost *:80>
  ServerName www.${number}.example
  DocumentRoot /srv/${number}
  ErrorLog logs/${number}.log
  Redirect /old /new
  <Directory /srv/${number}>
    Options -Indexes
    Require all granted
  </Directory>
</VirtualHost>`;
}

export function listCases({ root, scratch, peer, grown, since }: Inputs): Case[] {
  const output = path.join(scratch, "out.pdf");
  const core = path.join(root, "mod", "core.xml");
  const own = (checkout: string, name: string): string =>
    path.join(scratch, `${name}-${path.basename(checkout)}`);
  const book = (checkout: string, from: string, ...args: string[]): Promise<Sample> =>
    runTool(checkout, ["book", "--root", from, "-o", output, ...args], output);
  const page = (checkout: string, file: string, ...args: string[]): Promise<Sample> =>
    runTool(checkout, ["page", file, "-o", output, "--no-cache", ...args], output);
  const edit = (file: string): void =>
    writeFileSync(
      file,
      readFileSync(file, "utf8").replace("<usage>", `<usage><p>Edited at ${Date.now()}.</p>`),
    );
  const editCore = (): void => edit(core);
  const rebuild = async (checkout: string, change: () => void): Promise<Sample> => {
    const cache = ["--cache-dir", own(checkout, "cache")];
    await book(checkout, root, ...cache);
    change();
    return book(checkout, root, ...cache);
  };
  const rebuildLonger = async (checkout: string): Promise<Sample> => {
    // The cache of an earlier round would already hold the longer book.
    rmSync(own(checkout, "cache"), { recursive: true, force: true });
    const before = readFileSync(core, "utf8");
    const longer = before.replace("<usage>", `<usage>${"<p>A line.</p>".repeat(100)}`);
    const sample = await rebuild(checkout, () => writeFileSync(core, longer));
    writeFileSync(core, before);
    return sample;
  };
  const release = (checkout: string): Promise<Sample> =>
    runTool(checkout, [
      "release",
      "--root",
      root,
      "-o",
      own(checkout, "release"),
      "--cache-dir",
      own(checkout, "parts"),
    ]);
  const coldRelease = (checkout: string): Promise<Sample> => {
    for (const name of ["release", "parts"]) {
      rmSync(own(checkout, name), { recursive: true, force: true });
    }
    return release(checkout);
  };
  const uncachedRelease = (checkout: string): Promise<Sample> => {
    const folder = own(checkout, "uncached");
    rmSync(folder, { recursive: true, force: true });
    return runTool(checkout, ["release", "--root", root, "-o", folder, "--no-cache"]);
  };
  const nextRelease = async (checkout: string, change = (): void => {}): Promise<Sample> => {
    await release(checkout);
    change();
    return release(checkout);
  };
  const checkEdit = async (checkout: string, file: string): Promise<Sample> => {
    const git = (...args: string[]): unknown =>
      execFileSync(
        "git",
        ["-c", "user.name=bench", "-c", "user.email=bench@example.org", ...args],
        { cwd: root },
      );
    const args = ["check", "--staged", "--root", root, "--cache-dir", own(checkout, "cache")];
    git("init", "-q");
    git("add", "-A");
    git("commit", "-q", "--allow-empty", "-m", "Before the edit");
    const editAndCheck = (): Promise<Sample> => {
      edit(file);
      git("add", "-A");
      return runTool(checkout, args);
    };
    await editAndCheck(); // Only a check of a real change fills the cache.
    const sample = await editAndCheck();
    rmSync(path.join(root, ".git"), { recursive: true });
    return sample;
  };
  const ofPeer = (what: string): Case[] =>
    peer
      ? [{ name: `peer ${what}`, run: () => timed(peer, [what, output], output), todayOnly: true }]
      : [];
  const oneBlock = (kind: string, count: number): Case => ({
    name: `${count} ${kind}`,
    run(checkout) {
      const file = path.join(scratch, "block.xml");
      writeFileSync(
        file,
        `<manualpage><title>One block</title><summary>${BLOCKS[kind]!(count)}</summary></manualpage>`,
      );
      return page(checkout, file);
    },
    against: count > 10_000 ? `10000 ${kind}` : undefined,
    once: true,
    todayOnly: true,
  });

  const rewritten = (count: number): Case => ({
    name: `${count} changed lines`,
    run(checkout) {
      const [before, now] = ["before", "now"].map((word) => {
        const half = count / 2;
        const prose = repeated(
          half,
          (at) => `<p>Request ${at} is answered ${word} from the cache.</p>`,
        );
        const listing = `<pre>${repeated(half, (at) => `Alias /${at} /${word}/${at}`)}</pre>`;
        const folder = path.join(scratch, word);
        mkdirSync(folder, { recursive: true });
        writeFileSync(
          path.join(folder, "lines.xml"),
          `<manualpage><title>Lines</title><summary>${prose}${listing}</summary></manualpage>`,
        );
        return folder;
      });
      return page(checkout, path.join(now!, "lines.xml"), "--since", before!, "--redline");
    },
    against: count > 4000 ? "4000 changed lines" : undefined,
    once: true,
    todayOnly: true,
  });

  const virtualHosts = (count: number): Case => ({
    name: `${count} virtual hosts`,
    run(checkout) {
      const folder = path.join(scratch, `hosts-${count}`);
      mkdirSync(path.join(folder, "sites"), { recursive: true });
      for (let at = 0; at < count; at++) {
        writeFileSync(path.join(folder, "sites", `${at}.conf`), virtualHost(at));
      }
      const config = path.join(folder, "httpd.conf");
      writeFileSync(config, "Include sites/*.conf");
      // So short a book leaves little but the configuration to time.
      return book(checkout, root, "--no-cache", "--config", config, "--only", "glossary");
    },
    against: count > 1000 ? "1000 virtual hosts" : undefined,
    todayOnly: true,
  });

  const cases: (Case | "" | undefined)[] = [
    ...ofPeer("book"),
    {
      name: "cold book",
      run: (checkout) => book(checkout, root, "--no-cache"),
      against: "peer book",
    },
    since && {
      name: "book with changes",
      run: (checkout) => book(checkout, root, "--no-cache", "--since", since),
      against: "cold book",
      todayOnly: true,
    },
    since && {
      name: "redline book",
      run: (checkout) => book(checkout, root, "--no-cache", "--since", since, "--redline"),
      against: "cold book",
      todayOnly: true,
    },
    {
      name: "book after an edit",
      run: (checkout) => rebuild(checkout, editCore),
      against: "peer book",
    },
    { name: "book after new pages", run: rebuildLonger, against: "peer book" },
    ...ofPeer("core"),
    { name: "cold page", run: (checkout) => page(checkout, core), against: "peer core" },
    {
      name: "one paragraph",
      run(checkout) {
        const file = path.join(scratch, "one.xml");
        writeFileSync(
          file,
          "<manualpage><title>One</title><summary><p>Text.</p></summary></manualpage>",
        );
        return page(checkout, file);
      },
    },
    {
      name: "watch",
      run: (checkout) =>
        timeWatch(
          checkout,
          ["page", core, "-o", output, "--cache-dir", own(checkout, "cache")],
          editCore,
        ),
      against: "cold page",
    },
    grown && {
      name: "grown book",
      run: (checkout) => book(checkout, grown, "--no-cache"),
      against: "cold book",
      once: true,
    },
    ...["mod_alias", "core"].map((name) => ({
      name: `check an edit of ${name}`,
      run: (checkout: string) => checkEdit(checkout, path.join(root, "mod", `${name}.xml`)),
      todayOnly: true,
    })),
    { name: "cold release", run: coldRelease, once: true },
    { name: "release without a cache", run: uncachedRelease, once: true },
    { name: "unchanged release", run: nextRelease, against: "cold release", once: true },
    {
      name: "release after an edit",
      run: (checkout) => nextRelease(checkout, editCore),
      against: "cold release",
      once: true,
    },
    ...Object.keys(BLOCKS).flatMap((kind) => [oneBlock(kind, 10_000), oneBlock(kind, 100_000)]),
    rewritten(4000),
    rewritten(40_000),
    virtualHosts(1000),
    virtualHosts(10_000),
  ];
  return cases.filter((entry) => typeof entry === "object");
}
