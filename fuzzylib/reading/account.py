"""Say how a file was read, and which of the columns left out could have mattered."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ..observations.sample import Sample
from . import codes
from .column import Column
from .roles import latest_time

MEANINGS = {
    "value": "the lifetime",
    "low": "the lower end",
    "mode": "the peak",
    "high": "the upper end",
    "left_spread": "the width to the left",
    "right_spread": "the width to the right",
    **{corner: f"corner {corner}" for corner in "abcd"},
    "count": "the number of units",
    "event": "the event flag",
    "censored": "the flag of a survivor",
    "left_censored": "the flag of a value below the one given",
    "detected": "the flag of a value that was detected",
    "removed": "the number withdrawn at each failure",
    "entry": "the age at entry",
    "failed_count": "the number of failures",
    "lost_count": "the number of survivors last seen at the row's earliest time",
    "by": "the group",
}


def description(
    chosen: Mapping[str, Column], sample: Sample, spread: float | None, failure: Sequence[str]
) -> str:
    """Which column is what, and how many failures and survivors that makes."""
    parts = [f"{chosen[role]} as {meaning}" for role, meaning in MEANINGS.items() if role in chosen]
    survivors = sample.counts @ (np.isinf(sample.d) + sample.removed)
    below = sample.counts @ ((sample.b == 0) & (sample.d > 0) & np.isfinite(sample.d))
    text = f"Read {', '.join(parts)}."
    if failure:
        text += f" A failure is coded {' or '.join(failure)}."
    text += f" That makes {sample.n - survivors:.10g} failures"
    if below:
        text += f" ({below:.10g} of them known only to lie below a value)"
    text += f" and {survivors:.10g} survivors."
    if spread:
        text += f" Each exact value became a triangle with a spread of {100 * spread:g}%."
    return text


def _could_be(column: Column, chosen: Mapping[str, Column]) -> tuple[str, str] | None:
    """What a column that was left out may be, and the option that would read it so."""
    name = shlex.quote(column.name)
    has_flag = bool({"event", "censored", "failed_count"} & chosen.keys())
    time = latest_time(chosen)
    few_codes = len(column.codes) <= 4 and not column.hints("group", "count", "weight")
    if few_codes and column.hints("left_censored") and "left_censored" not in chosen:
        return "a flag of non-detects", f"--left-censored {name}"
    if few_codes and not has_flag and ("value" in chosen or column.hints("event")):
        if column.is_flag and len(column.codes) > 1:
            return "an event flag", f"--event {name} if 1 is a failure, or else --censored {name}"
        some_states = any(codes.states([text]) for text in column.codes)
        small = len(column.codes) > 1 and column.codes <= {"-1", "0", "1", "2"}
        if some_states or small or column.hints("event", "cens", "censored"):
            return "an event flag", f"--event {name} --failure CODE"
    if column.labels_rows and not column.hints("count", "weight", "entry") or not column.is_numeric:
        return None
    if not {"count", "failed_count"} & chosen.keys() and not column.leads_rows:
        like_counts = column.is_whole and np.nanmin(column.values) <= 2 < np.nanmax(column.values)
        like_counts = like_counts and not column.hints("group", "age", "time", "unit")
        if column.hints("count", "weight") or like_counts:
            return "a count", f"--count {name}"
    varied = len(np.unique(column.values)) > max(len(column.values) / 2, 7)
    earlier = varied and (column.values < time.values).all()
    if "entry" not in chosen and (column.hints("entry", "start", "age") or earlier):
        return "an age at entry", f"--entry {name}, with lifetimes measured from the same birth"
    return None


def doubts(chosen: Mapping[str, Column], spare: Sequence[Column]) -> Iterator[str]:
    """A warning for each column left out that could be an event flag, a count or an entry time."""
    for column in spare:
        if found := _could_be(column, chosen):
            yield (
                f"column {column} was left out, but could be {found[0]}. If it is, use {found[1]}. "
                f"If not, --ignore {shlex.quote(column.name)} silences this"
            )
