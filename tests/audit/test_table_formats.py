"""Tables as auditors get them: from PDF files, web pages and LaTeX sources."""

import shlex
from itertools import product

import numpy as np
import pytest

from fuzzylib import FileWarning, audit
from fuzzylib.cli import main


@pytest.fixture
def read(tmp_path):
    def numbers(text, **options):
        (tmp_path / "table").write_text(text, "utf-8")
        found = audit.read_wide(tmp_path / "table", "T", **options)
        return {f"{key.row} | {key.column}": printed.text for key, printed in found.items()}

    return numbers


def tabular(*rows, columns="llrr"):
    return rf"\begin{{tabular}}{{{columns}}}" + "\\\\\n".join(rows) + r"\end{tabular}"


GROUPED = {
    f"n={n} {method} | Bias": f"0.{n // 10}{k}1"
    for n in (20, 50)
    for k, method in enumerate(["ML", "MM", "LS"])
}
HEAD = "$n$ & Method & Bias"
LABELS_ANYWHERE = {
    "in the middle, between rules": tabular(
        HEAD,
        *(r"\hline & ML & 0.201", "20 & MM & 0.211", "& LS & 0.221"),
        *(r"\cline{1-3} & ML & 0.501", "50 & MM & 0.511", "& LS & 0.521"),
    ),
    "spans down and up": tabular(
        HEAD,
        *(r"\multirow[t]{3}{*}{20} & ML & 0.201", "& MM & 0.211", r"\hline & LS & 0.221"),
        *("& ML & 0.501", "& MM & 0.511", r"\multirow{-3}{1cm}{\textbf{50}} & LS & 0.521"),
    ),
    "rules that spare the label": tabular(
        HEAD,
        *("20 & ML & 0.201", r"\cline{2-3} & MM & 0.211", r"\cmidrule(l){2-3} & LS & 0.221"),
        *(r"\midrule 50 & ML & 0.501", "& MM & 0.511", "& LS & 0.521"),
    ),
    "a page": """<html><style>td { }</style><p>Some 2 words</p><TABLE><caption>Table 1</caption>
        <thead><tr><th><i>n</i><th>Method<th>Bias<sup></sup></thead><tbody>
        <tr><td rowspan="3">20<td>ML<td>0.201<sup>a</sup><tr><td>MM<td><b>0.211</b>
        <tr><td>LS<td>&nbsp;0.221</tbody><tbody>
        <tr><td><td>ML<td>0.501<tr><td>50<td>MM<td>0.511<tr><td><td>LS<td>0.521</tbody>
        <tfoot><tr><td colspan=3>A note on 1000 runs.</tfoot></TABLE>""".replace("<sup></sup>", ""),
    "a PDF, centred": """Table 3: The bias for n = 20 and 50

     n    Method    Bias
          ML       0.201
     20   MM       0.211
          LS       0.221
          ML       0.501
     50   MM       0.511
          LS       0.521
   Each entry is from 1000 runs.
""",
    "a PDF, with rules": """n   Method   Bias
-----------------
20  ML      0.201
    MM      0.211
    LS      0.221
-----------------
    ML      0.501
    MM      0.511
50  LS      0.521""",
    "a PDF, double-spaced": "n   Method   Bias\n\n20  ML   0.201\n\n    MM   0.211\n\n"
    "    LS   0.221\n\n50  ML   0.501\n\n    MM   0.511\n\n    LS   0.521",
    "single spaces": "n Method Bias\n20 ML 0.201\n20 MM 0.211\n20 LS 0.221\n"
    "50 ML 0.501\n50 MM 0.511\n50 LS 0.521",
}


@pytest.mark.parametrize("form", LABELS_ANYWHERE)
def test_a_label_belongs_to_its_group_wherever_it_stands(read, form):
    assert read(LABELS_ANYWHERE[form]) == GROUPED


def test_a_label_is_never_carried_across_a_rule_or_an_outer_group(read):
    rows = HEAD, "20 & ML & 0.1", "& MM & 0.2", r"\hline & Pooled & 0.3", r"\hline All & & 0.4"
    assert list(read(tabular(*rows))) == [
        f"{row} | Bias" for row in ("n=20 ML", "n=20 MM", "Pooled", "All")
    ]
    assert list(read("m,k,x\nA,u,0.1\n,v,0.2\nB,,0.3")) == ["A u | x", "A v | x", "B | x"]


TWO_LEVELS = {
    "n=20 | ML Bias": "-0.120",
    "n=20 | ML MSE": "0.051",
    "n=20 | Prior I Bias": "0.010",
    "n=20 | Prior I MSE": "0.031",
    "n=100 | ML Bias": "0.048",
    "n=100 | Prior I Bias": "0.002",
    "n=100 | Prior I MSE": "0.007",
}


