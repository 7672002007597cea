"""Each bound turns at the last digit that rounding could account for, worked out by hand."""

from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from scipy import stats

import fuzzylib as fz
from fuzzylib import audit
from fuzzylib.audit import Printed as P

# A check of one printed number, then the last value that it allows, and the first that it refuses.
EDGES = {
    "MSE, high end": (lambda n: audit.mse_bound(n, 0.25, 0.1, 0.75), "0.250", "0.251"),
    "MSE, low end": (lambda n: audit.mse_bound(n, 0.75, 0.35, 1), "0.160", "0.161"),
    "MSE and bias": (lambda n: audit.mse_bound(n, 0, bias=P("-0.5")), "0.203", "0.201"),
    "mean above": (lambda n: audit.mse_bound(P("0.2"), 0.9, 0, 1, n), "0.100", "0.101"),
    "mean below": (lambda n: audit.mse_bound(P("0.2"), 0.3, 0, bias=n), "-0.300", "-0.301"),
    "RMSE above": (lambda n: audit.rmse_identity(n, P("-0.3"), P("0.4"), 10), "0.570", "0.571"),
    "RMSE below": (lambda n: audit.rmse_identity(n, P("0.3"), P("0.4"), 10), "0.416", "0.415"),
    "RMSE, no bias": (lambda n: audit.rmse_identity(n, P("0.0"), P("0.4"), 10), "0.332", "0.331"),
    "length above": (lambda n: audit.interval_length(n, P("1.0"), P("1.5")), "0.600", "0.601"),
    "length below": (lambda n: audit.interval_length(n, P("1.0"), P("1.5")), "0.400", "0.399"),
    "end above": (lambda n: audit.wald_end(n, P("5.0"), P("1.0"), 1, 0.8), "6.396", "6.397"),
    "end below": (lambda n: audit.wald_end(n, P("5.0"), P("1.0"), -1, 0.8), "3.834", "3.835"),
    "ratio above": (lambda n: audit.mse_ratio(n, P("1.0"), 2, 3), "9.450", "9.451"),
    "ratio below": (lambda n: audit.mse_ratio(n, P("1.0"), 2, 3), "3.800", "3.799"),
    "log length": (lambda n: audit.log_interval_length(n, P("1.0"), 0.8), "2.43", "2.42"),
    "centre": (lambda n: audit.log_interval_centre(P("1.0"), P("4.0"), n, 2), "0.062", "0.063"),
    "variance": (lambda n: audit.variance_bound(n, 0.204), "0.20", "0.19"),
}


@pytest.mark.parametrize("name", EDGES)
def test_a_bound_turns_where_rounding_ends(name):
    check, allowed, refused = EDGES[name]
    assert check(P(allowed)) is None and check(P(refused))


def test_a_proof_gives_the_numbers_that_it_rests_on():
    assert "(a miss of 0.012 beyond" in audit.interval_length(P("0.6123"), P("1.0"), P("1.5"))
    assert "(a miss of 120 beyond" in audit.interval_length(P("223"), P("100"), P("200"))
    assert audit.wald_end(P("9"), P("5.0"), P("2.0"), -1, 0.8).endswith("at 2.437")
    assert audit.mse_ratio(P("20"), P("2.0"), 2, 3).endswith(
        "10, but one set of estimates gives at most 9"
    )
    assert audit.mse_ratio(P("2"), P("2.0"), 2, 3).endswith("at least 4")


def test_the_gap_to_the_maximum_is_from_the_nearest_point_that_rounds_to_the_printed_one():
    sample = fz.Sample.exact([1, 2, 6])
    for text, nearest in ("2.0", 2.05 * 1.001), ("5", 4.5 * 0.999):
        gap = audit.likelihood_gap(sample, "exponential", {"scale": P(text)})
        assert gap == pytest.approx(3 * np.log(nearest / 3) + 9 / nearest - 3, rel=1e-6)


class Lognormal(fz.Family):
    name, parameters, real_parameters = "lognormal", ("mu", "sigma"), ("mu",)

    def log_survival(self, x, mu, sigma):
        return stats.norm.logsf(np.log(x), mu, sigma)

    def log_density(self, x, mu, sigma):
        return stats.norm.logpdf(np.log(x), mu, sigma) - np.log(x)


@pytest.mark.parametrize(
    ("mu", "nearest"),
    [
        ("-3.000", -2.9995 * 0.999),
        ("-0.500", -0.5005 * 1.001),
        ("0.000", -0.0005 * 1.001),
        ("-1.000", -1),
        ("<-3", -3 * 0.999),
        (">-3", -1),
    ],
)
def test_the_gap_for_a_parameter_that_may_be_negative(mu, nearest):
    """The logarithms have the mean -1 and the variance 1, and sigma is free to be its best."""
    sample = fz.Sample.exact(np.exp([-2, -2, 0, 0]))
    gap = audit.likelihood_gap(sample, Lognormal(), {"mu": P(mu), "sigma": P(">0.1")})
    assert gap == pytest.approx(2 * np.log(1 + (nearest + 1) ** 2), abs=1e-6)


