"""One set of lifetimes, in the many ways that people keep them."""

import io
import subprocess
import sys

import numpy as np
import openpyxl
import pandas as pd
import pytest

import fuzzylib as fz

pytestmark = pytest.mark.filterwarnings("error::fuzzylib.FileWarning")
inf = np.inf
THREE = [(7, 7, 1), (9, inf, 1), (4, 4, 1)]  # low, high, count


@pytest.fixture
def read(tmp_path):
    def run(content, **options):
        (tmp_path / "f.csv").write_text(content.replace("|", "\n"), "utf-8")
        return fz.read_sample(tmp_path / "f.csv", **options)

    return run


def rows(sample):
    return [row for row in zip(sample.a, sample.d, sample.counts, strict=True) if row[2]]


@pytest.mark.parametrize(
    "content",
    [
        "T,E|7,1|9,0|4,1",
        "Unnamed: 0,Miles,Failure|0,7,Y|1,9,N|2,4,Y",
        "X,weeks,died|1,7,TRUE|2,9,FALSE|3,4,TRUE",
        "X,weeks,vital_status|12,7,Dead|31,9,Alive|40,4,Dead",
        "unit id,strength,result|107,7,broken|233,9,run-out|118,4,broken",
        "year,lot,runtime_h,State|2019,3,7,F|2020,5,9,S|2020,5,4,F",
        "days,code|7,F|9,C|4,F",
        "months,alive|7,0|9,1|4,0",
        "life|7|>9|4",
        "load|7|9+|4",
        "L,R|7,7|9,Inf|4,4",
        "lower hours,upper hours|7,7|9,NA|4,4",
    ],
)
def test_times_and_events(read, content):
    assert rows(read(content)) == THREE
    assert rows(fz.read_sample(pd.read_csv(io.StringIO(content.replace("|", "\n"))))) == THREE


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("time|<5|5 - 10|1e-3|≥31", [(0, 5, 1), (5, 10, 1), (1e-3, 1e-3, 1), (31, inf, 1)]),
        ("left,right|-Inf,2|NaN,3", [(0, 2, 1), (0, 3, 1)]),
        ("x,n|1,4|2,9|3,2", [(1, 1, 4), (2, 2, 9), (3, 3, 2)]),
        ("hours,n|5,1|7,2|9,3", [(5, 5, 1), (7, 7, 2), (9, 9, 3)]),
        ("hours,No. of units|5,2|8,1", [(5, 5, 2), (8, 8, 1)]),
        ("week,deaths,lost|5,3,0|8,1,2", [(5, 5, 3), (8, 8, 1), (8, inf, 2)]),
        ("time,n.risk,n.event,n.censor|5,6,3,0|8,3,1,2", [(5, 5, 3), (8, 8, 1), (8, inf, 2)]),
        ("conc,BDL|5,1|8,0", [(0, 5, 1), (8, 8, 1)]),
        ("conc,detected|5,no|8,yes", [(0, 5, 1), (8, 8, 1)]),
        ("value,censored,as written|5,1,<5|8,0,8", [(0, 5, 1), (8, 8, 1)]),
        ("lower,upper,event|2,2,Left|2,4,Interval|4,4,Right", [(0, 2, 1), (2, 4, 1), (4, inf, 1)]),
        ("centre,left spread,right spread|5,1,2", [(4, 7, 1)]),
        ("q1,q2,q3,q4|2,3,4,5|4,4,6,8", [(2, 5, 1), (4, 8, 1)]),
    ],
)
def test_bounds_counts_and_shapes(read, content, expected):
    assert rows(read(content)) == expected


@pytest.mark.parametrize("header", ["entry,time", "start,stop", "entry age,exit age"])
def test_entry_times(read, header):
    sample = read(f"{header},event|2,7,1|0,9,0|3,4,1")
    assert rows(sample) == THREE and sample.entry.tolist() == [2, 0, 3]


@pytest.mark.parametrize("failure", [2, "2.0", [2, 3], "3, 2"])
def test_codes_are_settled_by_the_option(read, failure):
    last = 3 if "3" in str(failure) else 2
    assert rows(read(f"time,status|7,2|9,1|4,{last}", failure=failure)) == THREE


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("time,status|7,F|9,F", "--failure f"),
        ("time,status|7,1|9,NA", "row 3.*whether this unit failed"),
        ("hours,tested,failed|4,39,0|10,53,4|14,33,2", "among the units in 'tested'"),
        ("id,site|1,a|2,b|3,c", "no usable columns"),
        ("time|5-10|NA", "row 3.*no number"),
        ("hours,n|h,-|7,2|9,5", "rows 1 and 2 both look like headings"),
        ("time|10-5", "row 2.*out of order"),
    ],
)
def test_refusals(read, content, words):
    with pytest.raises(fz.FileError, match=words):
        read(content)


@pytest.mark.parametrize(
    ("column", "cells", "option"),
    [
        ("recur", "1 0 1", "--event recur"),
        ("outcome", "1 2 2", "--failure"),
        ("copies", "1 6 2", "--count copies"),
        ("weight", "250 310 270", "--count weight"),
        ("age", "51 58 55", "--entry age"),
    ],
)
def test_a_column_that_could_matter_brings_a_warning(read, column, cells, option):
    lines = map(",".join, zip("794", cells.split(), strict=True))
    content = "|".join([f"time,{column}", *lines])
    with pytest.warns(fz.FileWarning, match=option):
        assert read(content).n == 3
    assert read(content, ignore=column).n == 3


CAPPED = """
import resource, sys
import fuzzylib as fz
resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
for path in sys.argv[1:]:
    try:
        print(fz.read_sample(path))
    except fz.FileError as error:
        print("limit" in str(error) or "million" in str(error))
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs resource limits")
def test_vast_files_fit_or_are_refused_within_a_gigabyte(tmp_path):
    book = openpyxl.Workbook()
    for row in ["Title"], ["low", "high"], [1, 2], [3]:
        book.active.append(row)
    book.active.merge_cells("A1:B1")
    book.active["Z1048576"].number_format = "0.0"
    book.save(tmp_path / "stray.xlsx")
    (tmp_path / "long.csv").write_bytes(b"value\n" + b"1\n" * 20_000_000)
    (tmp_path / "wide.csv").write_bytes(b"1," * 20_000_000)
    argv = [sys.executable, "-c", CAPPED, "stray.xlsx", "long.csv", "wide.csv"]
    result = subprocess.run(argv, cwd=tmp_path, capture_output=True, text=True)
    assert result.stdout.split("\n") == [
        "<Sample: 1 right-censored, 1 interval>",
        "True",
        "True",
        "",
    ]
