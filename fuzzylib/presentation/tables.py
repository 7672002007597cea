"""Tables as HTML, CSV and LaTeX. A label is always text, never markup or a formula."""

from __future__ import annotations

import re
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .latex import tabulars
from .style import VERDICT_LOOK

SHORT_LABEL = 22  # characters; a column of such labels is never wrapped
NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


def _flat(frame: pd.DataFrame) -> pd.DataFrame:
    """The index as ordinary columns, unless it only numbers the rows."""
    frame = frame.set_axis(
        [" ".join(map(str, c)) if isinstance(c, tuple) else str(c) for c in frame], axis=1
    )
    plain = frame.index.names == [None] and pd.api.types.is_integer_dtype(frame.index)
    return frame if plain else frame.reset_index().rename(columns={"index": "row"})


def _text(value: Any, digits: int) -> str:
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else f"{value + 0.0:.{digits}g}"
    return str(value)


def _cells(frame: pd.DataFrame, digits: int) -> list[list[str]]:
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

    cells = pd.DataFrame(_cells(frame, 6)).map(inert)
    return cells.to_csv(index=False, header=False, lineterminator="\n")


def from_csv(path: Path) -> pd.DataFrame:
    """Read what :func:`to_csv` wrote, without the added apostrophes."""
    frame = pd.read_csv(path, dtype={"published": str})
    return frame.replace(r"^'(?=\s*[=+@-])", "", regex=True)


def _is_numeric(column: pd.Series) -> bool:
    """Numbers, or text that holds one in each cell, perhaps with a dagger."""
    if pd.api.types.is_numeric_dtype(column):
        return True
    texts = [str(cell).rstrip("†") for cell in column.dropna() if cell not in ("", "none")]
    return bool(texts) and all(map(NUMBER.fullmatch, texts))


def _numeric(frame: pd.DataFrame) -> list[bool]:
    return [_is_numeric(column) for _, column in _flat(frame).items()]


def to_latex(frame: pd.DataFrame) -> str:
    """One ``tabular`` or several, for the booktabs package, with four significant digits."""
    numeric = _numeric(frame)
    labels = max([*numeric, True].index(True) if any(numeric) else 1, 1)
    return tabulars(_cells(frame, 4), "".join("lr"[is_number] for is_number in numeric), labels)


def _html(header: list[str], rows: list[list[str]], numeric: list[bool]) -> str:
    def alignment(column: int) -> str:
        if numeric[column]:
            return "right"
        short = all(len(row[column]) <= SHORT_LABEL for row in (header, *rows))
        return "left;white-space:nowrap" if short else "left"

    styles = [
        f' style="text-align:{alignment(column)};vertical-align:top;padding:2px 4px"'
        for column in range(len(header))
    ]

    def line(tag: str, cells: list[str]) -> str:
        pairs = zip(styles, cells, strict=True)
        return (
            "<tr>" + "".join(f"<{tag}{style}>{cell}</{tag}>" for style, cell in pairs) + "</tr>\n"
        )

    return (
        '<div class="tex2jax_ignore mathjax_ignore" style="overflow-x:auto;margin:0.8em 0">'
        '<table class="dataframe" '
        f'style="font-size:{11 if len(header) > 9 else 12}px;table-layout:auto">'
        f"<thead>{line('th', header)}</thead><tbody>\n"
        f"{''.join(line('td', row) for row in rows)}</tbody></table></div>"
    )


def to_html(frame: pd.DataFrame, digits: int = 4) -> str:
    """Every row and column, so that nbval sees them all."""
    header, *rows = ([escape(text) for text in row] for row in _cells(frame, digits))
    return _html(header, rows, _numeric(frame))


def with_error(value: float, error: float) -> str:
    """A value to the digits that its Monte Carlo error supports."""
    if not error > 1e-12 * abs(value):
        return f"{value:.4g}" if np.isfinite(value) else "none"
    decimals = max(-int(np.floor(np.log10(error / 3))), 0)
    if error >= 1000:
        return f"{value:.1e} ±{error:.0e}"
    return f"{value:z.{decimals}f} ±{error:.{decimals}f}"


def comparison_html(cells: pd.DataFrame) -> str:
    """A paper's table in its own layout: the printed value, and under it the re-run."""

    rows, columns = (list(dict.fromkeys(cells[name])) for name in ("row", "column"))

    def cell(entry: Any) -> str:
        look, rerun = VERDICT_LOOK[entry.verdict], with_error(entry.rerun, entry.mcse)
        rerun = rerun.replace(" ", "<br>" if len(columns) > 5 else "&nbsp;")
        top = f"{escape(entry.published)}&nbsp;{look.sign}" if entry.published else "not printed"
        slip = "" if np.isnan(entry.with_slip) else f"<br><i>slip:&nbsp;{entry.with_slip:.4g}</i>"
        return f'<b title="{escape(entry.note)}">{top}</b><br>{rerun}{slip}'

    texts = {(entry.row, entry.column): cell(entry) for entry in cells.itertuples()}
    body = [[escape(row), *(texts.get((row, column), "") for column in columns)] for row in rows]
    signs = ", ".join(
        f"{VERDICT_LOOK[v].sign}&nbsp;{v}" for v in VERDICT_LOOK if v in set(cells.verdict)
    )
    key = f"<b>Printed</b> above; re-run, with its Monte Carlo error if it has one, below. {signs}."
    table = _html(["", *map(escape, columns)], body, [False] + [True] * len(columns))
    return f"<p><small>{key}</small></p>{table}"


def side_by_side(cells: pd.DataFrame) -> pd.DataFrame:
    """The same table for export: printed, re-run and error columns under each heading."""
    parts = {"published": "printed", "rerun": "re-run", "mcse": "mcse"}
    wide = cells.pivot(index="row", columns="column", values=list(parts))
    columns = {f"{c} {parts[p]}": wide[p, c] for c in dict.fromkeys(cells.column) for p in parts}
    return pd.DataFrame(columns).loc[list(dict.fromkeys(cells.row))].infer_objects()
