r"""The log-likelihood of many replications that hold counts of the same few classes.

Neighbouring classes of a partition have their edges on the same stretch, and every replication has
the same stretches. So one set of nodes serves them all. The probability of each class is then a
weighted sum of the density at the nodes, and so are its derivatives:

.. math:: P = W f, \qquad P' = W (f s), \qquad P'' = W (f (H + s s^T)),

where :math:`s` and :math:`H` are the score and the Hessian of :math:`\log f`. Nothing is halved
here. A replication that fails the quadrature's check is left to the general method.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .._types import Array
from ..families.jet import Jet, outer
from ..observations.sample import Sample
from .law import UNDERFLOW, Law
from .probability import split
from .quadrature import WIDE, Pieces, allowed_miss, gauss, spread

MOST_CLASSES = 32  # the weights take the square of this in time
ORDER = 8
ROWS = 512  # replications evaluated at once


def _exponentiated(jet: Jet) -> Jet:
    """A function and its derivatives, from those of its logarithm."""
    value = np.exp(jet.value)
    slope = value * jet.gradient
    return Jet(value, slope, value * jet.hessian + outer(slope, jet.gradient))


@dataclass
class Classes:
    """The nodes and weights of a batch of class counts."""

    counts: Array  # (classes, replications)
    low: Array  # the ends of each distinct stretch, as columns
    high: Array
    x: Array  # the nodes, stretch by stretch, as a column
    by_stretch: Array  # (stretches, nodes): weights that give each stretch's probability
    by_class: Array  # (classes, nodes): the same, times each class's membership
    plateaus: Pieces

    @classmethod
    def of(cls, sample: Sample) -> Classes | None:
        """None, unless the replications share their classes, and the classes share edges."""
        is_plain = sample.scheme is None and sample.entry is None
        if not (is_plain and sample.is_batch and len(sample) <= MOST_CLASSES):
            return None
        if any((corner != corner[0]).any() for corner in sample.corners):
            return None
        plateaus, edges = split(np.array([corner[0] for corner in sample.corners]))
        (low, high), place = np.unique([edges.low, edges.high], axis=1, return_inverse=True)
        if len(low) == len(edges.low) or (high > WIDE * low).any():
            return None

        nodes, weights = gauss(ORDER)
        width, offset = spread(nodes, low, high)  # the offsets are (nodes, stretches)
        x, along = low + offset, offset / (high - low)
        by_stretch = np.eye(len(low))[:, :, None] * (weights * width * x).T
        by_class = np.zeros((len(sample), len(low), ORDER))
        for k, owner, left, right in zip(
            place.flat, edges.owner, edges.left, edges.right, strict=True
        ):
            by_class[owner, k] += by_stretch[k, k] * (left + (right - left) * along[:, k])
        return cls(
            counts=sample.counts.T,
            low=low[:, None],
            high=high[:, None],
            x=x.T.reshape(-1, 1),
            by_stretch=by_stretch.reshape(len(low), -1),
            by_class=by_class.reshape(len(sample), -1),
            plateaus=plateaus,
        )

    def log_likelihood(self, law: Law, rows: Array) -> tuple[Jet, Array]:
        """The jet of each replication in ``rows``, under its own law, and whether it is sound."""
        density = _exponentiated(law.log_density(self.x))
        chance = Jet(*(self.by_class @ part for part in density))
        if len(self.plateaus.owner):
            flat = law.log_mass(self.plateaus.low[:, None], self.plateaus.high[:, None])
            for whole, part in zip(chance, _exponentiated(flat), strict=True):
                whole[..., self.plateaus.owner, :] += part
        score = chance.gradient / chance.value
        each = np.log(chance.value), score, chance.hessian / chance.value - outer(score, score)
        total = Jet(*((part * self.counts[:, rows]).sum(axis=-2) for part in each))
        return total, self.is_sound(law, density.value, chance.value)

    def is_sound(self, law: Law, density: Array, chance: Array) -> Array:
        """For each replication, whether the rule got every stretch right, and no class is lost."""
        known = replace(law, derivatives=False).log_mass(self.low, self.high).value
        miss = np.abs(np.log(self.by_stretch @ density) - known)
        agrees = miss <= allowed_miss(law, known, np.log(self.high / self.low))
        return agrees.all(axis=0) & (chance > UNDERFLOW).all(axis=0)
