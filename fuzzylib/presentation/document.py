"""A short document, written once, and set as one offline HTML page and as LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from html import escape

import pandas as pd
from latex2mathml.converter import convert

from . import latex_writer

Rows = Sequence[Sequence[str]]

PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 52rem; margin: auto; padding: 1rem }}
table {{ border-collapse: collapse; margin: 1rem 0; font-size: 14px !important; border: 0 }}
td, th {{ border: 0; border-bottom: 1px solid #ddd; padding: 3px 10px !important }}
img {{ max-width: 100% }} pre {{ white-space: pre-wrap }} .anchor-link {{ display: none }}
.formula, .grid {{ overflow-x: auto }} .formula {{ padding: 0.3em 1em }} math {{ font-size: 1.1em }}
menclose {{ border: 1.5px solid #A33A00; padding: 2px }}
.small {{ font-size: 14px; margin: 0.3em 0 }}
.grid table {{ font-size: 12.5px !important }} .grid tbody {{ border-top: 1px solid #bbb }}
.grid :is(td, th) {{ border: 0; padding: 1px 6px !important; text-align: right }}
.grid td {{ white-space: nowrap; vertical-align: top }} .grid tr + tr {{ color: #444 }}
.grid .label {{ text-align: left; white-space: normal; color: black }}
</style></head><body>
{body}
</body></html>
"""
ARTICLE = r"""\documentclass{article}
\usepackage{booktabs}
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt}
\raggedbottom
\sloppy
\begin{document}
%s
\end{document}
"""
REPORT = ARTICLE.replace(
    r"\usepackage{booktabs}",
    r"\usepackage{booktabs,longtable}" "\n" r"\usepackage[a4paper,margin=2cm]{geometry}",
)
GRID_WIDTH = 125  # digits of a grid's type that fit across a report's page
LABEL_WIDTH = 30


def _with_maths(text: str) -> str:
    parts = re.split(r"\$([^$]+)\$", text)
    return "".join(convert(part) if i % 2 else escape(part) for i, part in enumerate(parts))


def _html_group(rows: Rows) -> str:
    lines = ["".join(f"<td>{escape(cell)}</td>" for cell in row[1:]) for row in rows]
    lines[0] = f'<td class="label" rowspan="{len(rows)}">{escape(rows[0][0])}</td>{lines[0]}'
    return "<tbody>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</tbody>"


def _latex_group(rows: Rows, label_width: float) -> str:
    """Rows that stay on one page. Their label may wrap down beside them."""
    label = latex_writer.escaped(rows[0][0])
    box = rf"\parbox[t]{{{4 * label_width:.0f}pt}}{{\raggedright {label}\strut}}"
    lines = [" & ".join(["", *map(latex_writer.escaped, row[1:])]) for row in rows]
    lines[0] = (rf"\smash{{{box}}}" if len(rows) > 1 else box) + lines[0]
    return " \\\\*\n".join(lines) + (r" \\ \addlinespace[3pt]" if len(rows) > 1 else r" \\")


def _latex_grids(header: Sequence[str], groups: Sequence[Rows], repeated: int) -> Iterator[str]:
    """One long table, or several if the columns do not fit across the page."""
    columns = list(zip(*(row for rows in groups for row in rows), strict=True))
    widths = [
        max(map(latex_writer.length, (*column, *heading.split())))
        for heading, column in zip(header, columns, strict=True)
    ]
    spare = GRID_WIDTH - sum(widths[1:]) - latex_writer.GAP * len(widths)
    lines_down = max(len(groups[0]) - 1, 1)
    widths[0] = min(widths[0], max(spare, min(widths[0] / lines_down, LABEL_WIDTH), 12))
    panels = list(latex_writer.panels(widths, repeated, GRID_WIDTH))
    if len(panels) == 2 and len(panels[1]) == repeated + 1:  # leave no column on its own
        middle = (len(widths) + repeated + 1) // 2
        panels = [panels[0][:middle], [*range(repeated), *range(middle, len(widths))]]
    for panel in panels:
        stacked = (
            r"\\".join(map(latex_writer.escaped, _wrapped(header[j], widths[j]))) for j in panel
        )
        headings = " & ".join(rf"\shortstack[r]{{{text}\strut}}" for text in stacked)
        body = (_latex_group([[row[j] for j in panel] for row in g], widths[0]) for g in groups)
        yield "\n".join(
            [
                r"{\scriptsize\setlength{\tabcolsep}{3pt}\setlength{\LTpre}{4pt}\setlength{\LTleft}{0pt}",
                rf"\begin{{longtable}}{{l{'r' * (len(panel) - 1)}}}",
                rf"\toprule {headings} \\ \midrule \endhead \bottomrule \endfoot",
                *body,
                r"\end{longtable}}",
            ]
        )


