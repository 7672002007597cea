import numpy as np
import pytest
import sympy as sp
from oracles import example

import fuzzylib as fz
from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.audit import Key
from fuzzylib.audit import Printed as P

A, B, C = (Key("T", row, "x") for row in "abc")
PUBLISHED = {A: P("1.00"), B: P("2.00"), C: P("3.00")}


def verdicts(ledger):
    return ledger.frame().verdict.tolist(), ledger.tables().verdict.item()


def test_a_slip_explains_its_block_and_a_reading_nothing():
    ledger = audit.Ledger(PUBLISHED, {A: 1, B: 4, C: 6}, 100)
    assert not ledger.try_reading("another reading", {A: 1, B: 5, C: 7})
    assert not ledger.try_slip("half right", {B: 2, C: 4})
    assert verdicts(ledger) == (["reproduced", "differs", "differs"], "differs")
    assert ledger.try_slip("halved", {B: 2, C: 3})
    assert verdicts(ledger) == (["reproduced", "explained", "explained"], "explained")
    assert ledger.frame().loc[1, ["rerun", "with_slip", "ratio", "note"]].tolist() == [
        4,
        2,
        0.5,
        "halved",
    ]
    assert ledger.attempts()["agree after"].tolist() == [1, 1, 2]


def test_proofs_and_missing_tests():
    ledger = audit.Ledger(PUBLISHED, {A: 1, B: np.nan}, 100)
    ledger.prove_impossible(A, None)
    assert verdicts(ledger) == (["reproduced", "undetermined", "undetermined"], "undetermined")
    ledger.prove_impossible(A, "a proof")
    assert verdicts(ledger)[1] == "impossible"
    ledger.withhold("another design")
    assert verdicts(ledger) == (["undetermined"] * 3, "undetermined")


def test_no_verdict_rests_on_one_wild_or_mostly_failed_replications():
    noise = np.random.default_rng(1).standard_normal(200)
    wild, failing = np.r_[noise[1:] + 1, 1e5], np.where(noise < 1, np.nan, noise)
    results = {A: sim.average(wild), B: sim.average(failing), C: sim.average(noise + 3)}
    assert verdicts(audit.Ledger(PUBLISHED, results, 200))[0] == ["undetermined"] * 2 + [
        "reproduced"
    ]


def test_a_table_allows_for_its_many_cells():
    measure = sim.average(np.tile([-1.0, 1.0], 500))  # the combined error is 0.0447
    published = {Key("T", str(i), "x"): P("0.000") for i in range(200)}
    for text, table in ("0.150", "reproduced"), ("0.300", "differs"):
        ledger = audit.Ledger(
            published | {A: P(text)}, dict.fromkeys([*published, A], measure), 1000
        )
        assert (verdicts(ledger)[0][-1], verdicts(ledger)[1]) == ("differs", table)


@pytest.mark.parametrize("seed", range(5))
def test_the_checks_never_accuse_honest_numbers(seed):
    rng = np.random.default_rng(seed)
    for x in rng.normal(rng.uniform(-1, 1), rng.uniform(0.01, 2), (200, 10)):
        like = P(rng.choice(["0.1", "0.001"])).like
        mean, sd, mse = x.mean(), x.std(ddof=rng.integers(2)), np.mean(x**2)
        assert audit.rmse_identity(like(mse**0.5), like(mean), like(sd), 10) is None
        assert audit.mse_bound(like(mse), 0, x.min(), x.max(), like(mean)) is None
        assert audit.interval_length(like(np.ptp(x)), like(x.min()), like(x.max())) is None
        assert audit.wald_end(like(mean - 1.959964 * sd), like(mean), like(sd), -1) is None


def test_the_checks_catch_what_is_impossible():
    assert "0.6147" in audit.mse_bound(P("0.65021"), 0.216, 0, 1)
    assert "bias" in audit.mse_bound(P("0.010"), 0, bias=P("0.2"))
    assert "0.2968" in audit.rmse_identity(P("0.290"), P("0.062"), P("0.291"), 1000)
    assert "0.54" in audit.interval_length(P("0.56"), P("0.56"), P("1.10"))
    assert "6.549" in audit.wald_end(P("2.785"), P("4.938"), P("0.822"), 1)


def test_a_printed_mle_against_the_maximum():
    sample = fz.Sample.around(example("insulating_fluid_as_printed"), 0.05)
    assert audit.likelihood_gap(sample, "burr12", {"alpha": P("1.440"), "beta": P("0.354")}) < 1e-8
    gap = audit.likelihood_gap(fz.Sample.exact([1, 3]), "exponential", {"scale": P("1")})
    assert gap == pytest.approx(4 / 1.5 - 2 + 2 * np.log(1.5 / 2), abs=1e-3)


def test_a_fine_partition_has_the_information_of_exact_data():
    fine = fz.Partition.from_knots(np.geomspace(1e-4, 1e6, 2000))
    bound = audit.information_bound(fine, "lomax", shape=1, scale=1)
    assert bound == pytest.approx({"shape": 4, "scale": 12}, rel=1e-3)


@pytest.mark.parametrize(
    ("differences", "verdict"),
    [
        ((1, 1), "holds"),
        ((1, 0), "holds where resolved"),
        ((1, 1, 1, 1, -1), "mostly holds"),
        ((1, -1), "mixed"),
        ((0, -1), "fails"),
        ((0, 0), "unresolved"),
    ],
)
def test_claims(differences, verdict):
    claims, noise = audit.Claims(), np.random.default_rng(1).standard_normal(100)
    claims.compare("claim", {str(i): mean + noise for i, mean in enumerate(differences)})
    assert claims.frame().verdict.item() == verdict


def test_a_formula_check_can_fail_both_ways():
    x, k = sp.symbols("x k", positive=True)
    formulas, integral = audit.Formulas(), sp.Integral(x**k * sp.Function("mu")(x), x)
    right = sp.Integral(x**k * sp.log(x) * sp.Function("mu")(x), x)
    formulas.check("(1)", integral.diff(k), right)
    with pytest.raises(AssertionError, match="differs"):
        formulas.check("(2)", integral.diff(k, 2), right)
    with pytest.raises(AssertionError, match="agrees"):
        formulas.check("(3)", x * x, x**2, effect="none")
    formulas.check("(4)", x**2, x**3, effect="none")
    assert formulas.errata().to_numpy().tolist() == [["(4)", "x^{3}", "x^{2}", "none"]]
    with pytest.raises(AssertionError):
        formulas.confirm("value", 1, 1.001)
