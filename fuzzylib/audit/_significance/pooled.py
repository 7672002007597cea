"""Test many cells at once. Small errors that all lean one way add up, though each would pass."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from ..._types import Array
from ...simulation.measures import linearised
from .agreement import CellTest
from .scatter import studentised_drift

# A table is flagged by its worst cell, or by its pooled error. The two levels sum to under 2%.
WORST_CELL_LEVEL = 0.004
POOLED_LEVEL = 0.013
CLEAR_OF_ZERO = 10  # standard errors, beyond which a value's relative error is well measured


class Pooled(NamedTuple):
    """``z`` is positive if the printed values are larger in size than ours. NaN if untested."""

    z: float
    p: float


def standardised_terms(test: CellTest) -> Array:
    """A cell's replications with mean 0 and length 1, so that products give correlations."""
    assert test.measure
    terms = linearised(test.measure)
    centred = np.nan_to_num(terms - np.nanmean(terms))
    return centred / (np.linalg.norm(centred) or 1)


def _can_be_pooled(test: CellTest) -> bool:
    """Near-normal errors only. Coarse rounding is no noise: like cells would round alike."""
    is_fine = test.printed.unit < 2 * test.mc_error and not test.printed.is_bound
    return bool(test.scatter and is_fine and not (test.heavy or test.powerless))


def pooled_test(tests: Sequence[CellTest]) -> Pooled:
    """Add up the cells' errors, in standard errors, each signed so that "too large" is positive.

    Cells that share their samples err together. Our replications show by how much: the variance
    of the sum is that of the same sum, taken replication by replication.
    """
    usable = list(filter(_can_be_pooled, tests))
    if len(usable) < 2:
        return Pooled(np.nan, np.nan)
    total = 0.0
    by_replication: dict[int, Array] = defaultdict(lambda: np.zeros(()))
    for test in usable:
        assert test.measure
        terms = standardised_terms(test)
        ours = np.inf if test.measure.is_exact else len(terms) - test.measure.failed
        skew = terms**2 @ terms * np.sqrt(len(terms) - test.measure.failed)
        difference = test.printed.value - test.value
        z = difference / test.se - studentised_drift(skew, test.theirs, ours)
        # A value near 0, such as a small bias, has no size to be wrong in, so it counts for little.
        # The size is that of both studies combined, which is independent of their difference.
        combined = test.value + difference * test.theirs / (test.theirs + ours)
        weight = np.clip(combined / (CLEAR_OF_ZERO * test.se), -1, 1)
        total += weight * z
        by_replication[len(terms)] = by_replication[len(terms)] + weight * terms
    spread = np.sqrt(sum(np.sum(terms**2) for terms in by_replication.values()))
    z = total / max(spread, 1)  # with less than one cell's weight in all, there is little to test
    return Pooled(float(z), float(2 * special.ndtr(-abs(z))))


def worst_cell_passes(tests: Sequence[CellTest]) -> bool:
    """Whether the smallest p-value is no smaller than so many cells would give by chance."""
    p_values = [test.p for test in tests if not test.missing]
    return min(p_values, default=1) * max(len(p_values), 1) >= WORST_CELL_LEVEL


def passes_together(tests: Sequence[CellTest]) -> bool:
    """Whether neither test flags a set of cells."""
    return worst_cell_passes(tests) and not pooled_test(tests).p < POOLED_LEVEL
