// Every entry of data/upgrade-traps.json, proved against Debian's apache2.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { readConfiguration } from "../../src/read/config/configuration.js";
import { allTraps, linesIn } from "../../src/server/upgrade/traps.js";
import { APACHE, loads, serve } from "../support/apache.js";
import { folderWith } from "../support/files.js";

const TRAPS = allTraps();
const BASE = loads("mpm_event", "authz_core");
const inPlace = (text) => `<Location /elsewhere>\n${text}\n</Location>`;
const balancer = (more) =>
  `<Proxy balancer://a>\nBalancerMember http://127.0.0.1:9\n${more}\n</Proxy>`;
const PROXY = loads("proxy", "proxy_balancer", "slotmem_shm");
const LOGIN = `AuthType Basic\nAuthName Pond\nAuthUserFile users`;
const REGEX_USES = {
  AliasMatch: "AliasMatch @ /b",
  BrowserMatch: "BrowserMatch @ b",
  RedirectMatch: "RedirectMatch ^/b@ /c",
  RewriteCond: "RewriteCond a @\nRewriteRule ^/b -",
  RewriteRule: "RewriteRule @ -",
  SetEnvIf: "SetEnvIf a @ b",
  SetEnvIfNoCase: "SetEnvIfNoCase a @ b",
};

/**
 * For each trap: the lines that fall into it (`old`), the lines that follow its advice (`new`), and
 * what both need (`setup`). Without `old`, each of the trap's directives is tried with "On". Without
 * `new`, the trap's module is loaded, or else the old line is deleted. `says` is in the refusal.
 * `ask` puts a question to both servers, and `answers` has the old lines' answer and the new lines'.
 */
