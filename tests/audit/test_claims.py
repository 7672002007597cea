"""When a paper's conclusion is resolved, for it or against it."""

import numpy as np
import pytest
from benchmarks.ties import TIES, resolved_share
from scipy import stats
from small_ledgers import SIGNS, normal

from fuzzylib import audit
from fuzzylib import simulation as sim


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


def test_failed_replications_count_neither_for_nor_toward_a_claim():
    critical = stats.t.isf(0.005, 11) / 11**0.5
    assert claim(np.r_[0.98 * critical + SIGNS[:12], [np.nan] * 11]).verdict == "unresolved"
    assert claim(np.r_[1.02 * critical + SIGNS[:12], [np.nan] * 11]).verdict == "holds"
    assert (
        claim(np.r_[9 + SIGNS[:12], [np.nan] * 13]).verdict
        == claim(9 + SIGNS[:9]).verdict
        == "unresolved"
    )


@pytest.mark.parametrize("survivors", [3, 400])
def test_a_claim_cannot_rest_on_the_few_replications_that_did_not_fail(survivors):
    claims, gains = audit.Claims(), np.full(1000, np.nan)
    gains[:survivors] = 5 + 0.1 * normal(survivors)
    claims.compare("claim", {"gain": gains})
    verdict, evidence = claims.frame().loc["claim"]
    assert verdict == "unresolved" and "too few" in evidence


@pytest.mark.parametrize("unit", [1e-30, 1e-9, 1, 1e9, 1e30])
def test_the_unit_of_a_difference_does_not_matter(unit):
    noise = np.random.default_rng(1).normal(size=(2, 900))
    clear, close = unit * (1 + noise[0]), unit * noise[1]
    assert [claim(gain).verdict for gain in (clear, -clear, close)] == [
        "holds",
        "fails",
        "unresolved",
    ]
    assert claim(sim.average(clear) - sim.average(close)).verdict == "holds"
    assert claim(np.full(20, unit)).verdict == "holds"
    exact = claim(audit.Exact(2 * unit) - audit.Exact(3 * unit))
    assert exact.verdict == "fails" and f"({-unit:.3g}, exact)" in exact.evidence


def test_the_rounding_of_two_equal_results_resolves_nothing():
    exact = claim(audit.Exact(0.1 + 0.2) - audit.Exact(0.3))
    assert exact.verdict == "unresolved" and "(0, exact)" in exact.evidence
    total = np.random.default_rng(1).gamma(3, 1, 10_000)
    residue = (total / 3 - 0.1) ** 2 - (total * (1 / 3) - 0.1) ** 2
    assert stats.ttest_1samp(residue, 0).pvalue < 1e-9
    assert claim(residue).verdict == claim(np.zeros(20)).verdict == "unresolved"


@pytest.mark.parametrize("name", TIES)
def test_a_tie_is_seldom_resolved_however_skewed_its_differences(name):
    """A t-test resolves the first three in 3% to 10% of trials."""
    assert resolved_share(TIES[name], trials=1000) <= stats.binom.isf(0.01, 1000, 0.01) / 1000


def test_a_true_difference_is_still_resolved_against_a_heavy_tail_and_with_one():
    tie = TIES["equal MSEs, n = 5"]
    assert resolved_share(lambda rng, size: tie(rng, size) - 2, trials=100) >= 0.95
    assert resolved_share(lambda rng, size: tie(rng, size) + 0.5, trials=100) >= 0.95


def test_normal_differences_lose_little_of_the_t_tests_power():
    power = stats.nct.sf(stats.t.isf(0.005, 999), 999, 0.1 * 1000**0.5)
    found = resolved_share(lambda rng, size: rng.normal(0.1, 1, size), trials=1000)
    assert found == pytest.approx(power, abs=0.06)


def test_each_comparison_has_its_outcome():
    claims = audit.Claims()
    claims.compare("claim", {"a": SIGNS - 1, "b": SIGNS, "c": audit.Exact(1)})
    assert claims.comparisons().outcome.tolist() == ["against", "unresolved", "for"]


def test_a_pile_of_nearly_equal_differences_is_not_taken_for_the_start_of_a_wild_tail():
    rng = np.random.default_rng(1)
    gains = np.r_[rng.uniform(1, 2, 4000), 1 - 0.01 * rng.random(1000) ** 60]
    assert claim(gains).verdict == "holds" and claim(-gains).verdict == "fails"
