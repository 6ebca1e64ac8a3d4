// Random configurations, each with what httpd would make of it.
import fc from "fast-check";

const MODULES = ["alias", "dir", "env"];
const FLAGS = ["A", "B"];

const style = fc.record({
  indent: fc.constantFrom("", "  ", "\t"),
  casing: fc.constantFrom("usual", "lower", "upper"),
  quote: fc.constantFrom('"', "'"),
  /** Where the line is continued, as a share of its length. */
  cut: fc.option(fc.double({ min: 0.05, max: 0.95, noNaN: true })),
});
const text = fc.string({ unit: fc.constantFrom(..."ab #\"'\\<>=é"), maxLength: 6 });
const item = (kind, fields) => fc.record({ kind: fc.constant(kind), style, ...fields });

export const { items: configurations } = fc.letrec((tie) => ({
  items: fc.array(tie("item"), { maxLength: 6 }),
  item: fc.oneof(
    { maxDepth: 3 },
    item("mark", { text }),
    item("mark", { text, usesLast: fc.constant(true) }),
    item("comment", { text }),
    item("define", { name: fc.constantFrom(...FLAGS) }),
    item("undefine", { name: fc.constantFrom(...FLAGS) }),
    item("load", { name: fc.constantFrom(...MODULES) }),
    item("ifDefine", { name: fc.constantFrom(...FLAGS), not: fc.boolean(), body: tie("items") }),
    item("ifModule", {
      name: fc.constantFrom(...MODULES),
      not: fc.boolean(),
      bySource: fc.boolean(),
      body: tie("items"),
    }),
    item("include", {
      way: fc.constantFrom("file", "folder", "wildcard", "deep"),
      bodies: fc.array(tie("items"), { minLength: 1, maxLength: 2 }),
    }),
  ),
}));

/**
 * Gives the files, the modules that get loaded, and the marks that apply. A mark is a `Define`,
 * since httpd can list those.
 */
export function writtenOut(items, lineEnd = "\n") {
  const files = {};
  const marks = [];
  const [defined, loaded] = [new Set(), new Set()];
  let count = 0;

  const writeFile = (file, body, applies) => {
    const lines = [];
    writeItems(body, applies, file, lines);
    files[file] = lines.join(lineEnd) + lineEnd;
  };

  const writeItems = (body, applies, file, lines) => {
    for (const each of body) {
      const put = (name, rest) => lines.push(...styled(name, rest, each.style));
      const section = (name, test, isTrue) => {
        put(`<${name}`, ` ${each.not ? "!" : ""}${test}>`);
        writeItems(each.body, applies && isTrue !== each.not, file, lines);
        put(`</${name}`, ">");
      };
      const number = count++;
      if (each.kind === "mark") {
        const last = each.usesLast && marks.findLast(({ value }) => /^\w+$/.test(value));
        const value = `v${each.text}${last ? last.value : ""}`;
        if (applies) marks.push({ name: `m${number}`, value, file, line: lines.length + 1 });
        const written = quoted(`v${each.text}${last ? `\${${last.name}}` : ""}`, each.style.quote);
        put("Define", ` m${number} ${written}`);
      } else if (each.kind === "comment") {
        put("#Define", ` m${number} ${each.text}.`);
      } else if (each.kind === "define" || each.kind === "undefine") {
        put(each.kind === "define" ? "Define" : "UnDefine", ` ${each.name}`);
        if (applies) defined[each.kind === "define" ? "add" : "delete"](each.name);
      } else if (each.kind === "load") {
        put("LoadModule", ` ${each.name}_module /usr/lib/apache2/modules/mod_${each.name}.so`);
        if (applies) loaded.add(`${each.name}_module`);
      } else if (each.kind === "ifDefine") {
        section("IfDefine", each.name, defined.has(each.name));
      } else if (each.kind === "ifModule") {
        const test = each.bySource ? `mod_${each.name}.c` : `${each.name}_module`;
        section("IfModule", test, loaded.has(`${each.name}_module`));
      } else {
        writeIncluded(each, `part ${number}`, applies, put);
      }
    }
  };

  const writeIncluded = ({ way, bodies, style: { quote } }, folder, applies, put) => {
    // A capital sorts first.
    const names = way === "deep" ? ["Z/site.conf", "a/site.conf"] : ["Z.conf", "a.conf"];
    const ending = { file: "/Z.conf", folder: "/", wildcard: "/*.conf", deep: "/?/s[a-z]te.conf" };
    put("Include", ` ${quoted(folder + ending[way], quote)}`);
    bodies.forEach((body, index) => {
      writeFile(`${folder}/${names[index]}`, body, applies && (way !== "file" || index === 0));
    });
    if (way === "folder") return;
    for (const name of [".hidden.conf", "a.conf.bak"]) files[`${folder}/${name}`] = "<Broken";
  };

  writeFile("main.conf", items, true);
  return { files, marks, loaded: [...loaded] };
}

function quoted(value, quote) {
  return quote + value.replaceAll("\\", "\\\\").replaceAll(quote, `\\${quote}`) + quote;
}

function styled(name, rest, { indent, casing, cut }) {
  const cased = { usual: name, lower: name.toLowerCase(), upper: name.toUpperCase() }[casing];
  const line = cased + rest;
  const at = cut === null ? 0 : Math.ceil(cut * (line.length - 1));
  return at === 0 ? [indent + line] : [`${indent}${line.slice(0, at)}\\`, line.slice(at)];
}
