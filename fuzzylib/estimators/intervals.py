"""Confidence intervals for the parameters: Wald, profile likelihood and bootstrap."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._progress import progress
from .._types import Array, Seed
from .bootstrap import percentiles
from .estimate import Estimate
from .levels import normal_quantile
from .profile import profile_end

METHODS = {
    "wald": "Wald interval",
    "log": "Wald interval on the log scale",
    "profile": "profile-likelihood interval",
    "bootstrap": "percentile bootstrap interval",
}


class Intervals(dict[str, tuple[Any, Any]]):
    """``{name: (low, high)}``. ``failed`` counts bootstrap resamples that had no estimate."""

    failed = 0


def caption(method: str, level: float) -> str:
    """What the columns ``low`` and ``high`` mean."""
    return f"low, high: {100 * level:g}% {METHODS[method]}"


def _wald(found: Estimate, j: int, z: float, on_log_scale: bool) -> tuple[Array, Array]:
    """``value ± z se``, or ``value`` divided and multiplied by ``exp(z se / value)``."""
    value, margin = found.params[:, j], z * found.errors[:, j]
    if on_log_scale:
        factor = np.exp(margin / value)
        return found.problem.squeeze(value / factor), found.problem.squeeze(value * factor)
    return found.problem.squeeze(value - margin), found.problem.squeeze(value + margin)


@np.errstate(all="ignore")
def for_parameters(
    found: Estimate, method: str, level: float, resamples: int, seed: Seed
) -> Intervals:
    """See :meth:`Fit.intervals`."""
    if method not in METHODS:
        raise ValueError(f"unknown interval {method!r}; use {', '.join(METHODS)}")
    z, family, ends = normal_quantile(level), found.problem.family, Intervals()
    if method == "profile" and found.method == "moments":
        raise ValueError("a profile-likelihood interval needs a maximum-likelihood fit")
    if method == "bootstrap":
        low, high, ends.failed = percentiles(found, level, resamples, np.random.default_rng(seed))
    for j in found.problem.free:
        name = family.parameters[j]
        if method == "bootstrap":
            ends[name] = float(low[j]), float(high[j])
        elif method == "profile":
            with progress(f"profiling {name}"):
                ends[name] = profile_end(found, j, -z), profile_end(found, j, z)
        else:
            ends[name] = _wald(found, j, z, method == "log" and name not in family.real_parameters)
    return ends
