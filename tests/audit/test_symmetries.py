"""A change of unit or of sign changes no verdict, and each count is the one made by hand."""

import numpy as np
import pytest
from scipy import stats

from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.audit import Printed
from fuzzylib.audit._significance.agreement import CellTest
from fuzzylib.audit._significance.pooled import pooled_test
from fuzzylib.audit._significance.tails import Tail
from fuzzylib.audit.attempts import Attempt

SIGNS = np.tile([-1.0, 1.0], 500)
LAWS = {"normal": stats.norm(1), "skewed": stats.gamma(0.5), "heavy": stats.pareto(1.6)}
MEASURES = {"mean": sim.average, "median": sim.median, "root": lambda x: sim.rmse(x, 0)}


def cell(value, measure, theirs=500):
    return CellTest(Printed(f"{value:.7e}"), measure, theirs)


def draws(law):
    return LAWS[law].rvs(1000, random_state=np.random.default_rng(1))


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_a_change_of_unit_scales_the_error_and_the_band(law, measure, unit):
    plain, scaled = (MEASURES[measure](size * draws(law)) for size in (1, unit))
    for factor in 0.9, 1.1, 1.5:
        one, other = (cell(factor * result.value, result) for result in (plain, scaled))
        assert other.p == pytest.approx(one.p, rel=1e-4) and other.se == pytest.approx(
            unit * one.se
        )
    assert np.divide(other.band, unit) == pytest.approx(one.band, rel=1e-3)
    assert (other.heavy, other.powerless) == (one.heavy, one.powerless)


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("measure", [sim.average, sim.median])
def test_a_change_of_sign_mirrors_the_test(law, measure):
    plain, mirrored = (measure(sign * draws(law)) for sign in (1, -1))
    for factor in 0.8, 0.95, 1.05, 1.3:
        one, other = (cell(factor * result.value, result) for result in (plain, mirrored))
        assert other.p == pytest.approx(one.p) and other.heavy == one.heavy
    assert other.band == pytest.approx((-one.band[1], -one.band[0]))


def test_the_error_of_a_root_follows_the_delta_method():
    errors = 7 * draws("normal")
    se_of_mean = np.std(errors**2) * (1 / 500 + 1 / 1000) ** 0.5
    root = np.mean(errors**2) ** 0.5
    assert cell(root, sim.rmse(errors, 0)).se == pytest.approx(se_of_mean / (2 * root))


def test_a_bounded_tail_reaches_as_far_as_its_fitted_law():
    tail = Tail(stats.genpareto(-0.3).ppf((np.arange(10_000) + 0.5) / 10_000), failures=False)
    assert tail.beyond(stats.genpareto(-0.3).isf(2e-4)) == pytest.approx(2e-4, rel=0.15)
    assert tail.beyond(1.1 / 0.3) == 0


def test_failures_leave_the_pooled_test_of_a_smaller_study():
    """Half of each study fails, so the test is that of two studies of half the size."""
    terms = 0.5 + draws("skewed")
    with_failures = sim.average(np.r_[terms, np.full(1000, np.nan)])
    for shared in False, True:
        (printed,) = audit.declare(
            {("T", "r", "x"): Printed("1.0800")}, shared_seed=shared
        ).values()
        ours = pooled_test([CellTest(printed, with_failures, 1000)] * 2)
        assert ours == pytest.approx(pooled_test([CellTest(printed, sim.average(terms), 500)] * 2))


def test_the_pooled_test_on_a_shared_stream():
    """The authors' errors add up in full, and ours, which are uncorrelated, in squares."""
    columns = SIGNS, np.repeat([-1.0, 1.0], 500)
    se = (1 / 250 + 1 / 1000) ** 0.5
    (printed,) = audit.declare(
        {("T", "r", "x"): Printed(f"{10 + 2 * se:.8f}")}, shared_seed=True
    ).values()
    pooled = pooled_test([CellTest(printed, sim.average(10 + c), 250) for c in columns])
    assert pooled.z == pytest.approx(4 * se / (2**2 / 250 + 2 / 1000) ** 0.5, rel=1e-5)


@pytest.mark.parametrize("unit", [0.01, 100])
@pytest.mark.parametrize(
    ("off", "flagged", "caught"), [(0, 0, 2), (4, 1, 1), (-4, 1, 1), (10, 1, 2)]
)
def test_the_calibration_plants_its_errors_six_standard_errors_away(unit, off, flagged, caught):
    key, se = audit.Key("T", "r", "x"), (2 / 1000) ** 0.5

    def study(shift):
        return lambda seed: {key: sim.average(unit * (10 + shift * se + SIGNS))}

    rates = audit.calibrate({key: Printed("0.1000000")}, study(0), study(off), 1000, 3, seed=1)
    counts = {"cells": 3, "flagged": 3 * flagged, "caught": 3 * caught}
    expected = counts | {"planted": 6, "tables": 3, "tables_flagged": 3 * flagged}
    expected |= {f"testable_{name}": count for name, count in counts.items()}
    assert rates.loc["all"].to_dict() == expected | {f"heavy_{name}": 0 for name in counts}


@pytest.mark.parametrize(
    ("second", "passes"),
    [(10 + SIGNS, True), (10 + SIGNS[:20], False), (np.full(1000, np.nan), False)],
    ids=["fair", "too few", "failed"],
)
def test_one_unfair_cell_stops_a_block_from_passing(second, passes):
    tests = {1: cell(10, sim.average(10 + SIGNS)), 2: cell(10, sim.average(second))}
    assert Attempt("slip", "any", tests, {}).passes == passes
    assert not Attempt("slip", "any", tests, {}, strays=1).passes
    assert not Attempt("slip", "any", {}, {}).passes


def test_a_procedure_in_the_table_of_attempts():
    keys = [(table, str(i), "x") for table in "AB" for i in range(3)]
    main = dict(zip(keys, [2, 2, 1, 1, 1, 1], strict=True))
    ledger = audit.Ledger(dict.fromkeys(keys, Printed("2.000")), main)
    ledger.try_slip("doubled", dict(zip(keys, [2, 4, 2, 2, 2, 1.5], strict=True)))
    row = ledger.attempts().reset_index().iloc[0]
    counts = ["cells", "agree before", "agree after", "differed", "of those, matched"]
    assert row[counts].tolist() == [6, 2, 4, 4, 3] and row["block"] == "A, B"
    assert row["median change, %"] == 100 and not (row["explains"] or row["block passes"])


def test_a_declaration_that_meets_no_cell_is_quoted():
    with pytest.raises(ValueError, match="meant by .*T.*n=30.*MSE"):
        audit.declare(
            {("T", "n=20", "MSE"): Printed("0.1")}, table="T", row="n=30", column="MSE", scale=10
        )