const PROOFS = {
  mpm: { base: loads("authz_core"), old: [""], new: loads("mpm_prefork"), says: "No MPM" },
  "authz-core": { base: loads("mpm_event"), old: [""], answers: [500, 200] },
  "socache-shmcb": { setup: loads("ssl"), old: ["SSLSessionCache shmcb:cache(64000)"] },
  "socache-dbm": { setup: loads("ssl"), old: ["SSLSessionCache dbm:cache"] },
  slotmem: { old: [loads("proxy", "proxy_balancer")], says: "slotmem" },
  byrequests: { setup: PROXY, old: [balancer("")], says: "AH01183" },
  ...Object.fromEntries(
    ["bytraffic", "bybusyness"].map((method) => {
      const option = `lbmethod=${method}`;
      const old = [
        balancer(`ProxySet ${option}`),
        `<Proxy balancer://b ${option}>\n</Proxy>`,
        ...["ProxyPass", "ProxyPassMatch"].map((name) => `${name} /b balancer://b ${option}`),
      ];
      return [method, { setup: PROXY, old, says: "lbmethod" }];
    }),
  ),
  "require-user": { old: ["Require valid-user", "Require user a"].map(inPlace) },
  "require-group": { old: [inPlace("Require group a")] },
  "require-host": { old: ["Require ip 10.1", "Require host a", "Require local"].map(inPlace) },
  "access-compat": {
    old: ["Order allow,deny", "Allow from all", "Deny from all", "Satisfy any"].map(inPlace),
  },
  "disk-cache": { setup: loads("cache"), old: [loads("disk_cache")], new: loads("cache_disk") },
  "authn-alias": {
    setup: `${loads("authn_file")}\n<AuthnProviderAlias file a>\n</AuthnProviderAlias>`,
    old: [loads("authn_alias")],
    new: loads("authn_core"),
    first: true,
  },
  "authn-default": { old: [loads("authn_default")], new: "" },
  "authz-default": { old: [loads("authz_default")], new: "" },
  "mem-cache": { old: [loads("mem_cache")], new: "" },
  mutex: { setup: loads("ssl", "rewrite"), new: "Mutex default" },
  "rewrite-log": { setup: loads("rewrite"), new: "LogLevel warn rewrite:trace3" },
  "dumpio-log": { setup: loads("dumpio"), new: "LogLevel dumpio:trace7" },
  "cookie-log": { new: 'CustomLog cookies "%{cookie}n"' },
  authoritative: {
    setup: loads(
      "authz_dbm",
      "authz_groupfile",
      "authz_owner",
      "authz_user",
      "ldap",
      "authnz_ldap",
    ),
    new: inPlace("<RequireAll>\nRequire valid-user\n</RequireAll>"),
  },
  "mem-cache-settings": { setup: loads("cache", "cache_disk", "cache_socache") },
  dropped: { setup: loads("ldap", "authnz_ldap", "include") },
  "accept-ex": { new: "AcceptFilter http none\nAcceptFilter https none" },
  "max-clients": { old: ["MaxClients 50"], new: "MaxRequestWorkers 50" },
  "max-requests": { old: ["MaxRequestsPerChild 50"], new: "MaxConnectionsPerChild 50" },
  "access-control": {
    setup: loads("access_compat"),
    old: [
      "<Location />\nOrder allow,deny\nAllow from all\nDeny from all\nSatisfy all\n</Location>",
    ],
    new: "<Location />\nRequire all denied\n</Location>",
    answers: [403, 403],
  },
  "name-virtual-host": { old: ["NameVirtualHost *:80"] },
  "default-type": {
    old: ["DefaultType text/plain"],
    new: "<Location />\nForceType text/plain\n</Location>",
    ask: async (get) => (await get("/a.html")).headers["content-type"],
    answers: [undefined, "text/plain"],
  },
  "options-signs": { old: ["Options -Indexes ExecCGI"], new: "Options ExecCGI", says: "Options" },
  "keep-alive": { old: ["KeepAlive 1", "KeepAlive 0"], new: "KeepAlive On", says: "On or Off" },
  ...Object.fromEntries(
    ["SSLv2", "SSLv3"].map((name) => {
      const old = [`SSLProtocol all +${name}`, `SSLProxyProtocol ${name}`];
      const fixed = `SSLProtocol all -${name}`;
      return [name.toLowerCase(), { setup: loads("ssl"), old, new: fixed, says: name }];
    }),
  ),
  "session-shm": {
    setup: loads("ssl", "socache_shmcb"),
    old: ["SSLSessionCache shm:cache", "SSLSessionCache shmht:cache"],
    new: "SSLSessionCache shmcb:cache",
  },
  "filter-provider": {
    setup: loads("filter", "deflate"),
    old: ["FilterProvider a DEFLATE resp=Content-Type $text/html"],
    new: 'FilterProvider a DEFLATE "%{CONTENT_TYPE} =~ m#text/html#"',
  },
  "debug-level": {
    setup: loads("charset_lite", "ext_filter"),
    old: ["CharsetOptions DebugLevel=1", "ExtFilterOptions DebugLevel=1"].map(inPlace),
  },
  "server-name": {
    old: ["ServerName *.pond.example"],
    new: "<VirtualHost *>\nServerName pond.example\nServerAlias *.pond.example\n</VirtualHost>",
  },
  "require-case": {
    setup: loads("authz_user"),
    old: [inPlace("Require Valid-User")],
    new: inPlace("Require user Heron"),
  },
  "auth-file-type": {
    setup: loads("authn_file", "authz_groupfile"),
    old: ["AuthUserFile a standard", "AuthGroupFile a standard"].map(inPlace),
    new: inPlace("AuthUserFile a"),
  },
  "access-comment": {
    setup: loads("access_compat"),
    old: ["Allow from 10.1 # office", "Deny from 10.1 #office"].map(inPlace),
    new: inPlace("# office\nAllow from 10.1"),
    says: "No comments",
  },
  "character-range": {
    setup: loads("alias", "rewrite", "setenvif"),
    old: [
      ...Object.values(REGEX_USES),
      ...["Directory", "Files", "Location"].map((name) => `<${name}Match @>\n</${name}Match>`),
    ].map((line) => line.replace("@", "[\\w-.]")),
    new: "RewriteRule [\\w.-] -",
    says: /compile/,
  },
  "proxy-in-directory": {
    setup: loads("proxy"),
    old: ["ProxyPass", "ProxyPassMatch", "ProxyPassReverse"].flatMap((name) =>
      ["Directory", "DirectoryMatch", "Files", "FilesMatch"].map(
        (section) => `<${section} b>\n${name} http://127.0.0.1:9/\n</${section}>`,
      ),
    ),
    new: inPlace("ProxyPass http://127.0.0.1:9/"),
    says: "cannot occur",
  },
  "empty-wildcard": { old: ["Include pages/*.conf"], new: "IncludeOptional pages/*.conf" },
  "compiled-in": {
    old: [loads("log_config")],
    new: `<IfModule !log_config_module>\n${loads("log_config")}\n</IfModule>`,
    says: "built-in",
  },
  "piped-log": {
    old: [
      'CustomLog "|/bin/cat >piped" %U',
      'TransferLog "|/bin/cat >piped"',
      'ErrorLog "|/bin/cat >piped"',
    ],
    new: 'CustomLog "|$/bin/cat >piped" %U',
    ask: async (_, root) => (await sleep(300), existsSync(path.join(root, "piped"))),
    answers: [false, true],
  },
  "ssi-expression": {
    setup: `${loads("include", "mime")}\nTypesConfig /dev/null\nOptions Includes`,
    files: { "pages/a.html": '<!--#if expr="$DOCUMENT_NAME = a.html" -->Heron<!--#endif -->' },
    old: ["SetOutputFilter INCLUDES", "AddOutputFilter INCLUDES html"],
    new: "SetOutputFilter INCLUDES\n<Location />\nSSILegacyExprParser On\n</Location>",
    ask: async (get) => (await get("/a.html")).body === "Heron",
    answers: [false, true],
  },
  revocation: () => {
    const { files, tls } = revokedCertificate();
    return {
      setup: `${loads("ssl")}\nSSLEngine on\nSSLCertificateFile authority.pem\nSSLCertificateKeyFile key.pem
SSLCACertificateFile authority.pem\nSSLVerifyClient require`,
      files,
      old: ["SSLCARevocationFile revoked.pem", "SSLCARevocationPath lists"],
      new: "SSLCARevocationFile revoked.pem\nSSLCARevocationCheck chain",
      ask: async (get) => (await get("/a.html", { tls })).status,
      answers: [200, 0],
    };
  },
  "dbm-group": () => {
    // One file has the user's password, and after it the groups.
    const folder = folderWith();
    execFileSync("htdbm", ["-cbt", "-TSDBM", "users", "heron", "fish", "waders"], {
      cwd: folder,
      stdio: "pipe",
    });
    const login = (kind) => `<Location />
${LOGIN.replace("AuthUserFile", "AuthDBMUserFile")}\nAuthBasicProvider dbm\nAuthDBMType SDBM
AuthzDBMType SDBM\nAuthDBMGroupFile users\nRequire ${kind} waders\n</Location>`;
    return {
      setup: loads("auth_basic", "authn_core", "authn_dbm", "authz_dbm", "authz_groupfile"),
      files: contentsOf(folder, ["users.dir", "users.pag"]),
      old: [login("group")],
      new: login("dbm-group"),
      ask: async (get) => (await get("/a.html", { auth: "heron:fish" })).status,
      answers: [401, 200],
    };
  },
};

