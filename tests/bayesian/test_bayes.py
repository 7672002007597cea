import mpmath as mp
import numpy as np
import pytest
from oracles import example
from scipy import integrate, stats

import fuzzylib as fz

RATE = fz.get_family("lomax").renamed(alpha="shape", lam="1/scale")
X = np.array([0.3, 0.8, 1.4, 2.5, 6.0, 0.1, 11.0])
SAMPLE, U, KNOWN = fz.Sample.exact(X), np.log1p(X / 2).sum(), {"scale": 2}
LAW = stats.gamma(7 + 3, scale=1 / (U + 2))  # the shape's posterior under a Gamma(3, 2) prior


def test_each_method_against_its_closed_form():
    def estimate(method):
        return fz.bayes(SAMPLE, "lomax", (3, 2), method, KNOWN).raw["shape"]

    mle = 7 / U
    assert estimate("quadrature") == pytest.approx(LAW.mean(), rel=1e-8)
    assert estimate("mode") == pytest.approx(9 / (U + 2))
    assert estimate("lindley") == pytest.approx(mle + mle**2 / 7 * (2 / mle - 2) + mle / 7)
    assert estimate("tierney_kadane") == pytest.approx(10**10.5 / 9**9.5 / np.e / (U + 2))


def test_losses_and_credible_intervals_against_the_gamma_law():
    posterior = fz.Posterior(SAMPLE, "lomax", (3, 2), KNOWN)
    closed = fz.conjugate(SAMPLE, "lomax", (3, 2), **KNOWN)
    for source in posterior, closed:
        assert source.estimate("shape", "precautionary") == pytest.approx(LAW.moment(2) ** 0.5)
        for c in 50, 0.5, -3:
            assert source.estimate("shape", "linex", c) == pytest.approx(
                10 / c * np.log1p(c / (U + 2))
            )
        with pytest.raises(fz.NoExpectationError, match="does not exist"):
            source.estimate("shape", "linex", -(U + 2.1))
    assert posterior.intervals(0.9)["shape"] == pytest.approx(LAW.interval(0.9), rel=1e-5)
    assert posterior.estimate(lambda shape, scale: 2**-shape) == pytest.approx(
        closed.estimate("survival", t=2)
    )
    assert "does not exist" in posterior.summary(c=-50).loc["shape", "note"]


def test_two_parameters_against_an_integral_with_the_shape_removed():
    def marginal(lam, k=0):
        total = np.log1p(lam * X).sum()
        return lam**8 * np.exp(-2 * lam - total) * (9 / (total + 2)) ** k / (total + 2) ** 9

    def integral(function, end=np.inf):
        return integrate.quad(function, 0, end, epsabs=0)[0]

    posterior, mass = fz.Posterior(SAMPLE, RATE, (2, 2)), integral(marginal)
    assert posterior.estimate("alpha") == pytest.approx(integral(lambda v: marginal(v, 1)) / mass)
    assert posterior.estimate("lam") == pytest.approx(integral(lambda v: v * marginal(v)) / mass)
    assert integral(marginal, posterior.intervals()["lam"][1]) / mass == pytest.approx(
        0.975, abs=1e-4
    )


def test_an_improper_posterior_is_found_even_behind_a_deep_valley():
    sample = fz.Sample.exact(stats.lomax(1).rvs(500, random_state=1))
    for method in "quadrature", "tierney_kadane", "lindley", "mode":
        estimate = fz.bayes(sample, RATE, (0, 0), method)
        assert estimate.status == "improper_posterior" and np.isnan(estimate.params["alpha"])
    with pytest.raises(ValueError, match="improper"):
        fz.Posterior(sample, RATE, (0, 0)).summary()
    assert fz.bayes(sample, "weibull", (0, 0)).status == "converged"


def test_a_proper_posterior_with_no_mean():
    posterior = fz.Posterior(fz.Sample.exact([2.0]), "exponential", (0, 0))  # an inverse gamma
    assert posterior.quantile("scale", 0.5) == pytest.approx(2 / np.log(2), rel=1e-4)
    with pytest.raises(fz.NoExpectationError):
        posterior.estimate("scale")


