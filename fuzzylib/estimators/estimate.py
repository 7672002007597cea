"""Run the chosen method on a problem, and keep all that the intervals will need."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._types import Array
from .em import expectation_maximisation
from .maximum import Problem, find_maximum
from .moments import method_of_moments
from .newton import CONVERGED, Optimum

METHODS = ("newton", "em", "moments")


class Estimate(NamedTuple):
    """Each array has one line a replication."""

    problem: Problem
    method: str
    end: Optimum  # where the search ended, even if that is no estimate
    params: Array  # NaN where there is no estimate
    covariance: Array  # of the log-parameters, with zeros for the fixed ones
    messages: Array

    @property
    def failed(self) -> Array:
        """Which replications have no estimate."""
        return self.end.outcome != CONVERGED

    @property
    def errors(self) -> Array:
        """The standard errors of the parameters themselves, by the delta method."""
        slopes = self.problem.numerics.coordinates.slopes(self.params)
        return slopes * np.sqrt(self.covariance.diagonal(axis1=1, axis2=2))


def _by_likelihood(problem: Problem, method: str, start: Array) -> tuple[Optimum, Array, Array]:
    """The maximum, the inverse of the observed information there, and any messages."""
    best, messages = find_maximum(problem, start)
    rows = np.flatnonzero(best.outcome == CONVERGED)
    if method == "em" and problem.free and len(rows):
        # EM cannot tell a slow climb from an endless one, so it runs where a maximum exists.
        best.put(rows, expectation_maximisation(problem, start, rows))
        stalled = rows[best.outcome[rows] != CONVERGED]
        messages[stalled] = "EM stopped short of the maximum; use method='newton'"
        rows = np.flatnonzero(best.outcome == CONVERGED)
    covariance = np.full_like(best.hessian, np.nan)
    covariance[rows] = np.linalg.inv(-best.hessian[rows])
    return best, covariance, messages


def estimate(problem: Problem, method: str, start: Array) -> Estimate:
    """Estimate the free parameters of each replication."""
    if method == "moments" and problem.free:
        end, among_free, messages = method_of_moments(problem, start)
    else:
        end, among_free, messages = _by_likelihood(problem, method, start)
    params = problem.numerics.coordinates.values(end.point)
    failed = end.outcome != CONVERGED
    params[failed] = among_free[failed] = np.nan
    for name, value in problem.fixed.items():
        params[:, problem.family.parameters.index(name)] = value
    covariance = among_free
    if problem.fixed:
        covariance = np.zeros((*params.shape, params.shape[1]))
        covariance[:, np.array(problem.free, int)[:, None], problem.free] = among_free
    return Estimate(problem, method, end, params, covariance, messages)
