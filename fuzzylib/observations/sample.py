"""A sample of trapezoids: the one form that every kind of observation takes."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array
from .schemes import Scheme


class SampleError(ValueError):
    """An observation is invalid. ``index`` is its position from 0, and ``cause`` says why."""

    def __init__(self, cause: str, index: tuple[int, ...]) -> None:
        super().__init__(cause, index)
        self.cause, self.index = cause, index

    def __str__(self) -> str:
        replication = f" of replication {self.index[0]}" if len(self.index) > 1 else ""
        return f"observation at index {self.index[-1]}{replication}: {self.cause}"


def _refuse(bad: Array, cause: str, *columns: Array) -> None:
    if bad.any():
        index = tuple(int(i) for i in np.unravel_index(np.argmax(bad), bad.shape))
        raise SampleError(cause.format(*(column[index] for column in columns)), index)


def _numbers(name: str, values: ArrayLike) -> Array:
    """A private, read-only copy, so that a checked sample cannot change afterwards."""
    try:
        array = np.array(values, dtype=float, ndmin=1)
    except (TypeError, ValueError) as error:
        for index, value in np.ndenumerate(np.array(values, dtype=object, ndmin=1)):
            try:
                float(value)
            except (TypeError, ValueError):
                raise SampleError(f"{name} is {value!r}, not a number", index) from None
        raise ValueError(f"{name} must hold numbers: {error}") from None
    if array.size == 0:
        raise ValueError(f"the sample is empty: {name} has no values")
    if array.ndim > 2:
        raise ValueError(f"{name} has {array.ndim} axes; use (n,) or (replications, n)")
    _refuse(np.isnan(array), f"{name} is NaN")
    _refuse(array < 0, name + " is negative ({:g})", array)
    array.flags.writeable = False
    return array


def _checked(counts: ArrayLike | None, **corners: ArrayLike) -> list[Array]:
    """The named corners, checked to be in order, and then the counts, all of one shape."""
    given = corners | {"count": 1.0 if counts is None else counts}
    arrays = {name: _numbers(name, values) for name, values in given.items()}
    if len({arrays[name].shape[-1] for name, values in given.items() if np.ndim(values)}) > 1:
        lengths = ", ".join(f"{k} has {arrays[k].shape[-1]}" for k in given if np.ndim(given[k]))
        raise ValueError(f"the lengths differ: {lengths}")
    shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    *columns, weights = (np.broadcast_to(array, shape) for array in arrays.values())
    names = list(corners)
    for j in range(len(names) - 1):
        cause = f"corners are out of order: {names[j]} ({{:g}}) is above {names[j + 1]} ({{:g}})"
        _refuse(columns[j] > columns[j + 1], cause, columns[j], columns[j + 1])
    for name, column in zip(names[: (len(names) + 1) // 2], columns, strict=False):
        _refuse(np.isinf(column), f"{name} is infinite; only an upper end may be")
    _refuse(np.isinf(weights), "count is infinite")
    if not weights.any(axis=-1).all():
        raise ValueError("the sample is empty: every count is 0")
    return [*columns, weights]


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

    @classmethod
    def trapezoidal(
        cls, a: ArrayLike, b: ArrayLike, c: ArrayLike, d: ArrayLike, counts: ArrayLike | None = None
    ) -> Sample:
        """Trapezoids. ``a = b = 0`` is "at most about", and ``d = inf`` is "at least about"."""
        a, b, c, d, counts = _checked(counts, a=a, b=b, c=c, d=d)
        return cls(a, b, np.where(np.isinf(d), d, c), d, counts)

    @classmethod
    def triangular(
        cls, low: ArrayLike, mode: ArrayLike, high: ArrayLike, counts: ArrayLike | None = None
    ) -> Sample:
        """Triangles: about ``mode``, and certainly between ``low`` and ``high``."""
        low, mode, high, counts = _checked(counts, low=low, mode=mode, high=high)
        return cls(low, mode, np.where(np.isinf(high), high, mode), high, counts)

    @classmethod
    def interval(cls, low: ArrayLike, high: ArrayLike, counts: ArrayLike | None = None) -> Sample:
        """Intervals. ``low = 0`` is left-censored, and ``high = inf`` is right-censored."""
        low, high, counts = _checked(counts, low=low, high=high)
        return cls(low, low, high, high, counts)

    @classmethod
    def exact(cls, x: ArrayLike, counts: ArrayLike | None = None) -> Sample:
        """Exact lifetimes, which contribute their density to the likelihood."""
        x, counts = _checked(counts, x=x)
        return cls(x, x, x, x, counts)

    @classmethod
    def around(
        cls, x: ArrayLike, below: float, above: float | None = None, counts: ArrayLike | None = None
    ) -> Sample:
        """Triangles from ``x * (1 - below)`` to ``x * (1 + above)``; symmetric by default."""
        above = below if above is None else above
        if not (0 <= below <= 1 and 0 <= above < np.inf):
            raise ValueError(
                "a relative spread is between 0 and 1 below a value, and 0 or more above it, "
                f"not {below} and {above} (5% is 0.05)"
            )
        x, counts = _checked(counts, x=x)
        return cls(x * (1 - below), x, x, x * (1 + above), counts)

    @classmethod
    def progressive(cls, x: ArrayLike | Sample, removed: ArrayLike) -> Sample:
        r"""Failures in time order, with ``removed[i]`` survivors withdrawn at failure ``i``.

        ``x`` holds exact times, or is a sample of imprecise ones. A fuzzy failure contributes
        :math:`\int \mu_i(x) f(x) S(x)^{R_i}\,dx`: the units leave at the true failure time,
        and the vagueness of the report says nothing about the parameters. The order of two
        overlapping failures is not used.
        """
        failures = x if isinstance(x, Sample) else cls.exact(x)
        scheme = Scheme.progressive(removed)
        _refuse(failures.counts != 1, "count must be 1; list each failure separately")
        _refuse(np.isinf(failures.d), "a failure time needs a finite upper end")
        return failures._ordered(scheme)

    @classmethod
    def records(cls, x: ArrayLike, k: int = 1) -> Sample:
        """Upper record values, or k-records."""
        return cls.generalized(x, -1, k)

    @classmethod
    def generalized(cls, x: ArrayLike, m: ArrayLike, k: float) -> Sample:
        """Generalized order statistics; ``m`` is one number, or ``n - 1`` of them."""
        values = cls.exact(x)
        return values._ordered(Scheme.generalized(len(values), m, k))

    def _ordered(self, scheme: Scheme) -> Sample:
        if len(scheme) != len(self):
            raise ValueError(f"the lengths differ: x has {len(self)}, removed has {len(scheme)}")
        earliest = np.maximum.accumulate(self.a, axis=-1)
        cause = "the values are out of order: {:g} comes after {:g}"
        _refuse(self.d < earliest, cause, self.d, earliest)
        return replace(self, scheme=scheme)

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
        removed = self.removed
        total = self.counts @ (1 + removed * (removed.min() >= 0))
        if self.is_batch:
            return total
        return int(total) if total == int(total) else float(total)

    def kinds(self) -> dict[str, float]:
        """How many observations there are of each kind."""
        a, b, c, d = self.corners
        crisp = (a == b) & (c == d)
        kind = np.select([a == d, ~crisp, np.isinf(d), a == 0], [0, 1, 2, 3], default=4)
        totals = np.bincount(kind.ravel(), self.counts.ravel(), minlength=5)
        names = ("exact", "fuzzy", "right-censored", "left-censored", "interval")
        found = dict(zip(names, totals.tolist(), strict=True))
        found["withdrawn"] = float(np.sum(self.n) - self.counts.sum())
        return {name: total for name, total in found.items() if total > 0}

    def replication(self, rows: int | slice | Array) -> Sample:
        """One sample of a batch, or a smaller batch."""
        a, b, c, d, counts = (np.atleast_2d(v)[rows] for v in (*self.corners, self.counts))
        return Sample(a, b, c, d, counts, self.scheme)

    def with_counts(self, counts: ArrayLike) -> Sample:
        """The same trapezoids with other counts. A table of counts gives a batch."""
        return replace(self.trapezoidal(*self.corners, counts), scheme=self.scheme)

    def membership(self, x: ArrayLike) -> Array:
        """The membership of each ``x`` in each observation: the last axis is the observation."""
        x = np.asarray(x, dtype=float)[..., None]
        a, b, c, d = self.corners
        with np.errstate(divide="ignore", invalid="ignore"):
            rising = np.where(x >= b, 1.0, (x - a) / (b - a))
            falling = np.where(x <= c, 1.0, (d - x) / (d - c))
        return np.clip(np.minimum(rising, falling), 0, 1)

    def centres(self) -> Array:
        """One representative value an observation: for an open-ended one, its lower end."""
        lower, upper = (self.a + self.b) / 2, (self.c + self.d) / 2
        return np.where(np.isinf(upper), lower, (lower + upper) / 2)


def unfolded(sample: Sample) -> Sample:
    """A progressively censored sample with the withdrawn units as right-censored observations.

    That is exact for exact failure times. Units withdrawn at a fuzzy time get a membership
    that rises across that time's support.
    """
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
