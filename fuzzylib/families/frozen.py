"""A family, at given parameters, as a SciPy distribution."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._types import Array


def as_scipy(family: Any, params: Mapping[str, float]) -> Any:
    """A frozen SciPy distribution for a family that SciPy does not have."""
    from scipy import stats  # slow to import, and a fit does not need it

    class Wrapped(stats.rv_continuous):
        def _pdf(self, x: Array) -> Array:
            return family.density(x, **params)

        def _cdf(self, x: Array) -> Array:
            return family.cdf(x, **params)

        def _sf(self, x: Array) -> Array:
            return family.survival(x, **params)

        def _ppf(self, q: Array) -> Array:
            return family.quantile(q, **params)

        def _munp(self, n: int) -> float:
            return np.inf if n >= family.tail_index(**params) else super()._munp(n)

    return Wrapped(a=0, name=family.name)()
