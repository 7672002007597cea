"""A paper's table with our values, and anyone's table with grouped columns."""

import re

import numpy as np
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from renderers import in_an_article, text_of

from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.compendium import Place, Run
from fuzzylib.presentation import tables
from fuzzylib.presentation.rerun_values import Value

SIGNS = np.resize([1.0, -1.0], 100)


def measure(value, error, failed=0):
    """A mean of 100 terms, with just this value and standard error."""
    return sim.average(np.r_[value + error * 99**0.5 * SIGNS, [np.nan] * failed])


@pytest.fixture
def make(tmp_path, monkeypatch):
    """Make a table, and give its HTML, its CSV file and its LaTeX."""
    shown = []
    monkeypatch.setattr("fuzzylib.compendium.audit_display.display", shown.append)

    def make(results, *layout, printed=None, **options):
        results = {audit.Key("Table 1", *key): result for key, result in results.items()}
        printed = printed or dict.fromkeys(results, audit.Printed("1.000"))
        run = Run("paper", tmp_path)
        run.rerun_table(audit.Ledger(printed, results, 100), "Table 1", *layout, **options)
        run.finish()
        stem = tmp_path / "data/results/paper/table_1_rerun"
        frame = pd.read_csv(stem.with_suffix(".csv"), dtype=str, keep_default_na=False)
        page = BeautifulSoup(shown[-1].data, "html.parser")
        return page, frame, stem.with_suffix(".tex").read_text("ascii")

    return make


def lines(page):
    return [[cell.text.strip() for cell in row(["td", "th"])] for row in page("tr")]


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (0.06849, 0.0081, "0.068(8)"),
        (0.06849, 0.00096, "0.068(1)"),
        (-0.0004, 0.003, "0.000(3)"),
        (-1.2, 0.003, "-1.200(3)"),
        (94.63, 0.7, "94.6(7)"),
        (4812.0, 310.0, "4800(300)"),
        (3.26e9, 4e8, "3.3(4)e9"),
        (3.26e-11, 4e-12, "3.3(4)e-11"),
        (1.0, 0.0, "1.000(0)"),
        (3.139731, None, "3.140"),
        (123456.0, None, "123500"),
    ],
)
def test_a_value_has_the_digits_that_its_error_supports(value, error, text):
    assert Value(value, error).with_error() == text


def by_words(key):
    size, name = key.row.split()
    method, _, end = key.column.partition(" ")
    column = ("Bayes", "LINEX", "$c = 2$") if method == "BL" else method
    return Place((size, rf"$\{name}$"), column, end=end)


def test_a_table_has_the_papers_rows_grouped_headings_and_intervals(make):
    values = {"ML": 0.5, "BL": -0.25, "CI low": 1.0, "CI high": 12.0}
    rows = "25 alpha", "25 beta", "50 alpha"
    results = {(row, name): measure(v, 0.02) for row in rows for name, v in values.items()}
    page, frame, latex = make(results, by_words, stub=["$n$", ""])
    numbers = ["0.50(2)", "-0.25(2)", "(1.00(2), 12.00(2))"]
    assert lines(page)[3:] == [["25", "α", *numbers], ["", "β", *numbers], ["50", "α", *numbers]]
    assert lines(page)[:3] == [["", "Bayes", ""], ["", "LINEX", ""], ["n", "", "ML", "c=2", "CI"]]
    assert frame.iloc[1].to_dict() == {"n": "25", "label 2": "beta"} | {
        name + part: text
        for name, value in zip(
            ["ML", "Bayes LINEX c = 2", "CI low", "CI high"], values.values(), strict=True
        )
        for part, text in {"": f"{value:.2f}", " mcse": "0.02"}.items()
    }
    assert "From 100 replications" in latex and latex.count(r"\cmidrule(lr){4-4}") == 2


def test_notes_say_what_is_exact_what_does_not_exist_and_what_failed(make):
    results = {
        ("10", "a"): audit.Exact(1 / 3),
        ("10", "b"): measure(77, 0.1, failed=3),
        ("20", "a"): measure(2, 0.1, failed=12),
        ("20", "b"): sim.average(np.r_[SIGNS, np.inf]),
    }
    undefined = {"It has no mean": lambda key: key[1:] == ("10", "b")}
    page, frame, latex = make(results, stub=["n"], undefined=undefined)
    assert lines(page)[1:] == [["10", "0.3333ᵃ", "—ᵇ"], ["20", "2.0(1)ᵈ", "—ᶜ"]]
    for note in (
        "ᵃ Exact",
        "ᵇ It has no mean. In such a cell, 3 rep",
        "ᶜ Some",
        "They number 12 at n = 20.",
    ):
        assert note in page.text
    assert "77" not in latex and frame.b.tolist() == ["", ""]
    assert frame["a failed"].tolist() == ["0", "12"] and frame["a mcse"].tolist() == ["0", "0.1"]