def test_tierney_kadane_breaks_down_on_the_seeded_clouds():
    clouds = fz.Sample.around(example("rainfall")[:26], 0.05, 0.03)
    estimate = fz.bayes(clouds, RATE, (1e-4, 1e-4), "tierney_kadane")
    assert estimate.status == "broken_down" and np.isnan(estimate.params["alpha"])
    assert estimate.raw["alpha"] > 100
    assert fz.bayes(clouds, RATE, (1e-4, 1e-4), "mode").params["alpha"] == pytest.approx(
        2.2, abs=0.05
    )


@pytest.mark.parametrize("c", [-3000, -40, -4, 1e-9, 4, 4.1, 60, 3000])
@mp.workdps(1500)
def test_linex_for_reliability_against_the_series_in_many_digits(c):
    rate, term, total, i = mp.mpf(U + 2), mp.mpf(1), mp.mpf(1), 0
    while abs(term) > 1e-100:
        i += 1
        term *= mp.mpf(-c) / i
        total += term * (1 + i * mp.mpf(np.log(2)) / rate) ** -10
    ours = fz.conjugate(SAMPLE, "lomax", (3, 2), **KNOWN).estimate("survival", "linex", c, t=2)
    assert ours == pytest.approx(float(-mp.log(total) / c), rel=1e-9)


def test_solands_weights_against_quadrature():
    sample, scales = fz.Sample.progressive([0.4, 1, 3], [2, 0, 1]), [1.0, 2.0, 4.0]
    shapes, chances = np.array([1.0, 2.0, 3.0]), np.array([0.5, 0.3, 0.2])

    def evidence(scale, a):
        def joint(k):
            law = stats.lomax(k, scale=scale)
            return np.prod(law.pdf(sample.a) * law.sf(sample.a) ** [2, 0, 1]) * stats.gamma.pdf(
                k, a
            )

        return integrate.quad(joint, 0, 40)[0]

    weights = chances * [evidence(*pair) for pair in zip(scales, shapes, strict=True)]
    posterior = fz.conjugate(sample, "lomax", (shapes, 1), chances, scale=scales)
    np.testing.assert_allclose(posterior.weights, weights / weights.sum(), rtol=1e-7)
    with pytest.raises(ValueError, match="conjugate only"):
        fz.conjugate(fz.Sample.around([1], 0.1), "lomax", (1, 1), scale=1)


def test_hyperparameters_from_two_reliabilities():
    a, b = np.random.default_rng(1).uniform(0.2, 20, (2, 50))
    values = tuple((1 + np.log1p(t / 3) / b) ** -a for t in (1, 5))
    np.testing.assert_allclose(
        fz.prior_from_reliability("lomax", (1, 5), values, scale=3), [a, b], 1e-8
    )
    assert np.isnan(fz.prior_from_reliability("lomax", (1, 1.1), (0.9, 0.2), scale=3)).all()


def test_fuzzy_reliability_against_scipy():
    law, params = stats.lomax(0.5), {"shape": 0.5, "scale": 1}
    weighted = law.expect(lambda x: (x - 1) / 3, lb=1, ub=2.8)
    nodes = np.linspace(1, 2.8, 6)
    rule = integrate.trapezoid((nodes - 1) / 3 * law.pdf(nodes), nodes)
    assert fz.fuzzy_reliability("lomax", 1, 4, 0.6, **params) == pytest.approx(
        law.sf(1) - law.sf(2.8)
    )
    assert fz.fuzzy_reliability("lomax", 1, 4, 0.6, weighted=True, **params) == pytest.approx(
        weighted
    )
    assert fz.fuzzy_reliability(
        "lomax", 1, 4, 0.6, weighted=True, steps=5, **params
    ) == pytest.approx(rule)


def test_samples_without_a_mode_leave_the_others_of_their_batch_as_they_are():
    heavy = (1 - (np.arange(30) + 0.5) / 30) ** -1 - 1
    light = np.linspace(1, 2, 30)  # the likelihood rises toward the exponential limit
    batch = fz.bayes(fz.Sample.exact([light, heavy, light]), RATE, (0, 0), "tierney_kadane")
    alone = fz.bayes(fz.Sample.exact(heavy), RATE, (0, 0), "tierney_kadane", check=False)
    for name, value in alone.raw.items():
        assert np.isfinite(value)
        assert batch.raw[name] == pytest.approx([np.nan, value, np.nan], nan_ok=True)
