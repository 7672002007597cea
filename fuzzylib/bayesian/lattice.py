"""The trapezoid rule on a lattice that grows until it covers the integrand.

A lifetime posterior often has a long, curved ridge that no rectangle around the mode holds.
So tiles of lattice points are added for as long as their neighbours carry mass.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import product

import numpy as np

from .._types import Array

TILE = 6  # lattice points along each side of a tile
DEPTH = 23.0  # a tile this far below the top, on the log scale, is negligible
MAX_POINTS = 1_500_000
REACH = 80.0


class DiffuseError(ArithmeticError):
    """The integrand spreads further, or varies faster, than a lattice can follow."""


class Lattice:
    """The points ``centre + basis @ k`` for integer vectors k, with a log-density on them."""

    def __init__(self, log_density: Callable[[Array], Array], centre: Array, basis: Array) -> None:
        self.log_density, self.centre, self.basis = log_density, centre, basis
        dimension = basis.shape[1]
        self.inside = np.array(list(product(range(TILE), repeat=dimension)))
        self.around = np.array(list(product((-1, 0, 1), repeat=dimension)))
        self.known: dict[tuple[int, ...], Array] = {}

    def _indices(self, tiles: list[tuple[int, ...]]) -> Array:
        return (TILE * np.array(tiles)[:, None] + self.inside).reshape(-1, self.basis.shape[1])

    def points(self, indices: Array) -> Array:
        """Lattice indices as points."""
        return self.centre + indices @ self.basis.T

    def _values(self, tiles: list[tuple[int, ...]]) -> Array:
        if new := [tile for tile in tiles if tile not in self.known]:
            values = self.log_density(self.points(self._indices(new)))
            values = np.where(np.isnan(values), -np.inf, values)
            self.known.update(zip(new, values.reshape(len(new), -1), strict=True))
        return np.concatenate([self.known[tile] for tile in tiles])

    def cover(self, tilt: Callable[[Array], Array], seeds: Array) -> tuple[Array, Array]:
        """Indices and ``log_density + tilt`` wherever that matters, spreading from the seeds."""
        coordinates = np.linalg.lstsq(self.basis, (seeds - self.centre).T)[0].T
        front = sorted(set(map(tuple, np.floor(coordinates / TILE).astype(int).tolist())))
        seen, indices, heights, top = set(front), [], [], -np.inf
        while front:
            index = self._indices(front)
            points = self.points(index)
            height = self._values(front) + tilt(points)
            height[np.isnan(height)] = -np.inf
            indices.append(index)
            heights.append(height)
            top = max(top, height.max())
            alive = height > top - DEPTH
            far = np.abs(points[alive] - self.centre).max(initial=0) > REACH
            if far or len(seen) * len(self.inside) > MAX_POINTS:
                raise DiffuseError("the posterior is too diffuse to integrate")
            tiles = np.array(front)[alive.reshape(len(front), -1).any(axis=1)]
            neighbours = (tiles[:, None] + self.around).reshape(-1, tiles.shape[1])
            front = sorted(set(map(tuple, neighbours.tolist())) - seen)
            seen.update(front)
        return np.concatenate(indices), np.concatenate(heights)

    def resolved(self, tilt: Callable[[Array], Array], seeds: Array) -> tuple[Array, Array]:
        """Like :meth:`cover`, halving the spacing until every other point gives the same sum."""
        for _ in range(5):
            indices, heights = self.cover(tilt, seeds)
            mass = np.exp(heights - heights.max())
            coarse = mass[(indices % 2 == 0).all(axis=1)].sum() * 2 ** indices.shape[1]
            if abs(coarse / mass.sum() - 1) < 2e-3:
                return indices, heights
            self.basis, self.known = self.basis / 2, {}
        raise DiffuseError("the posterior varies too sharply to integrate")

    def log_integral(self, tilt: Callable[[Array], Array], seeds: Array) -> float:
        """The log of the integral of ``exp(log_density + tilt)``."""
        _, heights = self.resolved(tilt, seeds)
        volume = np.linalg.slogdet(self.basis.T @ self.basis)[1] / 2
        return float(np.logaddexp.reduce(heights) + volume)
