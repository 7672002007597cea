"""Independent gamma priors, and the log-posterior that they give."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from .._types import Array
from ..estimators.maximum import Problem
from ..estimators.newton import Objective
from ..families.jet import Jet

Prior: TypeAlias = tuple[float, float] | Mapping[str, tuple[float, float]]


def hyperparameters(problem: Problem, prior: Prior) -> tuple[Array, Array]:
    """The shape and the rate for each parameter. A fixed one gets zeros, which are not used."""
    names = [problem.family.parameters[j] for j in problem.free]
    if not names:
        raise ValueError("every parameter is fixed, so there is nothing to estimate")
    if real := set(names) & set(problem.family.real_parameters):
        raise ValueError(
            f"{real.pop()} may be negative, so it can have no gamma prior; fix its value"
        )
    priors = prior if isinstance(prior, Mapping) else dict.fromkeys(names, prior)
    if set(priors) != set(names):
        raise ValueError(f"give a prior for exactly {', '.join(names)}, not {', '.join(priors)}")
    table = np.zeros((len(problem.family.parameters), 2))
    for j, name in zip(problem.free, names, strict=True):
        pair = np.asarray(priors[name], dtype=float)
        if pair.shape != (2,) or not ((pair >= 0) & (pair < np.inf)).all():
            raise ValueError(
                f"the gamma prior of {name} is a pair (shape, rate), both 0 or more, "
                f"not {priors[name]}"
            )
        table[j] = pair
    return table[:, 0], table[:, 1]


def log_kernel(log_params: Array, power: Array, rate: Array) -> Array:
    """The log of the product of ``theta^power * exp(-rate * theta)`` over the parameters."""
    return (power * log_params - rate * np.exp(log_params)).sum(axis=-1)


def penalised(problem: Problem, power: Array, rate: Array) -> Objective:
    """The log-likelihood plus :func:`log_kernel`.

    ``power = shape - 1`` gives the posterior density of the parameters, and
    ``power = shape`` gives that of their logarithms.
    """

    def objective(log_params: Array, rows: Array) -> Jet:
        value, gradient, hessian = problem.likelihood(log_params, rows)
        pull = rate * np.exp(log_params)
        return Jet(
            value + log_kernel(log_params, power, rate),
            gradient + power - pull,
            hessian - pull[:, :, None] * np.eye(len(rate)),
        )

    return objective
