"""What printed numbers must satisfy, and what they imply. None of it needs a simulation.

A check returns a sentence, or None if rounding could account for what it sees. Give the sentence to
:meth:`Ledger.prove_impossible`, :meth:`Ledger.note_contradiction` or :meth:`Ledger.note_bound`.
The functions that return numbers give evidence only. All of them allow for a declared scale, so
give true values and bounds unscaled. A number that is printed as a bound, such as ``<0.05``, stands
for every value within it.
"""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from copy import copy

import numpy as np
from numpy.typing import ArrayLike

from ..estimators.fitting import fit
from ..estimators.levels import normal_quantile
from ..estimators.result import require_estimate
from ..families import FamilyLike, get_family
from ..likelihood.sampling import class_probabilities
from ..likelihood.total import derivatives, log_likelihood
from ..observations.partition import Partition
from ..observations.sample import Sample
from ._printed.number import Printed
from ._significance.agreement import ALLOWANCE, checked_replications
from ._significance.units import stated_scale

FINE_GRID = 50  # points; with fewer, an estimator could turn between two of them unseen


def _unscaled(printed: Printed) -> Printed:
    """The value that a number stands for, if the paper printed it on another scale."""
    scale = stated_scale(printed) or 1
    if scale == 1:
        return printed
    number = copy(printed)
    number.value, number.unit = printed.value / scale, printed.unit / abs(scale)
    number.low, number.high = sorted([printed.low / scale, printed.high / scale])
    if abs(scale) != 1 and not printed.is_percent:
        number.text += f"/{abs(scale):g}"
    if scale < 0:
        number.text += " with its sign reversed"
    return number


def _size(printed: Printed) -> Printed:
    """As :func:`_unscaled`, for an MSE or a standard error. Under ``<``, its range ends at 0."""
    number = copy(_unscaled(printed))
    if number.low == -np.inf:
        number.low = min(0.0, number.high)
    return number


def _critical_values(level: float) -> np.ndarray:
    """The normal quantile, and what a paper may round it to, such as 1.96, or 1.64 and 1.65."""
    z = normal_quantile(level)
    return np.array([z, round(z, 3), round(z, 2), round(round(z, 3) + 1e-9, 2)])


def _apart(printed: Printed, low: float, high: float) -> float:
    """How far a number lies outside a range, at the least, whatever its unprinted digits."""
    gap = max(low - printed.high, printed.low - high)
    return gap if gap > 1e-12 else 0.0


def _miss(gap: float) -> str:
    size = np.format_float_positional(gap, 2, fractional=False, trim="-")
    return f"a miss of {size} beyond rounding"


def _squared(printed: Printed) -> tuple[float, float]:
    """The least and the greatest square of a value that a number can stand for."""
    nearest_zero = max(printed.low, -printed.high, 0)
    return nearest_zero**2, max(-printed.low, printed.high) ** 2


def _in_words(low: float, high: float, digits: str = ".4g") -> str:
    """A range, of which one end may be infinite."""
    if low == -np.inf:
        return f"at most {high:{digits}}"
    if high == np.inf:
        return f"at least {low:{digits}}"
    return f"between {low:{digits}} and {high:{digits}}"


def _has_a_value(printed: Printed) -> bool:
    """Whether a number can be computed with, after a warning if it cannot."""
    if printed.is_bound:
        warnings.warn(f"{printed} is only a bound, so it is left out", stacklevel=2)
    return not printed.is_bound


