r"""The log-probability of one observation, with its score and Hessian.

With :math:`P = \int \mu f`, the score is the conditional mean of the complete-data score,
given the observation. The Hessian is the conditional mean of the complete-data Hessian plus
the conditional covariance of that score.
"""

from __future__ import annotations

import numpy as np

from .._types import Array
from ..families.jet import Jet, outer
from .law import Law
from .quadrature import Panels, Pieces, integrate, join

HAIRLINE = 1e-4  # below this relative width, S(low) - S(high) loses too many digits
NEAR_ZERO = 1e-60  # the share of an edge from 0 on which its membership counts as constant


def exact(law: Law, corners: Array) -> Jet:
    """An exact value contributes its density."""
    return law.log_density(corners[0])


def crisp(law: Law, corners: Array) -> Jet:
    """An interval contributes a difference of survival probabilities."""
    return law.log_mass(corners[0], corners[3])


def late_entry(law: Law, corners: Array) -> Jet:
    """A unit first seen at some age has its probability divided by the survival there."""
    return Jet(*(-part for part in law.log_survival(corners[0])))


def fuzzy(law: Law, corners: Array) -> Jet:
    """A trapezoid contributes its plateau in closed form, and its edges by quadrature."""
    plateaus, edges = split(corners)
    count = corners.shape[1]
    panels = integrate(law, edges, count, quick=not law.thorough)
    parts = [(p.owner, _over_nodes(p) if law.derivatives else Jet.bare(p.log_mass)) for p in panels]
    if len(plateaus.owner):
        jet = law.take(plateaus.owner).log_mass(plateaus.low, plateaus.high)
        parts.append((plateaus.owner, jet))
    owner = np.concatenate([owner for owner, _ in parts])
    jets = zip(*(jet for _, jet in parts), strict=True)
    return _over_pieces(Jet(*(np.concatenate(part, axis=-1) for part in jets)), owner, count)


def split(corners: Array) -> tuple[Pieces, Pieces]:
    """Cut trapezoids into plateaus of membership 1, and edges that need quadrature.

    A fifth row of ``corners``, if there is one, holds ages of entry. Nothing before them counts.
    """
    a, b, c, d, *entry = corners

    def pieces(where: Array, low: Array, high: Array, left: float, right: float) -> Pieces:
        owner = np.flatnonzero(where)
        grades = np.full(len(owner), left), np.full(len(owner), right)
        return Pieces(owner, low[owner], high[owner], *grades)

    c = np.where(c == 0, NEAR_ZERO * d, c)
    a = np.where(a == 0, NEAR_ZERO * b, a)
    wide = b < (1 - HAIRLINE) * c
    edges = join(
        pieces(a < b, a, b, 0.0, 1.0),
        pieces((b < c) & ~wide, b, c, 1.0, 1.0),
        pieces(c < d, c, d, 1.0, 0.0),
    )
    plateaus = pieces(wide, b, c, 1.0, 1.0)
    return (plateaus.after(*entry), edges.after(*entry)) if entry else (plateaus, edges)


def _over_nodes(panels: Panels) -> Jet:
    """Each panel's score and Hessian, by the rule at the top of this file."""
    share, (_, score, hessian) = panels.share, panels.jet
    weighted = share * score
    mean = weighted.sum(axis=1)
    second = np.einsum("km,ijkm->ijm", share, hessian) + np.einsum("ikm,jkm->ijm", weighted, score)
    return Jet(panels.log_mass, mean, second - outer(mean, mean))


def shares(log_mass: Array, owner: Array, count: int) -> tuple[Array, Array]:
    """Each observation's log-probability, and each piece's share of its owner's."""
    top = np.full(count, -1e300)  # finite, so that an impossible observation gives no NaN
    np.maximum.at(top, owner, log_mass)
    mass = np.exp(log_mass - top[owner])
    total = np.bincount(owner, mass, count)
    return top + np.log(total), mass / total[owner]


def _over_pieces(jet: Jet, owner: Array, count: int) -> Jet:
    """Each observation's score and Hessian, by the same rule, from those of its pieces."""
    value, share = shares(jet.value, owner, count)
    if not len(jet.gradient):  # none was asked for
        return Jet.bare(value)

    def mean(values: Array) -> Array:
        terms = (share * values).reshape(-1, len(owner))
        if not share.all():  # a piece of no weight may have undefined derivatives
            terms[:, share == 0] = 0
        sums = [np.bincount(owner, row, count) for row in terms]
        return np.reshape(sums, (*values.shape[:-1], count))

    score = mean(jet.gradient)
    second = mean(jet.hessian + outer(jet.gradient, jet.gradient))
    return Jet(value, score, second - outer(score, score))