def test_blocks_have_the_headings_in_which_they_differ(make):
    columns = [(name, method) for name in "ab" for method in ("LN", "TK")]
    results = {(k, " ".join(c)): measure(int(k), 0.1) for k in "12" for c in columns}

    def layout(key):
        name, method = key.column.split()
        return Place(25, (f"{name}={key.row}", method), block=int(key.row))

    page, frame, _ = make(results, layout, stub=["n"])
    assert lines(page) == [
        ["n", "LN", "TK", "LN", "TK"],
        *(line for k in "12" for line in (["", f"a={k}", f"b={k}"], ["25", *[f"{k}.0(1)"] * 4])),
    ]
    assert frame["block heading"].tolist() == ["a=1", "b=1", "a=2", "b=2"]
    assert frame.TK.tolist() == ["1.0", "1.0", "2.0", "2.0"]


@pytest.mark.filterwarnings("ignore:.*no re-run")
@pytest.mark.parametrize("sizes", [(25, 30), (30, 40)])
def test_another_design_has_its_own_rows_in_the_papers_unit(make, sizes):
    keys = [audit.Key("Table 1", f"{name} {n}", "MSE") for name in "ab" for n in (25, 50)]
    printed = audit.declare(dict.fromkeys(keys, audit.Printed("50")), scale=100)
    results = {(f"{name} {n}", "MSE"): measure(0.5, 0.02) for n in sizes for name in "ab"}
    page, _, _ = make(
        results, lambda key: Place(key.row.split(), key.column), printed=printed, stub=["", "n"]
    )
    labels = zip(["a", "", "b", ""], map(str, sizes * 2), strict=True)
    assert lines(page)[1:] == [[*label, "50(2)"] for label in labels]


@pytest.mark.parametrize(
    ("place", "advice"), [(Place("r", "c"), "is taken"), (Place(("r", "s"), "c"), "one label")]
)
def test_a_layout_that_would_lose_a_number_is_refused(make, place, advice):
    with pytest.raises(ValueError, match=advice):
        make({("1", "a"): measure(1, 0.1), ("1", "b"): measure(2, 0.1)}, lambda key: place)


@pytest.mark.slow
@pytest.mark.parametrize(("rows", "groups", "parts"), [(36, 3, 1), (70, 7, 6)])
def test_a_large_table_fits_a_plain_article_with_its_groups_whole(
    make, tmp_path, rows, groups, parts
):
    keys = [(str(r), f"G{g} {name}") for r in range(rows) for g in range(groups) for name in "xyz"]
    results = {key: measure(1 + k / 10_000, 0.0002) for k, key in enumerate(keys)}
    _, _, latex = make(results, lambda key: Place(key.row, key.column.split()), caption="Large.")
    assert latex.count(r"\begin{tabular}") <= parts
    assert set(re.findall(r"multicolumn\{(\d+)\}\{c\}\{G", latex)) == {"3"}
    printed = re.findall(r"1\.\d{4}(?=\(2\))", text_of(in_an_article(latex, tmp_path), "-raw"))
    assert sorted(printed) == [f"{result.value:.4f}" for result in results.values()]


GROUPED = pd.DataFrame(
    [[0.5, -12.25], [123.0, 0.001234], [1.125, 3.5]],
    pd.MultiIndex.from_tuples([("a", "x"), ("a", "y"), ("b", "x")], names=["$n$", None]),
    pd.MultiIndex.from_product([[r"$\alpha$"], ["bias", "MSE"]]),
)


def test_anyones_table_has_formulas_and_groups_and_its_csv_file_stays_flat():
    page = BeautifulSoup(tables.to_html(GROUPED), "html.parser")
    assert lines(page)[:2] == [["", "α"], ["n", "", "bias", "MSE"]]
    assert [line[:2] for line in lines(page)[2:]] == [["a", "x"], ["", "y"], ["b", "x"]]
    assert r"\multicolumn{2}{c}{$\alpha$} \\ \cmidrule(lr){3-4}" in tables.to_latex(GROUPED)
    assert tables.to_csv(GROUPED).startswith("$n$,level_1,$\\alpha$ bias,$\\alpha$ MSE\na,x,")


@pytest.mark.slow
@pytest.mark.parametrize("renderer", ["pdflatex", "chromium"])
def test_decimal_points_stand_in_line_on_paper(renderer, request, tmp_path):
    frame = pd.DataFrame({"x": [1.5, 1.125, 1.0, 1.25]})  # so the first digits stand in line too
    if renderer == "pdflatex":
        pdf = in_an_article(tables.to_latex(frame), tmp_path)
    else:
        tab, pdf = request.getfixturevalue("tab"), tmp_path / "table.pdf"
        tab.set_content(tables.to_html(frame))
        tab.pdf(path=pdf)
    starts = re.findall(r'xMin="([\d.]+)".*>1', text_of(pdf, "-bbox"))[:4]
    assert len(starts) == 4 and np.ptp(list(map(float, starts))) < 0.7  # of a point
