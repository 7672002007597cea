"""A column that could hold labels or results brings a warning, and an option settles it."""

import re

import pytest

from fuzzylib import FileWarning, audit
from fuzzylib.cli import main

pytestmark = pytest.mark.filterwarnings("error::fuzzylib.FileWarning")


@pytest.fixture
def first_row(tmp_path):
    """Reads a table whose rows are set apart by slashes, and gives the keys in its first row."""

    def keys(text, **options):
        (tmp_path / "t.csv").write_text(text.replace(" / ", "\n"), "utf-8")
        found = list(audit.read_wide(tmp_path / "t.csv", "T", **options))
        return f"{found[0].row}: " + " ".join(k.column for k in found if k.row == found[0].row)

    return keys


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("n,Bias,MSE / 25,0.1,0.012 / 75,0.2,0.034", "n=25: Bias MSE"),
        ("n,CP,AL / 25,95,0.412 / 75,94,0.334", "n=25: CP AL"),
        ("n,alpha,beta / 25,1.512,0.730 / 75,1.500,0.741", "n=25: alpha beta"),
        ("by,a,b / A,1.51,0.363 / B,2.19,0.172", "A: a b"),
        ("prior,x,by / G(0.5),0.512,A / G(1.5),0.431,B", "G(0.5) A: x"),
        ("n,ML,Failed / 25,0.512,3 / 75,0.431,0", "n=25: ML Failed"),
        ("theta,ML,EM / 0.5,0.512,0.513 / 1.25,1.231,1.232", "theta=0.5: ML EM"),
        ("Estimate,ML / shape,0.512 / scale,0.431", "shape: ML"),
        ("RMSE,Bias,Method / 0.412,0.101,EM / 0.634,-0.205,NR", "EM: RMSE Bias"),
        ("MSE,Method,Bias / 0.412,EM,0.101 / 0.634,NR,-0.205", "EM: MSE Bias"),
    ],
)
def test_a_clear_table_is_read_quietly(first_row, text, keys):
    assert first_row(text) == keys


@pytest.mark.parametrize(
    ("text", "doubtful", "guessed", "told", "keys"),
    [
        ("n,r,ML / 25,8,0.412 / 75,9,0.334", "r", "n=25 r=8: ML", [1], "n=25: r ML"),
        ("n,T,ML / 25,1.5,0.412 / 75,2.0,0.334", "T", "n=25: T ML", [1, 2], "n=25 T=1.5: ML"),
        ("by,n,x / A,25,12 / B,75,13", "n", "A: n x", [1, 2], "A n=25: x"),
        (
            "by,True,x / A,1.500,1.412 / B,2.000,2.334",
            "True",
            "A: True x",
            [1, 2],
            "A True=1.500: x",
        ),
        ("n,p,ML / 25,0.25,0.41 / 75,0.75,0.33", "p", "n=25: p ML", [1, 2], "n=25 p=0.25: ML"),
        ("n,Lost,ML / 25,10%,0.41 / 75,20%,0.33", "Lost", "n=25: Lost ML", [1, 2], "n=25 10%: ML"),
        (
            'n,R,x / 5,"(1, 2)",0.4 / 7,"(2, 3)",0.3',
            "R",
            "n=5: R low R high x",
            [1, 2],
            "n=5 (1, 2): x",
        ),
        (
            "n,True SD,x / 5,1,0.4 / 7,2,0.3",
            "True SD",
            "n=5: True SD x",
            [1, 2],
            "n=5 True SD=1: x",
        ),
        ("by,x,k / A,0.412,2 / B,0.334,3", "k", "A: x k", [1, 3], "A k=2: x"),
        ("by,p,x / A,0.125,0.412 / B,0.125,0.334", "p", "A: p x", [1, 2], "A p=0.125: x"),
        ("ML,EM,Case / 0.412,0.101,A / 0.634,0.205,B", "ML", "ML=0.412 A: EM", [3], "A: ML EM"),
        ("ML,EM,Case / 1.5,1.1,A / 2.3,2.2,B", "ML", "ML=1.5 A: EM", [3], "A: ML EM"),
        ("MSE,Bias / 0.412,0.101 / 0.634,0.205", "MSE", "MSE=0.412: Bias", [2], "Bias=0.101: MSE"),
    ],
)
def test_a_doubtful_column_is_named(first_row, text, doubtful, guessed, told, keys):
    with pytest.warns(FileWarning, match=f"'{doubtful}' is read as") as caught:
        assert first_row(text) == guessed
    (suggested,) = re.findall(r"--label-columns ([\d,]+)", str(caught[0].message))
    assert first_row(text, label_columns=[int(n) for n in suggested.split(",")]) == guessed
    assert first_row(text, label_columns=told) == keys


def test_results_that_cannot_be_read_do_not_pass_for_labels_in_silence(first_row):
    with pytest.warns(FileWarning, match="'Bias' is read as labels, but looks like results"):
        first_row("n,Bias,MSE / 25,0.1a,0.012 / 75,0.2b,0.034")


def test_a_factor_that_is_named_like_a_measure_is_still_a_label(first_row):
    with pytest.warns(FileWarning, match="'SD' is read as labels, but looks like results"):
        assert first_row("by,SD,x / A,0.5,1 / A,1.0,2 / B,0.5,3 / B,1.0,4") == "A SD=0.5: x"


def test_labels_that_all_stand_last_are_refused_with_the_option_that_reads_them(first_row):
    text = "MSE,by,n / 0.412,A,25 / 0.334,A,75"
    with pytest.raises(ValueError, match="--label-columns"):
        first_row(text)
    assert first_row(text, label_columns=[2, 3]) == "A n=25: MSE"


def test_the_command_takes_the_columns_of_labels(tmp_path, capsys):
    (path := tmp_path / "t.csv").write_text("ML,n,Case\n0.412,25,A\n0.634,75,B")
    assert main(["transcribe", str(path), "--label-columns", "2,3"]) == 0
    assert "t,n=25 A,ML,0.412" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"label_columns": [0]}, "counted from 1"),
        ({"label_columns": []}, "must list columns"),
        ({"label_columns": [4]}, "no column 4"),
        ({"label_columns": [1, 2, 3]}, "none is left"),
        ({"labels": 10**12}, "none is left"),
        ({"label_columns": [1], "labels": 1}, "not both"),
    ],
)
def test_impossible_columns_are_refused(first_row, options, words):
    with pytest.raises(ValueError, match=words):
        first_row("n,x,y / 25,0.1,0.2", **options)
