"""Printed formulas against their SymPy derivations, and derivations against the library."""

from __future__ import annotations

import random
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import sympy as sp
from IPython.display import Markdown, display
from numpy.typing import ArrayLike
from scipy.integrate import quad
from sympy.core.function import AppliedUndef

from ..observations.sample import Sample


def _draw(label: object, trial: int) -> sp.Float:
    return sp.Float(random.Random(f"{label} {trial}").uniform(0.3, 2.3), 40)


def _at_random_point(expression: sp.Tuple, trial: int) -> sp.Tuple:
    """Values with the unknowns drawn at random, and integrals against a three-point measure."""
    limits = {limit[2] for total in expression.atoms(sp.Sum) for limit in total.limits}
    counts = {s: sp.Integer(3) for limit in limits for s in limit.free_symbols}
    expression = expression.xreplace(counts).replace(
        lambda e: isinstance(e, sp.Sum),
        lambda e: sum(
            e.function.subs(e.limits[0][0], k) for k in range(e.limits[0][1], e.limits[0][2] + 1)
        ),
    )
    expression = expression.replace(
        lambda e: isinstance(e, sp.Integral),
        lambda e: sum(e.function.subs(e.variables[0], sp.Rational(k, 7)) for k in (3, 9, 20)),
    )
    for kind in (sp.Derivative, AppliedUndef, sp.Indexed, sp.Symbol):
        expression = expression.xreplace({a: _draw(a, trial) for a in expression.atoms(kind)})
    return expression


def _equal(first: sp.Expr, second: sp.Expr) -> bool:
    pairs = (_at_random_point(sp.Tuple(first, second), trial) for trial in range(3))
    values = ((sp.N(one, 40), sp.N(other, 40)) for one, other in pairs)
    return all(abs(one - other) < 1e-25 * (1 + abs(one)) for one, other in values)


class Formulas:
    """The checked formulas of one paper, and the errata that the checks find.

    Two expressions count as equal when they agree to 25 digits at three random points. An
    indefinite integral stands for an integral against any membership function.
    """

    def __init__(self) -> None:
        self._rows: dict[str, dict[str, Any]] = {}

    def check(
        self, equation: str, derived: sp.Expr, printed: sp.Expr, effect: str = "", show: bool = True
    ) -> None:
        """Compare a printed formula with its derivation, and show the outcome.

        ``effect`` says whether the misprint would change a result. It is an error to leave
        it out for a formula that differs, or to give it for one that agrees.
        """
        same = _equal(derived, printed)
        if same == bool(effect):
            fault = "agrees, yet has an effect" if same else "differs; say what effect that has"
            raise AssertionError(f"the printed {equation} {fault}")
        right, wrong = (
            "" if same else sp.latex(derived),
            sp.latex(printed) if show or effect else "",
        )
        self._rows[equation] = {"agrees": same, "printed": wrong, "right": right, "effect": effect}
        if same:
            text = f"**{equation}** agrees with the paper" + (f":\n\n$${wrong}$$" if show else ".")
        else:
            text = f"**{equation} differs.** Derived:\n\n$${right}$$\n\nIn our copy:\n\n$${wrong}$$"
        display(Markdown(f"{text}\n\n{effect}".strip()))

    @staticmethod
    def evaluate(expression: sp.Expr, observation: Sample, values: Mapping[Any, float]) -> float:
        """A derived expression's value for one fuzzy observation, by SciPy's quadrature.

        Each indefinite integral is taken over the observation, whose membership replaces
        the undefined function in the integrand.
        """
        knots = np.unique(observation.corners)

        def integrate(integral: sp.Integral) -> float:
            integrand = integral.function.replace(
                lambda e: isinstance(e, AppliedUndef), lambda e: 1
            )
            f = sp.lambdify(integral.variables[0], integrand.subs(values), "math")
            return sum(
                quad(lambda x: f(x) * observation.membership(x)[0], low, high, epsabs=1e-13)[0]
                for low, high in zip(knots, knots[1:], strict=False)
            )

        numbers = {integral: integrate(integral) for integral in expression.atoms(sp.Integral)}
        return float(expression.xreplace(numbers).subs(values))

    @staticmethod
    def confirm(what: str, derived: ArrayLike, computed: ArrayLike, rtol: float = 1e-7) -> None:
        """Assert that the library computes what was derived, and show the values."""
        values = np.asarray(derived, dtype=float)
        np.testing.assert_allclose(np.asarray(computed, dtype=float), values, rtol, err_msg=what)
        shown = ", ".join(f"{value:.5g}" for value in values.ravel())
        display(Markdown(f"{what}: {shown}. `fuzzylib` agrees to a relative {rtol:g}."))

    def __len__(self) -> int:
        return len(self._rows)

    def errata(self) -> pd.DataFrame:
        """Each printed formula that differs from its derivation; the forms are in LaTeX."""
        rows = [{"equation": name} | row for name, row in self._rows.items() if not row["agrees"]]
        return pd.DataFrame(rows, columns=["equation", "printed", "right", "effect"])
