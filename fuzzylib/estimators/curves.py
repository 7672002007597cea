r"""Functions of the parameters, with delta-method intervals.

If :math:`\log g` has the slopes :math:`s` in the log-parameters, whose covariance is :math:`V`,
then the variance of its estimate is about :math:`s^\top V s`.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .._progress import progress
from .._types import Array
from ..observations.checks import without_units
from .estimate import Estimate
from .levels import normal_quantile
from .profile import quantile_end

if TYPE_CHECKING:
    import pandas as pd

STEP = 0.01  # for the slopes, in standard errors


def _with_interval(found: Estimate, function: Callable[..., ArrayLike], level: float) -> Array:
    """Three rows: the estimates of a positive function, and their lower and upper ends."""
    family, z = found.problem.family, normal_quantile(level)

    def log_at(values: Array) -> Array:
        return np.log(np.atleast_1d(function(**dict(zip(family.parameters, values, strict=True)))))

    centre, free = log_at(found.params[0]), found.problem.free
    covariance = found.covariance[0][np.ix_(free, free)]
    if np.isnan(covariance).any():
        return np.exp(centre + np.array([[0], [np.nan], [np.nan]]))
    # Along the principal axes of V the errors are independent, so their squares add.
    variances, axes = np.linalg.eigh(covariance)
    variance = np.zeros_like(centre)
    for error, axis in zip(np.sqrt(np.maximum(variances, 1e-300)), axes.T, strict=True):
        step, ends = min(STEP * error, 1e-4), []
        for sign in 1, -1:
            moved, point = found.params[0].copy(), found.end.point[0].copy()
            point[free] += sign * step * axis
            moved[free] = found.problem.numerics.coordinates.values(point)[free]
            ends.append(log_at(moved))
        variance += (error * (ends[0] - ends[1]) / (2 * step)) ** 2
    margin = z * np.sqrt(np.where(np.isfinite(centre), variance, 0))
    return np.exp([centre, centre - margin, centre + margin])


@np.errstate(all="ignore")
def curve_with_interval(
    found: Estimate, curve: str, at: ArrayLike, level: float, given: float = 0.0
) -> pd.DataFrame:
    """The survival, hazard or quantile function. The survival is that from the age ``given``."""
    import pandas as pd

    name = "q" if curve == "quantile" else "t"
    at = np.atleast_1d(without_units(name, at).astype(float))
    if not (at >= 0).all():
        raise ValueError(f"the {curve} function needs values of 0 or more, not {at[~(at >= 0)][0]}")
    if curve == "hazard" and np.isinf(at).any():
        raise ValueError("the hazard function needs finite times")
    if not 0 <= given < np.inf:
        raise ValueError(f"the age given must be finite, and 0 or more, not {given}")
    family = found.problem.family

    def hazard_since(t: Array, **params: ArrayLike) -> Array:
        before = family.cumulative_hazard(given, **params) if given else 0
        return np.maximum(family.cumulative_hazard(t, **params) - before, 0)

    function = hazard_since if curve == "survival" else getattr(family, curve)
    values = _with_interval(found, lambda **params: function(at, **params), level)
    if curve == "survival":
        values = np.exp(-values[[0, 2, 1]])
    return pd.DataFrame(values.T, pd.Index(at, name=name), ["estimate", "low", "high"])


@np.errstate(all="ignore")
def profiled_quantiles(found: Estimate, shares: ArrayLike, level: float) -> pd.DataFrame:
    """Quantiles with profile-likelihood intervals, wherever there is any uncertainty."""
    if found.method == "moments":
        raise ValueError("a profile-likelihood interval needs a maximum-likelihood fit")
    table, z = curve_with_interval(found, "quantile", shares, level), normal_quantile(level)
    for i in np.flatnonzero(table.low < table.high):
        with progress(f"profiling the quantile at {table.index[i]:g}"):
            table.iloc[i, 1:] = [quantile_end(found, table.index[i], side) for side in (-z, z)]
    return table


@np.errstate(all="ignore")
def mean_with_interval(found: Estimate, level: float) -> pd.Series:
    """The mean life. It exists only if the tail index is above 1."""
    import pandas as pd

    family = found.problem.family
    tail, heaviest_tail, _ = _with_interval(found, family.tail_index, level)[:, 0]
    values = np.array([np.nan])
    if tail > 1:
        values = _with_interval(found, lambda **params: family.frozen(**params).mean(), level)[:, 0]
    if np.isnan(values[0]):  # SciPy too gives NaN, or a negative number, for a mean that diverges
        values = np.array([np.inf, np.nan, np.inf])
    if heaviest_tail <= 1:
        values[2] = np.inf
    return pd.Series(values, ["estimate", "low", "high"], name="mean")
