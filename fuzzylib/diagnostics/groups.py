"""Do several groups share one lifetime law? The likelihood-ratio test."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from .._progress import progress
from .._types import Array
from ..estimators.fitting import fit
from ..estimators.newton import CONVERGED, maximise
from ..estimators.result import Fit, estimate_of
from ..families import FamilyLike
from ..families.jet import Jet
from ..observations.sample import Sample, require_single


@dataclass(frozen=True)
class GroupTest:
    """The result of :func:`compare_groups`.

    Attributes
    ----------
    fits
        Each group's own fit.
    statistic, df, pvalue
        Twice the gain in log-likelihood from giving each group its own parameters, the number of
        parameters that adds, and the chi-squared p-value. The last is too small if groups have
        few failures. The first and last are NaN if there is no test.
    message
        Why there is no test; empty if there is one.
    """

    fits: dict[str, Fit]
    statistic: float
    df: int
    pvalue: float
    message: str

    def __str__(self) -> str:
        if self.message:
            return f"No test of whether the groups differ: {self.message}."
        finding = (
            "The groups differ" if self.pvalue < 0.05 else "The groups are not shown to differ"
        )
        rough = [str(name) for name, result in self.fits.items() if not result.converged]
        return (
            f"{finding}, at the 5% level: the likelihood ratio is {self.statistic:.4g} "
            f"on {self.df} degrees of freedom, p = {self.pvalue:.3g}."
        ) + f" That p-value is rough, as there is no estimate for {', '.join(rough)}." * bool(rough)


def _has_a_bound(result: Fit) -> bool:
    """Whether the search reached the likelihood's peak, or a limit that it cannot pass.

    Only an exact value contributes a density, which can grow without bound.
    """
    sample = result.sample
    return (
        result.converged or result.status == "no_finite_maximum" and "exact" not in sample.kinds()
    )


@np.errstate(all="ignore")
@progress("comparing groups")
def compare_groups(
    groups: Mapping[str, Sample], family: FamilyLike, fixed: Mapping[str, float] | None = None
) -> GroupTest:
    r"""Fit each group, and test whether one set of parameters would do for all.

    The statistic :math:`2 (\sum_g \hat l_g - \hat l)` compares the groups' own maxima with the
    shared one. It is referred to a chi-squared law with ``(groups - 1) * free parameters`` degrees
    of freedom. A group with no failures has no estimate, but its log-likelihood has the upper bound
    0, which takes the place of its maximum. So it is for any group without exact values.

    Parameters
    ----------
    groups
        Two or more samples, by name.
    family
        Anything that :func:`get_family` accepts.
    fixed
        Parameters that are known, and the same in every group.

    Returns
    -------
    GroupTest
        Each group's fit, and the likelihood-ratio test.

    References
    ----------
    Lawless, J. F. (2011). *Statistical Models and Methods for Lifetime Data*. Wiley.

    Examples
    --------
    With means of 1 and 3 from two lifetimes each, the statistic is ``8 log 2 - 4 log 3``.

    >>> groups = {"old": fz.Sample.exact([0.5, 1.5]), "new": fz.Sample.exact([2, 4])}
    >>> round(fz.compare_groups(groups, "exponential").statistic, 4)
    1.1507
    """
    from scipy.special import chdtrc

    if len(groups) < 2:
        raise ValueError(f"a comparison needs two groups or more, not {len(groups)}")
    for sample in groups.values():
        require_single(sample, "a comparison of groups")
    fits = {name: fit(sample, family, fixed=fixed) for name, sample in groups.items()}
    problems = [estimate_of(result).problem for result in fits.values()]
    df = (len(fits) - 1) * len(problems[0].free)
    if missing := [str(name) for name, result in fits.items() if not _has_a_bound(result)]:
        return GroupTest(fits, np.nan, df, np.nan, f"there is no estimate for {', '.join(missing)}")

    def together(point: Array, rows: Array) -> Jet:
        jets = (problem.likelihood(point, rows) for problem in problems)
        return Jet(*(np.sum(parts, axis=0) for parts in zip(*jets, strict=True)))

    ends = [estimate_of(result).end for result in fits.values()]
    peaks = [end.point for end in ends if end.outcome[0] == CONVERGED]
    start = np.mean(peaks or [problem.start() for problem in problems], axis=0)
    shared = maximise(together, start, problems[0].free, max(p.flat for p in problems))
    if shared.outcome[0] != CONVERGED:
        return GroupTest(fits, np.nan, df, np.nan, "there is no estimate for the groups together")
    statistic = max(2 * (sum(end.value[0] for end in ends) - shared.value[0]), 0)
    return GroupTest(fits, float(statistic), df, float(chdtrc(df, statistic)), "")
