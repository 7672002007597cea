"""A short document, written once, and set as one offline HTML page and as LaTeX."""

from __future__ import annotations

import base64
import re
from html import escape
from typing import NamedTuple

import pandas as pd

from .._text.markup import as_html
from .._text.mathml import mathml
from . import grid_html, grid_latex, latex_writer
from .grid import GAP, SHORT, Grid, panels, widths
from .latex_writer import with_maths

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
h1 {{ font-size: 1.5em; line-height: 1.25 }} p, h1, h2, h3, pre {{ overflow-wrap: break-word }}
.decision {{ border: 1.5px solid #444; padding: 0 0.8em; margin: 0.8em 0 }}
.whole {{ margin: 1.2em 0 }}
figure {{ margin: 0.8em 0; text-align: center }} figcaption {{ font-size: 14px; text-align: left }}
.grid table {{ font-size: 12.5px !important; font-variant-numeric: tabular-nums; margin: 0.5em 0 }}
.grid table {{ border-top: 1.5px solid; border-bottom: 1.5px solid }}
.grid tbody {{ border-top: 1px solid #888 }}
.grid :is(td, th) {{ border: 0; padding: 1px 0.4em !important }}
.grid td {{ text-align: right; white-space: nowrap; vertical-align: top }}
.grid :is(.label, .text) {{ text-align: left }}
.grid .text {{ white-space: normal; overflow-wrap: break-word; max-width: 40em }}
@page {{ size: A4; margin: 15mm }}
@media print {{
body {{ font-size: 12.5px; line-height: 1.35; max-width: none; padding: 0 }} p {{ margin: 0.5em 0 }}
h1 {{ margin-top: 0 }} h2 {{ font-size: 1.2em; margin: 0.7em 0 0.3em }} h3 {{ font-size: 1.05em }}
h1, h2, h3, .caption {{ break-after: avoid }} .small, figcaption {{ font-size: 11px }}
figure, tr, .decision, .formula, .whole, .short {{ break-inside: avoid }}
.goes-on {{ break-before: avoid }} figure img {{ max-height: 95mm }}
hr {{ break-after: page; border: 0; margin: 0 }} div {{ overflow: visible !important }}
.grid table {{ font-size: var(--on-paper) !important; line-height: 1.25 }}
.grid :is(td, th) {{ padding: 0 0.4em !important }}
}}
</style></head><body>
{body}
</body></html>
"""
ARTICLE = r"""\documentclass{article}
\usepackage{booktabs,graphicx}
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt}
\raggedbottom
\sloppy
\begin{document}
%s
\end{document}
"""
REPORT = ARTICLE.replace(
    "graphicx}", "graphicx,longtable}\n" r"\usepackage[a4paper,margin=2cm]{geometry}"
)
PLAIN_PATH = re.compile(r"[A-Za-z0-9_./ -]+")  # TeX would act on other signs in a path
LINE = 119  # digits of a table's type that fit across a report's page
# In pixels: the width of A4 within its margins, and the largest type of a table there.
PAPER_WIDTH, LARGEST_TYPE = 680, 10
WIDEST_DIGIT = 0.66  # of the type's size, in any usual font


class Picture(NamedTuple):
    """A figure, and the path of its PNG file from the folder of the report."""

    png: bytes
    path: str
    caption: str
    description: str


def _html_grid(grid: Grid, line: float) -> str:
    """A table in parts, each of which fits a printed page, in smaller type if it must."""
    parts, kind = [], "grid short" if len(grid.column(0)) <= SHORT else "grid"
    for panel in panels(grid, line):
        digits = sum(width + GAP for width in widths(panel, line)[0])
        size = min(int(2 * PAPER_WIDTH / (WIDEST_DIGIT * digits)) / 2, LARGEST_TYPE)
        table = grid_html.table(panel, is_styled=True)
        parts.append(f'<div class="{kind}" style="--on-paper:{size:g}px">{table}</div>')
    return "\n".join(parts)


class Document:
    """Parts in order. In each text, dollar signs may mark formulas."""

    def __init__(self) -> None:
        self._html: list[str] = []
        self._latex: list[str] = []

    def heading(self, text: str, level: int) -> None:
        """Add the title (level 1), a section or a subsection."""
        self._html.append(f"<h{level}>{as_html(text)}</h{level}>")
        command = ("section", "subsection", "subsubsection")[level - 1]
        self._latex.append(rf"\{command}*{{\raggedright {with_maths(text)}}}")

    def paragraph(self, text: str, lead: str = "", small: bool = False) -> None:
        """Add a paragraph, after a few words in bold."""
        start = '<p class="small">' if small else "<p>"
        self._html.append(f"{start}<b>{as_html(lead)}</b> {as_html(text)}</p>")
        bold = rf"\textbf{{{with_maths(lead)}}} " if lead else ""
        latex = bold + with_maths(text)
        self._latex.append(rf"{{\small\parskip=2pt {latex}\par}}" if small else latex)

    def box(self, texts: list[str], lead: str) -> None:
        """Add some paragraphs in a frame, after a few words in bold."""
        inner = Document()
        for number, text in enumerate(texts):
            inner.paragraph(text, "" if number else lead)
        self._html.append(f'<div class="decision">{inner.html_body()}</div>')
        frame = r"{\setlength{\fboxsep}{6pt}\fbox{\parbox{\dimexpr\linewidth-13pt}{%s}}\par}"
        self._latex.append(frame % inner.latex_body().strip())

    def command(self, text: str) -> None:
        """Add a line to be typed into a shell."""
        self._html.append(f"<pre>{escape(text)}</pre>")
        self._latex.append(rf"{{\raggedright\ttfamily {latex_writer.typed(text)}\par}}")

    def picture(self, picture: Picture) -> None:
        """Add a figure. The page holds it, and the LaTeX reads it from its file, if it can."""
        source = "data:image/png;base64," + base64.b64encode(picture.png).decode()
        self._html.append(
            f'<figure><img alt="{escape(picture.description)}" src="{source}">\n'
            f"<figcaption>{as_html(picture.caption)}</figcaption></figure>"
        )
        shown = rf"\fbox{{\small The picture belongs at {with_maths(picture.path)}}}"
        if PLAIN_PATH.fullmatch(picture.path):
            size = r"width=0.9\linewidth,height=9cm,keepaspectratio"
            found = rf"\includegraphics[{size}]{{{picture.path}}}"
            shown = rf"\IfFileExists{{{picture.path}}}{{{found}}}{{{shown}}}"
        self._latex.append(
            rf"\begin{{minipage}}{{\linewidth}}{{\centering {shown}\par}}"
            f"\n\\small {with_maths(picture.caption)}\\end{{minipage}}"
        )

    def new_page(self) -> None:
        """Start a new page on paper, and draw a rule on a screen."""
        self._html.append("<hr>")
        self._latex.append(r"\clearpage")

    def grid(self, grid: Grid) -> None:
        """Add a table that may run over several pages."""
        self._html.append(_html_grid(grid, LINE))
        self._latex.append(grid_latex.longtables(grid, LINE))

    def whole_grid(self, grid: Grid, lead: str) -> None:
        """Add a table that stays on one page if it can, with its caption and its notes."""
        caption = f'<p class="caption"><b>{as_html(lead)}</b> {as_html(grid.caption)}</p>'
        notes = "".join(f'<p class="small">{as_html(note)}</p>\n' for note in grid.notes)
        table = _html_grid(grid, grid_latex.SHRUNK_LINE)
        self._html.append(f'<div class="whole">{caption}\n{table}\n{notes}</div>')
        head = rf"\textbf{{{with_maths(lead)}}} {with_maths(grid.caption)}\par\smallskip"
        for part in grid_latex.whole_parts(grid):
            lines = r"\medskip\begin{minipage}{\linewidth}", head, part, r"\end{minipage}"
            self._latex.append("\n".join(lines))
            head = ""

    def errata(self, errata: pd.DataFrame) -> None:
        """Add each formula that differs, typeset as printed and as derived."""
        for row in errata.itertuples():
            self.paragraph(row.effect, f"{getattr(row, 'paper', '')} {row.equation}.".strip())
            for label, source in ("In our copy", row.printed), ("Derived", row.right):
                maths = mathml(source, display=True)
                self._html.append(f'<div class="formula">{label}: {maths}</div>')
                line = rf"{label}: $\displaystyle {latex_writer.formula(source)}$"
                self._latex.append(rf"{{\raggedright\small {line}\par}}")

    def html_body(self) -> str:
        """The parts, to go inside a page."""
        return "\n".join(self._html)

    def html(self, title: str) -> str:
        """A whole page. Its formulas are MathML, which a browser sets with no script or network."""
        return PAGE.format(title=escape(title), body=self.html_body())

    def latex_body(self) -> str:
        """The parts, to go inside another document."""
        return "\n\n".join(part.strip() for part in self._latex) + "\n"

    def latex(self) -> str:
        """A whole article."""
        return REPORT % self.latex_body()
