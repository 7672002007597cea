import os

import numpy as np
import pytest

import fuzzylib as fz
from fuzzylib import simulation as sim


def make_experiment(marker=None):
    """With a marker, the worker that gets one particular block dies on the spot, once."""

    def experiment(rng, size, n):
        if marker and n == 20 and size < 40 and not marker.exists():
            marker.touch()
            os._exit(9)
        x = fz.get_family("lomax").sample((size, n), rng, shape=2, scale=1)
        return fz.fit(fz.Sample.around(x, 0.05), "lomax").params

    return experiment


def study(experiment, **engine):
    return sim.simulate(experiment, sim.grid(n=[10, 20, 30]), 130, seed=1, block=40, **engine)


@pytest.mark.parametrize("jobs", [2, 3])
def test_local_workers_give_identical_results(jobs):
    np.testing.assert_equal(study(make_experiment(), jobs=jobs), study(make_experiment()))


def test_dask_gives_identical_results_even_if_a_worker_dies(cluster, tmp_path):
    expected, address = study(make_experiment()), cluster.scheduler_address
    np.testing.assert_equal(study(make_experiment(), scheduler=address), expected)
    marker = tmp_path / "died"
    np.testing.assert_equal(study(make_experiment(marker), scheduler=address), expected)
    assert marker.exists()


def test_an_unreachable_scheduler_is_a_clear_error(dead_address):
    with pytest.raises(ConnectionError, match=f"cannot reach a Dask scheduler at {dead_address}"):
        study(make_experiment(), scheduler=dead_address)
