"""The diagnostics, and the draws behind them, against what they must be."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy import stats

import fuzzylib as fz
from fuzzylib.diagnostics.goodness import _completed, _drawn_like
from fuzzylib.families import numerics_of
from fuzzylib.likelihood.ordered import overlaps
from fuzzylib.observations.recording import recorded_like

X = np.array([0.4, 0.9, 1.3, 1.8, 2.2, 3.1, 4.5, 7.0])


def anderson_darling(exponentials):
    known = {"loc": 0, "scale": 1}
    found = stats.goodness_of_fit(stats.expon, exponentials, known_params=known, n_mc_samples=1)
    return found.statistic


def test_the_statistic_for_each_kind_of_exact_sample():
    entry, removed = np.where(X > 2, 1.0, 0), [0.5, 0, 1, 0, 0, 2, 0]
    for sample, waits in (
        (fz.Sample.exact(X), X),
        (fz.Sample.exact(X, entry=entry), X - entry),
        (fz.Sample.records(X), np.diff(X, prepend=0)),
        (
            fz.Sample.generalized(X, removed, 1),
            np.diff(X, prepend=0) * [11.5, 10, 9, 7, 6, 5, 2, 1],
        ),
    ):
        test = fz.goodness_of_fit(fz.fit(sample, "exponential"), resamples=1)
        assert test.statistic == pytest.approx(anderson_darling(waits / waits.mean()))
        assert (test.resamples, test.failed) == (1, 0) and test.pvalue in (0.5, 1)


def test_the_p_value_is_that_of_a_parametric_bootstrap():
    theirs = stats.goodness_of_fit(stats.expon, X, known_params={"loc": 0}, rng=1).pvalue
    ours = fz.goodness_of_fit(fz.fit(fz.Sample.exact(X), "exponential"), 4999).pvalue
    assert ours == pytest.approx(theirs, abs=0.025)


def test_a_completed_lifetime_follows_its_conditional_law():
    corners = np.array([[1, 1, 3, 3], [1, 2, 2, 6], [2, 2, np.inf, np.inf], [0.5, 3, 3, 4]])
    sample = fz.Sample.trapezoidal(*corners.T, counts=[4000] * 4, entry=[0, 0, 0, 2])
    fit = fz.fit(sample, "weibull", fixed={"shape": 1.5, "scale": 3})
    rng = np.random.default_rng(1)
    drawn, t = _completed(fit, rng), np.linspace(0, 30, 30_001)
    grades = sample.membership(t) * (t[:, None] >= sample.entry)
    for x, cdf in zip(
        drawn.a.reshape(4, -1), (grades.T * fit.to_scipy().pdf(t)).cumsum(axis=1), strict=True
    ):
        assert stats.kstest(np.interp(x, t, cdf / cdf[-1]), "uniform").pvalue > 0.001
    again = _drawn_like(drawn, fit, (2, 2000), rng)
    shares = fit.to_scipy().sf(again.a) / fit.to_scipy().sf(again.entry)
    assert stats.kstest(shares.ravel(), "uniform").pvalue > 0.001 and 0.4 < again.entry.mean() < 0.6


def test_withdrawn_units_are_completed_from_when_they_left():
    sample = fz.Sample.progressive(fz.Sample.interval([1, 5], [3, 5]), [3, 4000])
    fit = fz.fit(sample, "exponential", fixed={"scale": 2})
    rng = np.random.default_rng(1)
    assert stats.kstest(_completed(fit, rng).a[5:] - 5, stats.expon(0, 2).cdf).pvalue > 0.001
    few = fz.fit(
        fz.Sample.progressive(fz.Sample.interval(1, 3), [3]), "exponential", fixed={"scale": 2}
    )
    first = [_completed(few, rng).a[0] for _ in range(400)]  # the least of four lifetimes
    assert stats.kstest(first, stats.truncexpon(4, 1, 0.5).cdf).pvalue > 0.001


def test_overlapping_failures_are_drawn_as_order_statistics():
    sample = fz.Sample.progressive(fz.Sample.interval([1, 1, 1], 4), [0, 0, 0])
    (group,), rng = overlaps(sample)[0][0], np.random.default_rng(1)
    numerics = numerics_of(fz.get_family("exponential"))
    with np.errstate(all="ignore"):
        draws = np.array([group.draw(numerics, np.array([2.0]), rng) for _ in range(300)])
    for rank, shares in enumerate(stats.truncexpon(1.5, 1, 2).cdf(draws).T, 1):
        assert stats.kstest(shares, stats.beta(rank, 4 - rank).cdf).pvalue > 0.001


@pytest.mark.parametrize("corners", [[1, 2, 2, 2], [1, 1, 1, 2], [0, 0, 1, 2]])
def test_overlapping_reports_that_slope_on_one_side(corners):
    both = fz.Sample.trapezoidal(*np.transpose([corners, [1.2, 1.2, 2.5, 2.5]]))
    t = (np.arange(30_000) + 0.5) / 10_000
    first, second = (both.membership(t) * stats.expon.pdf(t)[:, None] / 10_000).T
    first = first * stats.expon.sf(t) ** 2
    expected = np.log((first.cumsum() - first / 2) @ second)
    found = fz.log_likelihood(fz.Sample.progressive(both, [2, 0]), "exponential", scale=1)
    assert found == pytest.approx(expected, abs=1e-6)


def test_kaplan_meier_with_late_entry_by_hand():
    """One fails at 0, and one as it enters at 2. At risk are 3 at 0, 4 at 2, and 3 at 4."""
    sample = fz.Sample.right_censored([0, 2, 3, 4, 5, 6], [1, 1, 0, 1, 0, 1], [0, 2, 0, 0, 1, 3])
    expected = np.cumprod([2 / 3, 3 / 4, 2 / 3, 0])
    assert fz.turnbull(sample).survival([0, 2, 4, 6]) == pytest.approx(expected)


def test_turnbull_on_a_partition_and_on_many_rounded_intervals():
    counts = np.array([2, 5, 3])
    steps = fz.turnbull(fz.Partition.from_knots([1, 2, 4]).sample(counts))
    assert (
        steps.survival([0.5, 1.5, 3]) == pytest.approx([1, 0.8, 0.3], abs=1e-3) and steps.gap < 1e-6
    )
    x = stats.expon.ppf((np.arange(1500) + 0.5) / 1500)
    t = np.array([0.1, 0.5, 1, 2, 3])
    assert fz.turnbull(fz.Sample.interval(0.99 * x, 1.01 * x)).survival(t) == pytest.approx(
        np.exp(-t), abs=0.008
    )


def test_turnbull_stops_at_the_maximum_and_says_how_near_it_is():
    steps = fz.turnbull(fz.Sample.interval([0, 0, 1], [1, 2, 2], counts=[30, 100, 10]))
    assert steps.masses == pytest.approx([0.75, 0.25], abs=1e-5) and 0 <= steps.gap < 1e-7


def test_a_large_sample_that_enters_late_lies_on_the_probability_plots_line():
    law = stats.weibull_min(2, scale=10)
    x = law.isf(law.sf(8) * (np.arange(1000) + 0.5) / 1000)
    points, _ = fz.plot_probability(fz.fit(fz.Sample.exact(x, entry=8), "weibull")).lines
    plt.close("all")
    np.testing.assert_allclose(points.get_ydata(), np.log(points.get_xdata()), atol=0.01)


def test_new_lifetimes_are_reported_on_the_grid_of_the_old():
    rng, x = np.random.default_rng(1), np.array([[0.5, 2.5, 4.1, 7.9, 9.0, 15.3]])
    inspected = fz.Sample.interval([2, 2, 4, 4, 10, 10], [4, 4, 6, 6, 12, 12])
    reports = recorded_like(fz.Sample.progressive(inspected, [0] * 6), x, rng)
    assert reports.a.tolist() == [[0, 2, 4, 6, 8, 14]] and (reports.d == reports.a + 2).all()
    classes = fz.Sample.triangular([0, 0, 1, 1, 2, 2], [1, 1, 2, 2, 3, 3], [2, 2, 3, 3, 4, 4])
    reports = recorded_like(fz.Sample.progressive(classes, [0] * 6), np.full((2000, 6), 2.25), rng)
    assert set(reports.b.ravel()) == {2, 3} and np.mean(reports.b == 3) == pytest.approx(
        0.25, abs=0.015
    )


@pytest.mark.parametrize("relative", [True, False])
def test_new_lifetimes_lie_in_their_reports_as_the_memberships_say(relative):
    shape = np.array([-0.2, -0.1, 0.05, 0.3])[:, None]
    sample = fz.Sample.trapezoidal(*(X * (1 + shape) if relative else X + shape))
    reports = recorded_like(
        fz.Sample.progressive(sample, [0] * 8), np.full((1000, 8), 5.0), np.random.default_rng(1)
    )
    place = (5 / reports.a * 0.8 - 1) if relative else 5 - reports.a - 0.2
    assert stats.kstest(place.ravel(), stats.trapezoid(0.2, 0.5, -0.2, 0.5).cdf).pvalue > 0.001
    assert (
        np.allclose(reports.d / reports.a, 1.3 / 0.8)
        if relative
        else np.allclose(reports.d - reports.a, 0.5)
    )


@pytest.mark.parametrize(
    ("low", "high", "is_grid"),
    [
        ([1, 3, 5, 7], [2, 4, 6, 8], False),  # in order, but no two share a boundary
        ([1, 1, 2, 2], [3, 3, 4, 4], False),  # shared, but they overlap
        ([1, 1, 5, 7], [2, 2, 6, 8], True),
    ],
)
def test_reports_are_on_a_grid_only_if_they_share_boundaries_and_do_not_overlap(low, high, is_grid):
    sample = fz.Sample.progressive(fz.Sample.interval(low, high), [0] * 4)
    with np.errstate(invalid="ignore"):
        reports = recorded_like(sample, np.full((50, 4), 5.5), np.random.default_rng(1))
    assert (len(np.unique(reports.a)) == 1) == is_grid


@np.errstate(divide="ignore")
def test_overlapping_failures_are_completed_in_order():
    """Four failures of a progressive test in one interval are the order statistics of four."""
    sample = fz.Sample.progressive(fz.Sample.interval([1] * 4, 3), [0] * 4)
    fit = fz.fit(sample, "exponential", fixed={"scale": 2})
    rng = np.random.default_rng(1)
    drawn = np.array([_completed(fit, rng).a for _ in range(60)])
    shares = stats.truncexpon(1, loc=1, scale=2).cdf(drawn)
    for rank in range(4):
        assert stats.kstest(shares[:, rank], stats.beta(rank + 1, 4 - rank).cdf).pvalue > 0.001
