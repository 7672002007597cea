r"""The method of moments for imprecise data.

With ``p`` free parameters it solves
:math:`E_\theta X^k = n^{-1} \sum_i E_\theta[X^k \mid \text{observation } i]` for
``k = 1, ..., p``. Both sides depend on the parameters.
"""

from __future__ import annotations

import numpy as np

from .._types import Array
from ..likelihood.conditional import conditional_mean
from ..observations.sample import Sample, unfolded
from .maximum import Problem, find_maximum, is_tied
from .newton import CONVERGED, RUNAWAY, STALLED, Optimum

MARGIN = 0.03  # a tail index must pass a moment's order by this, for the integral to be accurate
ON_THE_RIDGE = 1e-3  # so close below the supremum of a log-likelihood that has no peak


def _independent(sample: Sample) -> Sample:
    """Independent observations, and a last one of weight 0 that says nothing about X."""
    removed = sample.removed
    if removed.min() < 0 or (removed.any() and (sample.a < sample.d).any()):
        raise ValueError(
            "the method of moments does not apply to records, or to fuzzy failures under "
            "progressive censoring; use method='newton'"
        )
    if sample.entry is not None:
        raise ValueError("the method of moments does not allow for late entry; use method='newton'")
    plain = unfolded(sample).replication(slice(None))
    columns = zip((*plain.corners, plain.counts), (0, 0, np.inf, np.inf, 0), strict=True)
    a, b, c, d, counts = (np.c_[column, np.full(len(column), end)] for column, end in columns)
    return Sample(a, b, c, d, counts)


def method_of_moments(problem: Problem, start: Array) -> tuple[Optimum, Array, Array]:
    """The solutions, the sandwich covariance of their logarithms, and a message for each."""
    family, free, sample = problem.family, problem.free, _independent(problem.sample)
    m, p = len(start), len(free)
    weights = sample.counts / sample.counts.sum(axis=1, keepdims=True)

    def tail(point: Array) -> Array:
        return family.tail_index(**problem.numerics.named(point))

    def excess(point: Array, rows: Array) -> Array:
        """Each observation's conditional moments over the law's, less 1: (rows, p, n)."""
        params, part = problem.numerics.named(point), sample.replication(rows)
        powers = [lambda x, k=k: np.minimum(x**k, 1e300) for k in range(1, p + 1)]
        moments = np.stack([conditional_mean(part, family, g, **params) for g in powers], axis=1)
        return moments / moments[:, :, -1:] - 1

    def residual(point: Array, rows: Array) -> Array:
        return np.log1p((excess(point, rows) * weights[rows, None]).sum(axis=-1))

    likeliest, reasons = find_maximum(problem, start)
    point = np.where((likeliest.outcome == CONVERGED)[:, None], likeliest.point, start)
    no_mean = tail(point) <= 1
    for j in free * 16:  # move inside the region where all the moments exist
        trial = point + 0.5 * np.eye(point.shape[1])[j]
        move = (tail(point) < p + 0.5) & (tail(trial) > tail(point))
        point[move] = trial[move]
    if problem.fixed and (tail(point) <= p + MARGIN).all():
        raise ValueError(
            f"the method of moments needs the {'mean' if p == 1 else f'first {p} moments'}, "
            f"which does not exist for this {family.name} law: its tail index is "
            f"{tail(point)[0]:.3g}, and must be above {p + MARGIN}"
        )

    outcome, steps = np.full(m, STALLED), np.zeros(m, int)
    jacobian = np.tile(np.eye(p), (m, 1, 1))
    rows = np.flatnonzero(~no_mean & (tail(point) > p + MARGIN))
    for _ in range(60):
        if not len(rows):
            break
        here = residual(point[rows], rows)
        shifts = 1e-5 * np.eye(point.shape[1])[free]
        slopes = [(residual(point[rows] + shift, rows) - here) / 1e-5 for shift in shifts]
        jacobian[rows] = np.nan_to_num(np.stack(slopes, axis=-1), posinf=0, neginf=0)
        step = np.zeros_like(point[rows])
        step[:, free] = -(np.linalg.pinv(jacobian[rows]) @ np.nan_to_num(here)[..., None])[..., 0]
        length = np.abs(step).max(axis=1)
        step /= np.maximum(length, 1)[:, None]
        for _ in range(30):
            step[tail(point[rows] + step) <= p + MARGIN] /= 2
        point[rows] += step
        steps[rows] += 1
        outcome[rows[(length < 1e-6) & (np.abs(here).max(axis=1) < 1e-5)]] = CONVERGED
        rows = rows[(length >= 1e-6) & (np.abs(point[rows] - start[rows]).max(axis=1) < 12)]

    rows = np.arange(m)
    influence = np.linalg.pinv(jacobian) @ np.nan_to_num(excess(point, rows))
    share = weights / sample.counts.sum(axis=1, keepdims=True)
    covariance = (influence * share[:, None]) @ influence.swapaxes(1, 2)
    messages = np.where(outcome == CONVERGED, "", "the moment equations have no finite solution")
    messages = messages.astype(object)
    messages[no_mean] = (
        "the mean does not exist under the law that fits these data best, so there is no "
        "moment to match; use method='newton'"
    )
    value = problem.likelihood(point, rows, derivatives=False).value
    # Where the data only bound the law, every law within the bound solves the equations.
    unfixed = (likeliest.outcome == RUNAWAY) & ~no_mean & (value > likeliest.value - ON_THE_RIDGE)
    for row in np.flatnonzero(likeliest.outcome == RUNAWAY).tolist():
        unfixed[row] |= is_tied(problem, row)
    outcome[unfixed], messages[unfixed] = RUNAWAY, reasons[unfixed]
    # Identical observations have no scatter, so the sandwich formula can give no error.
    seen = sample.counts > 0
    ranges = (
        np.where(seen, v, -1).max(axis=1) > np.where(seen, v, np.inf).min(axis=1)
        for v in sample.corners
    )
    covariance[~np.any(list(ranges), axis=0)] = np.nan
    return Optimum(point, value, jacobian, outcome, steps), covariance, messages
