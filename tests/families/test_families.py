import mpmath as mp
import numpy as np
import pytest
from oracles import SURVIVAL, TRUTH
from scipy import stats

import fuzzylib as fz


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


def test_a_density_that_contradicts_the_survival_function_gives_no_number():
    class Wrong(LogLogistic):
        def log_density(self, x, shape, scale):
            return super().log_density(x, shape, scale) + 0.1

    with pytest.raises(ArithmeticError, match="check that log_density"):
        fz.log_likelihood(fz.Sample.around([1.0], 0.1), Wrong(), shape=2, scale=1)


@pytest.mark.parametrize("family", ["norm", stats.beta, stats.poisson, stats.gamma(2)])
def test_other_scipy_objects_are_refused(family):
    with pytest.raises(ValueError, match="positive axis|unfrozen continuous"):
        fz.get_family(family)
