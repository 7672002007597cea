"""The laws behind a cell's test, against SciPy's distributions and against simulation."""

import numpy as np
import pytest
from scipy import stats

from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.audit import Printed
from fuzzylib.audit._significance.agreement import CELL_LEVEL, CellTest, allowance
from fuzzylib.audit._significance.pooled import pooled_test, worst_cell_passes
from fuzzylib.audit._significance.scatter import scatter_of, studentised_drift
from fuzzylib.audit._significance.tails import Tail, _generalized_pareto
from fuzzylib.audit.attempts import _really_moves

SIGNS = np.tile([-1.0, 1.0], 500)


def evenly(law, size):
    return law.ppf((np.arange(size) + 0.5) / size)


def cell(value, measure, theirs=1000, digits=8):
    return CellTest(Printed(f"{value:.{digits}f}"), measure, theirs)


def test_the_drift_and_skewness_of_a_studentised_difference():
    """Both studies draw exponential terms, whose skewness is 2."""
    rng, theirs, ours = np.random.default_rng(1), 30, 60
    terms = rng.exponential(size=(200_000, ours))
    gaps = rng.gamma(theirs, 1 / theirs, len(terms)) - terms.mean(axis=1)
    z = gaps / (terms.std(axis=1, ddof=1) * (1 / theirs + 1 / ours) ** 0.5)
    assert studentised_drift(2, theirs, ours) == pytest.approx(z.mean(), rel=0.12)


@pytest.mark.parametrize(("theirs", "is_exact"), [(100, False), (400, False), (100, True)])
def test_skewed_bounded_terms_give_pearsons_law_above_and_the_normal_law_below(theirs, is_exact):
    """The skewness is that of a difference of means, plus six times the drift."""
    terms = np.r_[np.zeros(180), np.full(20, 3.0)]
    scatter = scatter_of(sim.Measure(lambda: terms, exact=0.3 if is_exact else None), theirs)
    share = 0 if is_exact else 1 / 200
    spread, skew = 1 / theirs + share, stats.skew(terms)
    drift, se = skew * share / (2 * spread**0.5), terms.std() * spread**0.5
    law = stats.pearson3(skew * (theirs**-2 - share**2) / spread**1.5 + 6 * drift, drift)
    assert scatter.se == pytest.approx(se) and not scatter.heavy
    for z in 1, 3:
        assert scatter.at_least(0.3 + z * se) == pytest.approx(law.sf(z), rel=1e-6)
        assert scatter.at_most(0.3 - z * se) <= stats.norm.sf(z) * (1 + 1e-9)
    assert scatter.at_most(0.3 - se) > 0.1


def test_the_root_of_a_mean_is_tested_as_that_mean():
    errors = evenly(stats.norm(), 500)
    root, mean = (scatter_of(measure(errors, 0), 200) for measure in (sim.rmse, sim.mse))
    assert (root.at_least(1.1), root.at_most(0.9)) == pytest.approx(
        (mean.at_least(1.21), mean.at_most(0.81))
    )
    assert root.se == pytest.approx(mean.se / 2, rel=0.01) and root.at_least(-1.1) > 0.99


@pytest.mark.parametrize("shape", [0.1, 0.3])
def test_a_tail_is_fitted_as_the_generalized_pareto_law_that_it_is(shape):
    law = stats.genpareto(shape)
    tail = Tail(evenly(law, 10_000), failures=False)
    assert (tail.many, tail.few) == (300, 20)
    assert tail.shape == pytest.approx(shape, abs=0.012)
    assert tail.scale == pytest.approx(1 + shape * law.isf(0.03), rel=0.015)
    for chance in 0.3, 0.01, 1e-3, 1e-4:
        assert tail.beyond(law.isf(chance)) == pytest.approx(chance, rel=0.08)


def test_a_heavy_tail_is_made_two_standard_errors_heavier():
    terms = evenly(stats.pareto(1.25), 10_000)
    tail = Tail(terms, failures=False)
    assert tail.shape == pytest.approx(0.8 + 2 * 1.8 / 300**0.5, abs=0.012)
    hill = 1 / np.log((terms[-20:] - np.median(terms)) / (terms[-21] - np.median(terms))).mean()
    assert tail.power == pytest.approx(hill / (1 + 2 / 20**0.5), rel=1e-3)
    far = 100 * terms[-1]
    by_power = 20e-4 * ((far - tail.median) / (terms[-21] - tail.median)) ** -tail.power
    by_fit = 0.03 * stats.genpareto.sf(far, tail.shape, terms[-301], tail.scale)
    assert tail.beyond(far) == pytest.approx(min(by_power, by_fit)) and by_power != by_fit
    assert Tail(terms[::200], failures=False).many == 10


