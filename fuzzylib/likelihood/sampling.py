"""Draw whole samples from a family, under a censoring scheme or through a partition."""

from __future__ import annotations

import numpy as np

from .._types import Array, Seed
from ..families import FamilyLike, get_family
from ..observations.partition import Partition
from ..observations.sample import Sample
from ..observations.schemes import Scheme
from .total import log_probabilities


def class_probabilities(
    partition: Partition, family: FamilyLike, rule: str = "random", /, **params: float
) -> Array:
    """The chance that a lifetime is reported as each class, under an encoding rule."""
    chances = partition.for_rule(rule)
    return chances.heights * np.exp(log_probabilities(chances.classes, family, **params))


def draw_counts(chances: Array, n: int, replications: int, seed: Seed = None) -> Array:
    """Multinomial counts by inverse transform, at a cost that does not grow with ``n``."""
    from scipy.stats import binom

    uniforms = np.random.default_rng(seed).random((replications, len(chances)))
    counts, left = np.zeros_like(uniforms), np.full(replications, float(n))
    for j, chance in enumerate(chances):
        share = min(chance / max(np.sum(chances[j:]), 1e-300), 1)
        counts[:, j] = np.clip(binom.ppf(uniforms[:, j], left, share), 0, left)
        left -= counts[:, j]
    return counts


@np.errstate(all="ignore")
def draw_ordered(
    scheme: Scheme, family: FamilyLike, replications: int, seed: Seed = None, /, **params: float
) -> Sample:
    """A batch of generalized order statistics: records, censored or complete samples."""
    family = get_family(family)
    x = family._time_at(scheme.cumulative_hazards(replications, seed), *family._ordered(params))
    return Sample.exact(x)._ordered(scheme)