def mse_bound(
    mse: Printed,
    truth: float,
    low: float = -np.inf,
    high: float = np.inf,
    bias: Printed | None = None,
) -> str | None:
    """An MSE is at least the squared bias, and at most the worst error within ``[low, high]``.

    The mean estimate, which is the truth plus the bias, must lie in that range too. If the paper's
    bias is the truth minus the estimate, first :func:`declare` a scale of -1 for it.

    Parameters
    ----------
    mse
        The printed MSE.
    truth
        The true value.
    low, high
        The least and the greatest value that the estimator can take.
    bias
        The printed bias of the same estimates, if there is one.

    Returns
    -------
    str or None
        A sentence that says what is wrong, or None if rounding could account for it.

    Examples
    --------
    An estimate of 0.5 that lies between 0 and 1 cannot have an MSE above 0.25.

    >>> [audit.mse_bound(audit.Printed(mse), 0.5, 0, 1) is None for mse in ("0.20", "0.30")]
    [True, False]
    """
    mse, bias = _unscaled(mse), bias and _unscaled(bias)
    ceiling = max(truth - low, high - truth) ** 2
    if mse.low > ceiling:
        return (
            f"an estimate in [{low:g}, {high:g}] of the value {truth:.4g} "
            f"has an MSE of at most {ceiling:.4g}"
        )
    if bias is not None and mse.high < _squared(bias)[0]:
        return f"an MSE cannot be below the square of its bias, {bias}"
    if bias is not None and _apart(bias, low - truth, high - truth):
        mean = f"{truth + bias.value:.4g}{' or beyond' if bias.is_bound else ''}"
        return (
            f"with the true value {truth:.4g}, a bias of {bias} puts the mean of estimates "
            f"in [{low:g}, {high:g}] at {mean}"
        )
    return None


def rmse_identity(rmse: Printed, bias: Printed, sse: Printed, replications: int) -> str | None:
    """``RMSE^2 = bias^2 + SSE^2``, whether the SSE divides by ``k`` or by ``k - 1``.

    Parameters
    ----------
    rmse, bias, sse
        The printed RMSE, bias, and standard deviation of the estimates.
    replications
        The size ``k`` of the paper's study.

    Returns
    -------
    str or None
        A sentence that says what is wrong, or None if rounding could account for it.

    Examples
    --------
    It returns None if the numbers can be right, and otherwise the proof that they cannot.

    >>> bias, sse = audit.Printed("0.30"), audit.Printed("0.40")
    >>> [audit.rmse_identity(audit.Printed(r), bias, sse, 1000) is None for r in ("0.50", "0.55")]
    [True, False]
    """
    rmse, bias, sse = _size(rmse), _unscaled(bias), _size(sse)
    replications = checked_replications(replications)
    (bias_low, bias_high), (sse_low, sse_high) = _squared(bias), _squared(sse)
    low, high = (bias_low + sse_low * (1 - 1 / replications)) ** 0.5, (bias_high + sse_high) ** 0.5
    if gap := _apart(rmse, low, high):
        forced = f"of at least {low:.4f}" if high == np.inf else _in_words(low, high, ".4f")
        return (
            f"bias {bias} and SSE {sse} force an RMSE {forced}, "
            f"so at least one of the three is wrong ({_miss(gap)})"
        )
    return None


def interval_length(length: Printed, low: Printed, high: Printed) -> str | None:
    """The mean length of intervals is the distance between their mean ends.

    Parameters
    ----------
    length, low, high
        The printed mean length, and the printed mean ends.

    Returns
    -------
    str or None
        A sentence that says what is wrong, or None if rounding could account for it.

    Examples
    --------
    It returns None if the numbers can be right, and otherwise the proof that they cannot.

    >>> low, high = audit.Printed("1.00"), audit.Printed("1.50")
    >>> [audit.interval_length(audit.Printed(n), low, high) is None for n in ("0.51", "0.60")]
    [True, False]
    """
    length, low, high = map(_unscaled, (length, low, high))
    least, most = high.low - low.high, high.high - low.low
    if gap := _apart(length, least, most):
        has_bound = low.is_bound or high.is_bound
        distance = _in_words(least, most) if has_bound else f"{high.value - low.value:.4g}"
        return (
            f"the ends {low} and {high} are {distance} apart, "
            f"so at least one of the three is wrong ({_miss(gap)})"
        )
    return None


def wald_end(
    end: Printed, estimate: Printed, se: Printed, side: int, level: float = 0.95
) -> str | None:
    """One end of a Wald interval (``side`` is -1 or 1), against its estimate and its SE.

    The paper may have rounded its critical value, as to 1.96.

    Parameters
    ----------
    end, estimate, se
        The printed end, estimate and standard error.
    side
        -1 for the lower end, and 1 for the upper.
    level
        The confidence level.

    Returns
    -------
    str or None
        A sentence that says what is wrong, or None if rounding could account for it.
    """
    end, estimate, se = _unscaled(end), _unscaled(estimate), _size(se)
    margins = side * np.outer(_critical_values(level), [se.low, se.high])
    least, most = estimate.low + margins.min(), estimate.high + margins.max()
    if not _apart(end, least, most):
        return None
    if estimate.is_bound or se.is_bound:
        return f"estimate {estimate} and SE {se} mean that this end is {_in_words(least, most)}"
    right = estimate.value + side * normal_quantile(level) * se.value
    return f"estimate {estimate} and SE {se} put this end at {right:.4g}"


