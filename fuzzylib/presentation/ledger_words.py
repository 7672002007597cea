"""A ledger's cells in words, and as lines of print, for a reader who has not seen our code."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..audit import Ledger, Printed
from ..audit._verdicts import frames, wording
from ..audit._verdicts.judge import explaining_slip
from ..audit._verdicts.records import Cell
from ..audit.ledger import judged_cells
from .grid import Grid
from .style import VERDICT_LOOK

GREEK = {"alpha": "α", "beta": "β", "lambda": "λ", "lam": "λ"}


def in_greek(label: str) -> str:
    """A label with its Greek letters, which a CSV file spells out."""
    return re.sub(r"(?<!\\)\b(alpha|beta|lambda|lam)\b", lambda word: GREEK[word[0]], label)


def grid_in_greek(grid: Grid) -> Grid:
    """A table whose labels have their Greek letters."""
    blocks = [
        block._replace(rows=[list(map(in_greek, row)) for row in block.rows])
        for block in grid.blocks
    ]
    return replace(grid, headings=[tuple(map(in_greek, h)) for h in grid.headings], blocks=blocks)


def _slip(cell: Cell) -> str:
    """The name of the procedure whose value is the cell's ``with_slip``."""
    slip = explaining_slip(cell.evidence) or next(iter(cell.evidence.slips), None)
    return slip.procedure if slip else ""


def _hint(cell: Cell) -> str:
    """No column follows from ours if the measure that ours estimates does not exist."""
    return "" if cell.evidence.never_confirmed else in_greek(wording.hint(cell))


def _shown_by(cell: Cell) -> str:
    """The kind of the cell's argument, if it has one."""
    if not wording.argument(cell):
        return ""
    if cell.verdict.kind == "impossible":
        return "proof"
    return "conflict" if cell.evidence.contradiction else "bound"


def described(ledger: Ledger) -> pd.DataFrame:
    """The ledger's rows, with what a notebook or a report says of each beyond its columns."""
    judged = judged_cells(ledger)
    return frames.by_cell(judged).assign(
        slip=[_slip(cell) for cell in judged],
        shown_by=[_shown_by(cell) for cell in judged],
        is_measure=[bool(cell.test and cell.test.measure) for cell in judged],
        is_rerun=[cell.test is not None for cell in judged],
        key_entry=[in_greek(wording.key_entry(cell)) for cell in judged],
        argument=[in_greek(wording.argument(cell)) for cell in judged],
        hint=[_hint(cell) for cell in judged],
    )


def place(cell: Any) -> str:
    """Where a number stands in the paper."""
    return in_greek(f"{cell.table}, row {cell.row}, column {cell.column}")


def _so_many(count: int, verdict: str) -> str:
    if verdict == "differs":
        return "1 differs" if count == 1 else f"{count} differ"
    return f"1 is {verdict}" if count == 1 else f"{count} are {verdict}"


def tally(cells: pd.DataFrame) -> str:
    """How many numbers have each verdict, as a sentence."""
    counts = cells.verdict.value_counts()
    parts = [_so_many(counts[verdict], verdict) for verdict in VERDICT_LOOK if verdict in counts]
    listed = " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
    return f"Of {len(cells)} printed numbers, {listed}."


def is_rough(cells: pd.DataFrame) -> pd.Series:
    """Whether a simulated value of ours has a very heavy tail, or leaves out many samples."""
    return (cells.mcse > 0) & (cells.heavy_tail | (cells.failed > 5))


def _typical(printed: pd.Series, ours: pd.Series) -> str:
    """The median gap between numbers of the same sign, as a percentage or a factor."""
    ratios = (printed / ours).replace(np.inf, np.nan).loc[lambda ratio: ratio > 0]
    if ratios.empty:
        return ""
    factor = np.maximum(ratios, 1 / ratios).median()
    rounded = f"{float(f'{factor:.2g}'):,.10g}"
    return f"{100 * (factor - 1):.2g}%" if factor < 1.95 else f"a factor of {rounded}"


def misses(cells: pd.DataFrame) -> str:
    """The typical size of a table's misses. A rough value of ours is no yardstick for one."""
    printed, rough, sentences = cells.rerun + cells.difference, is_rough(cells), []
    differs, explained = (cells.verdict == verdict for verdict in ("differs", "explained"))
    if size := _typical(printed[differs & ~rough], cells.rerun):
        start = "Where our value is steady, a" if (differs & rough).any() else "A"
        sentences.append(f"{start} typical number that differs is off by {size}.")
    nearest_pass = printed.clip(cells.pass_low, cells.pass_high)
    if size := _typical(printed[differs & rough], nearest_pass):
        sentences.append(
            "Where our value is only a rough guide, a typical number that differs is off by "
            f"{size} from the nearest that would pass."
        )
    if size := _typical(printed[explained], cells.rerun):
        left = _typical(printed[explained], cells.with_slip)
        sentences.append(
            f"A typical explained number is off by {size} from the stated method, and by {left} "
            "from the procedure that explains it."
        )
    return " ".join(sentences)


def in_short(cells: pd.DataFrame) -> str:
    """What was found of a table: its verdicts, the size of its misses, and any hints."""
    return " ".join(filter(None, [tally(cells), misses(cells), *cells.hint.unique()]))


def digits_for(value: float, width: float) -> str:
    """A value to the digits that tell it from the ends of a range of this width."""
    if not np.isfinite(value):
        return "none" if np.isnan(value) else "any"
    if not 0 < width < 1000 or abs(value) > 1e5:
        return f"{value:.3g}"
    return f"{value:z.{max(-int(np.floor(np.log10(width / 4))), 0)}f}"


def like_printed(value: float, published: str, is_simulated: bool = False) -> str:
    """One of our values to the paper's digits, or to two significant ones if that is more.

    A simulated value never gets more than four, whatever the paper prints.
    """
    if not np.isfinite(value):
        return "none"
    if abs(value) >= 1000 > abs(Printed(published).value):
        digits, _, power = f"{value:.1e}".partition("e+")
        return f"{digits}e{int(power)}"
    decimals = max(round(-np.log10(Printed(published).unit)), 0)
    for_two = 1 - int(np.floor(np.log10(abs(value)))) if value else decimals
    decimals = max(decimals, min(for_two, decimals + 2))
    return f"{value:z.{min(decimals, max(for_two + 2, 0)) if is_simulated else decimals}f}"


def pass_range(cell: Any) -> tuple[str, str]:
    """The least and the greatest printed value that would pass. Both are empty if none would."""
    width = 2 * np.fmin(cell.rerun - cell.pass_low, cell.pass_high - cell.rerun)
    if np.isnan(width):
        return "", ""
    return _end(cell.pass_low, width, cell.published), _end(cell.pass_high, width, cell.published)


def _end(end: float, width: float, published: str) -> str:
    """One end of a range, with enough digits to show on which side of it the printed number is."""
    if not np.isfinite(end):
        return "any"
    if abs(end) >= 1000 or end == 0:
        return like_printed(end, published)
    gap = abs(end - Printed(published).value) or width
    return digits_for(end, max(min(width, 4 * gap, abs(end) / 2), abs(end) / 5000))
