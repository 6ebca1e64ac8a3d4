// The links between the pages of the docs. test/system/docs.test.ts runs their examples.
import { existsSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { DOC_PAGES, textOfPage } from "./support/docs.js";
import { PROJECT } from "./support/files.js";

const anchorsOf = (page) =>
  [...textOfPage(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each([...DOC_PAGES, "CONTRIBUTING.md", "data/index/README.md"])(
  "every link of %s leads to a file and a heading",
  (page) => {
    const links = [...textOfPage(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]+))?\)/g)];
    const dead = links.filter(([, file, anchor]) => {
      const target = file ? path.join(path.dirname(page), file) : page;
      if (!existsSync(path.join(PROJECT, target))) return true;
      return anchor !== undefined && !anchorsOf(target).includes(anchor);
    });
    expect(dead.map(([link]) => link)).toEqual([]);
  },
);
