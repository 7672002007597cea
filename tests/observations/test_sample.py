import numpy as np
import pytest

import fuzzylib as fz
from fuzzylib import Sample

nan, inf = np.nan, np.inf


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: Sample.triangular([1, 3], [2, 2], [3, 4]), r"index 1.*out of order.*low \(3\)"),
        (lambda: Sample.trapezoidal([1], [2], [4], [3]), "index 0.*out of order"),
        (lambda: Sample.exact([1, 2, -3]), "index 2.*negative"),
        (lambda: Sample.exact([[1, 2], [3, nan]]), "index 1 of replication 1.*NaN"),
        (lambda: Sample.exact([1, "two"]), "index 1.*'two', not a number"),
        (lambda: Sample.exact([1, inf]), "index 1.*infinite"),
        (lambda: Sample.exact([]), "empty"),
        (lambda: Sample.exact([1, 2], counts=[0, 0]), "empty"),
        (lambda: Sample.exact([1, 2], counts=[1, -1]), "index 1.*count is negative"),
        (lambda: Sample.interval([1], [2, 3]), "lengths differ"),
        (lambda: Sample.around([1], 5), "5% is 0.05"),
        (lambda: Sample.records([1, 3, 2]), "index 2.*out of order"),
        (lambda: Sample.progressive([1, 2], [0, -1]), "index 1.*whole number"),
        (lambda: Sample.progressive([1, 2], [0]), "lengths differ"),
        (lambda: Sample.generalized([1, 2, 3], -2, 1), "gamma at index 0"),
        (lambda: fz.fit(Sample.exact([1]), "lomx"), "unknown family 'lomx'.*'lomax'"),
        (lambda: fz.fit(Sample.exact([1]), "lomax", fixed={"k": 1}), "no parameter 'k'"),
        (lambda: fz.log_likelihood(Sample.exact([1]), "lomax", shape=1), "value for scale"),
        (lambda: fz.log_likelihood(Sample.exact([1]), "exponential", scale=-1), "positive"),
    ],
)
def test_bad_input_names_cause_and_position(build, words):
    with pytest.raises(ValueError, match=words):
        build()


def test_a_sample_does_not_change_with_its_source():
    x = np.array([1.0, 2.0])
    sample = Sample.exact(x)
    x[0] = -1
    assert sample.a.tolist() == [1, 2]


def test_size_counts_units_but_not_the_negative_weights_of_records():
    assert Sample.progressive([1, 2], [3, 0]).n == 5
    assert Sample.records([1, 2, 3], k=2).n == 3
    assert Sample.interval([0, 1], [1, inf], counts=[4, 2]).n == 6


def test_membership():
    sample = Sample.trapezoidal([0, 1, 2], [0, 2, 4], [1, 2, inf], [3, 4, inf])
    np.testing.assert_allclose(sample.membership([0, 3, 9]), [[1, 0, 0], [0, 0.5, 0.5], [0, 0, 1]])


def test_the_failures_and_the_ages_observed():
    late = Sample.interval([6, 7, 9, 50], [6, 8, np.inf, 50], [1, 3, 4, 0], entry=[5, 4, 6, 1])
    assert (late.failures, late.ages) == (4, (4, 9))
    assert Sample.exact([3, 7]).ages == (0, 7) and Sample.interval([0, 3], [2, 3]).ages == (2, 3)
