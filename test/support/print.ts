import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { expect } from "vitest";
import { book, page } from "../../src/index.js";
import { FIXTURES, folderWith, manualPage, PROJECT } from "./files.js";
import { inspect, type Pdf } from "./inspect.js";
import { structureOf } from "./structure.js";

export const MAIN = path.join(PROJECT, "dist", "code", "main.js");
export const MARGINS = { top: 64, bottom: 64, inner: 88, outer: 104 };
export const OVERHANG = 40;

async function opened(result, warnings: string[]) {
  // An unexpected warning fails the test.
  expect(result.diagnostics.filter(({ code }) => !warnings.includes(code))).toEqual([]);
  expect(
    warnings.filter((code) => !result.diagnostics.some((found) => found.code === code)),
  ).toEqual([]);
  return { ...(await inspect(result.outputs[0].file)), result, file: result.outputs[0].file };
}

export async function printFile(file: string, { warnings = [], ...options } = {}) {
  return opened(
    await page({ files: [file], output: folderWith(), cache: false, ...options }),
    warnings,
  );
}

/** Prints some blocks as a lone file. `template` has the settings that differ from the default. */
export function printBody(body: string, options = {}) {
  return printXml(manualPage(body), options);
}

export function printXml(
  xml: string | Uint8Array,
  { files = {}, template = undefined, name = "trial.xml", ...options } = {},
) {
  const folder = folderWith({
    [name]: xml,
    "template.json": JSON.stringify({ version: 1, ...template }),
    ...files,
  });
  return printFile(path.join(folder, name), {
    template: path.join(folder, "template.json"),
    ...options,
  });
}

export async function printBook({ root = FIXTURES, warnings = [], ...options } = {}) {
  const result = await book({ root, output: folderWith(), jobs: 1, ...options });
  // No sitemap lists what a test adds.
  const hasUnlisted = result.diagnostics.some(({ code }) => code === "unlisted-document");
  return opened(result, hasUnlisted ? ["unlisted-document", ...warnings] : warnings);
}

/** The errors of a file that cannot be printed. */
export async function errorsOf(xml: string | Uint8Array, files = {}, options = {}) {
  const folder = folderWith({ "manual/trial.xml": xml, ...files });
  const result = await page({
    files: [path.join(folder, "manual", "trial.xml")],
    output: folder,
    cache: false,
    ...options,
  });
  expect(result).toMatchObject({ ok: false, outputs: [] });
  return result.diagnostics.filter(({ severity }) => severity === "error");
}

export function cli(args: string[], { env = {}, ...options } = {}) {
  const run = spawnSync(process.execPath, [MAIN, ...args], {
    cwd: folderWith(),
    env: { ...process.env, ...env },
    ...options,
  });
  return {
    status: run.status,
    stdout: run.stdout?.toString(),
    bytes: run.stdout,
    stderr: run.stderr.toString(),
  };
}

/** Starts the command line, for tests that act while it runs. */
export function startCli(args: string[], options = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], options);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => (output += chunk));
  }
  return {
    child,
    exit: once(child, "close").then(([code]) => code),
    output: () => output,
    waitFor: (pattern: RegExp) => expect.poll(() => output, { timeout: 60_000 }).toMatch(pattern),
  };
}

export function isInstalled(program: string) {
  return spawnSync(program, ["--version"]).error === undefined;
}

/**
 * No text leaves the text area, and none is printed over other text. Code and table cells may extend
 * into the margins, and with `anyMayBeWide` so may text of any kind, as it does inside a wide table.
 */
export function expectTidy(pdf: Pdf, margins = MARGINS, { anyMayBeWide = false } = {}) {
  const faults = [];
  const room = Math.max(0, Math.min(OVERHANG, margins.inner - 36, margins.outer - 36));
  for (const { index, width, height, body, items } of pdf.pages) {
    for (const { text, tag, x, y, size, width: length } of body.filter((item) =>
      item.text.trim(),
    )) {
      const overhang = anyMayBeWide || ["Code", "TD", "TH"].includes(tag) ? room : 0;
      const isInside =
        x >= margins.inner - overhang - 0.1 &&
        x + length <= width - margins.outer + overhang + 0.3 &&
        y - size * 0.7 >= margins.top - 0.1 &&
        y <= height - margins.bottom;
      if (!isInside) faults.push(`page ${index}: "${text}" is outside at ${x}, ${y}`);
    }
    const inked = items.filter((item) => item.text.trim()).sort((a, b) => a.y - b.y);
    inked.forEach((a, at) => {
      for (
        let next = at + 1;
        next < inked.length && inked[next].y - a.y < Math.min(a.size, inked[next].size) * 0.75;
        next++
      ) {
        const b = inked[next];
        // Half of a full-width mark is blank, and two that meet are closed up.
        const allowed = /[、。（）「」]$/.test(a.x < b.x ? a.text : b.text)
          ? a.size / 2 + 0.1
          : 0.6;
        if (Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x) > allowed) {
          faults.push(`page ${index}: "${a.text}" overprints "${b.text}"`);
        }
      }
    });
  }
  expect(faults).toEqual([]);
}

/** All the tagged text in the order of the structure tree, with no white space. */
export async function readingOrder(pdf: Pdf) {
  const { leaves } = await structureOf(pdf.file);
  const texts = pdf.pages.map(({ body }) => {
    const byMark = new Map();
    for (const { id, text } of body) {
      const mark = Number(id.split("_mc")[1]);
      byMark.set(mark, (byMark.get(mark) ?? "") + text);
    }
    return byMark;
  });
  const read = leaves.filter(
    ({ roles }) => !roles.some((role) => ["Note", "Reference"].includes(role)),
  );
  return read
    .map(({ page: index, mark }) => texts[index].get(mark) ?? "")
    .join("")
    .replace(/\s/g, "");
}

/** Each page reference, as the text of the link that it follows and the page's number. */
export function referencesOn({ items, links }) {
  const marks = items.filter(({ tag }) => tag === "Artifact");
  return links.flatMap(({ text, right, y }) => {
    const after = marks.filter(
      (mark) => Math.abs(mark.y - y) < 5 && mark.x > right - 1 && mark.x < right + 20,
    );
    const number = /^\s*\((?:\p{L}\. ?)?(\d+)/u.exec(after.map((mark) => mark.text).join(""))?.[1];
    return number ? [[text, number]] : [];
  });
}
