// `loadOwn` reads the compiled code. A test runs the source, whose classes are not the same objects.
import { vi } from "vitest";

const loaded = vi.hoisted(() => new Map());

vi.mock("../../src/base/package.js", async (original) => ({
  ...(await original()),
  loadOwn: (name) => loaded.get(name),
}));

loaded.set("read/html/parse.js", await import("../../src/read/html/parse.js"));
loaded.set("read/svg/read.js", await import("../../src/read/svg/read.js"));
