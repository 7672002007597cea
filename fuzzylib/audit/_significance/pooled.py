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


def pooled_test(tests: Sequence[CellTest], if_undeclared: bool = False) -> Pooled:
    """Add up the cells' errors, in standard errors, each signed so that "too large" is positive.

    Cells that share their samples err together. Our replications show by how much: the variance
    of the sum is that of the same sum, taken replication by replication.

    Authors who reset their seed for each design make all their cells err together, which our run
    cannot show. Their errors then count as perfectly correlated, the most that they can be.
    ``if_undeclared`` says whether to assume that of cells for which the auditor has not said.
    """
    usable = list(filter(_can_be_pooled, tests))
    if len(usable) < 2:
        return Pooled(np.nan, np.nan)
    total = on_one_stream = 0.0
    # For each length of run, the sum of the cells' terms in each replication.
    sums: dict[int, Array] = defaultdict(lambda: np.zeros(()))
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
        declared = test.printed.facts.shared_seed
        is_shared = if_undeclared if declared is None else declared
        if is_shared:
            our_share = test.theirs / (test.theirs + ours)  # of the variance of the difference
            on_one_stream += abs(weight) * np.sqrt(1 - our_share)
            weight *= np.sqrt(our_share)
        sums[len(terms)] = sums[len(terms)] + weight * terms
    spread = np.sqrt(on_one_stream**2 + sum(np.sum(terms**2) for terms in sums.values()))
    z = total / max(spread, 1)  # with less than one cell's weight in all, there is little to test
    return Pooled(float(z), float(2 * special.ndtr(-abs(z))))


def worst_cell_passes(tests: Sequence[CellTest]) -> bool:
    """Whether the smallest p-value is no smaller than so many cells would give by chance."""
    p_values = [test.p for test in tests if not test.missing]
    return min(p_values, default=1) * max(len(p_values), 1) >= WORST_CELL_LEVEL


def passes_together(tests: Sequence[CellTest]) -> bool:
    """Whether neither test flags a set of cells."""
    return worst_cell_passes(tests) and not pooled_test(tests).p < POOLED_LEVEL


def passes_if_shared(tests: Sequence[CellTest]) -> bool:
    """Whether they would pass if the authors had reset their seed, where that was not declared."""
    return worst_cell_passes(tests) and not pooled_test(tests, if_undeclared=True).p < POOLED_LEVEL
