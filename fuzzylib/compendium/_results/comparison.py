"""Do regenerated results match stored ones? Another processor may move a digit or a few pixels."""

from __future__ import annotations

import base64
import csv
import io
import json
import math
import re
from itertools import zip_longest
from os.path import commonprefix
from pathlib import Path
from typing import Any

import numpy as np

NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)")
# For each kind of table: the significant digits written, and how far the last of them may move.
DIGITS = {".csv": (6, 9), ".tex": (4, 1), ".html": (4, 1), ".txt": (6, 1)}
NEARLY_ZERO = 1e-9  # rounding noise around a value that is 0 in exact arithmetic
FAINT = 4  # levels of 255 by which any pixel may move
STRAY_PIXELS = 6  # how many may move further
EMBEDDED = re.compile(r"(?<=data:image/png;base64,)[A-Za-z0-9+/=]+")
# What aligns a table's numbers. It changes whenever one of them gains or loses a digit.
PADDING = re.compile(r"\\phantom\{(?:[^{}]|\{[^{}]*\})*\}|[\u2007\u2008]")
# Versions of latex2mathml mark up a formula in their own ways. Its symbols and its layout count.
MATHML_STYLE = re.compile(r'</?m[ino]\b[^<>]*>|(?<=<mover) accent="true"')
EXCERPT = 40  # characters of a differing text that are shown


def _same_number(first: str, second: str, digits: int, units: int) -> bool:
    if all(text.lstrip("-").isdigit() and len(text) < digits for text in (first, second)):
        return int(first) == int(second)  # a count
    one, other = float(first), float(second)
    if abs(one - other) <= NEARLY_ZERO:
        return True
    last_digit = 10.0 ** (math.floor(math.log10(max(abs(one), abs(other)))) - digits + 1)
    return abs(one - other) < (units + 0.5) * last_digit


