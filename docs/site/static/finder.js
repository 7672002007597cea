// Filters the table of all printed numbers, as the reader types.
const FIRST_ROWS = 100;
const form = document.getElementById("finder");
const more = document.getElementById("more");
const results = JSON.parse(document.getElementById("results").textContent).map(
  ([paper, table, row, column, published, rerun, verdict, why]) => ({
    paper, table, row, column, published, rerun, verdict, why,
    text: [paper, table, row, column, published, verdict, why].join(" ").toLowerCase(),
  }),
);

function link(text, paper, heading) {
  const anchor = document.createElement("a");
  anchor.href = `notebooks/${paper}_audit.html#${heading.toLowerCase().replaceAll(" ", "-")}`;
  anchor.textContent = text;
  return anchor;
}

function tableRow(result) {
  const { paper, table } = result;
  const hasEvidence = !["reproduced", "undetermined"].includes(result.verdict);
  const cells = [
    [result.published],
    [result.rerun],
    [result.verdict],
    [`${paper}, `, link(table, paper, table), `: ${result.row}, ${result.column}`],
    [hasEvidence ? link(result.why, paper, "Why the numbers differ") : result.why],
  ];
  const row = document.createElement("tr");
  for (const parts of cells) row.insertCell().append(...parts);
  return row;
}

function show(limit) {
  const { words, paper, verdict, count } = form.elements;
  const typed = words.value.trim().toLowerCase().replaceAll("−", "-").replace(/\s*=\s*/g, "=");
  const found = results.filter(
    (result) =>
      ["", result.paper].includes(paper.value) &&
      ["", result.verdict].includes(verdict.value) &&
      typed.split(/\s+/).every((word) => result.text.includes(word)),
  );
  // The number itself comes before rows that only mention it.
  found.sort((a, b) => (b.published === typed) - (a.published === typed));
  document.querySelector("#numbers tbody").replaceChildren(...found.slice(0, limit).map(tableRow));
  count.value = `${found.length} of ${results.length} numbers`;
  more.hidden = found.length <= limit;
}

for (const name of ["paper", "verdict"]) {
  for (const value of new Set(results.map((result) => result[name]))) {
    form.elements[name].add(new Option(value));
  }
}
form.addEventListener("input", () => show(FIRST_ROWS));
more.addEventListener("click", () => show(Infinity));
form.elements.words.value ||= new URLSearchParams(location.search).get("find") ?? "";
show(FIRST_ROWS);
