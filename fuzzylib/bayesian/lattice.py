"""The trapezoid rule on a lattice that grows until it covers the integrand.

A lifetime posterior often has a long, curved ridge that no rectangle around the mode holds.
So tiles of lattice points are added for as long as their neighbours carry mass.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from itertools import product

import numpy as np

from .._types import Array

Tilt = Callable[[Array], Array]  # log g at some points, where the integral wanted is that of g

TILE = 4  # lattice points along each side of a tile
DEPTH = 23.0  # a tile this far below the top, on the log scale, is negligible: e^-23 is 1e-10
MAX_POINTS = 1_500_000
REACH = 80.0  # from the centre, in any log-parameter
HALVINGS = 5
AGREEMENT = 2e-3  # of every other point's sum; the whole sum's error is about its fourth power


def no_tilt(points: Array) -> Array:
    """The tilt that leaves the posterior as it is."""
    return np.zeros(len(points))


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

    @cached_property
    def finer(self) -> Lattice:
        """The lattice with half the spacing."""
        return Lattice(self.log_density, self.centre, self.basis / 2)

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

    def cover(self, tilt: Tilt, seeds: Array) -> tuple[Array, Array]:
        """Indices and ``log_density + tilt`` wherever that matters, spreading from the seeds."""
        coordinates = np.linalg.lstsq(self.basis, (seeds - self.centre).T)[0].T
        front = sorted(set(map(tuple, np.floor(coordinates / TILE).astype(int).tolist())))
        seen, indices, heights, top = set(front), [], [], -np.inf
        negligible = self._values([(0,) * self.basis.shape[1]]).max() - DEPTH  # by the centre tile
        while front:
            index = self._indices(front)
            points = self.points(index)
            density, tilted = self._values(front), tilt(points)
            height = density + tilted
            if (np.isnan(tilted) & (density > negligible)).any():
                raise ValueError("the quantity is NaN at values that the posterior allows")
            height[np.isnan(height)] = -np.inf
            indices.append(index)
            heights.append(height)
            top = max(top, height.max())
            if top == np.inf:
                break
            alive = height > top - DEPTH
            far = np.abs(points[alive] - self.centre).max(initial=0) > REACH
            if far or len(seen) * len(self.inside) > MAX_POINTS:
                raise DiffuseError("the posterior is too diffuse to integrate")
            tiles = np.array(front)[alive.reshape(len(front), -1).any(axis=1)]
            neighbours = (tiles[:, None] + self.around).reshape(-1, tiles.shape[1])
            front = sorted(set(map(tuple, neighbours.tolist())) - seen)
            seen.update(front)
        return np.concatenate(indices), np.concatenate(heights)

    def resolved(self, tilt: Tilt, seeds: Array) -> tuple[Lattice, Array, Array]:
        """Like :meth:`cover`, on the first lattice whose every other point gives the same sum."""
        lattice = self
        for _ in range(HALVINGS):
            indices, heights = lattice.cover(tilt, seeds)
            mass = np.exp(heights - heights.max())
            coarse = mass[(indices % 2 == 0).all(axis=1)].sum() * 2 ** indices.shape[1]
            if np.isinf(heights.max()) or abs(coarse / mass.sum() - 1) < AGREEMENT:
                return lattice, indices, heights
            lattice = lattice.finer
        raise DiffuseError("the posterior varies too sharply to integrate")

    def log_integral(self, tilt: Tilt, seeds: Array) -> float:
        """The log of the integral of ``exp(log_density + tilt)``."""
        lattice, _, heights = self.resolved(tilt, seeds)
        volume = np.linalg.slogdet(lattice.basis.T @ lattice.basis)[1] / 2
        return float(np.logaddexp.reduce(heights) + volume)

    def draws(self, seeds: Array, size: int, rng: np.random.Generator) -> Array:
        """Points drawn from the density, which a spline fills in between those of the lattice.

        A point is proposed in a cell by a ceiling over that cell, and kept with the chance of the
        density over the ceiling.
        """
        from scipy import ndimage

        lattice, indices, heights = self.resolved(no_tilt, seeds)
        corner = indices.min(axis=0)
        if np.prod(shape := indices.max(axis=0) - corner + 1, dtype=float) > 20 * MAX_POINTS:
            raise DiffuseError("the posterior is too diffuse to draw from")
        density = np.zeros(shape)
        density[tuple((indices - corner).T)] = np.exp(heights - heights.max())
        spline = ndimage.spline_filter(density, order=5)
        ceilings = 1.2 * ndimage.maximum_filter(density, size=3)[tuple((indices - corner).T)]
        running_total = np.cumsum(ceilings)
        shares = running_total / running_total[-1]  # a cell is drawn by inverse transform
        kept: list[Array] = []
        while sum(map(len, kept)) < size:
            cells = shares.searchsorted(rng.random(min(size + 100, 100_000)), side="right")
            places = indices[cells] + rng.random((len(cells), len(shape))) - 0.5
            there = ndimage.map_coordinates(spline, (places - corner).T, order=5, prefilter=False)
            kept.append(places[rng.random(len(cells)) * ceilings[cells] < there])
        return lattice.points(np.concatenate(kept)[:size])
