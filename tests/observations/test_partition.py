import numpy as np
import pytest
from scipy import stats

import fuzzylib as fz

PARTITION = fz.Partition.from_knots([0.05, 0.25, 0.5, 0.75, 1, 1.5, 2, 3])


@pytest.mark.parametrize("seed", range(20))
def test_completion_makes_the_memberships_sum_to_one(seed):
    rng = np.random.default_rng(seed)
    corners = np.sort(rng.integers(0, 12, (3, 4)), axis=1) + [0, 0, 1, 1]
    partition = fz.Partition(corners, rng.uniform(0.05, 1 / 3, 3))
    assert not partition.is_orthogonal
    total = partition.completed().membership(rng.uniform(0, 15, 200)).sum(axis=1)
    np.testing.assert_allclose(total, 1)


def test_overlapping_classes_cannot_be_completed_or_drawn_from():
    overlapping = fz.Partition([(0, 0, 2, 3), (1, 2, np.inf, np.inf)])
    assert overlapping.orthogonality_error() == pytest.approx(1)
    with pytest.raises(ValueError, match="more than 1"):
        overlapping.completed()
    with pytest.raises(ValueError, match="do not sum to 1"):
        overlapping.encode([1.0])


@pytest.mark.parametrize("rule", ["random", "largest"])
def test_both_ways_to_get_counts_follow_the_class_probabilities(rule):
    chances = fz.class_probabilities(PARTITION, "lomax", rule, shape=2, scale=1)
    assert chances.sum() == pytest.approx(1, abs=1e-10)
    x = stats.lomax(2).rvs(50_000, random_state=1)
    encoded, drawn = PARTITION.encode(x, rule, 2).counts, fz.draw_counts(chances, 50, 1000, 3)
    for counts in encoded, drawn.sum(axis=0):
        assert stats.chisquare(counts, 50_000 * chances).pvalue > 0.001
    np.testing.assert_allclose(drawn.var(axis=0), 50 * chances * (1 - chances), rtol=0.2)


def test_largest_membership_cuts_at_the_midpoints():
    cells = PARTITION.for_rule("largest").classes
    np.testing.assert_allclose(cells.d[:-1], [0.15, 0.375, 0.625, 0.875, 1.25, 1.75, 2.5])
