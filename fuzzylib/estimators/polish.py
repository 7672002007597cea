"""Finish a search whose numerical derivatives were too crude for a very narrow peak.

Data with little scatter give a log-likelihood that is steep in one direction and gentle in
another. No single step suits both. So here the differences are taken along the peak's own axes,
each with a step that suits its curvature.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from .._types import Array
from ..families.jet import Jet
from ..likelihood.total import Likelihood
from .newton import PATIENCE, RUNAWAY, Objective, Optimum, maximise

STEEP = 100  # a curvature, for each failure, above which the usual step loses digits
STEP = 0.005  # as a share of the width of one failure's likelihood


def _differenced(likelihood: Likelihood, free: Sequence[int], steps: Array) -> Objective:
    """Central differences along the columns of ``steps``, which has one matrix a replication."""
    count = len(free)

    def objective(point: Array, rows: Array) -> Jet:
        def at(multiples: Array) -> Array:
            moved = point.copy()
            moved[:, free] += steps[rows] @ multiples
            return likelihood(moved, rows, derivatives=False).value

        units, value = np.eye(count), at(np.zeros(count))
        up, down = (np.column_stack([at(sign * unit) for unit in units]) for sign in (1, -1))
        second = units * (up - 2 * value[:, None] + down)[:, None]
        for i, j in combinations(range(count), 2):
            both = at(units[i] + units[j]) - 2 * value + at(-units[i] - units[j])
            second[:, i, j] = second[:, j, i] = (both - second[:, i, i] - second[:, j, j]) / 2
        back = np.zeros((len(rows), count, point.shape[1]))  # from steps to log-parameters
        back[:, :, free] = np.linalg.inv(steps[rows])
        gradient = np.einsum("ri,rij->rj", (up - down) / 2, back)
        return Jet(value, gradient, back.swapaxes(1, 2) @ second @ back)

    return objective


def polished(
    likelihood: Likelihood, best: Optimum, free: Sequence[int], flat: float, failures: Array
) -> Optimum:
    """Climb again wherever the peak is steep, or the search was so long that noise may have led it.

    The second pass has the first one's better axes.
    """
    for _ in range(2):
        curvature, axes = np.linalg.eigh(-best.hessian / np.maximum(failures, 1)[:, None, None])
        is_rough = (curvature[:, -1] > STEEP) | (best.iterations > PATIENCE // 2)
        rows = np.flatnonzero(is_rough & (best.outcome != RUNAWAY))
        if not len(rows):
            break
        steps = axes * STEP / np.sqrt(np.maximum(np.abs(curvature), 1))[:, None, :]
        again = maximise(_differenced(likelihood, free, steps), best.point[rows], free, flat, rows)
        again.iterations[:] += best.iterations[rows]
        best.put(rows, again)
    return best
