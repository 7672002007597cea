import numpy as np
import pytest
from benchmarks.designs import GOODNESS
from scipy import optimize, stats

import fuzzylib as fz


def test_comparison_ranks_by_aic_and_keeps_failures():
    x = stats.weibull_min(3, scale=5).rvs(200, random_state=1)
    table = fz.compare(fz.Sample.exact(x), ["lomax", "exponential", "weibull"])
    assert table.index.tolist() == ["weibull", "exponential", "lomax"]
    deviance = -2 * stats.expon(scale=x.mean()).logpdf(x).sum()
    assert table.loc["exponential", ["aic", "bic"]].tolist() == pytest.approx(
        [deviance + 2, deviance + np.log(200)]
    )
    assert table.loc["lomax", "status"] == "no_finite_maximum"


def test_on_exact_data_the_test_is_scipys():
    x = stats.gamma(1.3).rvs(60, random_state=2)
    ours = fz.goodness_of_fit(fz.fit(fz.Sample.exact(x), "exponential"), 4999)
    theirs = stats.goodness_of_fit(stats.expon, x, known_params={"loc": 0}, rng=1)
    assert ours.statistic == pytest.approx(theirs.statistic)
    assert ours.pvalue == pytest.approx(theirs.pvalue, abs=0.02)


@pytest.mark.parametrize("kind", GOODNESS)
def test_size_is_at_most_nominal(kind):
    rng = np.random.default_rng(1)
    fits = [fz.fit(GOODNESS[kind](rng, stats.weibull_min(1.5)), "weibull") for _ in range(100)]
    rejections = sum(fz.goodness_of_fit(fit, 39, rng).pvalue <= 0.1 for fit in fits)
    assert stats.binomtest(rejections, 100, 0.1, alternative="greater").pvalue > 0.01


def test_it_rejects_a_wrong_family_through_a_partition():
    labels = fz.Partition.from_knots([0.25, 0.5, 1, 1.5, 2]).encode(
        stats.weibull_min(2).rvs(200, random_state=1), seed=2
    )
    assert fz.goodness_of_fit(fz.fit(labels, "exponential"), 199).pvalue < 0.01


def test_turnbull_is_kaplan_meier_on_censored_data():
    rng = np.random.default_rng(1)
    x, censored = np.round(rng.exponential(2, 60), 1) + 0.1, rng.random(60) < 0.3
    ours = fz.turnbull(fz.Sample.interval(x, np.where(censored, np.inf, x)))
    theirs = stats.ecdf(stats.CensoredData.right_censored(x, censored)).sf
    np.testing.assert_allclose(
        ours.survival(x[~censored]), theirs.evaluate(x[~censored]), atol=1e-5
    )


def test_turnbull_is_as_likely_as_any_law_on_a_fine_grid():
    sample = fz.Sample.trapezoidal(
        [0, 1, 2, 1], [0, 2, 3, 2], [1, 2, 3, 4], [3, 4, 5, 6], [3, 1, 2, 1]
    )
    grid = sample.membership(np.linspace(0, 6, 25))
    best = optimize.minimize(
        lambda p: 7 * p.sum() - sample.counts @ np.log(p @ grid),
        np.full(25, 0.04),
        bounds=[(1e-12, 1)] * 25,
    )
    ours = fz.turnbull(sample)
    assert sample.counts @ np.log(ours.masses @ sample.membership(ours.times)) == pytest.approx(
        7 - best.fun, abs=1e-4
    )


def test_turnbull_on_a_large_sample():
    x = stats.expon.rvs(size=20_000, random_state=1)
    assert fz.turnbull(fz.Sample.around(x, 0.05)).survival(1) == pytest.approx(
        np.mean(x > 1), abs=0.01
    )
