import numpy as np
import pytest
from oracles import SCIPY, TRUTH, example
from scipy import optimize, special, stats

import fuzzylib as fz
from fuzzylib import Sample

inf = np.inf
PARTITION = fz.Partition.from_knots([0.05, 0.25, 0.5, 0.75, 1, 1.5, 2, 3])
KINDS = {
    "exact": Sample.exact,
    "triangles": lambda x: Sample.around(x, 0.3),
    "decades": lambda x: Sample.interval(10 ** np.floor(np.log10(x)), 10 ** np.ceil(np.log10(x))),
    "censored": lambda x: Sample.interval(
        np.where(x < 0.3, 0, np.minimum(x, 9)), np.where(x > 9, inf, np.maximum(x, 0.3))
    ),
    "partition": lambda x: PARTITION.encode(x, seed=1),
    "fuzzy progressive": lambda x: Sample.progressive(
        Sample.around(np.sort(x), 0.1), np.arange(len(x)) % 3 // 2
    ),
}


def draw(name, size=150, seed=3):
    return fz.get_family(name).sample(size, seed, **TRUTH[name])


def values(fit):
    return np.array(list(fit.params.values()))


@pytest.mark.parametrize("name", TRUTH)
@pytest.mark.parametrize("kind", KINDS)
def test_newton_and_em_reach_the_maximum_that_nelder_mead_finds(name, kind):
    sample = KINDS[kind](draw(name))
    newton, em = fz.fit(sample, name), fz.fit(sample, name, method="em")

    def loss(logs):
        return -fz.log_likelihood(sample, name, **dict(zip(TRUTH[name], np.exp(logs), strict=True)))

    best = optimize.minimize(
        loss, np.log(list(TRUTH[name].values())), method="Nelder-Mead", tol=1e-7
    )
    assert newton.status == em.status == "converged"
    assert newton.loglik == pytest.approx(-best.fun, abs=1e-7)
    np.testing.assert_allclose(values(newton), np.exp(best.x), rtol=1e-4)
    np.testing.assert_allclose(values(em), values(newton), rtol=1e-6)


@pytest.mark.parametrize(
    ("family", "law", "known"),
    [
        ("lomax", stats.lomax(1.5, scale=3), {}),
        ("weibull", stats.weibull_min(1.4, scale=2), {}),
        ("exponential", stats.expon(scale=2), {}),
        ("burr12", stats.burr12(1.5, 0.8), {"fscale": 1}),
        ("scipy:burr12", stats.burr12(2, 1, scale=3), {}),
        ("lognormal", stats.lognorm(1, scale=2), {}),
        (stats.gamma, stats.gamma(2, scale=2), {}),
    ],
)
@pytest.mark.parametrize("kind", ["exact", "decades", "censored"])
def test_against_scipys_censored_fits(family, law, known, kind):
    sample = KINDS[kind](law.rvs(400, random_state=5))
    data = stats.CensoredData.interval_censored(np.where(sample.a == 0, -inf, sample.a), sample.d)
    with np.errstate(all="ignore"):
        theirs = law.dist(*law.dist.fit(data, *law.args, floc=0, **known))
    fit, q = fz.fit(sample, family), [0.1, 0.5, 0.9]
    np.testing.assert_allclose(fit.to_scipy().ppf(q), theirs.ppf(q), rtol=2e-3)


def test_standard_errors_and_wald_intervals_in_closed_form():
    fit = fz.fit(Sample.interval([1, 2, 3, 4], [1, 2, 3, inf]), "exponential")
    scale, se, z = 10 / 3, 10 / 3 / np.sqrt(3), stats.norm.ppf(0.95)
    assert (fit.params["scale"], fit.se["scale"]) == pytest.approx((scale, se))
    assert fit.intervals("wald", 0.9)["scale"] == pytest.approx((scale - z * se, scale + z * se))
    assert fit.intervals("log", 0.9)["scale"] == pytest.approx(
        scale * np.exp([-z / 3**0.5, z / 3**0.5])
    )


@pytest.mark.parametrize("name", ["lomax", "weibull", "exponential", "gamma", "lognormal"])
@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_a_change_of_unit_changes_only_the_scale(name, unit):
    x = draw("lomax")
    plain, scaled = (fz.fit(Sample.around(x * u, 0.1), name) for u in (1, unit))
    factors = [unit if key == "scale" else 1 for key in plain.params]
    np.testing.assert_allclose(values(scaled), values(plain) * factors, rtol=1e-6)


@pytest.mark.parametrize("method", ["newton", "em"])
def test_a_fixed_parameter_gives_the_closed_form(method):
    fit = fz.fit(Sample.records([1, 4, 14]), "lomax", method, fixed={"scale": 2})
    assert fit.params == pytest.approx({"shape": 3 / np.log(8), "scale": 2})
    assert fit.se == pytest.approx({"shape": 3**0.5 / np.log(8), "scale": 0})


def test_fixing_everything_evaluates_the_likelihood():
    fit = fz.fit(Sample.exact([1, 2]), "exponential", fixed={"scale": 1})
    assert (fit.status, fit.loglik) == ("converged", pytest.approx(-3))


