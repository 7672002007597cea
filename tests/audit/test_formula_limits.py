"""A formula that is too large to work out is refused, with the limit that it passes."""

import sys

import pytest
import sympy as sp

from fuzzylib.audit import Formulas

DIGITS, ROOT, NESTED = "more than 4000 digits", "root of a number", "nested more than"
x = sp.Symbol("x", positive=True)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (r"9^{9^9}", DIGITS),
        (r"10^{-999999999}", DIGITS),
        (r"(9x)^{999999999}", DIGITS),
        (r"(9^{10^9 x})^{1/x}", DIGITS),
        (r"e^{x (10^9 \log 9 + 1)}", DIGITS),
        (r"e^{e^{e^{e^{e^9}}}}", DIGITS),
        (r"\sqrt[10^{-9}]{18}", DIGITS),
        (r"\Gamma(10^9 + 0.5)", DIGITS),
        (r"\Gamma(\Gamma(\Gamma(9)))", DIGITS),
        (r"9^{4000} 9^{4000}", DIGITS),
        pytest.param("9" * 4900, DIGITS, id="digits"),
        (r"18^{0.999999999}", ROOT),
        (r"18^{996/997} 18^{990/991} 18^{982/983}", ROOT),
        (r"\sqrt{10^{3999} + 7}", ROOT),
        (r"\sqrt{(x^{10^9} - x - 1)^2}", "too high"),
        pytest.param(r"\exp(1 - " * 14 + "2" + ")" * 14, "too deep", id="constants"),
        pytest.param("(" * 2000 + "x" + ")" * 2000, NESTED, id="brackets"),
        pytest.param(r"\log" * 1000 + " x", NESTED, id="functions"),
        pytest.param("x + " * 2000 + "x", "longer than", id="terms"),
    ],
)
def test_what_would_not_finish_is_refused(source, cause):
    profiler = sys.getprofile()
    with pytest.raises(ValueError, match=f"cannot read the formula: .*{cause}"):
        Formulas().read(source)
    assert sys.getprofile() is profiler


@pytest.mark.parametrize(
    ("source", "meaning"),
    [
        (r"0.999^{1000}", sp.Rational(999, 1000) ** 1000),
        (r"\Gamma(1000)", sp.factorial(999)),
        (r"0.95^{0.1234}", sp.Rational("0.95") ** sp.Rational("0.1234")),
        (r"x^{0.123456789} e^{-10^9 x}", x ** sp.Rational("0.123456789") * sp.exp(-(10**9) * x)),
        (r"1 - (1-x)^{365}", 1 - (1 - x) ** 365),
    ],
    ids=range(5),
)
def test_what_is_large_and_harmless_is_read(source, meaning):
    assert Formulas().read(source) == meaning


def test_a_power_that_appears_only_through_a_name_is_refused():
    formulas = Formulas({"1": "a = 9^9", "2": "b = 9^a"})
    with pytest.raises(ValueError, match=DIGITS):
        formulas.define("1", "2")
    formulas.let({"M": lambda s: 9**s, "G": sp.gamma, "R": lambda t: 1 / (1 + t)})
    formulas.let({"I": lambda t: 1 if t > 5 else 0})
    for source in ("M(M(9))", "G(a)"):
        with pytest.raises(ValueError, match=DIGITS):
            formulas.read(source)
    assert formulas.read("R(a) + I(a)") == sp.Rational(1, 9**9 + 1) + 1


@pytest.mark.parametrize(
    ("step", "cause"), [("y = (y+1)(y+2)", "parts"), (r"y = \frac{1}{1+y}", NESTED)]
)
def test_definitions_cannot_grow_without_end(step, cause):
    with pytest.raises(ValueError, match=cause):
        Formulas({"1": step}).define(*["1"] * 40)


@pytest.mark.parametrize(
    "side",
    [
        r"(9+x)^{(9+x)^{(9+x)^{(9+x)^9}}}",
        r"\Gamma(\Gamma(\Gamma(\Gamma(9 + x))))",
        r"\int " * 20 + "x" + " dx" * 20,
    ],
)
def test_a_power_that_appears_only_at_a_point_is_refused(side):
    with pytest.raises(ValueError, match="cannot check the formula"):
        Formulas({"1": f"{side} = 1"}).verify("1")
