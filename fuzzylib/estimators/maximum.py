"""The maximum of the likelihood, or the reason that there is none."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array
from ..families import Family, FamilyLike, get_family, numerics_of
from ..families.numerics import Numerics
from ..families.points import Points
from ..likelihood.total import Likelihood
from ..observations.sample import Sample
from .crest import follow_crest
from .newton import CONVERGED, PATIENCE, RUNAWAY, STALLED, Objective, Optimum, maximise
from .polish import polished
from .start import crude_points, starting_point

WEAK = 0.25  # a standard error of a log-parameter above which a ridge may lead higher
NOISE = 1e-6  # in a numerical curvature, for each failure
SHARP = 100  # a curvature, for each unit, that may mean a law closing in on one value
FAR = 2.0  # a change in a log-parameter that counts as running off


@dataclass
class Problem:
    """A sample, a family, and the parameters that are held fixed."""

    sample: Sample
    family: Family
    numerics: Numerics
    fixed: dict[str, Array]
    free: list[int]
    likelihood: Likelihood
    points: Points

    @classmethod
    def of(
        cls, sample: Sample, family: FamilyLike, fixed: Mapping[str, ArrayLike] | None
    ) -> Problem:
        """Check the arguments that all estimators share."""
        if not isinstance(sample, Sample):
            raise TypeError(
                f"expected a Sample, not {type(sample).__name__}; use Sample.exact(x) or the like"
            )
        family = get_family(family)
        numerics = numerics_of(family)
        known = numerics.checked(fixed or {})
        for name, value in known.items():
            if value.shape not in ((), sample.a.shape[:-1]):
                raise ValueError(f"fix {name} at one value, or at one a replication")
        free = [j for j, name in enumerate(family.parameters) if name not in known]
        with np.errstate(all="ignore"):
            points = crude_points(sample)
        return cls(sample, family, numerics, known, free, Likelihood.of(sample, numerics), points)

    def start(self, given: Mapping[str, ArrayLike] | None = None) -> Array:
        """Starting log-parameters, found from the data where none are given."""
        known = self.numerics.checked(given or {}) | self.fixed
        return starting_point(self.points, self.numerics, known)

    @cached_property
    def flat(self) -> float:
        """A curvature that cannot be told from 0. Each term adds noise to a numerical one."""
        if self.numerics.has_derivatives:
            return self.numerics.flat
        return max(self.numerics.flat, NOISE * self.points.events.sum(axis=-1).max())

    def climb(self, start: Array, objective: Objective | None = None) -> Optimum:
        """Maximise the likelihood, or another objective, over the free parameters."""
        return maximise(objective or self.likelihood, start, self.free, self.flat)

    def unstack(self, table: Array) -> dict[str, Array]:
        """Columns as a dictionary by parameter name."""
        return dict(zip(self.family.parameters, map(self.squeeze, table.T), strict=True))

    def squeeze(self, values: Array) -> Array:
        """Drop the replication axis if the caller gave one sample."""
        if self.sample.is_batch:
            return values
        return values[0].item() if values.ndim == 1 else values[0]


def find_maximum(problem: Problem, start: Array) -> tuple[Optimum, Array]:
    """The search's end for each replication, and a message for each that failed."""
    best, has_top = _search(problem, start)
    messages = np.full(len(start), "", dtype=object)
    if not problem.free:
        messages[best.outcome != CONVERGED] = "an observation is impossible at these values"
        return best, messages
    _compare_with_ridge(problem, best)
    # A search can stop while a law is closing in on tied values, short of the limit.
    is_sharp = -best.hessian.min(axis=(1, 2)) > SHARP * problem.sample.n
    for row in np.flatnonzero(is_sharp).tolist():
        if is_tied(problem, row):
            best.outcome[row] = RUNAWAY
    if not problem.numerics.has_derivatives:
        failures = problem.points.events.sum(axis=-1)
        best = polished(problem.likelihood, best, problem.free, problem.flat, failures)
    for row in np.flatnonzero(best.outcome != CONVERGED).tolist():
        best.outcome[row], messages[row] = _diagnose(problem, best, start, row, has_top[row])
    for where, outcome, reason in _degenerate(problem, best, start):
        best.outcome[where], messages[where] = outcome, reason
    return best, messages


def _search(problem: Problem, start: Array) -> tuple[Optimum, Array]:
    """Newton's search, and the replications in which a ridge was seen to come down again.

    Numerical derivatives are costly, so there a search that crawls goes on in strides.
    """
    likelihood, free, flat = problem.likelihood, problem.free, problem.flat
    has_top = np.zeros(len(start), bool)
    if problem.numerics.has_derivatives or len(free) < 2:
        return problem.climb(start), has_top
    best = maximise(likelihood, start, free, flat, most=PATIENCE)
    for row in np.flatnonzero((best.outcome == STALLED) & (best.iterations == PATIENCE)).tolist():
        rows, reached = np.array([row]), best.point[row]
        if np.abs(reached - start[row]).max() > FAR:
            end, has_top[row] = follow_crest(likelihood, start[row], reached, free, flat, rows)
        else:
            end = maximise(likelihood, reached[None], free, flat, rows)
        best.put(rows, end._replace(iterations=end.iterations + PATIENCE))
    return best, has_top


