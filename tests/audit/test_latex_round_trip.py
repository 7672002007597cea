"""Whatever SymPy prints, in any of its styles, is read back with the same value or is refused."""

import random

import pytest
import sympy as sp

from fuzzylib.audit import Formulas

SYMBOLS = sp.symbols("x a b alpha", positive=True)
POINT = dict(zip(SYMBOLS, map(sp.Rational, ["0.7", "1.3", "0.4", "1.9"]), strict=True))
NUMBERS = [2, 3, 10, 23, sp.Rational(1, 2), sp.Rational(7, 3), sp.Float(1.5), sp.Float(2.5e-20)]
EXPONENTS = [2, 3, 12, -1, -2, sp.Rational(1, 2), sp.Rational(1, 3), sp.Rational(-3, 4)]

# Each style, and the share of expressions that must be read, so that refusing cannot pass.
STYLES = [
    ({}, 0.9),
    ({"mul_symbol": "dot"}, 0.9),
    ({"mul_symbol": "times"}, 0.9),
    ({"mul_symbol": r"\,"}, 0.8),
    ({"mul_symbol": "ldot"}, 0.15),  # a full stop is no product
    ({"fold_frac_powers": True}, 0.9),
    ({"fold_func_brackets": True}, 0.8),
    ({"fold_short_frac": True}, 0.8),  # it prints 1/(2x) as 1 / 2 x
    ({"fold_short_frac": True, "mul_symbol": "dot"}, 0.8),
    ({"long_frac_ratio": 0}, 0.9),
    ({"long_frac_ratio": 2, "mul_symbol": "times"}, 0.9),
    ({"root_notation": False}, 0.9),
    ({"ln_notation": True}, 0.9),
    ({"order": "rev-lex"}, 0.9),
    ({"order": "none"}, 0.9),
    ({"full_prec": True}, 0.9),
    ({"min": 0, "max": 0}, 0.9),
    ({"decimal_separator": "comma"}, 0.5),
    ({"mode": "inline"}, 0.8),
    ({"mode": "equation*"}, 0.9),
]


def random_expression(rng, depth):
    if depth == 0:
        return sp.sympify(rng.choice(rng.choice([SYMBOLS, SYMBOLS, NUMBERS, [sp.pi, sp.E]])))
    one, other = random_expression(rng, depth - 1), random_expression(rng, rng.randrange(depth))
    letter = rng.choice(SYMBOLS)
    forms = [
        lambda: one + other,
        lambda: one - other,
        lambda: one * other,
        lambda: -one * rng.choice(NUMBERS),
        lambda: one / other,
        lambda: one ** rng.choice(EXPONENTS),
        lambda: one**letter,
        lambda: other * rng.choice([2, 3, 10]) ** letter,
        lambda: other * sp.log(one),
        lambda: one * sp.exp(-letter * rng.choice(NUMBERS)),
        lambda: one * sp.gamma(letter + rng.choice([0, 1])),
    ]
    return rng.choice(forms)()


@pytest.fixture(scope="module")
def expressions():
    """Those that have a real value, each with that value."""
    rng = random.Random(1)
    drawn = [random_expression(rng, rng.randint(1, 3)) for _ in range(120)]
    values = {expression: expression.evalf(30, subs=POINT) for expression in drawn}
    return {expression: value for expression, value in values.items() if value.is_Float}


@pytest.mark.parametrize(("style", "share"), STYLES, ids=str)
def test_sympys_latex_gives_the_same_value_back_or_a_refusal(expressions, style, share):
    read = 0
    for expression, value in expressions.items():
        printed = sp.latex(expression, **style).strip("$")
        printed = printed.removeprefix(r"\begin{equation*}").removesuffix(r"\end{equation*}")
        try:
            found = Formulas().read(printed)
        except ValueError as refusal:
            assert str(refusal).startswith("cannot read the formula"), printed
            continue
        read += 1
        assert abs(found.evalf(30, subs=POINT) / value - 1) < 1e-9, printed
    assert read >= share * len(expressions) > 10
