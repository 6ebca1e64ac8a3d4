import path from "node:path";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** The folders of src/, each with those that it may import. docs/architecture.md explains them. */
const MAY_IMPORT = {
  base: [],
  model: ["base"],
  "read/source": ["base", "model"],
  "read/xml": ["base", "model", "read/source"],
  "read/css": ["base", "read/source"],
  "read/html": ["base", "model", "read/source", "read/xml", "read/css"],
  "read/svg": ["base", "model", "read/source", "read/xml", "read/css"],
  "read/images": ["base", "model", "read/source", "read/svg"],
  "read/files": ["base", "read/source", "read/xml", "read/html"],
  "read/config": ["base", "read/source"],
  "read/manual": ["base", "model", "read/source", "read/files"],
  "read/content": [
    "base",
    "model",
    "read/source",
    "read/css/values.js",
    "read/images",
    "read/files",
    "read/manual",
    "read/html/names.js",
  ],
  template: ["base", "read/source"],
  "typeset/text": ["base", "model", "template/design.js"],
  "typeset/layout": ["base", "model", "template/design.js", "typeset/text"],
  "typeset/draw": ["base", "model", "template/design.js", "typeset/text", "typeset/layout"],
  cache: ["base"],
  merge: ["base", "model", "template/design.js", "typeset/text", "typeset/draw", "cache"],
  changes: ["base", "model", "read"],
  "general-index": ["base", "model", "template/design.js", "read/files", "read/manual"],
  tasks: [
    "base",
    "model",
    "read",
    "template",
    "typeset",
    "merge",
    "changes",
    "general-index",
    "cache",
  ],
  run: [
    "base",
    "model",
    "read/source",
    "read/files",
    "template",
    "changes/list.js",
    "server/finding.js",
    "cache",
    "tasks",
  ],
  documents: ["base", "model", "read", "changes", "tasks", "run"],
  server: ["base", "model", "read", "changes", "tasks", "run", "documents"],
  "book/selection": [
    "base",
    "read",
    "changes",
    "tasks",
    "documents",
    "server",
    "book/book-contents.js",
  ],
  book: [
    "base",
    "model",
    "read/source",
    "read/files",
    "read/manual",
    "template/design.js",
    "tasks",
    "run",
    "documents",
  ],
  check: ["base", "model", "read", "changes", "cache", "tasks", "run", "documents"],
  release: ["base", "model", "read", "merge/import", "cache", "run", "documents", "book"],
  commands: [
    "base",
    "model",
    "read",
    "changes",
    "run",
    "documents",
    "server",
    "book",
    "check",
    "release",
  ],
  cli: ["base", "read", "run/log.js", "commands", "index.js"],
  "index.ts": ["base", "read/manual", "changes", "server/finding.js", "run", "commands"],
  "main.ts": ["v8-flags.js", "cli"],
  "v8-flags.ts": [],
};

const SOURCE = path.join(import.meta.dirname, "src");

/** Keeps each folder to the imports that are listed for it. */
const boundaries = {
  create(context) {
    const nameOf = (file) => path.relative(SOURCE, file).replaceAll(path.sep, "/");
    const isIn = (name, folder) => name === folder || name.startsWith(`${folder}/`);
    const own = Object.keys(MAY_IMPORT).find((folder) => isIn(nameOf(context.filename), folder));
    if (!own) {
      return {
        Program: (node) => context.report({ node, message: "List this folder in MAY_IMPORT." }),
      };
    }
    const check = ({ source }) => {
      if (!source?.value?.startsWith(".")) return;
      const name = nameOf(path.resolve(path.dirname(context.filename), source.value));
      if ([own, ...MAY_IMPORT[own]].some((folder) => isIn(name, folder))) return;
      const allowed = MAY_IMPORT[own].join(", ") || "itself";
      context.report({ node: source, message: `src/${own} may import only ${allowed}.` });
    };
    return { ImportDeclaration: check, ImportExpression: check, ExportNamedDeclaration: check };
  },
};

export default defineConfig(
  { ignores: ["dist"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      curly: ["error", "multi-line"],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  { files: ["website/*.js"], languageOptions: { globals: globals.browser } },
  {
    files: ["src/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { project: { rules: { boundaries } } },
    rules: {
      "project/boundaries": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
      // Encodings, XML and terminals are all about control and combining characters.
      "no-control-regex": "off",
      "no-misleading-character-class": "off",
    },
  },
);
