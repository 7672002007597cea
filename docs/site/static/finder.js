// Lists the printed numbers that a search finds. The search is kept in the page's address.
const FIRST_ROWS = 100;
const FIELDS = ["find", "paper", "verdict"];
const form = document.getElementById("finder");
const more = document.getElementById("more");
const { papers, signs, greek } = JSON.parse(document.getElementById("results").textContent);
const results = Object.entries(papers).flatMap(([key, { cells, ...paper }]) =>
  cells.map((cell) => ({ ...cell, paper: { key, ...paper } })),
);
const search = new NumberSearch(results, greek);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function reasons(result, audit) {
  const { why, others, runFails, verdict, paper } = result;
  const sentences = others.map(({ words, shown }) => `${words} ${shown}.`);
  if (why) sentences.unshift(why);
  if (runFails) sentences.push("Another number from the same simulated samples fails.");
  const links = [element("a", { href: paper.report }, "report")];
  if (!["reproduced", "undetermined"].includes(verdict)) {
    links.unshift(element("a", { href: `${audit}#why-the-numbers-differ` }, "evidence"), " · ");
  }
  return [...sentences.map((text) => element("div", {}, text)), element("div", {}, ...links)];
}

function tableRow(result) {
  const { paper, table, row, column, verdict } = result;
  const audit = `notebooks/${paper.key}_audit.html`;
  const place = element("a", { href: `${audit}#${result.anchor}` }, `${table}: ${row}, ${column}`);
  const cells = {
    place: [element("div", {}, paper.name), place],
    printed: [result.published],
    rerun: [result.rerun.shown],
    passes: [result.passes || "no range"],
    verdict: [`${signs[verdict]} ${verdict}`],
    why: reasons(result, audit),
  };
  const made = Object.entries(cells).map(([className, own]) => element("td", { className }, ...own));
  return element("tr", {}, ...made);
}

function show(isWhole) {
  const { find, paper, verdict, count } = form.elements;
  const found = search
    .find(find.value)
    .filter((result) => ["", result.paper.key].includes(paper.value))
    .filter((result) => ["", result.verdict].includes(verdict.value));
  const listed = isWhole ? found : found.slice(0, FIRST_ROWS);
  document.querySelector("#numbers tbody").replaceChildren(...listed.map(tableRow));
  const [some, all] = [found, results].map((own) => own.length.toLocaleString("en"));
  count.value = `${some} of ${all} numbers`;
  more.hidden = listed.length === found.length;
}

function showAndRemember(isWhole) {
  show(isWhole);
  const address = new URL(location);
  const fields = [...new FormData(form)].filter(([, value]) => value);
  address.search = new URLSearchParams(isWhole ? [...fields, ["rows", "all"]] : fields);
  history.replaceState(null, "", address);
}

function restore() {
  const asked = new URLSearchParams(location.search);
  for (const name of FIELDS) {
    const field = form.elements[name];
    field.value = asked.get(name) ?? "";
    if (field.selectedIndex < 0) field.value = ""; // the address names no such paper or verdict
  }
  show(asked.get("rows") === "all");
}

for (const [key, { name }] of Object.entries(papers)) form.elements.paper.add(new Option(name, key));
for (const verdict of Object.keys(signs)) form.elements.verdict.add(new Option(verdict));
form.addEventListener("input", () => showAndRemember(false));
more.addEventListener("click", () => showAndRemember(true));
restore();
