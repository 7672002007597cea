"""When a procedure explains cells, and what is recorded of those that still differ."""

import numpy as np
import pytest
from benchmarks.decoys import explained_shares

from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.audit import Printed

KEYS = [("T", str(i), "x") for i in range(12)]


def ledger_of_twos():
    return audit.Ledger(dict.fromkeys(KEYS, Printed("2.000")), dict.fromkeys(KEYS, 1))


def matching(count):
    return {key: 2 if i < count else 3 for i, key in enumerate(KEYS)}


@pytest.mark.parametrize(("count", "explained"), [(12, 12), (11, 11), (10, 10), (9, 0), (1, 0)])
def test_a_procedure_explains_what_it_matches_if_that_is_most(count, explained):
    ledger = ledger_of_twos()
    assert ledger.try_slip("doubled", matching(count)) == bool(explained)
    frame = ledger.frame()
    assert frame.verdict.tolist() == ["explained"] * explained + ["differs"] * (12 - explained)
    assert ledger.residuals("doubled").residual.tolist() == [0] * count + [-1] * (12 - count)
    if 0 < explained < 12:
        assert frame.with_slip.iloc[-1] == 3 and ledger.tables().verdict.item() == "differs"
        assert frame.evidence.iloc[-1].startswith("no cause found: the procedure")


def test_a_lead_changes_no_verdict_and_the_strongest_evidence_is_kept():
    ledger = ledger_of_twos()
    ledger.try_slip("matches one by luck", {key: 2 if key == KEYS[-1] else 5 for key in KEYS})
    assert ledger.try_lead("a cut-off", matching(10))
    ledger.note_bound(KEYS[0], "too small")
    ledger.note_contradiction(KEYS[0], "not both")
    ledger.note_bound(KEYS[1], "too small")
    ledger.note_bound(KEYS[2], None)
    frame = ledger.frame()
    assert set(frame.verdict) == {"differs"} and not ledger.attempts().explains.any()
    assert frame.evidence[[0, 1, 2, 11]].tolist() == [
        "contradiction: not both",
        "bound: too small",
        "lead: a cut-off, which gives 2",
        "no cause found",
    ]


def test_another_seed_explains_nothing():
    """One cell is a false alarm by a hair, which a fresh run of the same method would pass."""
    noise = np.tile([-1.0, 1.0], 500)
    published = dict.fromkeys(KEYS, Printed("0.000")) | {KEYS[0]: Printed("0.140")}
    ledger = audit.Ledger(published, dict.fromkeys(KEYS, sim.average(noise)), 1000)
    again = sim.average(np.random.default_rng(1).permutation(noise) + 0.03)
    ledger.try_slip("nothing", dict.fromkeys(KEYS, again))
    assert ledger.frame().verdict[0] == "differs" and ledger.attempts()["agree after"].item() == 12


def test_cells_that_share_their_samples_are_one_piece_of_luck():
    rng, noise = np.random.default_rng(1), np.tile([-1.0, 1.0], 500)
    published = dict.fromkeys(KEYS, Printed("1.300")) | {KEYS[0]: Printed("9.000")}
    for draw, explains in (lambda: noise, False), (lambda: rng.permutation(noise), True):
        ledger = audit.Ledger(published, {key: sim.average(1 + draw()) for key in KEYS}, 1000)
        assert ledger.try_slip("up", {key: sim.average(1.3 + draw()) for key in KEYS}) == explains


@pytest.mark.slow
def test_decoys_seldom_explain_and_the_right_procedure_does():
    right, wrong = explained_shares(tables=15, decoys=20)
    assert right >= 0.8 and wrong <= 0.01


@pytest.mark.parametrize("seed", range(3))
def test_the_relations_never_accuse_honest_numbers(seed):
    rng = np.random.default_rng(seed)
    for _ in range(200):
        x, se = rng.lognormal(0, rng.uniform(0.01, 1), (2, 10))
        like, factor = Printed(rng.choice(["0.1", "0.001"])).like, np.exp(1.959964 * se / x)
        mse = like(np.mean((x - 1) ** 2))
        assert not audit.mse_ratio(like(np.mean((x / 4 - 1 / 4) ** 2)), mse, 1 / 4, 1 / 4)
        assert not audit.mse_ratio(like(np.mean((np.sin(x) - np.sin(1)) ** 2)), mse, 0, 1)
        assert not audit.variance_bound(mse, np.var(x))
        if factor.max() < 1e6:
            low, high = np.mean(x / factor), np.mean(x * factor)
            assert not audit.log_interval_length(like(high - low), like(se.mean()))
            assert not audit.log_interval_centre(like(low), like(high), like(x.mean() - 1), 1)
