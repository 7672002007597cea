"""The EM algorithm: maximise the conditional mean of the complete-data log-likelihood."""

from __future__ import annotations

import numpy as np

from .._types import Array
from ..likelihood.conditional import conditional_nodes
from ..likelihood.total import Likelihood, chunked
from .maximum import Problem
from .newton import CONVERGED, STALLED, Optimum, ascent, maximise

TOLERANCE = 1e-7
MAX_STEPS = 20_000


def em_step(problem: Problem, point: Array, rows: Array) -> Array:
    """One step. The E-step spreads each observation over weighted exact values."""
    chunks = []
    for chunk, law in problem.likelihood.laws(point, rows, derivatives=False):
        owner, x, chance = conditional_nodes(chunk, law)
        order = np.argsort(owner, kind="stable")
        order = order[chance[order] > 1e-25]
        owner, x, chance = owner[order], x[order], chance[order]
        removed = None if chunk.removed is None else chunk.removed[owner]
        corners = np.broadcast_to(x, (4, len(x)))
        chunks += chunked(corners, chance * chunk.counts[owner], chunk.row[owner], removed)
    complete = Likelihood(problem.family, chunks, len(rows))
    return maximise(complete, point, problem.free, problem.family._flat).point


def expectation_maximisation(problem: Problem, start: Array, rows: Array) -> Optimum:
    """Iterate for the replications ``rows``.

    EM can crawl, so a short step is no proof of arrival. It stops when the score of the
    observed data also puts the maximum within the tolerance.
    """
    point, active = start[rows], np.arange(len(rows))
    outcome, steps = np.full(len(rows), STALLED), np.zeros(len(rows), int)
    free = problem.free
    while len(active) and steps.max() < MAX_STEPS:
        new = em_step(problem, point[active], rows[active])
        moved = np.abs(new - point[active]).max(axis=1)
        point[active] = new
        steps[active] += 1
        if (slow := active[moved < 1e-4]).size:
            _, score, hessian = problem.likelihood(point[slow], rows[slow])
            step, weakest = ascent(score[:, free], hessian[:, free][:, :, free])
            # At its own fixed point, the E-step's quadrature error is all that remains.
            allowed = np.where(moved[moved < 1e-4] < TOLERANCE / 100, 100 * TOLERANCE, TOLERANCE)
            outcome[slow[(np.abs(step).max(axis=1) < allowed) & (weakest > 0)]] = CONVERGED
        active = active[(outcome[active] != CONVERGED) & (moved > 1e-14)]
    value, _, hessian = problem.likelihood(point, rows)
    return Optimum(point, value, hessian[:, free][:, :, free], outcome, steps)
