"""Find the header row, and decide which column plays which role."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence

from .errors import FileError

SYNONYMS = {
    "value": "value values time times t x lifetime life duration failuretime survivaltime",
    "low": "low lower left lo min minimum lowerbound lowerlimit lb",
    "mode": "mode peak mid middle centre center mostlikely",
    "high": "high upper right hi max maximum upperbound upperlimit ub",
    "a": "a",
    "b": "b",
    "c": "c",
    "d": "d",
    "count": "count counts frequency freq quantity qty",
    "event": "event events status observed failed",
    "censored": "censored iscensored",
    "removed": "removed removals withdrawn",
}
ROLES = {word: role for role, words in SYNONYMS.items() for word in words.split()}
LAYOUTS = (("a", "b", "c", "d"), ("low", "mode", "high"), ("low", "high"), ("value",))
EXTRAS = ("count", "event", "censored", "removed")
EXPECTED = "value; low,high; low,mode,high; or a,b,c,d"


def _key(name: str, units: bool = False) -> str:
    """A heading without case, spacing or punctuation, and by default without its unit."""
    name = unicodedata.normalize("NFKC", name).casefold()
    return re.sub(r"[\W_]", "", name if units else re.sub(r"\(.*\)|\[.*\]", "", name))


def candidates(header: Sequence[str], named: Mapping[str, str]) -> dict[str, list[int]]:
    """The columns that could play each role. A named column plays only its own."""
    found: dict[str, list[int]] = {}
    for role, name in named.items():
        for units in (True, False):
            found[role] = [
                j for j, h in enumerate(header) if _key(h, units) == _key(name, units) != ""
            ]
            if found[role]:
                break
        if not found[role] and name.isdigit() and 1 <= int(name) <= len(header):
            found[role] = [int(name) - 1]
    taken = {j for columns in found.values() for j in columns}
    for j, heading in enumerate(header):
        if (guess := ROLES.get(_key(heading))) and guess not in named and j not in taken:
            found.setdefault(guess, []).append(j)
    return {role: columns for role, columns in found.items() if columns}


def layouts(found: Mapping[str, list[int]], named: Mapping[str, str]) -> list[tuple[str, ...]]:
    """The complete layouts that use every named column."""
    wanted = set(named) - set(EXTRAS)
    whole = [layout for layout in LAYOUTS if wanted <= set(layout) <= set(found)]
    return [layout for layout in whole if not any(set(layout) < set(other) for other in whole)]


def assign(header: Sequence[str], named: Mapping[str, str], row: int) -> dict[str, int]:
    """One column for each role, or an error that says what is missing or ambiguous."""
    found, where = candidates(header, named), f"row {row}"
    listed = ", ".join(repr(heading) for heading in header if heading)[:200]
    for role in named.keys() - found.keys():
        raise FileError(f"{where}: no column {named[role]!r} for {role}; the columns are {listed}")
    options = layouts(found, named)
    if not options:
        raise FileError(
            f"{where}: no usable columns among {listed}; expected {EXPECTED}. "
            "Name others with options such as --value NAME"
        )
    stray = [
        r for r in ("low", "high") if r in found and r not in options[0] and "value" not in named
    ]
    if len(options) > 1 or stray and options[0] == ("value",):
        both = " or as ".join(",".join(layout) for layout in (*options, stray)[:2])
        raise FileError(
            f"{where}: ambiguous columns {listed}: they can be read as {both}. "
            "Name the ones to use, with options such as --value NAME or --low NAME"
        )
    flags = {"event", "censored"}
    extras = [
        r for r in EXTRAS if r in found and (r in named or not (r in flags and flags & set(named)))
    ]
    if flags <= set(extras):
        raise FileError(
            f"{where}: ambiguous columns: choose one with --event NAME or --censored NAME"
        )
    for heading in header:
        if "cens" in _key(heading).replace("licens", "") and not flags & set(extras):
            raise FileError(
                f"{where}, column {heading!r}: ambiguous, as 1 may mean failed or censored. Use "
                "--event NAME if 1 is a failure, --censored NAME if not, or rename the column"
            )
    for role in (*options[0], *extras):
        if len(found[role]) > 1:
            twins = " and ".join(f"{header[j]!r} (column {j + 1})" for j in found[role])
            raise FileError(f"{where}: ambiguous: {twins} could be {role}; choose with --{role}")
    return {role: found[role][0] for role in (*options[0], *extras)}
