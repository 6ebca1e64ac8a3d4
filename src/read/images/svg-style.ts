// svg-to-pdfkit knows a little CSS, and skips the rest without a word. Here the rest is reported.

const UNDRAWN = ["filter", "mix-blend-mode", "writing-mode", "transform-origin", "vector-effect"];
const NO_EFFECT = /^(none|normal|lr(-tb)?|horizontal-tb|0 0)$/;
const COLORED = ["fill", "stroke", "color", "stop-color"];
const KNOWN_COLOR = /^(#([\da-f]{3}){1,2}|[a-z]+|rgba?\([\d\s.%]+(,[\d\s.%]+){2,3}\)|url\(.*)$/i;
const SIMPLE_SELECTOR = /^(\*|[\w-]*([.#][\w-]+)*)$/;

/** A property's value, or nothing if it cannot be drawn. */
export function plainValue(
  property: string,
  written: string,
  flaws: Set<string>,
): string | undefined {
  const value = written.replace(/\s*!important/, "").trim();
  const isColor = COLORED.includes(property);
  const isLost =
    /url\((?!\s*['"]?#)|\b(var|calc)\(/.test(value) ||
    (UNDRAWN.includes(property) && !NO_EFFECT.test(value)) ||
    (isColor && !KNOWN_COLOR.test(value));
  if (isLost) flaws.add(`"${property}: ${value.slice(0, 40)}" is not applied`);
  if (isLost) return undefined;
  return isColor && /^[a-z]+$/i.test(value) && value !== "currentColor"
    ? value.toLowerCase()
    : value;
}

export function plainDeclarations(declarations: string, flaws: Set<string>): string {
  const kept = declarations.split(";").flatMap((declaration) => {
    const [property = "", ...rest] = declaration.split(":").map((part) => part.trim());
    const value = property && plainValue(property, rest.join(":"), flaws);
    return value ? `${property}:${value}` : [];
  });
  return kept.join(";");
}

export function plainStyleSheet(sheet: string, flaws: Set<string>): string {
  let kept = "";
  for (const { prelude, body } of rulesIn(sheet.replace(/\/\*[^]*?(\*\/|$)/g, ""))) {
    // Text is set in the book's fonts in any case.
    if (prelude.startsWith("@font-face") || prelude.includes(":hover")) continue;
    const isSimple = prelude.split(",").every((selector) => SIMPLE_SELECTOR.test(selector.trim()));
    if (!isSimple) flaws.add(`the style rule "${prelude.slice(0, 40)}" is not applied`);
    if (!prelude.startsWith("@")) kept += `${prelude}{${plainDeclarations(body, flaws)}}`;
  }
  return kept;
}

function* rulesIn(sheet: string): Generator<{ prelude: string; body: string }> {
  let [start, opening, depth] = [0, 0, 0];
  for (const { 0: sign, index } of sheet.matchAll(/[{};]/g)) {
    if (sign === "{" && depth++ === 0) opening = index;
    if (sign === "}" && depth > 0) depth--;
    if (depth > 0) continue;
    const end = sign === ";" ? index : opening;
    yield { prelude: sheet.slice(start, end).trim(), body: sheet.slice(end + 1, index) };
    start = index + 1;
  }
}
