"""Tables as HTML, CSV and LaTeX. A label is text, in which dollar signs may mark formulas."""

from __future__ import annotations

import math
import re
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._text.markup import as_html
from . import grid_html
from .document import Document
from .grid import Block, Grid, Heading
from .grid_latex import tabulars
from .ledger_words import digits_for
from .style import VERDICT_LOOK

STEADY_DIGITS = 11  # those on which all processors agree
NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


def _has_labels(frame: pd.DataFrame) -> bool:
    """Whether the index does more than number the rows."""
    return frame.index.names != [None] or not pd.api.types.is_integer_dtype(frame.index)


def _flat(frame: pd.DataFrame) -> pd.DataFrame:
    """The index as ordinary columns, unless it only numbers the rows."""
    frame = frame.set_axis(
        [" ".join(map(str, c)) if isinstance(c, tuple) else str(c) for c in frame], axis=1
    )
    return frame.reset_index().rename(columns={"index": "row"}) if _has_labels(frame) else frame


def _text(value: Any, digits: int) -> str:
    if isinstance(value, float | np.floating):
        # At a tie, such as 0.125 to two digits, the last bit would decide. So it is dropped first.
        steady = float(f"{value + 0.0:.{max(digits, STEADY_DIGITS)}g}")
        return "" if math.isnan(value) else f"{steady:.{digits}g}"
    return str(value)


def as_rows(frame: pd.DataFrame, digits: int) -> list[list[str]]:
    """A table as text: its header, and then its rows."""
    flat = _flat(frame)
    return [
        list(flat.columns),
        *([_text(v, digits) for v in row] for row in flat.itertuples(index=False)),
    ]


def to_csv(frame: pd.DataFrame) -> str:
    """Six significant digits. Text that a spreadsheet would run gets a leading apostrophe."""

    def inert(text: str) -> str:
        runs = text.lstrip().startswith(("=", "+", "-", "@")) and not NUMBER.fullmatch(text)
        return "'" + text if runs and text != "-inf" else text

    cells = pd.DataFrame(as_rows(frame, 6)).map(inert)
    return cells.to_csv(index=False, header=False, lineterminator="\n")


def from_csv(path: Path) -> pd.DataFrame:
    """Read what :func:`to_csv` wrote, without the added apostrophes."""
    frame = pd.read_csv(path, dtype={"published": str})
    words = frame.select_dtypes(exclude=["number", "bool"]).columns
    # In a column of words, "None" and "NA" are words too, and no missing values.
    verbatim = pd.read_csv(path, dtype={"published": str}, keep_default_na=False, na_values=[""])
    frame[words] = verbatim[words]
    return frame.replace(r"^'(?=\s*[=+@-])", "", regex=True)


def _is_numeric(column: pd.Series) -> bool:
    """Numbers, or text that holds one in each cell, perhaps with a dagger."""
    if pd.api.types.is_numeric_dtype(column):
        return True
    texts = [str(cell).rstrip("†") for cell in column.dropna() if cell not in ("", "none")]
    return bool(texts) and all(map(NUMBER.fullmatch, texts))


def _heading(name: Any) -> Heading:
    levels = name if isinstance(name, tuple) else (name,)
    return tuple(str(level) for level in levels if level is not None and level != "") or ("",)


def as_grid(frame: pd.DataFrame, digits: int = 4) -> Grid:
    """A table with its columns grouped, and its repeated labels blank, as its MultiIndexes say."""
    names = frame.index.names if _has_labels(frame) else []
    numeric = [_is_numeric(column) for _, column in _flat(frame).items()]
    leading_text = numeric.index(True) if any(numeric) else 1
    return Grid(
        headings=[_heading(name) for name in (*names, *frame.columns)],
        blocks=[Block(as_rows(frame, digits)[1:])],
        numeric=numeric,
        stub=max(len(names), leading_text, 1),
        outline=max(len(names) - 1, 0),
    )


def to_latex(frame: pd.DataFrame) -> str:
    """One ``tabular`` or several, for the booktabs package, with four significant digits."""
    return tabulars(as_grid(frame))


def as_errata(frame: pd.DataFrame) -> pd.DataFrame:
    """A table of errata, marked so that its formulas are typeset, here or when joined to others."""
    marked = frame.copy()
    marked.attrs["errata_columns"] = list(frame)
    return marked


