"""Each measure's value and Monte Carlo error, and the input that it takes."""

import numpy as np
import pytest
from small_ledgers import SIGNS, column, frame, normal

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


OF_AN_ARRAY = {
    "average": sim.average,
    "average of booleans": lambda x: sim.average(x > 0),
    "rate": lambda x: sim.rate(x > 0),
    "bias": lambda x: sim.bias(x, 1),
    "mse": lambda x: sim.mse(x, 1),
    "scaled rmse": lambda x: 10 * sim.rmse(x, 1),
    "empirical se": sim.empirical_se,
    "median": sim.median,
    "coverage": lambda x: sim.coverage(x - 1, np.full(len(x), 9), 0),
    "length": lambda x: sim.performance(x, 0, interval=(x, 2 * x))["length"],
    "ratio": lambda x: sim.mse(x, 1) / sim.mse(x, 0),
    "difference": lambda x: sim.mse(x, 1) - sim.median(x),
    "own terms": lambda x: sim.Measure(lambda: x),
}


@pytest.mark.parametrize("name", OF_AN_ARRAY)
@pytest.mark.parametrize("kind", [float, int])
def test_a_masked_value_counts_as_failed(name, kind):
    values = np.r_[3 * normal(40), 50, 60, 70].astype(kind)
    masked, without = map(OF_AN_ARRAY[name], (np.ma.masked_greater(values, 40), values[:40]))
    assert (masked.value, masked.mcse) == pytest.approx((without.value, without.mcse))
    assert (masked.failed, masked.hit) == (3, without.hit)
    assert masked.terms() == pytest.approx(without.terms())


def test_a_mask_reaches_a_ledger_and_a_claim_and_hides_no_infinite_value():
    values = np.ma.masked_less(np.r_[2 + SIGNS, -1e6], 0)
    assert frame(column("2.00"), values).loc[0, ["rerun", "failed"]].tolist() == [2, 1]
    claims = audit.Claims()
    claims.compare("claim", {"gain": values})
    assert claims.frame().verdict.item() == "holds" and claims.comparisons().failed.item() == 1
    assert sim.mse(np.ma.array([1, 2, np.inf, np.inf], mask=[0, 0, 0, 1]), 0).infinite == 1


def test_an_estimate_at_the_very_end_of_its_range_is_within_it():
    for truth in np.random.default_rng(1).uniform(0.5, 1, 3000):
        assert sim.mse([0.0, 0.0], truth, within=(0, 1)).value == truth * truth
