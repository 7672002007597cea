"""Which family fits: information criteria, and a bootstrap goodness-of-fit test."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from .._progress import progress
from .._types import Array, Seed
from ..estimators.fitting import fit
from ..estimators.result import Fit, estimate_of, require_estimate
from ..families import FamilyLike, numerics_of
from ..families.builtin import BUILTIN
from ..families.numerics import log1mexp
from ..likelihood.ordered import overlaps
from ..likelihood.sampling import draw_ordered
from ..observations.sample import Sample, require_single

if TYPE_CHECKING:
    import pandas as pd

DEFAULT_FAMILIES = (*BUILTIN, "gamma", "lognormal")
LARGE = 2000  # the statistic's null law no longer depends on n, so resamples stop at this size
MAX_UNITS = 10_000_000


@progress("comparing families")
def compare(sample: Sample, families: Iterable[FamilyLike] = DEFAULT_FAMILIES) -> pd.DataFrame:
    """Fit each family, and rank them by AIC. One with no estimate comes last, with its reason.

    Parameters
    ----------
    sample
        One sample.
    families
        Anything that :func:`get_family` accepts. By default they are the five named families, the
        gamma and the lognormal.

    Returns
    -------
    DataFrame
        One row a family, with its number of parameters ``k``, ``loglik``, ``aic``, ``delta_aic``,
        ``bic``, ``status``, ``message``, and the :class:`Fit` itself in ``fit``.

    Examples
    --------
    >>> lifetimes = fz.Sample.exact([9.1, 9.7, 10.0, 10.2, 10.9])
    >>> fz.compare(lifetimes, ["exponential", "weibull"]).index.tolist()
    ['weibull', 'exponential']
    """
    import pandas as pd

    require_single(sample, "a comparison of families")
    rows = []
    for family in families:
        result = fit(sample, family)
        name = family if isinstance(family, str) else result.family.name
        scores = len(result.free), result.loglik, result.aic, result.bic
        rows.append((name, *scores, result.status, result.message, result))
    columns = ["family", "k", "loglik", "aic", "bic", "status", "message", "fit"]
    table = (
        pd.DataFrame(rows, columns=columns).set_index("family").sort_values("aic", kind="stable")
    )
    table.insert(4, "delta_aic", table["aic"] - table["aic"].min())
    return table


@dataclass(frozen=True)
class GoodnessOfFit:
    """The result of :func:`goodness_of_fit`.

    Attributes
    ----------
    statistic, pvalue
        The Anderson-Darling statistic, and the share of resamples that reach it.
    resamples, failed
        How many there were, and how many had no estimate. Those are kept, and measured
        against the limiting law that their search was approaching.
    """

    statistic: float
    pvalue: float
    resamples: int
    failed: int


def _completed(result: Fit, rng: np.random.Generator) -> Sample:
    """One draw of every unit's true lifetime, given what was observed and the fitted law."""
    sample, numerics = result.sample, numerics_of(result.family)
    if (np.r_[sample.counts, sample.removed] % 1).any() or sample.n > MAX_UNITS:
        raise ValueError(f"the test needs whole-number counts, of at most {MAX_UNITS:,} units")
    values = numerics.ordered(result.params)
    unit = np.repeat(np.arange(len(sample)), sample.counts.astype(int))
    a, b, c, d, removed = (v[unit] for v in (*sample.corners, sample.removed))
    each = Sample(a[:, None], b[:, None], c[:, None], d[:, None], np.ones((len(a), 1)))
    x, todo = a.copy(), np.flatnonzero(a < d)
    entry = None if sample.entry is None else sample.entry[unit]
    a = a if entry is None else np.maximum(a, entry)
    groups, alone = overlaps(sample)
    todo = todo[alone[unit][todo]]
    for group in groups.get(0, ()):
        drawn = group.draw(numerics, np.array(values), rng)
        x[group.first : group.first + len(drawn)] = drawn
    start, end = (-numerics.log_survival(v, *values) * (1 + removed) for v in (a, d))
    for _ in range(100_000):  # draw within the support, and accept with the membership's chance
        if not len(todo):
            break
        hazard = start[todo] - np.log1p(rng.random(len(todo)) * np.expm1((start - end)[todo]))
        x[todo] = np.clip(numerics.time_at(hazard / (1 + removed[todo]), *values), a[todo], d[todo])
        grades = each.replication(todo).membership(x[todo])[:, 0]
        todo = todo[rng.random(len(todo)) >= grades]
    else:
        raise ArithmeticError("an observation lies too far in the fitted tail to be completed")
    since = -numerics.log_survival(np.repeat(x, removed.astype(int)), *values)
    later = numerics.time_at(since - np.log1p(-rng.random(len(since))), *values)
    return Sample.exact(np.clip(np.r_[x, later], 1e-300, 1e300), entry=entry)


