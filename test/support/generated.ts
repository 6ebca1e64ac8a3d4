// A small manual in XML, and its twin in the two dialects of HTML that httpd's build writes.
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import path from "node:path";
import { FIXTURES, folderWith } from "./files.js";

const WORDS = {
  en: {
    title: "Apache Heron Version 3.1",
    docs: "Documentation",
    licensed: "Offered under the",
    module: "Heron Module",
    summary: "Summary",
    directives: "Directives",
    seealso: "See also",
    description: "Description",
    status: "Status",
    syntax: "Syntax",
    default: "Default",
    context: "Context",
    owner: "Module",
    base: "Base",
    server: "server config",
    host: "virtual host",
    joint: " ",
    directive: "Directive",
  },
  de: {
    title: "Apache Heron Fassung 3.1",
    docs: "Handbuch",
    licensed: "Angeboten unter der",
    module: "Heron-Baustein",
    summary: "Kurzum",
    directives: "Befehle",
    seealso: "Vergleiche",
    description: "Zweck",
    status: "Stand",
    syntax: "Schreibweise",
    default: "Vorgabe",
    context: "Ort",
    owner: "Baustein",
    base: "Grundstock",
    server: "Hauptdatei",
    host: "Gastgeber",
    joint: "-",
    directive: "Befehl",
  },
};
const OUTDATED = "Das Original ist neuer.";
const UNTRANSLATED = "Hier fehlt die Übersetzung.";
const LICENCE = "http://www.apache.org/licenses/LICENSE-2.0";
const picture = () => readFileSync(path.join(FIXTURES, "images", "hits.gif"));

function messagesOf(lang) {
  const w = WORDS[lang];
  const ids = {
    apachehttpserver: w.title,
    documentation: w.docs,
    "before-license": w.licensed,
    "after-license": "",
    apachemodule: w.module,
    summary: w.summary,
    directives: w.directives,
    seealso: w.seealso,
    description: w.description,
    status: w.status,
    syntax: w.syntax,
    default: w.default,
    context: w.context,
    module: w.owner,
    base: w.base,
    core: "Core",
    serverconfig: w.server,
    virtualhost: w.host,
    outofdate: OUTDATED,
    nottranslated: UNTRANSLATED,
  };
  const messages = Object.entries(ids).map(([id, text]) => `<message id="${id}">${text}</message>`);
  return `<language><messages>${messages.join("")}<message id="directive" replace-space-with="${w.joint}">${w.directive}</message></messages></language>`;
}

const xmlDirective = (name, description, usage, { type = "", more = "" } = {}) =>
  `<directivesynopsis ${type}><name>${name}</name><description>${description}</description><syntax>${name} <var>n</var></syntax><default>${name} 1</default>
<contextlist><context>server config</context><context>virtual host</context></contextlist>${more}<usage><p>${usage}</p></usage>
<seealso><a href="../guide.html#tables">Tables</a></seealso></directivesynopsis>`;
const xmlModule = (name, directives, description) =>
  `<modulesynopsis><name>${name}</name><description>${description}</description><status>Base</status><summary><p>It wades.</p></summary>${directives}</modulesynopsis>`;

export function xmlManual() {
  const index = (root, title) =>
    `<${root}><title>${title}</title><summary><p>All of them.</p></summary></${root}>`;
  return folderWith({
    NOTICE: "Copyright 2031 The Apache Software Foundation.",
    "style/lang/en.xml": messagesOf("en"),
    "style/lang/de.xml": messagesOf("de"),
    "style/version.ent":
      '<!ENTITY httpd.major "3"><!ENTITY httpd.minor "1"><!ENTITY httpd.docs "3.1">',
    "images/hits.gif": picture(),
    "sitemap.xml": `<sitemap><title>Sitemap</title><category id="using"><title>Using</title><page href="guide.html">The guide</page></category>
<category id="modules"><title>Modules</title></category><category id="index"><title>Indexes</title><page href="mod/quickreference.html">At a glance</page></category></sitemap>`,
    "guide.xml": `<manualpage><title>Wading</title><summary><p>Set <directive module="mod_reed" type="section" idtype="section">Bed</directive>, <directive>Other</directive> and <module>mod_reed</module>.<a name="spot" id="spot"/> Go on.</p></summary>
<seealso><a href="https://heron.example/">Home</a></seealso>
<section id="tables"><title>Tables</title><related><modulelist><module>mod_reed</module></modulelist></related>
<table style="zebra"><tr><th>Key</th></tr><tr><td>one</td></tr></table><ol type="A"><li>first</li></ol>
<section id="deep"><title>Deeper</title><example><title>Try</title>outer<br/><indent>inner</indent></example><highlight language="python">import sys</highlight></section></section>
<section id="care"><title>Care</title><note type="warning"><title>Mud</title>It is deep.</note><img src="images/hits.gif" alt="Hits"/></section></manualpage>`,
    "mod/mod_reed.xml": xmlModule(
      "mod_reed",
      xmlDirective("Bed", "Groups reeds", "Holds them.", {
        type: 'type="section" idtype="section"',
      }) + xmlDirective("Height", "How tall", "In feet."),
      "Reeds",
    ),
    "mod/mod_reed.xml.de": xmlModule(
      "mod_reed",
      xmlDirective("Height", "Wie hoch", "In Fuß."),
      "Schilf",
    ),
    "mod/mod_reed.xml.meta":
      '<metafile><variants><variant>en</variant><variant outdated="yes">de</variant></variants></metafile>',
    "mod/mod_sedge.xml": xmlModule(
      "mod_sedge",
      '<directivesynopsis location="mod_reed"><name>Height</name></directivesynopsis>',
      "Sedge",
    ),
    "mod/quickreference.xml": index("quickreference", "Quick"),
    "mod/quickreference.xml.de": index("quickreference", "Kurz"),
  });
}

