"""How a printed number is read comes from the paper or the auditor, and never from our re-run."""

import numpy as np
import pytest
from benchmarks.tables import shares_with_a_shared_seed
from scipy import stats

from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.audit import Key, Printed

SIGNS = np.tile([-1.0, 1.0], 500)  # their mean is 0, and the combined error of two studies 0.0447


def column(*texts, name="x"):
    return {Key("T", str(i), name): Printed(text) for i, text in enumerate(texts)}


def frame(published, result, replications=1000):
    return audit.Ledger(published, dict.fromkeys(published, result), replications).frame()


def verdicts(published, result):
    return frame(published, result).verdict.tolist()


def rate(hits):
    return sim.coverage(np.where(np.arange(1000) < hits, -1, 1), 2, 0)


@pytest.mark.parametrize("ours", [rate(10), sim.average(np.arange(1000) < 10)])
def test_a_unit_is_not_chosen_to_suit_our_result(ours):
    published = column("0.948", "0.951", "0.946")
    found = frame(published, ours)
    assert set(found.verdict) == {"differs"} and found.note.str.contains("proportion").all()
    assert set(verdicts(audit.declare(published, unit="percent"), ours)) == {"reproduced"}
    assert set(verdicts(column("0.948", name="CP (%)"), ours)) == {"reproduced"}
    assert set(verdicts(column("0.948", name="95% CP"), ours)) == {"differs"}


@pytest.mark.parametrize(
    ("texts", "hits", "expected"),
    [
        (["0.948", "9.48", "0.946"], 950, "rdr"),
        (["94.8", "0.948", "94.6"], 950, "rur"),
        (["94.8", "0.648", "94.6"], 950, "rdr"),
        (["0.4", "0.7", "1.2"], 8, "uuu"),
        (["0.948", "9.48"], 950, "ud"),
        (["0.8%", "0.7"], 8, "rr"),
    ],
)
def test_one_odd_number_leaves_its_column_alone(texts, hits, expected):
    assert "".join(verdict[0] for verdict in verdicts(column(*texts), rate(hits))) == expected


@pytest.mark.parametrize("ours", [sim.average(0.045 + SIGNS / 10), audit.Exact(0.05)])
def test_a_per_cent_sign_counts(ours):
    assert verdicts(column("5.0%", "0.05%"), ours) == ["reproduced", "differs"]
    assert audit.agreement(Printed("5.0%"), ours, 1000).agrees
    assert verdicts(audit.declare(column("0.05%"), scale=1), ours) == ["reproduced"]
    assert verdicts(column("5.0%"), 100 * sim.average(0.045 + SIGNS / 10)) == ["reproduced"]


def scaled_row(declared, ours):
    mse, bias = Key("T", "n=20", "MSE"), Key("T", "n=20", "bias")
    published = {mse: Printed("5.0"), bias: Printed("10.0")}
    published = audit.declare(published, scale=100) if declared else published
    errors = 0.1 + SIGNS / 5
    results = {mse: ours * sim.mse(errors, 0), bias: ours * sim.bias(errors, 0)}
    ledger = audit.Ledger(published, results, 1000)
    ledger.prove_impossible(mse, audit.mse_bound(published[mse], 0, bias=published[bias]))
    return ledger.frame()


@pytest.mark.parametrize("ours", [1, 100])
def test_a_declared_scale_reaches_the_test_and_the_bounds(ours):
    found = scaled_row(True, ours)
    assert found.verdict.tolist() == ["reproduced"] * 2
    assert found.rerun.tolist() == pytest.approx([5, 10])


def test_a_bound_on_an_undeclared_scale_warns_and_condemns_no_number_that_agrees():
    with pytest.warns(UserWarning, match="audit.declare"):
        assert scaled_row(False, 100).verdict.tolist() == ["reproduced"] * 2


def test_every_bound_allows_for_a_declared_scale():
    def times_100(text):
        (number,) = audit.declare(column(text), scale=100).values()
        return number

    x, P = times_100, Printed
    assert not audit.rmse_identity(x("50"), P("0.30"), x("40"), 1000)
    assert not audit.interval_length(x("50"), P("1.00"), P("150%"))
    assert not audit.wald_end(P("1.196"), P("1.000"), x("10.0"), 1)
    assert not audit.mse_ratio(x("1.00"), P("0.1600"), 1 / 4, 1 / 4)
    assert not audit.log_interval_centre(P("1.00"), P("4.00"), x("50"), 1.5)
    assert audit.log_interval_length(x("38"), P("0.103"))
    assert "0.4 times" in audit.variance_bound(x("0.80"), 0.02)
    assert "20/100" in audit.mse_bound(P("0.010"), 0, bias=x("20"))
    assert audit.implied_estimates(x("25"), 2) == (1.5, 2.5)
    assert audit.convergence_rate([10, 100], [x("50"), P("0.05")]) == pytest.approx(-1)


