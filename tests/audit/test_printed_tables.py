"""Printed results, from a list of them or from a table as it was printed."""

import openpyxl
import pytest

from fuzzylib import audit
from fuzzylib.cli import main

HEADER = "table,row,column,published"


def written(tmp_path, text, name="table.txt", encoding="utf-8"):
    (tmp_path / name).write_text(text, encoding)
    return tmp_path / name


def texts(published):
    return {key[1:]: printed.text for key, printed in published.items()}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{HEADER}\nT,a,x,1\nT,a,x,2", "line 3.*twice"),
        (f"{HEADER}\nT,a,x,one", "line 2.*not a printed"),
        (f"{HEADER}\nT,(1,2),x,1", "quote"),
        (f"{HEADER},note\nT,a,x,0.25,\nT,b,x,0,51", "line 3: 0,51 is ambiguous"),
        (f"{HEADER},\nT,a,x,-1,5", "line 2: -1,5 is ambiguous"),
        (f"{HEADER},note\nT,a,1,2,0.51", "line 2: 2,0.51 is ambiguous"),
        (f'{HEADER}\nT,a,x,"1,234"', "decimal or a thousands mark"),
        ("n,MSE\n10,0.5", "read_wide"),
    ],
)
def test_a_faulty_list_names_its_line(tmp_path, text, words):
    with pytest.raises(ValueError, match=words):
        audit.read_published(written(tmp_path, text))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (f"{HEADER},se\nT,a,x,0.510,0.03\nT,b,x,95,2", "utf-8-sig"),
        (f"{HEADER},page\n\nT,a,x,0.510,\n,,,,\nT,b,x,95,12", "utf-16"),
        ("Résultats\nTable;Row;Column;Published\nT;a;x;0,510\nT;b;x;95", "cp1252"),
        (f'{HEADER}\nT,"a" ,x,"0,510"\nT,b,x,95', "utf-8"),
    ],
)
def test_a_list_as_people_save_it(tmp_path, text, encoding):
    published = audit.read_published(written(tmp_path, text, encoding=encoding))
    assert texts(published) == {("a", "x"): "0.510", ("b", "x"): "95"}
    assert published["T", " a", "x "].unit == 0.001
    with pytest.raises(KeyError, match=r"nearest is T \| b \| x"):
        published["T", "bb", "x"]


EXPECTED = {
    ("n=20 ML", "alpha bias"): "-0.050",
    ("n=20 ML", "alpha MSE"): "0.510",
    ("n=20 ML", "alpha MSE se"): "0.03",
    ("n=20 ML", "interval ends low"): "-0.2",
    ("n=20 ML", "interval ends high"): "0.90",
    ("n=20 ML", "interval CP"): "95%",
    ("n=20 EM", "alpha bias"): "<0.001",
    ("n=20 EM", "interval CP"): "94.0%",
    ("n=50 ML", "alpha bias"): "1.20e-3",
    ("n=50 ML", "alpha MSE"): "0.200",
}
FORMS = {
    "csv": """Table 1. Results,,,,,
n,method,alpha,,interval,
,,bias,MSE,ends,CP

20,ML,–0.050,0.510 (0.03),"(−0.2, 0.90)",95%
,EM,<0.001,NA,—,94.0%
50,ML,1.20×10⁻³,0.200*,-,
""",
    "semicolons": """n;method;alpha;alpha;interval;interval
;;bias;MSE;ends;CP
20;ML;-0,050;0,510 ± 0,03;(-0,2; 0,90);95%
;EM;<0,001;;;94,0%
50;ML;1,20e-3;0,200;;
""".replace("(-0,2; 0,90)", '"(-0,2; 0,90)"'),
    "markdown": """Some prose.

| n | method | alpha | | interval | |
|--:|---|:-:|---|---|---|
| | | bias | MSE | ends | CP |
| 20 | ML | $-0.050$ | **0.510** | [-0.2, 0.90] | 95% |
| | | | (0.03) | | |
| | EM | <0.001 | – | n/a | 94.0% |
| 50 | ML | 1.20e-3 | 0.200 | | |
""",
    "latex": r"""\begin{table}\caption{Results}
\begin{tabular}{@{}ll*{4}{r}@{}} \toprule % a comment & more
$n$ & method & \multicolumn{2}{c}{$\alpha$} & \multicolumn{2}{c}{interval} \\ \cmidrule(lr){3-4}
 & & bias & MSE & ends & CP \\ \midrule
\multirow{2}{*}{20} & ML & $-$0.050 & \textbf{0.510}\,(0.03) & (--0.2, 0.90) & 95\% \\
 & EM & $<$0.001 & -- & --- & 94.0\% \\[2pt] \hline
50 & ML & $1.20\times10^{-3}$ & 0.200$^{*}$ & & \\ \bottomrule
\end{tabular}\end{table}""",
}