def _changed(stored: str, fresh: str) -> str:
    """Two texts side by side, from a little before the place where they part."""
    start = max(len(commonprefix([stored, fresh])) - EXCERPT // 2, 0)
    old, new = (text[start : start + EXCERPT].strip() or "nothing" for text in (stored, fresh))
    return f"stored {old}, now {new}"


def _text_difference(stored: str, fresh: str, suffix: str) -> str | None:
    """The first words that differ, or the first number that differs by more than is allowed."""
    # Splitting leaves words in the even places, and numbers in the odd ones.
    old_pieces, new_pieces = NUMBER.split(stored), NUMBER.split(fresh)
    if len(old_pieces) != len(new_pieces) and max(len(stored), len(fresh)) <= EXCERPT:
        return _changed(stored, fresh)
    for place, (old, new) in enumerate(zip_longest(old_pieces, new_pieces, fillvalue="")):
        are_numbers = place % 2 == 1 and old and new
        if old != new and not (are_numbers and _same_number(old, new, *DIGITS[suffix])):
            return _changed(old, new)
    return None


def _cell_difference(heading: str, stored: str, fresh: str) -> str | None:
    if stored == fresh:
        return None
    if heading == "published" or heading.endswith("printed"):
        return _changed(stored, fresh)  # a paper's own numbers are text, which no processor changes
    return _text_difference(stored, fresh, ".csv")


def _row_name(number: int, row: list[str]) -> str:
    """A row by its line in a spreadsheet, and by the labels that it starts with."""
    labels = row[:1]
    for cell in row[1:3]:
        if NUMBER.fullmatch(cell) or not cell:
            break
        labels.append(cell)
    return f"row {number} ({', '.join(labels):.60})"


def _csv_difference(stored: str, fresh: str) -> str | None:
    old_header, *old_rows = list(csv.reader(io.StringIO(stored))) or [[]]
    new_header, *new_rows = list(csv.reader(io.StringIO(fresh))) or [[]]
    # A later release may add columns, and that news must not hide a number that has changed.
    shared = [j for j, heading in enumerate(old_header) if [heading] == new_header[j : j + 1]]
    for number, (old_row, new_row) in enumerate(zip(old_rows, new_rows, strict=False), 2):
        if (len(old_row), len(new_row)) != (len(old_header), len(new_header)):
            return f"row {number}: stored {len(old_row)} cells, now {len(new_row)}"
        for j in shared:
            if found := _cell_difference(old_header[j], old_row[j], new_row[j]):
                return f"{_row_name(number, old_row)}, column {old_header[j]!r}: {found}"
    if old_header != new_header:
        return f"the headings: {_changed(','.join(old_header), ','.join(new_header))}"
    if len(old_rows) != len(new_rows):
        return f"the number of rows: stored {len(old_rows)}, now {len(new_rows)}"
    return None


def _words_and_numbers(text: str) -> str:
    """A table or a report without its pictures, which are compared as pictures, or its padding."""
    for unread in EMBEDDED, PADDING, MATHML_STYLE:
        text = unread.sub("", text)
    return text.replace("$-$", "-")


def table_difference(stored: Path, fresh: Path) -> str | None:
    """The first place where two tables or reports differ, or None if they match."""
    old, new = (path.read_text("utf-8", errors="replace") for path in (stored, fresh))
    if old == new:
        return None
    if stored.suffix == ".csv":
        return _csv_difference(old, new)
    old, new = _words_and_numbers(old), _words_and_numbers(new)
    for number, lines in enumerate(zip_longest(old.split("\n"), new.split("\n"), fillvalue=""), 1):
        if found := _text_difference(*lines, stored.suffix):
            return f"line {number}: {found}"
    return None


def same_picture(first: bytes, second: bytes) -> bool:
    """Whether two PNG files look the same."""
    if first == second:
        return True
    from matplotlib.image import imread

    try:
        one, other = (imread(io.BytesIO(png))[..., :3] for png in (first, second))
    except (OSError, SyntaxError, ValueError):  # a damaged file
        return False
    if one.shape != other.shape:
        return False
    moved = np.rint(255 * np.abs(one - other).max(axis=-1))
    return bool(np.count_nonzero(moved > FAINT) <= STRAY_PIXELS)


def same_pictures_inside(stored: Path, fresh: Path) -> bool:
    """Whether the pictures that two web pages hold look the same."""
    old, new = (EMBEDDED.findall(p.read_text("utf-8", errors="replace")) for p in (stored, fresh))
    try:
        return all(
            same_picture(*map(base64.b64decode, pair)) for pair in zip(old, new, strict=True)
        )
    except ValueError:  # one page has more pictures, or a damaged one
        return False


def without_pictures(path: Path) -> tuple[Any, list[tuple[str, bytes]]]:
    """A notebook's JSON with its PNG pictures taken out, and each of them with its cell's code."""
    notebook = json.loads(path.read_text(encoding="utf-8"))
    pictures = []
    for cell in notebook["cells"]:
        for output in cell.get("outputs", ()):
            if encoded := output.get("data", {}).pop("image/png", None):
                pictures.append(("".join(cell["source"]), base64.b64decode("".join(encoded))))
    return notebook, pictures


def pictures_come_out_again(stored: Path, fresh: Path) -> bool:
    """Whether each picture in a stored notebook is drawn again by the cell that drew it.

    A notebook whose outputs were cleared has no picture to disagree with.
    """
    try:
        (_, old), (notebook, new) = without_pictures(stored), without_pictures(fresh)
    except (OSError, ValueError, KeyError):
        return False
    cells_run = {"".join(cell["source"]) for cell in notebook["cells"]}
    return all(
        any(same_picture(picture, again) for its_code, again in new if its_code == code)
        for code, picture in old
        if code in cells_run
    )


def same_notebook(stored: Path, fresh: Path) -> bool:
    """Whether two executed notebooks have the same pictures, and are identical in all else."""
    try:
        (one, old), (other, new) = without_pictures(stored), without_pictures(fresh)
    except (OSError, ValueError, KeyError):
        return False
    pairs = zip(old, new, strict=False)
    return one == other and len(old) == len(new) and all(same_picture(a[1], b[1]) for a, b in pairs)
