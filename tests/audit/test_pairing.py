"""Each printed number finds its re-run, or is reported as having none."""

import pytest
from small_ledgers import column

from fuzzylib import audit
from fuzzylib.audit import Key, Printed
from fuzzylib.compendium import Run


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
    published = {Key("T", "n=0", "x"): Printed("1.00"), Key("T", "n=1", "x"): Printed("9.00")}
    results = {("T", "n=0", "x"): 1, ("T", "N=1", "x"): 2, ("U", "other", "y"): 3}
    with pytest.warns(UserWarning, match=r"T \| n=1 \| x is nearest to T \| N=1 \| x"):
        ledger = audit.Ledger(published, results)
    assert ledger.unpaired().to_numpy()[:2].tolist() == [
        ["T", "n=1", "x", "a re-run", "T | N=1 | x"],
        ["T", "N=1", "x", "a printed value", "T | n=1 | x"],
    ]
    assert "N=1" in ledger.frame().note[1]
    assert ledger.tables().loc["T", ["verdict", "note"]].tolist() == [
        "undetermined",
        "1 of its 2 cells had no fair test",
    ]


def test_a_procedure_with_mistyped_keys_is_reported_and_explains_nothing():
    published = column(*["2.000"] * 5)
    ledger = audit.Ledger(published, dict.fromkeys([*published, ("T", "extra", "x")], 1))
    mistyped = {("T", str(i), "X" if i else "x"): 2 for i in range(5)}
    with pytest.warns(UserWarning, match=r"4 of the 5 results .* nearest to T \| 1 \| x"):
        assert not ledger.try_slip("doubled", mistyped)
    assert ledger.counts().differs == 5 and ledger.attempts()["stray results"].item() == 4
    assert ledger.try_slip("doubled", dict.fromkeys(ledger.rerun, 2))


def test_a_paper_with_no_simulation(tmp_path):
    published = column("1.25", "2.50", name="mean")
    ledger, run = audit.Ledger(published, dict.fromkeys(published, 1.25)), Run("real", tmp_path)
    run.compare(ledger, "T")
    run.conclusions(audit.Claims())
    run.verdicts(ledger)
    run.finish()
    assert run.results("real", "ledger").verdict.tolist() == ["reproduced", "differs"]
    assert run.results("real", "attempts").empty
