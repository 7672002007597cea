"""Samples that say the same thing in other words must give the same answers."""

import numpy as np
import pytest

import fuzzylib as fz

X = np.array([0.4, 0.9, 1.3, 1.8, 2.2, 3.1, 4.5, 7.0])
COUNTS, ENTRY = np.array([3, 1, 4, 2, 5, 1, 2, 3]), np.array([0, 0, 1, 0.5, 0, 2, 2, 3])
KINDS = {
    "exact": lambda x, entry, **more: fz.Sample.exact(x, **more),
    "late": lambda x, entry, **more: fz.Sample.exact(x, entry=entry, **more),
    "intervals": lambda x, entry, **more: fz.Sample.interval(0.8 * x, 1.3 * x, entry=entry, **more),
    "triangles": lambda x, entry, **more: fz.Sample.triangular(0.7 * x, x, 1.2 * x, **more),
}


def three_ways(kind, unit):
    """With counts; in repeated rows, reversed; and with counts in another unit."""
    rows = np.repeat(np.arange(len(X)), COUNTS)[::-1]
    make = KINDS[kind]
    return (
        make(X, ENTRY, counts=COUNTS),
        make(X[rows], ENTRY[rows]),
        make(unit * X, unit * ENTRY, counts=COUNTS),
    )


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("method", ["newton", "em", "moments"])
def test_counts_order_and_unit_change_no_fit(kind, method):
    if method == "moments" and kind in ("late", "intervals"):
        samples = [fz.Sample.interval(s.a, s.d, counts=s.counts) for s in three_ways(kind, 1e-3)]
    else:
        samples = three_ways(kind, 1e-3)
    counted, repeated, small = (fz.fit(sample, "weibull", method) for sample in samples)
    for other, unit in (repeated, 1), (small, 1e-3):
        for name, factor in ("shape", 1), ("scale", unit):
            assert other.params[name] == pytest.approx(factor * counted.params[name], rel=1e-5)
            assert other.se[name] == pytest.approx(factor * counted.se[name], rel=1e-4)


@pytest.mark.parametrize("kind", KINDS)
def test_counts_and_order_change_no_posterior(kind):
    counted, repeated, _ = three_ways(kind, 1)
    if kind in ("exact", "late"):
        one, other = (fz.conjugate(s, "lomax", (2, 1), scale=2) for s in (counted, repeated))
        exposure = np.log1p(X / 2) - np.log1p(ENTRY / 2) * (kind == "late")
        assert one.estimate("shape") == pytest.approx((2 + 21) / (1 + COUNTS @ exposure))
    else:
        one, other = (
            fz.Posterior(s, "lomax", {"shape": (2, 1)}, fixed={"scale": 2})
            for s in (counted, repeated)
        )
    assert one.estimate("shape") == pytest.approx(other.estimate("shape"))


def test_each_curve_names_its_argument():
    fit = fz.fit(fz.Sample.exact(X), "weibull")
    curves = fit.quantile([0.1]), fit.survival([1]), fit.hazard([1])
    assert [curve.index.name for curve in curves] == ["q", "t", "t"]


def test_a_table_is_no_scheme_of_withdrawals():
    with pytest.raises(ValueError, match="not a table"):
        fz.Scheme.progressive([[1, 0], [0, 2]])


def test_identical_small_values_give_moments_no_standard_error():
    sample = fz.Sample.interval([0.1, 0.1, 0.3], [0.2, 0.2, 0.4], counts=[2, 3, 0])
    assert np.isnan(fz.fit(sample, "exponential", "moments").se["scale"])
