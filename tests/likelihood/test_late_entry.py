import numpy as np
import pytest
from scipy import integrate, optimize, stats

import fuzzylib as fz
from fuzzylib import Sample

RNG = np.random.default_rng(3)
ENTRY = RNG.uniform(0, 3, 80)
LIFE = 3 * ((ENTRY / 3) ** 2 + RNG.exponential(size=80)) ** 0.5  # Weibull, given survival to entry
TIME, EVENT = np.minimum(LIFE, 4.5), LIFE < 4.5
LATE = Sample.right_censored(TIME, EVENT, ENTRY)


@pytest.mark.parametrize("entry", [0.5, 1.5, 2.5, 3.5])
@pytest.mark.parametrize("corners", [(1, 2, 3, 4), (0, 0, 4, 4), (1, 2, np.inf, np.inf)])
def test_only_what_lies_beyond_the_entry_counts(corners, entry):
    law, sample = stats.lomax(2, scale=3), Sample.trapezoidal(*corners, entry=entry)
    grade = Sample.trapezoidal(*corners).membership
    knots = np.unique(np.maximum(corners, entry))
    mass = sum(
        integrate.quad(lambda x: grade(x)[0] * law.pdf(x), *ends)[0]
        for ends in zip(knots, knots[1:], strict=False)
    )
    ours = fz.log_likelihood(sample, "lomax", shape=2, scale=3)
    assert ours == pytest.approx(np.log(mass / law.sf(entry)), abs=1e-8)


@pytest.mark.parametrize(
    ("family", "method"), [("weibull", "newton"), ("weibull", "em"), (stats.weibull_min, "newton")]
)
def test_the_maximum_against_scipy(family, method):
    def depth(params):
        law = stats.weibull_min(params[0], scale=params[1])
        return -np.sum(np.where(EVENT, law.logpdf(TIME), law.logsf(TIME)) - law.logsf(ENTRY))

    best = optimize.minimize(depth, [2, 3])
    fit = fz.fit(LATE, family, method)
    assert [*fit.params.values(), -fit.loglik] == pytest.approx([*best.x, best.fun], rel=1e-5)


def test_every_other_estimator_allows_for_it_or_refuses():
    exposure = np.sum(np.log1p(TIME) - np.log1p(ENTRY))
    expected = pytest.approx((2 + EVENT.sum()) / (1 + exposure), rel=1e-3)
    assert fz.conjugate(LATE, "lomax", (2, 1), scale=1).estimate("shape") == expected
    for method in "quadrature", "lindley", "tierney_kadane":
        assert fz.bayes(LATE, "lomax", (2, 1), method, {"scale": 1}).params["shape"] == expected
    fit = fz.fit(LATE, "weibull")
    for method in "profile", "bootstrap":
        assert fit.intervals(method)["scale"] == pytest.approx(fit.intervals()["scale"], rel=0.04)
    assert fz.goodness_of_fit(fit, 99).pvalue > 0.05
    steps = fz.turnbull(Sample.right_censored([2, 4, 5, 6], [1, 1, 0, 1], [0, 1, 3, 4]))
    assert steps.survival([2, 4, 6]) == pytest.approx([1 / 2, 1 / 4, 0])
    for refused in (
        lambda: fz.fit(LATE, "weibull", "moments"),
        lambda: Sample.progressive(Sample.exact([2, 3], entry=1), [0, 1]),
        lambda: fz.turnbull(Sample.around(LIFE, 0.1, entry=ENTRY)),
    ):
        with pytest.raises(ValueError, match="late entry"):
            refused()
    for event in 0, 1:
        with pytest.raises(fz.SampleError, match="index 1.*entry"):
            Sample.right_censored([3, 1], event, entry=2)
