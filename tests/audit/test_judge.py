"""The order of the rules for a verdict, and the reasons and sentences that follow from them."""

import re

import numpy as np
import pandas as pd
import pytest
from oracles import PAPERS, ROOT

from fuzzylib import audit
from fuzzylib.audit._verdicts.earlier import with_reasons
from fuzzylib.audit._verdicts.judge import Evidence, Outcome, judge
from fuzzylib.audit._verdicts.reasons import Reason
from fuzzylib.compendium import Run

PASS, FAIL = Outcome(1.0, True), Outcome(2.0, False)
NO_VALUE = Outcome(np.nan, None, lack=Reason.NO_VALUE)
WEAK = PASS._replace(powerless=Reason.NO_POWER)
UNFAIR = WEAK._replace(unfair=Reason.SMALL_RERUN)

# Each line adds evidence to that of the lines above it, and so must outrank all of them.
AFTER_A_PASS = [
    ({"main": PASS}, "reproduced", "agrees"),
    ({"never_confirmed": "no such moment"}, "undetermined", "never_confirmed"),
    ({"main": WEAK}, "undetermined", "no_power"),
    ({"is_replayed": True}, "reproduced", "replay"),
    ({"bound": "too small"}, "undetermined", "passes_but_breaks_bound"),
    ({"contradiction": "it clashes"}, "undetermined", "passes_but_contradicts"),
    ({"main": UNFAIR}, "undetermined", "small_rerun"),
    ({"readings": (PASS, FAIL)}, "undetermined", "other_reading"),
    ({"main": UNFAIR._replace(lack=Reason.MOSTLY_FAILED)}, "undetermined", "mostly_failed"),
    ({"proof": "a proof"}, "impossible", "proof"),
    ({"withheld": "another design"}, "undetermined", "withheld"),
]
AFTER_A_FAILURE = [
    ({"main": FAIL, "is_replayed": True, "never_confirmed": "no"}, "differs", "no_cause"),
    ({"slips": (FAIL, UNFAIR), "readings": (FAIL,)}, "differs", "no_cause"),
    ({"leads": (PASS,)}, "differs", "lead"),
    ({"bound": "too small"}, "differs", "bound"),
    ({"contradiction": "it clashes"}, "differs", "contradiction"),
    ({"slips": (FAIL, PASS)}, "undetermined", "passes_but_contradicts"),
    ({"readings": (FAIL, NO_VALUE)}, "undetermined", "other_reading"),
    ({"proof": "a proof"}, "impossible", "proof"),
]
UNDER_A_SLIP = [
    ({"main": FAIL, "slips": (PASS,), "bound": "too small"}, "explained", "agrees"),
    ({"slips": (WEAK, PASS)}, "undetermined", "no_power"),
    ({"is_replayed": True}, "explained", "replay"),
    ({"slips": (PASS._replace(lack=Reason.MOSTLY_FAILED),)}, "undetermined", "mostly_failed"),
    ({"main": PASS, "bound": None}, "reproduced", "agrees"),
]
MISSING = FAIL._replace(lack=Reason.MOSTLY_FAILED)
WITH_A_FLOOR = [
    ({"main": MISSING, "readings": (MISSING,), "leads": (PASS,)}, "undetermined", "mostly_failed"),
    ({"floors": (FAIL, FAIL)}, "differs", "below_floor"),
    ({"bound": "too small"}, "differs", "bound"),
    ({"slips": (PASS,)}, "explained", "agrees"),
    ({"readings": (NO_VALUE,)}, "undetermined", "other_reading"),
    ({"readings": (MISSING._replace(passes=True),)}, "undetermined", "other_reading"),
    ({"main": FAIL, "floors": (FAIL, PASS)}, "undetermined", "open_choice"),
    ({"floors": (FAIL, NO_VALUE)}, "undetermined", "open_choice"),
    ({"main": PASS, "readings": (), "floors": (FAIL,)}, "undetermined", "open_choice"),
    ({"main": MISSING, "floors": (PASS,)}, "undetermined", "mostly_failed"),
    ({"main": NO_VALUE, "floors": (FAIL,)}, "undetermined", "no_value"),
    ({"proof": "a proof"}, "impossible", "proof"),
    ({"withheld": "another design"}, "undetermined", "withheld"),
]
WITHOUT_A_RERUN = [
    ({"contradiction": "it clashes", "slips": (PASS,)}, "undetermined", "not_rerun"),
    ({"left_out": "it needs their data"}, "undetermined", "left_out"),
    ({"proof": "a proof"}, "impossible", "proof"),
    ({"withheld": "another design"}, "undetermined", "withheld"),
]


@pytest.mark.parametrize(
    "table", [AFTER_A_PASS, AFTER_A_FAILURE, UNDER_A_SLIP, WITH_A_FLOOR, WITHOUT_A_RERUN]
)
def test_the_order_of_the_rules(table):
    evidence = Evidence()
    for more, kind, reason in table:
        evidence = evidence._replace(**more)
        assert judge(evidence)[:2] == (kind, reason), more


@pytest.mark.parametrize("kind", ["slip", "lead", "reading"])
def test_the_first_procedure_tried_is_the_one_that_is_named(kind):
    keys = [("T", str(i), "x") for i in range(5)]
    ledger = audit.Ledger(dict.fromkeys(keys, audit.Printed("2.0")), dict.fromkeys(keys, 1))
    for name, value in ("first", 2.01), ("second", 2.02):
        getattr(ledger, f"try_{kind}")(name, dict.fromkeys(keys, value))
    cell = ledger.frame().loc[0]
    assert "first" in cell.note + cell.evidence and "second" not in cell.note + cell.evidence
    assert kind == "lead" or np.fmax(cell.with_slip, cell.other_reading) == 2.01


def test_the_guide_lists_every_reason():
    guide = (ROOT / "docs/audit.md").read_text("utf-8")
    section = guide.partition("## Reasons")[2].partition("\n## ")[0]
    assert set(re.findall(r"^\|[^|]*\| `(\w+)` \|", section, re.MULTILINE)) == set(Reason)


@pytest.mark.parametrize("paper", PAPERS)
def test_the_reasons_worked_out_for_the_last_ledger_without_them_are_those_of_today(paper):
    now = pd.read_csv(ROOT / "data/results" / paper / "ledger.csv")
    then = pd.read_csv(ROOT / "tests/released/0364dae/data/results" / paper / "ledger.csv")
    both = with_reasons(then).merge(now, on=[*audit.Key._fields, "verdict", "note", "evidence"])
    in_the_auditors_words = dict.fromkeys(["withheld", "never_confirmed"], "not_recorded")
    assert both.reason_x.tolist() == both.reason_y.replace(in_the_auditors_words).tolist()
    assert len(both)


def test_a_ledger_that_has_no_evidence_still_opens_with_reasons(monkeypatch):
    monkeypatch.chdir(ROOT / "tests/released/52c2b3d")
    ledger = Run("reader").results("burr12_fuzzy", "ledger", needs=["reason"])
    reasons = ledger.groupby("verdict").reason.agg(set)
    assert reasons.differs == {"not_recorded"} and reasons.impossible == {"proof"}
    assert reasons.reproduced == {"agrees"}
