"""Ordered failures whose reports overlap, against closed forms and brute force."""

import numpy as np
import pytest
from scipy import integrate, special, stats

import fuzzylib as fz
from fuzzylib import Sample
from fuzzylib.observations.recording import recorded_like

LOW = np.repeat([0, 2, 4, 6], [17, 28, 29, 26])
INSPECTED = Sample.progressive(Sample.interval(LOW, LOW + 2), [0] * 99 + [100])


def random_failures(rng):
    """Four overlapping reports of every kind, each of which holds its true time."""
    x = np.sort(rng.uniform(1, 2, 4))
    below, above = np.sort(rng.uniform(0, 0.9, (2, 2, 4)), axis=1)
    corners = np.array([x - below[1], x - below[0], x + above[0], x + above[1]])
    kind = rng.integers(3, size=4)
    corners[1:3] = np.where(kind == 0, x, np.where(kind == 1, corners[[0, 3]], corners[1:3]))
    return Sample.progressive(Sample.trapezoidal(*corners), rng.integers(0, 4, 4))


def by_midpoints(sample, law, function=np.ones_like, which=0):
    knots = np.unique(sample.corners)
    edges = np.unique(np.linspace(knots[:-1], knots[1:], 4000))
    x, running = (edges[1:] + edges[:-1]) / 2, 1
    for i, grades in enumerate(sample.membership(x).T):
        terms = running * grades * law.pdf(x) * law.sf(x) ** sample.removed[i] * np.diff(edges)
        terms = terms * (function(x) if i == which else 1)
        running = np.cumsum(terms) - terms / 2
    return terms.sum()


@pytest.mark.parametrize("method", ["newton", "em"])
def test_a_test_stopped_between_inspections(method):
    fit = fz.fit(INSPECTED, "weibull", method)
    assert list(fit.params.values()) == pytest.approx([1.552297, 9.681223], rel=2e-6)


@pytest.mark.parametrize(
    ("count", "left", "shape"), [(26, 100, 1.5), (1000, 5000, 0.5), (3, 1e5, 3)]
)
def test_one_interval_gives_an_incomplete_beta_function(count, left, shape):
    sample = Sample.progressive(Sample.interval([0] * count, 8), [0] * (count - 1) + [left])
    share = special.betainc(count, left + 1, stats.weibull_min.cdf(8, shape, scale=9))
    expected = np.log(share) + special.betaln(count, left + 1) - special.gammaln(count)
    ours = fz.log_likelihood(sample, "weibull", shape=shape, scale=9)
    assert ours == pytest.approx(expected, abs=1e-8)


def test_a_long_chain_that_is_sure_to_fit_has_the_probability_of_its_order():
    removed = [2, 0, 5] * 20
    sample = Sample.progressive(Sample.interval([0] * 60, 100), removed)
    expected = -np.log(fz.Scheme.progressive(removed).gammas).sum()
    assert fz.log_likelihood(sample, "exponential", scale=1) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("seed", range(8))
def test_any_shapes_against_brute_force(seed):
    sample, law = random_failures(np.random.default_rng(seed)), stats.lomax(2, scale=3)
    total, params = by_midpoints(sample, law), {"shape": 2, "scale": 3}
    assert fz.log_likelihood(sample, "lomax", **params) == pytest.approx(np.log(total), abs=1e-6)
    means = [by_midpoints(sample, law, lambda x: x, i) / total for i in range(4)]
    np.testing.assert_allclose(fz.conditional_mean(sample, "lomax", **params), means, rtol=1e-6)
    score, hessian = fz.derivatives(sample, "lomax", **params)
    for j, key in enumerate(params):
        ends = [params | {key: params[key] + step} for step in (1e-4, -1e-4)]
        up, down = (fz.log_likelihood(sample, "lomax", **end) for end in ends)
        assert score[j] == pytest.approx((up - down) / 2e-4, abs=1e-5)
        up, down = (fz.derivatives(sample, "lomax", **end)[0] for end in ends)
        np.testing.assert_allclose(hessian[j], (up - down) / 2e-4, atol=1e-5)


