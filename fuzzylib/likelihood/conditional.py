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


def conditional_nodes(chunk: Chunk, law: Law) -> Nodes:
    """Nodes and probabilities for the observations of one chunk."""
    count = len(chunk.row)
    if chunk.kind is probability.exact:
        return Nodes(np.arange(count), chunk.corners[0], np.ones(count))
    plateaus, edges = probability.split(chunk.corners)
    parts = [(p.owner, p.log_mass, p.x, p.share) for p in integrate(law, edges, count)]
    if len(plateaus.owner):
        own, low, high = law.take(plateaus.owner), plateaus.low, plateaus.high
        start, end = (-own.log_survival(x).value for x in (low, high))
        gap = own.units * (end - start)
        # Of those alive at `low`, these shares fail before each node, and outlive it.
        before, after = _U * -np.expm1(-gap), _REST + _U * np.exp(-gap)
        drop = -np.log1p(before / after)  # the logarithm of `after`, with all its digits
        x = own.numerics.time_at(start - drop / own.units, *own.params)
        x = np.clip(x, np.maximum(low, 1e-280), np.minimum(high, 1e280))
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
    groups, alone = overlaps(sample)
    for row, in_row in groups.items():
        for group in in_row:
            first = row * len(sample) + group.first
            owner, x, chance = group.marginals(numerics, table[:, first])
            within = np.bincount(owner, chance * (x if function is None else function(x)))
            means[first : first + len(within)] = within
    for chunk in chunked(corners, alone.ravel(), np.arange(len(means)), removed):
        pulse()
        law = Law(numerics, table.take(chunk.row, axis=1), chunk.removed, derivatives=False)
        owner, x, chance = conditional_nodes(chunk, law)
        terms = np.where(chance == 0, 0, chance * (x if function is None else function(x)))
        means[chunk.row] = np.bincount(owner, terms, len(chunk.row))
    means = means.reshape(shape)
    if function is None and np.isinf(sample.d).any():
        heavy = np.asarray(family.tail_index(**params))[..., None] <= 1
        means = np.where(heavy & np.isinf(sample.d), np.inf, means)
    return means
