"""What a fit reports, against formulas that can be worked by hand."""

import numpy as np
import pytest
from oracles import SCIPY, TRUTH
from scipy import optimize, special, stats

import fuzzylib as fz
from fuzzylib.estimators.maximum import Problem
from fuzzylib.estimators.newton import CONVERGED, RUNAWAY, STALLED, maximise
from fuzzylib.families.jet import Jet

X = np.array([0.4, 0.9, 1.3, 1.8, 2.2, 3.1, 4.5, 7.0])


@pytest.mark.parametrize(
    "sample",
    [
        fz.Sample.exact([1, 2, 6], counts=[5, 3, 2]),
        fz.Sample.progressive([1, 2, 6], removed=[4, 0, 3]),
    ],
)
def test_the_criteria_count_units_and_free_parameters(sample):
    for fixed, k in (None, 2), ({"shape": 1}, 1):
        fit = fz.fit(sample, "weibull", fixed=fixed)
        assert (fit.aic, fit.bic) == pytest.approx(
            np.array([2 * k, k * np.log(10)]) - 2 * fit.loglik
        )
    table = fz.compare(sample, ["weibull", "exponential"])
    assert table.delta_aic.tolist() == pytest.approx((table.aic - table.aic.iloc[0]).tolist())
    assert (
        table.k.to_dict() == {"weibull": 2, "exponential": 1} and table.aic.is_monotonic_increasing
    )


def test_fixed_parameters_add_no_degrees_of_freedom_between_groups():
    groups = {
        name: fz.Sample.exact(scale * X) for name, scale in zip("abc", (1, 2, 4), strict=True)
    }
    test = fz.compare_groups(groups, "weibull", fixed={"shape": 1})
    statistic = 2 * 8 * (3 * np.log(7 / 3) - np.log(8))
    assert (test.statistic, test.df) == pytest.approx((statistic, 2))
    assert test.pvalue == pytest.approx(stats.chi2.sf(statistic, 2)) and "groups differ" in str(
        test
    )
    assert fz.compare_groups(groups, "weibull").df == 4
    del groups["c"]
    assert "not shown to differ" in str(fz.compare_groups(groups, "exponential"))


@pytest.mark.parametrize("level", [0.8, 0.95])
def test_every_interval_of_an_exponential_mean(level):
    fit, mean, z = (
        fz.fit(fz.Sample.exact(X), "exponential"),
        X.mean(),
        stats.norm.isf((1 - level) / 2),
    )
    ends = mean * np.exp(z / 8**0.5 * np.array([-1, 1]))
    assert fit.intervals("log", level)["scale"] == pytest.approx(ends)
    assert fit.intervals("wald", level)["scale"] == pytest.approx(mean + mean * np.log(ends / mean))
    for found, expected in (
        (fit.survival(2, level).iloc[0], np.exp(-2 / np.r_[mean, ends])),
        (fit.hazard(2, level).iloc[0], 1 / np.r_[mean, ends[::-1]]),
        (fit.quantile(0.1, level).iloc[0], -np.log(0.9) * np.r_[mean, ends]),
        (fit.mean(level), np.r_[mean, ends]),
    ):
        assert found.tolist() == pytest.approx(expected, rel=1e-7)

    def fall(scale):
        return 8 * (np.log(scale / mean) + mean / scale - 1) - z**2 / 2

    roots = optimize.brentq(fall, 0.1, mean), optimize.brentq(fall, mean, 100)
    assert fit.intervals("profile", level)["scale"] == pytest.approx(roots, rel=1e-7)


def test_the_bootstrap_takes_the_percentiles_of_the_resampled_means():
    fit = fz.fit(fz.Sample.exact(X), "exponential")
    means = np.random.default_rng(3).multinomial(8, np.full(8, 1 / 8), 400) @ X / 8
    ends = np.sort(means)[[39, 360]]
    found = fit.intervals("bootstrap", level=0.8, resamples=400, seed=3)
    assert found["scale"] == pytest.approx(ends) and found.failed == 0
    assert fit.intervals("bootstrap", level=0.5, resamples=4)
    with pytest.raises(ValueError, match="too few"):
        fit.intervals("bootstrap", level=0.5, resamples=3)


def test_the_covariance_and_the_delta_method_for_two_parameters():
    fit = fz.fit(fz.Sample.exact(X), "weibull")
    k, scale = fit.params.values()
    z, power = np.log(X / scale), (X / scale) ** k
    cross = -k / scale * np.sum(power * z)
    information = [[8 / k**2 + np.sum(power * z**2), cross], [cross, 8 * k**2 / scale**2]]
    covariance = np.linalg.inv(information)
    np.testing.assert_allclose(fit.covariance, covariance, rtol=1e-5)
    w = np.log(-np.log(0.9))
    slopes = np.array([-w / k**2, 1 / scale])
    margin = 1.959964 * (slopes @ covariance @ slopes) ** 0.5
    expected = scale * np.exp(w / k + np.array([0, -margin, margin]))
    assert fit.quantile(0.1).iloc[0].tolist() == pytest.approx(expected, rel=1e-5)