def test_a_run_that_barely_sees_an_infinite_variance_still_passes_honest_studies():
    """The MSE of a rate from three failures has the tail shape 2/3, which many runs understate."""
    rng = np.random.default_rng(1)

    def squared_errors(runs):
        return (3 / rng.gamma(3, 1, (runs, 1000)) - 1) ** 2

    honest, false_alarms = squared_errors(4000).mean(axis=1), []
    for terms in np.sort(squared_errors(400)):
        fitted_shape, _ = _generalized_pareto(terms[-94:] - terms[-95])
        if 0.5 < fitted_shape < 0.65:
            low, high = cell(1, sim.average(terms)).band
            false_alarms.append(np.mean((honest < low) | (honest > high)))
    assert len(false_alarms) > 30 and np.mean(false_alarms) < CELL_LEVEL


@pytest.mark.parametrize("side", [1, -1])
def test_failures_make_any_unbounded_tail_heavy(side):
    terms = side * evenly(stats.genpareto(0.2), 1000)
    assert (
        not cell(0, sim.average(terms)).heavy and cell(0, sim.average(np.r_[terms, np.nan])).heavy
    )
    assert not cell(0, sim.average(np.r_[evenly(stats.uniform(), 1000), np.nan])).heavy


def test_one_huge_term_or_several_bounded_ones_can_carry_a_mean():
    terms, theirs = evenly(stats.pareto(1.25), 2000), 500
    tail, mean, top = Tail(terms, False), terms.mean(), terms[-1]
    value = mean + 7.5 * (top - mean) / theirs
    free, bounded = (
        scatter_of(sim.Measure(lambda: terms, limits=(0, limit)), theirs) for limit in (np.inf, top)
    )
    by_one = theirs * tail.beyond(mean + 7.5 * (top - mean))
    by_eight = stats.poisson.sf(7, theirs * tail.beyond(mean + 7.5 / 8 * (top - mean)))
    assert free.at_least(value) - bounded.at_least(value) == pytest.approx(
        by_one - by_eight, rel=0.01
    )


def test_a_rate_follows_the_beta_binomial_law():
    hits, law = np.arange(200) < 30, stats.betabinom(80, 30.5, 170.5)
    for measure, hit in (sim.average(hits), 1), (100 * sim.average(hits), 100):
        scatter = scatter_of(measure, 80)
        for count in 0, 5, 20.2, 79.8:
            value, nearest = hit * count / 80, round(count)
            assert scatter.at_least(value) == pytest.approx(law.sf(nearest - 1), abs=1e-12)
            assert scatter.at_most(value) == pytest.approx(law.cdf(nearest))
        assert scatter.se == pytest.approx(hit * law.std() / 80, rel=0.004) and not scatter.heavy
        assert scatter.at_least(1.1 * hit) == scatter.at_most(-0.1 * hit) == 0


def test_a_median_is_tested_by_the_count_on_each_side():
    measure = sim.median(evenly(stats.norm(), 2500))
    assert measure.mcse == pytest.approx((np.pi / 2 / 2500) ** 0.5, rel=0.02)
    scatter, above = scatter_of(measure, 101), round(2500 * stats.norm.sf(0.3))
    assert scatter.se == pytest.approx((np.pi / 2 * (1 / 2500 + 1 / 101)) ** 0.5, rel=0.02)
    chance = stats.betabinom.sf(50, 101, above + 0.5, 2500.5 - above)
    assert (scatter.at_least(0.3), scatter.at_most(-0.3)) == pytest.approx((chance, chance))
    assert not scatter.heavy


@pytest.mark.parametrize(
    ("value", "unit", "room"),
    [(1, 1e-6, 1e-3), (-10, 1e-6, 2e-3), (50, 0.01, 5e-3), (1e4, 0.01, 0.1), (3, 1, 3e-3)],
)
def test_the_allowance_for_an_iteration(value, unit, room):
    assert allowance(value, unit) == pytest.approx(room)


def test_the_band_and_the_error_of_a_cell():
    exact = CellTest(Printed("1.0"), 1.02, None)
    assert (*exact.band, exact.detectable) == pytest.approx((0.96898, 1.07102, 0.05102))
    assert (exact.se, exact.mc_error) == pytest.approx((0.1 / 12**0.5, 0))
    test, reach = cell(5, sim.average(5 + SIGNS), digits=1), 2.968 * 0.002**0.5
    assert test.band == pytest.approx((4.95 - reach, 5.05 + reach), abs=2e-3)
    assert test.se == pytest.approx((0.002 + 0.01 / 12) ** 0.5)
    assert cell(5.1, sim.average(5 + SIGNS), digits=1).p == pytest.approx(
        2 * stats.norm.sf(0.05 / 0.002**0.5)
    )
    for side in 1, -1:
        skewed = cell(0, sim.average(side * evenly(stats.lognorm(1), 1000)))
        sides = [abs(end - skewed.value) for end in skewed.band][::side]
        assert skewed.detectable == sides[1] > sides[0]


