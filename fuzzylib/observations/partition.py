"""Fuzzy partitions: a fixed vocabulary of vague classes, and the rules that encode into it."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array, Seed
from .sample import Sample

TOLERANCE = 1e-9


class Partition:
    """Fuzzy classes. They are orthogonal when their memberships sum to 1 at every ``x >= 0``.

    Parameters
    ----------
    trapezoids
        One row ``(a, b, c, d)`` a class.
    heights
        The largest membership of each class; 1 by default.

    Examples
    --------
    >>> classes = fz.Partition.from_knots([1, 2, 4])
    >>> classes.membership(2.5).ravel().tolist()
    [0.0, 0.75, 0.25]
    >>> classes.encode([0.5, 2.5, 3.5, 9], rule="largest").counts.tolist()
    [1.0, 1.0, 2.0]
    """

    def __init__(self, trapezoids: ArrayLike, heights: ArrayLike = 1.0) -> None:
        corners = np.asarray(trapezoids, dtype=float)
        if corners.ndim != 2 or corners.shape[1] != 4:
            raise ValueError("a partition needs one row (a, b, c, d) for each class")
        self.classes = Sample.trapezoidal(*corners.T)
        self.heights = np.broadcast_to(np.asarray(heights, dtype=float), len(corners))
        if not ((self.heights > 0) & (self.heights < np.inf)).all():
            raise ValueError(f"every height must be positive and finite, not {self.heights}")

    @classmethod
    def from_knots(cls, knots: ArrayLike) -> Partition:
        """One class peaks at each knot: triangles inside, and a shoulder at each end.

        Parameters
        ----------
        knots
            Two or more increasing times.

        Returns
        -------
        Partition
            An orthogonal partition, with as many classes as knots.
        """
        k = np.asarray(knots, dtype=float)
        if k.ndim != 1 or len(k) < 2 or not (np.diff(k) > 0).all():
            raise ValueError(f"a partition needs two or more increasing knots, not {k}")
        inside = [(k[j - 1], k[j], k[j], k[j + 1]) for j in range(1, len(k) - 1)]
        return cls([(0, 0, k[0], k[1]), *inside, (k[-2], k[-1], np.inf, np.inf)])

    def __len__(self) -> int:
        return len(self.classes)

    def membership(self, x: ArrayLike) -> Array:
        """Memberships, with the class on the last axis. A crisp border joins the lower class.

        Parameters
        ----------
        x
            Lifetimes.

        Returns
        -------
        ndarray
            The shape of ``x``, with one more axis for the classes.
        """
        x = np.asarray(x, dtype=float)
        on_border = (x[..., None] == self.classes.b) & (self.classes.a == self.classes.b)
        return self.classes.membership(x) * self.heights * ~(on_border & (x[..., None] > 0))

    def _segments(self) -> list[tuple[float, float, Array, Array]]:
        """Stretches on which all memberships are linear, with their values at both ends."""
        knots = np.unique(np.r_[0, np.ravel(self.classes.corners), np.inf])
        segments = []
        for low, high in pairwise(knots):
            width = low + 1 if np.isinf(high) else high - low
            near, far = self.membership([low + width / 3, low + 2 * width / 3])
            segments.append((low, high, 2 * near - far, 2 * far - near))
        return segments

    def orthogonality_error(self) -> float:
        r"""The largest distance, over all ``x``, of the sum of the memberships from 1.

        Returns
        -------
        float
            :math:`\max_x |\sum_j \mu_j(x) - 1|`.
        """
        return max(float(abs(end.sum() - 1)) for _, _, *ends in self._segments() for end in ends)

    @property
    def is_orthogonal(self) -> bool:
        """Whether the memberships sum to 1 everywhere."""
        return self.orthogonality_error() < TOLERANCE

    def completed(self) -> Partition:
        """Add the remainder, 1 minus the sum of the memberships, as one class for each bump.

        Returns
        -------
        Partition
            An orthogonal partition, whose first classes are these.
        """
        added: list[list[float]] = []  # a, b, c, d, height

        def extend(a: float, b: float, c: float, d: float, height: float) -> None:
            if height < TOLERANCE:
                return
            if added and a == b == added[-1][2] and abs(added[-1][4] - height) < TOLERANCE:
                added[-1][2:4] = c, d
            else:
                added.append([a, b, c, d, height])

        for low, high, left, right in self._segments():
            before, after = 1 - left.sum(), 1 - right.sum()
            if min(before, after) < -TOLERANCE:
                raise ValueError(
                    f"the memberships sum to more than 1 between {low:g} and {high:g}, "
                    "so no added class can complete them"
                )
            if abs(before - after) < TOLERANCE:
                extend(low, low, high, high, before)
            else:
                extend(low, low, low, high, before)
                extend(low, high, high, high, after)
        rows = np.r_[np.c_[(*self.classes.corners, self.heights)], np.reshape(added, (-1, 5))]
        return Partition(rows[:, :4], rows[:, 4])

    def for_rule(self, rule: str) -> Partition:
        """The partition whose memberships are the chances of each class under an encoding rule.

        Under ``"random"`` that is the partition itself. Under ``"largest"`` it is crisp.

        Parameters
        ----------
        rule
            ``"random"`` or ``"largest"``, as for :meth:`Partition.encode`.

        Returns
        -------
        Partition
            As many classes as this one has, in the same order.
        """
        if rule == "random":
            if not self.is_orthogonal:
                raise ValueError(
                    "the memberships do not sum to 1 (they miss it by up to "
                    f"{self.orthogonality_error():.3g}); use completed()"
                )
            return self
        if rule != "largest":
            raise ValueError(f"unknown encoding rule {rule!r}; use 'random' or 'largest'")
        cells = np.tile([np.inf, -np.inf], (len(self), 1))
        length = np.zeros(len(self))
        for low, high, left, right in self._segments():
            with np.errstate(divide="ignore", invalid="ignore"):
                crossings = np.subtract.outer(left, left) / -np.subtract.outer(
                    right - left, right - left
                )
            inside = crossings[(crossings > TOLERANCE) & (crossings < 1 - TOLERANCE)]
            for s, t in pairwise(np.unique(np.r_[0, inside, 1])):
                j = np.argmax(left + (right - left) * (s + t) / 2)
                start, end = low + (high - low) * s if s else low, low + (high - low) * t
                cells[j] = min(cells[j, 0], start), max(cells[j, 1], end)
                length[j] += end - start
        if not np.allclose(length, cells[:, 1] - cells[:, 0]):
            raise ValueError("each class must be the largest on exactly one stretch of the axis")
        return Partition(cells[:, [0, 0, 1, 1]])

    def sample(self, counts: ArrayLike) -> Sample:
        """The sample with these class counts.

        Parameters
        ----------
        counts
            How many lifetimes fell into each class. A table, with one row a replication, gives a
            batch.

        Returns
        -------
        Sample
            One trapezoid a class, weighted by its count.
        """
        return self.classes.with_counts(counts)

    def encode(self, x: ArrayLike, rule: str = "random", seed: Seed = None) -> Sample:
        """Report each lifetime as a class, and count the classes.

        ``"random"`` draws a class with probability equal to its membership, which is what the
        fuzzy likelihood assumes. ``"largest"`` takes the class of largest membership.

        Parameters
        ----------
        x
            The true lifetimes, as ``(n,)`` or ``(replications, n)``.
        rule
            ``"random"`` or ``"largest"``, as for :meth:`Partition.encode`.
        seed
            A whole number, or a NumPy generator.

        Returns
        -------
        Sample
            The classes with their counts.
        """
        x = Sample.exact(x).a
        if rule == "largest":
            chosen = self.membership(x).argmax(axis=-1)
        else:
            cumulative = self.for_rule(rule).membership(x).cumsum(axis=-1)
            uniforms = np.random.default_rng(seed).random(x.shape)[..., None]
            chosen = (uniforms >= cumulative[..., :-1]).sum(axis=-1)
        return self.sample((chosen[..., None] == np.arange(len(self))).sum(axis=-2))
