"""What printed numbers imply about each other, or about the estimates behind them.

These need no simulation. A check returns a sentence, for :meth:`Ledger.note_contradiction` or
:meth:`Ledger.note_bound`, or None if rounding could account for what it sees.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..estimators.levels import normal_quantile
from .printed import Printed


def mse_ratio(mse: Printed, base: Printed, least_slope: float, most_slope: float) -> str | None:
    """The MSE of ``g(estimate)`` against the MSE, ``base``, of the same estimates.

    If the slope of ``g`` lies between two values in size, each error is multiplied by a factor
    between them. So the ratio of the MSEs lies between their squares, in every study.

    >>> mse_ratio(Printed("0.00287"), Printed("0.02869"), 1 / 4, 1 / 4)
    'the MSEs 0.00287 and 0.02869 have the ratio 0.1, but one set of estimates gives 0.0625'
    """
    low, high = least_slope**2, most_slope**2
    if mse.high >= low * base.low and mse.low <= high * base.high:
        return None
    ratio = mse.value / base.value if base.value else np.inf
    limit = (
        f"{low:.4g}"
        if low == high
        else f"at most {high:.4g}"
        if ratio > high
        else f"at least {low:.4g}"
    )
    seen = f"the MSEs {mse} and {base} have the ratio {ratio:.4g}"
    return f"{seen}, but one set of estimates gives {limit}"


def log_interval_length(length: Printed, se: Printed, level: float = 0.95) -> str | None:
    """A Wald interval, plain or on the log scale, is at least ``2 z`` standard errors long.

    On the log scale its length is ``2 estimate sinh(z se / estimate)``, and ``sinh(u) >= u``.
    The bound therefore holds for the mean length and the mean standard error too.

    >>> log_interval_length(Printed("0.38"), Printed("0.103"))
    'a mean standard error of 0.103 forces a mean length of at least 0.402, not 0.38'
    """
    least = 2 * normal_quantile(level) * se.low
    if length.high >= least:
        return None
    return (
        f"a mean standard error of {se} forces a mean length of at least {least:.3f}, not {length}"
    )


def log_interval_centre(low: Printed, high: Printed, bias: Printed, truth: float) -> str | None:
    """On the log scale an estimate is the geometric mean of its interval's ends.

    By the Cauchy-Schwarz inequality, the mean estimate is then at most the geometric mean of
    the mean ends.

    >>> log_interval_centre(Printed("1.01"), Printed("2.30"), Printed("0.075"), truth=1.5)
    'log-scale ends 1.01 and 2.30 allow a mean estimate of at most 1.530, but the bias gives 1.575'
    """
    most = np.sqrt(max(low.high, 0) * high.high)
    if most >= truth + bias.low:
        return None
    return (
        f"log-scale ends {low} and {high} allow a mean estimate of at most {most:.3f}, "
        f"but the bias gives {truth + bias.value:.3f}"
    )


def variance_bound(mse: Printed, bound: float, what: str = "the information bound") -> str | None:
    """An MSE against the least variance of an unbiased estimator. A biased one can go below it.

    >>> variance_bound(Printed("0.0081"), 4 / 200)
    'it is 0.4 times the information bound, 0.02'
    """
    if mse.high >= bound:
        return None
    return f"it is {mse.value / bound:.2g} times {what}, {bound:.3g}"


def convergence_rate(sizes: Sequence[float], mses: Sequence[Printed]) -> float:
    """The power of ``n`` with which printed MSEs fall. For a regular estimator it tends to -1.

    >>> round(convergence_rate([10, 100], [Printed("0.50"), Printed("0.05")]), 2)
    -1.0
    """
    return float(np.polyfit(np.log(sizes), np.log([mse.value for mse in mses]), 1)[0])


def implied_estimates(mse: Printed, truth: float) -> tuple[float, float]:
    """The two values that an estimate with no variance could have, given its MSE.

    An MSE that does not fall with ``n`` is mostly squared bias, so one of them is then close to
    the mean estimate.

    >>> implied_estimates(Printed("0.25"), truth=2)
    (1.5, 2.5)
    """
    return truth - mse.value**0.5, truth + mse.value**0.5