@pytest.mark.parametrize(
    ("level", "allowed", "refused"),
    [(0.95, [1.959964, 1.96], [1.95, 2]), (0.9, [1.644854, 1.645, 1.64, 1.65], [1.63, 1.96])],
)
def test_a_rounded_critical_value_is_allowed(level, allowed, refused):
    for side in -1, 1:
        for z in allowed + refused:
            end = Printed(f"{81.8745 + side * z * 8.6009:.4f}")
            proof = audit.wald_end(end, Printed("81.8745"), Printed("8.6009"), side, level)
            assert (proof is None) == (z in allowed)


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


def test_a_column_has_its_own_replications():
    published = audit.declare(column("0.20", "0.20"), row="0", replications=50)
    assert verdicts(published, sim.average(SIGNS)) == ["reproduced", "differs"]


def test_cells_left_out_on_purpose_raise_no_alarm():
    published = audit.declare(column("1.00", "2.00"), row="1", left_out="it needs their data")
    ledger = audit.Ledger(published, {("T", "0", "x"): 1, ("T", "9", "x"): 9})
    assert ledger.frame().note[1] == "not re-run, on purpose: it needs their data"
    assert ledger.unpaired().lacks.tolist() == ["a printed value"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"column": "y", "scale": 10}, r"nearest is T \| 0 \| x"),
        ({"where": lambda key: False, "scale": 10}, "that condition"),
        ({"unit": "%"}, "unit of"),
        ({"unit": "percent", "scale": 100}, "or else a scale"),
        ({"scale": 0}, "positive"),
        ({"replications": 2.5}, "whole number"),
        ({"table": "T"}, "nothing was declared"),
    ],
)
def test_a_faulty_declaration_is_refused(options, words):
    with pytest.raises(ValueError, match=words):
        audit.declare(column("1"), **options)


def test_declaring_changes_only_its_result_and_adds_up():
    original = column("1", "2")
    twice = audit.declare(audit.declare(original, scale=10), row=" 1", replications=5)
    assert [number.facts[:2] for number in twice.values()] == [(10, None), (10, 5)]
    assert all(number.facts.scale is None for number in original.values())


@pytest.mark.parametrize(
    ("shared", "verdict"), [(None, "undetermined"), (False, "differs"), (True, "reproduced")]
)
def test_a_table_that_leans_may_come_from_one_stream(shared, verdict):
    """Nine independent cells are each 1.5 standard errors high."""
    rng, published = np.random.default_rng(1), column(*[f"{10 + 1.5 * 0.002**0.5:.5f}"] * 9)
    published = published if shared is None else audit.declare(published, shared_seed=shared)
    results = {key: sim.average(10 + rng.permutation(SIGNS)) for key in published}
    table = audit.Ledger(published, results, 1000).tables().loc["T"]
    assert table.verdict == verdict
    if shared:  # their half of the variance is 81 / 2, and ours 9 / 2
        assert table.pooled_p == pytest.approx(2 * stats.norm.sf(13.5 / 45**0.5), rel=0.05)


@pytest.mark.slow
def test_honest_tables_from_a_seed_that_is_reset_seldom_differ():
    shares = shares_with_a_shared_seed(150)
    assert shares[None] <= 0.03 and shares[True] <= 0.03 and shares[False] > 0.2


@pytest.mark.parametrize("draw", [lambda u: u, lambda u: u < 0.5], ids=["values", "hits"])
def test_a_generator_made_inside_an_experiment_is_noticed(draw, recwarn):
    sim.simulate(lambda rng, size: {"x": draw(rng.random(size)), "y": [1] * size}, [{}], 1200, 1)
    assert not recwarn
    with pytest.warns(UserWarning, match="'x' repeats itself every 500"):
        sim.simulate(lambda _, n: {"x": draw(np.random.default_rng(1).random(n))}, [{}], 700, 1)


def test_replications_by_time_points_are_refused():
    table = np.ones((50, 3))
    for use in (
        lambda: sim.mse(table, 0),
        lambda: sim.median(table),
        lambda: sim.coverage(table, table, 0),
        lambda: frame(column("1"), table),
        lambda: audit.Claims().compare("claim", {"a": table}),
    ):
        with pytest.raises(ValueError, match=r"shape \(50, 3\).*values\[:, j\]"):
            use()
    assert sim.average(table[:, :1]).replications == 50


def claim(*differences):
    claims = audit.Claims()
    claims.compare("claim", {str(i): values for i, values in enumerate(differences)})
    return claims.frame().loc["claim"]


