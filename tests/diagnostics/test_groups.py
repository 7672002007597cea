"""The likelihood-ratio test, when a group has no estimate of its own."""

import numpy as np
import pytest
from scipy import stats

import fuzzylib as fz

TIMES = [3, 5, 8, 10, 12, 14, 17, 20]
GROUPS = {"A": fz.Sample.exact(TIMES), "B": fz.Sample.interval(40, np.inf, counts=12)}


def test_a_group_with_no_failures_against_the_closed_form():
    test = fz.compare_groups(GROUPS, "exponential")
    assert test.statistic == pytest.approx(2 * 8 * np.log((89 + 12 * 40) / 89))
    assert "rough, as there is no estimate for B" in str(test)


@pytest.mark.parametrize(
    ("family", "law"), [("weibull", stats.weibull_min), ("gamma", stats.gamma)]
)
def test_a_group_with_no_failures_against_scipy(family, law):
    own = law(*law.fit(TIMES, floc=0))
    shared = law(*law.fit(stats.CensoredData(TIMES, right=[40] * 12), floc=0))
    gain = own.logpdf(TIMES).sum() - shared.logpdf(TIMES).sum() - 12 * shared.logsf(40)
    assert fz.compare_groups(GROUPS, family).statistic == pytest.approx(2 * gain, abs=1e-3)


def test_groups_that_all_failed_and_all_survived_are_binomial():
    test = fz.compare_groups(GROUPS | {"A": fz.Sample.interval(0, 40, counts=4)}, "exponential")
    assert test.statistic == pytest.approx(-2 * (4 * np.log(1 / 4) + 12 * np.log(3 / 4)))


def test_an_unbounded_likelihood_gives_no_test():
    test = fz.compare_groups(GROUPS | {"B": fz.Sample.exact([7, 7])}, "weibull")
    assert np.isnan(test.pvalue) and "no estimate for B" in test.message
