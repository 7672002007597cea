"""A grid as LaTeX that fits its page, for the booktabs package."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from .grid import (
    DASH,
    GAP,
    SHORT,
    Block,
    Grid,
    Span,
    heading_rows,
    length,
    own_heading_rows,
    paddings,
    panels,
    room,
    widths,
    without_repeats,
)
from .latex_writer import escaped, with_maths

# A plain article's line is 345 points wide. In small type that is about 80 digits.
LINE, LINE_AT_FULL_SIZE, DIGIT = 79, 62, 4.25
PAGE = 46  # lines in one tabular, which LaTeX cannot break
SCRIPT_DIGIT = 4.0  # points, in the type of a long table
SHRUNK_LINE = 125  # a table that should stay whole is scaled down from at most so many digits
SMALL = r"\footnotesize\setlength{\tabcolsep}{3pt}"
SHRINK = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}"


class _Writer:
    """The lines of one table, whose columns share out a line. Each comes with its height."""

    def __init__(self, grid: Grid, line: float, digit: float = DIGIT) -> None:
        least, full = widths(grid, line)
        needs = [most - width for width, most in zip(least, full, strict=True)]
        spare = max(line - sum(least) - GAP * len(least), 0)
        share = min(spare / (sum(needs) or 1), 1)
        self.grid, self.digit = grid, digit
        self.widths = [width + share * need for width, need in zip(least, needs, strict=True)]
        self.kinds = "".join("lr"[is_numeric] for is_numeric in grid.numeric)
        self.padding = [
            paddings(grid.column(j)) if k == "r" else {} for j, k in enumerate(self.kinds)
        ]

    def _wrapped(self, span: Span, place: str, ragged: str) -> tuple[str, int]:
        width = room(self.widths, span.columns)
        if length(span.text) <= width + 0.01:
            return with_maths(span.text), 1
        text = with_maths(" ".join(span.text.split()), longest=max(int(width / 1.1), 8))
        box = rf"\parbox[{place}]{{{width * self.digit:.0f}pt}}{{\{ragged} {text}\strut}}"
        return box, int(length(span.text) / width) + 1

    def _cell(self, text: str, j: int) -> tuple[str, int]:
        if self.kinds[j] == "l":
            return self._wrapped(Span(text, range(j, j + 1)), "t", "raggedright")
        if text.startswith(DASH):
            return rf"\multicolumn{{1}}{{c}}{{{with_maths(text)}}}", 1
        number = re.sub(r"(?<![\w$}])-(?=[\d.]|inf)", "$-$", with_maths(text))
        padding = self.padding[j].get(text)
        return number + (rf"\phantom{{{escaped(padding)}}}" if padding else ""), 1

    def row(self, cells: Sequence[str]) -> tuple[str, int]:
        texts, heights = zip(*(self._cell(text, j) for j, text in enumerate(cells)), strict=True)
        return " & ".join(texts) + r" \\", max(heights)

    def _heading(self, spans: Sequence[Span], is_last: bool) -> tuple[str, int]:
        cells, rules, height = [], "", 1
        for span in spans:
            is_left = is_last and self.kinds[span.columns[0]] == "l"
            text, lines = self._wrapped(span, "b", "raggedright" if is_left else "centering")
            is_bare = is_left or (not text and len(span.columns) == 1)
            cells.append(
                text if is_bare else rf"\multicolumn{{{len(span.columns)}}}{{c}}{{{text}}}"
            )
            height = max(height, lines)
            if text and not is_last:
                rules += rf" \cmidrule(lr){{{span.columns[0] + 1}-{span.columns[-1] + 1}}}"
        return " & ".join(cells) + r" \\" + rules, height

    def head(self) -> tuple[str, int]:
        rows = heading_rows(self.grid.headings)
        lines = [self._heading(spans, spans is rows[-1]) for spans in rows]
        return "\n".join([r"\toprule", *(text for text, _ in lines)]), sum(n for _, n in lines)

    def block_head(self, block: Block) -> tuple[str, int]:
        title = [[Span(block.title, range(len(self.kinds)))]] if block.title else []
        lines = [self._heading(spans, False) for spans in title + own_heading_rows(block)]
        return "\n".join([r"\midrule", *(text for text, _ in lines)]), sum(n for _, n in lines) + 1

    def bodies(self, page: float) -> Iterator[list[str]]:
        """The lines under the head, for each page. A new page repeats its block's head."""
        lines: list[str] = []
        used = 0
        for block in self.grid.blocks:
            top, top_height = self.block_head(block)
            above = None
            for row in block.rows:
                if lines and used + self.row(row)[1] + (0 if above else top_height) > page:
                    yield lines
                    lines, used, above = [], 0, None
                if not above:
                    lines.append(top)
                    used += top_height
                text, height = self.row(without_repeats(row, above, self.grid.outline))
                lines.append(text)
                used, above = used + height, row
        yield lines


