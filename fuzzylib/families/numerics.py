"""What the estimators need from a family, beyond what its users see.

Each method has a general form that needs only the two log-functions. The named families replace
these with closed forms.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array
from .coordinates import Coordinates
from .jet import Jet, numerical_jet
from .points import Points


def log1mexp(y: Array) -> Array:
    """``log(1 - exp(-y))``, in a form that is accurate for small and for large ``y``."""
    return -np.log1p(1 / np.expm1(y + 0.0))  # adding 0 turns -0 into 0


class Numerics(ABC):
    """A family's formulas. They take the parameters in order, and do not check them."""

    name: str
    parameters: tuple[str, ...]
    real_parameters: tuple[str, ...] = ()
    has_derivatives = False  # whether they are exact, and not differences
    precision = 1e-12  # relative rounding error of the two log-functions
    flat = 1e-5  # a curvature of the log-likelihood that cannot be told from 0
    power: str | None = None  # the parameter k, if the survival function is G(x)^k
    ridge_floor = 0.0  # the limiting law at the end of the ridge has no mass below this
    spike_at_zero = False  # whether an exact 0 lets the likelihood grow at a finite density

    @abstractmethod
    def log_survival(self, x: Array, /, *params: Any, **named: Any) -> Array:
        """``log S(x)``."""

    @abstractmethod
    def log_density(self, x: Array, /, *params: Any, **named: Any) -> Array:
        """``log f(x)``."""

    @property
    def coordinates(self) -> Coordinates:
        """The coordinates in which the parameters are searched."""
        if not self.real_parameters:
            return Coordinates(False)
        return Coordinates(np.array([name in self.real_parameters for name in self.parameters]))

    def checked(self, params: Mapping[str, ArrayLike]) -> dict[str, Array]:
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

    def ordered(self, params: Mapping[str, ArrayLike]) -> list[Array]:
        """All of the parameters, checked, and in the family's order."""
        checked = self.checked(params)
        if missing := [name for name in self.parameters if name not in checked]:
            raise ValueError(f"{self.name} needs a value for {' and '.join(missing)}")
        return [checked[name] for name in self.parameters]

    def named(self, points: Array) -> dict[str, Array]:
        """The parameters by name, at points whose last axis runs over the coordinates."""
        return dict(zip(self.parameters, self.coordinates.values(points).T, strict=True))

    def log_cdf(self, x: Array, /, *params: Any, **named: Any) -> Array:
        """``log F(x)``."""
        return log1mexp(-self.log_survival(x, *params))

    def density_jet(self, x: Array, /, *params: Any, **named: Any) -> Jet:
        """``log f(x)``, with its derivatives in the coordinates."""
        return numerical_jet(self.log_density, x, params, self.coordinates)

    def survival_jet(self, x: Array, /, *params: Any, **named: Any) -> Jet:
        """``log S(x)``, with its derivatives in the coordinates."""
        return numerical_jet(self.log_survival, x, params, self.coordinates)

    def time_at(self, hazard: Array, /, *params: Any, **named: Any) -> Array:
        """The ``x`` with this cumulative hazard, by bisection on ``log x``."""
        log_x, step = np.zeros(np.broadcast_shapes(np.shape(hazard), *map(np.shape, params))), 350.0
        for _ in range(62):
            log_x += np.where(-self.log_survival(np.exp(log_x), *params) < hazard, step, -step)
            step /= 2
        return np.exp(log_x)

    def scipy(self, /, *params: Any, **named: Any) -> Any:
        """SciPy's own frozen form of this law, or None if it has none."""
        return None

    def candidates(self, points: Points, fixed: Mapping[str, Array]) -> list[Array]:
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

    def ridge(self, log_params: Array, points: Points) -> tuple[int, Array] | None:
        """A point far along the ridge to a limiting law, and the parameter that leads there."""
        return None

    def limit(self, log_params: Array) -> str | None:
        """In words, the limiting law that a runaway search was approaching."""
        return None
