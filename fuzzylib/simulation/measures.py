"""Performance measures, each with its Monte Carlo standard error and its count of failures."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from copy import copy
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array

if TYPE_CHECKING:
    import pandas as pd

NO_LIMITS = -np.inf, np.inf


class Exact(float):
    """A number known without simulation, such as an MSE in closed form.

    In a simulated table, and in a claim, a plain number gets no test unless it is marked so.
    """

    def __sub__(self, other: float) -> float:
        difference = float(self) - other
        return Exact(difference) if isinstance(other, Exact) else difference


def unmasked(values: ArrayLike) -> Array:
    """Some values as a plain array. Any that were masked become NaN, and so count as failed."""
    if isinstance(values, np.ma.MaskedArray):
        return np.ma.filled(values.astype(float), np.nan)
    return np.asarray(values)


def one_a_replication(values: ArrayLike) -> Array:
    """Some values as a flat array of floats, after refusing a table of them."""
    array = unmasked(values).astype(float, copy=False)
    if array.size != max(array.shape, default=1):
        raise ValueError(
            f"expected one value a replication, and not an array of shape {array.shape}. If it "
            "holds replications by time points, take one column at a time, as values[:, j], or "
            "average within each replication first, as values.mean(axis=1)"
        )
    return array.ravel()


class Measure:
    """The mean, or the root of the mean, of one term a replication.

    Parameters
    ----------
    terms
        A function that returns the terms, so that they need not be stored. A term that is
        masked, or not finite, marks a failed replication, which is left out and counted.
    root
        Whether the measure is the square root of the mean.
    exact
        The measure's true value, where theory gives it. The terms then only describe how a
        finite study scatters, and should be evenly spaced quantiles of their law.
    limits
        The least and the greatest value that a term can take, where those are known.

    Attributes
    ----------
    value, mcse
        The measure, and its Monte Carlo standard error.
    replications, failed
        How many replications there were, and how many of them failed.
    infinite
        How many of those that failed were infinite, and not NaN.
    factor
        The number by which the measure has been multiplied.

    Notes
    -----
    Multiply or divide a measure by a number to match a paper's scale, as in ``1000 * mse(x, 0)``.
    Subtract one measure from another for a difference that has its Monte Carlo error.
    """

    def __init__(
        self,
        terms: Callable[[], Array],
        root: bool = False,
        exact: float | None = None,
        limits: tuple[float, float] = NO_LIMITS,
    ) -> None:
        self._terms, self.root, self.is_exact = terms, root, exact is not None
        every = self._every()
        kept = every[np.isfinite(every)]
        self.replications, self.failed = every.size, every.size - kept.size
        self.infinite = int(np.isinf(every).sum())
        if kept.size and not limits[0] <= kept.min() <= kept.max() <= limits[1]:
            raise ValueError(
                f"the terms run from {kept.min():.6g} to {kept.max():.6g}, which is beyond their "
                f"limits of {limits[0]:.6g} and {limits[1]:.6g}"
            )
        self.limits, self.factor = limits, 1.0
        self.value = self.mcse = float("nan")
        if kept.size > 1:
            self.value, self.mcse = float(kept.mean()), float(kept.std(ddof=1) / kept.size**0.5)
            if root and self.value > 0:
                self.value, self.mcse = self.value**0.5, self.mcse / (2 * self.value**0.5)
        if exact is not None:
            self.value, self.mcse = Exact(exact), 0.0

    @property
    def hit(self) -> float | None:
        """For a :func:`rate` or a :func:`coverage`, the term of a hit. Otherwise it is None."""
        return None

    def terms(self) -> Array:
        """The terms of the replications that did not fail.

        Returns
        -------
        ndarray
            The terms, before any root is taken.
        """
        every = self._every()
        return every[np.isfinite(every)]

    def _every(self) -> Array:
        """The terms of all the replications."""
        return one_a_replication(self._terms())

    def _linear(self) -> Array:
        """For a root this is the delta method: ``sqrt(m)`` moves by ``dm / (2 sqrt(m))``."""
        every = self._every()
        every = np.where(np.isfinite(every), every, np.nan)
        if self.root and self.value > 0:
            return self.value + (every - self.value**2) / (2 * self.value)
        return every

    def __mul__(self, factor: float) -> Measure:
        if not (isinstance(factor, Real) and 0 < factor < np.inf):
            raise ValueError(f"a measure can be scaled by a positive number, not by {factor!r}")
        return self._times(factor)

    def _times(self, factor: float) -> Measure:
        scaled = copy(self)
        scaled.value, scaled.mcse = factor * self.value, abs(factor) * self.mcse
        scaled.factor = factor * self.factor
        stretch = factor ** (1 + self.root)  # a root's terms are squares
        scaled._terms = lambda: self._every() * stretch
        least, most = sorted(stretch * limit for limit in self.limits)
        scaled.limits = least, most
        return scaled

    __rmul__ = __mul__

    def __sub__(self, other: Measure | float) -> Measure | Exact:
        """Replications are paired by their order, as in :func:`ratio`."""
        if isinstance(other, Measure) and other.is_exact:
            other = other.value
        if not isinstance(other, Measure):
            return Exact(self.value - other) if self.is_exact else average(self._moves() - other)
        if self.is_exact:
            return average(self.value - other._moves())
        if self.replications != other.replications:
            raise ValueError("a difference needs two measures with the same number of replications")
        with np.errstate(invalid="ignore"):
            return average(self._moves() - other._moves())

    def _moves(self) -> Array:
        """As ``_linear``, but an infinite term stays so, since it decides a difference."""
        every = self._every()
        return np.where(np.isinf(every) & (self.infinite > 0), every, self._linear())

    def __truediv__(self, divisor: float | Measure) -> Measure:
        return ratio(self, divisor) if isinstance(divisor, Measure) else self * (1 / divisor)

    def __repr__(self) -> str:
        failed = f" ({self.failed} of {self.replications} failed)" if self.failed else ""
        return f"{self.value:.4g} ± {self.mcse:.2g}{failed}"


class Median(Measure):
    """The median of the terms. An infinite one counts, at its end; only NaN is a failure."""

    def __init__(self, values: Array) -> None:
        super().__init__(lambda: values)
        kept = self.terms()
        self.failed, self.infinite = self.replications - kept.size, 0
        if kept.size > 1:
            # The count below the true median is binomial, with standard deviation sqrt(R) / 2.
            # So the order statistics two of those either side lie four standard errors apart.
            reach = min(1 / kept.size**0.5, 0.5)
            low, high = np.quantile(kept, [0.5 - reach, 0.5 + reach], method="nearest").tolist()
            self.value, self.mcse = float(np.median(kept)), (high - low) / 4

    def terms(self) -> Array:
        every = self._every()
        return every[~np.isnan(every)]

    def _linear(self) -> Array:
        """Each replication pulls a median by the same amount, up or down."""
        every = self._every()
        pull = self.mcse * (self.replications - self.failed) ** 0.5
        return self.value + pull * np.sign(every - self.value)


class Rate(Measure):
    """The share of the replications that are hits, out of 1 or out of 100."""

    def __init__(self, hits: Callable[[], Array], out_of: float) -> None:
        super().__init__(lambda: out_of * one_a_replication(hits()))
        self._out_of = out_of

    @property
    def hit(self) -> float:
        return self._out_of * self.factor


def with_sign_reversed(measure: Measure) -> Measure:
    """Minus a measure that can have either sign."""
    return measure._times(-1)


def linearised(measure: Measure) -> Array:
    """One number a replication, NaN if it failed, whose mean scatters as the measure does."""
    return measure._linear()


def all_terms(measure: Measure) -> Array:
    """As :func:`linearised`, but with any infinite terms left in."""
    return measure._moves()


def median(values: Array) -> Measure:
    """The median of anything: estimates, errors, or absolute errors. Infinite values count.

    Parameters
    ----------
    values
        One value a replication, with NaN for a failure.

    Returns
    -------
    Measure
        The median. Its error comes from the order statistics on either side of it.
    """
    return Median(values)


def ratio(top: Measure, bottom: Measure) -> Measure:
    r"""One measure over another, such as a relative efficiency. ``top / bottom`` is the same.

    Replications are paired by their order, which allows for shared samples, and does no harm to
    independent ones. The error is by the delta method. A pair fails if either side does.

    Parameters
    ----------
    top, bottom
        Simulated measures with the same number of replications.

    Returns
    -------
    Measure
        The ratio :math:`r` of the two means. Its error is that of the mean of
        :math:`(a_i - r\,b_i) / \bar b`.
    """
    if top.replications != bottom.replications or top.is_exact or bottom.is_exact:
        raise ValueError(
            "a ratio needs two simulated measures with the same number of replications; "
            "to divide by an exact measure, divide by its value"
        )
    above, below = linearised(top), linearised(bottom)
    paired = ~np.isnan(above + below)
    if not paired.any() or below[paired].mean() == 0:
        return average(np.full(len(above), np.nan))
    denominator = below[paired].mean()
    value = above[paired].mean() / denominator
    return average(value + (above - value * below) / denominator)


def average(values: Array) -> Measure:
    r"""The mean of anything: an estimated standard error, an interval's end, or its length.

    Parameters
    ----------
    values
        One value a replication, with NaN for a failure. Booleans give a :func:`rate`.

    Returns
    -------
    Measure
        The mean of the :math:`R` values, with the error :math:`s / \sqrt{R}`.

    References
    ----------
    Morris, T. P., White, I. R. and Crowther, M. J. (2019). Using simulation studies to evaluate
    statistical methods. *Statistics in Medicine* 38(11), 2074-2102.

    Examples
    --------
    >>> measure = sim.average([1, 3, np.nan])
    >>> measure.value, measure.mcse, measure.failed
    (2.0, 1.0, 1)
    """
    if np.asarray(values).dtype == bool:
        return rate(values)
    return Measure(lambda: values)


def rate(hits: Array) -> Measure:
    """The proportion of the replications in which something happened, such as a rejection.

    An audit tests a rate as a count, and gives it in the paper's unit, which may be per cent.

    Parameters
    ----------
    hits
        True or 1 for a hit, False or 0 for a miss, and NaN for a failure.

    Returns
    -------
    Measure
        A rate between 0 and 1.

    Examples
    --------
    >>> sim.rate([1, 0, 0, 0, np.nan]).value
    0.25
    """
    values = one_a_replication(hits)
    if len(others := values[~np.isnan(values) & (values != 0) & (values != 1)]):
        raise ValueError(f"a rate counts hits, each 1 or 0, and not {others[0]:g}; use sim.average")
    return Rate(lambda: hits, out_of=1.0)


def bias(estimates: Array, truth: float) -> Measure:
    r"""The mean error.

    Parameters
    ----------
    estimates
        One estimate a replication, with NaN for a failure.
    truth
        The true value.

    Returns
    -------
    Measure
        The mean of :math:`\hat\theta - \theta`.

    References
    ----------
    Morris, T. P., White, I. R. and Crowther, M. J. (2019). Using simulation studies to evaluate
    statistical methods. *Statistics in Medicine* 38(11), 2074-2102.

    Examples
    --------
    >>> sim.bias([1, 2, 6], truth=2).value
    1.0
    """
    return Measure(lambda: np.subtract(estimates, truth))


def _squared_errors(
    estimates: Array, truth: float, within: tuple[float, float], **options: Any
) -> Measure:
    # A lone number's ** 2 calls pow, whose last bit may differ from that of an array's product.
    worst = np.max([np.square(np.subtract(end, truth)) for end in within])
    return Measure(
        lambda: unmasked(np.subtract(estimates, truth)) ** 2, limits=(0, worst), **options
    )


def mse(
    estimates: Array,
    truth: float,
    exact: float | None = None,
    within: tuple[float, float] = NO_LIMITS,
) -> Measure:
    r"""The mean squared error.

    Parameters
    ----------
    estimates
        One estimate a replication, with NaN for a failure.
    truth
        The true value.
    exact
        The true MSE, if theory gives it. See :class:`Measure`.
    within
        The least and the greatest value that the estimator can take, such as ``(0, 1)`` for a
        probability. An audit then knows that no sample could give a larger error.

    Returns
    -------
    Measure
        The mean of :math:`(\hat\theta - \theta)^2`.

    References
    ----------
    Morris, T. P., White, I. R. and Crowther, M. J. (2019). Using simulation studies to evaluate
    statistical methods. *Statistics in Medicine* 38(11), 2074-2102.

    Examples
    --------
    >>> sim.mse([1, 5], truth=2).value
    5.0
    """
    return _squared_errors(estimates, truth, within, exact=exact)


def rmse(estimates: Array, truth: float, within: tuple[float, float] = NO_LIMITS) -> Measure:
    """The root of the mean squared error.

    Parameters
    ----------
    estimates
        One estimate a replication, with NaN for a failure.
    truth
        The true value.
    within
        As for :func:`mse`.

    Returns
    -------
    Measure
        The root of the MSE. By the delta method, its error is the MSE's over twice the root.

    Examples
    --------
    >>> sim.rmse([1, 9], truth=2).value
    5.0
    """
    return _squared_errors(estimates, truth, within, root=True)


def empirical_se(estimates: Array) -> Measure:
    r"""The standard deviation of the estimates, with the number of them as divisor.

    Parameters
    ----------
    estimates
        One estimate a replication, with NaN for a failure.

    Returns
    -------
    Measure
        The root of the mean of :math:`(\hat\theta - \bar\theta)^2`.
    """
    centre = average(estimates).value
    return rmse(estimates, centre)


def coverage(low: Array, high: Array, truth: float) -> Measure:
    """The percentage of intervals that hold the truth.

    Parameters
    ----------
    low, high
        The ends of each replication's interval, with NaN for a failure.
    truth
        The true value.

    Returns
    -------
    Measure
        A rate between 0 and 100.

    References
    ----------
    Morris, T. P., White, I. R. and Crowther, M. J. (2019). Using simulation studies to evaluate
    statistical methods. *Statistics in Medicine* 38(11), 2074-2102.

    Examples
    --------
    >>> sim.coverage(low=[0, 1, 1, 3], high=[3, 3, 4, 5], truth=2).value
    75.0
    """
    low, high = unmasked(low), unmasked(high)

    def hits() -> Array:
        return np.where(np.isnan(low) | np.isnan(high), np.nan, (low <= truth) & (truth <= high))

    return Rate(hits, out_of=100.0)


def performance(
    estimates: Array,
    truth: float,
    se: Array | None = None,
    interval: tuple[Array, Array] | None = None,
) -> dict[str, Measure]:
    """Bias, MSE, RMSE and empirical SE; and estimated SE, coverage and length if they apply.

    Parameters
    ----------
    estimates
        One estimate a replication, with NaN for a failure.
    truth
        The true value.
    se
        Each replication's estimated standard error.
    interval
        Each replication's lower and upper end, as two arrays.

    Returns
    -------
    dict
        The measures ``bias``, ``mse``, ``rmse`` and ``empirical_se``; ``estimated_se`` if ``se`` is
        given; and ``coverage`` and ``length`` if ``interval`` is.

    References
    ----------
    Morris, T. P., White, I. R. and Crowther, M. J. (2019). Using simulation studies to evaluate
    statistical methods. *Statistics in Medicine* 38(11), 2074-2102.

    Examples
    --------
    >>> measures = sim.performance([1, 5], truth=2)
    >>> measures["bias"].value, measures["mse"].value
    (1.0, 5.0)
    """
    measures = {
        "bias": bias(estimates, truth),
        "mse": mse(estimates, truth),
        "rmse": rmse(estimates, truth),
        "empirical_se": empirical_se(estimates),
    }
    if se is not None:
        measures["estimated_se"] = average(se)
    if interval is not None:
        low, high = interval
        measures |= {
            "coverage": coverage(low, high, truth),
            "length": Measure(lambda: np.subtract(high, low)),
        }
    return measures


def summarise(measures: Mapping[object, Measure]) -> pd.DataFrame:
    """One tidy row a measure.

    Parameters
    ----------
    measures
        Measures by label. A tuple as a label gives several levels of index.

    Returns
    -------
    DataFrame
        The columns are ``value``, ``mcse``, ``replications`` and ``failed``.

    Examples
    --------
    >>> sim.summarise({"bias": sim.bias([1, 2, 6], truth=2)}).value.tolist()
    [1.0]
    """
    import pandas as pd

    rows = [(m.value, m.mcse, m.replications, m.failed) for m in measures.values()]
    return pd.DataFrame(rows, pd.Index(list(measures)), ["value", "mcse", "replications", "failed"])