function contentsOf(folder, names) {
  return Object.fromEntries(names.map((name) => [name, readFileSync(path.join(folder, name))]));
}

/** Makes an authority, a client's certificate, and a list that revokes it. */
function revokedCertificate() {
  const cwd = folderWith({
    index: "",
    settings: "[ca]\ndefault_ca=a\n[a]\ndatabase=index\ndefault_md=sha256\ndefault_crl_days=1\n",
  });
  const openssl = (line) => execFileSync("openssl", line.split(" "), { cwd, stdio: "pipe" });
  const asAuthority = "ca -config settings -cert authority.pem -keyfile key.pem";
  openssl(
    "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -subj /CN=localhost -out authority.pem",
  );
  openssl(
    "req -x509 -key key.pem -subj /CN=heron -CA authority.pem -CAkey key.pem -out client.pem",
  );
  openssl(`${asAuthority} -revoke client.pem`);
  openssl(`${asAuthority} -gencrl -out revoked.pem`);
  const hash = openssl("crl -in revoked.pem -noout -hash").toString().trim();
  const files = contentsOf(cwd, ["authority.pem", "key.pem", "revoked.pem", "client.pem"]);
  return {
    files: { ...files, [`lists/${hash}.r0`]: files["revoked.pem"] },
    tls: {
      key: files["key.pem"],
      cert: files["client.pem"],
      ca: files["authority.pem"],
      servername: "localhost",
    },
  };
}