def test_a_negative_estimate_of_a_positive_parameter_is_infinitely_far_from_the_maximum():
    sample = fz.Sample.exact([1, 3])
    assert audit.likelihood_gap(sample, "exponential", {"scale": P("-2.0")}) == np.inf


def test_the_information_in_two_crisp_classes_is_binomial():
    classes = fz.Partition([[0, 0, 1, 1], [1, 1, np.inf, np.inf]])
    p = 2.0**-3
    bound = audit.information_bound(classes, "lomax", ("scale",), shape=3, scale=1)
    assert bound == pytest.approx({"shape": p * (1 - p) / (p * np.log(2)) ** 2})


@pytest.mark.parametrize(
    ("text", "low", "high", "digits"),
    [
        ("-0.020", -0.0205, -0.0195, 2),
        ("0.0", -0.05, 0.05, 0),
        ("≥5", 5, np.inf, 1),
        ("<.1", -np.inf, 0.1, 1),
    ],
)
def test_what_a_printed_number_stands_for(text, low, high, digits):
    number = P(text)
    assert (number.low, number.high, number.digits) == pytest.approx((low, high, digits))


def test_the_outcome_of_each_formula_is_counted_and_shown(monkeypatch):
    shown = []
    monkeypatch.setattr("fuzzylib.audit._formulas.formulas.display", lambda m: shown.append(m.data))
    formulas = audit.Formulas(
        {"1": "x + x = 2x", "A": "x x = x^2", "B": "0 = x - x", "2": r"x = x \qquad y = y"}
    )
    formulas.verify("1", "A")
    formulas.verify("B", paper="Section 2")
    formulas.erratum("2", r"x = \boxed{2}x", "None.")
    formulas.summary()
    assert len(formulas) == 3 and formulas.errata().right.tolist() == ["x = x"]
    assert "| (A) | holds; a step of ours |" in shown[-1] and "paper's (Section 2) |" in shown[-1]
    x = sp.Symbol("x", positive=True)
    formulas.check("(5)", x, x, show=False)
    formulas.check("(6)", x**3, x**3)
    assert shown[-2] == "**(5)** agrees with the paper." and "x^{3}" in shown[-1]


def test_a_derived_integral_is_evaluated_over_an_observation():
    x, k = sp.symbols("x k", positive=True)
    integral = sp.Integral(x**k * sp.Function("mu")(x), x)
    value = audit.Formulas.evaluate(k * integral, fz.Sample.triangular(1, 2, 6), {k: 1})
    assert value == pytest.approx(2.5 * 3)  # the triangle's area, times its centroid


@pytest.mark.parametrize(
    ("level", "allowed", "refused"),
    [(0.95, [1.959964, 1.96], [1.95, 2]), (0.9, [1.644854, 1.645, 1.64, 1.65], [1.63, 1.96])],
)
def test_a_rounded_critical_value_is_allowed(level, allowed, refused):
    for side in -1, 1:
        for z in allowed + refused:
            end = P(f"{81.8745 + side * z * 8.6009:.4f}")
            proof = audit.wald_end(end, P("81.8745"), P("8.6009"), side, level)
            assert (proof is None) == (z in allowed)


def honest_checks(rng, printed):
    """Every check, on the results of one small study. ``printed`` types each of them."""
    truth, x = 1, rng.lognormal(rng.uniform(-1, 1), rng.uniform(0.01, 1), 10)
    errors, se = x - truth, x * rng.uniform(0.01, 0.5)
    bias, sd, mse = errors.mean(), errors.std(), np.mean(errors**2)
    low, high = (np.mean(x * np.exp(side * 1.96 * se / x)) for side in (-1, 1))
    grid = np.linspace(-1, 100, 2000)
    shifted, smaller = np.mean((errors + 1) ** 2), np.mean((errors - 1) ** 2)
    return [
        audit.mse_bound(printed(mse), truth, x.min(), x.max(), printed(bias)),
        audit.rmse_identity(printed(mse**0.5), printed(bias), printed(sd), 10),
        audit.interval_length(printed(high - low), printed(low), printed(high)),
        audit.wald_end(printed(bias - 1.96 * sd), printed(bias), printed(sd), -1),
        audit.mse_ratio(
            printed(4 * mse), printed(mse), rng.choice([0, 2]), rng.choice([2, np.inf])
        ),
        audit.mse_ratio(printed(0), printed(mse), 0, 0),
        audit.mse_hull(printed(mse), printed(shifted), grid, grid + 1),
        audit.mse_between(printed(mse), printed(smaller), printed(shifted)),
        audit.log_interval_length(printed(high - low), printed(se.mean())),
        audit.log_interval_centre(printed(low), printed(high), printed(bias), truth),
        audit.variance_bound(printed(mse), mse),
    ]


