"""``fit``: one entry to maximum likelihood and the method of moments."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from ..families import FamilyLike
from ..observations.sample import Sample
from .em import expectation_maximisation
from .maximum import Problem, find_maximum
from .moments import method_of_moments
from .newton import CONVERGED, STATUS
from .result import Fit

METHODS = ("newton", "em", "moments")


@np.errstate(all="ignore")
def fit(
    sample: Sample,
    family: FamilyLike,
    method: str = "newton",
    fixed: Mapping[str, ArrayLike] | None = None,
    start: Mapping[str, ArrayLike] | None = None,
) -> Fit:
    """Estimate a family's parameters from one sample, or from each sample of a batch.

    Parameters
    ----------
    sample
        The observations.
    family
        Anything that :func:`get_family` accepts.
    method
        ``"newton"`` and ``"em"`` both maximise the likelihood. ``"moments"`` matches one
        moment for each free parameter.
    fixed
        Parameters that are known.
    start
        Starting values. They are never needed.

    Returns
    -------
    Fit
        Check its ``status``. Where there is no estimate, ``params`` holds NaN, and
        ``message`` says why.

    Examples
    --------
    >>> result = fz.fit(fz.Sample.exact([1, 2, 6]), "exponential")
    >>> result.status, round(result.params["scale"], 4)
    ('converged', 3.0)
    """
    if method not in METHODS:
        raise ValueError(f"unknown method {method!r}; use {', '.join(METHODS)}")
    problem = Problem.of(sample, family, fixed)
    first, free = problem.start(start), problem.free
    if method == "moments" and free:
        best, covariance, messages = method_of_moments(problem, first)
    else:
        best, messages = find_maximum(problem, first)
        rows = np.flatnonzero(best.outcome == CONVERGED)
        if method == "em" and free and len(rows):
            # EM cannot tell a slow climb from an endless one, so it runs where a maximum exists.
            for whole, part in zip(
                best, expectation_maximisation(problem, first, rows), strict=True
            ):
                whole[rows] = part
            stalled = rows[best.outcome[rows] != CONVERGED]
            messages[stalled] = "EM stopped short of the maximum; use method='newton'"
            rows = np.flatnonzero(best.outcome == CONVERGED)
        covariance = np.full_like(best.hessian, np.nan)
        covariance[rows] = np.linalg.inv(-best.hessian[rows])

    failed = best.outcome != CONVERGED
    covariance[failed] = np.nan
    coordinates = problem.family._coordinates
    params = coordinates.values(best.point)
    params[failed] = np.nan
    for name, value in problem.fixed.items():
        params[:, problem.family.parameters.index(name)] = value
    log_covariance = np.zeros((*params.shape, params.shape[1]))
    log_covariance[:, np.array(free, int)[:, None], free] = covariance
    errors = np.sqrt(log_covariance.diagonal(axis1=1, axis2=2))
    return Fit(
        params=problem.unstack(params),
        se=problem.unstack(coordinates.slopes(params) * errors),
        loglik=problem.squeeze(np.where(failed, np.nan, best.value)),
        status=problem.squeeze(STATUS[best.outcome]),
        message=problem.squeeze(messages.astype(str)),
        iterations=problem.squeeze(best.iterations),
        method=method,
        _problem=problem,
        _log_covariance=log_covariance,
        _end=best,
    )
