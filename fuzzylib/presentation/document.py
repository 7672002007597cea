"""A short document, written once, and set as one offline HTML page and as LaTeX."""

from __future__ import annotations

import re
from html import escape

import pandas as pd
from latex2mathml.converter import convert

from . import latex_writer, tables

PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 52rem; margin: auto; padding: 1rem }}
table {{ border-collapse: collapse; margin: 1rem 0; font-size: 14px !important; border: 0 }}
td, th {{ border: 0; border-bottom: 1px solid #ddd; padding: 3px 10px !important }}
img {{ max-width: 100% }} pre {{ white-space: pre-wrap }} .anchor-link {{ display: none }}
.formula {{ overflow-x: auto; padding: 0.3em 1em }} math {{ font-size: 1.1em }}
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


def _with_maths(text: str) -> str:
    parts = re.split(r"\$([^$]+)\$", text)
    return "".join(convert(part) if i % 2 else escape(part) for i, part in enumerate(parts))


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

    def paragraph(self, text: str, lead: str = "") -> None:
        """Add a paragraph, after a few words in bold."""
        self._html.append(f"<p><b>{_with_maths(lead)}</b> {_with_maths(text)}</p>")
        bold = rf"\textbf{{{latex_writer.with_maths(lead)}}} " if lead else ""
        self._latex.append(bold + latex_writer.with_maths(text))

    def table(self, frame: pd.DataFrame) -> None:
        """Add a table."""
        self._html.append(tables.to_html(frame))
        self._latex.append(tables.to_latex(frame))

    def errata(self, errata: pd.DataFrame) -> None:
        """Add each formula that differs, typeset as printed and as derived."""
        for row in errata.itertuples():
            self.paragraph(row.effect, f"{getattr(row, 'paper', '')} {row.equation}.".strip())
            for label, source in ("In our copy", row.printed), ("Derived", row.right):
                maths = convert(rf"\displaystyle {source}")
                self._html.append(f'<div class="formula">{label}: {maths}</div>')
                formula = latex_writer.formula(source)
                self._latex.append(
                    rf"{{\raggedright\small {label}: $\displaystyle {formula}$\par}}"
                )

    def html(self, title: str) -> str:
        """A whole page. Its formulas are MathML, which a browser sets with no script or network."""
        return PAGE.format(title=escape(title), body="\n".join(self._html))

    def latex_body(self) -> str:
        """The parts, to go inside another document."""
        return "\n\n".join(part.strip() for part in self._latex) + "\n"

    def latex(self) -> str:
        """A whole article."""
        return ARTICLE % self.latex_body()
