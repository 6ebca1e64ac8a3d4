// A small page for each thing that a reader sees. Each gives a PDF and the index of its page.
import { readFileSync } from "node:fs";
import path from "node:path";
import { edit, FIXTURES, folderWith, manualPage, manualWith } from "../support/files.js";
import { printBook, printXml } from "../support/print.js";
import { configWith, directive } from "../support/server.js";

const SMALL = { paper: { width: 400, height: 400 } };

const fixture = (name) => readFileSync(path.join(FIXTURES, name));

function smallTemplate() {
  return path.join(folderWith({ "t.json": JSON.stringify({ version: 1, ...SMALL }) }), "t.json");
}

function page(title, body, { index = 0, ...options } = {}) {
  return async () => [
    await printXml(manualPage(body, title), { template: SMALL, ...options }),
    index,
  ];
}

/** Gives the scenes of one book, which is printed once. A place is a destination or an index. */
function book(optionsOf = () => ({})) {
  // A copy of the manual lies in no checkout, whose revision the book would print.
  const print = () => printBook({ root: manualWith(), template: smallTemplate(), ...optionsOf() });
  let printing;
  return (place, pagesLater = 0) =>
    async () => {
      const pdf = await (printing ??= print());
      const index = typeof place === "number" ? place : (await pdf.destination(place)).page;
      return [pdf, index + pagesLater];
    };
}

const onA4 = book(() => ({ template: "default" }));
const inEnglish = book();
const onReader = book(() => ({ template: "reader" }));
const forShop = book(() => ({ template: "default", paper: "a5", cover: false }));
const inJapanese = book(() => ({ lang: "ja", only: ["start", "mod/mpm_common"] }));
const inDuplex = book(() => ({ duplex: true, watermark: "Draft" }));
const withChanges = book(() => {
  const root = manualWith();
  edit(root, "mod/core.xml", "IdleLimit 15", "IdleLimit 30");
  edit(root, "routing.xml", "three decisions", "a few decisions");
  return { root, since: manualWith({}, "heron-3.0"), redline: true, onlyChanged: true };
});
const ofServer = book(() => {
  const since = manualWith({}, "heron-3.0");
  edit(since, "mod/core.xml", "IdleLimit 15", "IdleLimit 300");
  edit(since, "mod/core.xml", "</modulesynopsis>", `${directive("Latch")}</modulesynopsis>`);
  return { since, config: configWith("Root /srv/marsh\nLatch on"), warnings: ["upgrade"] };
});

const PROSE = `Administrators occasionally underestimate how thoroughly a configuration accumulates
  exceptions, each of them reasonable when it was introduced, and collectively incomprehensible afterwards.`;

const LINKS = `<p>The <a href="https://heron.example/tides">tide tables</a> say when the marsh can be
  crossed, and the <a href="https://heron.example/maps/eastern-reeds/footpaths?season=winter&amp;scale=large">map</a>
  says where. Both are kept at <a href="https://heron.example/">https://heron.example/</a>.</p>`;

