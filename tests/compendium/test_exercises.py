import numpy as np
import pandas as pd
import pytest
import sympy as sp

from fuzzylib import simulation as sim
from fuzzylib.compendium import Exercises


@pytest.mark.parametrize(
    ("right", "answer", "reply"),
    [
        (0.5, 0.502, "right."),
        (0.5, 0.51, "not yet. Halve it."),
        (0.5, float("nan"), "not yet. Halve it."),
        (1e-9, 0, "not yet. Halve it."),
        (0.5, "a half", "not yet. The answer is one number."),
        ([1, 1], 1, "not yet. The answer is a list of 2 numbers."),
        ([1, 2], (1, 2), "right."),
        ("EM", " em", "right."),
        (0.5, None, "no answer yet."),
    ],
)
def test_a_check_replies_without_giving_the_answer(right, answer, reply, capsys):
    exercises = Exercises()
    exercises.solution(1, right, hint="Halve it.")
    exercises.check(1, answer)
    assert capsys.readouterr().out == f"Exercise 1: {reply}\n"


def test_a_check_before_its_solution_says_what_to_run():
    with pytest.raises(ValueError, match="solution cell of exercise 2"):
        Exercises().check(2, 1)


SHARE, SIMULATED = {"is_share": True}, {"largest_error": 0.02}
FORMULA, NAMES = {"symbols": ["lam", "n"]}, {"also": ["Newton-Raphson"]}


@pytest.mark.parametrize(
    ("right", "options", "answer", "reply"),
    [
        (0.147, {}, 0.15, "right"),
        (0.147, {}, 0.1, "two significant digits"),
        (0.288, {}, "ln(4/3)", "right"),
        (0.001, {}, "1e-3", "right"),
        ([0.5, 2], {}, "(1/2, sqrt(4))", "right"),
        ([1, 2], {}, [1, 3], "Check number 2"),
        (0.147, {}, 0.14, "Hint"),
        (0.147, {}, 14.7, "Hint"),
        (1 / 3, {}, "1/3", "right"),
        (0.3, {}, pd.Series([0.3], [2.0]), "right"),
        (0.3, {}, sp.Rational(3, 10), "right"),
        ([1, 2], {}, "1, 2", "right"),
        (0.95, SHARE, 95, "right"),
        (0.95, SHARE, 0.95, "right"),
        (0.95, SHARE, "95%", "right"),
        (0.95, SHARE, 9.5, "Hint"),
        ("NR", NAMES, "newton raphson", "right"),
        ("NR", NAMES, "EM", "Hint"),
        ("lam**2 / n", FORMULA, "λ^2 n^-1", "right"),
        ("lam**2 / n", FORMULA, "v = (lambda / np.sqrt(n))**2", "right"),
        ("lam**2 / n", FORMULA, sp.Symbol("lambda") ** 2 / sp.Symbol("n"), "right"),
        ("lam / 2 / n", FORMULA, "0.5 lam / n", "right"),
        ("lam**2 / n", FORMULA, "lam**2 / (n - 1)", "Hint"),
        ("lam**2 / n", FORMULA, "lam / (n - n)", "Hint"),
        ("lam**2 / n", FORMULA, "beta**2 / n", "The name beta is not known"),
        ("lam**2 / n", FORMULA, "λ²/n", "right"),
        ("exp(-lam) / sqrt(n)", FORMULA, "abs(-e^(-lam)) / √n", "right"),
        ("log(lam / n)", FORMULA, "ln lam - ln n", "right"),
        ("n * (n + 1)", FORMULA, "gamma(n + 2) / Γ(n)", "right"),
        ("(n * T + 1) / T**2", {"symbols": ["n", "T"]}, "(nT + 1)/T^2", "right"),
        ("lam**2 / n", FORMULA, "lam**2 / (n", "formula in lam, n"),
        ("lam**2 / n", FORMULA, "log", "formula in lam, n"),
        ("exp(-400 * n)", FORMULA, "exp(-800 n)", "Hint"),
        ("exp(-400 * n)", FORMULA, "exp(-200 n)^2", "right"),
        ("1 / n", FORMULA, "1 / (n + 1e-40)", "Hint"),
        ("3 - n", FORMULA, "abs(n - 3)", "Hint"),
        ("sqrt((n - 1) * (n - 2))", FORMULA, "sqrt(n - 1) sqrt(n - 2)", "right"),
        ("n / 3", FORMULA, sp.Symbol("n") * (1 / 3), "right"),
        ("n / 3", FORMULA, "0.333 n", "Hint"),
        ("n / 2", FORMULA, "1/2n", "Write a/(b*c)"),
        ("n / 2", FORMULA, "1/sqrt(4) n", "Write a/(b*c)"),
        ("1/2 n", FORMULA, "1/2*n", "right"),  # a key is read as it always was
        ("sqrt(n * lam)", FORMULA, "√n * lam", "in brackets"),
        ("2 * n * T", {"symbols": ["n", "T"]}, "2nT", "right"),
        ("n**8", FORMULA, "n²³", "x^23"),
        (0.5, {}, "1 1/2", "side by side"),
        (3, {}, "7//2", "one number"),
        (7, {}, "07", "right"),
        (2.718, {}, "(1 + 1/1e6)^1e6", "right"),
        (1.154, {}, "1.2345^0.6789", "right"),
        (0.5, SIMULATED, [0.539, 0.01], "right"),
        (0.5, SIMULATED, [0.541, 0.01], "Hint"),
        (0.5, SIMULATED, [0.55, 0.2], "at most 0.02"),
        (0.5, SIMULATED, [0.5, 0.0001], "at least 0.0004"),
        (0.5, SIMULATED, [0.9, 0.2], "Hint"),
        (0.5, SIMULATED, 0.5, "[value, error]"),
        (0.5, SIMULATED | SHARE, [53, 1], "right"),
        (0.5, SIMULATED, sim.average(np.arange(1000) % 2), "right"),
        (0.5, {"mistakes": [(2, "Turn it over.")]}, 2, "Turn it over."),
    ],
)
def test_a_check_accepts_what_a_marker_would(right, options, answer, reply, capsys):
    exercises = Exercises()
    exercises.solution(1, right, "Hint.", **options)
    exercises.check(1, answer)
    assert reply in capsys.readouterr().out


@pytest.mark.parametrize(("right", "options"), [(1, {}), ("n", FORMULA)])
@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ("9^9^9", "4000 digits"),
        ("9**9**9**9", "4000 digits"),
        ("1e999999999", "4000 digits"),
        ("1e-999999999", "4000 digits"),
        ("gamma(1e9)", "4000 digits"),
        ("exp(exp(exp(exp(9))))", "4000 digits"),
        pytest.param("-" * 999 + "1", "too deep", id="signs"),
        pytest.param("1+" * 10**5 + "1", "longer than 1000", id="terms"),
    ],
)
def test_an_answer_that_would_not_finish_is_told_why(right, options, answer, cause, capsys):
    exercises = Exercises()
    exercises.solution(1, right, "Hint.", **options)
    exercises.check(1, answer)
    assert cause in capsys.readouterr().out


@pytest.mark.parametrize(("right", "options"), [(1, {}), ("n", FORMULA), ("EM", {})])
@pytest.mark.parametrize("answer", [10**5000, "(9+n)^(9+n)^(9+n)^(9+n)"], ids=["long", "tower"])
def test_an_answer_too_large_to_have_a_value_is_not_an_error(right, options, answer, capsys):
    exercises = Exercises()
    exercises.solution(1, right, "Hint.", **options)
    exercises.check(1, answer)
    assert "not yet" in capsys.readouterr().out
