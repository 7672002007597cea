"""A report's appendix: every printed number beside ours, one on each line."""

from __future__ import annotations

from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from ..audit import VERDICTS
from ..audit._printed.labels import respaced
from . import ledger_words as words
from .document import Document
from .grid import Block, Grid

COLUMNS = {
    "printed": "the paper's number",
    "verdict": "a mark, which the key above each table explains",
    "ours": "our result from the stated method",
    "pass from": "the least printed value that would pass under that method",
    "pass to": "the greatest",
    "left out": "how many of our replications gave no estimate",
    "other reading": "our result under the reading that changes the outcome",
    "floor": "our least result under any of the choices that the paper leaves open",
    "procedure": "our result from the procedure that explains the numbers around it, which is "
    "tested in the same way, with a range of its own",
    "replay": "our result from the random numbers that we take to be the paper's",
    "shown by": "what can be shown against the number without our re-run of it",
}
WORDS = "verdict", "shown by"
FURTHER_VALUES = {
    "floor": "floor",
    "other reading": "other_reading",
    "procedure": "with_slip",
    "replay": "replayed",
}
DAGGER = (
    "A dagger marks a simulated value of ours that is only a rough guide, because a few extreme "
    "estimates weigh heavily in it, or over five samples are left out. "
    "A value such as 3.5e4 is 35,000."
)
STAR = (
    "A star marks a number that is reproduced or undetermined, though another from the same "
    "simulated samples fails under every reading."
)
EXAMPLES = (
    "Under each table are its proofs, and its first conflict or bound in each column, worked out. "
    "The column “evidence” of ledger.csv works out all the others."
)


def _marks(cells: pd.DataFrame) -> dict[tuple[str, str], str]:
    """A letter for each verdict, with a number if it has several reasons."""
    found = Counter(zip(cells.verdict, cells.key_entry, strict=True))
    marks = {}
    for verdict in VERDICTS:
        own = [pair for pair, _ in found.most_common() if pair[0] == verdict]
        for number, pair in enumerate(own, 1):
            marks[pair] = verdict[0].upper() + str(number) * (len(own) > 1)
    return marks


def _line(cell: Any, mark: str) -> dict[str, str]:
    """What a cell shows in each column of the listing."""
    ours = words.like_printed(cell.rerun, cell.published, cell.mcse > 0) + "†" * cell.is_rough
    line = {"printed": cell.published, "ours": ours if cell.is_rerun else "not re-run"}
    line["pass from"], line["pass to"] = words.pass_range(cell) if cell.is_measure else ("", "")
    line["left out"] = str(cell.failed or "")
    for name, column in FURTHER_VALUES.items():
        value = getattr(cell, column)
        line[name] = "" if np.isnan(value) else words.like_printed(value, cell.published)
    return line | {"verdict": mark + "*" * cell.is_starred, "shown by": cell.shown_by}


def _grid(cells: pd.DataFrame) -> Grid:
    """One table's lines, with those of a printed row together, and no column that is empty."""
    marks, lines = _marks(cells), []
    for row, own in cells.groupby("row", sort=False):
        for cell in own.itertuples():
            labels = {"row": words.in_greek(str(row)), "column": words.in_greek(str(cell.column))}
            lines.append(labels | _line(cell, marks[cell.verdict, cell.key_entry]))
    names = ["row", "column", *(name for name in COLUMNS if any(line[name] for line in lines))]
    return Grid(
        headings=[(name,) for name in names],
        blocks=[Block([[line[name] for name in names] for line in lines])],
        numeric=[name in COLUMNS and name not in WORDS for name in names],
        stub=2,
        outline=1,
    )


def _key(report: Document, cells: pd.DataFrame) -> None:
    for (verdict, entry), mark in _marks(cells).items():
        count = ((cells.verdict == verdict) & (cells.key_entry == entry)).sum()
        report.paragraph(f"{verdict} ({count}){': ' * bool(entry)}{entry}.", mark, small=True)


def _arguments(report: Document, cells: pd.DataFrame) -> None:
    argued = cells[cells.argument != ""]
    is_shown = (argued.verdict == "impossible") | ~argued.duplicated(["shown_by", "column"])
    for argument, own in argued[is_shown].groupby("argument", sort=False):
        places = "; ".join(words.in_greek(f"{c.row}, {c.column}") for c in own.itertuples())
        report.paragraph(f"{argument}.", f"{places}:", small=True)


def add_listing(report: Document, cells: pd.DataFrame) -> None:
    """Each of the paper's tables, between its key and its arguments."""
    cells = cells.assign(
        row=respaced(cells.row),
        column=respaced(cells.column),
        is_starred=cells.run_fails & cells.verdict.isin(["reproduced", "undetermined"]),
        is_rough=words.is_rough(cells) & cells.rerun.notna(),
    )
    by_table = {str(table): own for table, own in cells.groupby("table", sort=False)}
    grids = {table: _grid(own) for table, own in by_table.items()}
    used = {name for grid in grids.values() for (name,) in grid.headings}
    meanings = "; ".join(f"“{name}” is {text}" for name, text in COLUMNS.items() if name in used)
    needed = {
        STAR: cells.is_starred.any(),
        DAGGER: cells.is_rough.any(),
        EXAMPLES: "shown by" in used,
    }
    remarks = [remark for remark, is_needed in needed.items() if is_needed]
    report.heading("Appendix: every printed number, beside ours", 2)
    report.paragraph(" ".join([f"On each line, {meanings}.", *remarks]))
    for table, own in by_table.items():
        report.heading(table, 3)
        report.paragraph(words.in_short(own))
        _key(report, own)
        report.grid(grids[table])
        _arguments(report, own)
