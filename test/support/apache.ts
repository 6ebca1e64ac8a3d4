// Runs Debian's apache2 on loopback, as the judge of what a configuration does.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import net from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { vi } from "vitest";
import { folderWith, writeFiles } from "./files.js";

export const APACHE = "/usr/sbin/apache2";
export const MODULES = "/usr/lib/apache2/modules";

export const loads = (...names) =>
  names.map((name) => `LoadModule ${name}_module ${MODULES}/mod_${name}.so`).join("\n");

async function freePort() {
  const probe = net.createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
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
    loads(..."mpm_event authz_core alias dir mime negotiation setenvif headers".split(" ")),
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
  const server = spawn(APACHE, ["-f", file, "-DFOREGROUND"], {
    stdio: "inherit",
    detached: true,
  });
  const origin = `http://127.0.0.1:${port}`;
  await vi.waitFor(() => fetch(origin), { timeout: 20_000 });
  return { origin, stop: async () => server.kill() && (await once(server, "close")) };
}

function accepts(port) {
  return new Promise((resolve) => {
    const socket = net.connect(port, "127.0.0.1", () => resolve(true) ?? socket.destroy());
    socket.on("error", () => resolve(false));
  });
}

function request(port, page, { tls, ...options } = {}) {
  return new Promise((resolve) => {
    const target = { host: "127.0.0.1", port, path: page, agent: false, ...options, ...tls };
    const sent = (tls ? https : http).get(target, async (response) => {
      const body = Buffer.concat(await response.toArray()).toString();
      resolve({ status: response.statusCode, headers: response.headers, body });
    });
    sent.on("error", () => resolve({ status: 0 }));
  });
}

/**
 * Starts a server and gives what `ask` finds out about it, or `{ refusal }` if it does not start. By
 * default it asks for the status of a page.
 */
export async function serve(text, files = {}, ask = async (get) => (await get("/a.html")).status) {
  // The server gives up root's rights, so its folder must be open to all.
  const root = mkdtempSync(path.join(tmpdir(), "apache-"));
  chmodSync(root, 0o755);
  const port = await freePort();
  const start = `Listen 127.0.0.1:${port}\nServerName localhost\nUser nobody\nGroup nogroup
PidFile pid\nDefaultRuntimeDir .\nErrorLog /dev/stderr\nDocumentRoot pages`;
  writeFiles(root, { "pages/a.html": "Heron", ...files, "httpd.conf": `${start}\n${text}\n` });
  // Its own session keeps the signal that ends its children from reaching the test.
  const server = spawn("sh", ["-c", `exec ${APACHE} -DFOREGROUND -d "$PWD" -f httpd.conf 2>log`], {
    cwd: root,
    detached: true,
    stdio: "ignore",
  });
  const exited = once(server, "exit");
  try {
    while (server.exitCode === null && !(await accepts(port))) await sleep(20);
    // The port opens before the modules have started, and only an answer shows that they have.
    const get = (page, options) => request(port, page, options);
    const isUp = server.exitCode === null && (await get("/none")).status !== 0;
    if (isUp) return await ask(get, root);
    await exited;
    return { refusal: readFileSync(path.join(root, "log"), "utf8") };
  } finally {
    server.kill();
    await exited;
    rmSync(root, { recursive: true });
  }
}