def test_the_moment_estimate_and_its_sandwich_error():
    counts = np.array([1, 2, 1, 3, 1, 1, 2, 1])
    fit, x = fz.fit(fz.Sample.exact(X, counts), "exponential", "moments"), np.repeat(X, counts)
    assert (fit.params["scale"], fit.se["scale"]) == pytest.approx(
        (x.mean(), x.std() / 12**0.5), 1e-4
    )
    gamma = fz.fit(fz.Sample.exact(x), "gamma", "moments")
    assert list(gamma.params.values()) == pytest.approx(
        [x.mean() ** 2 / x.var(), x.var() / x.mean()], 1e-5
    )
    assert 1 < gamma.iterations < 10
    assert gamma.loglik == pytest.approx(
        stats.gamma.logpdf(x, gamma.params["a"], 0, gamma.params["scale"]).sum()
    )


@pytest.mark.parametrize("name", [*TRUTH, "gamma"])
@pytest.mark.parametrize("size", [200, 3000])
def test_the_search_starts_near_the_estimate(name, size):
    """Censoring and late entry must not throw the start far off either."""
    truth = TRUTH.get(name, {"a": 3, "scale": 5})
    x = fz.get_family(name).quantile((np.arange(size) + 0.5) / size, **truth)
    end, entry = np.quantile(x, 0.8), np.where(np.arange(size) % 2, 0, x[size // 10])
    seen = x > entry
    for sample in (
        fz.Sample.exact(x),
        fz.Sample.right_censored(np.minimum(x, end)[seen], (x < end)[seen], entry[seen]),
    ):
        start, fit = np.exp(Problem.of(sample, name, None).start()[0]), fz.fit(sample, name)
        loss = fit.loglik - fz.log_likelihood(sample, name, **dict(zip(truth, start, strict=True)))
        assert loss < 0.06 * size and fit.iterations <= 7


def bowl(peak, curvature):
    def objective(point, rows):
        gap = point - peak
        hessian = np.broadcast_to(-curvature, (len(point), *curvature.shape))
        return Jet(-np.sum(gap @ curvature * gap, axis=1) / 2, -gap @ curvature, hessian)

    return objective


def test_newton_reaches_the_top_of_a_quadratic_in_one_trusted_step():
    objective = bowl(np.array([1.0, -1.0]), np.array([[2.0, 1.0], [1.0, 3.0]]))
    starts = np.array([[0.0, 0.0], [1, -1], [-3.4, 0], [-15, 0]])
    end = maximise(objective, starts, [0, 1], 1e-8)
    np.testing.assert_allclose(end.point, [[1, -1]] * 4, atol=1e-12)
    # The trusted length starts at 1.5 and doubles, up to 6. One more look confirms the top.
    assert end.iterations.tolist() == [2, 1, 3, 5] and set(end.outcome) == {CONVERGED}
    held = maximise(objective, starts[:1], [1], 1e-8)
    assert (*held.point[0], held.value[0], held.hessian.item()) == pytest.approx(
        (0, -2 / 3, -5 / 6, -3)
    )


def test_newton_tells_a_ridge_from_a_wall():
    def ridge(point, rows):
        height = np.exp(-point)
        return Jet(-height[:, 0], height, -height[:, :, None])

    def nowhere(point, rows):
        return Jet(np.full(1, -np.inf), np.zeros((1, 1)), np.zeros((1, 1, 1)))

    end = maximise(ridge, np.zeros((1, 1)), [0], 1e-6)
    assert (end.outcome.item(), end.point.item()) == (RUNAWAY, 14)  # e^-14 is the first below 1e-6
    with np.errstate(all="ignore"):
        assert maximise(nowhere, np.zeros((1, 1)), [0], 1e-6).outcome.item() == STALLED


def test_a_runaway_names_the_parameters_that_ran():
    x = stats.weibull_min.ppf((np.arange(40) + 0.5) / 40, 2)
    assert "exponential limit" in fz.fit(fz.Sample.exact(x), "lomax").message
    rate = fz.get_family("lomax").renamed(alpha="shape", lam="1/scale")
    assert "exponential limit" in fz.fit(fz.Sample.exact(x), rate).message
    assert "Pareto limit" in fz.fit(fz.Sample.exact(1.1 + x), "burr12").message
    # Everything failed by 1 or outlived 2, so the likeliest Weibull law spreads without end.
    message = fz.fit(fz.Sample.interval([0, 2], [1, np.inf], [5, 5]), "weibull").message
    assert message.startswith("the likelihood keeps rising as shape goes to 0")


@pytest.mark.parametrize("name", SCIPY)
def test_a_fit_in_words(name):
    fit = fz.fit(fz.Sample.around(X**2, 0.1), name)
    assert f"log-likelihood {fit.loglik:.4f}" in fit.summary() and "80% Wald" in fit.summary(
        "wald", 0.8
    )
    assert fit.to_scipy().sf(2) == pytest.approx(SCIPY[name](**fit.params).sf(2))


def test_a_long_profile_is_followed_to_its_true_end():
    """The Lomax profile falls slowly toward its exponential limit, and passes the cut-off late."""
    x = stats.lomax.ppf((np.arange(60) + 0.5) / 60, 4)
    fit = fz.fit(fz.Sample.exact(x), "lomax")
    limit = fit.loglik - stats.expon.logpdf(x, 0, x.mean()).sum()
    for share, is_bounded in (0.95, True), (1.05, False):
        level = stats.chi2.cdf(2 * share * limit, 1)
        end = fit.intervals("profile", level)["shape"][1]
        assert np.isfinite(end) == is_bounded
        if is_bounded:
            there = fz.fit(fz.Sample.exact(x), "lomax", fixed={"shape": end})
            assert fit.loglik - there.loglik == pytest.approx(share * limit, rel=1e-5)


def test_em_takes_the_steps_of_the_textbook():
    """Each survivor's lifetime is replaced by its mean, so the error shrinks by a half a step."""
    sample = fz.Sample.right_censored(X, np.arange(8) < 4)
    fit, scale, steps = fz.fit(sample, "exponential", "em", start={"scale": 1}), 1.0, 0
    while abs(np.log(scale / (X.sum() / 4))) >= 1e-7:
        scale, steps = (X.sum() + 4 * scale) / 8, steps + 1
    assert (fit.params["scale"], fit.iterations) == pytest.approx((scale, steps), rel=1e-9)


def test_each_sample_of_a_batch_gets_its_own_fit_and_start():
    x = np.random.default_rng(1).weibull(2, (3, 400)) * [[1], [100], [1e-3]]
    batch = fz.Sample.exact(x)
    starts, fits = Problem.of(batch, "weibull", None).start(), fz.fit(batch, "weibull")
    for i, row in enumerate(map(fz.Sample.exact, x)):
        assert starts[i] == pytest.approx(Problem.of(row, "weibull", None).start()[0])
        assert fits.covariance[i] == pytest.approx(fz.fit(row, "weibull").covariance)


def test_the_errors_at_a_very_narrow_peak_with_numerical_derivatives():
    """The lognormal's estimates have the errors s / sqrt(2 n), and scale times s / sqrt(n)."""
    z = stats.norm.ppf((np.arange(50) + 0.5) / 50)
    fit, s = fz.fit(fz.Sample.exact(7 * np.exp(1e-4 * z)), "lognormal"), 1e-4 * z.std()
    assert list(fit.params.values()) == pytest.approx([s, 7], rel=1e-4)
    assert list(fit.se.values()) == pytest.approx([s / 10, 7 * s / 50**0.5], rel=1e-3)
    gamma = fz.fit(fz.Sample.exact(7 + 0.1 * z), "gamma")
    a, scale = gamma.params.values()
    information = 50 * np.array([[special.polygamma(1, a), 1 / scale], [1 / scale, a / scale**2]])
    np.testing.assert_allclose(gamma.covariance, np.linalg.inv(information), rtol=5e-3)


def test_the_bootstrap_leaves_open_only_the_side_to_which_resamples_run():
    x = stats.lomax.ppf((np.arange(30) + 0.5) / 30, 3)
    ends = fz.fit(fz.Sample.exact(x), "lomax").intervals("bootstrap", resamples=100)
    assert ends.failed > 10 and all(0.1 < low < 3 and high == np.inf for low, high in ends.values())


@pytest.mark.parametrize("name", ["weibull", "burr12", "exppareto", "lomax", "gamma"])
def test_an_exact_zero_is_named_as_the_cause(name):
    fit = fz.fit(fz.Sample.exact([0, 0.5, 1, 2, 30]), name)
    assert fit.status == "no_finite_maximum" and fit.message.startswith("an exact 0 makes")


def test_moments_give_no_estimate_where_the_data_only_bound_the_law():
    fit = fz.fit(fz.Sample.interval([0, 0, 0], [1, 2, 3]), "exponential", "moments")
    assert fit.status == "no_finite_maximum" and "left-censored" in fit.message


def test_the_trapezoid_rule_for_a_window():
    t, law = np.linspace(1, 2, 5), stats.lomax(2)
    for weighted, grades in (False, 1), (True, (t - 1) / 2):
        found = fz.fuzzy_reliability(
            "lomax", 1, 3, 0.5, weighted=weighted, steps=4, shape=2, scale=1
        )
        assert found == pytest.approx(np.trapezoid(grades * law.pdf(t), t))
