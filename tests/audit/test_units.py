"""A number's unit and scale come from the paper or the auditor, and never from our re-run."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from small_ledgers import SIGNS, column, frame, judged, verdicts

from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.audit import Key, Printed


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


def test_a_note_says_how_a_number_was_read_only_where_that_may_matter():
    hits = sim.average(np.arange(1000) < 950)
    assert frame(column("0.950"), hits).note[0] == frame(column("95.0"), rate(950)).note[0] == ""
    assert frame(column("95.0"), hits).note[0] == "our rate is given in the paper's unit"
    assert frame(audit.declare(column("0.5"), unit="proportion"), hits).note[0] == ""
    assert frame(column("5.0%", "7.0%"), audit.Exact(0.05)).note.str.contains(
        "percentage"
    ).tolist() == [False, True]


HITS = np.arange(1000) < 950


@pytest.mark.parametrize(
    "rate", [sim.coverage(np.where(HITS, -1, 1), 2, 0), sim.average(HITS), 100 * sim.average(HITS)]
)
def test_a_rate_is_read_in_the_papers_unit(rate):
    for text in "0.950", "95.0", "95%", "0.94":
        row = judged(text, rate)
        assert row.verdict == "reproduced" and row.ratio == pytest.approx(1, abs=0.02)
        assert audit.agreement(Printed(text), rate, 1000).agrees
    for text in "0.850", "85.0", "0.95%":
        assert judged(text, rate).verdict == "differs"


def test_a_rare_event_that_our_run_never_saw():
    never = np.zeros(1000, bool)
    for text, result in (
        ("0.001", sim.average(never)),
        ("0.001", sim.rate(1.0 * never)),
        ("0.1%", 100 * sim.rate(never)),
        ("0.1%", sim.coverage(never + 1.0, never + 2.0, 0)),
    ):
        assert judged(text, result).verdict == "reproduced"
    p = audit.agreement(Printed("0.1%"), 100 * sim.rate(never), 1000).p
    assert p == pytest.approx(2 * stats.betabinom.sf(0, 1000, 0.5, 1000.5))
    assert judged("0.1", 100 * sim.rate(never)).verdict == "undetermined"  # 0.1%, or 10%?
    assert judged("0.05", sim.average(never)).verdict == "differs"


ONES = np.arange(10_000) < 212


@pytest.mark.parametrize(
    "ours",
    [sim.mse(1.0 * ONES, 0), sim.bias(1 * ONES, 0), sim.average(1.0 * ONES)],
    ids=["mse", "bias", "average"],
)
def test_terms_that_are_all_zero_or_one_do_not_make_a_rate(ours):
    assert verdicts(column("2.0", "2.1"), ours) == ["differs"] * 2
    assert verdicts(column("0.020"), ours) == ["reproduced"]
    assert not audit.agreement(Printed("2.0"), ours, 1000).agrees
    assert verdicts(column("2.0"), sim.rate(1.0 * ONES)) == ["reproduced"]


def test_terms_that_are_all_zero_or_a_hundred_are_neither_a_rate_nor_already_scaled():
    ours = sim.mse(10.0 * ONES, 0)
    assert verdicts(column("0.021"), ours) == ["differs"]
    assert verdicts(audit.declare(column("212"), scale=100), ours) == ["reproduced"]


def n_times_mse(places, text="100.0"):
    """A paper prints 100 n MSE for each (table, n), and n MSE is 1."""
    keys = {Key(table, f"n={n}", "n MSE"): n for table, n in places}
    published = audit.declare(dict.fromkeys(keys, Printed(text)), scale=100)
    errors = np.tile([0, 2**0.5], 500)
    return audit.Ledger(
        published, {k: n * sim.mse(errors / n**0.5, 0) for k, n in keys.items()}, 1000
    )


def test_a_factor_of_ours_that_happens_to_equal_the_scale_is_not_taken_for_it():
    places = [("T", n) for n in (25, 50, 100)]
    found = n_times_mse(places).frame()
    assert set(found.verdict) == {"reproduced"} and found.rerun.tolist() == pytest.approx([100] * 3)
    assert set(n_times_mse(places, "1.000").frame().verdict[:2]) == {"differs"}
    assert n_times_mse(places, "1.000").frame().verdict[2] != "reproduced"


def test_where_nothing_shows_whose_factor_it_is_the_note_says_so():
    ledger = n_times_mse([("A", 50), ("B", 100)])
    assert ledger.frame().reason.tolist() == ["agrees", "unclear_scale"]
    assert "multiply its terms" in ledger.frame().note[1]
    assert n_times_mse([("B", 100)], "30.0").frame().verdict.item() == "differs"
    key = ("B", "n=100", "n MSE")
    assert np.isnan(audit.agreement(ledger.published[key], ledger.rerun[key], 1000).p)


def test_a_bound_warns_of_a_factor_of_ours_beyond_the_declared_scale():
    ledger = n_times_mse([("T", 50), ("T", 100)])
    for key in ledger.published:
        with pytest.warns(UserWarning, match="do not know of"):
            ledger.prove_impossible(key, audit.mse_bound(ledger.published[key], 0.5, 0, 1))
    assert ledger.counts().reproduced == 2


SKEWED = np.random.default_rng(1).exponential(1, 1000)


@pytest.mark.parametrize("scale", [-1, -100])
@pytest.mark.parametrize(
    "measure",
    [sim.average, sim.median, lambda x: audit.Exact(x.mean())],
    ids=["mean", "median", "exact"],
)
def test_a_negative_scale_is_the_test_of_the_reversed_errors(measure, scale):
    published = column(*(f"{scale * value:.4f}" for value in (1, 0.85, -1, 0.7)))
    declared = frame(audit.declare(published, scale=scale), measure(SKEWED))
    pd.testing.assert_frame_equal(declared, frame(published, measure(scale * SKEWED)), rtol=1e-3)
    assert declared.verdict[2] == "differs"


def test_a_measure_that_is_already_multiplied_gets_only_the_sign_of_a_negative_scale():
    published = audit.declare(column("-100", "100"), scale=-100)
    assert verdicts(published, 100 * sim.average(1 + SIGNS)) == ["reproduced", "differs"]


@pytest.mark.parametrize("ours", [sim.mse(SKEWED, 0), sim.rmse(SKEWED, 0), rate(950)])
def test_a_negative_scale_is_refused_for_what_cannot_be_negative(ours):
    with pytest.raises(ValueError, match="cannot be negative.*only the columns"):
        frame(audit.declare(column("1.0"), scale=-1), ours)


def test_the_bounds_allow_for_a_negative_scale():
    bias, bound = audit.declare(column("0.30", "<-0.3"), scale=-1).values()
    assert not audit.rmse_identity(Printed("0.50"), bias, Printed("0.40"), 1000)
    assert not audit.log_interval_centre(Printed("1.00"), Printed("4.00"), bias, truth=2.3)
    assert "at least 2.300" in audit.log_interval_centre(Printed("1.00"), Printed("4.00"), bound, 2)
    assert audit.mse_bound(Printed("0.05"), 0, bias=bound)
    assert not audit.mse_bound(Printed("0.088"), 0, bias=bias)
    assert "0.30 with its sign reversed" in audit.mse_bound(Printed("0.05"), 0, bias=bias)
