"""The posterior by numerical integration: the yardstick for the approximations."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

import numpy as np

from .._types import Array
from ..estimators.intervals import normal_quantile
from ..estimators.maximum import Problem
from ..estimators.newton import maximise
from ..families import FamilyLike
from ..likelihood.total import evaluate
from ..observations.sample import Sample, require_single
from .lattice import DEPTH, DiffuseError, Lattice
from .losses import NoExpectationError, bayes_rule, require_finite
from .priors import Prior, hyperparameters, log_kernel, penalised

if TYPE_CHECKING:
    import pandas as pd

PROBES = (1, 2, 4, 8, 12, 16, 20, 24)  # distances from the centre, on the log scale


def _level(points: Array) -> Array:
    return np.zeros(len(points))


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
    def __init__(
        self,
        sample: Sample,
        family: FamilyLike,
        prior: Prior,
        fixed: Mapping[str, float] | None = None,
    ) -> None:
        self._problem = problem = Problem.of(sample, family, fixed)
        require_single(sample, "a posterior by numerical integration")
        self._shape, self._rate = shape, rate = hyperparameters(problem, prior)
        self._names = {problem.family.parameters[j]: j for j in problem.free}
        self._objective = penalised(problem, shape, rate)
        start = problem.start()
        self._peak = problem.climb(start, self._objective)
        self.status, self.message = "converged", ""
        # A proper prior times a bounded likelihood is proper; only an exact 0 can unbound it.
        self._safe = (shape * rate)[problem.free].min() > 0 and sample.d.min() > 0
        centre = self._peak.point if self._safe or not self._peak.outcome[0] else start
        self._walks = {
            (k, s): self._walk(centre, j, s) for k, j in self._names.items() for s in (1, -1)
        }
        if not self._safe and (escape := self._escape(_level)):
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
            self._log_total = self._log_integral(problem.free[0], _level)
        except DiffuseError as error:
            self.status, self.message = "not_converged", str(error)

    def _walk(self, point: Array, j: int, sign: int) -> tuple[Array, Array]:
        """Follow the crest outward in one parameter, maximising over the others."""
        problem, points, values = self._problem, [point[0]], []
        others = [k for k in problem.free if k != j]
        for distance in PROBES:
            trend = points[-1] - points[max(len(points) - 2, 0)]
            gap = point[0, j] + sign * distance - points[-1][j]
            guess = points[-1] + (trend / trend[j] if trend[j] else np.eye(len(trend))[j]) * gap
            end = maximise(self._objective, guess[None], others, problem.family._flat)
            points.append(end.point[0])
            values.append(end.value[0])
        return np.array(points[1:]), np.array(values)

    def _escape(self, tilt: Callable[[Array], Array]) -> str:
        """The direction, if any, in which the tilted posterior fails to decay."""
        for (name, sign), (points, values) in self._walks.items():
            heights = (values + tilt(points))[np.isfinite(values)]
            if len(heights) > 4 and heights[-1] > heights[-2] - 1e-2:
                return f"{name} goes to {'infinity' if sign > 0 else '0'}"
        return ""

    def _lattice(self, j: int) -> Lattice:
        """A lattice shaped like the peak, on which only the first index moves parameter j."""
        problem, free = self._problem, self._problem.free
        curvature, axes = np.linalg.eigh(-self._peak.hessian[0])
        covariance = axes / np.maximum(curvature, 1.0) @ axes.T
        order = sorted(range(len(free)), key=lambda i: free[i] != j)
        basis = np.zeros((len(self._shape), len(free)))
        basis[np.take(free, order)] = np.linalg.cholesky(covariance[np.ix_(order, order)])

        def log_density(points: Array) -> Array:
            value = evaluate(problem.sample, problem.family, points, derivatives=False).value
            return value + log_kernel(points, self._shape, self._rate)

        return Lattice(
            log_density, self._peak.point[0], basis * (0.1, 0.4, 0.6)[min(len(free), 3) - 1]
        )

    def _seeds(self, tilt: Callable[[Array], Array]) -> Array:
        """The peak, and far points of the crests that may lie beyond a valley."""
        pairs = (self._peak.point, self._peak.value), *self._walks.values()
        points, values = map(np.concatenate, zip(*pairs, strict=True))
        heights = values + tilt(points)
        return points[heights > np.nanmax(heights) - DEPTH]

    def _log_integral(self, j: int, tilt: Callable[[Array], Array]) -> float:
        return self._lattices[j].log_integral(tilt, self._seeds(tilt))

    def _require_proper(self) -> None:
        if self.status != "converged":
            raise ValueError(self.message)

    @np.errstate(all="ignore")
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
        """
        self._require_proper()
        named = isinstance(quantity, str)
        if named and quantity not in self._names:
            raise ValueError(f"no free parameter {quantity!r}; there is {', '.join(self._names)}")

        def g(points: Array) -> Array:
            family = self._problem.family
            params = dict(zip(family.parameters, family._coordinates.values(points).T, strict=True))
            values = params[quantity] if isinstance(quantity, str) else quantity(**params)
            if (values < 0).any():
                raise ValueError("the quantity must not be negative")
            return values

        def log_mean(tilt: Callable[[Array], Array], finite: bool) -> Array:
            if not finite and self._escape(tilt):
                return np.array(np.inf)
            return np.array(self._log_integral(self._problem.free[0], tilt) - self._log_total)

        value = bayes_rule(
            loss,
            c,
            lambda k: np.exp(log_mean(lambda points: k * np.log(g(points)), named and self._safe)),
            lambda c: log_mean(lambda points: -c * g(points), c > 0),
        )
        require_finite(value, str(quantity) if named else "g", loss, c)
        return float(value)

    @np.errstate(all="ignore")
    def quantile(self, name: str, q: float | Array) -> Array:
        """Quantiles of one parameter's marginal posterior."""
        from scipy.interpolate import CubicSpline

        self._require_proper()
        j = self._names[name]
        lattice = self._lattices[j]
        indices, heights = lattice.resolved(_level, self._seeds(_level))
        first = indices[:, 0].min()
        marginal = np.bincount(indices[:, 0] - first, np.exp(heights - heights.max()))
        log_values = lattice.centre[j] + lattice.basis[j, 0] * (first + np.arange(len(marginal)))
        fine = np.linspace(log_values[0], log_values[-1], 50 * len(marginal))
        cdf = np.maximum.accumulate(CubicSpline(log_values, marginal).antiderivative()(fine))
        return np.exp(np.interp(q, cdf / cdf[-1], fine))

    def intervals(self, level: float = 0.95) -> dict[str, tuple[float, float]]:
        """Equal-tailed credible intervals."""
        normal_quantile(level)
        ends = {k: self.quantile(k, 0.5 + level * np.array([-0.5, 0.5])) for k in self._names}
        return {name: (float(low), float(high)) for name, (low, high) in ends.items()}

    def summary(self, level: float = 0.95, c: float = 1.0) -> pd.DataFrame:
        """Estimates under the three losses, the median, and the credible interval."""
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
