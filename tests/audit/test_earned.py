"""A verdict is earned, or it is undetermined with the reason."""

import numpy as np
import pytest
from scipy import stats

from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.audit import Key, Printed
from fuzzylib.compendium import Run


def column(texts, name="MSE"):
    return {Key("T", f"n={i}", name): Printed(text) for i, text in enumerate(texts)}


def judged(text, result, replications=1000, name="MSE"):
    published = column([text], name)
    return audit.Ledger(published, dict.fromkeys(published, result), replications).frame().loc[0]


def normal(size, seed=1):
    return np.random.default_rng(seed).standard_normal(size)


@pytest.mark.parametrize("typed", ["n = 1", " n=1", "n=\N{NO-BREAK SPACE}1", "ｎ=1"])
def test_spacing_does_not_hide_a_failing_cell(typed):
    published = {Key("T", "n=0", "x"): Printed("1.00"), Key("T ", typed, "x"): Printed("9.00")}
    ledger = audit.Ledger(published, {("T", "n=0", "x"): 1, ("T", "n=1", "x"): 2})
    assert ledger.frame().verdict.tolist() == ["reproduced", "differs"]
    assert ledger.tables().verdict.tolist() == ["differs"] and ledger.unpaired().empty
    ledger.prove_impossible(("T", "n=1", "x"), "a proof")
    assert ledger.frame().verdict[1] == "impossible"
    ledger.withhold("another design", lambda key: key.row == "n=1")
    assert ledger.frame().verdict[1] == "undetermined"


def test_a_result_with_no_partner_is_reported_and_its_table_cannot_pass():
    results = {("T", "n=0", "x"): 1, ("T", "N=1", "x"): 2, ("U", "other", "y"): 3}
    with pytest.warns(UserWarning, match=r"T \| n=1 \| x is nearest to T \| N=1 \| x"):
        ledger = audit.Ledger(column(["1.00", "9.00"], "x"), results)
    assert ledger.unpaired().to_numpy()[:2].tolist() == [
        ["T", "n=1", "x", "a re-run", "T | N=1 | x"],
        ["T", "N=1", "x", "a printed value", "T | n=1 | x"],
    ]
    assert "N=1" in ledger.frame().note[1]
    assert ledger.tables().loc["T", ["verdict", "note"]].tolist() == [
        "undetermined",
        "1 of its 2 cells had no fair test",
    ]


@pytest.mark.parametrize("size", [20, 50, 199])
def test_a_small_run_confirms_nothing_and_explains_nothing(size):
    published = column(["1.500"] * 6)
    for seed in range(20):
        assert judged("1.300", sim.mse(normal(size, seed), 0)).verdict != "reproduced"
        assert not audit.agreement(Printed("1.300"), sim.mse(normal(size, seed), 0), 1000).agrees
        ledger = audit.Ledger(published, dict.fromkeys(published, sim.mse(normal(1000), 0)), 1000)
        ledger.try_slip("no change", dict.fromkeys(published, sim.mse(normal(size, seed), 0)))
        assert set(ledger.frame().verdict) == {"differs"}
    assert judged("9.000", sim.average(normal(size))).verdict == "differs"


def test_a_fifth_of_the_replications_is_enough():
    verdicts = [
        judged(f"{np.mean(normal(1000, -seed % 1000) ** 2):.3f}", sim.mse(normal(200, seed), 0))
        for seed in range(1, 101)
    ]
    assert sum(row.verdict == "reproduced" for row in verdicts) >= 95


def test_the_detectable_error_is_the_edge_of_the_test():
    evenly = sim.average(stats.norm.ppf((np.arange(1000) + 0.5) / 1000))
    expected = stats.norm.isf(0.0015) * (2 / 1000) ** 0.5
    assert judged("0.00000", evenly).detectable == pytest.approx(expected, rel=0.01)
    skewed = sim.mse(normal(1000), 0)
    row = judged("1.00000", skewed)
    for edge in row.pass_low, row.pass_high:
        inside, outside = (row.rerun + (edge - row.rerun) * k for k in (0.98, 1.02))
        assert judged(f"{inside:.5f}", skewed).verdict == "reproduced"
        assert judged(f"{outside:.5f}", skewed).verdict == "differs"


@pytest.mark.parametrize(
    ("text", "result", "verdict"),
    [
        ("0.5", np.inf, "undetermined"),
        ("0.5", -np.inf, "undetermined"),
        ("1.0", sim.mse(normal(1000), 0, exact=np.inf), "undetermined"),
        ("1.0", sim.mse(np.r_[normal(999), np.inf], 0), "undetermined"),
        ("0", 0.384, "undetermined"),
        ("0", sim.average(0.384 + normal(1000)), "undetermined"),
        ("3", 3.4, "undetermined"),
        ("0", 0.0, "reproduced"),
        ("4", 4, "reproduced"),
        ("114", 114.4, "reproduced"),
        ("0.000", 0.0003, "reproduced"),
        ("2000.00", 2001.99, "differs"),
        ("-2000.0", -2000.2, "differs"),
        ("2.346", 2.3455, "reproduced"),
        ("2.346", 2.34548, "reproduced"),
        ("<0.001", 0.0002, "reproduced"),
        ("<0.001", 0.002, "differs"),
        (">99.9", 12, "differs"),
    ],
)
def test_infinities_lost_digits_large_values_and_bounds(text, result, verdict):
    row = judged(text, result, name="x")
    assert row.verdict == verdict and bool(row.note) >= (verdict == "undetermined")


