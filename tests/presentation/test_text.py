"""A user's text stays text, as independent renderers of Markdown, HTML and LaTeX show it."""

import matplotlib.pyplot as plt
import pandas as pd
import pytest
import sympy as sp
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbconvert.filters import markdown2html
from renderers import compiled, in_an_article, text_of

from fuzzylib import audit
from fuzzylib._text import markup, mathml
from fuzzylib.compendium import Place, Run
from fuzzylib.presentation import latex_writer
from fuzzylib.presentation.style import for_matplotlib

TEXTS = [
    "MSE<bias and x>y",
    "costs $5 & 10% or $6",
    "from $5-$10",
    "US$ and CA$",
    "*a* **b** [c](d) <b>e</b> &amp; f",
    r"\input{x} \(a\) $\input{x}$",
    r"$\href{x}{y}$",
    "$a & b$ or $10%$ or $x{$",
    r"$\frac{a}$ or $\left( x$",
    r"$\hat\ldots$ or $\left x \right y$",
    "# 1 | a --b",
    "1. one",
    "- one",
    "> one",
    "<!-- a",
    "$$",
]
NOT_IN_A_PDF = ["a_b_ `c` ~~d~~", "$a_b_c$", "$x^$"]  # TeX draws these signs, as rules or accents
myst = MarkdownIt("commonmark").enable(["table", "strikethrough"]).use(dollarmath_plugin)


def read(html):
    return BeautifulSoup(html, "html.parser")


def squeezed(text):
    return "".join(text.split())


@pytest.mark.parametrize("text", TEXTS + NOT_IN_A_PDF)
def test_markdown_and_html_show_the_very_text(text):
    source = markup.as_markdown(text)
    for page in map(read, [myst.render(source), markdown2html(source), markup.as_html(text)]):
        assert page.text.strip() == text
        assert {tag.name for tag in page()} <= {"p", "span"} and not page.select(".math")


def test_a_formula_is_set_and_the_words_in_it_stay_words():
    text = r"a $\alpha<1$ b $\text{<b>x</b> 5\% &lt;}$ c \$d\$"
    page = read(markup.as_html(text))
    assert [" ".join(math.text.split()) for math in page("math")] == ["α<1", "<b>x</b> 5% &lt;"]
    assert not page("b") and page.text.endswith(" c $d$")
    page = read(myst.render(markup.as_markdown(text)))
    assert len(page.select(".math")) == 2 and not page("b")


def test_an_erratum_can_put_no_tag_or_link_on_the_page():
    page = read(mathml.mathml(r"\href{x}{y} \style{color:red}{z} \text{<img src=x>}"))
    assert not page.select("[href], [style], img")


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        (r"$\hat{\beta}_{\mathrm{ML}}$ bias", "hat(beta)_ML bias"),
        (r"$(R_1, \ldots, R_m)$", "(R_1, ..., R_m)"),
        ("$5 or $6", "$5 or $6"),
    ],
)
def test_a_formula_is_spelled_out_for_a_csv_file(text, plain):
    assert markup.as_plain(text) == plain


def test_the_label_and_the_effect_of_a_misprint_stay_text(monkeypatch):
    shown, x = [], sp.Symbol("x", positive=True)
    monkeypatch.setattr("fuzzylib.audit._formulas.formulas.display", shown.append)
    formulas = audit.Formulas({"1": "x + x = 2x"})
    formulas.erratum("1", "x + x = 3x", TEXTS[1], label=TEXTS[0])
    formulas.check(TEXTS[0], x, 2 * x, effect=TEXTS[1])
    texts = [read(myst.render(item.data)).text for item in shown]
    assert len(texts) == 2 and all(TEXTS[0] in text and TEXTS[1] in text for text in texts)


def test_matplotlib_draws_every_text():
    figure = plt.figure()
    for text in [*TEXTS, *NOT_IN_A_PDF, r"$\boxed{x}$", r"$\alpha$ at $5"]:
        figure.text(0, 0, for_matplotlib(text))
    figure.canvas.draw()
    plt.close(figure)


