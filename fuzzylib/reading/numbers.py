"""Cells as numbers, whichever decimal mark and digit grouping the file uses."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234 or 1.234: either mark could group
INFINITE = {"inf", "+inf", "infinity", "+infinity", "∞", "+∞"}
ASCII = {0xFEE0 + code: code for code in range(0x21, 0x7F)} | {
    0x2212: ord("-")
}  # full-width, minus
MISSING = {"", "na", "nan", "n/a", "#n/a", "<na>", "null", "none", ".", "-"}
MINUS_INFINITY = {sign + word for sign in "-−" for word in ("inf", "infinity", "∞")}
BOUND_MARKS = re.compile(r"[<>≤≥–—\[(]|\d ?(\+|-|to\b|\.\.)")
BOUNDS = [
    re.compile(pattern)
    for pattern in (
        r"(?P<low>)(<=?|≤) *(?P<high>.+)",
        r"(>=?|≥) *(?P<low>.+)(?P<high>)",
        r"(?P<low>.+?) *\+(?P<high>)",
        r"(?P<low>.*?\d) *(-|–|—|to|\.\.) *(?P<high>.+)",
        r"[\[(](?P<low>[^,;]+)[,;] *(?P<high>[^,;]+)[\])]",
    )
]


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"(\d+|[1-9]\d{{0,2}}([{group} '’\u00a0\u202f\u2009]\d{{3}})+)"
    return re.compile(rf"[+-]?({whole}([{decimal}]\d*)?|[{decimal}]\d+)([eE][+-]?\d+)?")


PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
PLAIN = {
    mark: str.maketrans({mark: "."} | dict.fromkeys(group + " '’\u00a0\u202f\u2009"))
    for mark, group in (".,", ",.")
}


def looks_numeric(text: str) -> bool:
    """Whether a cell is a number under either decimal mark."""
    return any(pattern.fullmatch(text.strip()) for pattern in PATTERNS.values())


def evident_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark of the first cell that can be read in only one way."""
    for text in cells:
        if "," in text or "." in text:
            marks = [mark for mark, pattern in PATTERNS.items() if pattern.fullmatch(text)]
            if len(marks) == 1:
                return marks[0]
    return None


def to_number(text: str, mark: str) -> float:
    """A cell's value; NaN for an empty one. Anything else unreadable raises ValueError."""
    if not text:
        return math.nan
    if text.replace(mark, "", 1).isdecimal():
        return float(text.replace(mark, "."))
    text = text.translate(ASCII)
    if PATTERNS[mark].fullmatch(text):
        if math.isinf(value := float(text.translate(PLAIN[mark]))):
            raise ValueError(f"{text!r} is too large a number")
        return value
    if text.lower() in INFINITE:
        return math.inf
    if looks_numeric(text):
        raise ValueError(f"{text!r} does not use the file's decimal mark, {mark!r}")
    raise ValueError(f"{text[:40]!r} is not a number")


def is_open(text: str, lower: bool = False) -> bool:
    """Whether a cell gives no value. For a lower end, minus infinity says the same."""
    word = text.lower()
    return word in MISSING or lower and word in MINUS_INFINITY


def bounds(text: str) -> tuple[str, str]:
    """The ends in a cell such as ``<5``, ``31+`` or ``5-10``. Any other is its own two ends."""
    if not text.replace(".", "", 1).isdecimal():
        for found in filter(None, (pattern.fullmatch(text) for pattern in BOUNDS)):
            ends = found["low"], found["high"]
            if all(not end or looks_numeric(end) or end.lower() in INFINITE for end in ends):
                return ends
    return text, text
