"""A family in another notation. Priors, modes and Laplace approximations depend on it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._types import Array
from .jet import Jet
from .numerics import Numerics
from .points import Points


class Renamed(Numerics):
    """Passes a family's work on to the family ``base``, and translates the parameters.

    Each parameter is one of the base family's, or its reciprocal, in the same order.
    """

    def __init__(self, base: Numerics, sources: Mapping[str, str]) -> None:
        if tuple(source.removeprefix("1/") for source in sources.values()) != base.parameters:
            raise ValueError(
                f"give one new name for each of {', '.join(base.parameters)}, in that order, "
                "as new='old' or new='1/old'"
            )
        self.base, self.name, self.parameters = base, base.name, tuple(sources)
        self.signs = np.array([-1.0 if s.startswith("1/") else 1.0 for s in sources.values()])
        self.real_parameters = tuple(
            new for new, old in sources.items() if old.removeprefix("1/") in base.real_parameters
        )
        if any(sources[name].startswith("1/") for name in self.real_parameters):
            raise ValueError("a real parameter may be 0, so it has no reciprocal")
        self.has_derivatives = base.has_derivatives
        self.precision, self.flat = base.precision, base.flat
        self.spike_at_zero, self.ridge_floor = base.spike_at_zero, base.ridge_floor
        self.power = next((new for new, old in sources.items() if old == base.power), None)

    def _flip(self, params: Sequence[Array]) -> list[Array]:
        return [v if sign > 0 else 1 / v for v, sign in zip(params, self.signs, strict=True)]

    def _signed(self, jet: Jet) -> Jet:
        """A reciprocal has the opposite logarithm, so each derivative in it changes sign."""
        for j in np.flatnonzero(self.signs < 0):
            for part in jet.gradient[j, ...], jet.hessian[j], jet.hessian[:, j]:
                np.negative(part, out=part)
        return jet

    def log_survival(self, x: Array, *params: Array) -> Array:
        return self.base.log_survival(x, *self._flip(params))

    def log_density(self, x: Array, *params: Array) -> Array:
        return self.base.log_density(x, *self._flip(params))

    def log_cdf(self, x: Array, *params: Array) -> Array:
        return self.base.log_cdf(x, *self._flip(params))

    def time_at(self, hazard: Array, *params: Array) -> Array:
        return self.base.time_at(hazard, *self._flip(params))

    def survival_jet(self, x: Array, *params: Array) -> Jet:
        return self._signed(self.base.survival_jet(x, *self._flip(params)))

    def density_jet(self, x: Array, *params: Array) -> Jet:
        return self._signed(self.base.density_jet(x, *self._flip(params)))

    def candidates(self, points: Points, fixed: Mapping[str, Array]) -> list[Array]:
        names = zip(self.parameters, self.base.parameters, self.signs, strict=True)
        known = {old: fixed[new] ** sign for new, old, sign in names if new in fixed}
        return self._flip(self.base.candidates(points, known))

    def ridge(self, log_params: Array, points: Points) -> tuple[int, Array] | None:
        ridge = self.base.ridge(log_params * self.signs, points)
        return None if ridge is None else (ridge[0], ridge[1] * self.signs)

    def limit(self, log_params: Array) -> str | None:
        return self.base.limit(log_params * self.signs)

    def scipy(self, *params: Any) -> Any:
        return self.base.scipy(*self._flip(params))