def whole_count(printed: Printed, replications: int) -> str | None:
    """A rate, such as a coverage, is a whole count out of the replications.

    It is a proof only if the paper kept every replication, and averaged no rates. A number with no
    per cent sign or declared unit is read as a percentage if it passes 1, and otherwise as a
    proportion. The latter allows all that the former would.

    Parameters
    ----------
    printed
        The printed rate.
    replications
        The size of the paper's study, unless another was declared for this number.

    Returns
    -------
    str or None
        A sentence that says what is wrong, or None if rounding could account for it.

    Examples
    --------
    >>> whole_count(Printed("0.9627"), 1000)
    '0.9627 is no whole count out of 1,000 replications, for which the nearest are 0.962 and 0.963'
    >>> whole_count(Printed("96.3"), 1000) is None
    True
    """
    size = printed.facts.replications or checked_replications(replications)
    scale = stated_scale(printed) or (100 if printed.value > 1 else 1)
    if _apart(printed, 0, scale):
        return f"a rate lies between 0 and {scale:g}, and cannot be {printed}"
    # The counts that it could stand for, with a little room so that a tie can round either way.
    fewest, most = np.clip(np.array([printed.low, printed.high]) * size / scale, 0, size)
    below, above = np.floor(most + 1e-6), np.ceil(fewest - 1e-6)
    if above <= below:
        return None
    return (
        f"{printed} is no whole count out of {size:,} replications, "
        f"for which the nearest are {scale * below / size:g} and {scale * above / size:g}"
    )


def likelihood_gap(sample: Sample, family: FamilyLike, printed: Mapping[str, Printed]) -> float:
    """How far the log-likelihood near a printed MLE stays below the true maximum.

    It takes the best point that rounds to the printed one, within the numerical allowance.
    A gap above 0 shows that the printed point is not the MLE of these data.

    Parameters
    ----------
    sample
        The paper's data.
    family
        Anything that :func:`get_family` accepts.
    printed
        The printed estimate of every parameter, by name.

    Returns
    -------
    float
        The gap in log-likelihood, which is 0 or more. It is infinite if the family has no such
        point, as for a negative scale.

    Examples
    --------
    The MLE is 2, and the gap at a scale of 1 is ``3 (1 - log 2)``.

    >>> sample = fz.Sample.exact([1, 2, 3])
    >>> round(audit.likelihood_gap(sample, "exponential", {"scale": audit.Printed("1.0000")}), 2)
    0.92
    """
    from scipy.optimize import minimize

    printed = {name: _unscaled(number) for name, number in printed.items()}
    best = fit(sample, family)
    require_estimate(best, "a comparison with the maximum")
    ends = np.array([(number.low, number.high) for number in printed.values()])
    low, high = (ends + [-ALLOWANCE, ALLOWANCE] * np.abs(ends)).T
    is_positive = [name not in best.family.real_parameters for name in printed]
    low = np.where(is_positive, np.maximum(low, 1e-300), low)
    if (high < low).any():
        return np.inf
    # The search starts from the point nearest to the MLE. Its steps suit the room that it has.
    start = np.clip([best.params[name] for name in printed], low, high)
    step = np.fmin(high - low, [best.se[name] for name in printed])

    def gap(steps: np.ndarray) -> float:
        params = dict(zip(printed, np.clip(start + steps * step, low, high), strict=True))
        return float(best.loglik - log_likelihood(sample, family, **params))

    room = np.c_[low - start, high - start] / step[:, None]
    return max(float(minimize(gap, np.zeros(len(start)), bounds=room).fun), 0.0)


