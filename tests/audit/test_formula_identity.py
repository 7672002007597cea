"""A false equation is never verified, however small its fault or wherever it shows."""

import random

import pytest
import sympy as sp

from fuzzylib.audit import Formulas

x, y, n, m, i = sp.symbols("x y n m i", positive=True)


def holds(equation):
    try:
        Formulas({"1": equation}).verify("1")
    except AssertionError:
        return False
    return True


def agree(derived, printed):
    try:
        Formulas().check("(1)", derived, printed, show=False)
    except AssertionError:
        return False
    return True


@pytest.mark.parametrize(
    ("left", "right", "wrong"),
    [
        # both sides tiny, or huge
        (r"e^{-400x}", r"(1 + e^{-200x})^2 - 1 - 2e^{-200x}", r"e^{-800x}"),
        (r"10^{-40} (x+1)^2", r"\frac{x^2 + 2x + 1}{10^{40}}", r"0"),
        (r"e^{400x} (1 + x e^{-400x})", r"e^{400x} + x", r"e^{400x}"),
        # a small term beside a large one
        (r"\frac{1}{1 + e^{-400x}}", r"\frac{e^{400x}}{1 + e^{400x}}", r"1"),
        (r"\frac{1}{1 + e^{-400x}}", r"1 - \frac{1}{1 + e^{400x}}", r"1 - e^{-400x}"),
        (r"\log(x + 10^{-90})", r"\log x + \log(1 + 10^{-90}/x)", r"\log x"),
        (r"\exp(e^{-200(x + 1/x)})", r"\exp(e^{-200x} e^{-200/x})", r"1"),
        (r"\log((1 + 10^{-90}) x)", r"\log x + \log(1 + 10^{-90})", r"\log x"),
        (r"\frac{1}{1 + e^{-10^9 x}}", r"1 - \frac{1}{1 + e^{10^9 x}}", r"1"),
        (r"\Gamma(x + 1 + 10^{-70})", r"(x + 10^{-70}) \Gamma(x + 10^{-70})", r"x \Gamma(x)"),
        # equal in one region only
        (r"\sqrt{(x-3)^2}", r"\sqrt{x^2 - 6x + 9}", r"3 - x"),
        (r"\sqrt{x^2 - 0.02 x + 0.0001}", r"\sqrt{(x - 0.01)^2}", r"x - 0.01"),
        (r"\sqrt{(x - 10^{40})^2}", r"\sqrt[4]{(x - 10^{40})^4}", r"10^{40} - x"),
        (r"\sqrt{(\log x - 30)^2}", r"\sqrt{(\log x)^2 - 60 \log x + 900}", r"30 - \log x"),
        (r"\sqrt{(a - 50b)^2}", r"\sqrt{a^2 - 100ab + 2500b^2}", r"50b - a"),
        (r"\log((x-5)^2)", r"2 \log(x-5)", r"3 \log(x-5)"),
        # integrals
        (r"\int_0^1 e^{-90} \sqrt{x}\,dx", r"\frac23 e^{-90}", r"0"),
        (r"\int_0^1 x\,dx", r"0.5", r"0.5000000001"),
        (r"\int_0^1 x\,dx + 10^9", r"10^9 + 0.5", r"10^9"),
        (r"\int_0^\infty e^{-x}\,dx", r"1", r"1 + e^{-90a}"),
        (r"\int_0^\infty x^{a-1} e^{-bx}\,dx", r"\Gamma(a) / b^a", r"\Gamma(a) / b"),
        (r"\int_{-\infty}^\infty e^x e^{-e^x}\,dx", r"1", r"1/e"),
        (r"\int 2\,dx", r"2 \int 1\,dx", r"6"),
        (r"\int 7x\,dx", r"7 \int x\,dx", r"32"),
    ],
)
def test_the_right_form_holds_and_its_neighbour_does_not(left, right, wrong):
    assert holds(f"{left} = {right}")
    assert not holds(f"{left} = {wrong}")


@pytest.mark.parametrize(
    ("equation", "cause"),
    [
        (r"\frac{1}{1 + e^{-10^9 (x + 1/x)}} = 1", "too large or too small"),
        (r"\int_0^1 (1 + 10^{-40} x)\,dx = 1", "enough digits"),
        (r"\int_0^1 x^{-0.99}\,dx = 100", "enough digits"),
        (r"\int_0^1 \int_0^1 x y\,dx\,dy = y/2", "variable of another"),
    ],
)
def test_what_cannot_be_told_is_neither_verified_nor_an_erratum(equation, cause):
    with pytest.raises(ValueError, match=f"cannot check the formula: .*{cause}"):
        Formulas({"1": equation}).verify("1")
    with pytest.raises(ValueError, match=cause):
        Formulas({"1": "x = x"}).erratum("1", equation, "None.")


@pytest.mark.parametrize(
    "equation",
    [r"\sqrt{-x} = \sqrt{x}", r"\infty = \infty + x", r"\log(1 + \sqrt{-e^{-x}}) = -\sqrt{-x}"],
)
def test_a_side_with_no_real_value_does_not_hold(equation):
    assert not holds(equation)


def test_a_sum_is_tried_with_several_numbers_of_terms():
    total = sp.Sum(i, (i, 1, n))
    assert agree(total, n * (n + 1) / 2)
    assert not any(agree(total, n * (count + 1) / 2) for count in range(2, 9))
    assert not agree(total, sp.Sum(i, (i, 1, m)))
    assert agree(sp.Product(i, (i, 1, n)), sp.factorial(n))


def test_functions_that_only_sympy_can_give_are_checked_too():
    assert agree(sp.polygamma(0, x + 1), sp.polygamma(0, x) + 1 / x)
    assert agree(sp.erf(x) + sp.erfc(x), sp.S.One)
    assert not agree(sp.Min(x, 7), x)
    assert not agree(sp.Piecewise((sp.sqrt(9 - x), x < 9), (1, True)), sp.sqrt(abs(9 - x)))
    with pytest.raises(ValueError, match="unknown function"):
        agree(sp.Integral(sp.Function("mu")(x), (x, 0, 1)), sp.Function("mu")(x))


@pytest.mark.parametrize("seed", range(20))
def test_a_rearrangement_holds_until_a_tiny_factor_is_added(seed):
    rng, expression = random.Random(seed), x
    for _ in range(3):
        other = rng.choice([y, 3, sp.exp(-90 * x), sp.exp(90 * y), sp.Rational(1, 10**20)])
        forms = [(expression + other) ** 2, other / (1 + expression), (1 + y) * sp.sqrt(expression)]
        expression = rng.choice(forms)
    rearranged = sp.expand(sp.together(expression))
    tiny = rng.choice([sp.Rational(1, 10 ** rng.randint(10, 200)), sp.exp(-300 * x)])
    assert agree(expression, rearranged)
    assert not agree(expression, rearranged * (1 + tiny))
