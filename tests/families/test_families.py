import mpmath as mp
import numpy as np
import pytest
from oracles import SURVIVAL, TRUTH
from scipy import special, stats

import fuzzylib as fz
from fuzzylib.families.numerics import log1mexp


class LogLogistic(fz.Family):
    name, parameters = "mine", ("shape", "scale")

    def log_survival(self, x, shape, scale):
        return -np.logaddexp(0, shape * np.log(x / scale))

    def log_density(self, x, shape, scale):
        z = shape * np.log(x / scale)
        return np.log(shape / x) + z - 2 * np.logaddexp(0, z)


@pytest.mark.parametrize("name", TRUTH)
@mp.workdps(40)
def test_functions_against_mpmath(name):
    family, params = fz.get_family(name), TRUTH[name]

    def survival(x):
        return SURVIVAL[name](mp.mpf(x), *params.values())

    for x in 1e-6, 0.3, 1.0, 7.0, 60.0:
        density = -mp.diff(survival, x)
        ours = [
            f(x, **params) for f in (family.survival, family.cdf, family.density, family.hazard)
        ]
        theirs = survival(x), 1 - survival(x), density, density / survival(x)
        np.testing.assert_allclose(ours, [float(v) for v in theirs], rtol=1e-11)
    for q in 1e-12, 0.5, 1 - 1e-9:
        assert float(1 - survival(family.quantile(q, **params))) == pytest.approx(
            q, rel=1e-9, abs=0
        )
    assert family.survival([-1, 0, np.inf], **params).tolist() == [1, 1, 0]
    assert family.quantile([0, 1], **params).tolist() == [0, np.inf]
    cdf = np.vectorize(lambda x: float(1 - survival(x)))
    assert stats.kstest(family.sample(1000, 1, **params), cdf).pvalue > 0.001
    assert family.frozen(**params).sf(2.0) == pytest.approx(float(survival(2)))


@pytest.mark.parametrize(("shape", "at_zero"), [(0.5, np.inf), (1, 2), (2, 0)])
def test_density_at_zero(shape, at_zero):
    assert fz.get_family("burr12").density(0, alpha=shape, beta=2) == at_zero
    assert fz.get_family("exppareto").density(0, beta=shape, lam=2) == at_zero
    assert fz.get_family("weibull").density(0, shape=shape, scale=0.5) == at_zero


def test_a_renamed_family_is_the_same_model():
    sample = fz.Sample.around(stats.lomax(1.5, scale=3).rvs(80, random_state=1), 0.1)
    plain = fz.fit(sample, "lomax")
    rate = fz.fit(sample, fz.get_family("lomax").renamed(alpha="shape", lam="1/scale"))
    assert rate.params["lam"] == pytest.approx(1 / plain.params["scale"])
    assert rate.se["lam"] == pytest.approx(plain.se["scale"] / plain.params["scale"] ** 2, rel=1e-5)


def test_a_family_of_ones_own_matches_scipy():
    x = stats.fisk(3, scale=2e-6).rvs(100, random_state=1)
    fit = fz.fit(fz.Sample.exact(x), LogLogistic())
    shape, _, scale = stats.fisk.fit(x * 1e6, floc=0)
    np.testing.assert_allclose(list(fit.params.values()), [shape, scale / 1e6], rtol=1e-3)
    assert fit.to_scipy().ppf(0.9) == pytest.approx(
        stats.fisk.ppf(0.9, shape) * scale / 1e6, rel=1e-3
    )


@pytest.mark.parametrize(
    "slip",
    [
        lambda x, shape, scale: 0.01,
        lambda x, shape, scale: -np.log(scale),
        lambda x, shape, scale: np.log(x / scale),
        lambda x, shape, scale: 0.1 * (x > 2 * scale),
    ],
)
def test_a_density_that_contradicts_the_survival_function_gives_no_number(slip):
    class Wrong(LogLogistic):
        def log_density(self, x, shape, scale):
            return super().log_density(x, shape, scale) + slip(x, shape, scale)

    with pytest.raises(ArithmeticError, match="check that log_density"):
        fz.log_likelihood(fz.Sample.around([1.0], 0.1), Wrong(), shape=2, scale=1)
    for family in Wrong, Wrong().renamed(k="shape", rate="1/scale"):
        with pytest.raises(ValueError, match="contradicts itself: at x="):
            fz.fit(fz.Sample.exact([1, 2, 4]), family)


