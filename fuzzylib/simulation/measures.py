"""Performance measures, each with its Monte Carlo standard error and its count of failures."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

import numpy as np

from .._types import Array

if TYPE_CHECKING:
    import pandas as pd


class Measure:
    """The mean, or the root of the mean, of one term a replication.

    Parameters
    ----------
    terms
        A function that returns the terms, so that they need not be stored. A term that is
        not finite marks a failed replication, which is left out and counted.
    root
        Whether the measure is the square root of the mean.
    exact
        The measure's true value, where theory gives it. The terms then only describe how a
        finite study scatters, and should be evenly spaced quantiles of their law.

    Attributes
    ----------
    value, mcse
        The measure, and its Monte Carlo standard error.
    replications, failed
        How many replications there were, and how many of them failed.
    """

    def __init__(
        self, terms: Callable[[], Array], root: bool = False, exact: float | None = None
    ) -> None:
        self._terms, self.root, self.is_exact = terms, root, exact is not None
        every = np.asarray(terms(), dtype=float)
        kept = every[np.isfinite(every)]
        self.replications, self.failed = every.size, every.size - kept.size
        self.value = self.mcse = float("nan")
        if kept.size > 1:
            self.value, self.mcse = float(kept.mean()), float(kept.std(ddof=1) / kept.size**0.5)
            if root and self.value > 0:
                self.value, self.mcse = self.value**0.5, self.mcse / (2 * self.value**0.5)
        if exact is not None:
            self.value, self.mcse = float(exact), 0.0

    def terms(self) -> Array:
        """The terms of the replications that did not fail."""
        every = np.asarray(self._terms(), dtype=float)
        return every[np.isfinite(every)]

    def __repr__(self) -> str:
        failed = f" ({self.failed} of {self.replications} failed)" if self.failed else ""
        return f"{self.value:.4g} ± {self.mcse:.2g}{failed}"


def average(values: Array) -> Measure:
    """The mean of anything: an estimated standard error, an interval's end, or its length."""
    return Measure(lambda: values)


def bias(estimates: Array, truth: float) -> Measure:
    """The mean error."""
    return Measure(lambda: estimates - truth)


def mse(estimates: Array, truth: float, exact: float | None = None) -> Measure:
    """The mean squared error."""
    return Measure(lambda: (estimates - truth) ** 2, exact=exact)


def rmse(estimates: Array, truth: float) -> Measure:
    """The root of the mean squared error."""
    return Measure(lambda: (estimates - truth) ** 2, root=True)


def empirical_se(estimates: Array) -> Measure:
    """The standard deviation of the estimates, with the number of them as divisor."""
    centre = average(estimates).value
    return rmse(estimates, centre)


def coverage(low: Array, high: Array, truth: float) -> Measure:
    """The percentage of intervals that hold the truth."""
    return Measure(
        lambda: np.where(
            np.isnan(low) | np.isnan(high), np.nan, 100 * (low <= truth) * (truth <= high)
        )
    )


def performance(
    estimates: Array,
    truth: float,
    se: Array | None = None,
    interval: tuple[Array, Array] | None = None,
) -> dict[str, Measure]:
    """Bias, MSE, RMSE and empirical SE; and estimated SE, coverage and length if they apply."""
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
        measures |= {"coverage": coverage(low, high, truth), "length": Measure(lambda: high - low)}
    return measures


def summarise(measures: Mapping[object, Measure]) -> pd.DataFrame:
    """One tidy row a measure."""
    import pandas as pd

    rows = [(m.value, m.mcse, m.replications, m.failed) for m in measures.values()]
    return pd.DataFrame(rows, pd.Index(list(measures)), ["value", "mcse", "replications", "failed"])