def _compare_with_ridge(problem: Problem, best: Optimum) -> None:
    """A shallow local maximum may lie below the far end of the family's ridge."""
    numerics = problem.numerics
    if problem.fixed or (ridge := numerics.ridge(best.point, problem.points)) is None:
        return
    shallow = np.linalg.eigvalsh(-best.hessian)[:, 0] < WEAK**-2
    possible = ((problem.sample.d >= numerics.ridge_floor) | (problem.sample.counts == 0)).all(-1)
    rows = np.flatnonzero(shallow & possible & (best.outcome == CONVERGED))
    if not len(rows):
        return
    leader, far = ridge
    others = [j for j in problem.free if j != leader]
    end = maximise(problem.likelihood, far[rows], others, problem.flat, rows)
    if (higher := end.value > best.value[rows] + problem.flat).any():
        rows = rows[higher]
        again = maximise(problem.likelihood, end.point[higher], problem.free, problem.flat, rows)
        best.put(rows, again)


def is_tied(problem: Problem, row: int) -> bool:
    """Whether one value has full membership in every observation, with a law free to close in."""
    sample = problem.sample.replication(row)
    seen = sample.counts > 0
    return len(problem.free) > 1 and sample.b[seen].max() <= sample.c[seen].min()


def _diagnose(
    problem: Problem, best: Optimum, start: Array, row: int, has_top: bool
) -> tuple[int, str]:
    """Why a search found no maximum, in the most telling terms that apply."""
    numerics, outcome = problem.numerics, best.outcome[row]
    if outcome == RUNAWAY and not problem.fixed and (limit := numerics.limit(best.point[row])):
        return RUNAWAY, limit
    if is_tied(problem, row):
        return RUNAWAY, (
            "one value agrees fully with every observation (they are tied, or overlap, or there "
            "is only one), so the likelihood rises as the law closes in on it; fix a parameter"
        )
    if best.value[row] == -np.inf:
        return STALLED, "an observation has probability 0 at every starting value tried"
    moves = zip(numerics.parameters, best.point[row] - start[row], strict=True)
    lowest = dict.fromkeys(numerics.real_parameters, "minus infinity")
    drift = [
        f"{k} goes to {'infinity' if v > 0 else lowest.get(k, 0)}" for k, v in moves if abs(v) > FAR
    ]
    if outcome == STALLED:
        stop = f"the search stopped after {best.iterations[row]} steps, short of a maximum"
        return STALLED, stop + (f"; it may be that {' and '.join(drift)}" if drift else "")
    if has_top or not drift:
        return RUNAWAY, "the likelihood is flat along a ridge: the data do not fix the parameters"
    return RUNAWAY, f"the likelihood keeps rising as {' and '.join(drift)}"


def _degenerate(problem: Problem, best: Optimum, start: Array) -> list[tuple[Array, int, str]]:
    """Samples whose own form says why there is no maximum."""
    sample, numerics = problem.sample, problem.numerics
    a, b, _, d = sample.corners
    if a.min() > 0 and d.max() < np.inf:
        return []
    unseen = np.atleast_2d(sample.counts == 0)
    # Data censored on one side can still have a peak, if no free parameter scales the lifetimes.
    no_peak = (best.outcome != CONVERGED) | (np.abs(best.value) < 1e-3)
    found = [
        (
            no_peak & (unseen | np.isinf(d)).all(axis=1),
            RUNAWAY,
            "every observation is right-censored, so the likelihood rises as lifetimes grow",
        ),
        (
            no_peak & (unseen | (b == 0) & (sample.removed == 0)).all(axis=1),
            RUNAWAY,
            "every observation is left-censored or 0, so the likelihood rises as lifetimes shrink",
        ),
    ]
    if (zero := (~unseen & (d == 0)).any(axis=1)).any():
        values = numerics.coordinates.values
        lowered = (values(start - 8 * np.eye(start.shape[1])[j]).T for j in problem.free)
        spike = np.any([numerics.log_density(np.zeros(1), *p) == np.inf for p in lowered], axis=0)
        spike |= numerics.spike_at_zero and not problem.fixed
        nothing = numerics.log_density(np.zeros(1), *values(start).T) == -np.inf
        advice = "; record it as the interval from 0 to the resolution of the measurement"
        found += [
            (zero & nothing, STALLED, "an exact 0 has no density in this family" + advice),
            (zero & spike, RUNAWAY, "an exact 0 makes the likelihood unbounded" + advice),
        ]
    return found
