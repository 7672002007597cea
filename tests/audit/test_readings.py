"""A verdict must survive the other readings, and the cell's own evidence."""

import numpy as np
import pytest

from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.audit import Printed

KEYS = [("T", str(i), "x") for i in range(5)]
SIGNS = np.tile([-1.0, 1.0], 500)


def ledger_of(values):
    return audit.Ledger(dict.fromkeys(KEYS, Printed("2.000")), dict(zip(KEYS, values, strict=True)))


def test_an_outcome_that_changes_with_the_reading_is_undetermined():
    ledger = ledger_of([2, 2, 1, 1, 1])
    ledger.try_reading("wider classes", dict(zip(KEYS, [2, 3, 2, 3, np.nan], strict=True)))
    frame = ledger.frame()
    assert frame.verdict.tolist() == [
        *("reproduced", "undetermined", "undetermined", "differs", "undetermined")
    ]
    assert frame.note[1].endswith("passes under ours, and fails with wider classes, which gives 3")
    assert "fails under ours, and passes with" in frame.note[2]


def test_a_table_does_not_differ_by_cells_that_depend_on_the_reading():
    ledger = ledger_of([2, 2, 2, 2, 1])
    assert ledger.tables().verdict.item() == "differs"
    ledger.try_reading("wider classes", {KEYS[4]: 2})
    assert ledger.tables().verdict.item() == "undetermined"
    ledger.prove_impossible(KEYS[4], "it is too large for any reading")
    assert ledger.frame().verdict.iloc[4] == "impossible"


def test_a_reading_whose_estimate_is_mostly_missing_gives_no_test():
    ledger = audit.Ledger({KEYS[0]: Printed("11.000")}, {KEYS[0]: sim.average(10 + SIGNS)}, 1000)
    ledger.try_reading("another", {KEYS[0]: sim.average(np.r_[SIGNS[:400], [np.nan] * 600])})
    assert ledger.frame().note.item().endswith("the estimate does not exist in most samples")


def test_no_cell_passes_against_its_own_evidence():
    ledger = ledger_of([2, 2, 2, 1, 1])
    ledger.try_slip("doubled", dict.fromkeys(KEYS, 2))
    for i in 1, 3:
        ledger.note_contradiction(KEYS[i], "it clashes")
        ledger.note_bound(KEYS[i + 1], "it is too small for the stated method")
    assert ledger.frame().verdict.tolist() == ["reproduced", *["undetermined"] * 3, "explained"]
    alone = ledger_of([2] * 5)
    alone.note_contradiction(KEYS[0], "it clashes")
    assert alone.tables().verdict.item() == "undetermined"


def test_a_claim_for_every_case_fails_by_one_exception():
    claims, gains = audit.Claims(), {str(i): audit.Exact(i - 0.5) for i in range(10)}
    claims.compare("generally", gains)
    claims.compare("always", gains, always=True)
    assert claims.frame().verdict.tolist() == ["mostly holds", "fails"]


U = np.geomspace(1e-6, 1e6, 3000)


def errors_at(u):
    return 5 / u - 2, 8 / (2 + u) - 2, 0.75 ** (5 / u) - 0.75**2


@pytest.mark.parametrize("seed", range(20))
def test_the_hull_never_accuses_real_samples_however_few_or_odd(seed):
    rng = np.random.default_rng(seed)
    u = rng.lognormal(rng.normal(1, 1), rng.uniform(0, 2), rng.choice([1, 2, 50]))
    mses = [Printed(f"{np.mean(error**2):.8f}") for error in errors_at(u)]
    curve = errors_at(U)
    for i, j in (0, 1), (0, 2), (1, 2):
        assert audit.mse_hull(mses[i], mses[j], curve[i], curve[j]) is None


@pytest.mark.parametrize(
    ("second", "is_possible"), [("0.95", False), ("1.05", True), ("8.8", True), ("9.3", False)]
)
def test_the_hull_of_two_estimates_one_apart_is_the_triangle_inequality(second, is_possible):
    """With an RMSE of 2 for the first, the second's lies between 1 and 3."""
    error = np.linspace(-30, 30, 30_001)
    finding = audit.mse_hull(Printed("4.000"), Printed(second), error, error + 1)
    assert (finding is None) == is_possible