/** The pages by language and id. `up` is what Debian puts before the path of a picture. */
function pagesIn(isHtml5, up) {
  const heading = (rank, id, text) =>
    isHtml5
      ? `<h${rank} id="${id}">${text} <a href="#${id}" class="permalink">&para;</a></h${rank}>`
      : `<h${rank}><a name="${id}" id="${id}">${text}</a></h${rank}>`;
  const page = (lang, id, { title, summary, side = "", body, name = title }) => {
    const w = WORDS[lang];
    const start = isHtml5
      ? `<!DOCTYPE html><html lang="${lang}">`
      : `<?xml version="1.0" encoding="UTF-8"?>\n<html xmlns="http://www.w3.org/1999/xhtml" lang="${lang}">`;
    const comments = `<div class="section"><h2><a id="comments_section">Remarks</a></h2><div class="warning">Furniture</div></div>`;
    return `${start}<head><!-- This file is generated from xml source: DO NOT EDIT --><title>${name} - ${w.title}</title></head><body>
<div id="page-header"><p class="menu">Furniture</p><p class="apache">${w.title}</p></div><div id="path"><a href="/">A</a><a href="/">B</a><a href="/">${w.docs}</a></div>
<div id="page-content"><div id="preamble"><h1>${title}</h1><div class="toplang"><p><a href="../${lang}/${id}.html">Furniture</a></p></div>${summary}</div>
<div id="quickview">${side}</div><div class="top"><a href="#page-header">Furniture</a></div>${body}</div>${isHtml5 ? "" : comments}
<div id="footer"><p class="apache">Copyright 2031 The Apache Software Foundation.<br />${w.licensed} <a href="${LICENCE}">Apache License, Version 2.0</a>.</p></div></body></html>`;
  };
  const row = (dict, id, label, value) =>
    `<tr><th><a href="${dict}-dict.html#${id}">${label}:</a></th><td>${value}</td></tr>`;
  const directive = (w, id, label, description, usage) => {
    const name = id.replace("section", "");
    const title = isHtml5
      ? `<h2 id="${id.toLowerCase()}"><span id="${id}">${label}</span>${w.joint}${w.directive} <a class="permalink">&para;</a></h2>`
      : `<h2><a id="${id}">${label}</a>${w.joint}<a id="${id.toLowerCase()}">${w.directive}</a></h2>`;
    const rows = [
      ["Description", w.description, description],
      ["Syntax", w.syntax, `<code>${name} <var>n</var></code>`],
      ["Default", w.default, `<code>${name} 1</code>`],
      ["Context", w.context, `${w.server}, ${w.host}`],
      ["Status", w.status, w.base],
      ["Module", w.owner, "mod_reed"],
    ];
    return `<div class="directive-section">${title}<table class="directive">${rows.map((cells) => row("directive", ...cells)).join("")}</table><p>${usage}</p>
<h3>${w.seealso}</h3><ul><li><a href="../guide.html#tables">Tables</a></li></ul></div>`;
  };
  const module = (lang, name, description, toc, body) => {
    const w = WORDS[lang];
    const notice = lang === "de" ? `<div class="outofdate">${OUTDATED}</div>` : "";
    const summary = `${notice}<table class="module">${row("module", "Description", w.description, description)}${row("module", "Status", w.status, w.base)}</table><h3>${w.summary}</h3><p>It wades.</p>`;
    const side = `<h3 class="directives">${w.directives}</h3><ul id="toc">${toc}</ul><h3>Bugs</h3><ul class="seealso"><li><a href="https://bugs.example/enter_bug.cgi?component=x">Furniture</a></li></ul>`;
    return page(lang, `mod/${name}`, { name, title: `${w.module} ${name}`, summary, side, body });
  };
  const quick = (lang, title) => {
    const w = WORDS[lang];
    const table = (...rows) =>
      `<td><table>${rows.map(([letter, text]) => `<tr><th>${letter}</th><td>${text}</td></tr>`).join("")}</table></td>`;
    const legend =
      table(["s", w.server], ["v", w.host]) + table(["C", "Core"], ["M", "MPM"], ["B", w.base]);
    const body = `<div id="directive-ref"><table id="legend"><tr>${legend}</tr></table><table class="qref"><tr><td>Furniture</td></tr></table></div>`;
    return page(lang, "mod/quickreference", { title, summary: "<p>All of them.</p>", body });
  };
  const section = (id, title, body) => `<div class="section">${heading(2, id, title)}${body}</div>`;
  const listed = (href, text) => `<ul><li><a href="${href}">${text}</a></li></ul>`;
  const reed = '<code class="module"><a href="./mod/mod_reed.html">mod_reed</a></code>';
  const spot = isHtml5 ? '<a name="spot" id="spot"></a>' : '<a name="spot" id="spot" />';
  return {
    en: {
      sitemap: page("en", "sitemap", {
        title: "Sitemap",
        summary: "",
        body:
          section("using", "Using", listed("guide.html", "The guide")) +
          section("modules", "Modules", "") +
          section("index", "Indexes", listed("mod/quickreference.html", "At a glance")),
      }),
      guide: page("en", "guide", {
        title: "Wading",
        summary: `<p>Set <code class="directive"><a href="./mod/mod_reed.html#bedsection">&lt;Bed&gt;</a></code>, <code class="directive">Other</code> and ${reed}.${spot} Go on.</p>`,
        side: '<h3>See also</h3><ul class="seealso"><li><a href="https://heron.example/">Home</a></li><li><a href="#comments_section">Furniture</a></li></ul>',
        body:
          section(
            "tables",
            "Tables",
            `<table class="related"><tr><th>Related Modules</th><th>Related Directives</th></tr><tr><td><ul><li>${reed}</li></ul></td><td></td></tr></table>
<table><tr class="header"><th>Key</th></tr><tr><td>one</td></tr></table><ol class="up-A"><li>first</li></ol>${heading(3, "deep", "Deeper")}
<div class="example"><h3>Try</h3><p><code>outer<br /><span class="indent">inner</span></code></p></div><pre class="prettyprint lang-python">import sys</pre>`,
          ) +
          section(
            "care",
            "Care",
            `<div class="warning"><h3>Mud</h3>It is deep.</div><img src="${up}images/hits.gif" alt="Hits" />`,
          ),
      }),
      "mod/mod_reed": module(
        "en",
        "mod_reed",
        "Reeds",
        "",
        directive(WORDS.en, "Bedsection", "&lt;Bed&gt;", "Groups reeds", "Holds them.") +
          directive(WORDS.en, "Height", "Height", "How tall", "In feet."),
      ),
      "mod/mod_sedge": module(
        "en",
        "mod_sedge",
        "Sedge",
        '<li><a href="mod_reed.html#height">Height</a></li>',
        "",
      ),
      "mod/quickreference": quick("en", "Quick"),
    },
    de: {
      "mod/mod_reed": module(
        "de",
        "mod_reed",
        "Schilf",
        "",
        directive(WORDS.de, "Bedsection", "&lt;Bed&gt;", "Groups reeds", UNTRANSLATED) +
          directive(WORDS.de, "Height", "Height", "Wie hoch", "In Fuß."),
      ),
      "mod/quickreference": quick("de", "Kurz"),
    },
  };
}

