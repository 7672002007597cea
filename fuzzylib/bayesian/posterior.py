"""The posterior by numerical integration: the yardstick for the approximations."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

import numpy as np

from .._progress import progress
from .._types import Array, Seed
from ..estimators.levels import normal_quantile
from ..estimators.maximum import Problem
from ..estimators.newton import CONVERGED
from ..families import FamilyLike
from ..observations.sample import Sample, require_single
from .crests import Crests
from .lattice import DiffuseError, Lattice, Tilt, no_tilt
from .losses import NoExpectationError, bayes_rule, require_finite
from .priors import Penalised, Prior, hyperparameters

if TYPE_CHECKING:
    import pandas as pd

SPACINGS = (0.1, 0.4, 0.6)  # of a lattice, in standard deviations, for 1, 2 and more parameters
NEAR_NORMAL, WIDE_SPACING = 0.1, 0.7  # so narrow a posterior, on the log scale, needs fewer points
DRAWS = 250_000  # for a probability, whose standard error is then at most 0.001


class Posterior:
    """The posterior of one sample under independent gamma priors.

    Parameters
    ----------
    sample, family, fixed
        As for :func:`fit`.
    prior
        ``(shape, rate)`` for every free parameter, or a dictionary of such pairs by name.
        A shape or a rate of 0 gives an improper prior.

    Attributes
    ----------
    status
        ``"converged"``, ``"improper_posterior"`` or ``"not_converged"``.
    message
        Why there are no summaries; empty if there are.

    Examples
    --------
    Three exact lifetimes with the scale known give a gamma posterior, here with mean 2.

    >>> sample = fz.Sample.exact([np.e**0.2 - 1, np.e**0.3 - 1, np.e**0.5 - 1])
    >>> posterior = fz.Posterior(sample, "lomax", prior=(1, 1), fixed={"scale": 1})
    >>> round(posterior.estimate("shape"), 4)
    2.0
    """

    @np.errstate(all="ignore")
    @progress("integrating the posterior")
    def __init__(
        self,
        sample: Sample,
        family: FamilyLike,
        prior: Prior,
        fixed: Mapping[str, float] | None = None,
    ) -> None:
        self._problem = problem = Problem.of(sample, family, fixed)
        require_single(sample, "a posterior by numerical integration")
        shape, rate = hyperparameters(problem, prior)
        self._names = {problem.family.parameters[j]: j for j in problem.free}
        self._density = Penalised(problem, shape, rate)  # that of the log-parameters
        start = problem.start()
        self._peak = problem.climb(start, self._density)
        self.status, self.message = "converged", ""
        # A proper prior times a bounded likelihood is proper; only an exact 0 can unbound it.
        self._safe = (shape * rate)[problem.free].min() > 0 and sample.d.min() > 0
        centre = self._peak.point if self._safe or self._peak.outcome[0] == CONVERGED else start
        self._crests = Crests(self._density, centre[0])
        if not self._safe and (escape := self._crests.escape(no_tilt)):
            self.status = "improper_posterior"
            self.message = (
                f"the posterior is improper: it does not die away as {escape}; "
                "use a prior with a larger shape and rate"
            )
            return
        try:
            if not np.isfinite(self._peak.value[0]):
                raise DiffuseError("an observation has probability 0 at every value tried")
            self._lattices = {j: self._lattice(j) for j in problem.free}
            self._log_total = self._log_integral(no_tilt)
        except DiffuseError as error:
            self.status, self.message = "not_converged", str(error)

    def _lattice(self, j: int) -> Lattice:
        """A lattice shaped like the peak, on which only the first index moves parameter j."""
        free = self._problem.free
        curvature, axes = np.linalg.eigh(-self._peak.hessian[0])
        covariance = axes / np.maximum(curvature, 1.0) @ axes.T
        order = sorted(range(len(free)), key=lambda i: free[i] != j)
        basis = np.zeros((self._peak.point.shape[1], len(free)))
        basis[np.take(free, order)] = np.linalg.cholesky(covariance[np.ix_(order, order)])
        is_narrow = len(free) > 1 and covariance.diagonal().max() < NEAR_NORMAL**2
        spacing = WIDE_SPACING if is_narrow else SPACINGS[min(len(free), 3) - 1]
        return Lattice(self._density.heights, self._peak.point[0], basis * spacing)

    def _seeds(self, tilt: Tilt) -> Array:
        """The peak, and far points of the crests that may lie beyond a valley."""
        return self._crests.high_points(tilt, self._peak)

    def _log_integral(self, tilt: Tilt) -> float:
        return self._lattices[self._problem.free[0]].log_integral(tilt, self._seeds(tilt))

    def _require_free(self, name: str) -> None:
        self._require_proper()
        if name not in self._names:
            raise ValueError(f"no free parameter {name!r}; there is {', '.join(self._names)}")

    def _require_proper(self) -> None:
        if self.status != "converged":
            raise ValueError(self.message)

    @np.errstate(all="ignore")
    @progress("integrating the posterior")
    def estimate(
        self, quantity: str | Callable[..., Array], loss: str = "squared", c: float | None = None
    ) -> float:
        """A Bayes estimate. Raises :class:`NoExpectationError` where there is none.

        Parameters
        ----------
        quantity
            A parameter's name, or a positive function that takes the parameters by name.
        loss
            ``"squared"`` gives ``E g``; ``"precautionary"`` gives ``sqrt(E g^2)``; and
            ``"linex"`` gives ``-log(E exp(-c g)) / c``.
        c
            The constant of the LINEX loss. Above 0, it makes too high an estimate the more costly.

        Returns
        -------
        float
            The value with the least posterior expected loss.
        """
        self._require_proper()
        if named := isinstance(quantity, str):
            self._require_free(quantity)

        def g(points: Array) -> Array:
            params = self._problem.numerics.named(points)
            values = params[quantity] if isinstance(quantity, str) else quantity(**params)
            if (np.asarray(values) < 0).any():
                raise ValueError(
                    "the quantity must not be negative; where it does not exist, give np.inf"
                )
            return np.broadcast_to(values, len(points))

        def log_mean(tilt: Tilt, surely_finite: bool) -> Array:
            """``log E exp(tilt)``."""
            if not surely_finite and self._crests.escape(tilt):
                return np.array(np.inf)
            return np.array(self._log_integral(tilt) - self._log_total)

        value = bayes_rule(
            loss,
            c,
            lambda k: np.exp(log_mean(lambda points: k * np.log(g(points)), named and self._safe)),
            lambda c: log_mean(lambda points: -c * g(points), c > 0),
        )
        require_finite(value, str(quantity) if named else "g", loss, c)
        return float(value)

    @np.errstate(all="ignore")
    @progress("integrating the posterior")
    def quantile(self, name: str, q: float | Array) -> Array:
        """Quantiles of one parameter's marginal posterior.

        Parameters
        ----------
        name
            A free parameter.
        q
            Probabilities between 0 and 1.

        Returns
        -------
        ndarray
            The values below which the parameter lies with those probabilities.
        """
        from scipy.interpolate import make_interp_spline

        self._require_free(name)
        if not np.all((np.asarray(q) >= 0) & (np.asarray(q) <= 1)):
            raise ValueError(f"a quantile's probability must lie between 0 and 1, not {q}")
        j = self._names[name]
        lattice, indices, heights = self._lattices[j].resolved(no_tilt, self._seeds(no_tilt))
        first = indices[:, 0].min()
        marginal = np.bincount(indices[:, 0] - first, np.exp(heights - heights.max()))
        log_values = lattice.centre[j] + lattice.basis[j, 0] * (first + np.arange(len(marginal)))
        fine = np.linspace(log_values[0], log_values[-1], 200 * len(marginal))
        area = make_interp_spline(log_values, marginal, k=7).antiderivative()
        cdf = np.maximum.accumulate(area(fine) - area(fine[0]))
        return np.exp(np.interp(q, cdf / cdf[-1], fine))

    @np.errstate(all="ignore")
    @progress("integrating the posterior")
    def draws(self, size: int, seed: Seed = None) -> dict[str, Array]:
        """Independent draws of all the parameters, by name.

        Parameters
        ----------
        size
            How many draws to make.
        seed
            A whole number, or a NumPy generator.

        Returns
        -------
        dict
            An array of ``size`` values for each parameter.

        Examples
        --------
        >>> posterior = fz.Posterior(fz.Sample.exact([1, 2, 3, 5, 8]), "weibull", prior=(1, 0.1))
        >>> fz.get_family("weibull").survival(10, **posterior.draws(1000, seed=1)).shape
        (1000,)
        """
        self._require_proper()
        if size < 1:
            raise ValueError(f"the number of draws must be 1 or more, not {size}")
        lattice = self._lattices[self._problem.free[0]]
        return self._problem.numerics.named(
            lattice.draws(self._seeds(no_tilt), size, np.random.default_rng(seed))
        )

    def probability(self, event: Callable[..., Array], seed: Seed = 0) -> float:
        """The posterior probability of an event, from draws, with a standard error below 0.001.

        Parameters
        ----------
        event
            Takes the parameters by name, as in ``lambda shape, scale: shape > 1``.
        seed
            A whole number, or a NumPy generator.

        Returns
        -------
        float
            The share of 250,000 draws for which the event is true.
        """
        happens = np.asarray(event(**self.draws(DRAWS, seed)))
        if happens.dtype != bool:
            raise ValueError("the event must give True or False; for a mean, use estimate")
        return float(happens.mean())

    @progress("integrating the posterior")
    def intervals(self, level: float = 0.95) -> dict[str, tuple[float, float]]:
        """Equal-tailed credible intervals.

        Parameters
        ----------
        level
            The posterior probability inside each interval.

        Returns
        -------
        dict
            ``{name: (low, high)}`` for the free parameters.
        """
        normal_quantile(level)
        ends = {k: self.quantile(k, 0.5 + level * np.array([-0.5, 0.5])) for k in self._names}
        return {name: (float(low), float(high)) for name, (low, high) in ends.items()}

    @progress("integrating the posterior")
    def summary(self, level: float = 0.95, c: float = 1.0) -> pd.DataFrame:
        """Estimates under the three losses, the median, and the credible interval.

        Parameters
        ----------
        level
            The posterior probability inside the interval.
        c
            The constant of the LINEX loss. Above 0, it makes too high an estimate the more costly.

        Returns
        -------
        DataFrame
            One row a free parameter. An estimate that does not exist is NaN, and ``note`` says why.
        """
        import pandas as pd

        rows = {}
        for name, (low, high) in self.intervals(level).items():
            row, notes = {}, []
            for loss, shape in (("squared", None), ("linex", c), ("precautionary", None)):
                try:
                    row[loss] = self.estimate(name, loss, shape)
                except (NoExpectationError, DiffuseError) as error:
                    row[loss] = np.nan
                    notes.append(str(error))
            middle = {"median": float(self.quantile(name, 0.5)), "low": low, "high": high}
            rows[name] = row | middle | {"note": "; ".join(notes)}
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("parameter")

    def __repr__(self) -> str:
        if self.status != "converged":
            return f"{self.status}: {self.message}"
        table = self.summary().to_string(float_format="{:.5g}".format)
        return f"{table}\n\nlinex: c = 1; low, high: 95% equal-tailed credible interval"
