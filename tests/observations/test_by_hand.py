"""Samples, partitions and measures small enough to work by hand."""

import numpy as np
import pandas as pd
import pytest

import fuzzylib as fz
from fuzzylib import simulation as sim
from fuzzylib.observations.recording import _on_grid

INF = np.inf


@pytest.mark.parametrize(
    ("corners", "entry"), [([2, 2, 2, 2], 3), ([1, 1, 2, 2], 2), ([2, 2, INF, INF], 2.5)]
)
def test_no_unit_enters_after_it_left(corners, entry, tmp_path):
    with pytest.raises(fz.SampleError, match="entry"):
        fz.Sample.trapezoidal(*corners, entry=entry)
    (tmp_path / "a.csv").write_text(f"low,high,t0\n5,6,1\n{corners[0]},{corners[3]},{entry}")
    with pytest.raises(fz.FileError, match="row 3.*entry"):
        fz.read_sample(tmp_path / "a.csv", columns={"entry": "t0"})


def test_kinds_centres_and_sizes():
    corners = [
        [1, 1, 1, 1],
        [1, 2, 3, 6],
        [4, 4, INF, INF],
        [0, 0, 2, 2],
        [1, 1, 2, 2],
        [2, 4, 5, INF],
    ]
    sample = fz.Sample.trapezoidal(*np.transpose(corners), counts=[1, 2, 3, 4, 5, 6.5])
    assert sample.kinds() == {
        "exact": 1,
        "fuzzy": 8.5,
        "right-censored": 3,
        "left-censored": 4,
        "interval": 5,
    }
    assert sample.centres().tolist() == [1, 3, 4, 1, 1.5, 3] and sample.n == 21.5
    assert fz.Sample.progressive([1, 2], [3, 1]).kinds() == {"exact": 2, "withdrawn": 4}
    assert fz.Sample.records([1, 2, 3], k=2).n == 3
    assert fz.Sample.progressive([[1, 2], [3, 4]], [3, 1]).kinds() == {"exact": 4, "withdrawn": 8}
    assert np.ravel(fz.Sample.around(10, 0.1, 2).corners).tolist() == [9, 10, 10, 30]
    assert np.ravel(fz.Sample.around(10, 1, 0).corners).tolist() == [0, 10, 10, 10]


def test_a_partition_is_completed_by_exactly_what_it_lacks():
    partial = fz.Partition([[1, 2, 2, 3], [2.5, 3, 4, 6], [8, 8, 9, 9]], heights=[1, 0.5, 0.25])
    assert partial.orthogonality_error() == 1 and not partial.is_orthogonal
    whole, x = partial.completed(), np.linspace(0.013, 12, 500)
    assert whole.is_orthogonal and np.allclose(whole.membership(x).sum(axis=-1), 1)
    assert np.allclose(whole.membership(x)[:, :3], partial.membership(x))
    assert len(whole.completed()) == len(whole)
    assert fz.Partition(
        [[0, 0, 2, 4], [2, 4, INF, INF]], [1, 1.25]
    ).orthogonality_error() == pytest.approx(0.25)
    with pytest.raises(ValueError, match="more than 1 between 2 and 4"):
        fz.Partition([[0, 0, 2, 4], [2, 4, INF, INF]], [1, 1.25]).completed()


def test_the_largest_membership_changes_class_where_the_sides_cross():
    crisp = fz.Partition([[0, 0, 2, 6], [2, 6, INF, INF]], [1, 1 / 3]).for_rule("largest")
    assert np.transpose(crisp.classes.corners) == pytest.approx(
        np.array([[0, 0, 5, 5], [5, 5, INF, INF]])
    )
    assert crisp.membership([0, crisp.classes.d[0], 5.1]).tolist() == [[1, 0], [1, 0], [0, 1]]


def test_three_classes_that_overlap_unevenly_are_cut_where_the_largest_changes():
    classes = fz.Partition([[0, 0, 1, 5], [0.5, 4, 4, 9], [3, 8, INF, INF]], [1, 0.8, 0.9])
    x = np.linspace(0.001, 12, 3000)
    crisp = classes.for_rule("largest").membership(x)
    assert (crisp.argmax(axis=-1) == classes.membership(x).argmax(axis=-1)).all()


def test_a_refusal_gives_the_values_that_are_out_of_order():
    with pytest.raises(fz.SampleError, match=r"index 1: .* b \(5\) is above c \(3\)"):
        fz.Sample.trapezoidal([1, 1], [2, 5], [3, 3], [9, 9])


def test_a_table_with_any_named_column_is_probably_no_batch():
    with pytest.warns(UserWarning, match="a sample of its own"):
        fz.Sample.exact(pd.DataFrame({"hours": [1, 2], 0: [3, 4]}))


def test_a_random_label_is_drawn_with_its_membership():
    counts = fz.Partition.from_knots([1, 2, 4, 8]).encode([[2.5] * 4000, [7] * 4000], seed=1).counts
    assert counts / 4000 == pytest.approx(
        np.array([[0, 0.75, 0.25, 0], [0, 0, 0.25, 0.75]]), abs=0.02
    )


def test_a_warning_points_at_the_users_own_line():
    with pytest.warns(UserWarning, match="event flags") as caught:
        fz.Sample.exact([1, 2, 3], counts=[1, 0, 1])
    assert caught[0].filename == __file__


def test_each_measure_and_its_monte_carlo_error():
    x, low, high = (
        np.array([1.0, 2, 6, np.nan]),
        np.array([0, 3, 2, np.nan]),
        np.array([2, 4, 9, 1]),
    )
    found = sim.performance(x, 2, se=x / 2, interval=(low, high))

    def error(*terms):
        return np.std(terms, ddof=1) / 3**0.5

    expected = {
        "bias": (1, error(-1, 0, 4)),
        "mse": (17 / 3, error(1, 0, 16)),
        "rmse": ((17 / 3) ** 0.5, error(1, 0, 16) / 2 / (17 / 3) ** 0.5),
        "empirical_se": ((14 / 3) ** 0.5, error(4, 1, 9) / 2 / (14 / 3) ** 0.5),
        "estimated_se": (1.5, error(0.5, 1, 3)),
        "coverage": (200 / 3, error(100, 0, 100)),
        "length": (10 / 3, error(2, 1, 7)),
    }
    for name, measure in found.items():
        assert (measure.value, measure.mcse, measure.failed) == pytest.approx((*expected[name], 1))
    scaled = 3 * found["rmse"]
    assert (scaled.value**2, scaled.mcse) == pytest.approx(
        (scaled.terms().mean(), 3 * expected["rmse"][1])
    )
    gap = found["rmse"] - sim.average(np.zeros(4))
    assert (gap.value, gap.mcse) == pytest.approx(expected["rmse"])


def test_a_grid_repeats_its_last_width_only_beyond_its_end():
    boundaries = np.array([[0.0, 0], [1, 1], [2, 2], [6, 6]])
    classes = _on_grid(boundaries, np.array([1.5, 3, 11]), np.random.default_rng(1))
    assert classes.T.tolist() == [[1, 1, 2, 2], [2, 2, 6, 6], [10, 10, 14, 14]]


def test_the_ages_observed_may_all_lie_below_one():
    assert fz.Sample.interval([0, 0.2], [0.2, 0.5]).ages == (0.2, 0.5)
