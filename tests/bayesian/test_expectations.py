import numpy as np
import pytest
from scipy import special, stats

import fuzzylib as fz

X = stats.weibull_min(1.5, scale=3).rvs(60, random_state=1)
KNOWN_SCALE = fz.Posterior(fz.Sample.exact(X[:5]), "lomax", (2, 1), fixed={"scale": 1})
GAMMA = stats.gamma(7, scale=1 / (1 + np.log1p(X[:5]).sum()))


@pytest.mark.parametrize("copies", [1, 20])
def test_the_weibull_mean_life_has_no_posterior_mean_and_the_posterior_lives_on(copies):
    posterior = fz.Posterior(fz.Sample.exact(X, counts=copies), "weibull", (1, 1))
    before = posterior.estimate("shape"), posterior.intervals()
    with pytest.raises(fz.NoExpectationError):
        posterior.estimate(lambda shape, scale: scale * special.gamma(1 + 1 / shape))
    assert (posterior.estimate("shape"), posterior.intervals()) == before


def test_overflow_is_told_from_an_infinite_mean():
    rate = 1 / GAMMA.kwds["scale"]
    assert KNOWN_SCALE.estimate(lambda shape, scale: np.exp(rate / 2 * shape)) == pytest.approx(
        2**7
    )
    for infinite in (
        lambda shape, scale: np.exp(1.1 * rate * shape),
        lambda shape, scale: np.where(shape > 1, scale / (shape - 1), np.inf),
    ):
        with pytest.raises(fz.NoExpectationError):
            KNOWN_SCALE.estimate(infinite)
    with pytest.raises(ValueError, match="NaN"):
        KNOWN_SCALE.estimate(lambda shape, scale: np.sqrt(shape - 1))


def test_draws_and_probabilities_follow_the_exact_law():
    assert stats.kstest(KNOWN_SCALE.draws(20_000, seed=1)["shape"], GAMMA.cdf).pvalue > 0.01
    chance = KNOWN_SCALE.probability(lambda shape, scale: shape > 1)
    assert chance == pytest.approx(GAMMA.sf(1), abs=0.003)


@pytest.mark.parametrize("copies", [1, 50])
def test_two_parameters_against_a_fine_grid(copies):
    sample = fz.Sample.exact(X, counts=copies)
    posterior, fit = fz.Posterior(sample, "weibull", (1, 0.1)), fz.fit(sample, "weibull")
    shape, scale = (v + fit.se[k] * np.linspace(-6, 9, 500) for k, v in fit.params.items())
    heights = copies * stats.weibull_min.logpdf(X[:, None, None], shape[:, None], 0, scale).sum(0)
    mass = special.softmax(heights - 0.1 * (shape[:, None] + scale))
    draws = posterior.draws(50_000, seed=0)
    for name, grid, marginal in ("shape", shape, mass.sum(1)), ("scale", scale, mass.sum(0)):
        mean, error = marginal @ grid, fit.se[name]
        assert posterior.estimate(name) == pytest.approx(mean, abs=1e-4 * error)
        ends = np.interp([0.025, 0.975], np.cumsum(marginal) - marginal / 2, grid)
        assert posterior.intervals()[name] == pytest.approx(ends, abs=1e-3 * error)
        assert draws[name].var() == pytest.approx(marginal @ (grid - mean) ** 2, rel=0.02)


def test_a_scale_of_no_weight_plays_no_part_in_a_linex_estimate():
    mixture = fz.conjugate(fz.Sample.exact(X[:5]), "lomax", (2, 1), [1, 0], scale=[1, 5])
    closed_form = 7 * np.log1p(GAMMA.kwds["scale"])
    assert mixture.estimate("shape", "linex", 1) == pytest.approx(closed_form)
