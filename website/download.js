// Searches the documents of the download page, and lists the best match first.
// Without scripts the form stays hidden.
const form = document.querySelector("form");
const [input, status] = [form.querySelector("input"), form.querySelector("output")];
const [found, all] = [document.querySelector("#found"), document.querySelector("#all")];

/** The most directives that a result names as the reason why it was found. */
const MAX_DIRECTIVES_SHOWN = 5;

/** Returns a text without case, accents, or the difference between full and half width. */
function plain(text) {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFC")
    .replaceAll("ı", "i");
}

/** Splits a text at all but letters and digits, so that "mod_ssl" and "mod ssl" are alike. */
function wordsOf(text) {
  return plain(text).match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** Reads what a document can be found by from its row. */
function entryOf(row) {
  const { id, titles = "", directives = "" } = row.dataset;
  const name = id.replace(/\/index$/, "").replace(/.*\//, "");
  const ownTitles = [row.querySelector(".name a").textContent, ...titles.split("\n")];
  const nameWords = wordsOf(name);
  return {
    row,
    isModule: "directives" in row.dataset || name.startsWith("mod_"),
    // A module also goes by its name without the prefix.
    names: [name, name.replace(/^(mod|mpm)_/, "")].map((each) => wordsOf(each).join("")),
    titles: ownTitles.map((title) => wordsOf(title).join("")),
    nameWords,
    titleWords: ownTitles.flatMap(wordsOf),
    directives: directives.split(" ").filter(Boolean),
    otherWords: wordsOf(`${id} ${row.querySelector(".name").textContent}`),
  };
}

/** Scores a word against some others: 3 if it is one of them, 2 if it starts one, 1 if it is in one. */
function closeness(word, others) {
  if (others.includes(word)) return 3;
  if (others.some((other) => other.startsWith(word))) return 2;
  return others.some((other) => other.includes(word)) ? 1 : 0;
}

/**
 * Scores a document against the typed words. It is 0 unless each word is found. A word counts most
 * in the document's name, then in its title, then in a directive, and least in its description.
 */
function scoreOf(entry, words) {
  const directives = entry.directives.map(plain);
  const scores = words.map((word) =>
    Math.max(
      4 * closeness(word, entry.nameWords),
      3 * closeness(word, entry.titleWords),
      2 * closeness(word, [...directives, ...entry.names]),
      closeness(word, entry.otherWords),
    ),
  );
  if (scores.includes(0)) return 0;
  // A document that is exactly what was typed comes before all that merely mention it.
  const whole = words.join("");
  const isNamed = entry.names.includes(whole);
  const exactness = [
    isNamed && entry.isModule,
    words.length === 1 && directives.includes(whole),
    isNamed,
    entry.titles.includes(whole),
  ];
  const rank = exactness.includes(true) ? exactness.length - exactness.indexOf(true) : 0;
  return 100 * rank + scores.reduce((sum, score) => sum + score) / scores.length;
}

/** Copies a document's row for the results, with the directives that match under its name. */
function resultOf({ row, directives }, words) {
  const result = row.cloneNode(true);
  const matching = directives
    .filter((name) => words.every((word) => plain(name).includes(word)))
    .sort((a, b) => a.length - b.length);
  if (matching.length > 0) {
    const line = document.createElement("small");
    const more = matching.length > MAX_DIRECTIVES_SHOWN ? ", …" : "";
    line.className = "directives";
    line.textContent = matching.slice(0, MAX_DIRECTIVES_SHOWN).join(", ") + more;
    result.firstElementChild.append(line);
  }
  return result;
}

const entries = Array.from(all.querySelectorAll("li"), entryOf);

function search() {
  const words = wordsOf(input.value);
  const isSearching = words.length > 0;
  const results = (isSearching ? entries : [])
    .map((entry) => ({ entry, score: scoreOf(entry, words) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ entry }) => resultOf(entry, words));
  found.firstElementChild.replaceChildren(...results);
  found.hidden = results.length === 0;
  all.hidden = isSearching;
  status.value = isSearching ? status.dataset.pattern.replace("{count}", results.length) : "";
}

form.hidden = false;
form.addEventListener("submit", (event) => event.preventDefault());
input.addEventListener("input", search);
// On going back, a browser may fill the field in again.
addEventListener("pageshow", search);
