"""Turn what a user passes into checked arrays, or say what is wrong and how to mend it."""

from __future__ import annotations

import datetime
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array


class SampleError(ValueError):
    """An observation is invalid. ``index`` is its position from 0, and ``cause`` says why."""

    def __init__(self, cause: str, index: tuple[int, ...]) -> None:
        super().__init__(cause, index)
        self.cause, self.index = cause, index

    def __str__(self) -> str:
        replication = f" of replication {self.index[0]}" if len(self.index) > 1 else ""
        return f"observation at index {self.index[-1]}{replication}: {self.cause}"


def refuse(bad: Array, cause: str, *columns: Array) -> None:
    """Raise at the first bad observation, with its values from ``columns`` put into ``cause``."""
    if bad.any():
        index = tuple(int(i) for i in np.unravel_index(np.argmax(bad), bad.shape))
        raise SampleError(cause.format(*(column[index] for column in columns)), index)


def without_units(name: str, values: Any) -> Array:
    """An array, after refusing what NumPy would turn into the wrong numbers without a word."""
    if np.ma.is_masked(values):
        raise ValueError(
            f"{name} has masked values; leave their rows out of every array, as in x[~x.mask], "
            "or give a censored value its bound"
        )
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise ValueError(f"{name} must hold numbers: {error}") from None
    clock = (datetime.timedelta, datetime.date, np.timedelta64, np.datetime64)
    is_object = array.dtype.kind == "O"
    if array.dtype.kind in "mM" or is_object and any(isinstance(v, clock) for v in array.flat):
        raise ValueError(
            f"{name} holds dates or durations; subtract any start, and divide by your unit of "
            "time, as in durations / np.timedelta64(1, 'h')"
        )
    if array.dtype.kind == "c":
        raise ValueError(f"{name} holds complex numbers; take their real parts if you mean those")
    is_one_column_table = hasattr(values, "columns") and array.shape[1:] == (1,)
    return array[:, 0] if is_one_column_table else array


def numbers(name: str, values: ArrayLike) -> Array:
    """A private, read-only copy, so that a checked sample cannot change afterwards."""
    given = without_units(name, values)
    try:
        array = np.array(given, dtype=float, ndmin=1)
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
    if not array.min() >= 0:
        refuse(np.isnan(array), f"{name} is NaN")
        refuse(array < 0, name + " is negative ({:g})", array)
    array.flags.writeable = False
    return array


def aligned(**given: ArrayLike) -> list[Array]:
    """Several arrays of numbers in one shape. A single number serves every observation."""
    arrays = {name: numbers(name, values) for name, values in given.items()}
    if len({array.shape for array in arrays.values()}) == 1:
        return list(arrays.values())
    lengths = {name: arrays[name].shape[-1] for name, values in given.items() if np.ndim(values)}
    if len(set(lengths.values())) > 1:
        listed = ", ".join(f"{name} has {length}" for name, length in lengths.items())
        raise ValueError(f"the lengths differ: {listed}")
    shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    return [v if v.shape == shape else np.broadcast_to(v, shape) for v in arrays.values()]


def checked(counts: ArrayLike | None, **corners: ArrayLike) -> list[Array]:
    """The named corners, checked to be in order, and then the counts, all of one shape."""
    if counts is None:
        columns = aligned(**corners)
        weights = np.broadcast_to(1.0, columns[0].shape)
    else:
        *columns, weights = aligned(**corners, count=counts)
    names = list(corners)
    for j in range(len(names) - 1):
        cause = f"corners are out of order: {names[j]} ({{:g}}) is above {names[j + 1]} ({{:g}})"
        refuse(columns[j] > columns[j + 1], cause, columns[j], columns[j + 1])
    lower_half = names[: (len(names) + 1) // 2]
    for name, column in zip(lower_half, columns, strict=False):
        refuse(np.isinf(column), f"{name} is infinite; only an upper end may be")
    if counts is not None:
        refuse(np.isinf(weights), "count is infinite")
        if not weights.any(axis=-1).all():
            raise ValueError("the sample is empty: every count is 0")
    return [*columns, weights]


def warn_of_likely_slips(values: Any, counts: ArrayLike | None) -> None:
    """Two calls that are valid, but are seldom what their writer meant."""
    flags = np.squeeze(1 if counts is None else counts)
    if flags.ndim == 1 and (flags.dtype == bool or set(flags.tolist()) == {0, 1}):
        warnings.warn(
            "the counts are all 0 or 1, so the rows with 0 are dropped; if they are event "
            "flags, use Sample.right_censored(time, event)",
            stacklevel=3,
        )
    headings = getattr(values, "columns", ())
    if len(headings) > 1 and any(isinstance(heading, str) for heading in headings):
        warnings.warn(
            f"each of the {len(values)} rows is read as a sample of its own; for one sample, "
            "pass one column, or give the whole table to read_sample",
            stacklevel=3,
        )
