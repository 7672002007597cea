"""A column that is ours but for a sign, a factor or a constant gets a hint, and no other does."""

import numpy as np
import pytest
from small_ledgers import column

from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.compendium import Run

MEANS = np.array([2.0, 1.0, 0.5, 0.25, 0.0])


def ledger_of(change, means=MEANS, seed=1):
    """The paper prints ``change`` of an honest study's results."""
    ours, theirs = np.random.default_rng(seed).normal(means, 0.3, (2, 1000, len(means)))
    published = column(*(f"{value:.3f}" for value in change(theirs.mean(axis=0))))
    return audit.Ledger(
        published, dict(zip(published, map(sim.average, ours.T), strict=True)), 1000
    )


def hints(ledger):
    return set(ledger.frame().note) - {""}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda x: -x, "ours with the sign reversed"),
        (lambda x: 100 * x, "about 100 times ours"),
        (lambda x: -x / 2, "about -0.5 times ours"),
        (lambda x: x + 1.5, "ours plus about 1.5"),
        (lambda x: x - 1.5, "ours minus about 1.5"),
    ],
)
def test_a_hint_names_the_change_and_changes_no_verdict(change, words):
    ledger = ledger_of(change)
    (hint,) = hints(ledger)
    assert words in hint and " or " not in hint
    alone = [audit.agreement(ledger.published[k], ledger.rerun[k], 1000) for k in ledger.published]
    cells = ledger.frame()
    assert cells.verdict.tolist() == ["reproduced" if a.agrees else "differs" for a in alone]
    assert set(cells.reason) <= {"agrees", "no_cause"}
    assert (cells.note != "").tolist() == (cells.verdict == "differs").tolist()


@pytest.mark.parametrize(
    ("change", "means"),
    [
        (lambda x: x, MEANS),
        (lambda x: 2 * x + 1, MEANS),
        (lambda x: x * [-1, -1, -1, 1, 1], MEANS),
        (lambda x: x * [2, 2, 2, 3, 2], MEANS),
        (lambda x: 2 * x, MEANS[:2]),
        (lambda x: x + [5, 9, 2, 7], np.zeros(4)),
        (lambda x: 0 * x, MEANS),
    ],
    ids=["honest", "both", "some signs", "one cell apart", "two cells", "ours is noise", "zeros"],
)
def test_no_hint_is_given_otherwise(change, means):
    assert not any(hints(ledger_of(change, means, seed)) for seed in range(5))


def test_a_true_factor_is_nearly_always_found():
    assert sum(bool(hints(ledger_of(lambda x: 1.5 * x, seed=seed))) for seed in range(40)) >= 39


def test_where_our_values_are_alike_both_changes_are_named():
    published = column("6.00", "6.00", "6.00")
    (hint,) = hints(audit.Ledger(published, dict.fromkeys(published, 3)))
    assert "about 2 times ours, or ours plus about 3" in hint


def test_a_hint_for_exact_results_reaches_the_notebook_and_the_report(tmp_path, monkeypatch):
    shown = []
    monkeypatch.setattr("fuzzylib.compendium.run.display", shown.append)
    published = column("12.3", "4.6", "0.8", "<0.1")
    ledger = audit.Ledger(published, dict(zip(published, [0.1234, 0.0456, 0.0078, 0], strict=True)))
    run, texts = Run("paper", tmp_path), ("title", "authors", "question", "holds", "conclusions")
    run.compare(ledger, "T", plot=False)
    run.report(ledger, audit.Claims(), audit.Formulas(), **dict.fromkeys(texts, "Text."))
    run.finish()
    sentence = "the column x is about 100 times ours"
    assert sentence in shown[0].data
    assert sentence in (tmp_path / "data/results/paper/report.html").read_text("utf-8")


def test_a_cell_that_depends_on_the_reading_is_still_part_of_its_column():
    ledger = ledger_of(lambda x: x * [2, 2, 2, 3, 2])
    odd_one = list(ledger.published)[3]
    ledger.try_reading("another", {odd_one: audit.Exact(ledger.published[odd_one].value)})
    assert ledger.frame().reason[3] == "other_reading"
    assert not ledger.frame().note.str.contains("hint").any()
