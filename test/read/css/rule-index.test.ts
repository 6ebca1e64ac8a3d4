// The index may leave out only rules that cannot match, and must leave out most of those.
import { compile } from "css-select";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Cascade } from "../../../src/read/css/cascade.js";
import { RuleIndex } from "../../../src/read/css/rule-index.js";
import { parseStyleSheet } from "../../../src/read/css/style-sheet.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? 300);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

test.each([".c# li", ".page .c# > li", "li.item.c#", ".c# + li"])(
  "of 5,000 rules like `%s`, an element is tried against its own",
  (form) => {
    const selectors = Array.from({ length: 5000 }, (_, index) => form.replace("#", String(index)));
    const { rules } = parseStyleSheet(selectors.map((each) => `${each}{color:red}`).join(""));
    const keys = { self: ["li", ".item", ".c7"], ancestors: [".page", ".c7"], previous: [".c7"] };
    const candidates = new RuleIndex(rules).candidatesFor(keys);
    expect(candidates.map(({ selector }) => /\.c\d+/.exec(selector)[0])).toEqual([".c7"]);
  },
);

const { tree } = fc.letrec((tie) => ({
  tree: fc.record({
    name: fc.constantFrom("a", "B"),
    attributes: fc.record({
      class: fc.constantFrom("", "x", "x Y", "a:b"),
      id: fc.constantFrom("i", "j"),
    }),
    children: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie("tree"), { maxLength: 3 })),
  }),
}));
const compound = fc.constantFrom("a", "B", "*", ".x", "a.Y", "#i", ".a\\:b", ".\\78 ", ":not(.x)");
const step = fc.tuple(compound, fc.constantFrom(" ", " > ", " + ", " ~ "));
const selector = fc
  .tuple(fc.array(step, { maxLength: 2 }), compound)
  .map((parts) => parts.flat(2).join(""));

/** Returns all the elements of a tree, in the form that css-select reads with no adapter. */
function plainElements(element, parent = null) {
  const plain = {
    type: "tag",
    name: element.name,
    attribs: element.attributes,
    parent,
    prev: null,
  };
  const below = element.children.map((child) => plainElements(child, plain));
  plain.children = below.map(([[, first]]) => first);
  for (const [index, child] of plain.children.entries()) {
    child.prev = plain.children[index - 1] ?? null;
  }
  return [[element, plain], ...below.flat()];
}

test("the cascade applies exactly the rules that match", () => {
  fc.assert(
    fc.property(tree, fc.array(selector, { minLength: 1, maxLength: 8 }), (made, selectors) => {
      const root = JSON.parse(JSON.stringify(made));
      const css = selectors.map((each, index) => `${each}{p${index}:1}`).join("");
      const cascade = new Cascade(root, {
        sheets: [root],
        rulesOf: () => parseStyleSheet(css).rules,
        onSkipped: (head) => expect.unreachable(head),
        syntax: "xml",
      });
      for (const [element, plain] of plainElements(root)) {
        const expected = selectors.flatMap((each, index) =>
          compile(each, { xmlMode: true })(plain) ? `p${index}` : [],
        );
        expect([...cascade.declarationsOf(element).keys()].sort()).toEqual(expected);
      }
    }),
    { numRuns: RUNS, seed: SEED },
  );
});
