"""Loss functions, and the Bayes estimate that each one gives."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .._types import Array

LOSSES = ("squared", "linex", "precautionary")


class NoExpectationError(ValueError):
    """The posterior expectation behind a Bayes estimate is infinite."""


def bayes_rule(
    loss: str,
    c: float | None,
    moment: Callable[[int], Array],
    log_laplace: Callable[[float], Array],
) -> Array:
    """The estimate of a quantity g, from ``moment(k) = E g^k`` and ``log E exp(-c g)``."""
    if loss not in LOSSES:
        raise ValueError(f"unknown loss {loss!r}; use {', '.join(LOSSES)}")
    if loss != "linex":
        if c is not None:
            raise ValueError(f"c belongs to the LINEX loss, not to {loss!r}")
        return moment(1) if loss == "squared" else np.sqrt(moment(2))
    if c is None or c == 0 or not np.isfinite(c):
        raise ValueError(f"the LINEX loss needs a finite c other than 0, not {c}")
    return -log_laplace(c) / c


def require_finite(estimate: Array, name: str, loss: str, c: float | None) -> None:
    """Refuse an estimate whose expectation diverges."""
    if np.isinf(estimate).any():
        inside = {"squared": name, "precautionary": f"{name}^2"}.get(loss)
        raise NoExpectationError(
            f"the posterior expectation of {inside or f'exp({-(c or 0):g} * {name})'} does not "
            f"exist, so there is no estimate under {loss} loss"
        )