def information_bound(
    partition: Partition, family: FamilyLike, known: tuple[str, ...] = (), /, **params: float
) -> dict[str, float]:
    r"""``n`` times the least variance of an unbiased estimator, from data in a partition.

    It is evidence, not proof: a biased estimator can have a smaller MSE at some points.

    This is the Cramér-Rao bound, from the information
    :math:`\sum_j \nabla p_j \nabla p_j^\top / p_j` in one report, where :math:`p_j` is the chance
    of class :math:`j`.

    Parameters
    ----------
    partition
        The classes, whose memberships must sum to 1.
    family
        Anything that :func:`get_family` accepts.
    known
        The names of the parameters that are not estimated.
    **params
        The family's parameters, by name.

    Returns
    -------
    dict
        The bound for each of the other parameters.

    Examples
    --------
    Three labels keep less information than exact data, whose bound would be 1 here.

    >>> classes = fz.Partition.from_knots([0.5, 2, 8])
    >>> audit.information_bound(classes, "lomax", ("scale",), shape=1, scale=1)["shape"] > 1
    True
    """
    expected = partition.sample(class_probabilities(partition, family, **params))
    names = get_family(family).parameters
    free = [j for j, name in enumerate(names) if name not in known]
    information = -derivatives(expected, family, **params)[1][np.ix_(free, free)]
    variances = np.linalg.inv(information).diagonal()
    return {names[j]: float(variance) for j, variance in zip(free, variances, strict=True)}


def mse_ratio(mse: Printed, base: Printed, least_slope: float, most_slope: float) -> str | None:
    """The MSE of ``g(estimate)`` against the MSE, ``base``, of the same estimates.

    If the slope of ``g`` lies between two values in size, each error is multiplied by a factor
    between them. So the ratio of the MSEs lies between their squares, in every study.

    Parameters
    ----------
    mse, base
        The printed MSEs of ``g(estimate)``, and of the estimate.
    least_slope, most_slope
        The bounds on the size of the slope of ``g``.

    Returns
    -------
    str or None
        A sentence that says what is wrong, or None if rounding could account for it.

    Examples
    --------
    >>> mse_ratio(Printed("0.00287"), Printed("0.02869"), 1 / 4, 1 / 4)
    'the MSEs 0.00287 and 0.02869 have the ratio 0.1, but one set of estimates gives 0.0625'
    """
    mse, base = _size(mse), _size(base)
    low, high = least_slope**2, most_slope**2
    is_too_small = mse.high < low * base.low
    is_too_large = mse.low > (high * base.high if high else 0)  # the base may be unbounded
    if not (is_too_small or is_too_large):
        return None
    if low == high:
        limit = f"{low:.4g}"
    else:
        limit = f"at most {high:.4g}" if is_too_large else f"at least {low:.4g}"
    if mse.is_bound or base.is_bound:
        ratio = f"too {'large' if is_too_large else 'small'} a ratio"
    else:
        ratio = f"the ratio {mse.value / base.value if base.value else np.inf:.4g}"
    return f"the MSEs {mse} and {base} have {ratio}, but one set of estimates gives {limit}"


def _is_smooth(squares: np.ndarray) -> np.ndarray:
    """Whether a grid follows each row smoothly, in each of its steps.

    It does if the row moves the same way in the steps on both sides, and in one of them by between
    half and twice as much. So a grid may change its spacing.
    """
    moves = np.diff(squares)
    beside = np.pad(moves, [(0, 0), (1, 1)], mode="reflect")
    beside = np.array([beside[:, :-2], beside[:, 2:]])
    is_same_way = np.sign(beside) == np.sign(moves)
    is_alike = np.abs(beside - moves) <= np.minimum(np.abs(beside), np.abs(moves))
    return is_same_way.all(axis=0) & is_alike.any(axis=0)


def _lowest_heights(weights: np.ndarray, errors: np.ndarray) -> np.ndarray:
    """For each pair of weights, the least weighted sum of squared errors, on a grid or between.

    Within a step, a parabola dips by an eighth of its second difference. We allow half. Where the
    grid does not follow an error smoothly, that one may also be anywhere between its two ends,
    whatever the other does. One that changes sign passes 0.
    """
    squares = errors**2
    heights = weights @ squares
    bends = np.pad(np.abs(np.diff(heights, 2)), [(0, 0), (1, 1)], mode="edge")
    dips = np.maximum(bends[:, :-1], bends[:, 1:]) / 2
    jumps = ~_is_smooth(squares) * np.abs(np.diff(squares))
    to_zero = (np.diff(np.sign(errors)) != 0) * np.maximum(squares[:, :-1], squares[:, 1:])
    leeway = dips + np.abs(weights) @ np.maximum(jumps, to_zero)
    return (np.minimum(heights[:, :-1], heights[:, 1:]) - leeway).min(axis=1)