def _drawn_like(
    observed: Sample, result: Fit, shape: tuple[int, int], rng: np.random.Generator
) -> Sample:
    """A batch of exact samples from the fitted law, with the observed ages of entry."""
    numerics, entry = numerics_of(result.family), None
    hazards = -np.log1p(-rng.random(shape))
    if observed.entry is not None:
        entry = np.broadcast_to(rng.permutation(observed.entry)[: shape[1]], shape)
        hazards += result.family.cumulative_hazard(entry, **result.params)
    x = np.clip(numerics.time_at(hazards, *numerics.ordered(result.params)), 1e-300, 1e300)
    return Sample(x, x, x, x, np.ones(shape), entry=entry)


def _anderson_darling(sample: Sample, like: Fit) -> tuple[Array, int]:
    """The statistic of each exact sample against its own fit, and how many fits failed."""
    refit = fit(sample, like.family, fixed=estimate_of(like).problem.fixed)
    params = numerics_of(like.family).coordinates.values(estimate_of(refit).end.point)
    hazards = -like.family.log_survival(sample.a, *params.T[..., None])
    if sample.entry is not None:  # the hazard that a unit meets after its entry is exponential
        hazards += like.family.log_survival(sample.entry, *params.T[..., None])
        hazards = np.maximum(hazards, 1e-3 / len(sample))  # ages are rounded, and some coincide
    if sample.scheme is not None:  # normalised spacings are independent and exponential
        hazards = np.diff(hazards, prepend=0) * sample.scheme.gammas
    hazards, n = np.sort(hazards), len(sample)
    terms = (2 * np.arange(n) + 1) * (log1mexp(hazards) - hazards[:, ::-1])
    statistics = np.nan_to_num(-n - terms.mean(axis=1), nan=np.inf)
    return statistics, int(np.sum(refit.status != "converged"))


@np.errstate(all="ignore")
def goodness_of_fit(result: Fit, resamples: int = 499, seed: Seed = 0) -> GoodnessOfFit:
    r"""Test whether a fitted family could have produced the data.

    Each imprecise lifetime is drawn once from its conditional law under the fit. The family
    is refitted to that completed sample, whose Anderson-Darling statistic is then compared
    with a parametric bootstrap. This needs no model of how the data became imprecise. The
    draws favour the fitted law, so the test loses power on very coarse data, and its
    p-value depends on the seed. For records it tests the normalised spacings.

    For ordered values, the statistic is
    :math:`A^2 = -n - n^{-1} \sum_i (2i - 1) [\log F(x_i) + \log S(x_{n+1-i})]`.

    Parameters
    ----------
    result
        A fit to one sample that has an estimate.
    resamples
        The size of the bootstrap.
    seed
        A whole number, or a NumPy generator.

    Returns
    -------
    GoodnessOfFit
        The statistic and its p-value, which is ``(1 + reached) / (1 + resamples)``.

    References
    ----------
    Anderson, T. W. and Darling, D. A. (1952). Asymptotic theory of certain "goodness of fit"
    criteria based on stochastic processes. *Annals of Mathematical Statistics* 23, 193-212.

    Examples
    --------
    Lifetimes that all lie near 10 are not exponential.

    >>> result = fz.fit(fz.Sample.exact(np.linspace(9, 11, 20)), "exponential")
    >>> fz.goodness_of_fit(result, resamples=99).pvalue
    0.01
    """
    require_estimate(result, "a goodness-of-fit test")
    if resamples < 1:
        raise ValueError(f"the test needs at least 1 resample, not {resamples}")
    rng, scheme = np.random.default_rng(seed), result.sample.scheme
    records = scheme is not None and (min(scheme.removed) < 0 or np.mod(scheme.removed, 1).any())
    observed = result.sample if records else _completed(result, rng)
    statistic = _anderson_darling(observed, result)[0][0]
    n, reached, failed = min(len(observed), LARGE), 0, 0
    with progress("resamples for the test of fit", resamples) as work:
        for size in np.diff([*range(0, resamples, 100), resamples]):
            if records and scheme is not None:
                draws = draw_ordered(scheme, result.family, size, rng, **result.params)
            else:
                draws = _drawn_like(observed, result, (size, n), rng)
            statistics, failures = _anderson_darling(draws, result)
            reached, failed = reached + int(np.sum(statistics >= statistic)), failed + failures
            work.advance(size)
    return GoodnessOfFit(float(statistic), (1 + reached) / (1 + resamples), resamples, failed)