def test_no_check_accuses_honest_numbers_that_are_printed_as_bounds():
    rng = np.random.default_rng(1)

    def printed(value):
        room = rng.choice([0.001, 0.05, 3])
        return P(rng.choice([f"{value:.3f}", f"<{value + room:.3f}", f">{value - room:.3f}"]))

    for _ in range(100):
        assert list(filter(None, honest_checks(rng, printed))) == []


@pytest.mark.parametrize(
    ("check", "words"),
    [
        (lambda: audit.mse_bound(P("0.0004"), 0, bias=P("<0.05")), None),
        (lambda: audit.mse_bound(P("0.0004"), 0, bias=P("<-0.05")), "square of its bias"),
        (lambda: audit.mse_bound(P("<0.001"), 0, bias=P(">0.05")), "square of its bias"),
        (lambda: audit.rmse_identity(P("0.020"), P("<0.05"), P("0.020"), 1000), None),
        (lambda: audit.rmse_identity(P("0.010"), P("<0.05"), P("0.020"), 1000), "at least 0.0195"),
        (lambda: audit.rmse_identity(P("0.9"), P("0.30"), P("<0.40"), 1000), "and 0.5030"),
        (lambda: audit.interval_length(P("1.0"), P("<0.1"), P("2.0")), "at least 1.85 apart"),
        (lambda: audit.interval_length(P("3.0"), P(">0.1"), P("2.0")), "at most 1.95 apart"),
        (lambda: audit.wald_end(P("3.0"), P("1.00"), P("<0.1"), 1), "between 0.995 and 1.201"),
        (lambda: audit.mse_ratio(P("<0.1"), P("1.00"), 1, 2), "too small a ratio"),
        (lambda: audit.variance_bound(P("<0.01"), 0.02), "at most 0.5 times"),
    ],
)
def test_a_printed_bound_is_a_range_and_a_proof_speaks_of_it_so(check, words):
    assert words in check() if words else check() is None


def test_a_printed_bound_is_not_taken_for_a_value():
    with pytest.warns(UserWarning, match="<0.04 is only a bound"):
        rate = audit.convergence_rate([10, 100, 1000], [P("0.50"), P("0.05"), P("<0.04")])
    assert rate == pytest.approx(-1)
    with pytest.warns(UserWarning, match="only a bound"):
        assert np.isnan(audit.implied_estimates(P("<0.04"), 2)).all()


def test_a_mean_estimate_outside_its_range_is_judged_in_the_declared_sign():
    (reversed_bias,) = audit.declare({("T", "r", "bias"): P("0.30")}, scale=-1).values()
    assert "in [0, 1] at 1.2" in audit.mse_bound(P("0.2"), 0.9, 0, 1, P("0.30"))
    assert audit.mse_bound(P("0.2"), 0.9, 0, 1, reversed_bias) is None
    assert audit.mse_bound(P("0.2"), 0.1, 0, 1, reversed_bias)


@pytest.mark.parametrize("replications", [1, 7, 80, 333, 400, 1000])
@pytest.mark.parametrize(("out_of", "decimals"), [(1, 2), (1, 3), (100, 1)])
def test_a_whole_count_is_one_that_exact_fractions_can_round_to(replications, out_of, decimals):
    steps = out_of * 10**decimals
    shares = [Fraction(count * steps, replications) for count in range(replications + 1)]
    half = Fraction(1, 2)  # a tie may be rounded either way
    possible = {step for s in shares for step in (int(s), int(s) + 1) if abs(step - s) <= half}
    for step in range(-2, steps + 3):
        printed = P(f"{step / 10**decimals:.{decimals}f}")
        printed = audit.declare({("T", "r", "CP"): printed}, scale=out_of)["T", "r", "CP"]
        assert (audit.whole_count(printed, replications) is None) == (step in possible), printed


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0.9627", "the nearest are 0.962 and 0.963"),
        ("96.27", "the nearest are 96.2 and 96.3"),
        ("0.27%", "the nearest are 0.2 and 0.3"),
        ("101.0", "between 0 and 100"),
        ("-0.001", "between 0 and 1"),
        ("0.9620", None),
        ("96.3", None),
        ("0.27", None),
        ("<0.0001", None),
        (">99.95", None),
    ],
)
def test_a_rate_out_of_a_thousand(text, words):
    proof = audit.whole_count(P(text), 1000)
    assert words in proof if words else proof is None


def test_a_whole_count_uses_the_replications_that_were_declared_and_refuses_nonsense():
    (printed,) = audit.declare({("T", "r", "CP"): P("0.9627")}, replications=10_000).values()
    assert audit.whole_count(printed, 1000) is None
    with pytest.raises(ValueError, match="whole number"):
        audit.whole_count(P("0.95"), 0)
