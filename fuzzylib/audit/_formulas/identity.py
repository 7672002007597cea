"""Are two expressions the same function? They are if they agree at points drawn at random.

No tolerance decides that, since any tolerance hides a small enough difference. The difference is
computed twice instead: rounding error shrinks when digits are added, and a true difference stays.
"""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Iterator
from enum import Enum
from functools import lru_cache

import sympy as sp
from mpmath import mp
from sympy.core.function import AppliedUndef

from .evaluation import UNKNOWNS, Evaluation, Number, OutOfReach

POINTS_NEEDED = 3
BASE_BITS, EXTRA_BITS = 256, 100
MAX_SPAN = 3400  # in bits, which is a little over 1000 digits
COARSE, FINE = (20, 5), (30, 6)  # the digits and the degree of each quadrature
QUADRATURE_ERROR = 1e-6  # the largest relative gap between the two that counts as convergence
SMOOTH = (sp.exp, sp.log, sp.gamma, sp.polygamma, AppliedUndef)


class Outcome(Enum):
    """What one point says. The last three say nothing about the equation."""

    AGREE = "the sides agree"
    DIFFER = "the sides differ"
    NO_VALUE = "its sides have real values at too few points"
    TOO_WIDE = "its terms are too large or too small beside one another"
    NOT_CONVERGED = "an integral in it diverges, or cannot be computed to enough digits"


@lru_cache(maxsize=4096)
def _label(unknown: sp.Basic) -> str:
    return str(unknown)


class Point:
    """A positive value for every unknown: between 0.3 and 2.3, times a scale.

    At a mixed point, about half of the unknowns are divided by the scale instead.
    """

    def __init__(self, trial: int, scale: Number = 1, is_mixed: bool = False) -> None:
        self.trial, self.scale, self.is_mixed = trial, scale, is_mixed
        self.values: dict[sp.Basic, Number] = {}

    def draw(self, unknown: sp.Basic) -> Number:
        """An unknown's value, which depends on nothing but its name."""
        if unknown not in self.values:
            rng = random.Random(f"{_label(unknown)} {self.trial}")
            value = mp.mpf(rng.uniform(0.3, 2.3))
            is_divided = self.is_mixed and rng.random() < 0.5
            self.values[unknown] = value / self.scale if is_divided else value * self.scale
        return self.values[unknown]

    def counts(self, expression: sp.Expr) -> dict[sp.Symbol, sp.Expr]:
        """From 2 to 8 for each symbol in the limits of a sum, by symbol and by trial."""
        limits = [limit for total in expression.atoms(sp.Sum, sp.Product) for limit in total.limits]
        symbols = {symbol for _, *ends in limits for end in ends for symbol in end.free_symbols}
        numbered = enumerate(sorted(symbols, key=_label), 1)
        return {symbol: sp.Integer(2 + k * (self.trial + 2) % 7) for k, symbol in numbered}


def _points(expression: sp.Expr) -> Iterator[Point]:
    """Ordinary points, and then ever further ones, to beyond any constant in the expression."""
    yield from map(Point, range(POINTS_NEEDED))
    largest = max((max(abs(r.p), r.q) for r in expression.atoms(sp.Rational)), default=1)
    for trial, scale in enumerate([5, 100, 1000 * largest, 10**20 * largest], POINTS_NEEDED):
        for is_mixed, direction in itertools.product([False, True], [-1, 1]):
            yield Point(trial, mp.mpf(scale) ** direction, is_mixed)


def _is_plainly_positive(expression: sp.Expr) -> bool:
    """Whether an expression is built from positive parts, with no subtraction or logarithm."""
    if expression.is_Add or expression.is_Mul or isinstance(expression, sp.gamma):
        return all(map(_is_plainly_positive, expression.args))
    if expression.is_Pow or isinstance(expression, sp.Integral):
        return _is_plainly_positive(expression.args[0])
    if expression.is_number:
        return bool(expression.is_positive)
    return isinstance(expression, (sp.exp, *UNKNOWNS))


