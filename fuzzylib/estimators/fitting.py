"""``fit``: one entry to maximum likelihood and the method of moments."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from .._progress import progress
from ..families import FamilyLike
from ..observations.sample import Sample
from .estimate import METHODS, estimate
from .maximum import Problem
from .newton import STATUS
from .result import Fit


@np.errstate(all="ignore")
@progress("fitting")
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
        Starting values. They are never needed. A search that fails from them is made again from
        the usual ones.

    Returns
    -------
    Fit
        Check its ``status``. Where there is no estimate, ``params`` holds NaN, and
        ``message`` says why.

    References
    ----------
    Denœux, T. (2011). Maximum likelihood estimation from fuzzy data using the EM algorithm. *Fuzzy
    Sets and Systems* 183(1), 72-91.

    Examples
    --------
    >>> result = fz.fit(fz.Sample.exact([1, 2, 6]), "exponential")
    >>> result.status, round(result.params["scale"], 4)
    ('converged', 3.0)
    """
    if method not in METHODS:
        raise ValueError(f"unknown method {method!r}; use {', '.join(METHODS)}")
    problem = Problem.of(sample, family, fixed)
    first = problem.start(start)
    found = estimate(problem, method, first)
    if start and found.failed.any():  # the fault may lie with the start, and not with the data
        first[found.failed] = problem.start()[found.failed]
        found = estimate(problem, method, first)
    return Fit(
        params=problem.unstack(found.params),
        se=problem.unstack(found.errors),
        loglik=problem.squeeze(np.where(found.failed, np.nan, found.end.value)),
        status=problem.squeeze(STATUS[found.end.outcome]),
        message=problem.squeeze(found.messages.astype(str)),
        iterations=problem.squeeze(found.end.iterations),
        method=method,
        _estimate=found,
    )
