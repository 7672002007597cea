"""Families with numerical derivatives, on data from the law at the end of a ridge."""

import numpy as np
import pytest
from scipy import optimize, stats

import fuzzylib as fz
from fuzzylib.likelihood.total import Likelihood

NORMAL = stats.norm.ppf((np.arange(400) + 0.5) / 400)


@pytest.fixture
def cost(monkeypatch):
    """Fits the generalized gamma, and counts the evaluations of its density."""
    calls, evaluate = [], Likelihood.__call__

    def counted(self, point, rows, derivatives=True):
        calls.append(13 if derivatives else 1)
        return evaluate(self, point, rows, derivatives)

    def fit(sample):
        calls.clear()
        return fz.fit(sample, "scipy:gengamma"), sum(calls)

    monkeypatch.setattr(Likelihood, "__call__", counted)
    return fit


@pytest.mark.parametrize("last_seen", [np.inf, 2])
@pytest.mark.parametrize("bend", [0.002, 0.03])
def test_a_curved_ridge_is_recognised_in_the_time_of_twenty_fits(cost, bend, last_seen):
    """The logarithm of a generalized gamma is skewed to the left, and these are to the right."""
    x = np.exp(NORMAL + bend * NORMAL**2)
    _, ordinary = cost(fz.Sample.exact(2 * np.random.default_rng(1).weibull(1.5, 400)))
    fit, spent = cost(fz.Sample.right_censored(np.minimum(x, last_seen), x < last_seen))
    assert fit.status == "no_finite_maximum" and "a goes to infinity" in fit.message
    assert spent <= 20 * ordinary


def test_a_peak_far_along_the_ridge_is_still_found():
    x = np.exp(NORMAL - 0.035 * NORMAL**2)

    def misfit(log_c):  # x^c has a gamma law, whose maximum SciPy finds from one equation
        a, _, scale = stats.gamma.fit(x ** (c := np.exp(log_c)), floc=0)
        return -stats.gengamma.logpdf(x, a, c, scale=scale ** (1 / c)).sum()

    best = optimize.minimize_scalar(misfit, bounds=(-3, 0), options={"xatol": 1e-8})
    fit = fz.fit(fz.Sample.exact(x), "scipy:gengamma")
    assert fit.iterations > 25 and fit.loglik == pytest.approx(-best.fun, abs=1e-7)
    assert fit.params["c"] == pytest.approx(np.exp(best.x), rel=1e-3)


def test_a_peak_too_flat_to_measure_is_not_said_to_keep_rising():
    fit = fz.fit(fz.Sample.exact(np.exp(NORMAL - 0.01 * NORMAL**2)), "scipy:gengamma")
    assert fit.status == "no_finite_maximum" and "flat along a ridge" in fit.message


@pytest.mark.parametrize("seed", [1, 3, 12, 32])
@pytest.mark.parametrize("family", ["betaprime", "f"])
def test_noise_on_a_ridge_is_no_estimate(family, seed):
    """Both tend to the gamma law, and these lifetimes have a lighter tail than that."""
    x = 50 * np.random.default_rng(seed).weibull(2, 60)
    fit = fz.fit(fz.Sample.exact(x), family)
    assert not fit.converged and "goes to infinity" in fit.message
    if family == "betaprime" and seed < 32:  # elsewhere, rounding can end the search short of it
        assert fit.status == "no_finite_maximum"
