"""The log-likelihood of a batch of samples: a weighted sum of log-probabilities."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._progress import progress, pulse
from .._types import Array
from ..families import FamilyLike, get_family, numerics_of
from ..families.jet import Jet
from ..families.numerics import Numerics
from ..observations.sample import Sample
from . import probability
from .classes import ROWS, Classes
from .law import Law
from .ordered import Overlap, overlaps

CHUNK = 4096  # observations evaluated at once
MOST_AT_ONCE = 200_000  # observations times sets of parameters, when one sample meets many


class Chunk(NamedTuple):
    """Observations of one kind, few enough that their work arrays stay in the cache."""

    kind: Callable[[Law, Array], Jet]
    corners: Array  # (4, observations), or 5 rows if the last holds ages of entry
    counts: Array
    row: Array  # the replication of each observation, in increasing order
    removed: Array | None

    def take(self, index: Array | slice) -> Chunk:
        """Some of the observations."""
        removed = None if self.removed is None else self.removed[index]
        return Chunk(
            self.kind, self.corners[:, index], self.counts[index], self.row[index], removed
        )


def table_of(sample: Sample) -> Array:
    """The corners as flat rows. Ages of entry join them if they cut into any observation."""
    rows = list(sample.corners)
    if sample.entry is not None and (sample.entry > sample.a).any():
        rows.append(sample.entry)
    return np.array(rows).reshape(len(rows), -1)


def _cut_up(whole: Chunk, where: Array) -> list[Chunk]:
    if not where.all():
        whole = whole.take(np.flatnonzero(where))
    if 0 < len(whole.row) <= CHUNK:
        return [whole]
    return [whole.take(slice(i, i + CHUNK)) for i in range(0, len(whole.row), CHUNK)]


def chunked(corners: Array, counts: Array, row: Array, removed: Array | None) -> list[Chunk]:
    """Sort a flat list of observations by kind, leaving out those that were never seen."""
    a, b, c, d = corners[:4]
    exact = a == d
    kinds = {probability.exact: exact}
    if not exact.all():
        crisp = (a == b) & (c == d) & (a < (1 - probability.HAIRLINE) * d)
        kinds |= {probability.crisp: crisp, probability.fuzzy: ~(exact | crisp)}
    seen = counts > 0
    return [
        chunk
        for kind, where in kinds.items()
        for chunk in _cut_up(Chunk(kind, corners, counts, row, removed), where & seen)
    ]


@dataclass
class Likelihood:
    """The log-likelihood of each replication, as a function of the log-parameters.

    It is a sum over the ``chunks`` of independent observations, plus one joint term for each
    group of ordered failures that overlap.
    """

    numerics: Numerics
    chunks: list[Chunk]
    replications: int
    overlaps: dict[int, list[Overlap]] = field(default_factory=dict)  # by replication
    thorough: bool = False
    classes: Classes | None = None  # a quicker way to the same sum, for a batch of class counts

    @classmethod
    def of(cls, sample: Sample, numerics: Numerics, thorough: bool = False) -> Likelihood:
        """The likelihood of a sample, or of a batch."""
        replications = sample.a.size // len(sample)
        row = np.arange(replications).repeat(len(sample))
        counts, removed = sample.counts.ravel(), None
        groups: dict[int, list[Overlap]] = {}
        if sample.scheme is not None:
            removed = np.tile(sample.removed, replications) if sample.removed.any() else None
            groups, alone = overlaps(sample)
            counts = counts * alone.ravel()
        chunks = chunked(table_of(sample), counts, row, removed)
        if sample.entry is not None:
            ages = sample.entry.reshape(1, -1)
            late = Chunk(probability.late_entry, ages, counts, row, None)
            chunks += _cut_up(late, (ages[0] > 0) & (counts > 0))
        classes = Classes.of(sample) if numerics.has_derivatives and not thorough else None
        return cls(numerics, chunks, replications, groups, thorough, classes)

    def laws(
        self, log_params: Array, rows: Array, derivatives: bool = True
    ) -> Iterator[tuple[Chunk, Law]]:
        """The observations of the chosen replications, renumbered from 0, with their laws."""
        params = self.numerics.coordinates.values(log_params).T
        place = None
        if len(rows) < self.replications:
            place = np.full(self.replications, -1)
            place[rows] = np.arange(len(rows))
        for chunk in self.chunks:
            pulse()
            if place is not None:
                chunk = chunk._replace(row=place[chunk.row])
                if chunk.row.min() < 0:
                    chunk = chunk.take(np.flatnonzero(chunk.row >= 0))
            if len(chunk.row):
                own = params if len(rows) == 1 else params.take(chunk.row, axis=1)
                yield chunk, Law(self.numerics, own, chunk.removed, derivatives, self.thorough)

    def joint_terms(self, log_params: Array, rows: Array) -> Iterator[tuple[int, Overlap, Array]]:
        """Each group of overlapping failures, with its place in ``rows`` and its parameters."""
        if not self.overlaps:
            return
        for place, row in enumerate(rows.tolist()):
            for group in self.overlaps.get(row, ()):
                yield place, group, self.numerics.coordinates.values(log_params[place])

    def __call__(self, log_params: Array, rows: Array, derivatives: bool = True) -> Jet:
        """Evaluate the replications ``rows``, each at its own line of ``log_params``.

        Here, and in the estimators, the replication axis comes first.
        """
        if self.classes is None or not len(rows):
            return self._by_observation(log_params, rows, derivatives)
        jets = []
        for some in (slice(i, i + ROWS) for i in range(0, len(rows), ROWS)):
            pulse()
            params = self.numerics.coordinates.values(log_params[some]).T
            law = Law(self.numerics, params, derivatives=derivatives)
            jet, sound = self.classes.log_likelihood(law, rows[some])
            jets.append((*(part.T for part in jet), sound))
        *total, sound = map(np.concatenate, zip(*jets, strict=True))
        if not sound.all():
            again = self._by_observation(log_params[~sound], rows[~sound], derivatives)
            for whole, part in zip(total, again, strict=True):
                whole[~sound] = part
        return Jet(*total)

    def _by_observation(self, log_params: Array, rows: Array, derivatives: bool) -> Jet:
        size, slopes = len(rows), log_params.shape[1] if derivatives else 0
        total = Jet(np.zeros(size), np.zeros((slopes, size)), np.zeros((slopes, slopes, size)))
        for chunk, law in self.laws(log_params, rows, derivatives):
            jet = chunk.kind(law, chunk.corners)
            if size == 1:
                for whole, part in zip(total, jet, strict=True):
                    whole += part @ chunk.counts[:, None]
                continue
            # A chunk lists each replication's observations together, so sum each stretch.
            starts = np.flatnonzero(np.concatenate(([True], chunk.row[1:] != chunk.row[:-1])))
            for whole, part in zip(total, jet, strict=True):
                whole[..., chunk.row[starts]] += np.add.reduceat(part * chunk.counts, starts, -1)
        for place, group, params in self.joint_terms(log_params, rows):
            jet = group.log_probability(self.numerics, params, derivatives)
            for whole, part in zip(total, jet, strict=True):
                whole[..., place] += part
        return Jet(total.value, total.gradient.T, total.hessian.T)


def repeated(sample: Sample, times: int) -> Sample:
    """One sample as a batch of identical replications, without copying it."""
    shape = times, len(sample)
    a, b, c, d, counts = (np.broadcast_to(v, shape) for v in (*sample.corners, sample.counts))
    entry = None if sample.entry is None else np.broadcast_to(sample.entry, shape)
    return Sample(a, b, c, d, counts, sample.scheme, entry)


@np.errstate(all="ignore")
@progress("evaluating the likelihood")
def evaluate(
    sample: Sample, numerics: Numerics, log_params: Array, derivatives: bool, thorough: bool = False
) -> Jet:
    """The log-likelihood at each line of ``log_params``, in bounded memory."""
    if not sample.is_batch and len(sample) > CHUNK // 8:  # large enough to take a line at a time
        likelihood, only = Likelihood.of(sample, numerics, thorough), np.zeros(1, int)
        jets = [likelihood(line[None], only, derivatives) for line in log_params]
    else:
        batch = sample if sample.is_batch else repeated(sample, len(log_params))
        step, jets = max(1, MOST_AT_ONCE // len(sample)), []
        for i in range(0, len(log_params), step):
            likelihood = Likelihood.of(batch.replication(slice(i, i + step)), numerics, thorough)
            rows = np.arange(likelihood.replications)
            jets.append(likelihood(log_params[i : i + step], rows, derivatives))
    return Jet(*map(np.concatenate, zip(*jets, strict=True)))


def _evaluate_named(
    sample: Sample, numerics: Numerics, params: dict[str, ArrayLike], derivatives: bool
) -> tuple[Jet, Array, tuple[int, ...]]:
    values = numerics.ordered(params)
    shape = np.broadcast_shapes(sample.a.shape[:-1], *(v.shape for v in values))
    if sample.is_batch and shape != sample.a.shape[:-1]:
        raise ValueError("with a batch, give each parameter one value, or one a replication")
    table = np.column_stack([np.broadcast_to(v, shape).ravel() for v in values])
    jet = evaluate(sample, numerics, numerics.coordinates.of(table), derivatives, not derivatives)
    if np.isnan(jet.value).any():
        raise ArithmeticError(
            f"the {numerics.name} likelihood could not be computed at these parameters; for a "
            "family of your own, check that log_density is the density of log_survival"
        )
    return jet, table, shape


def log_likelihood(sample: Sample, family: FamilyLike, /, **params: ArrayLike) -> Array:
    r""":math:`\sum_i w_i \log \int \mu_i(x) f(x)\,dx`, with no combinatorial constant.

    A batch gives one value a replication. For one sample, the parameters may be arrays,
    which gives the surface over a grid.

    Parameters
    ----------
    sample
        One sample, or a batch.
    family
        Anything that :func:`get_family` accepts.
    **params
        The family's parameters, by name.

    Returns
    -------
    ndarray
        One number, or one for each replication or point of the grid.

    References
    ----------
    Zadeh, L. A. (1968). Probability measures of fuzzy events. *Journal of Mathematical Analysis and
    Applications* 23(2), 421-427.

    Examples
    --------
    >>> round(float(fz.log_likelihood(fz.Sample.exact([1, 2]), "exponential", scale=1)), 6)
    -3.0
    """
    jet, _, shape = _evaluate_named(sample, numerics_of(get_family(family)), params, False)
    return jet.value.reshape(shape)[()]


def log_probabilities(sample: Sample, family: FamilyLike, /, **params: float) -> Array:
    r"""The log-probability of each trapezoid (log-density if exact), on its own.

    Counts, schemes and ages of entry play no part.

    Parameters
    ----------
    sample
        One sample, or a batch.
    family
        Anything that :func:`get_family` accepts.
    **params
        The family's parameters, by name.

    Returns
    -------
    ndarray
        :math:`\log \int \mu_i(x) f(x)\,dx` for each observation, in the sample's shape.

    References
    ----------
    Zadeh, L. A. (1968). Probability measures of fuzzy events. *Journal of Mathematical Analysis and
    Applications* 23(2), 421-427.

    Examples
    --------
    >>> intervals = fz.Sample.interval([0, 1], [1, 3])
    >>> np.exp(fz.log_probabilities(intervals, "lomax", shape=1, scale=1)).round(6).tolist()
    [0.5, 0.25]
    """
    a, b, c, d = (corner.reshape(-1, 1) for corner in sample.corners)
    each = Sample(a, b, c, d, np.ones_like(a))
    return log_likelihood(each, family, **params).reshape(sample.a.shape)


def natural(jet: Jet, numerics: Numerics, params: Array) -> Jet:
    """Derivatives in the parameters themselves, from those in their coordinates."""
    slopes = numerics.coordinates.slopes(params)
    bend = jet.gradient * (params / slopes)
    hessian = jet.hessian - bend[:, :, None] * np.eye(params.shape[1])
    return Jet(jet.value, jet.gradient / slopes, hessian / slopes[:, :, None] / slopes[:, None, :])


def derivatives(sample: Sample, family: FamilyLike, /, **params: ArrayLike) -> tuple[Array, Array]:
    """The score and the Hessian of the log-likelihood, in the family's own parameters.

    Parameters
    ----------
    sample
        One sample, or a batch.
    family
        Anything that :func:`get_family` accepts.
    **params
        The family's parameters, by name.

    Returns
    -------
    score, hessian : ndarray
        Their last axes run over ``family.parameters``. Minus the Hessian is the observed
        information.

    Examples
    --------
    The score is zero at the sample mean, and the curvature there is ``-n / scale**2``.

    >>> score, hessian = fz.derivatives(fz.Sample.exact([1, 2, 3]), "exponential", scale=2)
    >>> abs(score).round(6).tolist(), hessian.round(6).tolist()
    ([0.0], [[-0.75]])
    """
    numerics = numerics_of(get_family(family))
    jet, table, shape = _evaluate_named(sample, numerics, params, True)
    _, score, hessian = natural(jet, numerics, table)
    return score.reshape(*shape, -1), hessian.reshape(*shape, *hessian.shape[1:])
