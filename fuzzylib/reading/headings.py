"""What a heading says of its column. A plain heading settles a role, and a hint needs evidence."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence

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
    "left_spread": "leftspread leftwidth lowerspread lowerwidth spreadleft widthleft lspread",
    "right_spread": "rightspread rightwidth upperspread upperwidth spreadright widthright rspread",
    **dict.fromkeys(("left_censored", "entry", "failed_count", "lost_count"), ""),
    **dict.fromkeys(("at_risk", "remaining"), ""),
}
ROLES = {word: role for role, words in SYNONYMS.items() for word in words.split()}
LAYOUTS = (
    ("a", "b", "c", "d"),
    ("low", "mode", "high"),
    ("mode", "left_spread", "right_spread"),
    ("low", "high"),
    ("value",),
)
TIMES = {role for layout in LAYOUTS for role in layout}

# Each pattern is sought in a heading's words, which are in lower case and joined by spaces.
_NUMBER_OF = r"((n|no|num|number|count) ?(of )?)?"
HINTS = {
    "time": r"time|life|duration|surviv|follow|\b(ttf|tbf|tte)\b",
    "unit": r"\b(kilo|mega|k|milli)?(second|sec|minute|min|hour|hr|h|day|week|wk|month|year|yr"
    r"|cycle|revolution|rev|mile|mileage|km|met(er|re)|operation|shot|round|landing)s?\b",
    "exit": r"\b(exit|stop|end)",
    "id": r"^$|^unnamed|\b(id|index|idx|obs|row|serial|no|nr|case|unit|subject|patient|sn)$",
    "low": r"^(l|from|tl|xl)$|\b(lower|left|low|min)\b",
    "high": r"^(r|u|to|tr|xr)$|\b(upper|right|high|max)\b",
    "event": r"event|stat(us|e)?\b|delta|dea(d|th)|died|deceased|fail|outcome|observed|indicator"
    r"|uncens|broke|^[edδ]$",
    "censored": r"\b(alive|survived|suspended|suspension|running|right ?censored)\b",
    "cens": r"(?<!li)(?<!un)cens(?!us)|\bcen\b",
    "left_censored": r"(non|not|un) ?detect|left ?cens|below|less ?than"
    r"|^(nd|bdl|blq|bql|lt|lod|loq)$",
    "detected": r"^(is )?detect(ed)?$",
    "count": rf"^(n|no|num|number|{_NUMBER_OF}(units|items|cases|obs|parts|specimens))$"
    r"|count\b|freq|quantity|multiplicity",
    "weight": r"^(case )?(weights?|wt|w)$",
    "failed_count": rf"^{_NUMBER_OF}(fail(ed|ures?|s)?|deaths?|died|dead|events?|d)$",
    "lost_count": rf"^{_NUMBER_OF}(cens(or|ored)?|lost|loss(es)?|withdraw(n|als)|remov(ed|als)"
    r"|suspen(ded|sions?)|survivors|c|w)$|^lost to",
    "entry": r"entry|enter|trunc|^t ?0$",
    "start": r"start|begin",
    "age": r"\bage\b",
    "group": r"group|type|batch|treat|factor|sex|gender|site|arm\b|design|lot\b|class|stage|line",
}


def key(name: str, units: bool = False) -> str:
    """A heading without case, spacing or punctuation, and by default without its unit."""
    name = unicodedata.normalize("NFKC", name).casefold()
    return re.sub(r"[\W_]", "", name if units else re.sub(r"\(.*\)|\[.*\]", "", name))


def hints(heading: str, hint: str) -> bool:
    """Whether a heading has one of the words that go with a kind of column."""
    if hint != "unit":
        heading = re.sub(r"\(.*\)|\[.*\]", "", heading)
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]+", " ", unicodedata.normalize("NFKC", heading))
    return bool(re.search(HINTS[hint], spaced.strip().casefold()))


def places(header: Sequence[str], name: str) -> list[int]:
    """The columns that a user's name for one could mean: a heading, or a number from 1."""
    for units in (True, False):
        if found := [j for j, h in enumerate(header) if key(h, units) == key(name, units) != ""]:
            return found
    return [int(name) - 1] if name.isdigit() and 1 <= int(name) <= len(header) else []


def candidates(header: Sequence[str], named: Mapping[str, str]) -> dict[str, list[int]]:
    """The columns that could play each role, by name or by a plain heading."""
    found = {role: places(header, name) for role, name in named.items()}
    taken = {j for columns in found.values() for j in columns}
    for j, heading in enumerate(header):
        if (guess := ROLES.get(key(heading))) and guess not in named and j not in taken:
            found.setdefault(guess, []).append(j)
    return {role: columns for role, columns in found.items() if columns}


def layouts(found: Mapping[str, object], named: Mapping[str, str]) -> list[tuple[str, ...]]:
    """The complete layouts that use every named column."""
    wanted = set(named) & TIMES
    whole = [layout for layout in LAYOUTS if wanted <= set(layout) <= set(found)]
    return [layout for layout in whole if not any(set(layout) < set(other) for other in whole)]