@pytest.mark.parametrize(
    "text",
    [
        """
              ML             Prior I
  n      Bias     MSE     Bias     MSE
 20    −0.120   0.051    0.010   0.031
100     0.048            0.002   0.007""",
        """
n     ML              Prior I
      Bias    MSE     Bias   MSE
20    -0.120  0.051   0.010  0.031
100   0.048   --      0.002  0.007""",
        """<table><tr><td rowspan=2>\\(n\\)</td><td colspan=2>ML</td><td colspan=2>Prior I</td></tr>
<tr><td>Bias</td><td>MSE</td><td>Bias</td><td>MSE</td></tr>
<tr><th>20</th><td>-0.120</td><td>0.051</td><td>0.010</td><td>0.031</td></tr>
<tr><th>100</th><td>0.048</td><td>&ndash;</td><td>0.002</td><td>0.007</td></tr></table>""",
        tabular(
            r"\multirow{2}{*}{$n$} & \multicolumn{2}{c}{ML} &"
            r"\multicolumn{2}{c}{\makecell{Prior\\I}}",
            "& Bias & MSE & Bias & MSE",
            r"\rowcolor[gray]{0.9} 20 & \textcolor{red}{-0.120} & $0.051^{(2)}$ & 0.010\tnote{a} &"
            r"{\color{blue}\bfseries 0.031}\textsuperscript{b}",
            r"100 & \phantom{-}0.048 & & $0.002^{*}$ & \cellcolor{gray!20}0.007",
        ),
    ],
    ids=["centred", "flush left", "a page", "decorated"],
)
def test_headings_in_two_rows(read, text):
    assert read(text) == TWO_LEVELS


def test_a_span_says_where_a_heading_ends(read):
    text = tabular(r"& \multicolumn{2}{c}{ML} &", "n & Bias & MSE & Time", "20 & 0.1 & 0.2 & 0.3")
    assert list(read(text)) == ["n=20 | ML Bias", "n=20 | ML MSE", "n=20 | Time"]


@pytest.mark.parametrize(
    ("heading", "cell", "options", "numbers"),
    [
        ("Bias (MSE)", "0.11 (0.31)", {}, {"Bias": "0.11", "MSE": "0.31"}),
        ("Mean ± SD", "0.11 ± 0.31", {}, {"Mean": "0.11", "SD": "0.31"}),
        ("Bias", "0.11 (0.31)", {"brackets": "MSE"}, {"Bias": "0.11", "Bias MSE": "0.31"}),
        ("MSE (rank)", "0.11(3)", {}, {"MSE": "0.11", "rank": "3"}),
        ("MSE (x100)", "0.11 (0.31)", {}, {"MSE (x100)": "0.11", "MSE (x100) se": "0.31"}),
        ("Time (s)", "0.11", {}, {"Time (s)": "0.11"}),
        ("HR (CI)", "1.1 (0.9, 1.3)", {}, {"HR": "1.1", "CI low": "0.9", "CI high": "1.3"}),
        ("Bias", r"\num{-1.512(31)}", {}, {"Bias": "-1.512", "Bias se": "0.031"}),
    ],
)
def test_numbers_in_brackets(read, heading, cell, options, numbers):
    found = read(tabular(f"m & {heading}", f"A & {cell}"), **options)
    assert found == {f"A | {name}": text for name, text in numbers.items()}


def test_errors_under_two_headings_keep_their_columns_apart(read):
    found = read("m    Bias (SE)      MSE (SE)\nA    0.1 (0.02)    0.3 (0.04)")
    assert list(found) == ["A | Bias", "A | Bias SE", "A | MSE", "A | MSE SE"]


def test_tables_side_by_side_and_labels_after_the_numbers(read):
    rows = r"\multicolumn{2}{c}{ML} & \multicolumn{2}{c}{MM}", "n & x & n & x", "2 & .1 & 3 & .2"
    assert read(tabular(*rows, "5 & .3 & &")) == {
        "n=2 | ML x": ".1",
        "n=5 | ML x": ".3",
        "n=3 | MM x": ".2",
    }
    assert read("stat,x,by\nbias,0.1,CC\nbias,0.2,MI") == {
        "bias CC | x": "0.1",
        "bias MI | x": "0.2",
    }


def test_a_power_of_ten_that_a_pdf_has_flattened(read):
    assert read("m    Time\nML   1.2 × 10−3") == {"ML | Time": "1.2e-3"}


