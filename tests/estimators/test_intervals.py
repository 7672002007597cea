import numpy as np
import pytest
from oracles import example
from scipy import optimize, stats

import fuzzylib as fz

X = stats.weibull_min(1.5, scale=2).rvs(60, random_state=1)


def test_profile_ends_drop_by_the_chi_square_cut():
    fit = fz.fit(fz.Sample.exact(X), "weibull")
    for shape in fit.intervals("profile")["shape"]:
        scale = np.mean(X**shape) ** (1 / shape)
        drop = fit.loglik - stats.weibull_min.logpdf(X, shape, scale=scale).sum()
        assert 2 * drop == pytest.approx(stats.chi2.ppf(0.95, 1))
    for scale in fit.intervals("profile", 0.8)["scale"]:
        best = optimize.minimize_scalar(
            lambda k, s=scale: -stats.weibull_min.logpdf(X, k, scale=s).sum(), bounds=(0.5, 4)
        )
        assert 2 * (fit.loglik + best.fun) == pytest.approx(stats.chi2.ppf(0.8, 1), rel=1e-6)


@pytest.mark.parametrize("method", ["profile", "bootstrap"])
def test_a_side_that_the_data_do_not_bound_is_infinite(method):
    fit = fz.fit(fz.Sample.around(example("insulating_fluid"), 0.05), "lomax")
    ends = fit.intervals(method)
    assert 0 < ends["shape"][0] < fit.params["shape"] and ends["shape"][1] == np.inf
    assert (ends.failed > 0) == (method == "bootstrap") == ("no estimate" in fit.summary(method))


def test_bootstrap_against_scipy():
    ours = fz.fit(fz.Sample.exact(X), "exponential").intervals("bootstrap", resamples=4000)
    theirs = stats.bootstrap([X], np.mean, method="percentile", rng=1).confidence_interval
    np.testing.assert_allclose(ours["scale"], theirs, rtol=0.02)


def test_records_are_resampled_under_their_own_scheme():
    fit = fz.fit(fz.Sample.records([1, 2, 4, 7, 10]), "exponential")
    ours = fit.intervals("bootstrap", resamples=8000)["scale"]
    np.testing.assert_allclose(ours, stats.gamma(5, scale=2 / 5).interval(0.95), rtol=0.05)


def test_curves_transform_the_interval_of_a_single_parameter():
    fit = fz.fit(fz.Sample.exact(X), "exponential")
    scales = np.array([fit.params["scale"], *fit.intervals()["scale"]])
    np.testing.assert_allclose(fit.survival([0, 3]), [[1, 1, 1], np.exp(-3 / scales)], rtol=1e-7)
    np.testing.assert_allclose(fit.hazard(3), [1 / scales[[0, 2, 1]]], rtol=1e-7)
    np.testing.assert_allclose(fit.quantile(0.5), [np.log(2) * scales], rtol=1e-7)


def test_the_survival_band_covers():
    law, partition = stats.weibull_min(1.5, scale=2), fz.Partition.from_knots([0.5, 1, 2, 3, 4])
    samples = partition.encode(law.rvs((300, 80), random_state=2), seed=3)
    bands = [fz.fit(samples.replication(i), "weibull").survival(2.5).iloc[0] for i in range(300)]
    hits = sum(band.low < law.sf(2.5) < band.high for band in bands)
    assert stats.binomtest(hits, 300, 0.95).pvalue > 0.01
