import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** The folders of src/, each with those that it may import. docs/architecture.md explains them. */
const MAY_IMPORT = {
  base: [],
  model: ["base"],
  source: ["base", "model"],
  design: ["base", "model", "source"],
  manual: ["base", "model", "source"],
  content: ["base", "model", "source", "manual"],
  text: ["base", "model"],
  layout: ["base", "model", "text"],
  pdf: ["base", "model", "text", "layout"],
  bind: ["base", "model", "text", "layout", "pdf"],
  book: ["base", "model", "manual"],
  build: [
    "base",
    "model",
    "source",
    "design",
    "manual",
    "content",
    "text",
    "layout",
    "pdf",
    "bind",
    "book",
  ],
  release: ["base", "model", "source", "manual", "build"],
  commands: ["base", "manual", "build", "release"],
  cli: ["base", "manual", "index.js"],
};

function importRule([folder, allowed]) {
  const regex = `^\\.\\./(?!(${allowed.join("|")})(/|$))`;
  const message = `src/${folder} may import only ${allowed.join(", ") || "itself"}.`;
  const dynamic = `ImportExpression[source.value=/${regex.replaceAll("/", "\\u002f")}/]`;
  return {
    files: [`src/${folder}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex, message }] }],
      "no-restricted-syntax": ["error", { selector: dynamic, message }],
    },
  };
}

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
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_$" }],
      // Encodings, XML and terminals are all about control and combining characters.
      "no-control-regex": "off",
      "no-misleading-character-class": "off",
    },
  },
  Object.entries(MAY_IMPORT).map(importRule),
);