def test_decimal_commas_and_intervals_in_text_with_spaces(read):
    assert read("n   Bias\n20  0,12\n50  0,25") == {"n=20 | Bias": "0.12", "n=50 | Bias": "0.25"}
    assert list(read("n AE CI\n20 0.5 (0.2, 0.9)\n50 0.4 (0.3, 0.6)").values())[:3] == [
        *("0.5", "0.2", "0.9")
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (tabular("m & x", r"\ours{} & 0.1"), r"row 2, column 1: unknown macro \\ours"),
        (tabular("m & x", r"A & \best{0.1}"), r"row 2, column 2: unknown macro \\best"),
        ("| m | x |\n|-|-|\n| $\\foo$ | 0.1 |", r"unknown macro \\foo"),
        (tabular("m & x", "A & 0.512(31)"), "last digits, or a rank"),
        (tabular("m & x", "A & $2^{3}$", "B & 1"), "not a printed number"),
        ("m,k,x\n,u,0.1\nA,v,0.2\n,w,0.3\n,u,0.4\nB,v,0.5", "nothing shows which group"),
        ("m x y\nA 0.1 0.2\nB 0.3", "do not stand in columns"),
        ("               ML\nn       a       b       c\n2     0.1     0.2     0.3", "cannot tell"),
        (tabular("m & x", r"A & \makecell{95\\100}"), "a number on each of two lines"),
        ("<table><tr><th>m<th>x<tr><td>A<td>95<br>100</table>", "a number on each of two lines"),
        ("| m | x |\n|-|-|\n| A | 95<br>100 |", "a number on each of two lines"),
        (tabular("m & x", "A & $0.25_{2}$", "B & 1"), "not a printed number"),
        ("<table><tr><td>a<td>1</table>" * 2, "holds 2 tables"),
    ],
)
def test_what_is_not_clear_is_refused(read, text, words):
    with pytest.raises(ValueError, match=words):
        read(text)


def test_the_command_says_how_it_read_the_table(tmp_path, capsys):
    (tmp_path / "t.txt").write_text(LABELS_ANYWHERE["a PDF, centred"], "utf-16")
    assert main(["transcribe", str(tmp_path / "t.txt")]) == 0
    out, err = capsys.readouterr()
    assert len(out.splitlines()) == 7
    assert err.splitlines() == [
        f"{tmp_path / 't.txt'}: read as text with spaces, in utf-16, with 6 numbers in 6 rows",
        "  header rows: 3; last row: 9",
        "  label columns: 'n', 'Method'",
        "  n=20 ML | Bias: 0.201",
        "  n=20 MM | Bias: 0.211",
    ]


def test_a_suggested_command_works_and_never_swallows_results(read, tmp_path, capsys):
    (path := tmp_path / "t.csv").write_text("m,n,x\nA,10,0.123\nA,20,0.234\nB,30,0.345")
    assert main(["transcribe", str(path)]) == 2
    suggested = shlex.split(capsys.readouterr().err.split("`")[1])
    assert main(suggested[1:]) == 0 and "t,A n=20,x,0.234" in capsys.readouterr().out
    twins = "m,x,y,z\nA,0.123,0.456,0.7\nA,0.123,0.654,0.8"
    with pytest.raises(ValueError, match="Add the label") as raised:
        read(twins)
    assert "--labels" not in str(raised.value)
    with pytest.warns(FileWarning, match="is read as labels, but looks like results"):
        read(twins, labels=3)


def test_an_empty_column_and_a_greek_letter_in_any_locale(command, tmp_path, monkeypatch):
    (tmp_path / "t.csv").write_text("n,,m,α\n20,,A,0.1\n20,,B,0.2", "utf-8")
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    assert command("transcribe", tmp_path / "t.csv").stdout.endswith("t,n=20 B,α,0.2\n")


def test_a_heading_covers_the_columns_on_which_it_is_centred(read):
    text = """
               Alpha             Interval
Method     Bias      MSE      Low      High
ML        0.120    0.051     0.21      0.93"""
    assert [key.partition(" | ")[2] for key in read(text)] == [
        *("Alpha Bias", "Alpha MSE", "Interval Low", "Interval High")
    ]
    three = "Size     A        B        C\n"
    three += "n      x   y    x   y    x   y\n5      1   2    3   4    5   6"
    assert list(read(three))[::2] == [f"Size n=5 | {name} x" for name in "ABC"]


