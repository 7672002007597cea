"""The result of a fit, and what can be asked of it."""

from __future__ import annotations

from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array, Seed
from ..families import Family
from ..observations.sample import Sample, require_single
from . import intervals
from .curves import curve_with_interval, mean_with_interval, profiled_quantiles
from .estimate import Estimate
from .maximum import Problem

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False, eq=False)
class Fit:
    """Estimates from :func:`fit`. For a batch, each number is an array over replications.

    Attributes
    ----------
    params, se
        Estimates and standard errors by name; NaN where there is no estimate. A fixed
        parameter has standard error 0. The errors come from the observed information, or
        for moments from the sandwich formula.
    loglik
        The log-likelihood at the estimate.
    status
        ``"converged"``, ``"no_finite_maximum"`` or ``"not_converged"``.
    message
        Why there is no estimate; empty if there is one.
    iterations
        The steps taken.
    method
        The method asked for.
    """

    params: dict[str, Any]
    se: dict[str, Any]
    loglik: Any
    status: Any
    message: Any
    iterations: Any
    method: str
    _estimate: Estimate

    @property
    def _problem(self) -> Problem:
        return self._estimate.problem

    @property
    def sample(self) -> Sample:
        """The observations."""
        return self._problem.sample

    @property
    def family(self) -> Family:
        """The family that was fitted."""
        return self._problem.family

    @property
    def free(self) -> list[str]:
        """The names of the parameters that were estimated."""
        return [self.family.parameters[j] for j in self._problem.free]

    @property
    def converged(self) -> Any:
        """Whether there is an estimate."""
        return self.status == "converged"

    @property
    def n(self) -> Any:
        """The sample size."""
        return self.sample.n

    @property
    def covariance(self) -> Array:
        """The estimated covariance matrix, in the order of ``family.parameters``.

        It is the inverse of the observed information, or for moments the sandwich formula. A
        fixed parameter's row and column are 0. A batch has one matrix a replication.
        """
        slopes = self._problem.numerics.coordinates.slopes(self._estimate.params)
        return self._problem.squeeze(
            self._estimate.covariance * slopes[:, None] * slopes[:, :, None]
        )

    @property
    def aic(self) -> Any:
        """Akaike's criterion, ``2 k - 2 loglik``."""
        return 2 * len(self.free) - 2 * self.loglik

    @property
    def bic(self) -> Any:
        """Schwarz's criterion, ``k log n - 2 loglik``."""
        return len(self.free) * np.log(self.n) - 2 * self.loglik

    def intervals(
        self, method: str = "log", level: float = 0.95, resamples: int = 1000, seed: Seed = 0
    ) -> intervals.Intervals:
        r"""Confidence intervals for the free parameters, as ``{name: (low, high)}``.

        Parameters
        ----------
        method
            ``"wald"``; ``"log"``, which is Wald on the log scale; ``"profile"``; or
            ``"bootstrap"`` (percentile). The first two also serve a batch. An end of 0 or
            infinity means that the data set no bound on that side. A real parameter has no
            logarithm, so ``"log"`` gives it the plain Wald interval.
        level
            The confidence level.
        resamples
            The bootstrap's size. Resamples with no estimate are kept at the end toward which
            they ran, and counted in the result's ``failed``.
        seed
            The bootstrap's seed.

        Returns
        -------
        dict
            The two ends for each free parameter. Wald's are :math:`\hat\theta \pm z\,se`, and on
            the log scale :math:`\hat\theta \exp(\pm z\,se / \hat\theta)`. The profile's are where
            the profile log-likelihood has fallen by :math:`z^2 / 2`.

        References
        ----------
        Lawless, J. F. (2011). *Statistical Models and Methods for Lifetime Data*. Wiley.
        """
        if method in ("profile", "bootstrap"):
            require_estimate(self, f"a {intervals.METHODS[method]}")
        return intervals.for_parameters(self._estimate, method, level, resamples, seed)

    def _curve(self, curve: str, at: ArrayLike, level: float, given: float = 0.0) -> pd.DataFrame:
        require_estimate(self, f"the {curve} function")
        return curve_with_interval(self._estimate, curve, at, level, given)

    def survival(self, t: ArrayLike, level: float = 0.95, given: float = 0.0) -> pd.DataFrame:
        """The survival function, with a delta-method interval on the log-cumulative hazard.

        Parameters
        ----------
        t
            Times.
        level
            The confidence level.
        given
            An age that the unit is known to have reached. The result is then ``S(t) / S(given)``.

        Returns
        -------
        DataFrame
            One row a time, with the columns ``estimate``, ``low`` and ``high``.
        """
        return self._curve("survival", t, level, given)

    def hazard(self, t: ArrayLike, level: float = 0.95) -> pd.DataFrame:
        """The hazard function, with a delta-method interval on its logarithm.

        Parameters
        ----------
        t
            Times.
        level
            The confidence level.

        Returns
        -------
        DataFrame
            One row a time, with the columns ``estimate``, ``low`` and ``high``.
        """
        return self._curve("hazard", t, level)

    def quantile(self, q: ArrayLike, level: float = 0.95, interval: str = "log") -> pd.DataFrame:
        """Quantiles, with their intervals.

        Parameters
        ----------
        q
            Shares that have failed, between 0 and 1. The B10 life is 0.1.
        level
            The confidence level.
        interval
            ``"log"``, the delta method on the quantile's logarithm; or ``"profile"``, which is
            slower, and more trustworthy when there are few failures.

        Returns
        -------
        DataFrame
            One row a share, with the columns ``estimate``, ``low`` and ``high``.
        """
        if interval == "profile":
            return profiled_quantiles(require_estimate(self, "the quantile function"), q, level)
        if interval != "log":
            raise ValueError(f"a quantile's interval is 'log' or 'profile', not {interval!r}")
        return self._curve("quantile", q, level)

    def mean(self, level: float = 0.95) -> pd.Series:
        """The mean life, with a delta-method interval on its logarithm.

        The upper end is infinite if the data allow a tail too heavy to have a mean. If the fitted
        law itself has none, so is the estimate, and the lower end is NaN.

        Parameters
        ----------
        level
            The confidence level.

        Returns
        -------
        Series
            ``estimate``, ``low`` and ``high``.

        Examples
        --------
        >>> result = fz.fit(fz.Sample.exact([1, 2, 6]), "exponential")
        >>> result.mean().round(2).to_dict()
        {'estimate': 3.0, 'low': 0.97, 'high': 9.3}
        """
        require_estimate(self, "the mean life")
        return mean_with_interval(self._estimate, level)

    def to_scipy(self) -> Any:
        """The fitted law as a frozen SciPy distribution.

        Returns
        -------
        scipy.stats.rv_continuous_frozen
            The law at the estimates, without their uncertainty.
        """
        require_estimate(self, "a SciPy distribution")
        return self.family.frozen(**self.params)

    def to_frame(self, interval: str = "log", level: float = 0.95) -> pd.DataFrame:
        """One row a parameter, with its interval; for a batch, one row a replication.

        Parameters
        ----------
        interval
            The kind of interval, as for :meth:`intervals`.
        level
            The confidence level.

        Returns
        -------
        DataFrame
            ``estimate``, ``se``, ``low`` and ``high``. For a batch, each estimate and standard
            error, ``loglik`` and ``status``.
        """
        import pandas as pd

        if self.sample.is_batch:
            errors = {f"se_{name}": values for name, values in self.se.items()}
            rest = {"loglik": self.loglik, "status": self.status}
            return pd.DataFrame(self.params | errors | rest).rename_axis("replication")
        ends = self.intervals(interval, level)
        rows = {k: (v, self.se[k], *ends.get(k, (v, v))) for k, v in self.params.items()}
        frame = pd.DataFrame(rows, index=["estimate", "se", "low", "high"]).T
        frame.attrs["failed"] = ends.failed
        return frame.rename_axis("parameter")

    def _heading(self) -> list[str]:
        title = f"{self.family.name} by {self.method}"
        if self.sample.is_batch:
            counts = zip(*np.unique(self.status, return_counts=True), strict=True)
            return [f"{title}: " + ", ".join(f"{count} {status}" for status, count in counts)]
        kinds = ", ".join(f"{v:.10g} {kind}" for kind, v in self.sample.kinds().items())
        lines = [f"{title}: {self.status}", f"n = {self.n} ({kinds})"]
        if not self.converged:
            return [*lines, f"No estimate: {self.message}."]
        if self._problem.fixed:
            lines.append(f"fixed: {', '.join(self._problem.fixed)}")
        return [*lines, f"log-likelihood {self.loglik:.4f}, AIC {self.aic:.2f}, BIC {self.bic:.2f}"]

    def summary(self, interval: str = "log", level: float = 0.95) -> str:
        """The fit as text.

        Parameters
        ----------
        interval
            The kind of interval, as for :meth:`intervals`.
        level
            The confidence level.

        Returns
        -------
        str
            The status, the kinds of observation, the criteria, and the table of :meth:`to_frame`.
        """
        lines = self._heading()
        if not self.sample.is_batch and self.converged:
            table = self.to_frame(interval, level).rename_axis(None)
            lines += ["", table.to_string(float_format="{:.5g}".format, col_space=11), ""]
            lines.append(intervals.caption(interval, level))
            if failed := table.attrs["failed"]:
                lines.append(f"{failed} resamples had no estimate; they count at the extremes")
        return "\n".join(lines)

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        html = f"<p>{'<br>'.join(map(escape, self._heading()))}</p>"
        if not self.sample.is_batch and self.converged:
            html += self.to_frame().rename_axis(None).to_html(float_format="{:.5g}".format)
            html += f"<p>{intervals.caption('log', 0.95)}</p>"
        return html


def require_estimate(result: Fit, purpose: str) -> Estimate:
    """All that the search for one sample found, or an error that says why there is no estimate."""
    require_single(result.sample, purpose)
    if not result.converged:
        raise ValueError(f"{purpose} needs an estimate, and there is none: {result.message}")
    return estimate_of(result)


def estimate_of(result: Fit) -> Estimate:
    """All that a search found, whether or not it ended at an estimate."""
    return result._estimate
