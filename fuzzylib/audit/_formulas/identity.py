"""Are two expressions the same function? They are if they agree at points drawn at random."""

from __future__ import annotations

import random

import mpmath
import sympy as sp
from sympy.core.function import AppliedUndef

DIGITS = 40
EXACT, BY_QUADRATURE = 1e-25, 1e-6  # relative tolerances


def _draw(label: object, trial: int) -> sp.Float:
    return sp.Float(random.Random(f"{label} {trial}").uniform(0.3, 2.3), DIGITS)


def _is_definite(expression: sp.Basic) -> bool:
    return isinstance(expression, sp.Integral) and len(expression.limits[0]) == 3


def _written_out(expression: sp.Tuple) -> sp.Tuple:
    """Sums over three terms, and indefinite integrals against a measure on three points."""
    limits = {limit[2] for total in expression.atoms(sp.Sum) for limit in total.limits}
    counts = {s: sp.Integer(3) for limit in limits for s in limit.free_symbols}
    expression = expression.xreplace(counts).replace(
        lambda e: isinstance(e, sp.Sum),
        lambda e: sum(
            e.function.subs(e.limits[0][0], k) for k in range(e.limits[0][1], e.limits[0][2] + 1)
        ),
    )
    return expression.replace(
        lambda e: isinstance(e, sp.Integral) and not _is_definite(e),
        lambda e: sum(e.function.subs(e.variables[0], sp.Rational(k, 7)) for k in (3, 9, 20)),
    )


def _integrated(integral: sp.Integral, trial: int) -> sp.Float:
    values = {symbol: _draw(symbol, trial) for symbol in integral.free_symbols}
    variable, *ends = integral.limits[0]
    inside = {symbol: value for symbol, value in values.items() if symbol != variable}
    integrand = sp.lambdify(variable, integral.function.xreplace(inside), "mpmath")
    low, high = (mpmath.mpf(float(end.xreplace(values))) for end in ends)
    with mpmath.workdps(30):
        return sp.Float(mpmath.quad(integrand, [low, high], maxdegree=5), DIGITS)


def _at_random_point(expression: sp.Tuple, trial: int) -> sp.Tuple:
    expression = expression.replace(_is_definite, lambda integral: _integrated(integral, trial))
    for kind in (sp.Derivative, AppliedUndef, sp.Indexed, sp.Symbol):
        expression = expression.xreplace({a: _draw(a, trial) for a in expression.atoms(kind)})
    return expression


def equal(first: sp.Expr, second: sp.Expr) -> bool:
    """Whether two expressions agree at three points, with every unknown between 0.3 and 2.3."""
    pair = _written_out(sp.Tuple(first, second))
    tolerance = BY_QUADRATURE if pair.has(sp.Integral) else EXACT
    for trial in range(3):
        one, other = (sp.N(side, DIGITS) for side in _at_random_point(pair, trial))
        if not abs(one - other) < tolerance * (1 + abs(one)):
            return False
    return True
