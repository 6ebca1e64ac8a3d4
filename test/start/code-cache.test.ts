import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { FIXTURES, folderWith } from "../support/files.js";
import { cli } from "../support/print.js";

/** Prints whether V8 took the code cache, in each thread that loads the bundle. */
const SPY = `
  const vm = require("node:vm");
  vm.Script = class extends vm.Script {
    constructor(code, options) {
      super(code, process.env.WITHOUT_CACHE ? { ...options, cachedData: Buffer.from("damaged") } : options);
      require("node:fs").appendFileSync(__dirname + "/log", this.cachedDataRejected + " ");
    }
  };
  require("node:module").syncBuiltinESMExports();`;

function printWith(env) {
  const folder = folderWith({ "spy.cjs": SPY });
  const { status, bytes } = cli(
    ["book", "--root", FIXTURES, "--no-cache", "--jobs", "2", "-o", "-"],
    {
      env: {
        NODE_OPTIONS: `--require "${folder}/spy.cjs"`,
        SOURCE_DATE_EPOCH: "1700000000",
        ...env,
      },
    },
  );
  expect(status).toBe(0);
  return { bytes, rejected: readFileSync(path.join(folder, "log"), "utf8") };
}

test("every thread of the command line starts from the code cache, and prints the same without it", () => {
  const [usual, without] = [printWith({}), printWith({ WITHOUT_CACHE: "1" })];
  expect(usual.rejected).toBe("false false false ");
  expect(without.rejected).toBe("true true true ");
  expect(without.bytes.equals(usual.bytes)).toBe(true);
});
