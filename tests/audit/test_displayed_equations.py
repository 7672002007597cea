"""The formula that a reader sees is the one that is checked."""

import re

import nbformat
import pytest
import sympy as sp

from fuzzylib.audit import Formulas
from fuzzylib.compendium.source import equations_in

x, a, b, n, alpha = sp.symbols("x a b n alpha", positive=True)


@pytest.mark.parametrize(
    ("source", "meaning"),
    [
        (r"a - b - x", a - b - x),
        (r"-a^2 b", -(a**2) * b),
        (r"x^23", 3 * x**2),  # as LaTeX sets it
        (r"x^{23} + 0.25", x**23 + sp.Rational(1, 4)),
        (r"\frac12 a / b", a / b / 2),
        (r"\log x^\alpha", sp.log(x**alpha)),
        (r"n \log a \log b", n * sp.log(a) * sp.log(b)),
        (r"\left(1 + \tfrac{x}{b}\right)^{-\alpha-1}", (1 + x / b) ** (-alpha - 1)),
        (r"\sqrt{a}\,e^{-x}\,\Gamma(n)", sp.sqrt(a) * sp.exp(-x) * sp.gamma(n)),
        (r"\int_0^\infty a x\,dx + 1", sp.Integral(a * x, (x, 0, sp.oo)) + 1),
        (r"2 \cdot 3 x", 6 * x),
        (r"x \cdot -a^2 + b", b - x * a**2),
        (r"1.5 \times 10^{3}", 1500),
        (r"10\,000 x^2 3", 30000 * x**2),
        (r"\sqrt[3]{x} \sqrt[n]{a}", sp.cbrt(x) * a ** (1 / n)),
        (r"\sqrt23", 3 * sp.sqrt(2)),  # as LaTeX sets it
        (r"\frac12\frac13 + 2\frac{1}{x}", sp.Rational(1, 6) + 2 / x),
        (r"\log x \cdot a + \log{2x}", a * sp.log(x) + sp.log(2 * x)),
        (r"{(a+b)}^2 + {a - x} + \boxed{a+b} x", (a + b) ** 2 + a - x + (a + b) * x),
    ],
)
def test_latex_is_read_as_a_person_reads_it(source, meaning):
    assert Formulas().read(source) == meaning


@pytest.mark.parametrize(
    "source", [r"a / b x", r"\log(a)^2", r"x_i", r"\sin x", r"(a + b", r"a + b)", r"(a, b)", "a +"]
)
def test_what_is_ambiguous_or_unknown_is_refused(source):
    with pytest.raises(ValueError, match="cannot read the formula"):
        Formulas().read(source)


@pytest.mark.parametrize(
    ("source", "advice"),
    [
        (r"\log 2x", r"write \log(a b)"),
        (r"\log{2} x", r"write \log(a b)"),
        (r"\exp x / 2", r"write \log(a b)"),
        (r"\log^2 x", r"(\log x)^2"),
        (r"\log(1,000)", "a list stands"),
        (r"1 / 2 \cdot x", r"use \frac"),
        (r"2\,3 x", r"put \cdot"),
        (r"{2}{3}", r"put \cdot"),
        (r"1\boxed{2}", r"put \cdot"),
        (r"2\frac{1}{2}", r"put \cdot or +"),
        (r"1e-3", r"\times 10^"),
        (r"x^1.5", "in braces"),
        (r"a^t_1", "in braces"),
        (r"{a+b} x", "use ( )"),
        (r"x - {a+b}", "use ( )"),
        (r"{ab}^2", "use ( )"),
        (r"1/{2x}", "use ( )"),
        (r"\log{1+x}", "use ( )"),
        (r"\log{(a) b}", "use ( )"),
        (r"ln(a+b)", r"write \ln"),
        (r"F(x)", "name it with let"),
        (r"S(2x)", "name it with let"),
        (r"\frac{d}{dx} x^2", "a derivative"),
        (r"\frac{d^2 y}{dx^2}", "a derivative"),
        (r"\sqrt[3]{-8}", "minus sign outside"),
        (r"\frac{1}{1/0}", "division by zero"),
        (r"\int_0 x\,dx", "expected ^"),
        (r"\int a\,d\,x\,dx", "where the integral ends"),
    ],
)
def test_a_refusal_says_how_to_write_it(source, advice):
    formulas = Formulas()
    formulas.let({"t_1": b, "S(x)": sp.exp(-x)})
    with pytest.raises(ValueError, match=f"cannot read the formula: .*{re.escape(advice)}"):
        formulas.read(source)


@pytest.mark.parametrize("display", [r"2a &= 3a \\ -a &= 2a", r"a b &= a & b &= a b"])
def test_two_equations_are_not_run_together(display):
    with pytest.raises(ValueError, match=r"put \\qquad"):
        Formulas({"1": display}).verify("1")


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        (r"(a+b)^2 = a^2 + 2ab + b^2", r"(a+b)^2 = a^2 + b^2"),
        (r"a = \frac{ab}{b} = \sqrt{a^2}", r"a = \frac{ab}{b} = 1.000001 a"),
        (r"a + a = 2a, \qquad b b = b^2.", r"a + a = 2a, \qquad b b = 2b."),
        (r"ab &= a \times \\ \times b \\[2pt] &= ba", r"a + b &= a \\ &- b = a + b"),
        (r"\int_0^\infty e^{-ax}\,dx = 1/a", r"\int_0^\infty e^{-ax}\,dx = a"),
        (r"\int (a+b) x\,dx = (a+b) \int x\,dx", r"\int a x\,dx = a \int x^2\,dx"),
    ],
)
def test_a_wrong_display_stops_the_notebook(right, wrong):
    formulas = Formulas({"1": right, "2": wrong})
    formulas.verify("1")
    with pytest.raises(AssertionError, match=r"\(2\) does not hold"):
        formulas.verify("2")


def test_an_erratum_must_really_differ_and_is_kept_in_both_forms():
    formulas = Formulas({"3": r"(a-b)^2 = a^2 - 2ab + b^2"})
    with pytest.raises(AssertionError, match="no erratum"):
        formulas.erratum("3", r"(a-b)^2 = (b-a)^2", "None.")
    formulas.erratum("3", printed := r"(a-b)^2 = a^2 \boxed{+} 2ab + b^2", "A sign.")
    assert formulas.errata().to_numpy().tolist() == [
        ["(3)", printed, r"(a-b)^2 = a^2 - 2ab + b^2", "A sign."]
    ]


def test_a_display_that_was_never_checked_is_an_error():
    formulas = Formulas({"1": "a = a", "B2": "b = b"})
    formulas.verify("1")
    with pytest.raises(AssertionError, match="not checked: B2"):
        formulas.summary()


def test_equations_come_from_the_prose_by_their_tags():
    cells = [
        nbformat.v4.new_markdown_cell(r"So $x$ is $$a = b, \tag{3.1}$$ and $$c = d.$$"),
        nbformat.v4.new_code_cell(r"'$$e = f \tag{9}$$'"),
    ]
    found = equations_in(nbformat.v4.new_notebook(cells=cells))
    assert {tag: text.strip(" ,") for tag, text in found.items()} == {"3.1": "a = b"}
