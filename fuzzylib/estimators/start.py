"""Starting values: the best of a family's candidates on a crude version of the sample."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from .._types import Array
from ..families.numerics import Numerics
from ..families.points import Points
from ..observations.sample import Sample

BINS = 128  # enough to place a start, and few enough to try many


def crude_points(sample: Sample) -> Points:
    """Each observation as one exact or right-censored value."""
    x, counts = (v.reshape(-1, len(sample)) for v in (sample.centres(), sample.counts))
    if x.min() == 0:
        least = np.where(x > 0, x, np.inf).min(axis=-1, keepdims=True)
        x = np.where(x > 0, x, np.where(np.isinf(least), 1, least / 2))
    events = counts * np.isfinite(sample.d)
    censored = counts * (1 + sample.removed) - events
    if sample.entry is not None:  # dividing by S(entry) is censoring with a negative count
        late = np.atleast_2d(sample.entry > 0)
        x = np.c_[x, np.where(late, sample.entry, x)]
        events, censored = np.c_[events, 0 * counts], np.c_[censored, -counts * late]
    if x.shape[1] <= 2 * BINS:
        return Points(x, events, censored)
    # Pool a large sample into bins of equal width in log x.
    log_x = np.log(x)
    low, high = log_x.min(axis=1, keepdims=True), log_x.max(axis=1, keepdims=True)
    width = (high - low) / (BINS - 1) + 1e-300
    bins = ((log_x - low) / width + 0.5).astype(int) + BINS * np.arange(len(x))[:, None]
    events, censored = (
        np.bincount(bins.ravel(), w.ravel(), BINS * len(x)).reshape(-1, BINS)
        for w in (events, censored)
    )
    return Points(np.exp(low + width * np.arange(BINS)), events, censored)


def starting_point(points: Points, numerics: Numerics, fixed: Mapping[str, Array]) -> Array:
    """Log-parameters to start from, one line a replication. They follow a change of unit."""
    known = {name: value.reshape(-1, 1) for name, value in fixed.items()}
    if len(known) == len(numerics.parameters):  # there is nothing to choose
        columns = [np.broadcast_to(known[name], (len(points.x), 1)) for name in numerics.parameters]
        return numerics.coordinates.of(np.hstack(columns))
    candidates = zip(numerics.parameters, numerics.candidates(points, known), strict=True)
    values = [known.get(name, value) for name, value in candidates]
    shape = np.broadcast(points.x[None, :, :1], *values).shape
    trials = np.empty((len(values), *shape))
    for trial, value in zip(trials, values, strict=True):
        trial[...] = value
    score = points.events * numerics.log_density(points.x, *trials)
    if points.censored.any():
        score += points.censored * numerics.log_survival(points.x, *trials)
    total = score.sum(axis=-1)
    best = np.where(np.isfinite(total), total, -np.inf).argmax(axis=0)
    start = numerics.coordinates.of(trials[:, best, np.arange(len(best)), 0].T)
    return np.where(np.isfinite(start), start, 0.0)
