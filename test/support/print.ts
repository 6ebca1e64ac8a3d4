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

/** No text leaves the text area, and none is printed over other text. */
export function expectTidy(pdf: Pdf, margins = MARGINS) {
  const faults = [];
  for (const { index, width, height, body, items } of pdf.pages) {
    for (const { text, x, y, size, width: length } of body.filter((item) => item.text.trim())) {
      const isInside =
        x >= margins.inner - 0.1 &&
        x + length <= width - margins.outer + 0.3 &&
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

/** Each page reference, after the text of the link that it follows within the length of an arrow. */
export function referencesOn({ items, links, height }) {
  const isReference = ({ tag, text, y }) =>
    tag === "Artifact" && /^(\d+|–)$/.test(text) && y < height - 45 && y > 50;
  return items.filter(isReference).map(({ text, x, y }) => {
    const link = links.find(
      (each) => Math.abs(each.y - y) < 5 && x > each.right && x - each.right < 18,
    );
    return [link?.text, text];
  });
}