def test_failures_shrink_the_papers_study_as_they_do_ours():
    assert cell(0, sim.average(np.r_[SIGNS, np.full(250, np.nan)]), 500).theirs == 400
    enough, too_few = (cell(0, sim.average(SIGNS[:size]), 10) for size in (10, 9))
    assert not enough.missing and too_few.missing == "few_successes"


@pytest.mark.parametrize(("largest", "is_dominated"), [(950, False), (1050, True)])
def test_one_replication_may_not_make_half_of_the_total(largest, is_dominated):
    test = cell(1, sim.average(np.r_[np.ones(1000), largest]), theirs=10**5)
    assert bool(test.powerless) >= is_dominated and not cell(0, sim.average(SIGNS)).powerless


def test_the_pooled_test_takes_off_the_drift_of_skewed_terms():
    """Copies of one cell count as one, so z is that cell's own error less its drift."""
    terms = 10 + np.r_[np.zeros(180), np.full(20, 3.0)]
    se = terms.std() * (1 / 100 + 1 / 200) ** 0.5
    drift = stats.skew(terms) / (400 * 0.015**0.5)
    for side in 1, -1:  # a negative value that is too large in size counts as too large
        pooled = pooled_test([cell(side * (10.3 + 2 * se), sim.average(side * terms), 100)] * 3)
        assert pooled == pytest.approx((2 - drift, 2 * stats.norm.sf(2 - drift)), rel=1e-5)


def test_the_pooled_test_weighs_a_value_by_its_distance_from_zero():
    rng, se = np.random.default_rng(1), (1 / 250 + 1 / 1000) ** 0.5
    other = rng.permutation(SIGNS)
    tests = [
        cell(10 + se, sim.average(10 + SIGNS), 250),
        cell(6 * se, sim.average(4 * se + other), 250),
    ]
    weight = (4 + 2 * 250 / 1250) / 10  # both studies together put it 4.4 errors from zero
    spread = np.std(SIGNS + weight * other)
    assert pooled_test(tests).z == pytest.approx((1 + 2 * weight) / spread, rel=1e-5)
    assert np.isnan(pooled_test(tests[:1]).p)
    coarse = [cell(10, sim.average(10 + SIGNS), digits=digits) for digits in (1, 2)]
    assert np.isnan(pooled_test(coarse).p) and pooled_test(coarse[1:] * 2).p == pytest.approx(1)


@pytest.mark.parametrize(("cells", "passes"), [(5, True), (3, False)])
def test_the_worst_cell_is_judged_among_its_fellows(cells, passes):
    worst = cell(stats.norm.isf(0.0005) * 0.002**0.5, sim.average(SIGNS))
    assert worst_cell_passes([worst, *[cell(0, sim.average(SIGNS))] * (cells - 1)]) == passes


@pytest.mark.parametrize(
    ("weak", "verdict"),
    [(0, "reproduced"), (2, "reproduced"), (3, "undetermined"), (6, "undetermined")],
)
def test_at_most_a_quarter_of_a_table_may_pass_without_power(weak, verdict):
    keys = [("T", str(i), "x") for i in range(8)]
    ledger = audit.Ledger(dict.fromkeys(keys, Printed("1.00")), dict.fromkeys(keys, 1))
    ledger.never_confirm("no such moment", lambda key: int(key.row) < weak)
    table = ledger.tables().loc["T"]
    assert table.verdict == verdict and table.note.startswith(f"{weak} of its") == bool(weak)


def test_a_ledgers_row():
    key, measure = ("T", "r", "x"), sim.average(np.r_[2 + SIGNS, np.nan])
    ledger = audit.Ledger({key: Printed("2.1000")}, {key: measure}, 1001)
    ledger.annotate("a remark", lambda key: True)
    row, se = ledger.frame().loc[0], 0.002**0.5
    names = ["rerun", "mcse", "difference", "ratio", "combined_se", "p", "failed"]
    expected = [2, 999**-0.5, 0.1, 1.05, se, 2 * stats.norm.sf(0.09995 / se), 1]
    assert row[names].tolist() == pytest.approx(expected, rel=1e-4)
    assert row.pass_low < row.rerun < row.pass_high and not row.heavy_tail
    assert row.note == "a remark; 1 of 1001 replications had no estimate"


@pytest.mark.parametrize(("failed", "verdict"), [(900, "reproduced"), (1100, "undetermined")])
def test_an_estimate_must_exist_in_most_samples(failed, verdict):
    key, measure = ("T", "r", "x"), sim.average(np.r_[SIGNS, np.full(failed, np.nan)])
    assert audit.Ledger({key: Printed("0.000")}, {key: measure}, 1000).frame().verdict[0] == verdict


