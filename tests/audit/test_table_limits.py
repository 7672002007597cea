"""A small file cannot ask for a vast table, in any format."""

import subprocess
import sys

import openpyxl
import pytest

from fuzzylib import audit


def tabular(*rows):
    return r"\begin{tabular}{lr}" + "\\\\\n".join(["m & x", *rows]) + r"\end{tabular}"


def page(*rows):
    return "<table><tr><th>m<th>x<tr>" + "<tr>".join(rows) + "</table>"


def in_each_format(rows):
    markdown = [f"| {' | '.join(row)} |" for row in [rows[0], "--", *rows[1:]]]
    return {
        "commas": "\n".join(map(",".join, rows)),
        "spaces": "\n".join(map("   ".join, rows)),
        "markdown": "\n".join(markdown),
        "latex": tabular(*map(" & ".join, rows[1:])),
        "html": page(*("<td>" + "<td>".join(row) for row in rows[1:])),
    }


def filled(rows, columns, cell="1"):
    return [
        ["m", *["x"] * (columns - 1)],
        *([f"r{i}", *[cell] * (columns - 1)] for i in range(rows)),
    ]


TOO_MUCH = {
    "256 columns": filled(1, 257),
    "10,000 rows": filled(10_000, 2),
    "100,000 cells": filled(500, 200),
    "4,000 characters": filled(1, 2, "1" * 4001),
}


@pytest.mark.parametrize("form", ["commas", "spaces", "markdown", "latex", "html", "xlsx"])
@pytest.mark.parametrize(
    "limit", [pytest.param(k, marks=[pytest.mark.slow] * ("0,000" in k)) for k in TOO_MUCH]
)
def test_every_format_has_the_same_limits(tmp_path, form, limit):
    path = tmp_path / "table"
    if form == "xlsx":
        book = openpyxl.Workbook()
        for row in TOO_MUCH[limit]:
            book.active.append(row)
        book.save(path)
    else:
        path.write_text(in_each_format(TOO_MUCH[limit])[form])
    with pytest.raises(ValueError, match=f"more than the limit of {limit}"):
        audit.read_wide(path, "T")


@pytest.mark.parametrize("form", ["commas", "spaces", "markdown", "latex", "html"])
@pytest.mark.parametrize("number", ["1e999999999", "1e-999999999", "99e307", "1×10^400", "0e400"])
def test_a_power_of_ten_beyond_a_float_is_no_number_and_no_label(tmp_path, form, number):
    (path := tmp_path / "table").write_text(
        in_each_format([["m", "x"], ["A", number], ["B", "1"]])[form], "utf-8"
    )
    with pytest.raises(ValueError, match="power of ten beyond the limit"):
        audit.read_wide(path, "T")


def test_a_list_of_results_may_hold_any_power_that_a_float_does(tmp_path):
    path, head = tmp_path / "list.csv", "table,row,column,published\n"
    path.write_text(head + "T,a,x,1.7e308\nT,b,x,2.5e-320")
    assert [number.value for number in audit.read_published(path).values()] == [1.7e308, 2.5e-320]
    path.write_text(head + "T,a,x,1e-400")
    with pytest.raises(ValueError, match="line 2: .*power of ten"):
        audit.read_published(path)


def test_empty_cells_to_the_right_do_not_count(tmp_path):
    (path := tmp_path / "t.csv").write_text("m,x" + "," * 2000 + "\nA,0.1" + "," * 2000)
    assert list(audit.read_wide(path, "T")) == [("T", "A", "x")]


VAST = [
    (tabular(r"\multicolumn{999999999999}{c}{A} & 1"), "256 columns"),
    (tabular(r"\cline{1-999999999999} A & 1"), "256 columns"),
    (tabular(r"\multirow{999999999999}{*}{A} & 1"), "100,000 cells"),
    (tabular(*[r"\multicolumn{250}{c}{A}"] * 5000), "100,000 cells"),
    (tabular(r"A & \phantom" + "{" * 9 + "-" + "}" * 9 + "1"), "limit of 4 deep"),
    (tabular("A & " + "{" * 100_000 + "1" + "}" * 100_000), "20,000 characters"),
    (r"\begin{tabular}{l}" * 100_000, "inside another"),
    (page("<td>A<td>" + "<div>" * 100_000), "200 elements inside"),
    (page("<td>A<td>" + "".join(f"<p><b id={k}>x" for k in range(150)) + "<p>x" * 9000), "300,000"),
    (page(*["<td colspan=1000 rowspan=0>A"] * 5000), "256 columns"),
    ("<style>" + "a{" * 100_000 + "</style>" + page("<td>A<td>1"), "nested beyond the limit"),
    ("m,x\nA,1\n" + "#" * 5_000_000, "5,000,000 characters"),
]
CAPPED = """
import resource, sys
from fuzzylib import audit
import psutil
most = psutil.Process().memory_info().vms + 10**9
resource.setrlimit(resource.RLIMIT_AS, (most, most))
for name in sys.argv[1:]:
    try:
        print(audit.read_wide(name, "T"))
    except ValueError as error:
        print(error)
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs resource limits")
def test_vast_spans_and_deep_nesting_are_refused_within_a_gigabyte(tmp_path):
    paths = [tmp_path / f"{k}.txt" for k in range(len(VAST))]
    for path, (text, _) in zip(paths, VAST, strict=True):
        path.write_text(text)
    argv = [sys.executable, "-c", CAPPED, *paths]
    result = subprocess.run(argv, capture_output=True, text=True, timeout=600, check=True)
    for line, (_, cause) in zip(result.stdout.splitlines(), VAST, strict=True):
        assert cause in line
