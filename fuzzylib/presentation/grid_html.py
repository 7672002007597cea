"""A grid as HTML. Its styles are inline, because a notebook's output has no style sheet."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from .._text.markup import as_html
from .grid import (
    DASH,
    Block,
    Grid,
    Span,
    heading_rows,
    length,
    own_heading_rows,
    paddings,
    without_repeats,
)

SHORT_LABEL = 24  # digits; a column of such labels is never wrapped
FIGURE_SPACE, PUNCTUATION_SPACE = "\u2007", "\u2008"  # as wide as a digit, and as a full stop
CENTRED = '<td style="text-align:center;padding:2px 4px">'
RULE = "border-bottom:1px solid #888"


def _unseen(padding: str) -> str:
    return "".join(FIGURE_SPACE if c in "0e+†" else PUNCTUATION_SPACE for c in padding)


def _alignment(grid: Grid, j: int) -> str:
    if grid.numeric[j]:
        return "right"
    is_short = all(length(cell) <= SHORT_LABEL for cell in grid.column(j))
    return "left;white-space:nowrap" if is_short else "left"


def _heading_line(grid: Grid, spans: Sequence[Span], is_last: bool) -> str:
    cells = []
    for text, columns in spans:
        if is_last:
            style = "text-align:" + ("center" if grid.numeric[columns[0]] else "left")
        else:
            style = f"text-align:center;{RULE}" if text else "text-align:center"
        wide = f' colspan="{len(columns)}"' if len(columns) > 1 else ""
        style += ";vertical-align:bottom;padding:2px 4px"
        cells.append(f'<th{wide} style="{style}">{as_html(text)}</th>')
    return f"<tr>{''.join(cells)}</tr>\n"


def _block_head(grid: Grid, block: Block) -> str:
    title = [[Span(block.title, range(len(grid.headings)))]] if block.title else []
    return "".join(_heading_line(grid, spans, False) for spans in title + own_heading_rows(block))


def table(grid: Grid, write: Callable[[str], str] = as_html, is_styled: bool = False) -> str:
    """The table alone. ``write`` makes a cell's HTML. A page that ``is_styled`` has our classes."""
    columns = range(len(grid.headings))
    padding = [
        paddings(grid.column(j)) if grid.numeric[j] and write is as_html else {} for j in columns
    ]
    starts = []
    for alignment in (_alignment(grid, j) for j in columns):
        inline = f'<td style="text-align:{alignment};vertical-align:top;padding:2px 4px">'
        by_class = {"right": "<td>", "left": '<td class="text">'}.get(
            alignment, '<td class="label">'
        )
        starts.append(by_class if is_styled else inline)

    def line(cells: Sequence[str]) -> str:
        parts = (
            (CENTRED if cell.startswith(DASH) and grid.numeric[j] else starts[j])
            + f"{write(cell)}{_unseen(padding[j].get(cell, ''))}</td>"
            for j, cell in enumerate(cells)
        )
        start = '<tr class="goes-on">' if is_styled and grid.outline and not cells[0] else "<tr>"
        return f"{start}{''.join(parts)}</tr>\n"

    bodies = []
    for block in grid.blocks:
        pairs = zip(block.rows, [None, *block.rows], strict=False)
        rows = "".join(line(without_repeats(row, above, grid.outline)) for row, above in pairs)
        bodies.append(f"<tbody>\n{_block_head(grid, block)}{rows}</tbody>")
    lines = heading_rows(grid.headings)
    head = "".join(_heading_line(grid, spans, spans is lines[-1]) for spans in lines)
    size = 11 if len(columns) > 9 else 12
    style = f"font-size:{size}px;table-layout:auto;font-variant-numeric:tabular-nums"
    start = "<table>" if is_styled else f'<table class="dataframe" style="{style}">'
    return f"{start}<thead>{head}</thead>{''.join(bodies)}</table>"


def for_notebook(grid: Grid, lead: str = "", write: Callable[[str], str] = as_html) -> str:
    """The table between its caption, which follows a few words in bold, and its notes."""
    caption = f"<p><b>{as_html(lead)}</b> {as_html(grid.caption)}</p>" if lead else ""
    notes = f"<p><small>{'<br>'.join(map(as_html, grid.notes))}</small></p>" if grid.notes else ""
    return (
        '<div class="tex2jax_ignore mathjax_ignore" style="overflow-x:auto;margin:0.8em 0">'
        f"{caption}{table(grid, write)}{notes}</div>"
    )