def test_errors_in_a_second_row_and_a_single_label_below_a_blank(read):
    text = "m    x       y\nA   0.11   0.22\n   (0.01) (0.02)\nB   0.33   0.44"
    assert list(read(text).items())[2:4] == [("A | x se", "0.01"), ("A | y se", "0.02")]
    assert list(read("g,m,x\n,u,0.1\nA,v,0.2")) == ["A u | x", "A v | x"]


def test_a_refusal_names_the_row_and_the_column_in_every_format(read):
    for text in (
        tabular("m & k & x", "A & u & 0.1", "B & v & 0.2 0.3"),
        "| m | k | x |\n|-|-|-|\n| B | v | 0.2 0.3 |\n| A | u | 0.1 |",
        "<table><tr><th>m<th>k<th>x<tr><td>A<td>u<td>0.1<tr><td>B<td>v<td>0.2 0.3</table>",
    ):
        with pytest.raises(ValueError, match="row 3, column 3: "):
            read(text)
    with pytest.raises(ValueError, match="row 3, column 2: row 2 has the label 'A u' too"):
        read("m,k,x\nA,u,0.123\nA,u,0.456")
    with pytest.raises(ValueError, match="If the decimal mark is '.'.*If the decimal mark is ','"):
        read("n;x\n10;1,234\n20;2,345")


def written(form, header, rows):
    """One table in a format. Text with spaces has its columns flush right, or else flush left."""
    lines = [header, *rows]
    widths = [max(len(line[j]) for line in lines) for j in range(len(header))]
    if form in ("right", "left", "centre"):
        pad = {"right": str.rjust, "left": str.ljust, "centre": str.center}[form]
        return "\n".join("   ".join(map(pad, line, widths)) for line in lines)
    if form == "latex":
        return tabular(*map(" & ".join, lines), columns="l" * len(header))
    if form == "html":
        return "<table>" + "".join("<tr><td>" + "<td>".join(line) for line in lines) + "</table>"
    if form == "markdown":
        return "\n".join(f"| {' | '.join(line)} |" for line in [header, "-" * len(header), *rows])
    return "\n".join(map(form.join, lines))


@pytest.mark.parametrize("form", [*",;\t ", "right", "left", "centre", "latex", "html", "markdown"])
@pytest.mark.parametrize("seed", range(8))
def test_a_random_table_comes_back_from_every_format(read, form, seed):
    rng = np.random.default_rng(seed)
    names = ["Bias", "MSE", "Coverage", "AL"][: 1 + seed % 4]
    methods, sizes = ["ML", "Bayes", "LS"][: rng.integers(2, 4)], [5, 20, 100][: 1 + seed % 3]
    rows, expected = [], {}
    for size, method in product(sizes, methods):
        values = [f"{value:.3f}" for value in rng.normal(0, 8, len(names))]
        is_blank = method != "ML" and form != " " and seed % 2
        rows.append(["" if is_blank else str(size), method, *values])
        expected |= {f"n={size} {method} | {k}": v for k, v in zip(names, values, strict=True)}
    assert read(written(form, ["n", "Method", *names], rows)) == expected
    assert read(written(form, ["Method", "MSE"], [["ML", "0.125"]])) == {"ML | MSE": "0.125"}


def test_an_upper_heading_is_centred_on_wide_headings_too(read):
    text = """
             Estimate               Interval
n     Averagebiasofit   Mse       Low     High
20              0.123   0.051     0.21    0.93"""
    assert [key.partition(" | ")[2] for key in read(text)] == [
        *("Estimate Averagebiasofit", "Estimate Mse", "Interval Low", "Interval High")
    ]


def test_single_spaces_may_have_a_line_for_each_group_but_need_every_heading(read):
    assert list(read("m x\nML 0.1\nCensored\nMM 0.2")) == ["ML | x", "Censored MM | x"]
    with pytest.raises(ValueError, match="row 1 has 1 cells"):
        read("Bias\nML 0.1\nMM 0.2")


@pytest.mark.parametrize(
    "inner", ["<b>9</b>", "<span>9</span>", '<span style="display:none"><span>9</span>9</span>']
)
def test_a_hidden_part_of_a_cell_ends_with_its_own_tag(read, inner):
    hidden = f'<span style="display:none">{inner}9</span>'
    page = f"<table><tr><th>n</th><th>x</th></tr><tr><td>a</td><td>{hidden}1.5</td></tr></table>"
    assert read(page) == {"a | x": "1.5"}


def test_plain_numbers_under_a_blank_label_are_not_standard_errors(read):
    found = read(tabular(HEAD, "20 & ML & 0.1", " & 2 & 0.2", columns="llr"), labels=2)
    assert found == {"n=20 ML | Bias": "0.1", "n=20 Method=2 | Bias": "0.2"}