def test_an_exact_failure_cuts_its_neighbours_short():
    sample = Sample.progressive(Sample.interval([0, 2, 1], [3, 2, 4]), [0, 1, 0])
    expected = (1 - np.exp(-2)) * np.exp(-2 * 2) * integrate.quad(stats.expon.pdf, 2, 4)[0]
    assert fz.log_likelihood(sample, "exponential", scale=1) == pytest.approx(np.log(expected))
    with pytest.raises(fz.SampleError, match="out of order"):
        Sample.progressive(Sample.interval([2, 0], [4, 2]), [0, 0])


def test_a_resample_is_inspected_at_the_same_times():
    x = np.tile(np.linspace(0.05, 13, 100), (2, 1))
    again = recorded_like(INSPECTED, x, np.random.default_rng(0))
    assert (again.d == 2 * np.ceil(x / 2)).all() and (again.d - again.a == 2).all()


def test_a_resample_keeps_fuzzy_classes_and_relative_widths():
    rng, x = np.random.default_rng(0), np.full((4000, 6), 2.5)
    peaks = np.array([1, 1, 2, 2, 3, 3])
    classes = Sample.progressive(Sample.triangular(peaks - 1, peaks, peaks + 1), [0] * 6)
    again = recorded_like(classes, x - 0.25, rng)
    assert set(again.b.ravel()) == {2, 3} and np.mean(again.b == 2) == pytest.approx(0.75, abs=0.01)
    again = recorded_like(Sample.progressive(Sample.around(range(1, 7), 0.3), [0] * 6), x, rng)
    np.testing.assert_allclose(again.d / again.b, 1.3)
    assert stats.kstest((x / again.b).ravel(), stats.triang(0.5, 0.7, 0.6).cdf).pvalue > 0.01


@pytest.mark.slow
def test_the_bootstrap_agrees_with_the_information_and_the_test_of_fit_runs():
    fit = fz.fit(INSPECTED, "weibull")
    for name, ends in fit.intervals("bootstrap", resamples=200).items():
        assert ends == pytest.approx(fit.intervals()[name], rel=0.08)
    assert fz.goodness_of_fit(fit, resamples=99).pvalue > 0.01


@pytest.mark.parametrize("first", [0.5, 1.5])
@pytest.mark.parametrize("last", [2.5, 3.5])
def test_like_reports_whose_range_an_exact_neighbour_cuts(first, last):
    sample = Sample.progressive(Sample.interval([first, 1, 1, last], [first, 3, 3, last]), [0] * 4)
    law = stats.weibull_min(1.5, scale=2)
    between = law.cdf(min(last, 3)) - law.cdf(max(first, 1))
    expected = np.log(law.pdf(first) * law.pdf(last) * between**2 / 2)
    assert fz.log_likelihood(sample, "weibull", shape=1.5, scale=2) == pytest.approx(expected)


def test_a_withdrawal_between_failures_with_one_report_counts():
    """Under a unit exponential law, integrate exp(-x - 3 y - z) over 0 < x < y < z < 1."""
    sample = Sample.progressive(Sample.interval([0, 0, 0], [1, 1, 1]), [0, 2, 0])
    middle = integrate.quad(
        lambda y: -np.expm1(-y) * np.exp(-3 * y) * (np.exp(-y) - 1 / np.e), 0, 1
    )
    assert fz.log_likelihood(sample, "exponential", scale=1) == pytest.approx(np.log(middle[0]))


def test_like_reports_with_one_sloping_edge_and_survivors():
    """Under a unit exponential law, with the membership 1 - x, and one unit left after y."""
    reports = Sample.trapezoidal([0, 0], 0, 0, 1)
    exact = integrate.dblquad(
        lambda x, y: (1 - x) * (1 - y) * np.exp(-x - 2 * y), 0, 1, 0, lambda y: y
    )
    ours = fz.log_likelihood(Sample.progressive(reports, [0, 1]), "exponential", scale=1)
    assert ours == pytest.approx(np.log(exact[0]))