def _wrapped(heading: str, width: float) -> list[str]:
    lines = [""]
    for word in heading.split():
        if lines[-1] and latex_writer.length(f"{lines[-1]} {word}") > width:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".strip()
    return lines


class Document:
    """Parts in order. In headings and paragraphs, dollar signs mark formulas."""

    def __init__(self) -> None:
        self._html: list[str] = []
        self._latex: list[str] = []

    def heading(self, text: str, level: int) -> None:
        """Add the title (level 1), a section or a subsection."""
        self._html.append(f"<h{level}>{_with_maths(text)}</h{level}>")
        command = ("section", "subsection", "subsubsection")[level - 1]
        self._latex.append(rf"\{command}*{{{latex_writer.with_maths(text)}}}")

    def paragraph(self, text: str, lead: str = "", small: bool = False) -> None:
        """Add a paragraph, after a few words in bold."""
        start = '<p class="small">' if small else "<p>"
        self._html.append(f"{start}<b>{_with_maths(lead)}</b> {_with_maths(text)}</p>")
        bold = rf"\textbf{{{latex_writer.with_maths(lead)}}} " if lead else ""
        latex = bold + latex_writer.with_maths(text)
        self._latex.append(rf"{{\small\parskip=2pt {latex}\par}}" if small else latex)

    def new_page(self) -> None:
        """Start a new page on paper, and draw a rule on a screen."""
        self._html.append("<hr>")
        self._latex.append(r"\clearpage")

    def grid(self, header: Sequence[str], groups: Sequence[Rows], repeated: int = 1) -> None:
        """Add a table of groups of rows. The first cell of a group labels all of it.

        If the table has to be cut to fit a page, each part starts with ``repeated`` columns.
        """
        headings = "".join(f"<th>{escape(text)}</th>" for text in header[1:])
        top = f'<thead><tr><th class="label">{escape(header[0])}</th>{headings}</tr></thead>'
        body = "\n".join(map(_html_group, groups))
        self._html.append(f'<div class="grid"><table>{top}\n{body}</table></div>')
        self._latex += _latex_grids(header, groups, repeated)

    def errata(self, errata: pd.DataFrame) -> None:
        """Add each formula that differs, typeset as printed and as derived."""
        for row in errata.itertuples():
            self.paragraph(row.effect, f"{getattr(row, 'paper', '')} {row.equation}.".strip())
            for label, source in ("In our copy", row.printed), ("Derived", row.right):
                maths = convert(rf"\displaystyle {source}")
                self._html.append(f'<div class="formula">{label}: {maths}</div>')
                line = rf"{label}: $\displaystyle {latex_writer.formula(source)}$"
                self._latex.append(rf"{{\raggedright\small{latex_writer.BOXED} {line}\par}}")

    def html(self, title: str) -> str:
        """A whole page. Its formulas are MathML, which a browser sets with no script or network."""
        return PAGE.format(title=escape(title), body="\n".join(self._html))

    def latex_body(self) -> str:
        """The parts, to go inside another document."""
        return "\n\n".join(part.strip() for part in self._latex) + "\n"

    def latex(self) -> str:
        """A whole article."""
        return REPORT % self.latex_body()
