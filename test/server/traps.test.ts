// An upgrade from 2.2 to 2.4, in which the known traps apply. test/system proves the traps themselves.
import { expect, test } from "vitest";
import { book } from "../../src/index.js";
import { folderWith, manualPage } from "../support/files.js";
import { expectTidy, printBook } from "../support/print.js";
import { configWith, directive, module } from "../support/server.js";

const named = (names) => names.split(" ").map((name) => directive(name));
const CORE = named("LoadModule Include IfModule IfVersion IfFile Options KeepAlive ServerRoot");

function manualOf(version, modules, others = {}) {
  const entities = version
    .split(".")
    .map((number, index) => `<!ENTITY httpd.${["major", "minor", "patch"][index]} "${number}">`);
  const files = Object.entries(modules).map(([name, directives]) => [
    `mod/${name}.xml`,
    module(name, ...directives).replace(/>(prefork|worker)_module/, ">mpm_$1_module"),
  ]);
  return folderWith({
    "style/version.ent": entities.join("\n"),
    ...Object.fromEntries(files),
    ...others,
  });
}

const SHARED = {
  prefork: [],
  worker: [],
  mod_ssl: named("SSLSessionCache"),
  mod_dir: named("DirectoryIndex"),
  mod_logio: [],
};
const NEW = {
  ...SHARED,
  core: [...CORE, ...named("Mutex ThreadsPerChild")],
  mod_authz_core: named("Require"),
  mod_access_compat: named("Order"),
  mod_socache_shmcb: [],
  mod_unixd: named("User"),
};
const since = manualOf(
  "2.2.30",
  {
    ...SHARED,
    core: [...CORE, ...named("LockFile MaxClients Order Require User ThreadsPerChild")],
    mod_mem_cache: named("MCacheSize"),
  },
  { "upgrading.xml": manualPage("<p>An older upgrade.</p>") },
);
const root = manualOf("2.4.60", NEW, { "upgrading.xml": manualPage("<p>The newer upgrade.</p>") });
const ESSENTIALS = "\nLoadModule mpm_prefork_module a.so\nLoadModule authz_core_module a.so";

/** Gives each finding that is not about a changed text, as "effect name lines". */
async function summaryOf(text, options = {}) {
  const output = folderWith();
  const { findings } = await book({
    root,
    since,
    output,
    config: configWith(text),
    onlyChanged: true,
    ...options,
  });
  return findings
    .filter(({ kind }) => kind !== "changed")
    .map(({ effect = "-", name, places }) =>
      [effect, name, ...places.map(({ line }) => line)].join(" "),
    );
}

test.each([
  ["", {}, ["stops prefork", "fails-requests mod_authz_core"]],
  ["ThreadsPerChild 5", {}, ["stops worker", "fails-requests mod_authz_core"]],
  ["ServerRoot C:/Apache", {}, ["fails-requests mod_authz_core"]],
  ["", { modules: "worker.c mod_authz_core.c" }, []],
  // The first list is what the old server prints, and the second what the new one does.
  ["", { modules: "core.c worker.c" }, ["may-stop worker", "fails-requests mod_authz_core"]],
  ["User heron", { modules: "core.c worker.c mod_unixd.c" }, ["fails-requests mod_authz_core"]],
  ["", { since: manualOf("2.4.6", NEW) }, []],
])("the essential modules for %j with %j", async (text, options, expected) => {
  expect(await summaryOf(text, options)).toEqual(expected);
});

test.each([
  ["LoadModule ssl_module a.so\nSSLSessionCache shmcb:${RUN}/a", ["stops mod_socache_shmcb 2"]],
  [
    "Options -Indexes ExecCGI\nOptions -Indexes +ExecCGI\nKeepAlive 1",
    ["stops KeepAlive 3", "stops Options 1"],
  ],
  ["KeepAlive ${UNSET}", []],
  ["Include none/*.conf", ["stops Include 1"]],
  ["MaxClients 5", ["- MaxClients 1"]],
  ["Order allow,deny", ["stops mod_access_compat 1", "- Order 1"]],
  ["User heron", ["may-stop mod_unixd 1"]],
  ["<IfModule unixd_module>\nUser heron\n</IfModule>", []],
  ["DirectoryIndex a", ["may-stop mod_dir 1"]],
  ["LoadModule logio_module a.so", ["may-stop LoadModule 1"]],
  // The server is judged as it will be.
  ["<IfVersion < 2.4>\nLockFile a\n</IfVersion>", []],
  ["<IfVersion >= 2.4>\nLockFile a\n</IfVersion>", ["stops LockFile 2"]],
  ["<IfFile a>\nLockFile a\n</IfFile>\nLockFile b", ["stops LockFile 4", "may-stop LockFile 2"]],
  [
    "LoadModule mem_cache_module a.so\n<IfModule mod_mem_cache.c>\nMCacheSize 1\n</IfModule>",
    ["stops mod_mem_cache 1"],
  ],
])("%j gives %j", async (text, expected) => {
  expect(await summaryOf(text + ESSENTIALS)).toEqual(expected);
});

test("a module that the advice adds turns its sections on and off", async () => {
  const text = `<IfModule !mod_authz_core.c>\nOrder allow,deny\n</IfModule>
<IfModule prefork.c>\nLockFile a\n</IfModule>\n<IfModule worker.c>\nKeepAlive 1\n</IfModule>`;
  expect(await summaryOf(text)).toEqual([
    "stops LockFile 5",
    "stops prefork",
    "fails-requests mod_authz_core",
  ]);
});

test("a module from a third party gives one finding, and its directives no far-fetched name", async () => {
  const config = configWith(`LoadModule newt_module a.so\nNewtPond on${ESSENTIALS}`);
  const { findings, diagnostics } = await book({ root, since, config, output: folderWith() });
  expect(findings).toMatchObject([
    { kind: "module-rebuild", name: "newt_module", stopsServer: true },
  ]);
  expect(diagnostics.filter(({ file }) => file === config).map(({ message }) => message)).toEqual([
    "the manual does not describe the module newt_module; rebuild it for the new version",
    "the manual does not know the directive NewtPond",
  ]);
});

test("the checklist opens the book, with the advice, and the guide to upgrading stays whole", async () => {
  const config = configWith("MaxClients 5\nLockFile a\nOrder allow,deny\nUser heron");
  const options = { root, since, config, onlyChanged: true, redline: true };
  const pdf = await printBook({ ...options, warnings: ["upgrade"] });
  const { page } = await pdf.destination("upgrade");
  expect(page).toBe(2);
  expect(pdf.pages[2].text + pdf.pages[3].text).toMatch(
    /What stops.*LockFile.*Mutex.*mpm_prefork_module.*may stop.*!unixd_module.*requests fail.*MaxRequestWorkers.*Require all/s,
  );
  expect(pdf.text).toContain("The newer upgrade.");
  expect(pdf.text).not.toContain("older");
  expect(pdf.result.diagnostics.find(({ line }) => line === 4).message).toMatch(/^this may stop/);
  expectTidy(pdf);
});
