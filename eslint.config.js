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
  "read/html": ["base", "model", "read/source"],
  "read/images": ["base", "model", "read/source", "read/xml"],
  "read/manual": ["base", "model", "read/source", "read/xml", "read/html"],
  "read/content": ["base", "model", "read/source", "read/html", "read/images", "read/manual"],
  "read/changes": ["base", "model"],
  template: ["base", "model", "read/source"],
  "typeset/text": ["base", "model"],
  "typeset/layout": ["base", "model", "typeset/text"],
  "typeset/draw": ["base", "model", "typeset/text", "typeset/layout"],
  merge: ["base", "model", "typeset/text", "typeset/draw"],
  book: ["base", "model", "read/manual"],
  cache: ["base"],
  workers: ["base", "commands/tasks"],
  release: ["base", "read/source", "read/manual"],
  start: ["cli/tuning.js", "index.js"],
  cli: ["base", "read/manual", "commands", "index.js"],
};

const SOURCE = path.join(import.meta.dirname, "src");

/** Keeps each folder to the imports that are listed for it. `commands/` joins them all. */
const boundaries = {
  create(context) {
    const nameOf = (file) => path.relative(SOURCE, file).replaceAll(path.sep, "/");
    const isIn = (name, folder) => name === folder || name.startsWith(`${folder}/`);
    const own = Object.keys(MAY_IMPORT).find((folder) => isIn(nameOf(context.filename), folder));
    const check = ({ source }) => {
      if (!own || !source?.value?.startsWith(".")) return;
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
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_$" }],
    },
  },
  {
    files: ["src/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { project: { rules: { boundaries } } },
    rules: {
      "project/boundaries": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_$" }],
      // Encodings, XML and terminals are all about control and combining characters.
      "no-control-regex": "off",
      "no-misleading-character-class": "off",
    },
  },
);