@pytest.mark.slow
def test_pdflatex_sets_every_command_that_a_formula_may_use(tmp_path):
    uses = {"left": r"\left(x\right)", "right": "x", "limits": r"\sum\limits_i", "not": r"\not="}
    uses |= {name: rf"\{name}(" for name in mathml.COMMANDS if name.lower().startswith("big")}
    formulas = [uses.get(name, rf"a\{name}{{x}}{{y}}") for name in sorted(mathml.COMMANDS)]
    formulas += [r"\text{a_b & <c> 5\% é}", "α ≤ é", r"x_\text{ML}^\alpha \hat\beta_1", "a\n\nb"]
    assert [source for source in formulas if not mathml.is_well_formed(source)] == []
    in_an_article("\n\n".join(latex_writer.with_maths(f"${f}$") for f in formulas), tmp_path)


def audit_with(text, folder, monkeypatch):
    """Give a text in every place that takes one, after a word that names the place."""
    shown, given = [], {}

    def at(place):
        return given.setdefault(place, f"{place} {text}")

    for module in "run", "audit_display":
        monkeypatch.setattr(f"fuzzylib.compendium.{module}.display", shown.append)
    key = audit.Key(at("table"), at("row"), at("column"))
    ledger, claims = audit.Ledger({key: audit.Printed("2.0")}, {key: 1.0}), audit.Claims()
    ledger.try_slip(at("slip"), {key: 2.0})
    claims.quote("Section 1", at("quotation"))
    claims.state(at("claim"), True, at("fact"))
    run = Run("paper", folder)
    run.compare(ledger, key.table)
    place, stub = Place(at("label"), (at("group"), at("heading")), at("block")), [at("stub")]
    run.rerun_table(ledger, key.table, lambda key: place, stub=stub, caption=at("caption"))
    run.conclusions(claims)
    parts = "title", "authors", "question", "holds", "fails", "conclusions", "decision", "limits"
    texts = {part: at(part) for part in parts} | {"questions": [at("asked")], "picture": key.table}
    texts["proofs"] = [audit.Finding(at("headline"), at("argument"), key)]
    run.conclude(ledger, claims, audit.Formulas(), **texts)
    run.finish()
    return given, shown, folder / "data/results/paper"


@pytest.mark.slow
@pytest.mark.parametrize("text", [" ".join(TEXTS[:2]), " ".join(TEXTS[4:6])])
def test_each_text_of_an_audit_reaches_the_notebook_and_both_reports(text, tmp_path, monkeypatch):
    given, shown, results = audit_with(text, tmp_path, monkeypatch)
    pages = [item.data for item in shown if type(item).__name__ == "HTML"]
    pages += [myst.render(item.data) for item in shown if type(item).__name__ == "Markdown"]
    notebook = " ".join(read(page).text for page in pages)
    assert {place for place in given if given[place] not in notebook} == {"title", "authors"}
    assert notebook.count(given["table"]) == 6 and not any("math inline" in p for p in pages)
    web = read((results / "report.html").read_text("utf-8")).body.text
    paper = squeezed(text_of(compiled(results / "report.tex", tmp_path), "-raw"))
    assert [place for place, words in given.items() if words not in web] == []
    assert [place for place, words in given.items() if squeezed(words) not in paper] == []


@pytest.mark.slow
def test_pdflatex_prints_the_very_text(tmp_path):
    latex = "\n\n".join(map(latex_writer.with_maths, TEXTS + NOT_IN_A_PDF))
    printed = squeezed(text_of(in_an_article(latex, tmp_path), "-raw"))
    assert [text for text in TEXTS if squeezed(text) not in printed] == []


def test_the_long_names_of_papers_fit_their_chart(monkeypatch):
    names = [f"{k} " + "Estimation for the Exponentiated Pareto Distribution " * 3 for k in "AB"]
    ledgers = pd.DataFrame({"paper": [*names, TEXTS[1]], "table": TEXTS[1], "verdict": "differs"})
    monkeypatch.setattr(Run, "figure", lambda *_, **__: None)
    Run("overview").plot_verdicts(ledgers)
    figure = plt.gcf()
    figure.canvas.draw()
    drawn, page = figure.get_tightbbox(), figure.bbox_inches
    titles = [" ".join(ax.get_title("left").split()) for ax in figure.axes]
    plt.close(figure)
    assert page.contains(*drawn.min) and page.contains(*drawn.max)
    assert titles[0].startswith(names[0]) and figure.axes[0].get_position().width > 0.6
