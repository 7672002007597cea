"""Data that follow the model lie on its line, however they were observed."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy import stats

import fuzzylib as fz
from fuzzylib import Sample

LAW, TRUTH, inf = stats.weibull_min(2, scale=10), {"shape": 2, "scale": 10}, np.inf
N = 4000
X = LAW.ppf((np.arange(N) + 0.5) / N)
EVEN = np.arange(N) * (5**0.5 - 1) / 2 % 1  # spread evenly, and unrelated to X


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def in_classes(partition):
    return partition.sample(N * fz.class_probabilities(partition, "weibull", **TRUTH))


def progressive(report):
    """Each failure is at its expected place, and takes one survivor with it."""
    scheme = fz.Scheme.progressive([1] * 299 + [200])
    return Sample.progressive(report(10 * np.cumsum(1 / scheme.gammas) ** 0.5), scheme.removed)


def inspected(x, every=2):
    return Sample.interval(every * np.floor(x / every), every * (np.floor(x / every) + 1))


def seen_once(age):
    failed = age > X
    return Sample.interval(np.where(failed, 0, age), np.where(failed, age, inf))


KINDS = {
    "exact": lambda: Sample.exact(X),
    "rounded": lambda: Sample.exact(np.round(X, 1) + 1e-9),
    "right-censored": lambda: Sample.right_censored(np.minimum(X, 30 * EVEN), X < 30 * EVEN),
    "left-censored": lambda: Sample.interval(np.where(X < 6, 0, X), np.maximum(X, 6)),
    "inspected": lambda: inspected(X, 5),
    "seen once": lambda: seen_once(4 * np.ceil(4 * EVEN)),
    "narrow triangles": lambda: Sample.around(X, 0.03),
    "triangular classes": lambda: in_classes(fz.Partition.from_knots([2, 6, 10, 15, 20])),
    "trapezoidal classes": lambda: in_classes(
        fz.Partition([(0, 0, 3, 5), (3, 5, 8, 12), (8, 12, 14, 15), (14, 15, inf, inf)])
    ),
    "late entry": lambda: Sample.exact(X[X > 2 + 6 * EVEN], entry=(2 + 6 * EVEN)[X > 2 + 6 * EVEN]),
    "a lone early failure": lambda: Sample.exact([1, *X[X > 4]], entry=[0] + [4] * (X > 4).sum()),
    "one early failure of two": lambda: Sample.exact(
        [1, 9, *X[X > 4]], entry=[0, 0] + [4] * (X > 4).sum()
    ),
    "progressive": lambda: progressive(Sample.exact),
    "progressive triangles": lambda: progressive(lambda x: Sample.around(x, 0.001)),
    "progressive inspections": lambda: progressive(inspected),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_large_sample_from_the_model_lies_on_the_line(kind):
    fit = fz.fit(KINDS[kind](), "weibull", fixed=TRUTH)
    times, heights = fz.plot_probability(fit).lines[0].get_data()
    assert len(times) >= 3
    np.testing.assert_allclose(LAW.cdf(np.exp(heights)), LAW.cdf(times), atol=0.006)


def test_the_wrong_family_does_not():
    fit = fz.fit(KINDS["triangular classes"](), "exponential")
    times, heights = fz.plot_probability(fit).lines[0].get_data()
    assert np.abs(heights - np.log(times)).max() > 0.5


def test_grouped_counts_are_drawn_at_their_observed_shares():
    counts = np.array([221, 411, 262, 87, 18])
    fit = fz.fit(Sample.interval([0, 5, 10, 15, 20], [5, 10, 15, 20, inf], counts), "weibull")
    times, heights = fz.plot_probability(fit).lines[0].get_data()
    assert times.tolist() == [5, 10, 15, 20]
    np.testing.assert_allclose(fit.to_scipy().cdf(np.exp(heights)), counts.cumsum()[:4] / 999)


def test_after_a_lone_early_failure_the_curves_start_later_and_say_why():
    fit = fz.fit(Sample.exact([1, 5, 6, 7, 8, 9], entry=[0, 2, 2, 3, 3, 4]), "weibull")
    ax = fz.plot_survival(fit)
    (ages, steps), (t, curve) = (line.get_data() for line in ax.lines)
    assert ages[:6].tolist() == [2, 5, 6, 7, 8, 9]
    np.testing.assert_allclose(steps[:6], [1, 0.8, 0.6, 0.4, 0.2, 0])
    np.testing.assert_allclose(curve, fit.to_scipy().sf(t) / fit.to_scipy().sf(2))
    for drawn in ax, fz.plot_probability(fit):
        assert "at risk before age 2" in drawn.get_title("left") and "age 2" in drawn.get_ylabel()


def test_the_steps_stop_at_an_age_when_no_unit_is_at_risk():
    fit = fz.fit(Sample.exact([1, 2, 3, 4, 12], entry=[0, 0, 0, 0, 10]), "weibull")
    assert "before age 10" in fz.plot_survival(fit).get_title("left")
    assert fz.plot_probability(fit).lines[0].get_xdata().tolist() == [1, 2, 3, 4]


def test_a_few_failures_fill_the_axis_and_the_steps_end_with_the_data():
    fit = fz.fit(Sample.interval([6, 14, 31, 40], [6, 14, 31, inf], [1, 1, 1, 997]), "weibull")
    ax = fz.plot_survival(fit)
    assert 0.99 < ax.get_ylim()[0] < 0.997 and ax.lines[0].get_xdata()[-1] == 40


def test_ranks_give_the_steps_of_an_ordered_sample_with_vague_times():
    sample = Sample.progressive(Sample.interval([0, 0, 2], [2, 2, 4]), [2, 0, 5])
    expected = np.cumprod([9 / 10, 6 / 7, 5 / 6])[1:]
    assert fz.turnbull(sample).survival([2, 4]) == pytest.approx(expected)