const DRAWING = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 300 60" width="300" height="60">
  <marker id="tip" orient="auto" markerWidth="6" markerHeight="6" refX="6" refY="3"><path d="M0 0 6 3 0 6z"/></marker>
  <rect x="2" y="10" width="100" height="40" rx="8" fill="#cde" stroke="#246"/>
  <circle cx="260" cy="30" r="28" fill="#dec" stroke="#462" stroke-dasharray="4 2"/>
  <path d="M102 30H230" stroke="#000" stroke-width="1.5" marker-end="url(#tip)"/>
  <text x="52" y="35" text-anchor="middle" font-size="14">Perch</text>
  <text x="260" y="35" text-anchor="middle" font-size="14" font-style="italic">Pond</text></svg>`;

const tides = (wait, step, row, last) => `<p>Heron waits ${wait} seconds for a slow reader.</p>
  <ol><li>Open the sluice.</li>${step}<li>Close the sluice.</li></ol>
  <table border="1"><tr><th>Tide</th><th>Depth</th></tr>${row}</table>
  <pre>Listen 80\n${last}</pre>`;

export const SCENES = {
  cover: onA4(0),
  copyright: onA4(1),
  "reader-cover": onReader(0),
  "reader-quick-reference": onReader("mod/quickreference", 1),
  "title-page": forShop(0),
  contents: inEnglish("index"),
  "part-opening": inEnglish("part:guide"),
  "chapter-opening": inEnglish("start"),
  module: inEnglish("mod/mod_pond"),
  directive: inEnglish("mod/core:root"),
  "quick-reference": onA4("mod/quickreference"),
  index: inEnglish("general-index"),
  "left-hand-page": inDuplex("start", 2),
  japanese: inJapanese("start"),
  "list-of-changes": withChanges("changes"),
  upgrade: ofServer("upgrade"),
  "directives-in-use": ofServer("configuration"),

  "justified-text": page(
    "Paragraphs",
    `<p>${PROSE} ${PROSE}</p><p>"Quoted" words aren't straight, but <code>"code"</code> is. ${PROSE}</p>`,
    { template: { paper: { width: 595, height: 280 } } },
  ),
  "continued-table": page(
    "Overleaf",
    `<table border="1"><tr><th>Hour</th><th>Tide</th></tr>${"<tr><td>Noon</td><td>Low</td></tr>".repeat(21)}</table>
    <pre>${"Listen 80\n".repeat(40)}</pre>`,
    { index: 1 },
  ),
  table: page(
    "Tables",
    `<table>
      <tr><th>Kind</th><th>Written as</th><th>Matches</th></tr>
      <tr><td>Exact</td><td><code>= /a.txt</code></td><td>That path and no other.</td></tr>
      <tr><td>Prefix</td><td><code>/reeds/</code></td><td>Every path that starts so. The longest is taken.</td></tr>
      <tr><td>Any</td><td><code>*</code></td><td>The rest.</td></tr></table>
    <table>
      <tr><th rowspan="2">Method</th><th colspan="2">The copy is</th></tr><tr><th>fresh</th><th>stale</th></tr>
      <tr><td>GET</td><td class="centered" colspan="2">served</td></tr></table>
    <table><tr><th>Tide</th><th>Depth</th></tr><tr><td>Low</td><td>1 m</td></tr></table>`,
  ),
  "wide-blocks": page(
    "Into the margins",
    `<p>${PROSE}</p><highlight language="config">RewriteRule "^/reeds/(.+)$" "https://marsh.example/eastern-reeds/footpaths/$1" [redirect=permanent]</highlight>
    <table><tr><th>Setting</th><th>Default</th><th>What it does</th></tr>
    <tr><td><code>PondOverflowTimeoutSeconds</code></td><td>Unlimited</td><td>${PROSE} ${PROSE}</td></tr></table>`,
    { template: { paper: { width: 595, height: 340 } } },
  ),
  "stacked-table": page(
    "Too wide",
    `<table><tr><th>Setting</th><th>Default</th><th>What it does</th></tr>
    ${`<tr><td><code>PondOverflowTimeoutSeconds</code></td><td>60</td><td>${PROSE}</td></tr>`.repeat(2)}</table>`,
    { template: { extends: "reader" } },
  ),
  listing: page(
    "Listings",
    `<example><title>One site</title><highlight language="config">
      # Serve one folder
      &lt;Perch "marsh.example"&gt;
          Root "/srv/marsh/\${SITE}"
      &lt;/Perch&gt;</highlight></example>
    <highlight language="c">return heron_send(request, 200, "text/plain", "Hello from the far side of the marsh");</highlight>
    <example>GET /reeds/<br/><indent>perch <var>name</var>, route <strong>/reeds/</strong></indent></example>`,
  ),
  note: page(
    "Notes",
    `<note><title>No restart</title><p>Files are looked up afresh for each request.</p></note>
    <note type="warning"><title>Do not run as root</title><p>Name an account with <code>User</code>.</p></note>
    <note>A note needs no title.</note>
    <blockquote><p>A handler that waits holds up nobody.</p><p class="cite">from <cite>The Design</cite></p></blockquote>`,
  ),
  lists: page(
    "Lists",
    `<ol><li>Unpack, which takes <em>about</em> 2<sup>10</sup> bytes.</li><li>Check:
      <ol type="a"><li>the <strong>ports</strong>,</li><li>the folders.</li></ol></li></ol>
    <ul><li>One site<ul><li>with one route</li></ul></li></ul>
    <dl><dt>Perch</dt><dd>The place from which a site is served, together with all the settings that
      distinguish it from its neighbours on the same machine.</dd></dl>`,
  ),
  figure: page(
    "Figures",
    `<p class="figure"><img src="stages.png" alt="Stages" width="300"/><br/><dfn>Figure 1</dfn>: The stages</p>
    <p class="centered"><img src="drawing.svg" alt="From the perch to the pond"/></p>
    <p class="centered"><img src="marsh.jpg" alt="A marsh" height="60"/></p>`,
    {
      files: {
        "stages.png": fixture("images/stages.png"),
        "marsh.jpg": fixture("images/marsh.jpg"),
        "drawing.svg": DRAWING,
      },
    },
  ),
  footnote: page("Footnotes", LINKS),
  "screen-links": page("Links on a screen", LINKS, { edition: "screen" }),
  redline: () => {
    const before = tides("ten", "", "<tr><td>Low</td><td>1 m</td></tr>", "Root /old");
    const now = tides("two", "<li>Wait.</li>", "<tr><td>Low</td><td>2 m</td></tr>", "Root /new");
    const since = folderWith({ "trial.xml": manualPage(`${before}<p>That is all.</p>`, "Tides") });
    return page("Tides", now, { since, redline: true })();
  },
};
