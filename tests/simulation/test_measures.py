"""Each measure's value and Monte Carlo error, and the input that it takes."""

import numpy as np
import pytest
from small_ledgers import column, frame, normal

from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.audit import Printed

MEASURES = {
    "median": lambda x: sim.median(x[0] / x[1]),
    "paired ratio": lambda x: sim.mse(x[0], 0) / sim.mse(x[0] + x[1] / 2, 0),
    "ratio of roots": lambda x: sim.ratio(sim.rmse(x[0], 0), sim.rmse(2 * x[1], 0)),
    "scaled root": lambda x: 1000 * sim.rmse(x[0], 0) / 2,
}


@pytest.mark.parametrize(("name", "truth"), list(zip(MEASURES, [0, 0.8, 0.5, 500], strict=True)))
def test_medians_ratios_and_scaled_measures(name, truth):
    studies = [MEASURES[name](x) for x in normal((400, 2, 500))]
    values = np.array([measure.value for measure in studies])
    assert values.mean() == pytest.approx(truth, abs=0.2 * values.std())
    assert np.mean([measure.mcse for measure in studies]) == pytest.approx(values.std(), rel=0.15)
    pairs = list(zip(values[::2], studies[1::2], strict=True))
    for shift, least, most in (0, 0.98, 1), (9 * values.std(), 0, 0.03):
        tests = (audit.agreement(Printed(f"{v + shift:.5f}"), ours, 500) for v, ours in pairs)
        assert least <= np.mean([test.agrees for test in tests]) <= most


def test_a_median_counts_infinite_values():
    measure = sim.median(np.r_[np.arange(80.0), np.full(21, np.inf), np.nan])
    assert (measure.value, measure.failed) == (50, 1)


def test_replications_by_time_points_are_refused():
    table = np.ones((50, 3))
    for use in (
        lambda: sim.mse(table, 0),
        lambda: sim.median(table),
        lambda: sim.coverage(table, table, 0),
        lambda: frame(column("1"), table),
        lambda: audit.Claims().compare("claim", {"a": table}),
    ):
        with pytest.raises(ValueError, match=r"shape \(50, 3\).*values\[:, j\]"):
            use()
    assert sim.average(table[:, :1]).replications == 50


@pytest.mark.parametrize("draw", [lambda u: u, lambda u: u < 0.5], ids=["values", "hits"])
def test_a_generator_made_inside_an_experiment_is_noticed(draw, recwarn):
    sim.simulate(lambda rng, size: {"x": draw(rng.random(size)), "y": [1] * size}, [{}], 1200, 1)
    assert not recwarn
    with pytest.warns(UserWarning, match="'x' repeats itself every 500"):
        sim.simulate(lambda _, n: {"x": draw(np.random.default_rng(1).random(n))}, [{}], 700, 1)


def test_a_rate_is_known_by_what_made_it():
    hits = np.array([1, 0, 0, 1, 1])
    rates = sim.rate(hits), sim.average(hits > 0), sim.coverage(-hits, hits, 1), 4 * sim.rate(hits)
    assert [(rate.hit, rate.value) for rate in rates] == [(1, 0.6), (1, 0.6), (100, 60), (4, 2.4)]
    others = sim.average(hits), sim.average(100 * hits), sim.mse(hits, 0), sim.median(hits > 0)
    assert [measure.hit for measure in others] == [None] * 4
    with pytest.raises(ValueError, match="each 1 or 0, and not 100"):
        sim.rate(100 * hits)


def test_a_ratio_leaves_out_both_sides_of_a_pair_in_which_one_failed():
    top, bottom = np.array([2, 4, 9, np.nan, 50]), np.array([1, 3, 2, 70, np.nan])
    ratio = sim.average(top) / sim.average(bottom)
    error = np.std(top[:3] - 2.5 * bottom[:3], ddof=1) / 2 / 3**0.5
    assert (ratio.value, ratio.mcse, ratio.failed) == pytest.approx((15 / 6, error, 2))
