"""Generators against the known laws of order statistics, and against the experiment itself."""

import numpy as np
import pytest
from scipy import stats

import fuzzylib as fz
from fuzzylib import Scheme

LAW = stats.lomax(2.32, scale=2)


def draw(scheme):
    return fz.draw_ordered(scheme, "lomax", 3000, 1, shape=2.32, scale=2).a


@pytest.mark.parametrize("scheme", [Scheme.complete(8), Scheme.type_ii(8, 5)])
def test_order_statistics_are_beta(scheme):
    for r, column in enumerate(draw(scheme).T, 1):
        assert stats.kstest(LAW.cdf(column), stats.beta(r, 9 - r).cdf).pvalue > 0.001


@pytest.mark.parametrize("k", [1, 3])
def test_records_have_gamma_cumulative_hazards(k):
    for r, column in enumerate(draw(Scheme.records(4, k)).T, 1):
        assert stats.kstest(-k * LAW.logsf(column), stats.gamma(r).cdf).pvalue > 0.001


def test_progressive_censoring_matches_a_simulated_life_test():
    rng, removed, tests = np.random.default_rng(2), [2, 0, 3, 1], []
    for lifetimes in LAW.rvs((3000, 10), random_state=rng):
        alive, seen = np.sort(lifetimes), []
        for count in removed:
            seen.append(alive[0])
            alive = np.sort(rng.permutation(alive[1:])[count:])
        tests.append(seen)
    for ours, theirs in zip(draw(Scheme.progressive(removed)).T, np.transpose(tests), strict=True):
        assert stats.ks_2samp(ours, theirs).pvalue > 0.001
