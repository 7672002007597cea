"""One request to read a file. If it is refused, find whole commands that would not be."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._progress import progress
from .._types import Array
from ..observations.sample import Sample
from . import account, codes, doubts, headings, numbers
from .build import to_rows, to_sample
from .errors import DoubtError, FileError, Remedy, option
from .grid import read_grid
from .life_table import LOSSES
from .roles import TOTALS, Roles
from .table import Table, to_table

MOST_COMMANDS, MOST_STEPS = 3, 3  # suggested in one refusal, and doubts settled in one of them
SMALL = 2_000_000  # bytes: a file that can be read several times, to try each suggestion
MOST_GROUPS = 200


class Reading(NamedTuple):
    """What was read, and the account of it."""

    sample: Sample
    groups: dict[str, Sample]
    summary: str
    notes: list[str]
    doubts: list[str]


def _words(given: Any) -> tuple[str, ...]:
    listed = [] if given is None else [given] if np.ndim(given) == 0 else given
    return tuple(map(str, listed))


def _group_of_each_row(table: Table, roles: Roles) -> Array:
    if "by" not in roles.chosen:
        return np.zeros(len(table.rows))
    cells = roles.chosen["by"].cells
    table.refuse(np.array([not text for text in cells]), "by", "the cell is empty")
    labels = [codes.code(text) if numbers.looks_numeric(text) else text for text in cells]
    if len(set(labels)) > MOST_GROUPS:
        raise table.error(0, "by", f"it makes more than the limit of {MOST_GROUPS} groups")
    return np.array(labels)


@dataclass(frozen=True)
class Request:
    """A file or a DataFrame, with the options of :func:`read_sample`."""

    source: Any
    named: Mapping[str, str]
    spread: float | None
    decimal: str | None
    encoding: str | None
    sheet: str | None
    failure: tuple[str, ...]
    ignore: tuple[str, ...]
    inspections: bool | None
    losses: str | None

    @classmethod
    def of(
        cls,
        source: Any,
        columns: Mapping[str, str] | None = None,
        spread: float | None = None,
        decimal: str | None = None,
        encoding: str | None = None,
        sheet: str | None = None,
        failure: Any = None,
        ignore: str | Sequence[str] | None = None,
        inspections: bool | None = None,
        losses: str | None = None,
        by: str | None = None,
    ) -> Request:
        """Check the options."""
        named = {role.replace("-", "_"): str(name) for role, name in (columns or {}).items()}
        if unknown := named.keys() - {*headings.SYNONYMS, "by"}:
            raise ValueError(f"unknown role {unknown.pop()!r}; use {', '.join(headings.SYNONYMS)}")
        if decimal not in (None, ".", ","):
            raise ValueError(f"the decimal mark is '.' or ',', not {decimal!r}")
        if losses not in (None, *LOSSES):
            raise ValueError(f"losses count at the 'start' or the 'end' of a row, not {losses!r}")
        named |= {} if by is None else {"by": str(by)}
        failure = tuple(code.strip() for word in _words(failure) for code in word.split(","))
        source = source if hasattr(source, "columns") else Path(source)
        settings = spread, decimal, encoding, sheet, failure, _words(ignore), inspections, losses
        return cls(source, named, *settings)

    def _attempt(self) -> Reading:
        notes: list[str] = []
        grid = read_grid(self.source, self.named, self.encoding, self.sheet, notes.append)
        header, ignored = [column.heading for column in grid.columns], set()
        for name in self.ignore:
            if not (places := headings.places(header, name)):
                listed = ", ".join(map(repr, filter(None, header)))
                raise FileError(f"no column {name!r} to ignore; the columns are {listed}")
            ignored.update(places)
        columns = [column for column in grid.columns if column.place not in ignored]
        roles = Roles(columns, self.named, self.failure, grid.header_row or 1)
        grid.check(list(roles.chosen.values()))
        if unused := [str(c) for c in grid.columns if c.heading and c not in roles.chosen.values()]:
            notes.append(f"ignored column {', '.join(unused)}")
        table = to_table(grid, roles.chosen, self.named, self.failure, self.decimal, notes.append)
        labels = _group_of_each_row(table, roles)
        schedules = labels if self.inspections else None
        rows, source = to_rows(table, self.spread, schedules, self._losses, notes.append)
        sample, groups = to_sample(table, rows, source), {}
        for name in dict.fromkeys(labels.tolist()) if "by" in roles.chosen else ():
            own = labels[source] == name
            groups[name] = to_sample(table, rows[:, own], source[own])
        summary = account.description(roles.chosen, sample, self.spread, self._choices(table))
        if choice := doubts.choice_of_lifetime(roles):
            summary = f"{choice}. {summary}"
        warnings = doubts.doubts(roles, rows, self.inspections is None)
        return Reading(sample, groups, summary, notes, warnings)

    @property
    def _losses(self) -> str:
        """A loss that is recorded at an inspection was seen alive there."""
        return self.losses or ("end" if self.inspections else "start")

    def _choices(self, table: Table) -> list[str]:
        """A sentence for each setting that decided what the rows mean."""
        choices = [f"A failure is coded {' or '.join(self.failure)}."] if self.failure else []
        if self.inspections:
            choices.append("Each failure happened since the inspection before.")
        has_spans = self.inspections or "value" not in table.values
        if has_spans and {"lost_count", *TOTALS} & table.values.keys():
            (other,) = set(LOSSES) - {self._losses}
            choices.append(
                f"Losses were last seen at the {self._losses} of their interval "
                f"(--losses {other} changes that)."
            )
        elif self.losses:
            raise FileError("--losses needs intervals or --inspections, and a count of losses")
        return choices

    def _with(self, remedy: Remedy) -> Request:
        options: dict[str, Any] = dict(remedy.options)
        named = {role: options.pop(role) for role in remedy.options if role in headings.SYNONYMS}
        for listed in options.keys() & {"failure", "ignore"}:
            options[listed] = (*getattr(self, listed), options[listed])
        return replace(self, named={**self.named, **named}, **options)

    def _command(self) -> str:
        """The command, or for a DataFrame the call, that makes this request."""
        settings = {
            k: getattr(self, k) for k in ("spread", "decimal", "encoding", "sheet", "losses")
        }
        settings = {k: v for k, v in (settings | {"failure": ",".join(self.failure)}).items() if v}
        if not isinstance(self.source, Path):
            named = {role: name for role, name in self.named.items() if role != "by"}
            given = {
                "columns": named,
                **settings,
                "ignore": list(self.ignore),
                "inspections": self.inspections,
            }
            return f"read_sample(frame, {', '.join(f'{k}={v!r}' for k, v in given.items() if v)})"
        pairs = [*self.named.items(), *settings.items(), *(("ignore", c) for c in self.ignore)]
        words = [word for name, value in pairs for word in (option(name), str(value))]
        words += {True: ["--inspections"], False: ["--no-inspections"], None: []}[self.inspections]
        return shlex.join(["fuzzylib", "fit", str(self.source), *words])

    def _suggestions(self, error: FileError, steps: int) -> Iterator[str]:
        """Each remedy that reads the file, together with those of any further doubts."""
        if not (steps and isinstance(error, DoubtError)):
            return
        for remedy in error.remedies:
            request = self._with(remedy)
            try:
                if not isinstance(self.source, Path) or self.source.stat().st_size < SMALL:
                    request._attempt()
                yield f"{remedy.condition}: `{request._command()}`"
            except FileError as further:
                for rest in request._suggestions(further, steps - 1):
                    yield f"{remedy.condition}, and {rest}"

    @progress("reading the data")
    def read(self) -> Reading:
        """Read the source, or raise an error that says where, why, and what to try."""
        try:
            return self._attempt()
        except FileError as error:
            tries = islice(self._suggestions(error, MOST_STEPS), MOST_COMMANDS)
            name = self.source if isinstance(self.source, Path) else "the DataFrame"
            raise FileError(f"{name}: {error}" + "".join(f". If {t}" for t in tries)) from None
