"""The book's page on which any printed number can be found, with no network."""

import json
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from cells import cell_anchor

from fuzzylib.presentation.ledger_words import GREEK, in_greek, like_printed, pass_range
from fuzzylib.presentation.style import VERDICT_LOOK
from fuzzylib.presentation.tables import from_csv

OTHER_VALUES = {
    "with_slip": "The named procedure gives",
    "other_reading": "Another reading gives",
    "floor": "The least value under the choices that we tried is",
    "replayed": "A replay of the random numbers gives",
}
PAGE = """# Find a number

Search every number that the five papers print. Type a printed value such as `0.7843`, or one of
ours, or a place such as `Burr XII Table 1 α n=25`. A result's place leads to its cell in the audit.
To share a search, copy this page's address.

*Re-run* is our value under the stated method, and *would pass* is the range of printed values that
agree with it. [The overview](notebooks/findings.ipynb#every-printed-number) explains the
verdicts.

```{{raw}} html
<form id="finder" autocomplete="off" onsubmit="return false">
<input type="search" name="find" placeholder="0.7843" aria-label="A value, or some words">
<select name="paper" aria-label="Paper"><option value="">every paper</option></select>
<select name="verdict" aria-label="Verdict"><option value="">every verdict</option></select>
<output name="count" aria-live="polite"></output>
</form>
<table id="numbers" class="tex2jax_ignore mathjax_ignore">
<thead><tr><th>Place</th><th>Printed</th><th>Re-run</th><th>Would pass</th><th>Verdict</th>
<th>Why</th></tr></thead>
<tbody></tbody></table>
<button type="button" id="more">Show all</button>
<script type="application/json" id="results">{results}</script>
<script src="_static/matching.js"></script>
<script src="_static/finder.js"></script>
```
"""


class Paper(NamedTuple):
    """What the finder is told of one paper."""

    name: str
    citation: str  # its title and its authors, by which it can be found too
    report: str  # the address of its report
    results: Path  # the folder with its ledger
    anchors: Collection[str]  # those of the cells on its audit's page


def read_ledger(folder: Path) -> pd.DataFrame:
    """A ledger, with blanks for any column that the release which stored it did not have."""
    ledger = from_csv(folder / "ledger.csv")
    words, numbers = ["evidence", "note", "run_fails"], ["pass_low", "pass_high", *OTHER_VALUES]
    ledger = ledger.assign(**{name: np.nan for name in [*words, *numbers] if name not in ledger})
    return ledger.astype(dict.fromkeys(words, object)).fillna(dict.fromkeys(words, ""))


def our_value(value: float, cell: Any) -> dict[str, Any]:
    """One of our values: as it is shown, and with all its digits, for a search."""
    shown = like_printed(value, cell.published, is_simulated=cell.mcse > 0)
    return {"shown": shown, "exact": value if np.isfinite(value) else None}


def entry(cell: Any, anchors: Collection[str]) -> dict[str, Any]:
    """One row of a ledger, for the page's script."""
    anchor = cell_anchor(cell.table, cell.row, cell.column)
    others = {words: getattr(cell, column) for column, words in OTHER_VALUES.items()}
    return {
        "table": cell.table,
        "row": in_greek(cell.row),
        "column": in_greek(cell.column),
        "anchor": anchor if anchor in anchors else cell.table.lower().replace(" ", "-"),
        "published": cell.published,
        "rerun": our_value(cell.rerun, cell),
        "passes": " to ".join(filter(None, pass_range(cell))),
        "verdict": cell.verdict,
        "why": in_greek("; ".join(filter(None, [cell.evidence, cell.note]))),
        "others": [{"words": w} | our_value(v, cell) for w, v in others.items() if pd.notna(v)],
        "runFails": bool(cell.run_fails),
    }


def finder_page(papers: Mapping[str, Paper]) -> str:
    """The page, in Markdown, with each paper's ledger inside it."""
    listed = {
        key: {
            "name": paper.name,
            "citation": paper.citation,
            "report": paper.report,
            "cells": [entry(c, paper.anchors) for c in read_ledger(paper.results).itertuples()],
        }
        for key, paper in papers.items()
    }
    signs = {verdict: look.sign for verdict, look in VERDICT_LOOK.items()}
    results = json.dumps({"papers": listed, "signs": signs, "greek": GREEK}, separators=(",", ":"))
    return PAGE.format(results=results.replace("<", "\\u003c"))
