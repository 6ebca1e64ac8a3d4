// Compiles src/ into dist/. Its arguments go to the compiler.
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";

rmSync("dist", { recursive: true, force: true });
try {
  const args = ["node_modules/typescript/bin/tsc", ...process.argv.slice(2)];
  execFileSync(process.execPath, args, { stdio: "inherit" });
} catch {
  process.exit(1); // The compiler has said what is wrong.
}
chmodSync("dist/code/main.js", 0o755);
