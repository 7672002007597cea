"""A file was read in its likelier way. Say where it has another, and which option gives that."""

from __future__ import annotations

import shlex
from collections.abc import Iterator

import numpy as np

from .._types import Array
from . import codes, headings
from .column import Column
from .roles import TOTALS, Roles, latest_time

Guess = tuple[str, str]  # what a column may be, and the option that would read it so


def _quoted(column: Column) -> str:
    return shlex.quote(column.name)


def _as_flag(column: Column, roles: Roles) -> Guess | None:
    name, chosen = _quoted(column), roles.chosen
    if column.hints("group", "count", "weight") or len(column.codes) > 4:
        return None
    is_marked = column.marks and (
        column.is_flag or not column.has_numbers or "<" in "".join(column.marks)
    )
    if "left_censored" not in chosen and (column.hints("left_censored") or "u" in column.codes):
        return "a flag of non-detects", f"--left-censored {name}"
    if is_marked and "value" in chosen and not {"0", "1"} <= column.marks:
        return "a mark of censoring", (
            f"--left-censored {name} for values below the one given, --censored {name} for "
            f"survivors, or --event {name} for failures"
        )
    has_flag = {"event", "censored", "failed_count"} & chosen.keys()
    if has_flag or not ("value" in chosen or column.hints("event")):
        return None
    if column.is_flag and len(column.codes) > 1:
        return "an event flag", f"--event {name} if 1 is a failure, or else --censored {name}"
    some_states = any(codes.states([text]) for text in column.codes)
    small = len(column.codes) > 1 and column.codes <= {"-1", "0", "1", "2"}
    if some_states or small or column.hints("event", "cens", "censored"):
        return "an event flag", f"--event {name} --failure CODE"
    return None


def _as_number_at_risk(column: Column, roles: Roles) -> Guess | None:
    """It shows more units than the rows hold, and falls; or in a life table, at least mostly."""
    chosen, values, steps = roles.chosen, column.values, np.diff(column.values)
    if TOTALS.keys() & chosen.keys() or len(steps) < 2 or not column.is_numeric:
        return None
    counted = [chosen[role].values for role in ("count", "failed_count") if role in chosen]
    leaving = counted[0] if counted else np.ones_like(values)
    if "failed_count" in chosen:
        is_steady = (steps < 0).sum() >= max((steps >= 0).sum(), 1) or np.mean(steps > 0) > 0.6
        falls = is_steady and np.mean(values >= leaving) > 0.6
    else:
        falls = (steps <= -leaving[:-1]).all() & (values[0] > leaving.sum()) & column.is_whole
        falls &= not column.hints("entry", "time")
    if falls and not (column.is_flag or column.hints("unit", "age", "group") or column.labels_rows):
        return "the number at risk", f"--at-risk {_quoted(column)}"
    return None


def _as_entry(column: Column, roles: Roles) -> Guess | None:
    if "entry" in roles.chosen or not column.has_numbers:
        return None
    if column.labels_rows and not column.hints("entry"):
        return None
    enough = 7 if "value" in roles.chosen else 2  # distinct values, for an order to be no accident
    is_varied = len(np.unique(column.values)) > max(len(column.values) / 2, enough)
    is_earlier = column.is_numeric and not (column.values >= latest_time(roles.chosen).values).any()
    if (
        column.hints("entry", "start", "age")
        or is_varied
        and is_earlier
        and not column.may_name_rows
    ):
        option = f"--entry {_quoted(column)}, with lifetimes measured from the same birth"
        return "an age at entry", option
    return None


def _as_count(column: Column, roles: Roles) -> Guess | None:
    chosen, values = roles.chosen, column.values
    if "count" in chosen or not column.has_numbers or column.leads_rows:
        return None
    like_counts = column.is_whole and np.nanmin(values) <= 2 < np.nanmax(values)
    like_counts &= not column.hints("group", "age", "time", "unit", "entry", "start")
    like_counts &= not (column.labels_rows or column.may_name_rows)
    like_counts &= headings.ROLES.get(headings.key(column.heading)) != "value"
    if "failed_count" not in chosen:
        is_count = like_counts or column.hints("count", "weight")
        return ("a count", f"--count {_quoted(column)}") if is_count else None
    if column.hints("lost_count") or like_counts and "lost_count" not in chosen:
        return "a count of survivors", f"--lost-count {_quoted(column)}, with all losses in it"
    return None


