import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { loadDesign } from "../../src/template/load-design.js";
import { jsonSchema } from "../../src/template/schema.js";
import { folderWith, PROJECT } from "../support/files.js";

const designOf = (text) =>
  loadDesign({ template: path.join(folderWith({ "t.json": text }), "t.json") });

test("comments, trailing commas, quoted numbers, any letter case and $schema are read", () => {
  const design = designOf(`// Ours
{ "$schema": "x", "version": "1", "extends": "Compact", "paper": "Letter", "justify": "False",
  "sizes": { "text": "11", }, "margins": { "top": "1IN" }, "lineHeight": { "text": "1.5" }, /* end */ }`);
  expect(design).toMatchObject({
    paper: { width: 612 },
    justify: false,
    sizes: { text: 11 },
    margins: { top: 72 },
    lineHeight: { text: 1.5 },
  });
});

test.each([
  ["UTF-16 with a mark", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16BE with none", (text) => Buffer.from(text, "utf16le").swap16()],
  ["UTF-8 with a mark", (text) => `\ufeff${text}`],
])("%s is read", (_, save) => {
  expect(designOf(save('{"version": 1, "watermark": "Köln"}')).watermark).toBe("Köln");
});

test.each([
  [Buffer.from('{"version": 1,\r"watermark": "Köln"}', "latin1"), "save the template as UTF-8"],
  ['{"version": 1, "justify": true,\n"justify": false}', "given twice"],
])("what would be misread is refused at its line (%#)", (text, message) => {
  expect(() => designOf(text)).toThrow(
    expect.objectContaining({
      diagnostic: expect.objectContaining({ line: 2, message: expect.stringContaining(message) }),
    }),
  );
});

test("the JSON Schema that is shipped is today's, and explains every key of the default", () => {
  const read = (name) => JSON.parse(readFileSync(path.join(PROJECT, "templates", name), "utf8"));
  const schema = read("template.schema.json");
  expect(schema).toEqual(jsonSchema());
  const visit = (settings, { properties }) => {
    for (const [key, value] of Object.entries(settings)) {
      expect(properties[key].description).toMatch(/\w/);
      if (properties[key].properties) visit(value, properties[key]);
    }
  };
  visit(read("default.json"), schema);
});
