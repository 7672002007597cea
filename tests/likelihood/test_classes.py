"""A batch of class counts shares its nodes, and must give what each sample gives alone."""

from dataclasses import replace

import numpy as np
import oracles
import pytest

import fuzzylib as fz
from fuzzylib.families import numerics_of
from fuzzylib.likelihood.classes import Classes
from fuzzylib.likelihood.law import Law
from fuzzylib.likelihood.total import Likelihood

PARTITION = fz.Partition.from_knots([0.25, 0.5, 1, 2, 4])


def counts_of(replications):
    """Some classes are never seen, and no two replications need be alike."""
    return np.random.default_rng(3).multinomial(9, [0.2] * 5, replications)


def scattered(name, replications):
    rng = np.random.default_rng(4)
    return {k: v * rng.uniform(0.7, 1.4, replications) for k, v in oracles.TRUTH[name].items()}


def by_shared_nodes(batch, name, params):
    law = Law(numerics_of(fz.get_family(name)), np.array(list(params.values())))
    with np.errstate(all="ignore"):
        return Classes.of(batch).log_likelihood(law, np.arange(len(batch.a)))


@np.errstate(all="ignore")
def assert_both_methods_agree(batch, name, params):
    shared = Likelihood.of(batch, numerics_of(fz.get_family(name)))
    assert shared.classes is not None
    rows = np.arange(len(batch.a))
    rows = rows[rows % 10 != 2]  # as when some searches have ended
    at = np.log(np.column_stack(list(params.values())))[rows], rows
    for quick, general in zip(shared(*at), replace(shared, classes=None)(*at), strict=True):
        np.testing.assert_allclose(quick, general, rtol=1e-9, atol=1e-8, equal_nan=False)


@pytest.mark.parametrize("name", oracles.TRUTH)
def test_shared_nodes_give_the_likelihood_of_mpmath(name):
    counts, params = counts_of(2), scattered(name, 2)
    jet, sound = by_shared_nodes(PARTITION.sample(counts), name, params)
    assert sound.all()
    for row, point in enumerate(zip(*params.values(), strict=True)):
        classes = zip(*PARTITION.classes.corners, strict=True)
        logs = [oracles.log_probability(name, point, corners) for corners in classes]
        assert jet.value[row] == pytest.approx(counts[row] @ logs, abs=1e-9)


@pytest.mark.parametrize("name", oracles.TRUTH)
def test_a_long_batch_has_the_derivatives_of_the_general_method(name):
    assert_both_methods_agree(PARTITION.sample(counts_of(1100)), name, scattered(name, 1100))


def test_a_law_too_sharp_for_the_shared_nodes_is_left_to_the_general_method():
    batch = PARTITION.sample([[1, 2, 3, 2, 1], [0, 0, 4, 5, 0]])
    params = {"shape": np.array([1.4, 30.0]), "scale": np.array([2.0, 4.5])}
    assert by_shared_nodes(batch, "weibull", params)[1].tolist() == [True, False]
    assert_both_methods_agree(batch, "weibull", params)


def test_a_class_whose_probability_underflows_keeps_its_logarithm():
    a, b, c, d = [0, 1, 900], [0, 2, 900], [1, 2, np.inf], [2, 3, np.inf]
    batch = fz.Sample.trapezoidal(*(np.tile(corner, (2, 1)) for corner in (a, b, c, d)))
    assert_both_methods_agree(batch, "exponential", {"scale": np.array([1.0, 50.0])})


def test_a_scheme_still_counts_in_a_batch_of_classes():
    rows = fz.Sample.trapezoidal(*(np.tile(c[:4], (2, 1)) for c in PARTITION.classes.corners))
    batch = fz.Sample.progressive(rows, [2, 0, 1, 3])
    alone = fz.fit(batch.replication(0), "exponential").params["scale"]
    assert fz.fit(batch, "exponential").params["scale"] == pytest.approx([alone, alone])


def test_replications_with_classes_of_their_own_are_not_taken_for_the_first():
    a, b, c, d = (np.outer([1, 1.5], corner) for corner in PARTITION.classes.corners)
    batch = fz.Sample.trapezoidal(a, b, c, d)
    scales = fz.fit(batch, "exponential").params["scale"]
    assert scales[1] == pytest.approx(1.5 * scales[0])


def test_edges_too_wide_for_one_panel_are_not_shared():
    wide = fz.Partition.from_knots([0.01, 1, 2])
    assert Classes.of(wide.sample([[1, 2, 3], [3, 2, 1]])) is None


def test_late_entry_still_counts_in_a_batch_of_classes():
    corners = [np.tile(corner[2:], (2, 1)) for corner in PARTITION.classes.corners]
    late = fz.Sample(*corners, np.ones((2, 3)), entry=np.full((2, 3), 0.4))
    moved = fz.Sample.trapezoidal(*(corner[0] - 0.4 for corner in corners))
    without_memory = fz.fit(moved, "exponential").params["scale"]
    assert fz.fit(late, "exponential").params["scale"] == pytest.approx([without_memory] * 2)


@pytest.mark.parametrize("name", oracles.TRUTH)
@pytest.mark.parametrize("function", [None, np.log, lambda x: 2.0])
def test_a_long_batch_has_the_conditional_means_of_its_samples_alone(name, function):
    params = scattered(name, 600)
    means = fz.conditional_mean(PARTITION.sample(counts_of(600)), name, function, **params)
    for row in 0, 511, 599:
        own = {key: values[row] for key, values in params.items()}
        alone = fz.conditional_mean(PARTITION.classes, name, function, **own)
        assert means[row] == pytest.approx(alone, rel=1e-9)


def test_conditional_means_under_a_law_too_sharp_for_the_shared_nodes():
    batch = PARTITION.sample(counts_of(2))
    means = fz.conditional_mean(batch, "weibull", shape=[1.4, 30], scale=4.5)
    alone = fz.conditional_mean(PARTITION.classes, "weibull", shape=30, scale=4.5)
    assert means[1] == pytest.approx(alone, rel=1e-9)