def to_tex_file(frame: pd.DataFrame) -> str:
    """What a table's LaTeX file holds: a grid, unless the table is marked as errata."""
    marked = frame.attrs.get("errata_columns")
    if not marked or not set(marked) <= set(frame):  # a mere extract inherits the mark too
        return to_latex(frame).strip() + "\n"
    document = Document()
    document.errata(frame)
    return document.latex_body()


def to_html(frame: pd.DataFrame, digits: int = 4) -> str:
    """Every row and column, so that nbval sees them all."""
    return grid_html.for_notebook(as_grid(frame, digits))


def folded(html: str, label: str) -> str:
    """Something that opens on a click, in JupyterLab and in the book alike."""
    start = '<summary class="tex2jax_ignore mathjax_ignore" style="cursor:pointer">'
    return f"<details>{start}{as_html(label)}</summary>{html}</details>"


def comparison_html(cells: pd.DataFrame) -> str:
    """A paper's table in its own layout: the printed value, the re-run, and what would pass."""
    rows, columns = (list(dict.fromkeys(cells[name])) for name in ("row", "column"))

    def cell(entry: Any) -> str:
        low, high = getattr(entry, "pass_low", np.nan), getattr(entry, "pass_high", np.nan)
        width = 2 * np.fmin(entry.rerun - low, high - entry.rerun)
        sign = VERDICT_LOOK[entry.verdict].sign
        top = f"{escape(entry.published)}&nbsp;{sign}" if entry.published else "not printed"
        known = (
            text for text in (entry.note, getattr(entry, "evidence", "")) if isinstance(text, str)
        )
        # By these attributes the book's finder leads to the cell.
        place = (f' data-{n}="{escape(getattr(entry, n))}"' for n in ("table", "row", "column"))
        attributes = "".join(place) if entry.published else ""
        lines = [f'<b{attributes} title="{escape("; ".join(filter(None, known)))}">{top}</b>']
        lines.append(digits_for(entry.rerun, width))
        if not np.isnan(width):
            lines.append(
                f"<small>{digits_for(low, width)} to&nbsp;{digits_for(high, width)}</small>"
            )
        if not np.isnan(entry.with_slip):
            lines.append(f"<i>{digits_for(entry.with_slip, width)}</i>")
        return "<br>".join(lines)

    texts = {(entry.row, entry.column): cell(entry) for entry in cells.itertuples()}
    body = [[as_html(row), *(texts.get((row, column), "") for column in columns)] for row in rows]
    signs = ", ".join(
        f"{VERDICT_LOOK[v].sign}&nbsp;{v}" for v in VERDICT_LOOK if v in set(cells.verdict)
    )
    key = "Each cell has the <b>printed</b> number, the re-run, and the range that would pass"
    if cells.with_slip.notna().any():
        key += "; then, <i>in italics</i>, the value under the named procedure"
    grid = Grid(
        [(text,) for text in ("", *columns)], [Block(body)], [False] + [True] * len(columns)
    )
    table = grid_html.for_notebook(grid, write=str)  # its cells are HTML already
    return f"<p><small>{key}. {signs}.</small></p>{table}"


def own_results(cells: pd.DataFrame) -> pd.DataFrame:
    """Results in the layout of a paper's table, each with any Monte Carlo error."""
    texts = [
        f"{cell.rerun:.4g} ± {cell.mcse:.2g}" if cell.mcse else f"{cell.rerun:.4g}"
        for cell in cells.itertuples()
    ]
    wide = cells.assign(text=texts).pivot(index="row", columns="column", values="text")
    return wide.loc[cells.row.unique(), cells.column.unique()].rename_axis("").fillna("")


def side_by_side(cells: pd.DataFrame) -> pd.DataFrame:
    """The same table for export: printed, re-run and error columns under each heading."""
    parts = {"published": "printed", "rerun": "re-run", "mcse": "mcse"}
    wide = cells.pivot(index="row", columns="column", values=list(parts))
    columns = {(c, parts[p]): wide[p, c] for c in dict.fromkeys(cells.column) for p in parts}
    return pd.DataFrame(columns).loc[list(dict.fromkeys(cells.row))].infer_objects()
