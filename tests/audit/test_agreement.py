"""A quick calibration on a hard cell of each design. `make calibrate` is the full one."""

import numpy as np
import pytest

import fuzzylib as fz
from fuzzylib import audit
from fuzzylib import simulation as sim
from fuzzylib.audit import Printed

LABELS = fz.Partition.from_knots([0.05, 0.25, 0.5, 0.75, 1, 1.5, 2, 3])


def burr(rng, size):
    x = fz.get_family("burr12").sample((size, 25), rng, alpha=1.5, beta=0.5)
    fit = fz.fit(fz.Sample.around(x, 0.05), "burr12")
    return {
        f"{name} {label}": measure
        for name, truth in (("alpha", 1.5), ("beta", 0.5))
        for label, measure in sim.performance(
            fit.params[name], truth, fit.se[name], fit.intervals()[name]
        ).items()
    }


def from_labels(rng, size, family, n, fixed, **truth):
    counts = fz.draw_counts(fz.class_probabilities(LABELS, family, **truth), n, size, rng)
    fit = fz.fit(LABELS.sample(counts), family, fixed=fixed)
    return sim.performance(fit.params[fit.free[0]], truth[fit.free[0]])


def records(rng, size):
    return sim.performance(3 / rng.gamma(3, 1 / 2.32, size), 2.32)  # its MSE has infinite variance


def reliability(rng, size):
    estimates = fz.fuzzy_reliability("lomax", 1, 4, 0.2, shape=10 / rng.gamma(10, 2, size), scale=1)
    return sim.performance(estimates, 0.2599)


DESIGNS = {
    "burr": (burr, 1000, 1000, "0.001"),
    "lomax": (
        lambda rng, size: from_labels(rng, size, "lomax", 70, {}, shape=1, scale=1),
        1000,
        1000,
        "0.0001",
    ),
    "pareto": (
        lambda rng, size: from_labels(rng, size, "exppareto", 10, {"lam": 2}, beta=2, lam=2),
        2000,
        100,
        "0.0000001",
    ),
    "records": (records, 5000, 5000, "0.00001"),
    "reliability": (reliability, 5000, 5000, "0.0001"),
}


@pytest.mark.slow
def test_honest_cells_pass_and_planted_errors_are_caught():
    total = 0
    for design, ours, theirs, digits in DESIGNS.values():

        def study(size, design=design):
            return lambda seed: {
                ("T", "", k): m for k, m in design(np.random.default_rng(seed), size).items()
            }

        layout = {audit.Key(*key): Printed(digits) for key in study(20)(0)}
        total += audit.calibrate(layout, study(ours), study(theirs), theirs, 40, seed=1).loc["all"]
    assert total.flagged / total.cells <= 0.01
    assert (total.caught - total.heavy_caught) / (total.planted - 2 * total.heavy_cells) >= 0.95
    assert total.testable_caught / total.testable_cells / 2 >= 0.95
    assert total.heavy_flagged / total.heavy_cells <= 0.03
    assert total.tables_flagged / total.tables <= 0.02


def test_the_normal_case_is_the_two_sample_z_test():
    from scipy import stats

    measure = sim.average(stats.norm.ppf((np.arange(4000) + 0.5) / 4000))
    se = (1 / 1000 + 1 / 4000) ** 0.5
    test = audit.agreement(Printed(f"{2.5 * se:.8f}"), measure, 1000)
    assert (test.p, test.se) == pytest.approx((2 * stats.norm.sf(2.5), se), rel=0.02)


def test_a_wild_replication_cannot_hide_a_value_that_is_far_too_small():
    errors = np.r_[np.random.default_rng(1).standard_normal(999), 1e4]
    assert not audit.agreement(Printed("0.04"), sim.mse(errors, 0), 1000).agrees


def test_bounded_terms_do_not_pass_as_heavy_tailed():
    rng = np.random.default_rng(1)
    terms = np.minimum(0.001 * (rng.pareto(1, 5000) + 1), 0.2)
    assert not audit.agreement(Printed("0.03"), sim.average(terms), 5000).agrees


@pytest.mark.parametrize(
    ("text", "value", "agrees"),
    [("2.346", 2.3455, True), ("2.346", 2.34, False), ("2.3", 2.34, True), ("2.30", 2.34, False)],
)
def test_a_deterministic_result_gets_its_rounding_and_the_allowance(text, value, agrees):
    assert audit.agreement(Printed(text), value, 1).agrees == agrees


def test_printed_numbers_keep_their_last_digit():
    assert (Printed("0.290").low, Printed("-1.2e3").high) == pytest.approx((0.2895, -1150))
    assert Printed("0.290").like(0.0996).text == "0.100"
    for bad in "n/a", "nan", "":
        with pytest.raises(ValueError, match="not a printed number"):
            Printed(bad)