def test_a_number_is_held_to_the_digits_of_its_column():
    for texts, last, verdict in (
        (["0.482", "0.517", "0.5"], 0.54, "undetermined"),
        (["0.482", "0.517", "0.5"], 0.5002, "reproduced"),
        (["0.482", "0.517", "12.3"], 12.34, "reproduced"),
    ):
        published = column(texts, "x")
        results = dict(zip(published, [0.482, 0.517, last], strict=True))
        assert audit.Ledger(published, results).frame().verdict[2] == verdict


@pytest.mark.parametrize("count", [0, -5, 2.5, np.nan, "100", True, {"T": 0}, {"U": 10}])
def test_a_study_size_is_a_whole_number_above_zero(count):
    with pytest.raises(ValueError, match="replications"):
        audit.Ledger(column(["1"]), {}, count)


def test_each_table_has_its_own_study_size():
    published = {Key(table, "r", "x"): Printed("0.20") for table in ("T 1", "T 2")}
    results = dict.fromkeys(published, sim.average(np.tile([-1.0, 1.0], 1000)))
    ledger = audit.Ledger(published, results, {"T1": 50, "T 2": 5000})
    assert ledger.frame().verdict.tolist() == ["reproduced", "differs"]
    with pytest.raises(ValueError, match="T 2 is simulated"):
        audit.Ledger(published, results, {"T 1": 50})


def test_a_paper_with_no_simulation(tmp_path):
    published = column(["1.25", "2.50"], "mean")
    ledger, run = audit.Ledger(published, dict.fromkeys(published, 1.25)), Run("real", tmp_path)
    run.compare(ledger, "T")
    run.conclusions(audit.Claims())
    run.verdicts(ledger)
    run.finish()
    assert run.results("real", "ledger").verdict.tolist() == ["reproduced", "differs"]
    assert run.results("real", "attempts").empty


HITS = np.arange(1000) < 950


@pytest.mark.parametrize(
    "rate", [sim.coverage(np.where(HITS, -1, 1), 2, 0), sim.average(HITS), 100 * sim.average(HITS)]
)
def test_a_rate_is_read_in_the_papers_unit(rate):
    for text in "0.950", "95.0", "95%", "0.94":
        row = judged(text, rate)
        assert row.verdict == "reproduced" and row.ratio == pytest.approx(1, abs=0.02)
        assert audit.agreement(Printed(text), rate, 1000).agrees
    for text in "0.850", "85.0", "0.95%":
        assert judged(text, rate).verdict == "differs"


def test_a_rare_event_that_our_run_never_saw():
    never = np.zeros(1000, bool)
    for text, result in (
        ("0.001", sim.average(never)),
        ("0.001", sim.average(1.0 * never)),
        ("0.1%", sim.average(100 * never)),
        ("0.1%", sim.coverage(never + 1.0, never + 2.0, 0)),
    ):
        assert judged(text, result).verdict == "reproduced"
    p = audit.agreement(Printed("0.1%"), sim.average(100 * never), 1000).p
    assert p == pytest.approx(2 * stats.betabinom.sf(0, 1000, 0.5, 1000.5))
    assert judged("0.1", sim.average(100 * never)).verdict == "undetermined"  # 0.1%, or 10%?
    assert judged("0.05", sim.average(never)).verdict == "differs"


def test_a_simulated_mean_given_as_a_plain_number_raises_no_alarm():
    errors = normal(1000) ** 2
    row = judged("1.020", errors.mean())
    assert row.verdict == "undetermined" and "sim.average" in row.note
    assert judged("1.020", errors.mean(), {"T": 1000}, "x").verdict == "undetermined"
    assert judged("1.020", errors).verdict == "reproduced"
    assert judged("1.020", audit.Exact(errors.mean())).verdict == "differs"


def test_a_pass_without_power_is_not_reproduced():
    wild = sim.mse(np.random.default_rng(1).standard_cauchy(1000), 0)
    assert judged(f"{wild.value:.1f}", wild).verdict == "undetermined"
    assert judged("1.0", wild).verdict == "differs"
    published = column(["1.000", "5.000"])
    ledger = audit.Ledger(published, dict.fromkeys(published, sim.mse(normal(1000), 0)), 1000)
    ledger.never_confirm("this moment does not exist", lambda key: True)
    assert ledger.frame().verdict.tolist() == ["undetermined", "differs"]


@pytest.mark.parametrize("survivors", [3, 400])
def test_a_claim_cannot_rest_on_the_few_replications_that_did_not_fail(survivors):
    claims, gains = audit.Claims(), np.full(1000, np.nan)
    gains[:survivors] = 5 + 0.1 * normal(survivors)
    claims.compare("claim", {"gain": gains})
    verdict, evidence = claims.frame().loc["claim"]
    assert verdict == "unresolved" and "too few" in evidence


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


def test_a_number_that_differs_lies_outside_the_pass_range_even_after_a_huge_replication():
    terms = np.r_[np.random.default_rng(1).exponential(1, 999), 1e12]
    key = ("T", "n=15", "MSE")
    row = audit.Ledger({key: Printed("0.0542")}, {key: sim.average(terms)}, 1000).frame().iloc[0]
    assert row.verdict == "differs" and 0.5 < row.pass_low < 1