def test_the_chance_that_an_unrelated_procedure_matches():
    """Each band is 0.104 wide, and such a procedure lands within 2 of the main value either way."""
    keys = [("T", str(i), "x") for i in range(5)]
    ledger = audit.Ledger(dict.fromkeys(keys, Printed("2.0")), dict.fromkeys(keys, 3))
    ledger.try_slip("less", {key: 2 if i else 1.5 for i, key in enumerate(keys)})
    ledger.try_reading("no help", dict.fromkeys(keys, 6))
    chance = ledger._records.attempts[0].chance
    assert chance == pytest.approx(stats.binom.sf(3, 5, 0.104 / 4), rel=0.01)
    assert ledger.attempts().to_numpy().tolist() == [
        ["less", "slip", "T", 5, 0, 4, 33.3, False, 5, 4, 2e-6, True, 0],
        ["no help", "reading", "T", 5, 0, 0, 100, False, 5, 0, 1, False, 0],
    ]


@pytest.mark.parametrize(("move", "verdict"), [(2.8, "differs"), (3.2, "explained")])
def test_a_procedure_must_move_a_cell_by_three_errors_of_the_two_runs(move, verdict):
    key, rng = ("T", "r", "x"), np.random.default_rng(1)
    for other in rng.permutation(SIGNS), np.tile(SIGNS, 2):
        noise = np.std(SIGNS - other) / 1000**0.5 if len(other) == 1000 else 0.0015**0.5
        ledger = audit.Ledger({key: Printed("0.160")}, {key: sim.average(SIGNS)}, 1000)
        ledger.try_slip("up", {key: sim.average(move * noise + other)})
        assert ledger.frame().verdict[0] == verdict


@pytest.mark.parametrize(("off", "explains"), [(1.5, True), (2.3, False)])
def test_near_misses_do_not_explain_a_block(off, explains):
    rng, keys = np.random.default_rng(1), [("T", str(i), "x") for i in range(12)]
    published = dict.fromkeys(keys, Printed("3.0000")) | {keys[0]: Printed("9.0000")}
    ledger = audit.Ledger(
        published, {k: sim.average(1 + rng.permutation(SIGNS)) for k in keys}, 1000
    )
    centres = 3 + off * 0.002**0.5 * SIGNS
    results = {
        k: sim.average(c + rng.permutation(SIGNS)) for k, c in zip(keys, centres, strict=False)
    }
    assert ledger.try_slip("tripled", results) == explains


@pytest.mark.parametrize(("size", "count"), [(12, 1), (1000, 4)])
def test_a_claim_is_resolved_by_a_t_test_at_a_shared_level(size, count):
    critical = stats.t.isf(0.005 / count, size - 1) / (size - 1) ** 0.5
    for factor, verdict in (0.98, "unresolved"), (1.02, "holds"), (-1.02, "fails"):
        claims = audit.Claims()
        claims.compare("claim", dict.fromkeys("abcd"[:count], factor * critical + SIGNS[:size]))
        assert claims.frame().verdict.item() == verdict
        assert claims.comparisons().iloc[0, 2:5].tolist() == pytest.approx(
            [factor * critical, (size - 1) ** -0.5, 0]
        )


@pytest.mark.parametrize(
    ("wins", "losses", "verdict"), [(3, 1, "mixed"), (1, 3, "mixed"), (1, 4, "mostly fails")]
)
def test_a_claim_that_goes_both_ways_names_its_worst_comparison(wins, losses, verdict):
    claims, values = audit.Claims(), [1] * wins + [-1] * (losses - 1) + [-2]
    claims.compare("claim", {str(value) + "x" * i: value for i, value in enumerate(values)})
    claims.state("a fact", False, "a computation")
    assert claims.frame().verdict.tolist() == [verdict, "fails"]
    assert claims.frame().evidence.iloc[0].endswith("x (-2, exact)")


def test_terms_that_never_vary_pass_only_their_own_value():
    always = sim.average(np.full(100, 2.5))
    passes = [audit.agreement(Printed(text), always, 100).agrees for text in ("2.4", "2.5", "2.6")]
    assert passes == [False, True, False]


@pytest.mark.parametrize(("shift", "moves"), [(0.01, False), (1, True)])
def test_a_procedure_moves_a_cell_only_by_more_than_the_noise(shift, moves):
    terms = 10 + np.random.default_rng(1).normal(size=(2, 1000)) + [[0], [shift]]
    main, other = (CellTest(Printed("10.0"), sim.average(row), 1000) for row in terms)
    assert _really_moves(other, main) == moves
