"""What `declare` records of the printed numbers, apart from their units."""

import numpy as np
import pytest
from benchmarks.tables import shares_with_a_shared_seed
from scipy import stats
from small_ledgers import SIGNS, column, verdicts

from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.audit import Key, Printed


def test_a_column_has_its_own_replications():
    published = audit.declare(column("0.20", "0.20"), row="0", replications=50)
    assert verdicts(published, sim.average(SIGNS)) == ["reproduced", "differs"]


def test_cells_left_out_on_purpose_raise_no_alarm():
    published = audit.declare(column("1.00", "2.00"), row="1", left_out="it needs their data")
    ledger = audit.Ledger(published, {("T", "0", "x"): 1, ("T", "9", "x"): 9})
    assert ledger.frame().note[1] == "not re-run, on purpose: it needs their data"
    assert ledger.unpaired().lacks.tolist() == ["a printed value"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"column": "y", "scale": 10}, r"nearest is T \| 0 \| x"),
        ({"where": lambda key: False, "scale": 10}, "that condition"),
        ({"unit": "%"}, "unit of"),
        ({"unit": "percent", "scale": 100}, "or else a scale"),
        ({"scale": 0}, "positive"),
        ({"replications": 2.5}, "whole number"),
        ({"table": "T"}, "nothing was declared"),
    ],
)
def test_a_faulty_declaration_is_refused(options, words):
    with pytest.raises(ValueError, match=words):
        audit.declare(column("1"), **options)


def test_declaring_changes_only_its_result_and_adds_up():
    original = column("1", "2")
    twice = audit.declare(audit.declare(original, scale=10), row=" 1", replications=5)
    assert [number.facts[:2] for number in twice.values()] == [(10, None), (10, 5)]
    assert all(number.facts.scale is None for number in original.values())


@pytest.mark.parametrize(
    ("shared", "verdict"), [(None, "undetermined"), (False, "differs"), (True, "reproduced")]
)
def test_a_table_that_leans_may_come_from_one_stream(shared, verdict):
    """Nine independent cells are each 1.5 standard errors high."""
    rng, published = np.random.default_rng(1), column(*[f"{10 + 1.5 * 0.002**0.5:.5f}"] * 9)
    published = published if shared is None else audit.declare(published, shared_seed=shared)
    results = {key: sim.average(10 + rng.permutation(SIGNS)) for key in published}
    table = audit.Ledger(published, results, 1000).tables().loc["T"]
    assert table.verdict == verdict
    if shared:  # their half of the variance is 81 / 2, and ours 9 / 2
        assert table.pooled_p == pytest.approx(2 * stats.norm.sf(13.5 / 45**0.5), rel=0.05)


@pytest.mark.slow
def test_honest_tables_from_a_seed_that_is_reset_seldom_differ():
    shares = shares_with_a_shared_seed(150)
    assert shares[None] <= 0.03 and shares[True] <= 0.03 and shares[False] > 0.2


@pytest.mark.parametrize("count", [0, -5, 2.5, np.nan, "100", True, {"T": 0}, {"U": 10}])
def test_a_study_size_is_a_whole_number_above_zero(count):
    with pytest.raises(ValueError, match="replications"):
        audit.Ledger(column("1"), {}, count)


def test_each_table_has_its_own_study_size():
    published = {Key(table, "r", "x"): Printed("0.20") for table in ("T 1", "T 2")}
    results = dict.fromkeys(published, sim.average(np.tile([-1.0, 1.0], 1000)))
    ledger = audit.Ledger(published, results, {"T1": 50, "T 2": 5000})
    assert ledger.frame().verdict.tolist() == ["reproduced", "differs"]
    with pytest.raises(ValueError, match="T 2 is simulated"):
        audit.Ledger(published, results, {"T 1": 50})
