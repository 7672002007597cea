"""Decide which column plays which role, from the user's options, the headings and the contents."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from itertools import combinations, pairwise, permutations

import numpy as np

from . import codes, headings
from .column import Column, falls_by, may_be_bounds
from .errors import DoubtError, FileError, Remedy, option

EXPECTED = "value; low,high; low,mode,high; or a,b,c,d"
FLAGS = ("event", "censored")
LIFE_TABLE = ("failed_count", "lost_count")
TOTALS = {"at_risk": "the number at risk", "remaining": "the number left after each row"}
MOST_PAIRED = 50  # columns among which a telling pair is sought


def _in_order(columns: Sequence[Column]) -> bool:
    return not any(low.share_after(high) for low, high in pairwise(columns))


def _are_ends(low: Column, high: Column) -> bool:
    return low.hints("low") and high.hints("high")


def _each(role: str, columns: Sequence[Column], what: str = "") -> list[Remedy]:
    what = what or f"is the {role.replace('_', ' ')}"
    twins = len({column.name for column in columns}) < len(columns)
    return [Remedy(f"{c} {what}", {role: str(c.place + 1) if twins else c.name}) for c in columns]


def latest_time(chosen: Mapping[str, Column]) -> Column:
    """The column that an age at entry must not pass."""
    return next(chosen[role] for role in ("value", "high", "d", "mode") if role in chosen)


class Roles:
    """``chosen`` is the column for each role, and ``spare`` has those that are left."""

    def __init__(
        self, columns: list[Column], named: Mapping[str, str], failure: Sequence[str], row: int
    ) -> None:
        self.named, self.failure, self.where = named, failure, f"row {row}"
        self.listed = ", ".join(str(column) for column in columns if column.heading)[:200]
        self.spare, self.chosen = list(columns), dict[str, Column]()
        header = [""] * (1 + max((column.place for column in columns), default=0))
        for column in columns:
            header[column.place] = column.heading
        found = headings.candidates(header, named)
        self.plain = {role: [c for c in columns if c.place in at] for role, at in found.items()}
        for role, name in named.items():
            if not self.plain.get(role):
                raise FileError(
                    f"{self.where}: no column {name!r} for {role}; the columns are {self.listed}"
                )
            self._take(role, self.plain[role])
        self._times_by_heading()
        self._life_table()
        self._flags()
        self._counts()
        if not headings.layouts(self.chosen, named):
            self._times_by_content()
        self._question_bounds()
        self._entry()
        self._non_detects()

    def _take(self, role: str, options: Sequence[Column]) -> None:
        if len(options) > 1:
            twins = " and ".join(f"{column} (column {column.place + 1})" for column in options)
            cause = f"ambiguous: {twins} could be {role}; choose with {option(role)}"
            raise DoubtError(f"{self.where}: {cause}", *_each(role, options))
        if options:
            self.chosen[role] = options[0]
            self.spare = [other for other in self.spare if other is not options[0]]

    def _headed(self, role: str) -> list[Column]:
        return [column for column in self.plain.get(role, ()) if column in self.spare]

    def _hinted(self, *kinds: str) -> list[Column]:
        return [column for column in self.spare if column.hints(*kinds)]

    def _has(self, *roles: str) -> bool:
        return any(role in self.chosen for role in roles)

    def could_be_times(self) -> list[Column]:
        return [c for c in self.spare if c.is_numeric and not (c.labels_rows or c.is_flag)]

    def _times_by_heading(self) -> None:
        others = [c for c in self.could_be_times() if not c.hints("count", "weight", "group")]
        for x in [c for c in self._headed("value") if headings.key(c.heading) == "x"]:
            rivals = [c for c in others if c is not x]
            # R calls its row names X. After a subset they have gaps, but are still distinct.
            first = x.heading == "X" and x.place <= 1 and x.is_whole
            distinct = first and len(np.unique(x.values)) == len(x.values)
            if (
                x.counts_rows
                and rivals
                or distinct
                and any(c.hints("time", "unit") for c in rivals)
            ):
                self.spare.remove(x)
        found = {role for role in headings.TIMES if self._headed(role) or self._has(role)}
        options = headings.layouts(dict.fromkeys(found), self.named)
        stray = tuple(role for role in ("low", "high") if role in found)
        if options == [("value",)] and stray and "value" not in self.named:
            options.append(stray)
        if len(options) > 1:
            both = " or as ".join(",".join(layout) for layout in options[:2])
            names = [{role: self.plain[role][0].name for role in layout} for layout in options]
            raise DoubtError(
                f"{self.where}: ambiguous columns {self.listed}: they can be read as {both}",
                *(Remedy(f"they are {','.join(chosen)}", chosen) for chosen in names),
            )
        if options:
            for role in options[0]:
                self._take(role, self._headed(role))

    def _times_by_content(self) -> None:
        numeric = self.could_be_times()
        is_open = not headings.TIMES & set(self.named)
        if is_open and (layouts := self._ordered_sets(numeric)):
            for role, column in layouts[0].items():
                self._take(role, [column])
            return
        starts = [c for c in numeric if c.hints("entry") or c.hints("start") and self._has(*FLAGS)]
        numeric = [c for c in numeric if c not in starts]
        timed = [c for c in numeric if c.hints("time", "unit") and not c.holds_years]
        exits = [c for c in numeric if starts and c.hints("exit", "age")]
        options = exits or timed or [c for c in numeric if not c.hints("group")]
        is_half = any(c.hints("low", "high") and not c.hints("unit") for c in options)
        if is_open and len(options) == 1 and not is_half:
            return self._take("value", options)
        options = [c for c in options if not c.may_name_rows] or options
        remedies = _each("value", options[:3], "holds the lifetimes") if is_open else []
        is_pair = len(numeric) == 2 and _in_order(numeric)
        if is_open and is_pair and (may_be_bounds(*numeric) or not numeric[0].may_name_rows):
            ends = {"low": numeric[0].name, "high": numeric[1].name}
            remedies.insert(0, Remedy("they are the ends of intervals", ends))
        if is_open and len(numeric) >= 3 and numeric[1].hints("low") and numeric[2].hints("high"):
            names = dict(zip(headings.LAYOUTS[2], (c.name for c in numeric), strict=False))
            remedies = [Remedy("they are a centre and two widths", names)]
        raise DoubtError(
            f"{self.where}: no usable columns among {self.listed}; expected {EXPECTED}. "
            "Name them with options such as --value NAME",
            *remedies,
        )

    def _ordered_sets(self, numeric: list[Column]) -> list[dict[str, Column]]:
        """Columns such as a1 to a4, or "lower hours" and "upper hours", that are in order."""
        found = []
        by_stem: dict[str, list[Column]] = {}
        for column in numeric:
            if match := re.fullmatch(r"(\D*)[1-4]", headings.key(column.heading)):
                by_stem.setdefault(match[1], []).append(column)
        for columns in by_stem.values():
            if layout := {4: headings.LAYOUTS[0], 3: headings.LAYOUTS[1]}.get(len(columns)):
                found.append(dict(zip(layout, columns, strict=True)))
        lows, highs = ([c for c in numeric if c.hints(end)] for end in ("low", "high"))
        has_centre = any(headings.key(c.heading) in ("c", "m") for c in numeric)
        if len(lows) == len(highs) == 1 and lows != highs and not has_centre:
            peaks = [c for c in self._headed("mode") if c.is_numeric]
            middle = {"mode": peaks[0]} if peaks else {}
            found.append({"low": lows[0]} | middle | {"high": highs[0]})
        return [layout for layout in found if _in_order(list(layout.values()))]

    def spare_bounds(self) -> list[tuple[Column, Column]]:
        """The pairs that were left out and may be the ends of intervals, those so headed first."""
        if "value" not in self.chosen:
            return []
        numeric = [c for c in self.could_be_times() if not c.hints("count", "group")][:MOST_PAIRED]
        pairs = list(permutations(numeric, 2))
        headed = [(a, b) for a, b in pairs if _are_ends(a, b) and a.share_after(b) < 0.5]
        varied = [pair for pair in pairs if min(len(column.codes) for column in pair) > 2]
        return headed or [pair for pair in varied if may_be_bounds(*pair)]

    def _question_bounds(self) -> None:
        """A column headed T or x may be anything, so it does not outrank a pair of ends."""
        if "value" in self.named or not (pairs := self.spare_bounds()):
            return
        value, (low, high) = self.chosen["value"], pairs[0]
        is_plain = value.hints("time", "unit") or headings.key(value.heading).startswith("value")
        if (_are_ends(low, high) or high.has_infinity) and not is_plain:
            ends, are_ends = {"low": low.name, "high": high.name}, f"{low} and {high} are the ends"
            raise DoubtError(
                f"{self.where}: ambiguous: the lifetimes may be in {value}, "
                f"or between {low} and {high}",
                Remedy(
                    f"{are_ends}, and {value} is the age at entry", ends | {"entry": value.name}
                ),
                Remedy(f"{are_ends}, and {value} is something else", ends | {"ignore": value.name}),
                *_each("value", [value], "holds the lifetimes"),
            )

    def _running_total(self) -> None:
        """A column that falls by one or two others counts the units before each row, or after."""
        whole = [c for c in self.spare if c.is_whole][:MOST_PAIRED]
        counts = [*whole, *(self.chosen[role] for role in LIFE_TABLE if self._has(role))]
        falling = [c for c in whole if 2 * (np.diff(c.values) < 0).sum() >= len(c.values)]
        for total in (column for column in falling if not column.hints("failed_count")):
            others = [column for column in counts if column is not total]
            for parts in *combinations(others, 1), *combinations(others, 2):
                leaving = np.sum([column.values for column in parts], axis=0)
                before = {"at_risk": total.values, "remaining": total.values + leaving}
                if roles := [role for role in TOTALS if falls_by(before[role], leaving)]:
                    return self._take_life_table(total, roles, parts)

    def _take_life_table(self, total: Column, roles: list[str], parts: Sequence[Column]) -> None:
        """The sums do not say which count is of failures, so a heading or the user must."""
        readings = [dict(zip(LIFE_TABLE, order, strict=False)) for order in permutations(parts)]
        named = [(role, self.chosen[role]) for role in LIFE_TABLE if self._has(role)]
        readings = [r for r in readings if all(pair in r.items() for pair in named)]
        headed = [r for r in readings if named or any(c.hints(role) for role, c in r.items())]
        cause = f"{self.where}: ambiguous: {total} falls by {' and '.join(map(str, parts))}"
        if len(headed) == 1 and len(roles) > 1 and total.values[-1] > 1:
            remedies = (Remedy(f"it is {TOTALS[role]}", {role: total.name}) for role in roles)
            raise DoubtError(f"{cause}, and may count the units before a row or after", *remedies)
        if len(headed) == 1:
            for role, column in (headed[0] | {roles[0]: total}).items():
                self._take(role, [column])
        elif readings and len(total.values) > 3 and (np.diff(total.values) < -1).any():
            raise DoubtError(
                f"{cause}, as a number at risk does; name the failures, with --failed-count",
                *_each("failed_count", parts, "counts the failures"),
            )

    def _life_table(self) -> None:
        """A count of failures, and perhaps a count of losses, at each time."""
        if self._has(*FLAGS, "count", "removed") or self.failure:
            return
        if not self._has(*TOTALS):
            self._running_total()
        failed, lost = ([c for c in self._hinted(role) if c.is_whole] for role in LIFE_TABLE)
        if self._has(*LIFE_TABLE) or self._has(*TOTALS) and failed:
            for role, options in zip(LIFE_TABLE, (failed, lost), strict=True):
                self._take(role, [] if self._has(role) else options)
            if not self._has("failed_count"):
                raise FileError(f"{self.where}: name the count of failures, with --failed-count")
            return
        if len(failed) != 1 or self._headed("count"):
            return
        failures = failed[0]
        is_progressive = failures.codes == {"1"} and self._headed("removed")
        if len(lost) == 1 and not is_progressive and not (failures.is_flag and lost[0].is_flag):
            self._take("failed_count", failed)
            self._take("lost_count", lost)
        elif np.nanmax(failures.values) > 2 and headings.key(failures.heading) not in (
            "event",
            "d",
        ):
            others = [c for c in self.could_be_times() if c.is_whole and c is not failures]
            totals = [c for c in others if not c.hints("time", "unit", "group", "age")]
            totals = [c for c in totals if (c.values >= failures.values).all()]
            kept_for_times = 0 if self._has(*headings.TIMES) else 1
            if totals and len(others) > kept_for_times:
                raise DoubtError(
                    f"{self.where}: {failures} counts failures, perhaps among the units in "
                    f"{totals[0]}. Give each group of failures or survivors a row with low, high "
                    f"and count; or, if that column is something else, use --ignore",
                    *_each("at_risk", totals[:1], "is the number still at risk"),
                )
            self._take("failed_count", failed)

    def _flags(self) -> None:
        if self._has(*LIFE_TABLE):
            return
        if not self._has("left_censored"):
            below = self._hinted("left_censored")
            marked = [c for c in self.spare if c.marks and all(map(codes.is_below, c.marks))]
            self._take("left_censored", [c for c in below if c.is_flag or c.has_states] or marked)
            if not self._has("left_censored"):
                self._take("detected", [c for c in self._hinted("detected") if c.is_flag])
        if self._has(*FLAGS):
            if all(map(self._has, FLAGS)):
                raise FileError(f"{self.where}: give --event NAME or --censored NAME, not both")
            return
        events, censored = self._headed("event"), self._headed("censored")
        if events and censored:
            raise DoubtError(
                f"{self.where}: ambiguous columns: choose one with --event NAME or --censored NAME",
                *_each("event", events, "is 1 for a failure"),
                *_each("censored", censored, "is 1 for a survivor"),
            )
        wanted = {codes.code(text) for text in self.failure}
        coded = [c for c in self.spare if wanted and wanted <= c.codes and len(c.codes) < 10]
        unsure = [c for c in self._hinted("cens") if not c.hints("censored")]
        flags = [c for c in self.spare if c.is_flag and c not in unsure]
        for role, options in (
            ("event", events),
            ("censored", censored),
            ("event", [c for c in coded if c.hints("event", "cens")] or coded),
            ("event", [c for c in self._hinted("event", "cens") if c.has_states][:1]),
            ("event", [c for c in self.spare if c.has_states and len(c.codes) > 1][:1]),
            ("censored", [c for c in flags if c.hints("censored") and not c.hints("event")]),
            ("event", [c for c in flags if c.hints("event") and not c.hints("censored")]),
        ):
            if options:
                return self._take(role, options)
        if wanted:
            raise FileError(
                f"{self.where}: --failure needs a column of codes; name it with --event"
            )
        column = next((c for c in unsure if len(c.codes) < 10), None)
        if column and not self._has("left_censored"):
            raise DoubtError(
                f"{self.where}, column {column}: ambiguous, as 1 may mean failed or censored",
                *_each("event", [column], "is 1 for a failure"),
                *_each("censored", [column], "is 1 for a survivor"),
                *_each("left_censored", [column], "is 1 for a value below the one given"),
            )

    def _counts(self) -> None:
        if self._has(*LIFE_TABLE):
            return
        for role in "count", "removed":
            self._take(role, [] if self._has(role) else self._headed(role))
        whole = [c for c in self.spare if c.is_whole and not c.leads_rows and not c.is_flag]
        # A body weight can be a whole number too, but counts include small ones.
        weights = [c for c in whole if c.hints("weight") and np.nanmin(c.values) <= 5]
        counts = [c for c in whole if c.hints("count") and not c.hints("unit", "time")]
        counts = [c for c in counts if not (np.diff(c.values) > 0).all() or len(c.values) < 4]
        is_lone = not self._has(*headings.TIMES) and set(self.could_be_times()) <= {
            *counts,
            *weights,
        }
        if not self._has("count", "removed") and len(counts + weights) == 1 and not is_lone:
            self._take("count", counts + weights)

    def _entry(self) -> None:
        if self._has("entry", "removed"):
            return
        last = latest_time(self.chosen)
        kinds = ("entry", "start") if last.hints("exit") else ("entry",)
        ages = [c for c in self._hinted(*kinds) if c.has_numbers and not c.leads_rows]
        # An age at entry goes with an age at exit, and not with a length of stay. A few rows that
        # are out of order are slips, which are refused later, each by its number.
        ordered = [c for c in ages if _in_order([c, last])]
        self._take("entry", ordered or [c for c in ages if c.share_after(last) <= 0.5])

    def _non_detects(self) -> None:
        """A column headed "censored" is one of non-detects if its rows are written with <."""
        if not self._has("censored") or "censored" in self.named:
            return
        flagged = [codes.TRUTH.get(codes.code(text)) for text in self.chosen["censored"].cells]
        if not any(flagged):
            return
        for column in [*self.spare, *self.chosen.values()]:
            if all(
                f == text.startswith("<") for f, text in zip(flagged, column.cells, strict=True)
            ):
                self.chosen["left_censored"] = self.chosen.pop("censored")
                return
