"""Plots of a sample and of a fit. Each takes and returns Matplotlib axes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullLocator
from numpy.typing import ArrayLike

from .._progress import progress
from ..diagnostics.observed import Watched, plotting_positions, well_watched
from ..diagnostics.turnbull import turnbull
from ..estimators.levels import normal_quantile
from ..estimators.profile import REACH, profile_at
from ..estimators.result import Fit, estimate_of, require_estimate
from ..families import numerics_of
from ..families.coordinates import Coordinates
from ..likelihood.total import log_likelihood
from ..observations.partition import Partition
from ..observations.sample import Sample, require_single
from .style import BLUE, RED

MOST_SHAPES = 200
TICK_SHARES = (0.5, 0.1, 0.01, 0.9, 0.99, 1e-3, 1e-4, 0.25, 0.75, 0.05, 0.02, 0.005, 0.002, 0.999)


def _axes(ax: Axes | None) -> Axes:
    return plt.subplots()[1] if ax is None else ax


def log_axis(ax: Axes, which: str) -> None:
    """A logarithmic axis with plain, uncrowded labels."""
    getattr(ax, f"set_{which}scale")("log")
    axis = getattr(ax, f"{which}axis")
    low, high = axis.get_view_interval()
    subs = (1,) if high > 100 * low else (1, 2, 5) if high > 6 * low else (1, 1.5, 2, 3, 5, 7)
    axis.set_major_locator(LogLocator(subs=subs, numticks=7 if len(subs) == 1 else 20))
    if high < 1e4 * low:
        axis.set_major_formatter("{x:.5g}")
    axis.set_minor_locator(NullLocator())


def _span(sample: Sample, log: bool | None) -> tuple[float, float, bool]:
    """The range to draw, and whether the data are spread widely enough for a log axis."""
    corners = np.ravel(sample.corners)
    inner = corners[(corners > 0) & (corners < np.inf)]
    low, high = (inner.min(), inner.max()) if inner.size else (1.0, 1.0)
    log = high > 150 * low if log is None else log
    return (low / 1.5, high * 1.5, True) if log else (0.0, high * 1.15, False)


def plot_memberships(
    observations: Sample | Partition, ax: Axes | None = None, log: bool | None = None
) -> Axes:
    """Draw each membership function; an exact value is a spike. At most 200 are drawn.

    Parameters
    ----------
    observations
        One sample, or the classes of a partition.
    ax
        The axes to draw on; a new figure by default.
    log
        Whether time has a logarithmic axis. By default it has if the data are widely spread.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> ax = fz.plot_memberships(fz.Sample.around([1, 2, 3], 0.2))
    >>> len(ax.lines)
    3
    """
    sample = observations.classes if isinstance(observations, Partition) else observations
    heights = getattr(observations, "heights", np.ones(len(sample)))
    require_single(sample, "a plot of memberships")
    ax, (left, right, log) = _axes(ax), _span(sample, log)
    shown = np.argsort(sample.centres(), kind="stable")
    shown = shown[sample.counts[shown] > 0]
    if len(shown) > MOST_SHAPES:
        ax.set_title(f"{MOST_SHAPES} of {len(shown):,} observations, evenly spaced by rank")
        shown = shown[np.linspace(0, len(shown) - 1, MOST_SHAPES).astype(int)]
    for i in shown:
        a, b, c, d = (min(corner[i], 2 * right) for corner in sample.corners)
        x = np.r_[np.linspace(a, b, 20), np.linspace(c, d, 20)]
        y = heights[i] * np.r_[np.linspace(0, 1, 20), np.linspace(1, 0, 20)]
        if isinstance(observations, Partition) or len(shown) <= 6:
            ax.plot(x, y)
        else:
            ax.plot(x, y, color=BLUE, linestyle="-", linewidth=0.8, alpha=0.7)
    ax.set(xlim=(left, right), ylim=(0, 1.12), xlabel="lifetime", ylabel="membership")
    if log:
        log_axis(ax, "x")
    return ax


def _given(watched: Watched, ax: Axes, label: str) -> str:
    """An axis's label under late entry, with a title that says what was left out."""
    if watched.note:
        ax.set_title(watched.note, loc="left", fontsize="small")
    return f"{label},\nof those that reach age {watched.start:.4g}" if watched.start else label


