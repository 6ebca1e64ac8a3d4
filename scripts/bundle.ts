// Joins our code and the libraries that most runs need into one function, which src/start/bundle.ts
// calls. Node 20 has a code cache for scripts, but none for modules.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { build, type Metafile, type Plugin } from "esbuild";
import { GRAMMARS } from "../src/read/content/highlight.js";

/** These find their WebAssembly beside themselves, so Node must import them. */
const IMPORTED = ["harfbuzzjs", "libxml2-wasm"];

/** pdfkit loads these at once, in a fifth of a second, and is never asked for what they do. */
const UNUSED_BY_PDFKIT = ["fontkit", "linebreak", "png-js"];

/** Of pdf-lib only what reads a PDF. The rest would be started too, and unpack its standard fonts. */
const STAND_INS: Record<string, string> = {
  "pdf-lib": [
    ...reexports("objects", "PDFArray PDFBool PDFDict PDFHexString PDFName PDFNumber"),
    ...reexports("objects", "PDFRawStream PDFRef PDFString"),
    ...reexports("parser", "PDFObjectParser PDFParser"),
    ...reexports("structures", "PDFCatalog PDFPageLeaf PDFPageTree"),
    'export { decodePDFRawStream } from "pdf-lib/es/core/streams/decode.js";',
    'export { ParseSpeeds } from "pdf-lib/es/api/PDFDocumentOptions.js";',
  ].join("\n"),
  "@pdf-lib/standard-fonts": "export const FontNames = {};",
};

function reexports(folder: string, names: string): string[] {
  return names
    .split(" ")
    .map((name) => `export { default as ${name} } from "pdf-lib/es/core/${folder}/${name}.js";`);
}

/** A function cannot hold `import` statements, so each becomes a call of one of its parameters. */
const outsideModules: Plugin = {
  name: "outside modules",
  setup(bundler) {
    // One of fontkit's libraries would read a table from beside itself. This form has it inline.
    bundler.onResolve({ filter: /^#binary-trie$/ }, ({ resolveDir }) => ({
      path: path.join(resolveDir, "binaryTrie.browser.js"),
    }));
    bundler.onResolve({ filter: /^[^./]/ }, ({ path: name, importer, kind }) => {
      if (isBuiltin(name) && kind === "require-call") return { path: name, external: true };
      if (isBuiltin(name) || IMPORTED.includes(name)) return { path: name, namespace: "outside" };
      if (name in STAND_INS) return { path: name, namespace: "stand-in" };
      const isUnused =
        importer.split(path.sep).includes("pdfkit") && UNUSED_BY_PDFKIT.includes(name);
      return isUnused ? { path: name, namespace: "unused" } : undefined;
    });
    bundler.onLoad({ filter: /./, namespace: "outside" }, async ({ path: name }) => ({
      contents: await outsideModule(name),
    }));
    bundler.onLoad({ filter: /./, namespace: "stand-in" }, ({ path: name }) => ({
      contents: STAND_INS[name],
      resolveDir: ".",
    }));
    bundler.onLoad({ filter: /./, namespace: "unused" }, () => ({
      contents: "module.exports = {};",
    }));
  },
};

/** A module with the same exports as one outside. Those that nothing uses are dropped. */
async function outsideModule(name: string): Promise<string> {
  const names = Object.keys(await import(name)).filter((key) => key !== "default");
  return [
    `const whole = ${isBuiltin(name) ? "require" : "await importModule"}("${name}");`,
    "const pick = (key) => whole[key];",
    ...names.map((key) => `export const ${key} = /* @__PURE__ */ pick("${key}");`),
    "export default whole;",
  ].join("\n");
}

/** What `loadLibrary` is asked for in most runs. It finds all else in node_modules. */
const ON_FIRST_USE = [
  "entities/decode",
  "linebreak",
  "hyphen/patterns/en-us.js",
  "highlight.js/lib/core",
  ...[...GRAMMARS.values()].map((grammar) => `highlight.js/lib/languages/${grammar}`),
];

const ENTRY = `
  import { BUNDLED_LIBRARIES } from "./src/base/package.ts";
  ${ON_FIRST_USE.map((name) => `BUNDLED_LIBRARIES.set("${name}", () => require("${name}"));`).join("\n")}
  entries.library = () => require("./src/index.ts");
  entries.runCommandLine = () => import("./src/cli/main.ts");
  entries.runWorker = () => import("./src/commands/tasks/worker.ts");`;

export async function writeBundle(folder: string): Promise<void> {
  const { metafile, outputFiles } = await build({
    stdin: { contents: ENTRY, resolveDir: "." },
    write: false,
    banner: { js: '(function (entries, require, importModule, bundleUrl) {\n"use strict";' },
    footer: { js: "})" },
    define: { "import.meta.url": "bundleUrl" },
    bundle: true,
    plugins: [outsideModules],
    format: "esm",
    platform: "node",
    target: "node20",
    // A field that starts as `undefined` is set twice, and holds its numbers in boxes.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    // Every thread holds the text. Names stay, for stack traces and profiles.
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: "none",
    metafile: true,
  });
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, "bundle.js"), asAscii(outputFiles[0]!.text));
  writeFileSync(path.join(folder, "LICENSES.txt"), licencesOf(metafile));
}

/** esbuild leaves regular expressions as they are, and one wide character doubles a string's size. */
function asAscii(code: string): string {
  return code.replace(
    /[^\0-\x7f]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function licencesOf({ inputs }: Metafile): string {
  const packages = Object.keys(inputs).flatMap(
    (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  const notices = [...new Set(packages)].sort().map((folder) => {
    const read = (file: string): string => readFileSync(path.join(folder, file), "utf8");
    const { name, version, license } = JSON.parse(read("package.json")) as Record<string, string>;
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [`${name} ${version} (${license})`, ...files.map(read)].join("\n\n");
  });
  return notices.join(`\n\n${"-".repeat(80)}\n\n`);
}
