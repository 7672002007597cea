// Decides which printed numbers a search finds, and in what order.

// The terms of a search, and of all that is searched. The first pattern that fits is taken.
const NUMBER = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const TERM = new RegExp(
  [
    String.raw`(?<table>table|example)\s*(?<ordinal>\d+)(?![.]?\d)`, // Table 5
    String.raw`(?<name>\p{L}+)\s*=\s*(?<setting>${NUMBER})`, // n = 25
    String.raw`\((?<list>[\d\s.]+(?:,[\d\s.]+)+)\)`, // (1.25, 1.5)
    String.raw`(?<number>${NUMBER})`,
    String.raw`(?<word>\p{L}[\p{L}\d_]*)`,
  ].join("|"),
  "gu",
);

// A result is listed by how well it fits: the lower, the earlier.
const FIT = { exact: 0, label: 1, ours: 2, begins: 3, mentioned: 4, none: Infinity };

class NumberSearch {
  // `greek` gives the letter for each spelling, such as "λ" for "lambda" and for "lam".
  constructor(results, greek) {
    this.greek = new Map(Object.entries(greek));
    this.entries = results.map((result) => {
      const { paper, table, row, column, verdict, why, rerun, others } = result;
      const names = [paper.key, paper.name, paper.citation, table, row, column, verdict];
      return {
        result,
        table: this.terms(table).map((term) => term.text).join(" "),
        labels: this.vocabulary(names.join("; ")),
        reasons: this.vocabulary(why),
        printed: this.terms(result.published).find((term) => term.kind === "number"),
        ours: [rerun, ...others].filter((value) => value.exact !== null),
      };
    });
  }

  // Each term has one text however it was typed, and the parts by which it is found too.
  terms(text) {
    const letter = (word) => this.greek.get(word) ?? word;
    const shortest = (digits) => (Number.isNaN(+digits) ? digits.trim() : String(+digits));
    const plain = text.normalize("NFKD").toLowerCase().replace(/\p{M}/gu, "").replace(/[−–]/g, "-");
    return [...plain.matchAll(TERM)].map(({ groups }) => {
      const { table, ordinal, name, setting, list, number, word } = groups;
      if (table) return { kind: "place", text: `${table} ${+ordinal}`, parts: [table] };
      if (number) return { kind: "number", text: shortest(number), typed: number, parts: [] };
      if (word) return { kind: "word", text: letter(word), parts: [word.replace(/\d+$/, "")] };
      const parts = name ? [letter(name), shortest(setting)] : list.split(",").map(shortest);
      return { kind: "place", text: name ? parts.join("=") : `(${parts})`, parts };
    });
  }

  vocabulary(text) {
    const words = new Set(this.terms(text).flatMap((term) => [term.text, ...term.parts]));
    for (const [spelling, letter] of this.greek) if (words.has(letter)) words.add(spelling);
    return words;
  }

  // The reasons, and unfinished words, are searched only if nothing fits without them.
  find(text) {
    const terms = this.terms(text);
    const found = this.ranked(terms, closeFit);
    return found.length ? found : this.ranked(terms, looseFit);
  }

  ranked(terms, fit) {
    return this.entries
      .map((entry) => ({ entry, rank: terms.reduce((sum, term) => sum + fit(term, entry), 0) }))
      .filter(({ rank }) => rank < FIT.none)
      .sort((one, other) => one.rank - other.rank)
      .map(({ entry }) => entry.result);
  }
}

function closeFit(term, entry) {
  const isNumber = term.kind === "number";
  if (term.text === (isNumber ? entry.printed?.text : entry.table)) return FIT.exact;
  if (entry.labels.has(term.text)) return FIT.label;
  if (!isNumber) return FIT.none;
  if (entry.ours.some((value) => isOurs(term.typed, value))) return FIT.ours;
  return beginsWith(entry.printed?.typed ?? "", term.typed) ? FIT.begins : FIT.none;
}

function looseFit(term, entry) {
  const fit = closeFit(term, entry);
  if (fit < FIT.none || term.kind === "place") return fit;
  if (term.kind === "number") return entry.reasons.has(term.text) ? FIT.mentioned : FIT.none;
  const isBegun = (words) => [...words].some((word) => word.startsWith(term.text));
  if (isBegun(entry.labels)) return FIT.begins;
  return isBegun(entry.reasons) ? FIT.mentioned : FIT.none;
}

// Our value as the page shows it, or rounded to the digits typed. A bare 2 is no rounded 1.7.
function isOurs(typed, { shown, exact }) {
  if (+typed === +shown || +typed === exact) return true;
  const [digits, power = 0] = typed.split("e");
  const decimals = digits.split(".")[1]?.length ?? 0;
  if (digits.replace(/\D/g, "").replace(/^0+/, "").length < 2) return false;
  return Math.abs(typed - exact) <= 0.500001 * 10 ** (power - decimals);
}

// An unfinished decimal finds the printed numbers that begin with it, of either sign if it has none.
function beginsWith(printed, typed) {
  const start = typed.replace(/^\+/, "").replace(/^(-?)\./, "$10.");
  return start.includes(".") && [printed, printed.replace("-", "")].some((p) => p.startsWith(start));
}