@np.errstate(all="ignore")
def plot_probability(result: Fit, ax: Axes | None = None, level: float = 0.95) -> Axes:
    """Draw the share failed against time, on axes that make the fitted law a straight line.

    For a Weibull or a lognormal fit, those are its usual probability paper. The points come from
    Turnbull's estimate, and follow the line if the family is right. An exact failure stands at
    the middle of its step, and an interval's end at the whole share that had failed by then.
    Under late entry, the shares are of the units that reach the age at which the plot starts.

    Parameters
    ----------
    result
        A fit to one sample that has an estimate.
    ax
        The axes to draw on; a new figure by default.
    level
        The confidence level.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> result = fz.fit(fz.Sample.exact([1, 2, 3, 5, 8]), "weibull")
    >>> points, line = fz.plot_probability(result).lines
    >>> points.get_xdata().tolist()
    [1.0, 2.0, 3.0, 5.0, 8.0]
    """
    require_estimate(result, "a probability plot")
    watched, numerics = well_watched(result.sample), numerics_of(result.family)
    times, failed = plotting_positions(result, watched.sample)
    if not len(times):
        raise ValueError("a probability plot needs a time by which some, but not all, had failed")
    ax, values = _axes(ax), numerics.ordered(result.params)
    before = result.family.cumulative_hazard(watched.start, **result.params)

    def height(share: ArrayLike) -> np.ndarray:
        hazard = before - np.log1p(-np.clip(share, 1e-12, 1 - 1e-12))
        return np.log(numerics.time_at(hazard, *values))

    t = np.geomspace(max(times.min() / 1.2, watched.start), times.max() * 1.2, 100)
    fitted = 1 - result.survival(t, level, watched.start)
    ax.plot(times, height(failed), "ko", markersize=3.5, label="Turnbull")
    ax.plot(t, np.log(t), color=BLUE, linestyle="-", label="fitted")
    limits = ax.get_ylim()
    band = height(fitted["high"]), height(fitted["low"])
    ax.fill_between(t, *band, color=BLUE, alpha=0.15, lw=0, label=f"{100 * level:g}% band")
    ticks: list[float] = []
    for share in TICK_SHARES:  # the most wanted first, and each only if it has room
        if all(abs(height(share) - height(other)) > np.ptp(limits) / 14 for other in ticks):
            ticks.append(share)
    ax.set_yticks(height(ticks), [f"{100 * share:g}%" for share in ticks])
    ax.set(
        xlim=t[[0, -1]], ylim=limits, xlabel="lifetime", ylabel=_given(watched, ax, "share failed")
    )
    log_axis(ax, "x")
    ax.legend(loc="upper left")
    return ax


def plot_survival(
    result: Fit, ax: Axes | None = None, level: float = 0.95, log: bool | None = None
) -> Axes:
    """Draw the fitted survival function and its pointwise band, against Turnbull's estimate.

    Under late entry, both are conditional on reaching the first age that is well watched. If few
    units have failed, the axis covers only the fall in survival.

    Parameters
    ----------
    result
        A fit to one sample that has an estimate.
    ax
        The axes to draw on; a new figure by default.
    level
        The confidence level.
    log
        Whether time has a logarithmic axis. By default it has if the data are widely spread.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> result = fz.fit(fz.Sample.exact([1, 2, 3, 5, 8]), "weibull")
    >>> steps, curve = fz.plot_survival(result).lines
    >>> bool((np.diff(curve.get_ydata()) <= 0).all())
    True
    """
    require_estimate(result, "a survival plot")
    ax, (left, right, log) = _axes(ax), _span(result.sample, log)
    watched = well_watched(result.sample)
    left = max(left, watched.start)
    t = (np.geomspace if log else np.linspace)(left, right, 300)
    curve = result.survival(t, level, watched.start)
    lowest = curve["estimate"].min()
    with suppress(ValueError):  # records, and imprecise data with late entry, have no such estimate
        steps = turnbull(watched.sample)
        last = watched.sample.ages[1]
        end = last if steps.survival(last) else right  # it says nothing of the last survivors
        x = np.r_[left, steps.times[steps.times <= end], end]
        ax.step(x, steps.survival(x), "k-", where="post", linewidth=0.8, label="Turnbull")
        lowest = min(lowest, steps.survival(end))
    fall = 2 * (1 - lowest) if 0.7 < lowest < 1 else 1
    name = result.family.title.replace("$", r"\$")
    ax.plot(t, curve["estimate"], color=BLUE, linestyle="-", linewidth=2, label=f"fitted {name}")
    band = f"{100 * level:g}% band"
    ax.fill_between(t, curve["low"], curve["high"], color=BLUE, alpha=0.15, lw=0, label=band)
    ax.set(xlim=(left, right), ylim=(1 - fall, 1 + 0.02 * fall), xlabel="lifetime")
    ax.set_ylabel(_given(watched, ax, "survival probability"))
    ax.ticklabel_format(axis="y", useOffset=False)
    if log:
        log_axis(ax, "x")
    ax.legend()
    return ax


