"""The integrator and its probes, on functions whose integrals and growth are known."""

import numpy as np
import pytest
from scipy import stats

from fuzzylib.bayesian.crests import _past_overflow
from fuzzylib.bayesian.lattice import DiffuseError, Lattice, no_tilt

NORMAL = stats.multivariate_normal([0.3, -1], [[1, 0.6], [0.6, 2]])
CENTRE = np.array([[0.3, -1.0]])


@pytest.mark.parametrize("spacing", [0.4, 3])
def test_a_normal_density_and_its_generating_function(spacing):
    """The wide spacing is too coarse, so the lattice must be halved."""
    lattice = Lattice(NORMAL.logpdf, CENTRE[0], spacing * np.array([[1, 0.2], [0, 1]]))
    assert lattice.log_integral(no_tilt, CENTRE) == pytest.approx(0, abs=1e-8)
    t = np.array([2.0, -3.0])
    expected = t @ NORMAL.mean + t @ NORMAL.cov @ t / 2
    assert lattice.log_integral(lambda points: points @ t, CENTRE) == pytest.approx(expected)


def test_a_second_peak_is_counted_if_a_seed_lies_on_it():
    def two_peaks(points):
        return np.logaddexp(stats.norm.logpdf(points[:, 0]), stats.norm.logpdf(points[:, 0], -40))

    lattice = Lattice(two_peaks, np.zeros(1), np.array([[0.5]]))
    assert lattice.log_integral(no_tilt, np.array([[0], [-39.0]])) == pytest.approx(np.log(2))
    with pytest.raises(DiffuseError):
        lattice.log_integral(lambda points: points[:, 0] ** 2 / 2, np.zeros((1, 1)))


@pytest.mark.parametrize("growth", [lambda x: 60 * x, np.exp], ids=["a power", "an exponential"])
def test_a_quantity_that_overflows_is_followed_further(growth):
    def tilt(points):
        return np.where(growth(points[:, 0]) > 709, np.inf, growth(points[:, 0]))

    distances = np.array([0.0, 1, 2, 4, 8, 12, 16])
    assert _past_overflow(tilt, distances[:, None], distances) == pytest.approx(
        growth(distances), rel=1e-4
    )
