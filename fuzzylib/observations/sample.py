"""A sample of trapezoids: the one form that every kind of observation takes."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array
from .checks import aligned, checked, refuse, warn_of_likely_slips
from .schemes import Scheme


@dataclass(frozen=True, eq=False, repr=False)
class Sample:
    """Observations as trapezoids ``a <= b <= c <= d``. Build one with the class methods.

    The membership rises from 0 at ``a`` to 1 at ``b``, and falls from 1 at ``c`` to 0 at
    ``d``. Arrays of shape ``(n,)`` are one sample. Arrays of shape ``(replications, n)``
    are a batch of samples, which the estimators fit all at once.

    Attributes
    ----------
    a, b, c, d
        The corners.
    counts
        How many times each observation was seen.
    scheme
        The scheme of an ordered sample, or None for independent observations.
    entry
        The age at which each unit came under observation, or None if all were watched from 0.
        A unit that had failed earlier would never have been seen, so each probability is
        conditional on outliving that age. This is also called left truncation.

    Examples
    --------
    "About 2" as a triangle has the membership one half at 3.

    >>> fz.Sample.triangular(1, 2, 4).membership(3).tolist()
    [0.5]
    >>> float(fz.Sample.interval([0, 2], [2, 4], counts=[3, 5]).n)
    8.0
    """

    a: Array
    b: Array
    c: Array
    d: Array
    counts: Array
    scheme: Scheme | None = None
    entry: Array | None = None

    @classmethod
    def trapezoidal(
        cls,
        a: ArrayLike,
        b: ArrayLike,
        c: ArrayLike,
        d: ArrayLike,
        counts: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> Sample:
        r"""Trapezoids. ``a = b = 0`` is "at most about", and ``d = inf`` is "at least about".

        Parameters
        ----------
        a, b, c, d
            The corners, in order. The membership is 1 from ``b`` to ``c``.
        counts
            How many times each observation was seen; once by default.
        entry
            The age at which each unit came under observation; 0 by default.

        Returns
        -------
        Sample
            Each observation has the probability :math:`\int \mu(x) f(x)\,dx`.
        """
        corners = checked(counts, a=a, b=b, c=c, d=d)
        warn_of_likely_slips(a, counts)
        a, b, c, d, counts = corners
        return cls(a, b, np.where(np.isinf(d), d, c), d, counts)._entering(entry)

    @classmethod
    def triangular(
        cls,
        low: ArrayLike,
        mode: ArrayLike,
        high: ArrayLike,
        counts: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> Sample:
        """Triangles: about ``mode``, and certainly between ``low`` and ``high``.

        Parameters
        ----------
        low, mode, high
            Where the membership starts to rise, reaches 1, and is back at 0.
        counts
            How many times each observation was seen; once by default.
        entry
            The age at which each unit came under observation; 0 by default.

        Returns
        -------
        Sample
            The trapezoids ``(low, mode, mode, high)``.
        """
        a, b, d, weights = checked(counts, low=low, mode=mode, high=high)
        warn_of_likely_slips(mode, counts)
        return cls(a, b, np.where(np.isinf(d), d, b), d, weights)._entering(entry)

    @classmethod
    def interval(
        cls,
        low: ArrayLike,
        high: ArrayLike,
        counts: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> Sample:
        """Intervals. ``low = 0`` is left-censored, and ``high = inf`` is right-censored.

        Parameters
        ----------
        low, high
            The ends between which each lifetime lies.
        counts
            How many times each observation was seen; once by default.
        entry
            The age at which each unit came under observation; 0 by default.

        Returns
        -------
        Sample
            Each observation has the probability ``S(low) - S(high)``.
        """
        a, d, weights = checked(counts, low=low, high=high)
        warn_of_likely_slips(low, counts)
        return cls(a, a, d, d, weights)._entering(entry)

    @classmethod
    def exact(
        cls, x: ArrayLike, counts: ArrayLike | None = None, entry: ArrayLike | None = None
    ) -> Sample:
        """Exact lifetimes, which contribute their density to the likelihood.

        Parameters
        ----------
        x
            The lifetimes.
        counts
            How many times each observation was seen; once by default.
        entry
            The age at which each unit came under observation; 0 by default.

        Returns
        -------
        Sample
            The trapezoids ``(x, x, x, x)``.
        """
        times, weights = checked(counts, x=x)
        warn_of_likely_slips(x, counts)
        return cls(times, times, times, times, weights)._entering(entry)

    @classmethod
    def right_censored(
        cls, time: ArrayLike, event: ArrayLike, entry: ArrayLike | None = None
    ) -> Sample:
        """Units that failed at ``time`` where ``event`` is 1, and outlived it where it is 0.

        Parameters
        ----------
        time
            When each unit failed, or was last seen.
        event
            1 for a failure, and 0 for a survivor.
        entry
            The age at which each unit came under observation; 0 by default.

        Returns
        -------
        Sample
            A failure contributes ``f(time)`` to the likelihood, and a survivor ``S(time)``.

        Examples
        --------
        >>> fz.Sample.right_censored([3, 5, 9], event=[1, 1, 0])
        <Sample: 2 exact, 1 right-censored>
        """
        times, flags = aligned(time=time, event=event)
        warn_of_likely_slips(time, None)
        cause = "event is {:g}; it must be 1 for a failure or 0 for a survivor, as in status == 2"
        refuse((flags != 0) & (flags != 1), cause, flags)
        refuse(np.isinf(times), "time is infinite")
        ends = np.where(flags == 1, times, np.inf)
        return cls(times, times, ends, ends, np.ones_like(times))._entering(entry)

    @classmethod
    def around(
        cls,
        x: ArrayLike,
        below: float,
        above: float | None = None,
        counts: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> Sample:
        """Triangles from ``x * (1 - below)`` to ``x * (1 + above)``; symmetric by default.

        Parameters
        ----------
        x
            The peaks.
        below, above
            The relative spreads, so that 5% is 0.05.
        counts
            How many times each observation was seen; once by default.
        entry
            The age at which each unit came under observation; 0 by default.

        Returns
        -------
        Sample
            One triangle for each value.
        """
        above = below if above is None else above
        if not (0 <= below <= 1 and 0 <= above < np.inf):
            raise ValueError(
                "a relative spread is between 0 and 1 below a value, and 0 or more above it, "
                f"not {below} and {above} (5% is 0.05)"
            )
        peaks, weights = checked(counts, x=x)
        warn_of_likely_slips(x, counts)
        return cls(peaks * (1 - below), peaks, peaks, peaks * (1 + above), weights)._entering(entry)

    @classmethod
    def progressive(cls, x: ArrayLike | Sample, removed: ArrayLike) -> Sample:
        r"""Failures in time order, with ``removed[i]`` survivors withdrawn at failure ``i``.

        ``x`` holds exact times, or is a sample of imprecise ones, in the order in which they
        happened. The units leave at the true failure times, so the likelihood is

        .. math:: \int_{x_1 < \dots < x_m} \prod_i \mu_i(x_i)\,f(x_i)\,S(x_i)^{R_i}\,dx.

        Parameters
        ----------
        x
            The failures.
        removed
            How many survivors were withdrawn at each failure.

        Returns
        -------
        Sample
            An ordered sample, whose ``n`` counts the withdrawn units too.
        """
        failures = x if isinstance(x, Sample) else cls.exact(x)
        scheme = Scheme.progressive(removed)
        if failures.entry is not None:
            raise ValueError("progressive censoring starts every unit at 0; it has no late entry")
        refuse(failures.counts != 1, "count must be 1; list each failure separately")
        refuse(np.isinf(failures.d), "a failure time needs a finite upper end")
        return failures._ordered(scheme)

    @classmethod
    def records(cls, x: ArrayLike, k: int = 1) -> Sample:
        """Upper record values, or k-records.

        Parameters
        ----------
        x
            The records, in increasing order.
        k
            1 for ordinary records.

        Returns
        -------
        Sample
            Generalized order statistics with ``m = -1``.
        """
        return cls.generalized(x, -1, k)

    @classmethod
    def generalized(cls, x: ArrayLike, m: ArrayLike, k: float) -> Sample:
        r"""Generalized order statistics; ``m`` is one number, or ``n - 1`` of them.

        Parameters
        ----------
        x
            The values, in increasing order.
        m
            The powers of the survival function at all values but the last.
        k
            One more than that power at the last value.

        Returns
        -------
        Sample
            Its likelihood is :math:`f(x_n)\,S(x_n)^{k-1} \prod_{i<n} f(x_i)\,S(x_i)^{m_i}`.

        References
        ----------
        Kamps (1995).
        """
        values = cls.exact(x)
        return values._ordered(Scheme.generalized(len(values), m, k))

    def _ordered(self, scheme: Scheme) -> Sample:
        if len(scheme) != len(self):
            raise ValueError(f"the lengths differ: x has {len(self)}, removed has {len(scheme)}")
        earliest = np.maximum.accumulate(self.a, axis=-1)
        cause = "the values are out of order: {:g} comes after {:g}"
        refuse(self.d < earliest, cause, self.d, earliest)
        if (imprecise := self.a < self.d).any():
            latest = np.minimum.accumulate(self.d[..., ::-1], axis=-1)[..., ::-1]
            cause = "the values are out of order: those before and after leave it only {:g}"
            refuse(imprecise & (earliest == latest), cause, latest)
        return replace(self, scheme=scheme)

    def _entering(self, entry: ArrayLike | None) -> Sample:
        """The same units, first seen at these ages."""
        if entry is None:
            return self
        _, ages = aligned(time=self.a, entry=entry)
        if ages.shape != self.a.shape:
            raise ValueError("entry needs one value for each observation")
        too_late = (ages > self.d) | (ages == self.d) & (self.a < self.d)
        refuse(too_late, "it had failed by {:g}, but its entry is at {:g}", self.d, ages)
        survivor = np.isinf(self.d) & (self.a == self.b)
        cause = "it was last seen at {:g}, before its entry at {:g}"
        refuse(survivor & (ages > self.a), cause, self.a, ages)
        if not ages.any():
            return self
        # The unit was alive at entry, so a plateau that reaches further back starts there.
        on_plateau = (self.b <= ages) & (ages <= self.c)
        a, b = (np.where(on_plateau, ages, corner) for corner in (self.a, self.b))
        return replace(self, a=a, b=b, entry=ages)

    def __len__(self) -> int:
        return self.a.shape[-1]

    def __repr__(self) -> str:
        if self.is_batch:
            return f"<Sample: {len(self.a)} replications of {len(self)} rows>"
        return f"<Sample: {', '.join(f'{v:g} {k}' for k, v in self.kinds().items())}>"

    @property
    def corners(self) -> tuple[Array, Array, Array, Array]:
        """``(a, b, c, d)``."""
        return self.a, self.b, self.c, self.d

    @property
    def is_batch(self) -> bool:
        """Whether the arrays have a leading replication axis."""
        return self.a.ndim == 2

    @property
    def removed(self) -> Array:
        """The power of the survival function that goes with each observation."""
        return np.zeros(len(self)) if self.scheme is None else np.array(self.scheme.removed)

    @property
    def n(self) -> int | float | Array:
        """The number of units, withdrawn ones included; for records, the number of records."""
        are_withdrawn = self.scheme is not None and min(self.scheme.removed) >= 0
        total = self.counts @ (1 + self.removed) if are_withdrawn else self.counts.sum(axis=-1)
        if self.is_batch:
            return total
        return int(total) if total == int(total) else float(total)

    @property
    def failures(self) -> float | Array:
        """The number of units that are known to have failed, however vague the time."""
        return (self.counts * np.isfinite(self.d)).sum(axis=-1)

    @property
    def ages(self) -> tuple[float, float]:
        """The first and the last age observed. Outside them, a figure rests on the family alone.

        The first is the earliest entry. If some unit is known only to have failed before a time,
        it is the earliest time on record.
        """
        require_single(self, "the range of ages")
        seen = self.counts > 0
        corners = np.array(self.corners)[:, seen]
        times = corners[(corners > 0) & (corners < np.inf)]
        first = 0.0 if self.entry is None else self.entry[seen].min()
        if times.size and (seen & (self.b == 0) & (self.d < np.inf)).any():
            first = times.min()
        return float(first), float(times.max(initial=first))

    def kinds(self) -> dict[str, float]:
        """How many observations there are of each kind.

        Returns
        -------
        dict
            The number of units that are exact, fuzzy, right-censored, left-censored, interval or
            withdrawn. Kinds that do not occur are left out.
        """
        a, b, c, d = self.corners
        crisp = (a == b) & (c == d)
        kind = np.select([a == d, ~crisp, np.isinf(d), a == 0], [0, 1, 2, 3], default=4)
        totals = np.bincount(kind.ravel(), self.counts.ravel(), minlength=5)
        names = ("exact", "fuzzy", "right-censored", "left-censored", "interval")
        found = dict(zip(names, totals.tolist(), strict=True))
        found["withdrawn"] = float(np.sum(self.n) - self.counts.sum())
        return {name: total for name, total in found.items() if total > 0}

    def replication(self, rows: int | slice | Array) -> Sample:
        """One sample of a batch, or a smaller batch.

        Parameters
        ----------
        rows
            The number of a replication, from 0; or a slice or an array of such numbers.

        Returns
        -------
        Sample
            One sample for one number, and otherwise a batch.
        """
        a, b, c, d, counts = (np.atleast_2d(v)[rows] for v in (*self.corners, self.counts))
        entry = None if self.entry is None else np.atleast_2d(self.entry)[rows]
        return Sample(a, b, c, d, counts, self.scheme, entry)

    def with_counts(self, counts: ArrayLike) -> Sample:
        """The same trapezoids with other counts. A table of counts gives a batch.

        Parameters
        ----------
        counts
            One count for each observation, or one row of them a replication.

        Returns
        -------
        Sample
            A new sample. This one is unchanged.
        """
        a, b, c, d, counts = checked(counts, a=self.a, b=self.b, c=self.c, d=self.d)
        entry = None if self.entry is None else np.broadcast_to(self.entry, a.shape)
        return Sample(a, b, c, d, counts, self.scheme, entry)

    def membership(self, x: ArrayLike) -> Array:
        """The membership of each ``x`` in each observation: the last axis is the observation.

        Parameters
        ----------
        x
            Lifetimes.

        Returns
        -------
        ndarray
            Grades between 0 and 1.
        """
        x = np.asarray(x, dtype=float)[..., None]
        a, b, c, d = self.corners
        with np.errstate(divide="ignore", invalid="ignore"):
            rising = np.where(x >= b, 1.0, (x - a) / (b - a))
            falling = np.where(x <= c, 1.0, (d - x) / (d - c))
        return np.clip(np.minimum(rising, falling), 0, 1)

    def centres(self) -> Array:
        """One representative value an observation: for an open-ended one, its lower end.

        Returns
        -------
        ndarray
            The mean of the four corners, or of the lower two where there is no upper end.
        """
        lower, upper = (self.a + self.b) / 2, (self.c + self.d) / 2
        return np.where(np.isinf(upper), lower, (lower + upper) / 2)


def unfolded(sample: Sample) -> Sample:
    """A progressively censored sample with the withdrawn units as right-censored observations.

    That is exact for exact failure times. Units withdrawn at a fuzzy time get a membership
    that rises across that time's support.
    """
    if sample.scheme is None:
        return sample
    removed = sample.removed
    table = np.array([*sample.corners, sample.counts])
    left = table[..., removed > 0]
    left[1], left[2:4], left[4] = left[3], np.inf, removed[removed > 0]
    a, b, c, d, counts = np.concatenate([table, left], axis=-1)
    return Sample(a, b, c, d, counts)


def require_single(sample: Sample, purpose: str) -> None:
    """Refuse a batch where only one sample makes sense."""
    if sample.is_batch:
        raise ValueError(f"{purpose} needs one sample, not a batch; use sample.replication(i)")
