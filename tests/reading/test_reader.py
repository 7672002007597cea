import datetime

import numpy as np
import openpyxl
import pytest

import fuzzylib as fz

inf = np.inf
CLEAN = "low,mode,high,count\n0.5,1.25,2,3\n1000.5,1200,1500.25,1\n"
CORNERS = [[0.5, 1000.5], [1.25, 1200], [1.25, 1200], [2, 1500.25], [3, 1]]


@pytest.fixture
def read(tmp_path):
    def run(content, **options):
        path = tmp_path / "data.csv"
        if isinstance(content, openpyxl.Workbook):
            content.save(path)
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        sample = fz.read_sample(path, **options)
        return [v.tolist() for v in (*sample.corners, sample.counts)]

    return run


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(
            CLEAN.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        ("Durée de vie\n" + CLEAN).encode("cp1252"),
        ("Срок службы\n" + CLEAN).encode("cp1251"),
        CLEAN.replace("\n", "\r\n") + "\x1a",
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "  "),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", ";")
        .replace(".", ",")
        .replace("1200", "1.200")
        .replace("1000,", "1 000,"),
        CLEAN.replace("1200", '"1,200"'),
        "Time\n\nTest 4, May,,\n" + CLEAN.replace("\n", "\n,,,\n\n"),
        CLEAN.upper().replace(",", " , "),
        'id,Lower (h),Peak,Upper (h),Freq,note\n#1,.5,1.25,2,3,"a, b"\n2,1000.5,1.2e3,1500.25,1\n',
        workbook(
            ["Title"],
            [],
            ["low", "mode", "high", "count"],
            [0.5, 1.25, 2, 3],
            [1000.5, "1200", 1500.25, 1],
        ),
    ],
    ids=lambda content: "",
)
def test_files_as_people_save_them(read, content):
    assert read(content) == CORNERS


@pytest.mark.parametrize(
    ("content", "options", "corners"),
    [
        ("left,right\n,2\n0,3\n4,\n5,Inf\n", {}, [[0, 0, 4, 5]] * 2 + [[2, 3, inf, inf]] * 2),
        (
            "low,mode,high\n,2,3\n1,2,\n0,1,2\n",
            {},
            [[0, 1, 0], [0, 2, 1], [2, inf, 1], [3, inf, 2]],
        ),
        ("a,b,c,d\n,,1,2\n1,2,,\n", {}, [[0, 1], [0, 2], [1, inf], [2, inf]]),
        ("time,event\n2,1\n4,FALSE\n", {"spread": 0.5}, [[1, 4], [2, 4], [2, inf], [3, inf]]),
        ("time,censored\n2,0\n4,1\n", {}, [[2, 4]] * 2 + [[2, inf]] * 2),
        ("hours,x\n2,9\n", {"columns": {"value": "Hours"}}, [[2]] * 4),
        ("7,2\n8,3\n", {"columns": {"value": 2}}, [[2, 3]] * 4),
        ("1.5\n2\n", {}, [[1.5, 2]] * 4),
        ("value\n1,5\n2\n", {}, [[1.5, 2]] * 4),
        ("value\n1,500\n", {"decimal": "."}, [[1500]] * 4),
        ("time,mode\n3,wear\n", {}, [[3]] * 4),
    ],
)
def test_what_the_columns_mean(read, content, options, corners):
    assert read(content, **options)[:4] == corners


def test_withdrawals_follow_their_rows_into_time_order(tmp_path):
    (tmp_path / "f.csv").write_text("time,removed,batch\n3,1,x\n1,2,y\n")
    notes = []
    sample = fz.read_sample(tmp_path / "f.csv", on_note=notes.append)
    assert (sample.a.tolist(), sample.removed.tolist(), sample.n) == ([1, 3], [2, 1], 5)
    assert notes == ["ignored column 'batch'"]


def test_a_gap_in_a_single_column_is_noted(read):
    notes = []
    assert read('value\n１．５\n""\n2\n', on_note=notes.append)[0] == [1.5, 2]
    assert notes == ["passed over 1 blank or continued lines among the data"]


def merged():
    book = workbook(["low", "high"], [1, 5], [2])
    book.active.merge_cells("B2:B3")
    return book


def two_sheets():
    book = workbook(["value"], [1])
    book.copy_worksheet(book.active)
    return book


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Title\n\nvalue\n1\nabc\n", "row 5, column 'value': 'abc' is not a number"),
        ("value,id\nNaN,1\n", "row 2, column 'value'.*not a number"),
        ("value\n1_000\n", "row 2.*not a number"),
        ("low,high\n1,1e999\n", "row 2.*too large"),
        ("value\n-1\n", "row 2, column 'value'.*negative"),
        ("value\ninf\n", "row 2.*infinite"),
        ("value,id\n,7\n", "row 2, column 'value'.*empty"),
        ("low,high\n3,2\n", "row 2, column 'high'.*out of order"),
        ("low,high\n1,2\n3\n", "row 3.*ends early"),
        ("low,high\n1,5,2,5\n", "row 2.*4 cells under 2"),
        ('value,note\n1,"open\n2,x\n', "row 2.*quotation"),
        ("value,count\n1,\n", "row 2, column 'count'"),
        ("time,status\n1,2\n", "row 2, column 'status'.*neither 1 nor 0"),
        ("time,cens\n1,1\n", "ambiguous, as 1 may mean"),
        ("low,high,event\n1,2,0\n", "row 2.*ambiguous"),
        ("low,high,event\n1,,1\n", "row 2.*no upper end"),
        ("time,low,high\n2,1,3\n", "ambiguous columns"),
        ("time,value\n1,2\n", "ambiguous.*column 1.*column 2"),
        ("low;high\n1.200;2.500\n", "row 2.*thousands mark"),
        ("low;high\n1,5;2.5\n", "row 2, column 'high'.*decimal mark"),
        ("value\n12,1\n15,0\n", "one number or two columns"),
        ("id,value\na,1\nTotal,1\n", "row 3.*summary row"),
        ("1,2\nlow,high\n3,4\n", "row 1.*above the header"),
        ("hours,days\n7,2\n", "no usable columns among 'hours', 'days'"),
        ("value\n", "no rows"),
        ("", "empty"),
        (b"PK\x03\x04 damaged", "not a readable xlsx"),
        (workbook(["value"], [datetime.datetime(2020, 1, 2)]), "row 2.*not a number"),
        (workbook(["low", "high"], [1, "=A2*2"]), "row 2, column 'high'.*formula"),
        (merged(), "row 3, column 'high'.*merged"),
        (two_sheets(), "choose with --sheet"),
        pytest.param("value\n" + "1\n" * 2_000_200, "limit of 2,000,000 rows", id="large"),
    ],
)
def test_doubt_is_an_error_that_says_where_and_why(read, content, words):
    with pytest.raises(fz.FileError, match=words):
        read(content)
