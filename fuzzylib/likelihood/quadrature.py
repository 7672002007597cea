"""Integrate a linear membership against a density, with a rule that checks itself.

The probability of any stretch of the axis is known from the survival function. So a
Gauss-Legendre panel is accepted when it gets that probability right, and halved otherwise.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from .._types import Array
from ..families.jet import Jet
from .law import Law

TOLERANCE = 1e-11  # on a panel's log-probability
NARROW = 0.12  # a relative width for which four nodes nearly always do
WIDE = 6  # a ratio of the ends beyond which the membership itself is hard to integrate


class Pieces(NamedTuple):
    """Stretches on which the membership runs linearly from ``left`` to ``right``."""

    owner: Array  # the observation that each piece belongs to
    low: Array
    high: Array
    left: Array
    right: Array

    def take(self, index: Array) -> Pieces:
        """Some of the pieces."""
        return Pieces(*(column[index] for column in self))

    def after(self, ages: Array) -> Pieces:
        """What is left of the pieces beyond each owner's age."""
        low = np.maximum(self.low, ages[self.owner])
        grade = self.left + (self.right - self.left) * (low - self.low) / (self.high - self.low)
        return self._replace(low=low, left=grade).take(low < self.high)

    def halved(self) -> Pieces:
        """Each piece cut at its geometric middle."""
        middle = np.sqrt(self.low) * np.sqrt(self.high)
        grade = self.left + (self.right - self.left) * (middle - self.low) / (self.high - self.low)
        return join(self._replace(high=middle, right=grade), self._replace(low=middle, left=grade))


def join(*groups: Pieces) -> Pieces:
    """Several sets of pieces as one."""
    return Pieces(*map(np.concatenate, zip(*groups, strict=True)))


class Panels(NamedTuple):
    """Accepted panels. Arrays over the nodes have the shape (nodes, panels)."""

    owner: Array
    log_mass: Array  # log of the integral of membership times density
    x: Array
    share: Array  # each node's share of that integral
    jet: Jet  # the log-density at the nodes


@cache
def gauss(order: int) -> tuple[Array, Array]:
    """The nodes and weights of the Gauss-Legendre rule on (0, 1), as columns."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return (nodes[:, None] + 1) / 2, weights[:, None] / 2


def spread(nodes: Array, low: Array, high: Array) -> tuple[Array, Array]:
    """Each panel's width in log x, and how far above ``low`` its nodes lie.

    The nodes are spread in log x, where a lifetime density is smooth, so dx = x d(log x).
    """
    width = np.log1p((high - low) / low)
    return width, low * np.expm1(nodes * width)


def allowed_miss(law: Law, known: Array, width: Array) -> Array:
    """How far a rule may be from the ``known`` log-mass of a panel of this width in log x.

    That mass is a difference of survivals, which loses digits when the panel is narrow.
    """
    return TOLERANCE + law.numerics.precision * (np.abs(known) + 30 / np.minimum(width, 1))


def _apply_rule(law: Law, pieces: Pieces, order: int) -> tuple[Panels, Array, Array, Array]:
    """The panels, the true log-mass of each, the rule's value for it, and whether they agree."""
    nodes, weights = gauss(order)
    owner, low, high, left, right = pieces
    law = law.take(owner)

    width, offset = spread(nodes, low, high)
    x = low + offset
    jet = law.log_density(x)
    top = np.maximum(jet.value.max(axis=0), -1e300)  # taken out of the sums, against underflow
    terms = weights * x * np.exp(jet.value - top)
    by_rule = top + np.log(width * terms.sum(axis=0))

    terms *= left + offset * ((right - left) / (high - low))  # the membership at each node
    total = terms.sum(axis=0)
    panels = Panels(owner, top + np.log(width * total), x, terms / np.maximum(total, 1e-300), jet)

    known = replace(law, derivatives=False).log_mass(low, high).value
    wrong = np.abs(by_rule - known) > allowed_miss(law, known, width)
    return panels, known, by_rule, ~wrong


def integrate(law: Law, pieces: Pieces, count: int, quick: bool = True) -> Iterator[Panels]:
    """Yield panels that together cover the pieces, which belong to ``count`` observations.

    If ``quick``, it first tries 4 nodes on narrow pieces and 8 on others. Halved ones get 12.
    """
    if quick and (narrow := pieces.high - pieces.low < NARROW * pieces.high).any():
        tried = pieces if narrow.all() else pieces.take(narrow)
        panels, _, _, good = _apply_rule(law, tried, 4)
        yield _select(panels, good)
        if narrow.all() and good.all():
            return
        pieces = join(tried.take(~good), pieces.take(~narrow))
    floor = np.full(count, -np.inf)  # a lower bound on each observation's log-probability
    budget = 200 * len(pieces.owner) + 2000  # far more panels than a sound family ever needs
    order = 8 if quick and (pieces.high < WIDE * pieces.low).all() else 12
    while len(pieces.owner):
        panels, known, by_rule, good = _apply_rule(law, pieces, order)
        # The check does not see the membership, which may itself be missed on a wide piece.
        unchecked = np.abs(pieces.right - pieces.left) * (pieces.high > WIDE * pieces.low)
        good &= unchecked == 0
        if good.all():
            yield panels
            return
        np.fmax.at(floor, pieces.owner, known + np.log(np.minimum(pieces.left, pieces.right)))
        miss = np.minimum(np.abs(by_rule - known), 1) * np.maximum(pieces.left, pieces.right)
        error = np.maximum(known, by_rule) + np.log(miss + unchecked)
        good |= ~(error > floor[pieces.owner] + np.log(TOLERANCE / 10))  # too small to matter
        budget -= len(good)
        if budget < 0:  # the density and the survival function disagree: give no number
            yield panels._replace(log_mass=np.where(good, panels.log_mass, np.nan))
            return
        yield _select(panels, good)
        pieces, order = pieces.take(~good).halved(), 12


def _select(panels: Panels, keep: Array) -> Panels:
    if keep.all():
        return panels
    owner, log_mass, x, share = (part[..., keep] for part in panels[:4])
    return Panels(owner, log_mass, x, share, panels.jet.take(keep))
