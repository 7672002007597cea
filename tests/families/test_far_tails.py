"""SciPy's families, and a user's, where the survival function underflows or loses its digits."""

import mpmath
import numpy as np
import pytest
from scipy import stats

import fuzzylib as fz


class Gamma(fz.Family):
    name, parameters = "own gamma", ("a", "scale")

    def log_survival(self, x, a, scale):
        return np.log(stats.gamma.sf(x, a, scale=scale))

    def log_density(self, x, a, scale):
        return stats.gamma.logpdf(x, a, scale=scale)


@pytest.mark.parametrize("family", ["gamma", Gamma()])
def test_an_exponential_unit_forgets_its_age_however_great(family):
    late = fz.Sample.exact(801, entry=800)
    assert fz.log_likelihood(late, family, a=1, scale=1) == pytest.approx(-1, abs=1e-10)
    between = fz.Sample.interval(801, 803, entry=800)
    expected = np.log(np.exp(-1) - np.exp(-3))
    assert fz.log_likelihood(between, family, a=1, scale=1) == pytest.approx(expected, abs=1e-10)


def upper_gamma(a, x):
    return mpmath.gammainc(a, x, regularized=True)


@pytest.mark.parametrize(
    ("family", "shapes", "survival", "times"),
    [
        ("gamma", {"a": 0.3}, lambda x: upper_gamma(0.3, x), [12, 40, 740, 1e5]),
        ("gamma", {"a": 400}, lambda x: upper_gamma(400, x), [510, 900, 5000]),
        ("gengamma", {"a": 2, "c": 3}, lambda x: upper_gamma(2, x**3), [3, 10, 50]),
        ("lognormal", {"s": 0.5}, lambda x: mpmath.ncdf(-2 * mpmath.log(x)), [12, 1e3, 1e30]),
        ("fisk", {"c": 4}, lambda x: 1 / (1 + x**4), [40, 1e5, 1e90]),
    ],
)
def test_far_survivals_against_mpmath(family, shapes, survival, times):
    expected = [-float(mpmath.log(survival(mpmath.mpf(x)))) for x in times]
    found = fz.get_family(family).cumulative_hazard(times, scale=1, **shapes)
    np.testing.assert_allclose(found, expected, rtol=1e-10)


def test_the_far_lower_tail_against_mpmath():
    expected = float(mpmath.log(mpmath.gammainc(500, 0, 2, regularized=True)))
    found = fz.log_likelihood(fz.Sample.interval(0, 2), "gamma", a=500, scale=1)
    assert found == pytest.approx(expected, rel=1e-12)


def test_a_far_survivor_is_fitted_and_expects_a_whole_mean_life_more():
    late = fz.Sample.exact([800.5, 801, 801.5], entry=800)
    assert fz.fit(late, "gamma", fixed={"a": 1}).params["scale"] == pytest.approx(1, rel=1e-5)
    alive = fz.Sample.interval(800, np.inf)
    assert fz.conditional_mean(alive, "gamma", a=1, scale=1) == pytest.approx([801])


@pytest.mark.parametrize(
    ("family", "shapes"),
    [
        ("fisk", {"c": 0.7}),
        ("invweibull", {"c": 0.7}),
        ("burr", {"c": 0.7, "d": 2}),
        ("scipy:burr12", {"c": 20, "d": 0.03}),
    ],
)
def test_a_tail_heavier_than_one_over_x_has_an_infinite_mean(family, shapes):
    sample = fz.Sample.exact(fz.get_family(family).sample(50, 1, scale=1, **shapes))
    mean = fz.fit(sample, family, fixed=shapes).mean()
    assert (mean.estimate, mean.high) == (np.inf, np.inf)


def test_a_log_logistic_tail_has_its_index_and_a_light_one_its_mean():
    assert fz.get_family("fisk").tail_index(c=0.7, scale=5) == pytest.approx(0.7)
    fit = fz.fit(fz.Sample.exact([1, 2, 4]), "fisk", fixed={"c": 2})
    assert fit.mean().estimate == pytest.approx(np.pi)  # the scale is 2
