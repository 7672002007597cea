import tracemalloc

import numpy as np
import pytest

from fuzzylib import simulation as sim


def normal_mean(rng, size, n):
    return {"mean": rng.standard_normal((size, n)).mean(axis=1)}


def test_a_cell_has_its_own_stream():
    both = sim.simulate(normal_mean, sim.grid(n=[4, 5]), 50, seed=1, block=20)
    alone = sim.simulate(normal_mean, [{"n": 5}], 40, seed=1, block=20)
    other = sim.simulate(normal_mean, [{"n": 5}], 40, seed=2, block=20)
    np.testing.assert_array_equal(both[(5,)]["mean"][:40], alone[(5,)]["mean"])
    assert len(np.unique([*both[(4,)]["mean"], *both[(5,)]["mean"], *other[(5,)]["mean"]])) == 140


def test_dropping_a_replication_is_an_error():
    with pytest.raises(ValueError, match="NaN for a failure"):
        sim.simulate(lambda rng, size: {"x": np.zeros(size - 1)}, [{}], 10, seed=1)


def test_working_memory_does_not_grow_with_the_replications():
    peaks = []
    for replications in 1000, 50_000:
        tracemalloc.start()
        sim.simulate(normal_mean, [{"n": 400}], replications, seed=1)
        peaks.append(tracemalloc.get_traced_memory()[1] - 8 * replications)
        tracemalloc.stop()
    assert peaks[1] < 1.1 * peaks[0]


def test_the_progress_bar(capsys):
    sim.simulate(normal_mean, [{"n": 2}], 30, seed=1, progress=True)
    assert "/30" in capsys.readouterr().err
    sim.simulate(normal_mean, [{"n": 2}], 30, seed=1)
    assert capsys.readouterr().err == ""


def test_each_measure_and_its_error_against_repeated_studies():
    rng = np.random.default_rng(1)
    estimates, errors = 0.5 + rng.standard_normal((600, 400)), rng.uniform(0.9, 1.1, (600, 400))
    pairs = zip(estimates, errors, strict=True)
    studies = [sim.performance(x, 0, se, (x - 2 * se, x + 2 * se)) for x, se in pairs]
    truth = {"bias": 0.5, "mse": 1.25, "rmse": 1.25**0.5, "empirical_se": 1, "estimated_se": 1}
    for name, value in (truth | {"coverage": 92.6, "length": 4}).items():
        values, mcse = np.transpose([(study[name].value, study[name].mcse) for study in studies])
        assert values.mean() == pytest.approx(value, rel=0.01)
        assert mcse.mean() == pytest.approx(values.std(), rel=0.1)


def test_failures_are_counted_in_every_measure():
    x = np.array([1, np.nan, 3])
    table = sim.summarise(sim.performance(x, 0, x, (x - 2, x + 2)))
    assert table.failed.tolist() == [1] * 7
    assert table.value[["bias", "coverage"]].tolist() == [2, 50]


def test_a_masked_result_counts_as_failed():
    def experiment(rng, size):
        return {"x": np.ma.masked_greater(np.arange(size), 2)}

    found = sim.simulate(experiment, [{}], 5, seed=1)[()]["x"]
    np.testing.assert_equal(found, [0, 1, 2, np.nan, np.nan])