def _left_out(roles: Roles) -> Iterator[str]:
    spare = roles.spare
    if "value" not in roles.named and (pairs := roles.spare_bounds()):
        low, high = pairs[0]
        spare = [
            column for column in spare if column not in (low, high) or column.hints("entry", "age")
        ]
        yield (
            f"columns {low} and {high} were left out, but could be the ends of intervals. If they "
            f"are, use --low {_quoted(low)} --high {_quoted(high)}. If not, "
            f"--value {_quoted(roles.chosen['value'])} silences this"
        )
    for column in spare:
        tests = _as_flag, _as_number_at_risk, _as_count, _as_entry
        if found := next(filter(None, (test(column, roles) for test in tests)), None):
            yield (
                f"column {column} was left out, but could be {found[0]}. If it is, use {found[1]}. "
                f"If not, --ignore {_quoted(column)} silences this"
            )


def _side_of_censoring(roles: Roles, rows: Array) -> Iterator[str]:
    """A censored value is a survivor to an engineer, and a non-detect to a chemist."""
    chosen, time, is_survivor = roles.chosen, rows[0], np.isinf(rows[3])
    if (below := chosen.get("left_censored")) and "left_censored" not in roles.named:
        if "u" in below.marks:
            yield (
                f"U in column {below} was read as 'undetected', a value below the one given. "
                f"--left-censored {_quoted(below)} confirms that. If it marks a survivor, use "
                f"--censored {_quoted(below)}"
            )
        return
    role = next((role for role in ("censored", "event") if role in chosen), None)
    if not role or role in roles.named or "value" not in chosen or not is_survivor.any():
        return
    flag = chosen[role]
    says_censored = role == "censored" and flag.hints("cens") or "censored" in flag.codes
    are_least = is_survivor.sum() > 1 and time[is_survivor].max() <= time.min(
        initial=np.inf, where=~is_survivor
    )
    is_time = chosen["value"].hints("time", "unit")
    if says_censored and not flag.hints("censored") and (are_least or not is_time):
        yield (
            f"the censored rows of column {flag} were read as survivors, above the value given. If "
            f"they lie below it, as non-detects do, use --left-censored {_quoted(flag)}. If not, "
            f"--{role} {_quoted(flag)} silences this"
        )


def _losses_or_those_left(roles: Roles) -> Iterator[str]:
    """Losses that fall on each row by at least its failures may be a running total."""
    lost, failed = roles.chosen.get("lost_count"), roles.chosen.get("failed_count")
    if not (lost and failed) or "lost_count" in roles.named or TOTALS.keys() & roles.chosen.keys():
        return
    if len(lost.values) > 2 and (-np.diff(lost.values) >= failed.values[1:]).all():
        yield (
            f"column {lost} was read as each row's own losses. If it counts all that are left, use "
            f"--remaining {_quoted(lost)}. If not, --lost-count {_quoted(lost)} silences this"
        )


def _inspections(roles: Roles, rows: Array) -> Iterator[str]:
    """Exact times are seldom tied, unless they are only the times at which someone looked."""
    chosen, failed = roles.chosen, rows[:, rows[0] == rows[3]]
    times = np.unique(failed[0])
    if "value" not in chosen or len(times) < 3 or failed[4].max() <= 1:
        return
    steps = np.diff(times)
    is_even = np.allclose(steps, steps[0])
    if "failed_count" in chosen:
        is_likely = is_even or not (times % 1).any() or not {"lost_count", *TOTALS} & chosen.keys()
    else:
        is_likely = is_even and len(times) > 3 and chosen["value"].hints("time", "unit")
    if is_likely:
        yield (
            f"the failures were read as happening exactly at the times in {chosen['value']}. If "
            "they were only found then, and happened since the time before, use --inspections. "
            "If not, --no-inspections silences this"
        )


def _rivals(roles: Roles) -> list[Column]:
    """The other columns that could have held the lifetimes, unless the user chose."""
    if "value" not in roles.chosen or "value" in roles.named:
        return []
    others = [c for c in roles.could_be_times() if not c.hints("count", "weight", "group", "entry")]
    return [c for c in others if len(c.codes) > 2 and not (c.may_name_rows or c.holds_years)]


def choice_of_lifetime(roles: Roles) -> str:
    """Says that the lifetime's column had rivals, if it had."""
    listed = ", ".join(map(str, _rivals(roles)[:5]))
    return listed and (
        f"{roles.chosen['value']} was one of several columns that could hold the lifetimes, with "
        f"{listed}. --value NAME settles which"
    )


def doubts(roles: Roles, rows: Array, ask_of_inspections: bool) -> list[str]:
    """Every warning. The first opens with the choice on which they all depend."""
    found = [*_side_of_censoring(roles, rows), *_losses_or_those_left(roles)]
    found += _inspections(roles, rows) if ask_of_inspections else []
    found += _left_out(roles)
    if found and (choice := choice_of_lifetime(roles)):
        found[0] = f"{choice}. Also, {found[0]}"
    elif any(column.hints("time", "unit", "exit") for column in _rivals(roles)):
        found.append(choice_of_lifetime(roles))
    return found
