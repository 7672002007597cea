"""Numbers from the same simulated samples, and what the failure of one says of the others."""

import pytest

from fuzzylib import audit
from fuzzylib.audit import Key, Printed


def ledger_of(**rows):
    """Each row is a run. Every number is printed as 2, so ours is right if it is 2."""
    ours = {Key("T", row, str(i)): x for row, xs in rows.items() for i, x in enumerate(xs)}
    ledger = audit.Ledger(dict.fromkeys(ours, Printed("2.000")), ours)
    ledger.name_runs(lambda key: None if key.row == "example" else key.row)
    return ledger


def test_a_number_is_marked_only_by_the_failure_of_another_in_its_run():
    frame = ledger_of(sound=[2, 2], one=[2, 1], two=[1, 1], example=[2, 1]).frame()
    assert frame.run.tolist() == ["sound", "sound", "one", "one", "two", "two", "", ""]
    assert frame.run_fails.tolist() == [False, False, True, False, True, True, False, False]
    assert frame.verdict[2] == "reproduced"


def test_a_run_fails_by_a_proof_but_not_by_a_number_that_some_procedure_gives():
    ledger = ledger_of(proved=[2, 2], read=[2, 1], slipped=[2, 1], withheld=[2, 1])
    ledger.prove_impossible(("T", "proved", "1"), "a proof")
    ledger.try_reading("another reading", {("T", "read", "1"): 2})
    ledger.try_slip("a slip", {("T", "slipped", "1"): 2})
    ledger.withhold("no fair test", lambda key: key == ("T", "withheld", "1"))
    assert ledger.frame().run_fails.tolist() == [True] + [False] * 7


def test_the_counts_in_failing_runs():
    ledger = ledger_of(sound=[2, 2], failing=[2, 2, float("nan"), 1])
    assert ledger.counts().tolist() == [4, 0, 1, 0, 1]
    assert ledger.counts(in_failing_runs=True).tolist() == [2, 0, 0, 0, 1]
    ledger.name_runs(lambda key: None)
    assert ledger.counts(in_failing_runs=True).tolist() == [0] * 5


def test_a_run_may_span_tables_and_is_named_from_the_notebooks_labels():
    printed = {Key(table, "n = 5", "MSE"): Printed("2.000") for table in "AB"}
    ledger = audit.Ledger(printed, {("A", "n=5", "MSE"): 2, ("B", "n=5", "MSE"): 1})
    ledger.name_runs(lambda key: {"n=5": "five"}[key.row])
    assert ledger.frame().run_fails.tolist() == [True, False]


@pytest.mark.parametrize("name", ["", False, ("T", "a")])
def test_a_run_is_named_by_text(name):
    with pytest.raises(ValueError, match="needs a name, or None"):
        ledger_of(a=[2]).name_runs(lambda key: name)