def test_a_difference_of_two_means_keeps_its_error():
    a, b = sim.average(0.01 + SIGNS), sim.average(-SIGNS)
    assert claim(a - b).tolist() == [
        "unresolved",
        "0 of 1 for, 0 against; least favourable: 0 (0.01 ± 0.063)",
    ]
    with pytest.warns(UserWarning, match="plain number"):
        assert claim(a.value - b.value).verdict == "unresolved"
    two, three = (sim.mse(SIGNS, 0, exact=value) for value in (2, 3))
    assert claim(three.value - two.value, three - two).verdict == "holds"
    assert "-1, exact" in claim(two - three).evidence
    for difference, value in (a - two, -1.99), (two - a, 1.99), (a - 2, -1.99):
        assert (difference.value, difference.mcse) == pytest.approx((value, a.mcse))
    with pytest.raises(ValueError, match="same number"):
        a - sim.average(SIGNS[:10])


def test_an_infinite_loss_decides_a_comparison():
    a, b = np.where(np.arange(1000) < 300, np.inf, 0.1), 2 + SIGNS
    assert claim(b - a).verdict == claim(sim.mse(b, 0) - sim.mse(a, 0)).verdict == "fails"
    assert claim(a - b).verdict == "holds"
    assert claim(np.r_[b, np.inf, -np.inf]).verdict == "unresolved"
    assert "up to 30% of the replications failed" in claim(np.where(a > 1, np.nan, b)).evidence


@pytest.mark.parametrize(
    ("resolved", "verdict"), [(1, "unresolved"), (31, "unresolved"), (32, "holds where resolved")]
)
def test_a_claim_needs_half_of_its_comparisons(resolved, verdict):
    assert claim(*[1 + SIGNS] * resolved, *[SIGNS] * (64 - resolved)).verdict == verdict


def test_a_procedure_with_mistyped_keys_is_reported_and_explains_nothing():
    published = column(*["2.000"] * 5)
    ledger = audit.Ledger(published, dict.fromkeys([*published, ("T", "extra", "x")], 1))
    mistyped = {("T", str(i), "X" if i else "x"): 2 for i in range(5)}
    with pytest.warns(UserWarning, match=r"4 of the 5 results .* nearest to T \| 1 \| x"):
        assert not ledger.try_slip("doubled", mistyped)
    assert ledger.counts().differs == 5 and ledger.attempts()["stray results"].item() == 4
    assert ledger.try_slip("doubled", dict.fromkeys(ledger.rerun, 2))


@pytest.mark.parametrize(("measure", "power"), [(sim.mse, 2), (sim.rmse, 1)])
def test_the_pass_range_respects_a_known_bound(measure, power):
    errors = np.minimum(1e-4 * np.random.default_rng(1).pareto(0.9, 5000), 0.21)
    free, bound = (
        frame(column("0.0400"), measure(0.21 - errors, 0.21, **within), 5000).loc[0]
        for within in ({}, {"within": (0, 0.3)})
    )
    assert 0 <= bound.pass_low < bound.rerun < bound.pass_high < 0.21**power < free.pass_high
    assert bound.verdict == "differs"
    with pytest.raises(ValueError, match="beyond their limits"):
        measure([0.1, 0.5], 0.21, within=(0, 0.3))


def test_honest_studies_of_a_bounded_heavy_tail_still_pass():
    rng = np.random.default_rng(2)

    def study():
        return sim.mse(np.minimum(1e-3 * rng.pareto(1, 1000), 1), 0, within=(0, 1))

    tests = [audit.agreement(Printed(f"{study().value:.7f}"), study(), 1000) for _ in range(500)]
    assert np.mean([test.agrees for test in tests]) >= 0.99


def test_a_note_says_how_a_number_was_read_only_where_that_may_matter():
    hits = sim.average(np.arange(1000) < 950)
    assert frame(column("0.950"), hits).note[0] == frame(column("95.0"), rate(950)).note[0] == ""
    assert frame(column("95.0"), hits).note[0] == "our rate is given in the paper's unit"
    assert frame(audit.declare(column("0.5"), unit="proportion"), hits).note[0] == ""
    assert frame(column("5.0%", "7.0%"), audit.Exact(0.05)).note.str.contains(
        "percentage"
    ).tolist() == [False, True]


def test_a_lone_digit_is_held_to_one_decimal():
    assert [verdicts(column("3"), value)[0] for value in (3.04, 3.07)] == [
        "reproduced",
        "undetermined",
    ]


def test_failed_replications_count_neither_for_nor_toward_a_claim():
    critical = stats.t.isf(0.005, 11) / 11**0.5
    assert claim(np.r_[0.98 * critical + SIGNS[:12], [np.nan] * 11]).verdict == "unresolved"
    assert claim(np.r_[1.02 * critical + SIGNS[:12], [np.nan] * 11]).verdict == "holds"
    assert (
        claim(np.r_[9 + SIGNS[:12], [np.nan] * 13]).verdict
        == claim(9 + SIGNS[:9]).verdict
        == "unresolved"
    )
