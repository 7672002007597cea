import numpy as np
import pytest
from oracles import example
from scipy import optimize, special, stats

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


def test_a_fit_by_moments_is_bootstrapped_by_moments():
    x = np.r_[X, 1e-6, 1e-5, 1e-4]  # tiny lifetimes move the MLE, and hardly the moments

    def shape_by_moments(values):
        target = np.mean(values**2) / np.mean(values) ** 2
        return optimize.brentq(
            lambda k: special.gamma(1 + 2 / k) / special.gamma(1 + 1 / k) ** 2 - target, 0.2, 20
        )

    fit = fz.fit(fz.Sample.exact(x), "weibull", method="moments")
    theirs = stats.bootstrap([x], shape_by_moments, method="percentile", n_resamples=2000, rng=1)
    ours = fit.intervals("bootstrap", resamples=300)["shape"]
    np.testing.assert_allclose(ours, theirs.confidence_interval, rtol=0.06)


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


FAILURES, LAST_SEEN = [6, 9, 14, 22, 25, 31, 38], [12, 20, 30, 40, 55]
FEW = fz.Sample.interval(
    FAILURES + LAST_SEEN, FAILURES + [np.inf] * 5, [1] * 7 + [90, 120, 200, 150, 30]
)
LATE = fz.Sample.exact(5 + np.random.default_rng(9).lognormal(1, 1.2, 15), entry=5)


def drop_at(fit, law, share, time):
    """Twice the fall in the log-likelihood, by SciPy, among the laws that have this quantile."""
    sample = fit.sample

    def misfit(log_shape):
        shape = np.exp(log_shape)
        own = law(shape, scale=time / law.ppf(share, shape))
        terms = np.where(np.isinf(sample.d), own.logsf(sample.a), own.logpdf(sample.a))
        return -sample.counts @ (terms - own.logsf(0 if sample.entry is None else sample.entry))

    return 2 * (
        fit.loglik
        + optimize.minimize_scalar(misfit, bounds=(-3, 12 if law is stats.lomax else 3)).fun
    )


@pytest.mark.parametrize(
    ("sample", "family", "law"),
    [
        (FEW, "weibull", stats.weibull_min),
        (FEW, "lognormal", stats.lognorm),
        (fz.Sample.exact(example("insulating_fluid")), "lomax", stats.lomax),
    ],
)
def test_a_quantiles_profile_ends_drop_by_the_chi_square_cut(sample, family, law):
    fit = fz.fit(sample, family)
    estimate, *ends = fit.quantile(0.1, interval="profile").iloc[0]
    assert ends[0] < estimate < ends[1]
    drops = [drop_at(fit, law, 0.1, end) for end in ends]
    assert drops == pytest.approx([stats.chi2.ppf(0.95, 1)] * 2, abs=1e-3)


def test_a_quantile_far_below_the_data_is_still_bounded_above():
    fit = fz.fit(LATE, "weibull")
    estimate, low, high = fit.quantile(0.1, interval="profile").iloc[0]
    assert estimate < 1e-12 and low == 0 == fit.intervals("profile")["shape"][0]
    drop = drop_at(fit, stats.weibull_min, 0.1, high)
    assert drop == pytest.approx(stats.chi2.ppf(0.95, 1), abs=1e-3)


def test_with_one_parameter_a_quantiles_profile_is_that_parameters():
    fit = fz.fit(fz.Sample.exact(X), "exponential")
    table = fit.quantile([0, 0.5], 0.9, "profile")[["low", "high"]]
    expected = [[0, 0], np.log(2) * np.array(fit.intervals("profile", 0.9)["scale"])]
    np.testing.assert_allclose(table, expected, rtol=1e-6)
    with pytest.raises(ValueError, match="'log' or 'profile'"):
        fit.quantile(0.5, interval="bootstrap")


def test_an_exponential_unit_of_a_given_age_is_as_good_as_new():
    fit = fz.fit(fz.Sample.exact(X), "exponential")
    np.testing.assert_allclose(fit.survival([2, 4, 7], given=4), fit.survival([0, 0, 3]))


@pytest.mark.parametrize("level", [0, 1, 1.5, 95])
def test_a_level_outside_zero_and_one_is_refused_by_name(level):
    with pytest.raises(ValueError, match="the level must lie between 0 and 1"):
        fz.fit(fz.Sample.exact(X), "weibull").intervals(level=level)
