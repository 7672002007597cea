"""The book's page on which any printed number can be found, with no network."""

import json
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

FIELDS = ["paper", "table", "row", "column", "published", "rerun", "verdict", "why"]
PAGE = """# Find a number

Every number that the five papers print. Type a printed value, such as `0.7843`, or any words from
its row. Each table's name leads to its plot, and each reason to the evidence.

```{{raw}} html
<form id="finder" onsubmit="return false">
<input type="search" name="words" placeholder="0.7843" aria-label="A value, or some words">
<select name="paper" aria-label="Paper"><option value="">every paper</option></select>
<select name="verdict" aria-label="Verdict"><option value="">every verdict</option></select>
<output name="count" aria-live="polite"></output>
</form>
<div class="scrolls"><table id="numbers" class="tex2jax_ignore mathjax_ignore">
<thead><tr><th>Printed</th><th>Re-run</th><th>Verdict</th><th>Place</th><th>Why</th></tr></thead>
<tbody></tbody></table></div>
<button type="button" id="more">Show all</button>
<script type="application/json" id="results">{results}</script>
<script src="_static/finder.js"></script>
```
"""


def finder_page(stored: Mapping[str, Path]) -> str:
    """The page, in Markdown, with the ledger from each paper's folder inside it."""
    ledgers = [
        pd.read_csv(folder / "ledger.csv", dtype=str, keep_default_na=False).assign(paper=paper)
        for paper, folder in stored.items()
    ]
    # The first release's ledgers have no evidence.
    rows = pd.concat(ledgers).reindex(columns=[*FIELDS, "evidence", "note"]).fillna("")
    rows["rerun"] = [f"{float(value):.4g}" if value else "" for value in rows.rerun]
    rows["why"] = (rows.evidence + "; " + rows.note).str.strip("; ")
    listed = json.dumps(rows[FIELDS].to_numpy().tolist(), separators=(",", ":"))
    return PAGE.format(results=listed.replace("<", "\\u003c"))
