"""What every family of lifetime distributions can do, given its survival and density."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array, Seed
from .coordinates import Coordinates
from .frozen import as_scipy
from .jet import Jet, numerical_jet
from .points import Points
from .renamed import Renaming

TITLES = {"lomax": "Lomax", "burr12": "Burr XII", "exppareto": "exponentiated Pareto"}
TITLES |= {"weibull": "Weibull", "weibull_min": "Weibull", "lognorm": "lognormal"}
TITLES |= {"fisk": "log-logistic", "expon": "exponential", "invgauss": "inverse Gaussian"}


def log1mexp(y: Array) -> Array:
    """``log(1 - exp(-y))``, in a form that is accurate for small and for large ``y``."""
    return -np.log1p(1 / np.expm1(y + 0.0))  # adding 0 turns -0 into 0


class Family(ABC):
    """A family of distributions on the positive axis.

    To add one, subclass this, set ``name`` and ``parameters``, and write ``log_survival``
    and ``log_density`` with NumPy. Derivatives, quantiles and starting values are then
    found numerically. At its first use, the density is checked against the survival function.

    Parameters are positive, except those named in ``real_parameters``, such as a location.

    Examples
    --------
    >>> lomax = fz.get_family("lomax")
    >>> float(lomax.survival(1, shape=2, scale=1))
    0.25
    >>> round(float(lomax.hazard(1, shape=2, scale=1)), 6)
    1.0
    """

    name: str
    parameters: tuple[str, ...]
    real_parameters: tuple[str, ...] = ()

    # The hooks that start with an underscore serve the estimators, and are not public.
    _is_checked = False  # whether the density is known to be the slope of the survival function
    _has_derivatives = False  # whether they are exact, and not differences
    _precision = 1e-12  # relative rounding error of the two log-functions
    _flat = 1e-5  # a curvature of the log-likelihood that cannot be told from 0
    _power: str | None = None  # the parameter k, if the survival function is G(x)^k
    _ridge_floor = 0.0  # the limiting law at the end of the ridge has no mass below this
    _spike_at_zero = False  # whether an exact 0 lets the likelihood grow at a finite density

    @abstractmethod
    def log_survival(self, x: Array, /, *params: Any, **named: Any) -> Array:
        """``log S(x)``, with the parameters in order. Arrays broadcast."""

    @abstractmethod
    def log_density(self, x: Array, /, *params: Any, **named: Any) -> Array:
        """``log f(x)``, with the parameters in order. Arrays broadcast."""

    def __repr__(self) -> str:
        return f"<Family {self.name}({', '.join(self.parameters)})>"

    @cached_property
    def title(self) -> str:
        """The name as it stands in a sentence, such as "Burr XII"."""
        name = self.name.removeprefix("scipy:")
        return TITLES.get(name, name)

    def survival(self, x: ArrayLike, **params: ArrayLike) -> Array:
        """The probability of outliving ``x``."""
        return np.exp(-self.cumulative_hazard(x, **params))

    def cdf(self, x: ArrayLike, **params: ArrayLike) -> Array:
        """The probability of failing by ``x``."""
        return -np.expm1(-self.cumulative_hazard(x, **params))

    @np.errstate(all="ignore")
    def cumulative_hazard(self, x: ArrayLike, **params: ArrayLike) -> Array:
        """``-log S(x)``."""
        return -self.log_survival(np.maximum(x, 0.0), *self._ordered(params))

    @np.errstate(all="ignore")
    def density(self, x: ArrayLike, **params: ArrayLike) -> Array:
        """The probability density."""
        x = np.asarray(x, dtype=float)
        inside = np.exp(self.log_density(x, *self._ordered(params)))
        return np.where((x < 0) | np.isinf(x), 0.0, inside)[()]

    @np.errstate(all="ignore")
    def hazard(self, x: ArrayLike, **params: ArrayLike) -> Array:
        """The failure rate ``f(x) / S(x)``."""
        x, values = np.asarray(x, dtype=float), self._ordered(params)
        log_survival = self.log_survival(x, *values)
        inside = np.exp(self.log_density(x, *values) - log_survival)
        if (far := log_survival < -1e6).any():
            # The two logarithms are huge and cancel, so take the slope of -log S instead.
            before, after = (self.log_survival(x * (1 + step), *values) for step in (-1e-6, 1e-6))
            slope = np.where(np.isinf(after) & np.isfinite(x), np.inf, (before - after) / 2e-6 / x)
            inside = np.where(far, slope, inside)
        return np.where(x < 0, 0.0, inside)[()]

    @np.errstate(all="ignore")
    def quantile(self, q: ArrayLike, **params: ArrayLike) -> Array:
        """The time by which a share ``q`` has failed."""
        q = np.asarray(q, dtype=float)
        if not ((q >= 0) & (q <= 1)).all():
            raise ValueError(f"a quantile's probability must lie between 0 and 1, not {q}")
        x = self._time_at(-np.log1p(-q), *self._ordered(params))
        return np.where(q == 0, 0.0, np.where(q == 1, np.inf, x))[()]

    def sample(self, size: int | tuple[int, ...], seed: Seed = None, **params: ArrayLike) -> Array:
        """Draw lifetimes by inverse transform."""
        return self.quantile(np.random.default_rng(seed).random(size), **params)

    @np.errstate(all="ignore")
    def tail_index(self, **params: ArrayLike) -> Array:
        """The ``k`` of a tail like ``x^-k``. Moments of order ``k`` and above do not exist."""
        near, far = (self.cumulative_hazard(x, **params) for x in (1e60, 1e120))
        return np.where(np.isinf(far), np.inf, np.round((far - near) / np.log(1e60), 10))[()]

    def frozen(self, **params: float) -> Any:
        """The same distribution as a frozen SciPy object."""
        return self._scipy(*(float(value) for value in self._ordered(params)))

    def renamed(self, **sources: str) -> Family:
        """This family in a paper's notation, such as ``renamed(alpha="shape", lam="1/scale")``."""
        return Renamed(self, sources)

    @property
    def _coordinates(self) -> Coordinates:
        if not self.real_parameters:
            return Coordinates(False)
        return Coordinates(np.array([name in self.real_parameters for name in self.parameters]))

    def _checked(self, params: Mapping[str, ArrayLike]) -> dict[str, Array]:
        """Some of the parameters as arrays, after refusing unknown names and invalid values."""
        checked = {}
        for name, value in params.items():
            if name not in self.parameters:
                known = ", ".join(self.parameters)
                raise ValueError(f"{self.name} has no parameter {name!r}; it has {known}")
            checked[name] = array = np.asarray(value, dtype=float)
            if name in self.real_parameters:
                if not np.isfinite(array).all():
                    raise ValueError(f"{name} must be finite, not {array}")
            elif not ((array > 0) & (array < np.inf)).all():
                raise ValueError(f"{name} must be positive and finite, not {array}")
        return checked

    def _ordered(self, params: Mapping[str, ArrayLike]) -> list[Array]:
        checked = self._checked(params)
        if missing := [name for name in self.parameters if name not in checked]:
            raise ValueError(f"{self.name} needs a value for {' and '.join(missing)}")
        return [checked[name] for name in self.parameters]

    def _log_cdf(self, x: Array, /, *params: Any, **named: Any) -> Array:
        return log1mexp(-self.log_survival(x, *params))

    def _density_jet(self, x: Array, /, *params: Any, **named: Any) -> Jet:
        return numerical_jet(self.log_density, x, params, self._coordinates)

    def _survival_jet(self, x: Array, /, *params: Any, **named: Any) -> Jet:
        return numerical_jet(self.log_survival, x, params, self._coordinates)

    def _time_at(self, hazard: Array, /, *params: Any, **named: Any) -> Array:
        """The ``x`` with this cumulative hazard, by bisection on ``log x``."""
        log_x, step = np.zeros(np.broadcast_shapes(np.shape(hazard), *map(np.shape, params))), 350.0
        for _ in range(62):
            log_x += np.where(-self.log_survival(np.exp(log_x), *params) < hazard, step, -step)
            step /= 2
        return np.exp(log_x)

    def _scipy(self, /, *params: Any, **named: Any) -> Any:
        return as_scipy(self, dict(zip(self.parameters, params, strict=True)))

    def _candidates(self, points: Points, fixed: Mapping[str, Array]) -> list[Array]:
        """Starting values to try: each parameter's array broadcasts to (trials, rows, 1)."""
        typical = np.exp(points.mean(np.log(points.x)))
        options = [np.full_like(typical, v) for v in (0.3, 1, 3)] + [typical, 1 / typical]
        locations = [np.zeros_like(typical), np.log(typical), -np.log(typical), typical]
        locations.append(points.x.min(axis=-1, keepdims=True) / 2)  # where lifetimes might start
        if self.real_parameters:  # a location's companion is often a spread
            for x in points.x, np.log(points.x):
                options.append(np.sqrt(points.mean((x - points.mean(x)) ** 2)) + 1e-300)
        choices = (
            locations if name in self.real_parameters else options for name in self.parameters
        )
        trials = np.array(list(product(*choices)))
        return list(trials.swapaxes(0, 1))

    def _ridge(self, log_params: Array, points: Points) -> tuple[int, Array] | None:
        """A point far along the ridge to a limiting law, and the parameter that leads there."""
        return None

    def _limit(self, log_params: Array) -> str | None:
        """In words, the limiting law that a runaway search was approaching."""
        return None


class Renamed(Renaming, Family):
    """A family in another notation, from :meth:`Family.renamed`."""
