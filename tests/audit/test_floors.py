"""A number that rests on an open choice differs only if it is too small under every such choice."""

import numpy as np
import pytest

from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.audit import Key, Printed

SIZE = 1000
TREATMENTS = {  # what an honest author might do with the samples that have no estimate
    "the true value": np.nan_to_num,
    "left out": lambda errors: errors[~np.isnan(errors)],
    "a fixed value": lambda errors: np.nan_to_num(errors, nan=0.5),
}


def errors(rng, failures):
    """The errors of n/T for a rate of 1, where 70% of the samples have no estimate."""
    totals = -np.log(rng.random((SIZE, failures))).sum(axis=1)
    return np.where(rng.random(SIZE) < 0.7, np.nan, failures / totals - 1)


def audited(treatment, failures, studies, factor=1.0):
    """Many independent studies, each against a fresh re-run and the floor that it gives."""
    rng, printed, reruns, floors = np.random.default_rng(failures), {}, {}, {}
    for study in range(studies):
        key, ours = Key("T", str(study), "MSE"), errors(rng, failures)
        theirs = np.mean(TREATMENTS[treatment](errors(rng, failures)) ** 2)
        printed[key], reruns[key] = Printed(f"{factor * theirs:.5f}"), sim.mse(ours, 0)
        floors[key] = sim.mse(np.clip(np.nan_to_num(ours), -3, 3), 0)
    ledger = audit.Ledger(printed, reruns, SIZE)
    ledger.try_floor("no error where there is no estimate", floors)
    return ledger


@pytest.mark.parametrize("failures", [3, 20])
@pytest.mark.parametrize("treatment", TREATMENTS)
def test_honest_numbers_are_not_accused_however_missing_estimates_were_treated(treatment, failures):
    """The first treatment lies on the floor itself, where the level allows 0.3 in 200."""
    counts = audited(treatment, failures, 200).counts()
    assert counts.differs <= (2 if treatment == "the true value" else 0)
    assert counts.differs + counts.undetermined == 200


def test_a_number_far_under_the_floor_differs_though_most_estimates_are_missing():
    ledger = audited("the true value", 20, 20, factor=0.2)
    frame = ledger.frame()
    assert set(frame.reason) == {"below_floor"} and ledger.tables().verdict.item() == "differs"
    assert frame.floor.mean() == pytest.approx(0.3 * 22 / (19 * 18), rel=0.1)
    assert frame.evidence[0].startswith("floor: it is too small even with no error where")


def test_every_floor_must_rule_a_number_out_and_none_speaks_against_a_large_one():
    small, between, large = keys = [Key("T", row, "x") for row in "abc"]
    ledger = audit.Ledger(
        {small: Printed("1.00"), between: Printed("3.00"), large: Printed("9.00")},
        dict.fromkeys(keys, 5),
    )
    assert ledger.try_floor("one prior", dict.fromkeys(keys, 4)) == [small, between]
    assert ledger.try_floor("another", dict.fromkeys(keys, 2)) == [small]
    frame = ledger.frame()
    assert frame.reason.tolist() == ["below_floor", "open_choice", "open_choice"]
    assert frame.floor.tolist() == [2, 2, 2] and "even with another, at 2" in frame.evidence[0]


def test_a_mistyped_floor_is_refused_since_it_might_have_saved_a_number():
    ledger = audit.Ledger({Key("T", "a", "MSE"): Printed("1.00")}, {("T", "a", "MSE"): 5})
    with pytest.raises(ValueError, match="results of the floor match no printed one"):
        ledger.try_floor("a prior", {("T", "a", "MES"): 1})
