"""Confidence intervals: Wald, profile likelihood, bootstrap, and the delta method."""

from __future__ import annotations

from statistics import NormalDist
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array, Seed
from ..likelihood.sampling import draw_ordered
from ..observations.sample import Sample
from .newton import RUNAWAY, STALLED, Optimum, maximise

if TYPE_CHECKING:
    import pandas as pd

    from .result import Fit

METHODS = {
    "wald": "Wald interval",
    "log": "Wald interval on the log scale",
    "profile": "profile-likelihood interval",
    "bootstrap": "percentile bootstrap interval",
}
REACH = 25.0  # how far a log-parameter is followed before its side counts as unbounded


class Intervals(dict[str, tuple[Any, Any]]):
    """``{name: (low, high)}``. ``failed`` counts bootstrap resamples that had no estimate."""

    failed = 0


def caption(method: str, level: float) -> str:
    """What the columns ``low`` and ``high`` mean."""
    return f"low, high: {100 * level:g}% {METHODS[method]}"


def normal_quantile(level: float) -> float:
    """The two-sided critical value."""
    if not 0 < level < 1:
        raise ValueError(f"the level must lie between 0 and 1, not {level} (95% is 0.95)")
    return NormalDist().inv_cdf((1 + level) / 2)


@np.errstate(all="ignore")
def for_parameters(fit: Fit, method: str, level: float, resamples: int, seed: Seed) -> Intervals:
    """See :meth:`Fit.intervals`."""
    if method not in METHODS:
        raise ValueError(f"unknown interval {method!r}; use {', '.join(METHODS)}")
    z = normal_quantile(level)
    if method in ("wald", "log"):
        ends = Intervals()
        for name in fit.free:
            value, margin = fit.params[name], z * fit.se[name]
            factor = np.exp(margin / value)
            wald = method == "wald" or name in fit.family.real_parameters
            ends[name] = (
                (value - margin, value + margin) if wald else (value / factor, value * factor)
            )
        return ends
    fit._require_estimate(f"a {METHODS[method]}")
    if method == "bootstrap":
        return _bootstrap(fit, level, resamples, np.random.default_rng(seed))
    if fit.method == "moments":
        raise ValueError("a profile-likelihood interval needs a maximum-likelihood fit")
    return Intervals({k: (_profile_end(fit, k, -z), _profile_end(fit, k, z)) for k in fit.free})


@np.errstate(all="ignore")
def profile_at(fit: Fit, name: str, log_value: float, near: Array) -> Optimum:
    """The maximum over the other parameters, from a nearby solution or from a fresh start."""
    problem, j = fit._problem, fit.family.parameters.index(name)
    others = [k for k in problem.free if k != j]
    warm = near.copy()
    warm[0, j] = log_value
    starts = (
        warm,
        problem.start({name: fit.family._coordinates.single(j).values(np.array(log_value))}),
    )
    ends = [maximise(problem.likelihood, start, others, fit.family._flat) for start in starts]
    return max(ends, key=lambda end: end.value[0])


def _profile_end(fit: Fit, name: str, z: float) -> float:
    """Where the profile log-likelihood has fallen by z^2 / 2, on the side of z's sign."""
    from scipy.optimize import brentq

    own = fit.family._coordinates.single(fit.family.parameters.index(name))
    near, centre = fit._end.point, float(own.of(fit.params[name]))

    def height(log_value: float) -> float:
        nonlocal near
        end = profile_at(fit, name, log_value, near)
        near = end.point
        return max(end.value[0] - fit.loglik + z**2 / 2, -1e6)

    inner, step = centre, np.sign(z) * min(fit.se[name] / own.slopes(fit.params[name]), 0.5)
    while abs(inner - centre) < REACH:
        if height(inner + step) < 0:
            return float(own.values(brentq(height, inner, inner + step, xtol=1e-9)))
        inner, step = inner + step, np.clip(1.5 * step, -3, 3)
    return float(own.values(np.sign(z) * np.inf))


def _resample(fit: Fit, size: int, rng: np.random.Generator) -> Sample:
    sample = fit.sample
    if sample.scheme is None:
        if (sample.counts != np.round(sample.counts)).any():
            raise ValueError("the bootstrap resamples units, so it needs whole-number counts")
        total = sample.counts.sum()
        return sample.with_counts(rng.multinomial(int(total), sample.counts / total, size))
    # Ordered values are dependent: draw them from the fit, and keep each one's relative shape.
    x, centres = (
        draw_ordered(sample.scheme, fit.family, size, rng, **fit.params).a,
        sample.centres(),
    )
    a, b, c, d = (x * np.where(centres > 0, corner / centres, 1) for corner in sample.corners)
    return Sample(a, b, c, d, np.ones_like(x), sample.scheme)


def _bootstrap(fit: Fit, level: float, resamples: int, rng: np.random.Generator) -> Intervals:
    from .fitting import fit as refit

    if resamples * (1 - level) < 2:
        raise ValueError(f"{resamples} resamples are too few for a {100 * level:g}% interval")
    block = max(1, 200_000 // len(fit.sample))
    sizes = np.diff([*range(0, resamples, block), resamples])
    fixed = fit._problem.fixed
    ends = [refit(_resample(fit, k, rng), fit.family, fit.method, fixed)._end for k in sizes]
    points = np.concatenate([end.point for end in ends])
    outcome = np.concatenate([end.outcome for end in ends])[:, None]
    drift = points - fit._end.point
    points = np.where((outcome == RUNAWAY) & (np.abs(drift) > 4), np.inf * drift, points)
    # A search that stalled could belong at either end, so it counts against both.
    lows, highs = (np.where(outcome == STALLED, side, points) for side in (-np.inf, np.inf))
    values = fit.family._coordinates.values
    low = values(np.quantile(lows, (1 - level) / 2, axis=0, method="lower"))
    high = values(np.quantile(highs, (1 + level) / 2, axis=0, method="higher"))
    names = fit.family.parameters
    result = Intervals({names[j]: (float(low[j]), float(high[j])) for j in fit._problem.free})
    result.failed = int(np.count_nonzero(outcome))
    return result


@np.errstate(all="ignore")
def for_curve(fit: Fit, curve: str, at: ArrayLike, level: float) -> pd.DataFrame:
    """A function of the parameters, with a delta-method interval on its logarithm."""
    import pandas as pd

    fit._require_estimate(f"the {curve} function")
    at = np.atleast_1d(np.asarray(at, dtype=float))
    if not (at >= 0).all():
        raise ValueError(f"the {curve} function needs values of 0 or more, not {at[~(at >= 0)][0]}")
    function = getattr(fit.family, "cumulative_hazard" if curve == "survival" else curve)

    def log_curve(shift: Array) -> Array:
        values = fit.family._coordinates.values(fit._end.point[0] + shift)
        return np.log(function(at, **dict(zip(fit.family.parameters, values, strict=True))))

    shifts = 1e-5 * np.eye(len(fit.params))
    centre = log_curve(0 * shifts[0])
    slopes = np.array([(log_curve(shift) - log_curve(-shift)) / 2e-5 for shift in shifts])
    slopes = np.where(np.isfinite(centre), slopes, 0)
    variance = np.einsum("it,ij,jt->t", slopes, fit._log_covariance[0], slopes)
    values = np.exp(centre + np.outer([0, -1, 1], normal_quantile(level) * np.sqrt(variance)))
    if curve == "survival":
        values = np.exp(-values[[0, 2, 1]])
    index = pd.Index(at, name="q" if curve == "quantile" else "t")
    return pd.DataFrame(values.T, index, ["estimate", "low", "high"])
