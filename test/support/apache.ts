import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import path from "node:path";
import { vi } from "vitest";
import { folderWith } from "./files.js";

const MODULES = "mpm_event authz_core alias dir mime negotiation setenvif headers".split(" ");

async function freePort() {
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const { port } = listener.address();
  await once(listener.close(), "close");
  return port;
}

/** Starts Debian's apache2 with some lines of configuration. It may read `served`. */
export async function startApache(served: string, lines: string[]) {
  const folder = folderWith();
  // The server drops root.
  for (let each = served; each.startsWith(process.env.TEST_SCRATCH); each = path.dirname(each)) {
    chmodSync(each, 0o755);
  }
  const port = await freePort();
  const configuration = [
    ...MODULES.map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`),
    `ServerRoot "${folder}"`,
    "ServerName localhost",
    `Listen 127.0.0.1:${port}`,
    "PidFile httpd.pid",
    "ErrorLog error.log",
    "TypesConfig /dev/null",
    "User www-data",
    "Group www-data",
    `DocumentRoot "${folder}"`,
    ...lines,
  ];
  const file = path.join(folder, "httpd.conf");
  writeFileSync(file, configuration.join("\n"));
  const server = spawn("/usr/sbin/apache2", ["-f", file, "-DFOREGROUND"], {
    stdio: "inherit",
    detached: true,
  });
  const origin = `http://127.0.0.1:${port}`;
  await vi.waitFor(() => fetch(origin), { timeout: 20_000 });
  return { origin, stop: async () => server.kill() && (await once(server, "close")) };
}
