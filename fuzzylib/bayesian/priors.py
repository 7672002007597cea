"""Independent gamma priors, and the log-posterior that they give."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from .._types import Array
from ..estimators.maximum import Problem
from ..families.jet import Jet
from ..likelihood.total import evaluate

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


@dataclass(frozen=True)
class Penalised:
    r"""The log-likelihood plus :func:`log_kernel`, as an objective to maximise.

    A gamma prior has the density :math:`\theta^{shape - 1} e^{-rate\,\theta}`. So
    ``power = shape - 1`` gives the posterior density of the parameters, and
    ``power = shape`` gives that of their logarithms.
    """

    problem: Problem
    power: Array
    rate: Array

    def __call__(self, log_params: Array, rows: Array) -> Jet:
        value, gradient, hessian = self.problem.likelihood(log_params, rows)
        pull = self.rate * np.exp(log_params)
        return Jet(
            value + log_kernel(log_params, self.power, self.rate),
            gradient + self.power - pull,
            hessian - pull[:, :, None] * np.eye(len(self.rate)),
        )

    def heights(self, log_params: Array) -> Array:
        """Its value alone, for one sample, at each of many points."""
        sample, numerics = self.problem.sample, self.problem.numerics
        value = evaluate(sample, numerics, log_params, derivatives=False).value
        return value + log_kernel(log_params, self.power, self.rate)
