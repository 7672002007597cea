"""Do regenerated results match stored ones? Another processor may move a digit or a few pixels."""

from __future__ import annotations

import base64
import csv
import io
import json
import math
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)")
# For each kind of table: the significant digits written, and how far the last of them may move.
DIGITS = {".csv": (6, 9), ".tex": (4, 1), ".html": (4, 1)}
NEARLY_ZERO = 1e-9  # rounding noise around a value that is 0 in exact arithmetic
FAINT = 4  # levels of 255 by which any pixel may move
STRAY_PIXELS = 6  # how many may move further


def _same_number(first: str, second: str, digits: int, units: int) -> bool:
    if all(text.lstrip("-").isdigit() and len(text) < digits for text in (first, second)):
        return int(first) == int(second)  # a count
    one, other = float(first), float(second)
    if abs(one - other) <= NEARLY_ZERO:
        return True
    last_digit = 10.0 ** (math.floor(math.log10(max(abs(one), abs(other)))) - digits + 1)
    return abs(one - other) < (units + 0.5) * last_digit


def _same_text(first: str, second: str, suffix: str) -> bool:
    """The same words, and the same numbers but for their last digit."""
    one, other = NUMBER.split(first), NUMBER.split(second)
    numbers = zip(one[1::2], other[1::2], strict=False)
    return one[::2] == other[::2] and all(
        a == b or _same_number(a, b, *DIGITS[suffix]) for a, b in numbers
    )


def _printed_columns(table: str) -> list[list[str]]:
    """A paper's own numbers are text, which no processor changes."""
    header, *rows = csv.reader(io.StringIO(table))
    wanted = [j for j, name in enumerate(header) if name == "published" or name.endswith("printed")]
    return [[row[j] for j in wanted] for row in rows if row]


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


def same_file(stored: Path, fresh: Path) -> bool:
    """Whether a table or a figure is in both places, and matches."""
    if not (stored.is_file() and fresh.is_file()):
        return False
    if stored.suffix == ".png":
        return same_picture(stored.read_bytes(), fresh.read_bytes())
    one, other = (path.read_text("utf-8", errors="replace") for path in (stored, fresh))
    if one == other:
        return True
    if stored.suffix not in DIGITS or not _same_text(one, other, stored.suffix):
        return False
    return stored.suffix != ".csv" or _printed_columns(one) == _printed_columns(other)


def without_pictures(path: Path) -> tuple[Any, list[bytes]]:
    """A notebook's JSON with its PNG pictures taken out, and those pictures."""
    notebook = json.loads(path.read_text(encoding="utf-8"))
    outputs = (o for cell in notebook["cells"] for o in cell.get("outputs", ()))
    encoded = [o["data"].pop("image/png") for o in outputs if "image/png" in o.get("data", ())]
    return notebook, [base64.b64decode("".join(text)) for text in encoded]


def compare_notebooks(stored: Path, fresh: Path) -> tuple[bool, bool]:
    """Whether two executed notebooks have the same pictures, and whether all else is identical."""
    try:
        (one, old), (other, new) = without_pictures(stored), without_pictures(fresh)
    except (OSError, ValueError, KeyError):
        return False, False
    return len(old) == len(new) and all(map(same_picture, old, new)), one == other


def _count(number: int, thing: str) -> str:
    return f"{number} {thing}{'s' * (number != 1)}"


@dataclass
class Comparison:
    """The tables and figures that match, and the files that do not."""

    tables: int = 0
    figures: int = 0
    mismatches: list[str] = field(default_factory=list)

    def add(self, stored: Path, fresh: Path, files: list[str]) -> None:
        """Compare files under two folders. A table's CSV and LaTeX count as one."""
        compared = [file for file in files if file.endswith((*DIGITS, ".png"))]
        wrong = [file for file in compared if not same_file(stored / file, fresh / file)]
        spoilt = {Path(file).with_suffix("") for file in wrong}
        right = [Path(file) for file in compared if Path(file).with_suffix("") not in spoilt]
        self.tables += sum(path.suffix == ".csv" for path in right)
        self.figures += sum(path.suffix == ".png" for path in right)
        self.mismatches += wrong

    def __str__(self) -> str:
        matches = f"{_count(self.tables, 'table')} and {_count(self.figures, 'figure')} match"
        if not self.mismatches:
            return f"reproduced: all {matches} the stored results"
        return (
            f"NOT reproduced: {matches} the stored results, "
            f"and these do not: {', '.join(self.mismatches)}"
        )