/** XHTML beside type maps, as in httpd's tarball. */
export function tarballManual() {
  const files = Object.entries(pagesIn(false, "")).flatMap(([lang, pages]) =>
    Object.entries(pages).flatMap(([id, html]) => [
      [`${id}.html.${lang}${lang === "en" ? "" : ".utf8"}`, html],
      [`${id}.html`, `URI: ${path.basename(id)}.html.en\nContent-Language: en\n`],
    ]),
  );
  return folderWith({ ...Object.fromEntries(files), "images/hits.gif": picture() });
}

/** HTML5 in a folder for each language, with links for what is not translated, as in Debian. */
export function debianManual() {
  const pages = pagesIn(true, "../");
  const files = Object.entries(pages).flatMap(([lang, own]) =>
    Object.entries(own).map(([id, html]) => [`${lang}/${id}.html`, html]),
  );
  const root = folderWith({
    ...Object.fromEntries(files),
    "images/hits.gif": picture(),
    "index.html": "<p>Furniture</p>",
  });
  for (const id of Object.keys(pages.en).filter((each) => !pages.de[each])) {
    const link = path.join(root, "de", `${id}.html`);
    mkdirSync(path.dirname(link), { recursive: true });
    symlinkSync(path.relative(path.dirname(link), path.join(root, "en", `${id}.html`)), link);
  }
  return root;
}