def test_a_kink_or_a_restricted_parameter_is_no_contradiction():
    class TwoRates(fz.Family):
        name, parameters = "two rates", ("early", "late")

        def log_survival(self, x, early, late):
            if np.any(late < 0.5):
                raise ValueError("late is too small")
            return -early * np.minimum(x, 1.1) - late * np.maximum(x - 1.1, 0)

        def log_density(self, x, early, late):
            return np.log(np.where(x < 1.1, early, late)) + self.log_survival(x, early, late)

    assert fz.get_family(TwoRates).name == "two rates"


class LogNormal(fz.Family):
    name, parameters, real_parameters = "my lognormal", ("mu", "sigma"), ("mu",)

    def log_survival(self, x, mu, sigma):
        return special.log_ndtr((mu - np.log(x)) / sigma)

    def log_density(self, x, mu, sigma):
        return -(((np.log(x) - mu) / sigma) ** 2) / 2 - np.log(x * sigma * np.sqrt(2 * np.pi))


@pytest.mark.parametrize("mu", [-30, -1.5, 0, 12])
def test_a_real_parameter_against_the_closed_form(mu):
    n, x = 40, LogNormal().sample(40, 1, mu=mu, sigma=0.5)
    mean, sd = np.log(x).mean(), np.log(x).std()
    fit = fz.fit(fz.Sample.exact(x), LogNormal())
    assert fit.params == pytest.approx({"mu": mean, "sigma": sd}, rel=1e-4, abs=1e-6)
    assert np.diag(fit.covariance) == pytest.approx([sd**2 / n, sd**2 / 2 / n], rel=1e-3)
    sides, z = np.array([-1, 1]), stats.norm.ppf(0.975)
    assert fit.intervals()["mu"] == pytest.approx(mean + sides * z * sd / n**0.5, abs=1e-3)
    reach = sd * np.expm1(z**2 / n) ** 0.5
    assert fit.intervals("profile")["mu"] == pytest.approx(mean + sides * reach, abs=1e-3)
    assert fit.intervals("bootstrap", resamples=300)["mu"] == pytest.approx(
        mean + sides * reach, abs=0.05
    )
    assert np.log(fit.quantile(0.5)).to_numpy()[0] == pytest.approx(
        [mean, *fit.intervals()["mu"]], abs=1e-3
    )
    score, hessian = fz.derivatives(fit.sample, LogNormal(), mu=mean + 0.1, sigma=sd)
    assert (score[0], hessian[0, 0]) == pytest.approx((-0.1 * n / sd**2, -n / sd**2), rel=1e-3)


def test_a_real_parameter_with_fuzzy_data_and_every_estimator():
    sample = fz.Sample.around(LogNormal().sample(30, 1, mu=-2, sigma=0.5), 0.3)
    for method in "newton", "em", "moments":
        ours, scipys = (fz.fit(sample, family, method) for family in (LogNormal(), "lognormal"))
        assert ours.params["mu"] == pytest.approx(np.log(scipys.params["scale"]), abs=1e-4)
    fit = fz.fit(sample, LogNormal())
    assert fz.goodness_of_fit(fit, 39).pvalue > 0.05
    assert fz.plot_contour(fit).get_xlim()[0] < -2 < fz.plot_profile(fit, "mu").get_xlim()[1]
    with pytest.raises(ValueError, match="no gamma prior"):
        fz.Posterior(sample, LogNormal(), (1, 1))
    for method in "quadrature", "lindley":
        ours = fz.bayes(sample, LogNormal(), (2, 1), method, {"mu": -2})
        scipys = fz.bayes(sample, "lognormal", (2, 1), method, {"scale": np.exp(-2)})
        assert ours.params == pytest.approx({"mu": -2, "sigma": scipys.params["s"]}, rel=1e-3)


@pytest.mark.parametrize("family", ["norm", stats.beta, stats.poisson, stats.gamma(2)])
def test_other_scipy_objects_are_refused(family):
    with pytest.raises(ValueError, match="positive axis|unfrozen continuous"):
        fz.get_family(family)


def test_log1mexp_keeps_its_digits_everywhere():
    y = np.geomspace(1e-300, 700, 200)
    with mp.workdps(700):
        exact = [float(mp.log(1 - mp.exp(-mp.mpf(value)))) for value in y]
    np.testing.assert_allclose(log1mexp(y), exact, rtol=1e-14)
    with np.errstate(all="ignore"):
        assert log1mexp(np.array([0.0, -0.0, 1e4, np.inf])).tolist() == [-np.inf, -np.inf, 0, 0]


def test_one_infinite_value_of_a_real_parameter_is_refused():
    with pytest.raises(ValueError, match="mu must be finite"):
        LogNormal().survival(1.0, mu=[0, np.inf], sigma=1)
