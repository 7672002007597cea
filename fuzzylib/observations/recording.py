"""Report new lifetimes in the way that a sample's own were reported, for a bootstrap.

Reports come about in two ways. A *grid* is fixed in advance, as inspection times or fuzzy classes
are, and many failures share its boundaries. Otherwise each report is drawn around its own value.
"""

from __future__ import annotations

import numpy as np

from .._types import Array
from .sample import Sample


def _grid(a: Array, b: Array, c: Array, d: Array) -> Array | None:
    """The boundaries between classes, one row each, with its start and its end. None if no grid."""
    edges = np.r_[np.c_[a, b], np.c_[c, d]]
    boundaries, index, uses = np.unique(edges, axis=0, return_inverse=True, return_counts=True)
    lower, upper = index.reshape(2, -1)
    in_order = (boundaries[:-1, 1] <= boundaries[1:, 0]).all() and (upper == lower + 1).all()
    if not in_order or np.mean((uses[lower] > 1) | (uses[upper] > 1)) < 0.5:
        return None
    if boundaries[0, 1] > 0:
        boundaries, lower = np.r_[[[0.0, 0.0]], boundaries], lower + 1
    # A stretch with no failure in it is taken to hold classes as wide as its neighbours.
    widths = np.diff(boundaries.mean(axis=1))
    seen = np.unique(lower)
    usual = np.interp(np.arange(len(widths)), seen, widths[seen])
    place = np.r_[0, np.cumsum(np.maximum(np.round(widths / usual), 1))]
    return np.column_stack([np.interp(np.arange(place[-1] + 1), place, v) for v in boundaries.T])


def _on_grid(boundaries: Array, x: Array, rng: np.random.Generator) -> Array:
    """Each value's class, drawn by its membership. The last width repeats beyond the grid's end."""
    last, width = len(boundaries) - 1, np.diff(boundaries[-2:].mean(axis=1))[0]

    def boundary(number: Array) -> Array:
        known = np.minimum(number, last)
        return np.moveaxis(boundaries[known.astype(int)], -1, 0) + width * (number - known)

    beyond = np.maximum(np.floor((x - boundaries[-1, 0]) / width), 0)
    number = np.searchsorted(boundaries[:, 0], x, "right") - 1 + beyond
    start, end = boundary(number)
    number -= x < start + rng.random(x.shape) * (end - start)  # within a sloping boundary
    return np.concatenate([boundary(np.maximum(number, 0)), boundary(np.maximum(number, 0) + 1)])


def _around(sample: Sample, x: Array, rng: np.random.Generator) -> Array:
    """Each failure's own shape, placed so that the value lies where its membership says."""
    a, b, c, d = corners = np.array(sample.corners)
    # A trapezoid's nested cuts, each with a chance in proportion to its length, are uniform.
    narrowest, widest = c - b, d - a
    length = np.sqrt(narrowest**2 + rng.random(x.shape) * (widest**2 - narrowest**2))
    grade = np.where(widest > narrowest, (widest - length) / (widest - narrowest), 0)
    inside = a + grade * (b - a) + rng.random(x.shape) * length
    imprecise = a < d
    widths = np.log(widest[imprecise])
    if np.std(widths) < np.std(widths - np.log(sample.centres()[imprecise])):
        return np.maximum(corners[:, None] + (x - inside), 0)  # the widths are alike
    return np.where(inside > 0, corners[:, None] * x / inside, x)  # they grow with the value


def recorded_like(sample: Sample, x: Array, rng: np.random.Generator) -> Sample:
    """A batch of ordered lifetimes ``x``, reported as the failures of ``sample`` were."""
    imprecise, corners = sample.a < sample.d, np.array([x] * 4)
    if imprecise.any():
        grid = _grid(*(corner[imprecise] for corner in sample.corners))
        reported = _around(sample, x, rng) if grid is None else _on_grid(grid, x, rng)
        corners = np.where(imprecise, reported, corners)
    a, b, c, d = corners
    return Sample(a, b, c, d, np.ones_like(x), sample.scheme)