def _tabulars(grid: Grid, line: float, page: float) -> list[str]:
    parts = []
    for panel in panels(grid, line):
        writer = _Writer(panel, line)
        head, height = writer.head()
        start, end = rf"\begin{{tabular}}{{{writer.kinds}}}", "\\bottomrule\n\\end{tabular}"
        parts += ["\n".join([start, head, *body, end]) for body in writer.bodies(page - height)]
    return parts


def tabulars(grid: Grid) -> str:
    """One ``tabular``. A table that is too large is set in small type, and is cut into several."""
    if not grid.headings:
        return ""
    _, full = widths(grid, LINE)
    if sum(full) + 2.4 * len(full) <= LINE_AT_FULL_SIZE and len(grid.column(0)) < 0.75 * PAGE:
        return "".join(_tabulars(grid, LINE, float("inf"))) + "\n"
    parts = "\n\\par\\medskip\\noindent\n".join(_tabulars(grid, LINE, PAGE))
    return f"{{{SMALL}\\noindent\n{parts}\n\\par}}\n"


def whole_parts(grid: Grid) -> list[str]:
    """A table that is scaled to its line before it is ever cut. The last part has the notes."""
    note_lines = sum(int(length(text) / LINE) + 1 for text in (grid.caption, *grid.notes))
    page = max(PAGE + 8 - note_lines, PAGE / 2)
    parts = [f"{SMALL}\n{SHRINK}{{%\n{part}}}" for part in _tabulars(grid, SHRUNK_LINE, page)]
    notes = "".join(f"{with_maths(note)}\\par\n" for note in grid.notes)
    parts[-1] += f"\n\\par\\smallskip\\raggedright\\setlength{{\\parskip}}{{1pt}}\n{notes}".rstrip()
    return parts


def floats(grid: Grid) -> str:
    """A ``table`` with its caption and notes, to paste into a paper."""
    first, *others = whole_parts(grid)
    heads = [rf"\caption{{{with_maths(grid.caption)}}}\smallskip"]
    heads += [r"\tablename~\thetable, continued\par\smallskip"] * len(others)
    start = "\\begin{table}[htbp]\n\\providecommand{\\resizebox}[3]{#3}\\centering"
    tables = (
        f"{start}\n{head}\n{part}\n\\end{{table}}\n"
        for head, part in zip(heads, [first, *others], strict=True)
    )
    return "% Needs booktabs, and graphicx to fit a narrow page.\n" + "".join(tables)


def longtables(grid: Grid, line: float) -> str:
    """A table that runs over pages, though not between the rows that share a label."""
    parts = []
    for panel in panels(grid, line):
        writer = _Writer(panel, line, SCRIPT_DIGIT)
        (body,) = writer.bodies(float("inf"))
        head = writer.head()[0] + r" \midrule \endhead \bottomrule \endfoot"
        lines = [text.removeprefix(r"\midrule") for text in body[:1]] + body[1:]
        for k, below in enumerate(lines[1:]):
            goes_on = len(lines) <= SHORT or (panel.outline and below.startswith(" & "))
            lines[k] += "*" if goes_on and lines[k].endswith(r"\\") else ""
        parts += [rf"\begin{{longtable}}[l]{{{writer.kinds}}}", head, *filter(None, lines)]
        parts.append(r"\end{longtable}")
    start = (
        r"{\scriptsize\setlength{\tabcolsep}{3pt}\setlength{\LTpre}{4pt}\setlength{\LTpost}{4pt}"
    )
    return "\n".join([start, *parts, "}"])