def _needs_far_points(expression: sp.Expr) -> bool:
    """Whether agreement in one region leaves the others open, as for the root of (x - 3)^2."""
    if any(len(limit) > 1 for part in expression.atoms(sp.Integral) for limit in part.limits):
        return False  # quadrature is not to be trusted there
    under_roots = [power.base for power in expression.atoms(sp.Pow) if not power.exp.is_Integer]
    under_logs = [logarithm.args[0] for logarithm in expression.atoms(sp.log)]
    functions = expression.atoms(sp.Function, sp.Max, sp.Min)
    is_smooth = all(isinstance(function, SMOOTH) for function in functions)
    return not (is_smooth and all(map(_is_plainly_positive, under_roots + under_logs)))


def _bits_for(span: float) -> int:
    """Enough to see the cube of the smallest term, even after a cancellation of the whole span."""
    return BASE_BITS * math.ceil((4 * span + 128) / BASE_BITS)


def _quadrature_error(coarse: Evaluation, fine: Evaluation) -> Number:
    """The sum of the relative gaps between the two values of each integral."""
    pairs = zip(coarse.integrals, fine.integrals, strict=True)
    return sum(abs(rough - value) / size for (rough, _), (value, size) in pairs)


def _outcome(difference: sp.Expr, point: Point, is_thorough: bool) -> Outcome:
    """What one point says. Unless it is thorough, an agreement may hide a tiny difference."""
    counts = point.counts(difference)

    def at_two_precisions(bits: int) -> tuple[Evaluation, Evaluation, bool]:
        coarse, fine = Evaluation(point.draw, counts, COARSE), Evaluation(point.draw, counts, FINE)
        with mp.workprec(bits):
            gap = abs(coarse.value(difference))
        with mp.workprec(bits + EXTRA_BITS):
            finer_gap = abs(fine.value(difference))
        return coarse, fine, mp.isfinite(finer_gap) and (gap == 0 or finer_gap <= gap / 2)

    coarse, fine, is_rounding = at_two_precisions(BASE_BITS)
    if is_rounding and not is_thorough:
        return Outcome.AGREE
    span = coarse.span
    if span <= MAX_SPAN and _bits_for(span) > BASE_BITS:
        coarse, fine, is_rounding = at_two_precisions(_bits_for(span))
    if span > MAX_SPAN or fine.span == math.inf:
        return Outcome.TOO_WIDE
    error = _quadrature_error(coarse, fine)
    if not error <= QUADRATURE_ERROR:
        return Outcome.NOT_CONVERGED
    if not is_rounding:
        has_value = fine.is_real and mp.isfinite(fine.value(difference))
        return Outcome.DIFFER if has_value else Outcome.NO_VALUE
    if fine.integrals and (error + 10.0 ** -COARSE[0]) * mp.mpf(2) ** span > 1 / 16:
        return Outcome.NOT_CONVERGED  # its error could hide the smallest term
    return Outcome.AGREE


def equal(first: sp.Expr, second: sp.Expr) -> bool:
    """Whether two expressions agree for all positive unknowns at which both have real values.

    Raises ``OutOfReach``, with the cause, if that cannot be told.
    """
    difference = sp.sympify(first) - sp.sympify(second)
    if difference.is_Number:
        return bool(difference.is_zero)
    tries_all_points = _needs_far_points(difference)
    outcomes: list[Outcome] = []
    for point in _points(difference):
        has_enough = outcomes.count(Outcome.AGREE) >= POINTS_NEEDED
        if has_enough and not tries_all_points:
            break
        outcomes.append(_outcome(difference, point, is_thorough=not has_enough))
        if outcomes[-1] is Outcome.DIFFER:
            return False
    if outcomes.count(Outcome.AGREE) >= POINTS_NEEDED:
        return True
    if Outcome.AGREE not in outcomes and set(outcomes[:POINTS_NEEDED]) == {Outcome.NO_VALUE}:
        return False  # as for the root of a negative number
    raise OutOfReach(next(outcome.value for outcome in outcomes if outcome is not Outcome.AGREE))
