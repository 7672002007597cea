"""A pass counts only if its test was fair, and had the power to fail it."""

import numpy as np
import pytest
from small_ledgers import SIGNS, column, judged, normal, verdicts

from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.audit import Key, Printed


@pytest.mark.parametrize("size", [20, 50, 199])
def test_a_small_run_confirms_nothing_and_explains_nothing(size):
    published = column(*["1.500"] * 6)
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
        published = column(*texts)
        results = dict(zip(published, [0.482, 0.517, last], strict=True))
        assert audit.Ledger(published, results).frame().verdict[2] == verdict


def test_a_lone_digit_is_held_to_one_decimal():
    assert [verdicts(column("3"), value)[0] for value in (3.04, 3.07)] == [
        "reproduced",
        "undetermined",
    ]


@pytest.mark.parametrize("heading", ["SD", "AL", "anything"])
@pytest.mark.parametrize("printed", ["1.000", "1.020"])
def test_a_plain_number_in_a_simulated_table_gets_no_test(heading, printed):
    published = column("0.000") | (plain := column(printed, name=heading))
    key, results = next(iter(plain)), {Key("T", "0", "x"): sim.average(SIGNS)}
    exactly = "reproduced" if printed == "1.000" else "differs"
    for given, ours, verdict in (
        (published, 1.0, "undetermined"),
        (published, audit.Exact(1), exactly),
        (audit.declare(published, column=heading, exact=True), 1.0, exactly),
    ):
        assert audit.Ledger(given, results | {key: ours}, 1000).frame().verdict[1] == verdict
    assert verdicts(plain, SIGNS.std()) == ["undetermined"]
    assert verdicts(audit.declare(plain, replications=50), 1.0) == ["undetermined"]
    example = {Key("Example", "ML", heading): Printed(printed)}
    ledger = audit.Ledger(column("0.000") | example, results | dict.fromkeys(example, 1.0), 1000)
    assert ledger.frame().verdict[1] == exactly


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
    published = column("1.000", "5.000")
    ledger = audit.Ledger(published, dict.fromkeys(published, sim.mse(normal(1000), 0)), 1000)
    ledger.never_confirm("this moment does not exist", lambda key: True)
    assert ledger.frame().verdict.tolist() == ["undetermined", "differs"]
