import numpy as np
import pytest
from oracles import SCIPY, TRUTH, log_probability
from scipy import integrate, stats

import fuzzylib as fz

inf = np.inf
SHAPES = {
    "narrow": (0.95, 1, 1, 1.03),
    "hairline": (1 - 1e-7, 1, 1, 1 + 1e-7),
    "hairline interval": (1, 1, 1 + 1e-9, 1 + 1e-9),
    "wide": (0.01, 0.5, 1, 40),
    "from zero": (0, 1, 1, 3),
    "falling from zero": (0, 0, 0, 2),
    "left shoulder": (0, 0, 1, 5),
    "right shoulder": (1, 1.5, inf, inf),
    "interval": (1, 1, 10, 10),
}


@pytest.mark.parametrize("name", TRUTH)
@pytest.mark.parametrize("shape", SHAPES)
def test_random_trapezoids_against_mpmath(name, shape):
    rng, family = np.random.default_rng(list((name + shape).encode())), fz.get_family(name)
    for q in 1e-9, rng.uniform(), 1 - 1e-12:
        params = {k: np.exp(rng.uniform(np.log(0.2), np.log(10))) for k in family.parameters}
        corners = np.multiply(SHAPES[shape], family.quantile(q, **params))
        ours = fz.log_likelihood(fz.Sample.trapezoidal(*corners), name, **params)
        assert ours == pytest.approx(log_probability(name, params.values(), corners), abs=1e-8)


@pytest.mark.parametrize(
    ("name", "params", "corners"),
    [
        ("weibull", (4, 1), (9, 10, 10, 11)),
        ("weibull", (3, 1), (0, 1e4, 1e4, 2e4)),
        ("exponential", (1,), (5000, 6000, inf, inf)),
        ("burr12", (200, 0.01), (0.5, 1.2, 1.2, 3)),
        ("lomax", (300, 1), (1e5, 1e5, 2e5, 2e5)),
        ("exppareto", (2, 80), (1e5, 2e5, 2e5, 3e5)),
    ],
)
def test_far_tails_and_sharp_bends(name, params, corners):
    named = dict(zip(fz.get_family(name).parameters, params, strict=True))
    ours = fz.log_likelihood(fz.Sample.trapezoidal(*corners), name, **named)
    assert ours == pytest.approx(log_probability(name, params, corners), abs=1e-8)


def test_a_left_tail_too_small_for_a_float():
    # So near 0, F(x) = x^100 to all digits, and a falling edge from 0 to d has mass d^100 / 101.
    sample = fz.Sample.trapezoidal(0, 0, 0, 1e-5)
    ours = fz.log_likelihood(sample, "weibull", shape=100, scale=1)
    assert ours == pytest.approx(100 * np.log(1e-5) - np.log(101), abs=1e-8)


def test_ordered_samples_against_their_joint_density():
    law, x, m = SCIPY["lomax"](2, 3), np.array([0.5, 1, 4]), np.array([2, -1, 0.5])
    sample = fz.Sample.generalized(x, m[:2], k=1.5)
    expected = np.sum(law.logpdf(x) + m * law.logsf(x))
    assert fz.log_likelihood(sample, "lomax", shape=2, scale=3) == pytest.approx(expected)


def test_fuzzy_progressive_keeps_the_survivors_inside_the_integral():
    corners = [(0.5, 1, 1, 2), (2, 2, 3, 3)]
    sample = fz.Sample.progressive(fz.Sample.trapezoidal(*np.transpose(corners)), [3, 1])
    expected = sum(
        log_probability("weibull", (2, 2), c, r) for c, r in zip(corners, (3, 1), strict=True)
    )
    assert fz.log_likelihood(sample, "weibull", shape=2, scale=2) == pytest.approx(
        expected, abs=1e-9
    )


def test_the_general_path_is_as_accurate():
    sample = fz.Sample.trapezoidal(*np.transpose(list(SHAPES.values())))
    ours = fz.log_probabilities(sample, stats.weibull_min, c=0.6, scale=2)
    expected = [log_probability("weibull", (0.6, 2), corners) for corners in SHAPES.values()]
    np.testing.assert_allclose(ours, expected, atol=1e-8, rtol=0)


