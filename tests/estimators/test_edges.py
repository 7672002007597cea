"""Cases in which a wrong answer could pass for a right one."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, special, stats

import fuzzylib as fz
from fuzzylib import Sample
from fuzzylib.estimators import newton
from fuzzylib.families.jet import Jet

inf = np.inf
SIXTY = Sample.exact(stats.weibull_min(1.5, scale=3).rvs(60, random_state=1))


def survivors(failures, count, at):
    size = len(failures)
    return Sample.interval([*failures, at], [*failures, inf], [1] * size + [count])


@pytest.mark.parametrize("family", ["weibull", "exponential", "lognormal"])
def test_resamples_with_no_failure_leave_the_scale_no_upper_end(family):
    ends = fz.fit(survivors([4, 7], 18, 10), family).intervals("bootstrap", resamples=200)
    assert ends["scale"][1] == inf and 5 < ends["scale"][0] < 60 and ends.failed > 10


def test_turnbull_keeps_the_last_survivors_alive():
    assert fz.turnbull(survivors([1, 2, 3], 7, 5)).survival([2, 6]) == pytest.approx([0.8, 0.7])
    grouped = fz.turnbull(Sample.interval([0, 1, 5], [1, 3, inf], [1, 2, 7]))
    assert grouped.survival([1, 3, 6]) == pytest.approx([0.9, 0.7, 0.7])


@pytest.mark.parametrize("seed", range(3))
def test_turnbull_is_kaplan_meier(seed):
    rng = np.random.default_rng(seed)
    time, event = rng.integers(1, 12, 40), rng.random(40) < 0.6
    theirs = stats.ecdf(stats.CensoredData.right_censored(time, ~event)).sf.evaluate(range(14))
    ours = fz.turnbull(Sample.right_censored(time, event)).survival(range(14))
    np.testing.assert_allclose(ours, theirs, atol=1e-12)


@pytest.mark.parametrize("family", ["weibull", "gamma", "lognormal"])
@pytest.mark.parametrize(
    "bounds",
    [([3, 4, 5], inf), ([3] * 5, 4), (0, [3, 4]), ([0, 2, 2], [2, inf, inf]), ([3] * 4, 3)],
)
def test_moments_give_no_estimate_where_the_data_fix_none(family, bounds):
    fit = fz.fit(Sample.interval(*bounds), family, "moments")
    assert not fit.converged and fit.message and np.isnan(list(fit.params.values())).all()


def test_identical_observations_give_moments_no_standard_error():
    fit = fz.fit(Sample.exact([3, 3]), "exponential", "moments")
    assert fit.params["scale"] == pytest.approx(3) and np.isnan(fit.se["scale"])


def test_data_censored_on_one_side_can_fix_a_shape():
    fit = fz.fit(Sample.interval([0.25, 2], inf), "weibull", fixed={"scale": 1})
    assert fit.params["shape"] == pytest.approx(1 / 3)
    fit = fz.fit(Sample.interval(0, [0.9, 9]), "weibull", fixed={"scale": 1})
    best = optimize.minimize_scalar(
        lambda k: -stats.weibull_min.logcdf([0.9, 9], k).sum(), (0.5, 1)
    )
    assert fit.params["shape"] == pytest.approx(best.x, rel=1e-5)
    assert not fz.fit(Sample.interval([0.25, 0.5], inf), "weibull", fixed={"scale": 1}).converged


def test_the_hazard_at_zero_and_far_out():
    fit = fz.fit(SIXTY, "weibull", fixed={"shape": 1})
    np.testing.assert_allclose(fit.hazard(0), fit.hazard(2))
    assert fit.hazard(0).estimate.item() == pytest.approx(1 / fit.params["scale"])
    assert fz.get_family("weibull").hazard(1e3, shape=8, scale=1) == pytest.approx(8e21)


@pytest.mark.parametrize("scatter", [1, 10, 30])
def test_a_gamma_law_with_little_scatter(scatter):
    x = 100 + scatter * np.array([-0.6, -0.3, -0.2, -0.1, 0, 0.1, 0.1, 0.2, 0.3, 0.5])
    fit, shape = fz.fit(Sample.exact(x), "gamma"), stats.gamma.fit(x, floc=0)[0]
    assert fit.params["a"] == pytest.approx(shape, rel=2e-5)
    error = (10 * (special.polygamma(1, shape) - 1 / shape)) ** -0.5
    assert fit.se["a"] == pytest.approx(error, rel=1e-3)


@pytest.mark.parametrize("scatter", [1e-2, 1e-4])
def test_other_scipy_families_with_little_scatter(scatter):
    sample = Sample.exact(100 * SIXTY.a**scatter)
    ours, theirs = fz.fit(sample, "weibull"), fz.fit(sample, stats.weibull_min)
    assert list(theirs.params.values()) == pytest.approx(list(ours.params.values()), rel=1e-4)
    spread = fz.fit(sample, "lognormal").params["s"]
    assert spread == pytest.approx(np.log(sample.a).std(), rel=1e-4)


@pytest.mark.parametrize("size", [30, 3000, 100_000])
def test_a_scipy_family_on_a_ridge_has_no_maximum(size):
    sample = Sample.exact(np.random.default_rng(size).random(size))
    assert fz.fit(sample, "scipy:lomax").status == "no_finite_maximum"


@pytest.mark.parametrize("count", [1000, 1e6])
def test_em_arrives_when_nearly_everything_is_missing(count):
    sample = survivors([10, 20, 35, 50], count, 60)
    by_em = fz.fit(sample, "weibull", "em").params
    assert by_em == pytest.approx(fz.fit(sample, "weibull").params, rel=1e-4)
    assert count != 1000 or by_em["shape"] == pytest.approx(1.10876, abs=2e-5)


@pytest.mark.parametrize("family", ["lomax", "scipy:lomax", "burr12", "scipy:burr12"])
@pytest.mark.parametrize("seed", range(4))
def test_a_profile_is_open_exactly_where_the_limit_is_within_the_cut_off(family, seed):
    """The limits are the exponential law, the Pareto law from 1, and the Weibull law."""
    if "lomax" in family:
        x = stats.lomax(2).rvs(40, random_state=seed)
        limit, j = stats.expon.logpdf(x, scale=x.mean()).sum(), 0
    elif family == "burr12":
        x = np.r_[stats.pareto(1).rvs(8, random_state=seed), 1]
        limit, j = stats.pareto.logpdf(x, 1 / np.log(x).mean()).sum() - np.log(2), 0
    else:
        x = stats.burr12(2, 1).rvs(40, random_state=seed)
        limit, j = stats.weibull_min.logpdf(x, *stats.weibull_min.fit(x, floc=0)).sum(), 1
    fit = fz.fit(Sample.exact(x), family)
    if fit.converged:
        high = list(fit.intervals("profile").values())[j][1]
        assert (high == inf) == (limit > fit.loglik - 1.92073)
    else:
        assert fit.status == "no_finite_maximum"


def test_an_overflow_in_scipy_does_not_close_a_profile():
    x = stats.burr12(4, 0.25).rvs(15, random_state=5)
    fit = fz.fit(Sample.exact(x), "scipy:burr12")
    pareto = stats.pareto.logpdf(x, 1 / np.log(x / x.min()).mean(), scale=x.min()).sum()
    ends = fit.intervals("profile")
    assert pareto > fit.loglik - 1.92 and (ends["c"][1], ends["d"][0]) == (inf, 0)


@pytest.mark.parametrize("family", ["weibull", "exppareto", "gamma", "lomax"])
def test_the_mean_life(family):
    fit = fz.fit(Sample.exact(stats.lomax(5).rvs(400, random_state=2)), family)
    estimate, low, high = fit.mean()
    x = np.geomspace(1e-9, 1e5, 200_000)
    assert estimate == pytest.approx(np.trapezoid(fit.to_scipy().sf(x), x), rel=1e-5)
    assert np.log(high / low) == pytest.approx(3.92 * stats.variation(fit.sample.a) / 20, rel=0.25)


def test_a_mean_that_may_not_exist_has_no_upper_end():
    for shape, exists in (1.2, True), (0.5, False):
        x = stats.lomax(shape).ppf((np.arange(50) + 0.5) / 50)
        mean = fz.fit(Sample.exact(x), "lomax").mean()
        assert mean.high == inf and np.isfinite(mean.estimate) == exists


def test_fits_and_posteriors_can_be_pickled():
    fit = fz.fit(Sample.progressive(Sample.around([1, 1.1, 3], 0.2), [1, 0, 2]), "gamma")
    assert pickle.loads(pickle.dumps(fit)).summary() == fit.summary()
    posterior = fz.Posterior(
        SIXTY, fz.get_family("weibull").renamed(k="shape", r="1/scale"), (1, 1)
    )
    assert repr(pickle.loads(pickle.dumps(posterior))) == repr(posterior)


@pytest.mark.parametrize("flags", [[1, 0, 1], [True, False, True], pd.Series([1.0, 0, 1])])
def test_event_flags_passed_as_counts_bring_a_warning(flags):
    with pytest.warns(UserWarning, match="right_censored"):
        Sample.exact([1, 2, 3], flags)


@pytest.mark.parametrize(
    ("values", "remedy"),
    [
        (pd.to_timedelta([1, 2], "h"), "divide by your unit"),
        (list(pd.to_timedelta([1, 2], "h")), "divide by your unit"),
        (pd.Series(pd.to_datetime(["2020-01-01"], utc=True)), "subtract any start"),
        (np.ma.masked_less([1.0, 5], 2), "masked values"),
        (np.array([1 + 1j]), "complex"),
    ],
)
def test_what_numpy_would_misread_is_refused(values, remedy):
    for use in Sample.exact, fz.fit(SIXTY, "weibull").survival:
        with pytest.raises(ValueError, match=remedy):
            use(values)


def test_one_column_is_one_sample():
    table = pd.DataFrame({"time": [1.0, 2, 6], "event": [1, 1, 0]})
    sample = Sample.right_censored(table[["time"]], table[["event"]])
    assert fz.fit(sample, "exponential").params["scale"] == pytest.approx(4.5)
    with pytest.warns(UserWarning, match="sample of its own"):
        Sample.exact(table)
    with pytest.raises(fz.SampleError, match="event is 2"):
        Sample.right_censored([1, 2], [1, 2])


def test_a_bold_search_follows_a_straight_slope_to_the_edge_in_few_steps():
    def slope(point, rows):
        x, y = point.T
        return Jet(x - y**2, np.c_[1 + 0 * x, -2 * y], np.tile(np.diag([0.0, -2]), (len(x), 1, 1)))

    end = newton.maximise(slope, np.zeros((1, 2)), [0, 1], flat=2e-8, bold=True)
    assert end.outcome[0] == newton.RUNAWAY and end.iterations[0] < 15
    assert newton.EDGE < end.point[0, 0] < np.log(np.finfo(float).max)


@pytest.mark.parametrize("start", [1e-270, 1e-100, 1e-20, 1e20, 1e100, 1e270])
def test_long_steps_do_not_lose_a_peak_at_the_end_of_a_straight_slope(start):
    """For x = 1 and 4, the Lomax law of shape 1 has its likeliest scale at their geometric mean."""
    result = fz.fit(Sample.exact([1, 4]), "lomax", fixed={"shape": 1}, start={"scale": start})
    assert result.params["scale"] == pytest.approx(2, rel=1e-9)


@pytest.mark.parametrize("family", ["weibull", "lomax", "burr12", "exppareto"])
def test_a_poor_start_is_never_taken_for_a_missing_maximum(family):
    x = stats.lomax(2).ppf((np.arange(30) + 0.5) / 30)
    best = fz.fit(Sample.interval(x, 2 * x), family)
    wild = 10 ** np.random.default_rng(1).uniform(-12, 12, (2, 60))
    copies = Sample.interval(np.tile(x, (60, 1)), np.tile(2 * x, (60, 1)))
    found = fz.fit(copies, family, start=dict(zip(best.params, wild, strict=True)))
    np.testing.assert_allclose(found.loglik, best.loglik, rtol=1e-9)


def test_one_sample_cannot_fix_a_parameter_at_one_value_an_observation():
    with pytest.raises(ValueError, match="fix shape at one value"):
        fz.fit(Sample.exact([1, 2, 3]), "weibull", fixed={"shape": np.ones(3)})


def test_a_point_with_no_derivatives_is_infinitely_low_beside_sound_ones():
    jet = Jet(np.array([1.0, 5.0]), np.ones((2, 1)), np.array([[[-1.0]], [[np.nan]]]))
    assert newton._usable(jet, [0]).value.tolist() == [1, -np.inf]


def test_the_summary_of_a_fit_with_no_estimate_has_no_table():
    text = fz.fit(Sample.exact([1, 2, 3]), "lomax").summary()
    assert "no_finite_maximum" in text and "Wald" not in text
