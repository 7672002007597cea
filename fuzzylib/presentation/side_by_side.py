"""The cells of one of a paper's tables, made ready to show in a notebook."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from ..audit import Key, Ledger
from ..audit._printed.labels import plain, respaced
from ..audit._significance.pairing import strays_among
from ..audit._verdicts.reasons import Reason
from ..simulation.measures import Measure
from .ledger_words import described

PASS_BAND, OWN_BAND = "range that would pass", "two Monte Carlo errors either way"
CAPTIONS = {
    PASS_BAND: "Coloured marks are printed, and black ones are ours. Grey bars show what passes.",
    OWN_BAND: "These are the results of this run, with bars of two Monte Carlo errors.",
}


def require_table(ledger: Ledger, table: str) -> None:
    """Refuse a name that no printed result and no re-run has."""
    if plain(table) not in {plain(key.table) for key in (*ledger.published, *ledger.rerun)}:
        names = dict.fromkeys(key.table for key in ledger.published)
        raise ValueError(f"no table {table!r}; there are {', '.join(names)}")


def cells_of(ledger: Ledger, table: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A table's numbers that were re-run or proved wrong; and those with results that it lacks."""
    require_table(ledger, table)
    frame = described(ledger)
    here = frame.table.map(plain) == plain(table)
    cells = frame[here & ~frame.reason.isin([Reason.NOT_RERUN, Reason.LEFT_OUT])]
    cells = cells.assign(row=respaced(cells.row), column=respaced(cells.column))
    extra = []
    for key in strays_among(ledger.published, ledger.rerun):
        result = ledger.rerun[key]
        if plain(key.table) == plain(table) and result is not None:
            value, mcse = (
                (result.value, result.mcse) if isinstance(result, Measure) else (result, 0)
            )
            unprinted = {
                "published": "",
                "verdict": "undetermined",
                "note": "",
                "with_slip": np.nan,
                "is_rerun": True,
            }
            extra.append(key._asdict() | unprinted | {"rerun": value, "mcse": mcse})
    return cells, pd.concat([cells, pd.DataFrame(extra)], ignore_index=True) if extra else cells


def without_verdicts(cells: pd.DataFrame) -> pd.DataFrame:
    """Only our own values, each with a band of two Monte Carlo errors."""
    low, high = cells.rerun - 2 * cells.mcse, cells.rerun + 2 * cells.mcse
    return cells.assign(
        verdict="", difference=np.nan, with_slip=np.nan, pass_low=low, pass_high=high
    )


def parts(
    cells: pd.DataFrame, table: str, split: Callable[[Key], str] | None
) -> Iterator[tuple[str, pd.DataFrame]]:
    """The cells for each plot of a table, under its title."""
    keys = map(Key, cells.table, cells.row, cells.column)
    titles = np.array([f"{table}, {split(key)}" if split else table for key in keys])
    for title, own in cells.groupby(titles, sort=False):
        if np.isfinite(own.rerun).any():
            yield str(title), own[own.is_rerun]