ESTIMATORS = {
    "one apart": lambda u: (u - 3, u - 2),
    "shrunk": lambda u: (5 / u - 2, 8 / (2 + u) - 2),
    "capped": lambda u: (np.minimum(u, 4) - 3, np.maximum(u, 6) - 5),
    "within one step": lambda u: (np.minimum(0.1 / u, 2) - 1, np.minimum(0.1 / u, 6) - 1),
    "with jumps": lambda u: (1 + 2.0 * (u > 5.01), 1 + 2.0 * (u > 5.04)),
    "with a turn": lambda u: (u - 3, 4 * np.sin(u * np.pi / 5) ** 2 - 1),
}


@pytest.mark.filterwarnings("ignore:a grid of")
@pytest.mark.parametrize("points", [3, 5, 12, 50, 51, 400])
@pytest.mark.parametrize("name", ESTIMATORS)
def test_the_hull_never_accuses_real_samples_however_coarse_its_grid(name, points):
    rng, errors = np.random.default_rng(points), ESTIMATORS[name]
    curves = errors(np.linspace(0.01, 10, points))
    for _ in range(40):
        u = np.clip(rng.normal(10 ** rng.uniform(-2, 1), rng.choice([0, 0.2, 2]), 20), 0.01, 10)
        mses = [Printed(f"{np.mean(error**2):.8f}") for error in errors(u)]
        assert audit.mse_hull(*mses, *curves) is None


def test_the_hull_allows_for_a_zero_or_a_turn_between_two_points_of_its_grid():
    grid = np.arange(-30, 30) + 0.5
    assert audit.mse_hull(Printed("0.0000"), Printed("0.0000"), grid, 2 * grid) is None
    assert audit.mse_hull(Printed("0.0000"), Printed("1.0000"), grid, 1 + grid**2) is None
    assert audit.mse_hull(Printed("10.000"), Printed("90.000"), grid, 2 * grid)
    with_a_gap = np.r_[np.linspace(-1.1, -1, 30), np.linspace(1, 1.1, 30)]
    assert audit.mse_hull(Printed("0.10"), Printed("0.10"), with_a_gap, with_a_gap) is None
    jumps = np.where(grid > 0, 3, 1)  # one error may jump before the other, within a step
    assert audit.mse_hull(Printed("9.00"), Printed("1.00"), jumps, jumps) is None


def test_the_hull_is_sharp_on_a_fine_grid():
    error = np.linspace(-30, 30, 6001)
    assert audit.mse_hull(Printed("4.000"), Printed("0.995"), error, error + 1)
    wide = np.geomspace(1e-3, 1e9, 200)
    assert audit.mse_hull(Printed("1.000"), Printed("4.200"), wide, 2 * wide)


def test_the_hull_says_when_its_grid_is_too_coarse_to_show_anything():
    with pytest.warns(UserWarning, match="a grid of 5 points"):
        assert audit.mse_hull(Printed("9.0"), Printed("0.1"), range(5), range(5)) is None


def test_the_hull_needs_finite_errors():
    with pytest.raises(ValueError, match="finite error"):
        audit.mse_hull(Printed("1"), Printed("1"), [0, 1, np.inf], [0, 1, 2])


def test_an_mse_between_two_others_allows_for_rounding():
    outer = Printed("0.40"), Printed("0.29")
    assert audit.mse_between(Printed("0.70"), *outer) is None
    assert audit.mse_between(Printed("0.71"), *outer)


def test_an_untested_cell_and_a_contradicted_one_both_count_against_their_table():
    keys = [("T", str(i), "x") for i in range(40)]
    ledger = audit.Ledger(dict.fromkeys(keys, Printed("2.000")), dict.fromkeys(keys[1:], 2))
    ledger.note_contradiction(keys[1], "it is twice its neighbour")
    assert ledger.tables().note.item() == "2 of its 40 cells had no fair test"


def test_even_two_replications_stand_for_their_mean():
    ledger = audit.Ledger({KEYS[0]: Printed("2.0")}, {KEYS[0]: np.array([1.0, 4.0])}, 100)
    assert ledger.frame().rerun.item() == 2.5


def test_a_named_lead_is_shown_before_a_procedure_that_merely_matches():
    ledger = ledger_of([1, 1, 1, 1, 1])
    ledger.try_slip("a guess", dict(zip(KEYS, [2, 2, 2, 3, 3], strict=True)))
    ledger.try_lead("the lead", dict.fromkeys(KEYS, 2))
    assert ledger.frame().evidence[0].startswith("lead: the lead")
