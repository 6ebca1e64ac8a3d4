// Serves a release with Debian's apache2, configured by the very lines that the docs give.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import path from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { release } from "../../src/index.js";
import { folderWith, manualPage, manualWith, PROJECT } from "../support/files.js";

const MODULES = ["mpm_event", "authz_core", "alias", "mime", "negotiation", "setenvif", "headers"];
const ODD_NAMES = ["100%", "a%20b", "why?", "c#", "two words", '(a,b;"c")', "größe", "a:b", "d#/e"];
const folder = folderWith();
const site = path.join(folder, "pdf");
let server, origin;

async function freePort() {
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const { port } = listener.address();
  await once(listener.close(), "close");
  return port;
}

beforeAll(async () => {
  const files = [...ODD_NAMES.map((name) => `${name}.xml`), "only.xml.de", "only.xml.fr"];
  const root = manualWith(Object.fromEntries(files.map((name) => [name, manualPage("", name)])));
  expect((await release({ root, output: site })).ok).toBe(true);
  for (const parent of [folder, path.dirname(folder)]) chmodSync(parent, 0o755); // The server drops root.
  const documented = /```apache\n([^]*?)```/.exec(
    readFileSync(path.join(PROJECT, "docs", "release.md"), "utf8"),
  )[1];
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
    documented.replaceAll("/var/www/pdf", site),
  ];
  writeFileSync(path.join(folder, "httpd.conf"), configuration.join("\n"));
  server = spawn("/usr/sbin/apache2", ["-f", path.join(folder, "httpd.conf"), "-DFOREGROUND"], {
    stdio: "inherit",
    detached: true,
  });
  origin = `http://127.0.0.1:${port}/pdf`;
  await vi.waitFor(() => fetch(`${origin}/index.html`), { timeout: 20_000 });
});

afterAll(async () => {
  if (server?.kill()) await once(server, "close");
});

test.each([
  ...ODD_NAMES.map((name) => [
    `/${name.split("/").map(encodeURIComponent).join("/")}.var`,
    {},
    `${name}.pdf`,
  ]),
  ["/only.var", { "accept-language": "en" }, "only.de.pdf"],
  ["/only.var", { "accept-language": "fr" }, "only.fr.pdf"],
  ["/manual.var", { "accept-language": "de" }, "manual.de.pdf"],
  ["/manual.var", { "accept-language": "zh-CN,zh;q=0.9" }, "manual.zh-cn.pdf"],
  ["/manual.var", { "accept-language": "fr-CA" }, "manual.fr.pdf"],
  ["/manual.var", { "accept-language": "*" }, "manual.en.pdf"],
  ["/mod/core.var", { "accept-language": "ja, de;q=0.5" }, "mod/core.de.pdf"],
  ["/mod/core.var", { "accept-language": "ja" }, "mod/core.pdf"],
  ["/start.var", { "accept-language": "de", cookie: "a=b; language=ja" }, "start.ja.pdf"],
  ["/mod/core.var", { "accept-language": "de", cookie: "language=ja" }, "mod/core.de.pdf"],
])("%s with %j serves %s", async (address, headers, file) => {
  const response = await fetch(origin + address, { headers });
  expect([response.status, response.headers.get("content-type")]).toEqual([200, "application/pdf"]);
  const hasChoice = !ODD_NAMES.some((name) => file === `${name}.pdf`);
  expect(response.headers.get("vary")).toMatch(hasChoice ? /accept-language.*cookie/i : /cookie/i);
  expect(
    Buffer.from(await response.arrayBuffer()).equals(readFileSync(path.join(site, file))),
  ).toBe(true);
});
