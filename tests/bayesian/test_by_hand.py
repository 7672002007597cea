"""Posteriors that are gamma laws, or that a plain sum over a grid can give."""

import numpy as np
import pytest
from scipy import integrate, special, stats

import fuzzylib as fz
from fuzzylib.bayesian import approximations

X = np.array([0.4, 0.9, 1.3, 1.8, 2.2, 3.1, 4.5, 7.0])
SAMPLE, U = fz.Sample.exact(X), np.log1p(X).sum()
KNOWN, GAMMA = {"scale": 1}, stats.gamma(8 + 3, scale=1 / (U + 2))


def test_each_approximation_of_a_gamma_posterior():
    a, b, mle = 11, U + 2, 8 / U
    expected = {
        "mode": (a - 1) / b,
        "lindley": mle + mle**2 / 8 * (2 / mle - 2 + 1 / mle),
        "tierney_kadane": a ** (a + 0.5) / (a - 1) ** (a - 0.5) / (np.e * b),
        "quadrature": a / b,
    }
    for method, value in expected.items():
        found = fz.bayes(SAMPLE, "lomax", (3, 2), method, KNOWN)
        assert found.params == pytest.approx({"shape": value, "scale": 1}, rel=1e-5), method


def test_the_check_by_integration_is_made_for_one_sample_unless_refused(monkeypatch):
    """Here Lindley's formula is 0.6 standard errors below the mean, and under 3 from the MLE."""
    checked, unchecked = (
        fz.bayes(SAMPLE, "lomax", (1, 6), "lindley", KNOWN, check=check) for check in (True, False)
    )
    assert (checked.status, unchecked.status) == ("broken_down", "converged")
    assert np.isnan(checked.params["shape"]) and checked.raw == unchecked.params
    monkeypatch.setattr(approximations, "Posterior", None)
    batch = fz.bayes(fz.Sample.exact([X, 50 * X]), "lomax", (1, 9), "lindley", KNOWN)
    assert (
        batch.status.tolist() == ["broken_down", "converged"]
        and "far from the MLE" in batch.message[0]
    )


def test_every_summary_of_a_gamma_posterior():
    posterior = fz.Posterior(SAMPLE, "lomax", (3, 2), KNOWN)
    linex = 11 * np.log1p(0.5 / (U + 2)) / 0.5
    expected = [GAMMA.mean(), linex, GAMMA.moment(2) ** 0.5, GAMMA.median(), *GAMMA.interval(0.8)]
    assert posterior.summary(0.8, c=0.5).iloc[0, :6].tolist() == pytest.approx(expected, rel=1e-5)
    assert f"{GAMMA.mean():.5g}" in repr(posterior) and f"{GAMMA.ppf(0.975):.4g}"[:4] in repr(
        posterior
    )
    assert f"{11 * np.log1p(1 / (U + 2)):.5g}" in repr(posterior)
    assert posterior.quantile("shape", [0.001, 0.999]) == pytest.approx(
        GAMMA.ppf([0.001, 0.999]), 1e-4
    )
    assert stats.kstest(posterior.draws(20_000, seed=1)["shape"], GAMMA.cdf).pvalue > 0.01
    assert posterior.probability(lambda shape, scale: shape > 1) == pytest.approx(
        GAMMA.sf(1), abs=0.003
    )
    assert posterior.draws(1)["shape"].shape == (1,)
    for bad in -0.1, 1.1, [0.5, 2]:
        with pytest.raises(ValueError, match="between 0 and 1"):
            posterior.quantile("shape", bad)
    with pytest.raises(ValueError, match="1 or more"):
        posterior.draws(0)


def test_both_marginals_of_a_correlated_posterior():
    posterior = fz.Posterior(SAMPLE, "lomax", {"shape": (3, 1), "scale": (2, 0.5)})
    grid = np.linspace(-5, 5, 1201)
    shape, scale = np.exp(grid)[:, None], np.exp(grid)
    total = np.log1p(X[:, None] / scale).sum(axis=0)
    log_density = 11 * np.log(shape) - 6 * np.log(scale) - (shape + 1) * total - shape - scale / 2
    density = special.softmax(log_density)
    for name, mass in ("shape", density.sum(axis=1)), ("scale", density.sum(axis=0)):
        assert posterior.estimate(name) == pytest.approx(mass @ np.exp(grid), rel=1e-5)
        ends = np.exp(np.interp([0.05, 0.95], np.cumsum(mass) - mass / 2, grid))
        assert posterior.intervals(0.9)[name] == pytest.approx(ends, rel=3e-4)


def test_an_expectation_exists_exactly_as_far_as_the_gamma_laws():
    posterior, mixture = (
        fz.Posterior(SAMPLE, "lomax", (3, 2), KNOWN),
        fz.conjugate(SAMPLE, "lomax", (3, 2), **KNOWN),
    )
    rate = U + 2
    for law in posterior, mixture:
        assert law.estimate("shape", "linex", -0.8 * rate) == pytest.approx(
            11 * np.log(5) / (0.8 * rate), 1e-5
        )
        with pytest.raises(fz.NoExpectationError):
            law.estimate("shape", "linex", -1.1 * rate)
    assert posterior.estimate(lambda shape, scale: shape**-8) == pytest.approx(
        rate**8 * 2 / special.gamma(11), 1e-4
    )
    with pytest.raises(fz.NoExpectationError):
        posterior.estimate(lambda shape, scale: shape**-12)
    # This overflows far along the crest, where it still grows more slowly than the density falls.
    assert posterior.estimate(lambda shape, scale: np.exp(shape)) == pytest.approx(
        (1 - 1 / rate) ** -11, 1e-5
    )
    with pytest.raises(fz.NoExpectationError):
        posterior.estimate(lambda shape, scale: np.exp(1.2 * rate * shape))


