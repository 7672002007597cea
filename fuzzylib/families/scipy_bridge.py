"""SciPy's distributions as families."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np
from scipy import stats

from .._types import Array
from .numerics import Numerics
from .points import Points
from .tails import with_far_tail

FAR = 1e-6  # a survival below which SciPy's, if it is 1 - cdf, has lost too many digits
LAST_HAZARD = 700  # beyond this, exp(-hazard) underflows


class ScipyNumerics(Numerics):
    """A continuous SciPy distribution with ``loc = 0``: its shapes, and then ``scale``."""

    def __init__(self, distribution: Any) -> None:
        if not isinstance(distribution, stats.rv_continuous):
            raise ValueError(
                "a family is a name, a Family, or an unfrozen continuous SciPy distribution "
                f"such as scipy.stats.gamma, not {distribution!r}"
            )
        self.distribution, self.name = distribution, f"scipy:{distribution.name}"
        shapes = (distribution.shapes or "").replace(",", " ").split()
        self.parameters = (*shapes, "scale")
        with np.errstate(all="ignore"):
            self.trials = [
                trial
                for trial in product((0.3, 1.0, 3.0, 10.0), repeat=len(shapes))
                if distribution.support(*trial) == (0, np.inf)
            ]
        if not self.trials:
            raise ValueError(
                f"SciPy's {distribution.name} is not a lifetime distribution: "
                "its support is not the positive axis"
            )

    def log_survival(self, x: Array, *params: Array) -> Array:
        *shapes, scale = params
        cdf = self.distribution.cdf(x, *shapes, scale=scale)
        survival = self.distribution.sf(x, *shapes, scale=scale)
        log = np.where(cdf < 0.5, np.log1p(-cdf), np.log(survival))
        return with_far_tail(log, ~(survival > FAR), self.log_density, x, params)

    def log_cdf(self, x: Array, *params: Array) -> Array:
        log = super().log_cdf(x, *params)
        return with_far_tail(log, log < -LAST_HAZARD, self.log_density, x, params)

    def log_density(self, x: Array, *params: Array) -> Array:
        return np.asarray(self.distribution.logpdf(x, *params[:-1], scale=params[-1]))

    def time_at(self, hazard: Array, *params: Array) -> Array:
        *shapes, scale = params
        lower = self.distribution.ppf(-np.expm1(-np.minimum(hazard, 1)), *shapes, scale=scale)
        upper = self.distribution.isf(np.exp(-np.maximum(hazard, 1)), *shapes, scale=scale)
        times = np.where(hazard < 1, lower, upper)
        if (far := np.broadcast_to(hazard > LAST_HAZARD, times.shape)).any():
            times[far] = super().time_at(*(v[far] for v in np.broadcast_arrays(hazard, *params)))
        return times

    def candidates(self, points: Points, fixed: Mapping[str, Array]) -> list[Array]:
        columns = np.array(self.trials).T[..., None, None]
        shapes = [fixed.get(k, v) for k, v in zip(self.parameters, columns, strict=False)]
        typical = np.exp(points.mean(np.log(points.x)))
        return [*shapes, typical / self.distribution.median(*shapes)]

    def scipy(self, *params: float) -> Any:
        return self.distribution(*params[:-1], scale=params[-1])