/** Gives the lower-case names of the directives that the tool finds in a trap. */
function caughtIn(text, trap) {
  const file = path.join(folderWith({ "httpd.conf": text, "pages/a.html": "" }), "httpd.conf");
  const options = {
    allowsEmptyWildcard: true,
    onInput() {},
    report: (found) => expect.fail(found.message),
  };
  return linesIn(trap, readConfiguration(file, options), undefined).map(({ name }) => name);
}

test("every trap has a proof, and every proof a trap", () => {
  expect(TRAPS.map(({ id }) => id).sort()).toEqual(Object.keys(PROOFS).sort());
});

test.each(TRAPS)("$id", async (trap) => {
  const proof = typeof PROOFS[trap.id] === "function" ? PROOFS[trap.id]() : PROOFS[trap.id];
  const { base = BASE, setup = "", files, ask, answers = [200, 200] } = proof;
  const run = (text) =>
    serve([base, ...(proof.first ? [text, setup] : [setup, text])].join("\n"), files, ask);
  const oldTexts = proof.old ?? trap.directives.map((name) => `${name} On`);
  const isStopping = ["stops", "may-stop"].includes(trap.effect);
  const isNeed = trap.kind === "module-needed";
  if (trap.effect && !isStopping) expect(answers[0]).not.toEqual(answers[1]);

  for (const old of oldTexts) {
    const says = proof.says ?? (proof.old ? /Syntax error/ : /Invalid command/);
    expect(await run(old), old).toEqual(
      isStopping ? { refusal: expect.stringMatching(says) } : answers[0],
    );
    const withModule = isNeed ? `${loads(trap.module.replace("mod_", ""))}\n${old}` : "";
    expect(await run(proof.new ?? withModule), old).toEqual(answers[1]);
  }
  if (!trap.directives) return;
  // The tool finds each old text, the texts cover the trap's directives, and the new text is clear.
  const caught = oldTexts.map((old) => caughtIn(old, trap));
  expect(caught.filter((names) => names.length === 0)).toEqual([]);
  expect([...new Set(caught.flat())].sort()).toEqual(trap.directives.toSorted());
  if (!isNeed) expect(caughtIn(proof.new ?? "", trap)).toEqual([]);
});

describe("the tool refuses exactly what apache2 does", () => {
  const refuses = (line) => {
    const folder = folderWith({
      "httpd.conf": `${BASE}\nServerName a\nDocumentRoot .\nErrorLog log\n${line}`,
    });
    return spawnSync(APACHE, ["-t", "-d", folder, "-f", "httpd.conf"]).status !== 0;
  };
  const OPTIONS = ["All", "none", "Indexes", "+ExecCGI", "-Indexes", "-All"];
  const longer = (lists) => lists.flatMap((list) => OPTIONS.map((word) => `${list} ${word}`));

  test.each([
    [
      "options-signs",
      "Options",
      [
        ...OPTIONS,
        ...longer(OPTIONS),
        ...longer(longer(OPTIONS)),
        '"All" "-Indexes"',
        'Indexes "+ExecCGI"',
      ],
    ],
    ["keep-alive", "KeepAlive", ["on", "OFF", '"On"', "1", "0", "yes", "once", "On # yes"]],
  ])("%s", (id, name, values) => {
    const trap = TRAPS.find((each) => each.id === id);
    const lines = values.map((value) => `${name} ${value}`);
    expect(lines.filter((line) => caughtIn(line, trap).length > 0)).toEqual(lines.filter(refuses));
  });
});