def mse_hull(
    first: Printed, second: Printed, first_errors: ArrayLike, second_errors: ArrayLike
) -> str | None:
    """Two MSEs from the same samples, where both estimators are functions of one statistic.

    Each sample gives a pair of squared errors, which is a point on one curve. The pair of MSEs is
    a mean of such points, so it lies in the curve's convex hull, whatever the samples and their
    number. We look for a straight line with the whole curve on one side, and the printed pair on
    the other.

    Parameters
    ----------
    first, second
        The two printed MSEs.
    first_errors, second_errors
        Each estimator's error, along a fine, ordered grid that covers the statistic's whole range.
        A coarse grid only weakens the check, and one of under 50 points finds nothing. But a short
        grid can make it accuse wrongly, as can one that misses a whole rise and fall of an error.

    Returns
    -------
    str or None
        A sentence that says what is wrong, or None if no such line is found.

    Examples
    --------
    Two estimates that are always 1 apart cannot both be close to the truth.

    >>> error = np.linspace(-50, 50, 10_001)
    >>> for mse in "0.20", "0.30":
    ...     print(audit.mse_hull(Printed(mse), Printed(mse), error, error + 1))
    no set of samples gives the two MSEs 0.20 and 0.20 together
    None
    """
    pair = _size(first), _size(second)
    errors = np.array([first_errors, second_errors], dtype=float)
    if errors.ndim != 2 or errors.shape[1] < 3 or not np.isfinite(errors**2).all():
        raise ValueError("give each estimator's finite error at three or more points of one grid")
    if (points := errors.shape[1]) < FINE_GRID:
        warnings.warn(
            f"a grid of {points} points is too coarse to show anything; give at least {FINE_GRID}",
            stacklevel=2,
        )
        return None
    angles = np.linspace(0, 2 * np.pi, 720, endpoint=False)
    sizes = [abs(mse.value) + mse.unit / 2 for mse in pair]
    weights = np.c_[np.cos(angles), np.sin(angles)] / sizes
    highest = np.where(weights > 0, [mse.high for mse in pair], [mse.low for mse in pair])
    printed = (weights * highest).sum(axis=1) + 1e-9
    lines = np.arange(len(angles))
    for step in 50, 7, 1:  # a few points of the curve rule most lines out
        gaps = (weights[lines] @ errors[:, ::step] ** 2).min(axis=1) - printed[lines]
        lines = lines[np.argsort(-gaps)[: np.count_nonzero(gaps > 0)]]
    for some in lines[:1], lines[1:]:  # the line with the widest gap usually settles it
        if some.size and (_lowest_heights(weights[some], errors) > printed[some]).any():
            return f"no set of samples gives the two MSEs {pair[0]} and {pair[1]} together"
    return None


def mse_between(middle: Printed, lower: Printed, upper: Printed) -> str | None:
    """The MSE of an estimate that lies between two others, in every sample.

    Its squared error is at most the larger of theirs, and so at most their sum. By Jensen's
    inequality, a posterior mean lies between two LINEX estimates of opposite signs, for any prior.

    Parameters
    ----------
    middle, lower, upper
        The printed MSEs of the three estimators, on the same samples.

    Returns
    -------
    str or None
        A sentence that says what is wrong, or None if rounding could account for it.

    Examples
    --------
    >>> mse_between(Printed("0.87"), Printed("0.40"), Printed("0.29"))
    'an estimate between two whose MSEs are 0.40 and 0.29 has an MSE of at most 0.69, not 0.87'
    """
    middle, lower, upper = map(_unscaled, (middle, lower, upper))
    if not _apart(middle, -np.inf, lower.high + upper.high):
        return None
    return (
        f"an estimate between two whose MSEs are {lower} and {upper} has an MSE of at most "
        f"{lower.value + upper.value:.4g}, not {middle}"
    )


