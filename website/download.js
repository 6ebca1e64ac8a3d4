// Filters the documents of the download page. Without scripts the form stays hidden.
const form = document.querySelector("form");
const [input, status] = [form.querySelector("input"), form.querySelector("output")];

/** Without case, accents, or the difference between full and half width. */
function plain(text) {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, "")
    .replaceAll("ı", "i");
}

function filter() {
  const words = plain(input.value).split(/\s+/).filter(Boolean);
  let count = 0;
  for (const part of document.querySelectorAll(".part")) {
    for (const row of part.querySelectorAll("li")) {
      const text = plain(`${row.dataset.id} ${row.querySelector(".name").textContent}`);
      row.hidden = !words.every((word) => text.includes(word));
      if (!row.hidden) count++;
    }
    part.hidden = !part.querySelector("li:not([hidden])");
  }
  document.querySelector(".parts").hidden = words.length > 0;
  status.value = words.length > 0 ? status.dataset.pattern.replace("{count}", count) : "";
}

form.hidden = false;
form.addEventListener("submit", (event) => event.preventDefault());
input.addEventListener("input", filter);
// On going back, a browser may fill the field in again.
addEventListener("pageshow", filter);
