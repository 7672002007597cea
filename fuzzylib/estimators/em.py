r"""The EM algorithm: maximise the conditional mean of the complete-data log-likelihood.

From a guess :math:`\theta_0`, the next is the :math:`\theta` that maximises

.. math:: Q(\theta) = \sum_i E_{\theta_0}[\log f(X_i; \theta) \mid \text{the reports}].
"""

from __future__ import annotations

import numpy as np

from .._types import Array
from ..likelihood import probability
from ..likelihood.conditional import conditional_nodes
from ..likelihood.total import Chunk, Likelihood, chunked
from .maximum import Problem
from .newton import CONVERGED, STALLED, Optimum, ascent, maximise

TOLERANCE = 1e-7  # on the log-parameters
SHORT = 1e-4  # a step after which it is worth asking whether EM has arrived
PLAIN_STEPS, MAX_STEPS = 200, 1000
NEGLIGIBLE = 1e-25  # a node's chance


def _as_exact(x: Array, weights: Array, row: Array, removed: Array | None) -> list[Chunk]:
    return chunked(np.broadcast_to(x, (4, len(x))), weights, row, removed)


def e_step(problem: Problem, point: Array, rows: Array) -> Likelihood:
    """Q, as the likelihood of exact values that are weighted by their conditional chances."""
    chunks = []
    for chunk, law in problem.likelihood.laws(point, rows, derivatives=False):
        if chunk.kind is probability.late_entry:  # nothing about it is hidden
            chunks.append(chunk)
            continue
        owner, x, chance = conditional_nodes(chunk, law)
        order = np.argsort(owner, kind="stable")
        order = order[chance[order] > NEGLIGIBLE]
        owner, x, chance = owner[order], x[order], chance[order]
        removed = None if chunk.removed is None else chunk.removed[owner]
        chunks += _as_exact(x, chance * chunk.counts[owner], chunk.row[owner], removed)
    for place, group, params in problem.likelihood.joint_terms(point, rows):
        owner, x, chance = group.marginals(problem.numerics, params)
        chance[chance < NEGLIGIBLE] = 0
        chunks += _as_exact(x, chance, np.full(len(x), place), group.removed[owner])
    return Likelihood(problem.numerics, chunks, len(rows))


def em_step(problem: Problem, point: Array, rows: Array) -> Array:
    """An E step, and then the M step, which climbs to the top of Q."""
    return maximise(e_step(problem, point, rows), point, problem.free, problem.flat).point


def _distance_left(problem: Problem, point: Array, rows: Array) -> tuple[Array, Array, Array]:
    """The way to the maximum that the observed score shows, the weakest curvature, the height."""
    free = problem.free
    value, score, hessian = problem.likelihood(point, rows)
    return *ascent(score[:, free], np.nan_to_num(hessian[:, free][:, :, free])), value


def _leap(problem: Problem, point: Array, rows: Array) -> Array:
    """Aitken's acceleration: add up at once all the ever shorter steps that EM would take.

    Their sum is the observed score over the observed information (Louis, 1982). A leap is halved
    until it goes uphill, so the likelihood still rises at every step.
    """
    step, _, height = _distance_left(problem, point, rows)
    step /= np.maximum(np.abs(step).max(axis=1), 1)[:, None]
    for _ in range(12):
        trial = point.copy()
        trial[:, problem.free] += step
        uphill = problem.likelihood(trial, rows, derivatives=False).value >= height - 1e-10
        if uphill.all():
            break
        step[~uphill] /= 2
    return np.where(uphill[:, None], trial, point)


def expectation_maximisation(problem: Problem, start: Array, rows: Array) -> Optimum:
    """Iterate for the replications ``rows``.

    EM crawls when most of the information is missing, so a short step is no proof of arrival. It
    stops when the score of the observed data also puts the maximum within the tolerance. A run
    that is still going after 200 steps is accelerated.
    """
    point, active = start[rows], np.arange(len(rows))
    outcome, steps = np.full(len(rows), STALLED), np.zeros(len(rows), int)
    for count in range(1, MAX_STEPS + 1):
        if count > PLAIN_STEPS:
            point[active] = _leap(problem, point[active], rows[active])
        new = em_step(problem, point[active], rows[active])
        moved = np.abs(new - point[active]).max(axis=1)
        point[active], steps[active] = new, count
        if (slow := active[moved < SHORT]).size:
            left, weakest, _ = _distance_left(problem, point[slow], rows[slow])
            # At its own fixed point, the E step's quadrature error is all that remains.
            settled = (moved[moved < SHORT] < TOLERANCE / 100) | (count > PLAIN_STEPS + 20)
            allowed = np.where(settled, 100 * TOLERANCE, TOLERANCE)
            outcome[slow[(np.abs(left).max(axis=1) < allowed) & (weakest > 0)]] = CONVERGED
        if not len(active := active[outcome[active] != CONVERGED]):
            break
    value, _, hessian = problem.likelihood(point, rows)
    return Optimum(point, value, hessian[:, problem.free][:, :, problem.free], outcome, steps)
