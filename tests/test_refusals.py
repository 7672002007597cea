"""Each limit on an argument: the last value that is allowed, and the first that is refused."""

import numpy as np
import pytest

import fuzzylib as fz
from fuzzylib import audit
from fuzzylib import simulation as sim

SAMPLE = fz.Sample.exact([0.4, 0.9, 1.3, 1.8, 2.2, 3.1, 4.5, 7.0])
LAW, INF, NAN = {"shape": 2, "scale": 1}, np.inf, np.nan
LOMAX = fz.get_family("lomax")


def fit():
    return fz.fit(SAMPLE, "exponential")


def mixture(weights=None):
    return fz.conjugate(SAMPLE, "lomax", (1, 1), weights, scale=[1, 2])


def window(t1=1, t2=3, cut=1, **options):
    return fz.fuzzy_reliability("lomax", t1, t2, cut, **LAW, **options)


# A call that takes one value, some values that it allows, and some that it refuses.
LIMITS = {
    "a lifetime": (lambda v: fz.Sample.exact([1, v]), [0], [-0.1, NAN, INF]),
    "an upper end": (lambda v: fz.Sample.interval([0, 1], [1, v]), [1, INF], [0.9]),
    "a count": (lambda v: fz.Sample.exact([1, 2], [2, v]), [0, 0.5], [-1, INF]),
    "counts of a batch": (lambda v: SAMPLE.with_counts([[1] * 8, [v] * 8]), [2], [0]),
    "an event": (lambda v: fz.Sample.right_censored([1, 2], [1, v]), [0, 1], [2, 0.5]),
    "a spread below": (lambda v: fz.Sample.around(1, v, 0), [0, 1], [-0.1, 1.1]),
    "a spread above": (lambda v: fz.Sample.around(1, 0, v), [0, 5], [-0.1, INF]),
    "axes": (lambda v: fz.Sample.exact(np.ones([2] * v)), [1, 2], [3]),
    "withdrawals": (lambda v: fz.Scheme.progressive([1, v]), [0], [-1, 0.5, NAN]),
    "exponents": (lambda v: fz.Scheme.generalized(3, [0, v], 1), [-1.5], [-2, INF]),
    "records": (fz.Scheme.records, [1], [0]),
    "failures": (lambda v: fz.Scheme.type_ii(3, v), [1, 3], [0, 4]),
    "knots": (fz.Partition.from_knots, [[1, 2]], [[1], [1, 2, 2], [[1, 2], [3, 4]]]),
    "heights": (lambda v: fz.Partition([[0, 1, 1, 2]] * 2, [1, v]), [0.1], [0, INF]),
    "corners": (fz.Partition, [[[0, 1, 1, 2]]], [[[0, 1, 2]], [0, 1, 1, 2]]),
    "a parameter": (lambda v: LOMAX.survival(1, shape=[1, v], scale=1), [0.1], [0, INF, NAN]),
    "a share": (lambda v: LOMAX.quantile([0.5, v], **LAW), [0, 1], [-0.1, 1.1]),
    "a fixed value": (
        lambda v: fz.fit(fz.Sample.exact([[1, 2, 4]] * 2), "weibull", fixed={"shape": v}),
        [1, [1, 2]],
        [[1, 2, 3]],
    ),
    "a level": (lambda v: fit().intervals(level=v), [0.01, 0.999], [0, 1, 95]),
    "a time": (lambda v: fit().survival([1, v]), [0, INF], [-1, NAN]),
    "a hazard's time": (lambda v: fit().hazard([1, v]), [0], [INF]),
    "whole counts": (
        lambda v: fz.fit(fz.Sample.exact([1, 2], [2, v]), "exponential").intervals(
            "bootstrap", 0.5, 9
        ),
        [3],
        [2.5],
    ),
    "counts to test": (
        lambda v: fz.goodness_of_fit(fz.fit(fz.Sample.exact([1, 2], [2, v]), "exponential"), 1),
        [3],
        [2.5],
    ),
    "resamples": (lambda v: fz.goodness_of_fit(fit(), v), [1], [0]),
    "groups": (lambda v: fz.compare_groups(dict.fromkeys(v, SAMPLE), "exponential"), ["ab"], ["a"]),
    "a LINEX constant": (
        lambda v: mixture().estimate("shape", "linex", v),
        [-1, 1],
        [0, None, INF],
    ),
    "a constant for squares": (lambda v: mixture().estimate("shape", c=v), [None], [1]),
    "prior weights": (mixture, [[0, 1]], [[1], [0, 0], [2, -1]]),
    "a window's start": (window, [0, 2.9], [-0.1, 3]),
    "a window's end": (lambda v: window(t2=v), [1.1], [1, INF]),
    "a cut": (lambda v: window(cut=v, weighted=True), [0, 1], [-0.1, 1.1]),
    "steps": (lambda v: window(steps=v), [1], [0]),
    "a factor": (lambda v: v * sim.average([1, 3]), [0.5], [0, INF]),
    "a study's size": (lambda v: audit.agreement(audit.Printed("1"), 1, v), [1, 1e3], [0, 1.5]),
}


@pytest.mark.parametrize("name", LIMITS)
def test_a_limit(name):
    call, allowed, refused = LIMITS[name]
    for value in allowed:
        call(value)
    for value in refused:
        with pytest.raises(ValueError):
            call(value)