@pytest.mark.parametrize("form", FORMS)
def test_a_table_as_printed(tmp_path, form):
    assert texts(audit.read_wide(written(tmp_path, FORMS[form]), "T")) == EXPECTED


def test_a_workbook_keeps_the_digits_that_it_shows(tmp_path):
    book = openpyxl.Workbook()
    for row in [], [None, "n", "MSE", "CP", "bias"], [None, 20, 0.51, 0.95, 0.125]:
        book.active.append(row)
    book.active["C3"].number_format, book.active["D3"].number_format = "0.000", "0.0%"
    book.save(tmp_path / "t.xlsx")
    found = audit.read_wide(tmp_path / "t.xlsx", "T")
    assert texts(found) == {
        ("n=20", "MSE"): "0.510",
        ("n=20", "CP"): "95.0%",
        ("n=20", "bias"): "0.125",
    }


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("n,beta,ML\n10,1,0.11\n20,1,0.12\n10,2,0.13\n20,2,0.14", ("n=20 beta=2", "ML")),
        ("method,10,25\nML,0.11,0.12\nEM,0.13,0.14", ("EM", "25")),
        ("method,n,\n,10,25\nML,0.11,0.12\nEM,0.13,0.14", ("EM", "n 25")),
        ("m,x\nn = 10,\nML,0.11\nEM,0.12\nn = 20,\nML,0.13\nm,x\nEM,0.14", ("n = 20 EM", "x")),
    ],
)
def test_labels_and_headings_that_are_numbers(tmp_path, text, last):
    found = texts(audit.read_wide(written(tmp_path, text), "T"))
    assert list(found.values()) == ["0.11", "0.12", "0.13", "0.14"] and list(found)[-1] == last


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("n,x,y\n10,0.2-0.9,1\n20,0.3,1", "row 2, column 2: .*not a printed"),
        ("n,x\n10,0.1\n20,(0.03)", "row 3, column 2: .*negative number, or a standard error"),
        ("n,x\n10,0,51\n20,0,25", "row 2, column 3: 3 cells under 2"),
        ("n,x,y\n10,0.1\n20,0.2,0.3", "row 2, column 3: 2 cells under 3"),
        ("n;x\n10;1,234\n20;2,345", "row 2, column 2: .*thousands mark"),
        ("n;x\n10;0.5\n20;0,25", "row 3, column 2: .*decimal mark"),
        ("n,x,y\n10,0.1,0.2\n10,0.3,0.4", "row 3, column 1: row 2 has the label 'n=10' too"),
        ("n,x,x\n10,0.1,0.2\n20,0.3,0.4", "row 2, column 3: there is already"),
        ("n,x,\n10,0.1,0.2\n20,0.3,0.4", "row 2, column 3: the column has no heading"),
        ("n,x\n10,0.1\n20,0.2 0.3", "row 3, column 2"),
        (FORMS["latex"] * 2, "holds 2 tables"),
    ],
)
def test_anything_ambiguous_is_refused_with_its_place(tmp_path, text, words):
    with pytest.raises(ValueError, match=words):
        audit.read_wide(written(tmp_path, text), "T")


def test_the_command_writes_the_list_that_an_audit_reads(tmp_path, capsys):
    assert main(["transcribe", str(written(tmp_path, FORMS["latex"])), "--table", "Table 1"]) == 0
    published = audit.read_published(written(tmp_path, capsys.readouterr().out, "paper.csv"))
    assert texts(published) == EXPECTED and {key.table for key in published} == {"Table 1"}


def test_an_empty_workbook_is_refused_as_a_workbook(tmp_path):
    openpyxl.Workbook().save(tmp_path / "empty.xlsx")
    with pytest.raises(ValueError, match="no sheet has two rows"):
        audit.read_wide(tmp_path / "empty.xlsx", "Table 1")


def test_a_subscript_is_no_further_digit():
    with pytest.raises(ValueError, match="not a printed number"):
        audit.Printed("0.25_2")
