"""The range of printed values that would pass."""

import numpy as np
import pytest
from scipy import stats
from small_ledgers import column, frame, judged, normal

from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.audit import Printed


def test_the_detectable_error_is_the_edge_of_the_test():
    evenly = sim.average(stats.norm.ppf((np.arange(1000) + 0.5) / 1000))
    expected = stats.norm.isf(0.0015) * (2 / 1000) ** 0.5
    assert judged("0.00000", evenly).detectable == pytest.approx(expected, rel=0.01)
    skewed = sim.mse(normal(1000), 0)
    row = judged("1.00000", skewed)
    for edge in row.pass_low, row.pass_high:
        inside, outside = (row.rerun + (edge - row.rerun) * k for k in (0.98, 1.02))
        assert judged(f"{inside:.5f}", skewed).verdict == "reproduced"
        assert judged(f"{outside:.5f}", skewed).verdict == "differs"


@pytest.mark.parametrize(("measure", "power"), [(sim.mse, 2), (sim.rmse, 1)])
def test_the_pass_range_respects_a_known_bound(measure, power):
    errors = np.minimum(1e-4 * np.random.default_rng(1).pareto(0.9, 5000), 0.21)
    free, bound = (
        frame(column("0.0400"), measure(0.21 - errors, 0.21, **within), 5000).loc[0]
        for within in ({}, {"within": (0, 0.3)})
    )
    assert 0 <= bound.pass_low < bound.rerun < bound.pass_high < 0.21**power < free.pass_high
    assert bound.verdict == "differs"
    with pytest.raises(ValueError, match="beyond their limits"):
        measure([0.1, 0.5], 0.21, within=(0, 0.3))


def test_honest_studies_of_a_bounded_heavy_tail_still_pass():
    rng = np.random.default_rng(2)

    def study():
        return sim.mse(np.minimum(1e-3 * rng.pareto(1, 1000), 1), 0, within=(0, 1))

    tests = [audit.agreement(Printed(f"{study().value:.7f}"), study(), 1000) for _ in range(500)]
    assert np.mean([test.agrees for test in tests]) >= 0.99


def test_a_number_that_differs_lies_outside_the_pass_range_even_after_a_huge_replication():
    terms = np.r_[np.random.default_rng(1).exponential(1, 999), 1e12]
    key = ("T", "n=15", "MSE")
    row = audit.Ledger({key: Printed("0.0542")}, {key: sim.average(terms)}, 1000).frame().iloc[0]
    assert row.verdict == "differs" and 0.5 < row.pass_low < 1