def test_an_exact_zero_can_make_a_proper_priors_posterior_improper():
    posterior = fz.Posterior(fz.Sample.exact([0, 0, 0, 0, 1]), "lomax", (1, 1))
    assert (
        repr(posterior).startswith("improper_posterior") and "scale goes to 0" in posterior.message
    )


def test_solands_mixture_against_direct_integration():
    scales, weights, shapes, rates = (
        np.array([0.5, 2, 5]),
        np.array([0.2, 0.5, 0.3]),
        [2, 3, 4],
        [3, 2, 1],
    )
    sample = fz.Sample.right_censored(X, X < 4, entry=np.where(X > 2, 1, 0))
    mixture = fz.conjugate(sample, "lomax", (shapes, rates), weights, scale=scales)
    k = np.linspace(1e-6, 40, 40_001)[:, None]
    law = stats.lomax(k[..., None], scale=scales[:, None])
    terms = np.where(X < 4, law.logpdf(X), law.logsf(X)) - law.logsf(np.where(X > 2, 1, 0))
    joint = (
        weights * stats.gamma.pdf(k, shapes, scale=np.divide(1, rates)) * np.exp(terms.sum(axis=-1))
    )

    def mean(values):
        return integrate.simpson((joint * values).sum(axis=1)) / integrate.simpson(
            joint.sum(axis=1)
        )

    survival = (1 + 2 / scales) ** -k
    for name, options, values in (
        ("shape", {}, k),
        ("scale", {}, scales),
        ("hazard", {"t": 2}, k / (scales + 2)),
        ("hazard", {"t": 0}, k / scales),
        ("survival", {"t": 2}, survival),
        ("survival", {"t": 0}, 1.0),
        ("survival", {"t": 2, "until": 5}, survival - (1 + 5 / scales) ** -k),
    ):
        assert mixture.estimate(name, **options) == pytest.approx(mean(values), rel=1e-6)
        root = mixture.estimate(name, "precautionary", **options)
        assert root == pytest.approx(mean(values**2) ** 0.5, rel=1e-6)
        for c in [] if "until" in options else [0.7, -0.3] + [9, -9] * (name == "survival"):
            linex = -np.log(mean(np.exp(-c * values))) / c
            assert mixture.estimate(name, "linex", c, **options) == pytest.approx(linex, rel=1e-6)
    batch = fz.conjugate(
        fz.Sample.exact([X, 2 * X]), "lomax", (shapes, rates), weights, scale=scales
    )
    alone = fz.conjugate(fz.Sample.exact(2 * X), "lomax", (shapes, rates), weights, scale=scales)
    assert batch.estimate("shape", "linex", 1)[1] == pytest.approx(
        alone.estimate("shape", "linex", 1)
    )


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fz.conjugate(SAMPLE, "lomax", (0, 1), scale=[1, 2]), "must be positive"),
        (lambda: fz.conjugate(SAMPLE, "lomax", ([1, 1], [1, 0]), scale=[1, 2]), "must be positive"),
        (lambda: fz.conjugate(SAMPLE, "lomax", (1, -1), scale=1), "must be positive"),
        (lambda: fz.conjugate(SAMPLE, "lomax", (1, 1), [1, -1], scale=[1, 2]), "probabilities"),
        (lambda: fz.conjugate(SAMPLE, "lomax", (1, 1), [0, 0], scale=[1, 2]), "probabilities"),
        (lambda: fz.conjugate(fz.Sample.interval(1, np.inf), "lomax", (0, 1), scale=1), "improper"),
        (
            lambda: fz.conjugate(fz.Sample.interval([1, 2], [1, 3]), "lomax", (1, 1), scale=1),
            "only for",
        ),
        (
            lambda: fz.conjugate(SAMPLE, "lomax", (1, 1), scale=1).estimate("hazard", t=-1),
            "a time t",
        ),
        (
            lambda: fz.prior_from_reliability("lomax", ([1, 0], 2), (0.5, 0.3), scale=1),
            "must be positive",
        ),
        (
            lambda: fz.prior_from_reliability("lomax", (1, [2, 0]), (0.5, 0.3), scale=1),
            "must be positive",
        ),
        (
            lambda: fz.prior_from_reliability("lomax", (1, 2), ([0.5, 1], 0.3), scale=1),
            "between 0 and 1",
        ),
        (lambda: fz.bayes(SAMPLE, "lomax", (1, -1), "mode"), "0 or more"),
        (lambda: fz.bayes(SAMPLE, "lomax", (1, np.inf), "mode"), "0 or more"),
    ],
)
def test_one_bad_value_among_good_ones_is_refused(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_a_flat_prior_is_allowed_where_the_scale_is_known():
    assert fz.conjugate(SAMPLE, "lomax", (0, 0), scale=1).estimate("shape") == pytest.approx(8 / U)


def test_a_given_start_leads_to_the_same_mode():
    mode = fz.bayes(SAMPLE, "lomax", (3, 2), "mode", KNOWN, start={"shape": 40})
    assert mode.params["shape"] == pytest.approx((8 + 3 - 1) / (U + 2))


def test_no_prior_makes_a_later_reliability_higher():
    assert np.isnan(fz.prior_from_reliability("lomax", (1, 5), (0.4, 0.6), scale=3)).all()


def test_posterior_draws_have_the_gamma_laws_mean():
    draws = fz.Posterior(SAMPLE, "lomax", (3, 2), KNOWN).draws(40_000, seed=1)["shape"]
    assert draws.mean() == pytest.approx(GAMMA.mean(), abs=4 * GAMMA.std() / 200)