@pytest.mark.parametrize("method", ["newton", "em"])
@pytest.mark.parametrize(
    ("sample", "name", "words"),
    [
        (Sample.exact([1, 2, 3, 4]), "lomax", "exponential limit"),
        (Sample.around([1.5, 2, 3, 5, 9], 0.05), "burr12", "Pareto limit"),
        (Sample.exact([1.5, 2, 3, 5, 9]), "burr12", "Pareto limit"),
        (Sample.interval([1, 2], inf), "weibull", "right-censored"),
        (Sample.trapezoidal([1, 2], [2, 3], inf, inf), "exponential", "right-censored"),
        (Sample.interval(0, [1, 2]), "exppareto", "left-censored"),
        (Sample.exact([2]), "weibull", "only one"),
        (Sample.exact([0.2] * 5), "burr12", "tied"),
        (Sample.around([2] * 5, 0.05), "gamma", "tied"),
        (Sample.interval([1, 2], [3, 4]), "lognormal", "overlap"),
        (Sample.interval([1, 2, 3], [inf, inf, 3]), "weibull", "tied"),
        (Sample.exact([0, 1, 2, 30]), "weibull", "exact 0"),
        (Sample.exact([0, 1, 2, 30]), "lomax", "exact 0"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_no_finite_maximum_is_reported_with_its_reason(sample, name, words, method):
    fit = fz.fit(sample, name, method)
    assert fit.status == "no_finite_maximum"
    assert words in fit.message and words in str(fit)
    assert np.isnan([*fit.params.values(), *fit.se.values(), fit.loglik]).all()
    with pytest.raises(ValueError, match=words):
        fit.to_scipy()


def test_awkward_samples_that_do_have_a_maximum():
    assert fz.fit(Sample.exact([2]), "exponential").params["scale"] == pytest.approx(2)
    assert fz.fit(Sample.exact([0, 1, 5]), "exponential").params["scale"] == pytest.approx(2)
    one_event = fz.fit(Sample.interval([2, 1, 3, 0.5], [2, inf, inf, inf]), "weibull")
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData([2], right=[1, 3, 0.5]), floc=0)
    np.testing.assert_allclose(values(one_event), [shape, scale], rtol=1e-3)
    heavy = fz.fit(Sample.exact(stats.lomax(0.5).rvs(500, random_state=1)), "lomax")
    assert heavy.to_scipy().mean() == inf and np.isfinite(heavy.quantile(0.9).to_numpy()).all()


@pytest.mark.parametrize("scheme", [fz.Scheme.records(3), fz.Scheme.type_ii(10, 5)])
def test_small_lomax_samples_get_the_global_maximum_or_none(scheme):
    batch = fz.draw_ordered(scheme, "lomax", 400, 1, shape=3, scale=3)
    fit, n, weights = fz.fit(batch, "lomax"), len(scheme), 1 + batch.removed
    scales = np.geomspace(1e-8, 1e6, 2000)[:, None]
    logs = np.log1p(batch.a / scales[..., None])
    profile = (n * np.log(n / (logs @ weights) / scales) - n - logs.sum(axis=-1)).max(axis=0)
    limit = n * np.log(n / (batch.a @ weights)) - n
    np.testing.assert_array_equal(fit.converged, profile > limit + 1e-8)
    np.testing.assert_allclose(fit.loglik[fit.converged], profile[fit.converged], atol=1e-4)
    assert set(fit.status) == {"converged", "no_finite_maximum"}


def test_a_batch_equals_its_samples_one_by_one():
    batch = Sample.around(draw("lomax", (30, 12)), 0.2)
    together = fz.fit(batch, "lomax")
    alone = [fz.fit(batch.replication(i), "lomax") for i in range(30)]
    assert together.status.tolist() == [fit.status for fit in alone]
    np.testing.assert_allclose(together.params["shape"], [f.params["shape"] for f in alone], 1e-6)
    assert together.to_frame().shape == (30, 6)


def test_counts_equal_repeated_rows():
    x, counts = np.array([0.3, 1, 2.5, 7]), [3, 0, 2, 4]
    counted, repeated = Sample.around(x, 0.2, counts=counts), Sample.around(x.repeat(counts), 0.2)
    np.testing.assert_allclose(
        values(fz.fit(counted, "burr12")), values(fz.fit(repeated, "burr12"))
    )


def test_the_published_burr_example():
    fit = fz.fit(Sample.around(example("insulating_fluid_as_printed"), 0.05), "burr12")
    assert np.round([*fit.params.values(), *fit.se.values()], 3).tolist() == [
        1.44,
        0.354,
        0.435,
        0.126,
    ]
    assert "0.43486" in fit._repr_html_() and fit.to_frame().loc["beta", "se"] == fit.se["beta"]


def test_moments_on_exact_data_are_the_classical_ones():
    x = draw("weibull")
    law = SCIPY["weibull"](**fz.fit(Sample.exact(x), "weibull", "moments").params)
    np.testing.assert_allclose([law.mean(), law.var()], [x.mean(), x.var()], rtol=1e-6)
    fit = fz.fit(Sample.exact(x), "exponential", "moments")
    assert fit.se["scale"] == pytest.approx(x.std() / len(x) ** 0.5, rel=1e-4)
    beta = fz.fit(Sample.exact(x), "exppareto", "moments", fixed={"lam": 2}).params["beta"]
    assert beta * special.beta(beta, 0.5) - 1 == pytest.approx(x.mean())


def test_moments_use_withdrawn_units():
    fit = fz.fit(Sample.progressive([1, 2, 4], [2, 0, 1]), "exponential", "moments")
    assert fit.params["scale"] == pytest.approx((3 + 2 + 8) / 3)


def test_moments_refuse_where_the_mean_does_not_exist():
    with pytest.raises(ValueError, match="mean, which does not exist"):
        fz.fit(Sample.exact([1, 2]), "exppareto", "moments", fixed={"lam": 1})
    heavy = fz.fit(Sample.exact(stats.lomax(0.5).rvs(300, random_state=1)), "lomax", "moments")
    assert heavy.status == "not_converged" and "mean does not exist" in heavy.message
    light = fz.fit(Sample.exact([1, 2, 3]), "lomax", "moments")
    assert light.status == "not_converged" and np.isnan(light.params["shape"])
    with pytest.raises(ValueError, match="records"):
        fz.fit(Sample.records([1, 2]), "exponential", "moments")
