"""The numbers in one cell of a printed table, with every digit kept."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from ...reading import numbers
from .number import DASHES, PARTS, Printed

NO_VALUE = re.compile(r"-*|n/?a|n\.a\.|nan|\*+|\.{2,3}|…", re.IGNORECASE)
FOOTNOTE = re.compile(r"(?<=[\d%)\]])\s*[*†‡§]+")
# A raised letter after any number, and a raised digit after decimals, marks a note or a rank.
RAISED = re.compile(
    r"(?:(?<=[\d%)\]])\s*(?:\^\s*\(?[a-z][a-z,]*\)?|[ᵃᵇᶜᵈᵉᶠ]+)"
    r"|(?P<decimals>\.\d+\)?)\s*(?:\^\s*\(?\d+\)?|[⁰¹²³⁴⁵⁶⁷⁸⁹]+))(?=$|\s*[(\[±])"
)
SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
POWER_OF_TEN = re.compile(r"\s*[×x·]\s*10\s*(?:(?:\^\s*|(?=-))([+-]?\d+)|([⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))")
BRACKETS = re.compile(r"(?P<first>[^(\[]*?)\s*[(\[](?P<inside>[^()\[\]]*)[)\]]")
WITH_POWER = re.compile(r"(?=[.,]?\d)(?P<whole>\d*)[.,]?(?P<decimals>\d*)[eE](?P<power>[+-]?\d+)")
LEAST_POWER, GREATEST_POWER = -323, 308  # of ten, in a float


class PowerError(ValueError):
    """A cell holds a number, but one that a float cannot hold."""


def tidied(text: str) -> str:
    """A cell with one kind of minus sign, powers of ten as exponents, and no footnote marks."""
    text = re.sub(r"\s{3,}", "  ", text)  # a long gap makes the patterns slow
    text = FOOTNOTE.sub("", text.translate(numbers.ASCII).translate(DASHES)).strip()
    text = RAISED.sub(r"\g<decimals>", text)
    text = POWER_OF_TEN.sub(lambda m: "e" + (m[1] or m[2].translate(SUPERSCRIPTS)), text)
    return re.sub(r"(?<![\d-])-{2}(?=\s*[\d.])", "-", text)  # LaTeX's en dash


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that the numbers show, or None if none can be read in only one way."""
    pieces = (piece for cell in cells for piece in re.split(r"[^\d.,]+|,\s", cell))
    return numbers.evident_mark(piece.strip(",") for piece in pieces)


def _check_power(digits: str) -> None:
    """Refuse a number that is too large, or whose last digit stands for too little."""
    if found := WITH_POWER.fullmatch(digits):
        size = float("{whole}.{decimals}e{power}".format_map(found))
        last_place = float(found["power"]) - len(found["decimals"])
        if math.isinf(size) or not LEAST_POWER <= last_place <= GREATEST_POWER:
            raise PowerError(f"{digits[:40]!r} has a power of ten beyond the limit of a float")


def to_printed(text: str, mark: str | None) -> Printed:
    """One number, written again with a decimal point if it had a comma."""
    parts = PARTS.fullmatch(tidied(text))
    digits = parts["digits"] if parts else ""
    _check_power(digits)
    if not parts or "_" in digits:  # Python would join the digits on both sides of a subscript
        raise ValueError(f"{text!r} is not a printed number")
    if mark != "," and "," not in digits and " " not in digits:
        return Printed(tidied(text) if POWER_OF_TEN.search(text) or FOOTNOTE.search(text) else text)
    if mark is None and numbers.GROUPED.fullmatch(digits):
        raise ValueError(f"{text!r} may hold a decimal or a thousands mark; say which with decimal")
    mark = mark or "."
    if not numbers.PATTERNS[mark].fullmatch(digits):
        other = numbers.looks_numeric(digits)
        cause = f"does not use the decimal mark {mark!r}" if other else "is not a printed number"
        raise ValueError(f"{text!r} {cause}")
    before = (parts["bound"] or "") + parts["sign"]
    return Printed(before + digits.translate(numbers.PLAIN[mark]) + parts["percent"])


def pieces_of(text: str, mark: str | None) -> dict[str, str]:
    """The numbers in a cell, by what each adds to its column's name: "", "se", "low" or "high"."""
    text = tidied(text)
    if NO_VALUE.fullmatch(text):
        return {}
    if len(sides := re.split(r"\s*(?:±|\+/-)\s*", text)) == 2:
        return {"": sides[0], "se": sides[1]}
    if not (found := BRACKETS.fullmatch(text)):
        return {"": text}
    inside = re.split(r"\s*(?:;|,\s)\s*" if mark == "," else r"\s*[;,]\s*", found["inside"].strip())
    if len(inside) > 2:
        raise ValueError(f"{text!r} has more than two numbers in its brackets")
    names = ["low", "high"] if len(inside) == 2 else ["se"]
    pieces = {"": found["first"]} | dict(zip(names, inside, strict=True))
    return {name: piece for name, piece in pieces.items() if not NO_VALUE.fullmatch(piece)}


def holds_numbers(text: str) -> bool:
    """Whether a cell could be a result, under either decimal mark."""
    for mark in ".,":
        try:
            return bool([to_printed(piece, mark) for piece in pieces_of(text, mark).values()])
        except PowerError:
            return True
        except ValueError:
            continue
    return False
