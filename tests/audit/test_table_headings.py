"""A heading names two numbers only where that is certain."""

import shlex

import pytest

from fuzzylib import FileWarning, audit
from fuzzylib.cli import main

pytestmark = pytest.mark.filterwarnings("error::fuzzylib.FileWarning")


def saved(folder, *levels, cell="0.81 (0.02)"):
    lines = [f"{'' if k else 'm'} & {level}" for k, level in enumerate(reversed(levels))]
    body = r"\\".join([*reversed(lines), f"A & {cell}"])
    (folder / "t.tex").write_text(rf"\begin{{tabular}}{{ll}}{body}\end{{tabular}}", "utf-8")
    return folder / "t.tex"


def columns(path, **options):
    return [key.column for key in audit.read_wide(path, "T", **options)]


@pytest.mark.parametrize(
    ("levels", "names"),
    [
        (["Bias(MSE)"], ["Bias", "MSE"]),
        (["AE [MSEs]"], ["AE", "MSEs"]),
        (["Coef. (Std. Err.)"], ["Coef.", "Std. Err."]),
        (["Coef. (s.e.)"], ["Coef.", "s.e."]),
        (["AL (95\\% CP)"], ["AL", "95% CP"]),
        (["Bayes (posterior risk)"], ["Bayes", "posterior risk"]),
        (["KS (p-value)"], ["KS", "p-value"]),
        (["Mean (median)"], ["Mean", "median"]),
        (["Mean ± 2 SD"], ["Mean", "2 SD"]),
        (["R(t) (SE)"], ["R(t)", "SE"]),
        (["Bias(a) (MSE(a))"], ["Bias(a)", "MSE(a)"]),
        (["S(t)", "Bias (MSE)"], ["S(t) Bias", "S(t) MSE"]),
        (["Bayes (LINEX)", "Bias (MSE)"], ["Bayes (LINEX) Bias", "Bayes (LINEX) MSE"]),
        (["Bayes (SE)", "Bias (MSE)"], ["Bayes (SE) Bias", "Bayes (SE) MSE"]),
        (["Mean (SD)", "h(t)"], ["Mean h(t)", "SD h(t)"]),
        (["Bias", "(MSE)"], ["Bias", "MSE"]),
    ],
)
def test_a_measure_in_brackets_names_the_second_number(tmp_path, levels, names):
    assert columns(saved(tmp_path, *levels)) == names


@pytest.mark.parametrize(
    "heading",
    ["R(t)", "S(t_0)", "F(x; theta)", "h(0.5)", "MSE(α)", "Var(hat beta)", "ML (n=20)", "ML (×10)"],
)
def test_an_argument_or_a_factor_stays_in_its_heading(tmp_path, heading):
    assert columns(saved(tmp_path, heading)) == [heading, f"{heading} se"]


@pytest.mark.parametrize(
    "heading",
    [
        *("Bayes (LINEX)", "Time (s)", "Time (min)", "R (t)", "log(MSE)", "ML (EM)"),
        *("Bayes (posterior mean)", "Bayes (squared error loss)", "Bias (MSE) of a"),
    ],
)
def test_any_other_bracket_stays_too_and_brings_a_warning(tmp_path, heading):
    with pytest.warns(FileWarning, match="each second number is read as a standard error"):
        assert columns(saved(tmp_path, heading)) == [heading, f"{heading} se"]
    assert columns(saved(tmp_path, heading), brackets="se") == [heading, f"{heading} se"]
    assert columns(saved(tmp_path, heading, cell="0.81")) == [heading]


def test_the_option_in_the_warning_splits_the_heading(tmp_path, capsys):
    command = ["transcribe", str(saved(tmp_path, "ML (Prior I)"))]
    main(command)
    option = capsys.readouterr().err.split("give ")[1].split(";")[0]
    main(command + shlex.split(option))
    out, err = capsys.readouterr()
    assert out.splitlines()[1:] == ["t,A,ML,0.81", "t,A,Prior I,0.02"] and "warning:" not in err


def test_an_argument_does_not_explain_a_whole_number_in_brackets(tmp_path):
    with pytest.raises(ValueError, match="last digits, or a rank"):
        columns(saved(tmp_path, "R(t)", cell="0.812(31)"))
