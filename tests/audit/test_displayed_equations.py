"""The formula that a reader sees is the one that is checked."""

import random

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


@pytest.mark.parametrize("seed", range(20))
def test_sympys_own_latex_reads_back(seed):
    rng, expression = random.Random(seed), x
    for _ in range(5):
        other = rng.choice([a, b, alpha, sp.Integer(3)])
        forms = [expression + other, expression * other, other / (1 + expression)]
        expression = rng.choice([*forms, (1 + expression) ** other, sp.exp(-expression)])
    point = {x: 0.7, a: 1.3, b: 0.4, alpha: 1.9}
    read = Formulas().read(sp.latex(expression))
    assert float(read.subs(point)) == pytest.approx(float(expression.subs(point)))


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        (r"(a+b)^2 = a^2 + 2ab + b^2", r"(a+b)^2 = a^2 + b^2"),
        (r"a = \frac{ab}{b} = \sqrt{a^2}", r"a = \frac{ab}{b} = 1.000001 a"),
        (r"a + a = 2a, \qquad b b = b^2.", r"a + a = 2a, \qquad b b = 2b."),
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