def _grid(result: Fit, name: str, points: int, marks: Sequence[float] = ()) -> np.ndarray:
    """Values of a parameter within 3.5 standard errors, evenly spaced in its coordinate."""
    if name not in result.free:
        raise ValueError(f"no free parameter {name!r}; there is {', '.join(result.free)}")
    own, value = _coordinate(result, name), result.params[name]
    reach = min(3.5 * result.se[name] / own.slopes(value), REACH / 5)
    ends = np.r_[own.of(value) + np.array([-reach, reach]), own.of(np.array(marks))]
    return np.linspace(ends.min(), ends.max(), points)


def _coordinate(result: Fit, name: str) -> Coordinates:
    return numerics_of(result.family).coordinates.single(result.family.parameters.index(name))


@progress("profiling")
def plot_profile(result: Fit, name: str, ax: Axes | None = None, level: float = 0.95) -> Axes:
    """Draw one parameter's profile log-likelihood, with the cut-off for its interval.

    Parameters
    ----------
    result
        A fit to one sample that has an estimate.
    name
        A free parameter.
    ax
        The axes to draw on; a new figure by default.
    level
        The confidence level.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> result = fz.fit(fz.Sample.exact([1, 2, 3, 5, 8]), "weibull")
    >>> fz.plot_profile(result, "shape").get_xlabel()
    'shape'
    """
    require_estimate(result, "a profile plot")
    log_values = _grid(result, name, 31)
    found, j = estimate_of(result), result.family.parameters.index(name)
    heights = [profile_at(found.problem, j, v, found.end.point).value[0] for v in log_values]
    ax, cut = _axes(ax), normal_quantile(level) ** 2 / 2
    values = _coordinate(result, name).values(log_values)
    ax.plot(values, np.array(heights) - result.loglik, label="profile")
    ax.axhline(-cut, color="k", linestyle=":", linewidth=1, label=f"{100 * level:g}% cut-off")
    ax.set(xlabel=name, ylabel="log-likelihood, from its maximum")
    ax.set_ylim(bottom=-3 * cut)
    if name not in result.family.real_parameters:
        log_axis(ax, "x")
    ax.legend(loc="lower center")
    return ax


def plot_contour(
    result: Fit, ax: Axes | None = None, marks: Mapping[str, Mapping[str, float]] | None = None
) -> Axes:
    """Draw the log-likelihood over the first two free parameters, any others at their estimates.

    Parameters
    ----------
    result
        A fit to one sample that has an estimate.
    ax
        The axes to draw on; a new figure by default.
    marks
        Further points to show, by label, such as a printed estimate.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> result = fz.fit(fz.Sample.exact([1, 2, 3, 5, 8]), "weibull")
    >>> ax = fz.plot_contour(result, marks={"a guess": {"shape": 1, "scale": 3}})
    >>> ax.get_xlabel(), ax.get_ylabel()
    ('shape', 'scale')
    """
    require_estimate(result, "a contour plot")
    if len(result.free) < 2:
        raise ValueError("a contour plot needs two free parameters; use plot_profile")
    ax, names, marks = _axes(ax), result.free[:2], marks or {}
    axes = []
    for name in names:
        ends = _grid(result, name, 2, [mark[name] for mark in marks.values()])
        pad = 0.05 * np.ptp(ends)
        axes.append(_coordinate(result, name).values(np.linspace(ends[0] - pad, ends[1] + pad, 45)))
    x, y = np.meshgrid(*axes)
    params = result.params | dict(zip(names, (x, y), strict=True))
    drop = log_likelihood(result.sample, result.family, **params) - result.loglik
    levels = [-30, -15, -8, -3, -1]
    lines = ax.contour(
        x, y, np.maximum(drop, -1e3), levels, colors=BLUE, linestyles="-", linewidths=0.8
    )
    ax.plot(*(result.params[name] for name in names), "k*", markersize=10, label="maximum")
    for (label, point), marker in zip(marks.items(), "Xsd^v" * len(marks), strict=False):
        ax.plot(*(point[k] for k in names), marker, color=RED, markersize=7, ls="", label=label)
    ax.set(xlabel=names[0], ylabel=names[1], title="log-likelihood, from its maximum")
    for name, axis in zip(names, "xy", strict=True):
        if name not in result.family.real_parameters:
            log_axis(ax, axis)
    ax.clabel(lines, fontsize=8)
    ax.legend(frameon=True)
    return ax
