r"""The law of the true lifetime given its fuzzy report, :math:`\mu(x) f(x) / \int \mu f`."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._progress import progress, pulse
from .._types import Array
from ..families import FamilyLike, get_family, numerics_of
from ..observations.sample import Sample
from . import probability
from .classes import ROWS, Classes
from .law import Law
from .ordered import overlaps
from .quadrature import integrate
from .total import Chunk, chunked, table_of

# A tanh-sinh rule on the probability scale. Its nodes crowd toward both ends, which copes
# with a singular density at 0 and with an infinite tail.
_T = np.arange(-3.25, 6.01, 0.25)[:, None]
_U, _REST = (1 / (1 + np.exp(sign * np.pi * np.sinh(_T))) for sign in (-1, 1))  # u and 1 - u
_WEIGHTS = np.cosh(_T) * _U * _REST
_WEIGHTS /= _WEIGHTS.sum()


class Nodes(NamedTuple):
    """A discrete stand-in for each observation's conditional law, as flat arrays."""

    owner: Array
    x: Array
    chance: Array  # sums to 1 over the nodes of each owner


def _plateau_nodes(law: Law, low: Array, high: Array) -> Array:
    """The times that go with the rule's weights, on a stretch where the membership is 1."""
    start, end = (-law.log_survival(x).value for x in (low, high))
    gap = law.units * (end - start)
    # Of those alive at `low`, these shares fail before each node, and outlive it.
    before, after = _U * -np.expm1(-gap), _REST + _U * np.exp(-gap)
    drop = -np.log1p(before / after)  # the logarithm of `after`, with all its digits
    x = law.numerics.time_at(start - drop / law.units, *law.params)
    return np.clip(x, np.maximum(low, 1e-280), np.minimum(high, 1e280))


def conditional_nodes(chunk: Chunk, law: Law) -> Nodes:
    """Nodes and probabilities for the observations of one chunk."""
    count = len(chunk.row)
    if chunk.kind is probability.exact:
        return Nodes(np.arange(count), chunk.corners[0], np.ones(count))
    plateaus, edges = probability.split(chunk.corners)
    parts = [(p.owner, p.log_mass, p.x, p.share) for p in integrate(law, edges, count)]
    if len(plateaus.owner):
        own, low, high = law.take(plateaus.owner), plateaus.low, plateaus.high
        x = _plateau_nodes(own, low, high)
        log_mass = own.log_mass(low, high).value
        parts.append((plateaus.owner, log_mass, x, np.broadcast_to(_WEIGHTS, x.shape)))
    owners, log_masses, xs, node_shares = zip(*parts, strict=True)
    _, share = probability.shares(np.concatenate(log_masses), np.concatenate(owners), count)
    by_part = np.split(share, np.cumsum([len(owner) for owner in owners])[:-1])
    return Nodes(
        np.concatenate([np.tile(o, len(x)) for o, x in zip(owners, xs, strict=True)]),
        np.concatenate([x.ravel() for x in xs]),
        np.concatenate([(s * w).ravel() for s, w in zip(by_part, node_shares, strict=True)]),
    )


def _by_shared_nodes(classes: Classes, law: Law, function: Callable[[Array], Array]) -> Array:
    """Each class's conditional mean, as (replications, classes). It is NaN where not sound."""

    def at(x: Array) -> Array:
        return np.broadcast_to(function(x.ravel()), x.size).reshape(x.shape)

    density = np.exp(law.log_density(classes.x).value)
    chance = classes.by_class @ density
    total = classes.by_class @ (density * at(classes.x))
    for k in range(len(classes.plateaus.owner)):
        owner, low, high, _, _ = classes.plateaus.take(np.array([k]))
        x, mass = _plateau_nodes(law, low, high), np.exp(law.log_mass(low, high).value)
        chance[owner] += mass
        total[owner] += mass * (_WEIGHTS * at(x)).sum(axis=0)
    return np.where(classes.is_sound(law, density, chance), total / chance, np.nan).T


@np.errstate(all="ignore")
@progress("finding conditional means")
def conditional_mean(
    sample: Sample,
    family: FamilyLike,
    function: Callable[[Array], Array] | None = None,
    /,
    **params: ArrayLike,
) -> Array:
    r"""``E[function(X) | observation]`` for each observation; by default the mean of ``X``.

    With a batch, each parameter takes one value, or one a replication. The default mean is
    infinite for an open-ended observation under a law that has no mean.

    Parameters
    ----------
    sample
        One sample, or a batch.
    family
        Anything that :func:`get_family` accepts.
    function
        Maps an array of lifetimes to an array of the same shape.
    **params
        The family's parameters, by name.

    Returns
    -------
    ndarray
        :math:`\int g\,\mu_i f \big/ \int \mu_i f` for each observation, in the sample's shape. This
        is the E step of EM.

    References
    ----------
    Denœux, T. (2011). Maximum likelihood estimation from fuzzy data using the EM algorithm. *Fuzzy
    Sets and Systems* 183(1), 72-91.

    Examples
    --------
    An exponential unit that is alive at 5 expects a whole mean life more.

    >>> survivor = fz.Sample.interval(5, np.inf)
    >>> fz.conditional_mean(survivor, "exponential", scale=2).round(4).tolist()
    [7.0]
    """
    family = get_family(family)
    numerics, shape = numerics_of(family), sample.a.shape
    table = np.array([np.broadcast_to(v[..., None], shape) for v in numerics.ordered(params)])
    table, corners = table.reshape(len(table), -1), table_of(sample)
    removed = np.broadcast_to(sample.removed, shape).ravel() if sample.scheme else None
    means: Array = np.empty(sample.a.size)
    is_plain_mean = function is None
    function = np.asarray if function is None else function
    groups, alone = overlaps(sample)
    if numerics.has_derivatives and (classes := Classes.of(sample)):
        by_row, by_class = table[:, :: len(sample)], means.reshape(shape)
        for some in (slice(i, i + ROWS) for i in range(0, shape[0], ROWS)):
            pulse()
            law = Law(numerics, by_row[:, some], derivatives=False)
            by_class[some] = _by_shared_nodes(classes, law, function)
        alone = ~np.isfinite(means)  # these are left to the general method
    for row, in_row in groups.items():
        for group in in_row:
            first = row * len(sample) + group.first
            owner, x, chance = group.marginals(numerics, table[:, first])
            within = np.bincount(owner, chance * function(x))
            means[first : first + len(within)] = within
    for chunk in chunked(corners, alone.ravel(), np.arange(len(means)), removed):
        pulse()
        law = Law(numerics, table.take(chunk.row, axis=1), chunk.removed, derivatives=False)
        owner, x, chance = conditional_nodes(chunk, law)
        terms = np.where(chance == 0, 0, chance * function(x))
        means[chunk.row] = np.bincount(owner, terms, len(chunk.row))
    means = means.reshape(shape)
    if is_plain_mean and np.isinf(sample.d).any():
        heavy = np.asarray(family.tail_index(**params))[..., None] <= 1
        means = np.where(heavy & np.isinf(sample.d), np.inf, means)
    return means
