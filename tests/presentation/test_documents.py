"""LaTeX that compiles and fits the page, and reports that can be read alone."""

import re

import pandas as pd
import pytest
from bs4 import BeautifulSoup
from oracles import PAPERS, ROOT
from renderers import compiled, in_an_article, text_of

from fuzzylib.presentation import latex_writer, tables

AWKWARD = pd.DataFrame(
    {"β̂ ± σ², naïve 寿命": [f"λ ≤ {i} “quoted” #_% " + "long " * (i % 30) for i in range(70)]}
    | {f"WIDE COLUMN {j}": [70 * j + i + 0.5 for i in range(70)] for j in range(14)}
)


@pytest.mark.parametrize(
    ("text", "source"),
    [
        ("β̂ ≤ σ²", r"$\hat{\beta}$ $\leq$ $\sigma$$^{2}$"),
        ("Erdős’ café", r"Erd\H{o}s' caf\'{e}"),
        ("寿", "{[}U+5BFF]"),
    ],
)
def test_unicode_becomes_what_pdflatex_can_set(text, source):
    assert latex_writer.escaped(text) == source


def test_a_table_that_is_cut_up_keeps_each_number_once():
    source = tables.to_latex(AWKWARD)
    assert source.isascii() and source.count(r"\begin{tabular}") > 2
    numbers = sorted(map(float, re.findall(r"\d+\.5\b", source)))
    assert numbers == sorted(AWKWARD.iloc[:, 1:].to_numpy().ravel())


@pytest.mark.slow
def test_every_committed_table_compiles_and_nothing_runs_off_the_page(tmp_path):
    files = sorted(ROOT.glob("data/results/*/*.tex"))
    parts = [path.read_text("ascii") for path in files if path.name != "report.tex"]
    in_an_article("\n\\clearpage\n".join([*parts, tables.to_latex(AWKWARD)]), tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("paper", [*PAPERS, "paper_template"])
def test_a_report_compiles_where_it_is_stored_and_finds_its_picture(paper, tmp_path):
    source = ROOT / "data/results" / paper / "report.tex"
    assert r"\includegraphics" in source.read_text("ascii")
    assert "The picture belongs at" not in text_of(compiled(source, tmp_path))


@pytest.mark.parametrize("paper", PAPERS)
def test_a_report_stands_alone(paper):
    results = ROOT / "data/results" / paper
    page = BeautifulSoup((results / "report.html").read_text("utf-8"), "html.parser")
    assert not page.select("script, link, [href]")
    assert [part["src"][:15] for part in page.select("[src]")] == ["data:image/png;"]
    assert "converted copy" in page.text and not re.search(r"[$\\]", page.text)
    assert len(page.select(".formula:has(math)")) == 2 * len(pd.read_csv(results / "errata.csv"))
    appendix = page.find("h2", string=re.compile("Appendix")).find_all_next("table")
    assert len(appendix) == len(pd.read_csv(results / "verdicts.csv"))  # so none is cut in two
    printed = pd.read_csv(results / "ledger.csv").table.unique()
    for table in (name for name in printed if name.startswith("Table")):
        assert f"{table}, re-run." in page.text
        assert (results / f"{table.lower().replace(' ', '_')}_rerun.tex").is_file()
    headings = " ".join(heading.text for heading in page.select("h2, h3"))
    assert all(table in headings for table in pd.read_csv(results / "verdicts.csv").table)
