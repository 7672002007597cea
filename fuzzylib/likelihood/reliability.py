"""Fuzzy reliability by alpha-cuts, for a mission time that is only known vaguely."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array
from ..families import FamilyLike, get_family
from ..observations.sample import Sample
from .total import log_likelihood


def fuzzy_reliability(
    family: FamilyLike,
    t1: float,
    t2: float,
    cut: float = 1.0,
    *,
    weighted: bool = False,
    steps: int | None = None,
    **params: ArrayLike,
) -> Array:
    """The mass between ``t1`` and ``t1 + cut * (t2 - t1)``, as Al-Noor (2020) defines it.

    This is the probability of failing within a window, not of outliving it.

    Parameters
    ----------
    family
        Anything that :func:`get_family` accepts.
    t1, t2
        The mission time is vague between these two.
    cut
        The share of that stretch which is counted, from 0 to 1.
    weighted
        Weight the density by the membership ``(x - t1) / (t2 - t1)``.
    steps
        Use the composite trapezoid rule with this many steps, instead of the exact value.
    **params
        The family's parameters. Arrays give an array.

    Returns
    -------
    ndarray
        ``S(t1) - S(t1 + cut * (t2 - t1))``, unless it is weighted.

    References
    ----------
    Al-Noor, N. H. (2020). Reliability estimation of Lomax distribution with fuzziness.

    Examples
    --------
    This law's survival falls from 1/2 to 1/4 between the times 1 and 3.

    >>> round(float(fz.fuzzy_reliability("lomax", 1, 3, shape=1, scale=1)), 4)
    0.25
    """
    if not (0 <= t1 < t2 < np.inf and 0 <= cut <= 1):
        raise ValueError(f"need 0 <= t1 < t2 and a cut in [0, 1], not {t1}, {t2} and {cut}")
    family, end = get_family(family), t1 + cut * (t2 - t1)
    if steps is not None:
        if steps < 1:
            raise ValueError(f"the trapezoid rule needs at least 1 step, not {steps}")
        x = np.linspace(t1, end, steps + 1)
        total = np.zeros_like(family.survival(t1, **params))  # one sum for each set of parameters
        weights = np.r_[0.5, np.ones(steps - 1), 0.5] * ((x - t1) / (t2 - t1) if weighted else 1)
        for node, weight in zip(x[weights > 0], weights[weights > 0], strict=True):
            total = total + weight * family.density(node, **params)
        return total * (end - t1) / steps
    if weighted and cut > 0:
        return cut * np.exp(log_likelihood(Sample.triangular(t1, end, end), family, **params))
    return family.survival(t1, **params) - family.survival(end, **params)