@pytest.mark.parametrize("name", TRUTH)
@pytest.mark.parametrize("censored", [False, True])
def test_score_and_hessian_against_differences(name, censored):
    sample = fz.Sample.trapezoidal(
        *np.transpose([*SHAPES.values(), (2, 2, 2, 2), (3, 3, inf, inf)])
    )
    if censored:
        failures = fz.Sample.trapezoidal([0.2, 1, 2], [0.4, 1, 2], [0.4, 1, 3], [0.9, 1, 3])
        sample = fz.Sample.progressive(failures, [2, 1, 3])
    params, h = TRUTH[name], 1e-5
    score, hessian = fz.derivatives(sample, name, **params)
    for j, key in enumerate(params):
        up, down = (params | {key: params[key] + step} for step in (h, -h))
        slope = fz.log_likelihood(sample, name, **up) - fz.log_likelihood(sample, name, **down)
        bend = fz.derivatives(sample, name, **up)[0] - fz.derivatives(sample, name, **down)[0]
        assert score[j] == pytest.approx(slope / (2 * h), abs=1e-6)
        np.testing.assert_allclose(hessian[j], bend / (2 * h), atol=1e-6)


@pytest.mark.parametrize(
    "shape", ["narrow", "wide", "from zero", "left shoulder", "right shoulder"]
)
def test_conditional_means_against_scipy(shape):
    sample, law = fz.Sample.trapezoidal(*SHAPES[shape]), SCIPY["burr12"](0.7, 3)
    knots = np.unique(SHAPES[shape])

    def moment(k):
        def integrand(x):
            return x**k * law.pdf(x) * sample.membership(x)[0]

        return sum(
            integrate.quad(integrand, *ends)[0] for ends in zip(knots, knots[1:], strict=False)
        )

    ours = fz.conditional_mean(sample, "burr12", alpha=0.7, beta=3)[0]
    assert ours == pytest.approx(moment(1) / moment(0), rel=1e-7)


def test_a_conditional_mean_that_does_not_exist_is_infinite():
    sample = fz.Sample.interval([1, 1], [2, inf])
    assert np.isinf(fz.conditional_mean(sample, "lomax", shape=1, scale=1)).tolist() == [
        False,
        True,
    ]


@pytest.mark.parametrize("unit", [1e-100, 1, 1e100])
def test_a_falling_edge_from_zero_has_its_closed_form_in_any_unit(unit):
    report = fz.Sample.triangular(0, 0, unit)  # by parts, 1 less the mean of S, which is 1 / e
    assert fz.log_likelihood(report, "exponential", scale=unit) == pytest.approx(-1)


def test_a_mean_that_exists_is_finite_though_the_law_has_none():
    survivor = fz.Sample.interval([1], [inf])  # log(1 + X) is exponential, so it has no memory
    mean = fz.conditional_mean(survivor, "lomax", np.log1p, shape=0.5, scale=1)
    assert mean.item() == pytest.approx(np.log(2) + 2)


def test_an_interval_far_in_the_left_tail_keeps_its_digits():
    tiny = fz.Sample.interval([1e-296], [3e-296])
    assert fz.log_likelihood(tiny, "lomax", shape=2, scale=1) == pytest.approx(np.log(4e-296))


def test_a_left_tail_of_the_exponentiated_pareto_too_small_for_a_float():
    # With lam = 1, F(x) = (x / (1 + x))^beta, and F(1/10) is nothing beside F(1/2).
    ours = fz.log_likelihood(fz.Sample.interval(0.1, 0.5), "exppareto", beta=800, lam=1)
    assert ours == pytest.approx(-800 * np.log(3), abs=1e-8)


@pytest.mark.parametrize("weighted", [False, True])
def test_a_fuzzy_reliability_at_the_cut_at_zero_is_zero_for_each_parameter(weighted):
    found = fz.fuzzy_reliability(
        "lomax", 1, 4, 0, weighted=weighted, steps=5, shape=[1, 2], scale=1
    )
    assert found.tolist() == [0, 0]
