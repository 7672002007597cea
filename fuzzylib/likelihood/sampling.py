"""Draw whole samples from a family, under a censoring scheme or through a partition."""

from __future__ import annotations

import numpy as np

from .._types import Array, Seed
from ..families import FamilyLike, get_family, numerics_of
from ..observations.checks import checked
from ..observations.partition import Partition
from ..observations.sample import Sample
from ..observations.schemes import Scheme
from .total import log_probabilities


def class_probabilities(
    partition: Partition, family: FamilyLike, rule: str = "random", /, **params: float
) -> Array:
    r"""The chance that a lifetime is reported as each class, under an encoding rule.

    Parameters
    ----------
    partition
        The classes.
    family
        Anything that :func:`get_family` accepts.
    rule
        ``"random"`` or ``"largest"``, as for :meth:`Partition.encode`.
    **params
        The family's parameters, by name.

    Returns
    -------
    ndarray
        :math:`\int \mu_j(x) f(x)\,dx` for each class :math:`j`. They sum to 1.

    References
    ----------
    Zadeh, L. A. (1968). Probability measures of fuzzy events. *Journal of Mathematical Analysis and
    Applications* 23(2), 421-427.

    Examples
    --------
    Under the rule "largest", the two classes meet at 2, where this law's survival is 1/3.

    >>> classes = fz.Partition.from_knots([1, 3])
    >>> fz.class_probabilities(classes, "lomax", "largest", shape=1, scale=1).round(4).tolist()
    [0.6667, 0.3333]
    """
    chances = partition.for_rule(rule)
    return chances.heights * np.exp(log_probabilities(chances.classes, family, **params))


def draw_counts(chances: Array, n: int, replications: int, seed: Seed = None) -> Array:
    """Multinomial counts by inverse transform, at a cost that does not grow with ``n``.

    Parameters
    ----------
    chances
        Each class's probability, as from :func:`class_probabilities`.
    n
        The size of each sample.
    replications
        How many samples to draw.
    seed
        A whole number, or a NumPy generator.

    Returns
    -------
    ndarray
        One row a replication, and one column a class. Give it to :meth:`Partition.sample`.

    Examples
    --------
    >>> counts = fz.draw_counts([0.2, 0.8], n=50, replications=3, seed=1)
    >>> counts.shape, counts.sum(axis=1).astype(int).tolist()
    ((3, 2), [50, 50, 50])
    """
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
    """A batch of generalized order statistics: records, censored or complete samples.

    Parameters
    ----------
    scheme
        How the values come about, such as ``Scheme.type_ii(20, 10)``.
    family
        Anything that :func:`get_family` accepts.
    replications
        How many samples to draw.
    seed
        A whole number, or a NumPy generator.
    **params
        The family's parameters, by name.

    Returns
    -------
    Sample
        A batch of exact values, which knows its scheme. The times are in its ``a``.

    References
    ----------
    Kamps (1995).

    Examples
    --------
    The third record of an exponential law with mean 1 has the mean 3.

    >>> records = fz.draw_ordered(fz.Scheme.records(3), "exponential", 10_000, 1, scale=1)
    >>> records.corners[0].mean(axis=0).round(1).tolist()
    [1.0, 2.0, 3.0]
    """
    numerics = numerics_of(get_family(family))
    x = numerics.time_at(scheme.cumulative_hazards(replications, seed), *numerics.ordered(params))
    x, counts = checked(None, x=x)
    return Sample(x, x, x, x, counts, scheme)