def log_interval_length(length: Printed, se: Printed, level: float = 0.95) -> str | None:
    """A Wald interval, plain or on the log scale, is at least ``2 z`` standard errors long.

    On the log scale its length is ``2 estimate sinh(z se / estimate)``, and ``sinh(u) >= u``.
    The bound therefore holds for the mean length and the mean standard error too.

    Parameters
    ----------
    length, se
        The printed mean length, and the printed mean standard error.
    level
        The confidence level.

    Returns
    -------
    str or None
        A sentence that says what is wrong, or None if rounding could account for it.

    Examples
    --------
    >>> log_interval_length(Printed("0.38"), Printed("0.103"))
    'a mean standard error of 0.103 forces a mean length of at least 0.402, not 0.38'
    """
    length, se = _size(length), _size(se)
    least = 2 * _critical_values(level).min() * se.low
    if length.high >= least:
        return None
    return (
        f"a mean standard error of {se} forces a mean length of at least {least:.3f}, not {length}"
    )


def log_interval_centre(low: Printed, high: Printed, bias: Printed, truth: float) -> str | None:
    """On the log scale an estimate is the geometric mean of its interval's ends.

    By the Cauchy-Schwarz inequality, the mean estimate is then at most the geometric mean of
    the mean ends.

    Parameters
    ----------
    low, high, bias
        The printed mean ends, and the printed bias.
    truth
        The true value.

    Returns
    -------
    str or None
        A sentence that says what is wrong, or None if rounding could account for it.

    Examples
    --------
    >>> log_interval_centre(Printed("1.01"), Printed("2.30"), Printed("0.075"), truth=1.5)
    'log-scale ends 1.01 and 2.30 allow a mean estimate of at most 1.530, but the bias gives 1.575'
    """
    low, high, bias = map(_unscaled, (low, high, bias))
    most = np.sqrt(low.high * high.high) if min(low.high, high.high) > 0 else 0.0
    if most >= truth + bias.low:
        return None
    mean = f"{'at least ' if bias.is_bound else ''}{truth + bias.value:.3f}"
    return (
        f"log-scale ends {low} and {high} allow a mean estimate of at most {most:.3f}, "
        f"but the bias gives {mean}"
    )


def variance_bound(mse: Printed, bound: float, what: str = "the information bound") -> str | None:
    """An MSE against the least variance of an unbiased estimator. A biased one can go below it.

    Parameters
    ----------
    mse
        The printed MSE.
    bound
        The least variance, at the paper's sample size.
    what
        What to call the bound in the sentence.

    Returns
    -------
    str or None
        A sentence that says what is wrong, or None if rounding could account for it.

    Examples
    --------
    >>> variance_bound(Printed("0.0081"), 4 / 200)
    'it is 0.4 times the information bound, 0.02'
    """
    mse = _unscaled(mse)
    if mse.high >= bound:
        return None
    share = mse.value / bound
    if mse.is_bound:
        return f"it is at most {share:.2g} times {what}, {bound:.3g}"
    return f"it is {f'{share:.2g} times' if share < 0.95 else 'just below'} {what}, {bound:.3g}"


def convergence_rate(sizes: Sequence[float], mses: Sequence[Printed]) -> float:
    """The power of ``n`` with which printed MSEs fall. For a regular estimator it tends to -1.

    Parameters
    ----------
    sizes, mses
        The sample sizes, and the printed MSE at each.

    Returns
    -------
    float
        The least-squares slope of the log MSE against the log size. An MSE that is printed as a
        bound is left out, with a warning. With fewer than two left, the slope is NaN.

    Examples
    --------
    >>> round(convergence_rate([10, 100], [Printed("0.50"), Printed("0.05")]), 2)
    -1.0
    """
    pairs = zip(sizes, mses, strict=True)
    points = [(size, _unscaled(mse).value) for size, mse in pairs if _has_a_value(mse)]
    if len(points) < 2:
        return np.nan
    log_sizes, log_mses = np.log(points).T
    return float(np.polyfit(log_sizes, log_mses, 1)[0])


def implied_estimates(mse: Printed, truth: float) -> tuple[float, float]:
    """The two values that an estimate with no variance could have, given its MSE.

    An MSE that does not fall with ``n`` is mostly squared bias, so one of them is then close to
    the mean estimate.

    Parameters
    ----------
    mse
        The printed MSE.
    truth
        The true value.

    Returns
    -------
    tuple of float
        The truth minus, and plus, the root of the MSE. Both are NaN, with a warning, if it is
        printed as a bound.

    Examples
    --------
    >>> implied_estimates(Printed("0.25"), truth=2)
    (1.5, 2.5)
    """
    root = _unscaled(mse).value ** 0.5 if _has_a_value(mse) else np.nan
    return truth - root, truth + root
