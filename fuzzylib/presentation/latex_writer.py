"""LaTeX that pdflatex can set within the width of a plain article, with booktabs alone."""

from __future__ import annotations

import re
import textwrap
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache

ESCAPES = {c: "\\" + c for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
    '"': r"\texttt{\char34}",
    "\n": " ",
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
}
ESCAPES |= {"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "æ": r"\ae{}", "œ": r"\oe{}", "ł": r"\l{}"}
SYMBOLS = {"±": "pm", "×": "times", "·": "cdot", "≤": "leq", "≥": "geq", "≠": "neq", "≈": "approx"}
SYMBOLS |= {"∞": "infty", "→": "to", "←": "gets", "∑": "sum", "∫": "int", "∂": "partial"}
SYMBOLS |= {"√": "surd", "∈": "in", "†": "dagger", "‡": "ddagger", "…": "ldots", "ℓ": "ell"}
MATHS = {c: rf"\{name}" for c, name in SYMBOLS.items()} | {"−": "-", "°": r"^\circ", "′": "'"}
ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
MATHS_ACCENTS = {"\u0302": "hat", "\u0303": "tilde", "\u0304": "bar"}

# A plain article's line is 345 points wide. In small type that is about 80 digits.
LINE, LINE_AT_FULL_SIZE, DIGIT = 79, 62, 4.25
GAP = 1.5  # between columns, in digits
PAGE = 46  # lines in one tabular, which LaTeX cannot break
NARROWEST_TEXT = 20
BOXED = r"\providecommand{\boxed}[1]{\fbox{$\displaystyle #1$}}"  # as amsmath has it


def _maths(letter: str) -> str | None:
    """A Greek letter or a symbol, as it is written between dollar signs."""
    words = unicodedata.name(letter, "").lower().replace("lamda", "lambda").split()
    if words[:1] != ["greek"] or "letter" not in words or words[-1] == "omicron":
        return MATHS.get(letter)
    if "small" in words:
        return "\\" + words[-1]
    return "\\" + words[-1].title() if letter in "ΓΔΘΛΞΠΣΥΦΨΩ" else None


def _letter(cluster: str) -> str:
    """One character with its accents. One that pdflatex has no form for becomes its code point."""
    kind, _, _ = unicodedata.decomposition(cluster[0]).partition(" ")
    base, *marks = list(unicodedata.normalize("NFKD", cluster))
    if kind in ("<super>", "<sub>") and not marks and (base.isalnum() or base in "+−"):
        return f"${'^' if kind == '<super>' else '_'}{{{_maths(base) or base}}}$"
    if maths := _maths(cluster[0]) or _maths(base):
        for mark in filter(MATHS_ACCENTS.__contains__, marks):
            maths = rf"\{MATHS_ACCENTS[mark]}{{{maths}}}"
        return f"${maths}$"
    if (base.isascii() and base.isprintable() or base in ESCAPES) and set(marks) <= ACCENTS.keys():
        text = ESCAPES.get(base, base)
        for mark in marks:
            text = rf"\{ACCENTS[mark]}{{{text}}}"
        return text
    return " " if base.isspace() else "".join(f"{{[}}U+{ord(c):04X}]" for c in cluster)


def escaped(text: str) -> str:
    """Text as it stands, never markup."""
    special = r"(?s).[\u0300-\u036f]+|[^A-Za-z0-9 .,;:()=+/-]"
    return re.sub(special, lambda found: _letter(found[0]), text)


def formula(source: str) -> str:
    """A formula without Greek characters, or commands that need amsmath, but for ``BOXED``."""
    source = source.replace(r"\operatorname", r"\mathrm").replace(r"\text{", r"\mbox{")
    return re.sub(r"[^\x00-\x7f]", lambda c: (_maths(c[0]) or r"\mbox{?}") + " ", source)


def with_maths(text: str) -> str:
    """Our own prose, in which dollar signs mark formulas."""
    parts = re.split(r"\$([^$]+)\$", re.sub(r'"([^"]*)"', r"“\1”", text))
    return "".join(f"${formula(p)}$" if i % 2 else escaped(p) for i, p in enumerate(parts))


@lru_cache(maxsize=4096)  # a table repeats its words
def length(text: str) -> float:
    """A cautious width, in digits."""
    return sum(
        1.85 if c in "MWm%&@+=±" or not c.isascii() else 1.5 if c.isupper() or c == "w" else 1.05
        for c in text
    )


def _longest_word(cells: Sequence[str]) -> float:
    return max((length(word) for cell in cells for word in cell.split()), default=1)


def panels(least: list[float], labels: int, line: float = LINE) -> Iterator[list[int]]:
    """Groups of columns that fit a line. Each starts with the columns that label the rows."""
    while sum(least[:labels]) > line / 2:
        labels -= 1
    panel = list(range(labels))
    for j in range(labels, len(least)):
        if len(panel) > labels and sum(least[k] + GAP for k in (*panel, j)) > line:
            yield panel
            panel = list(range(labels))
        panel.append(j)
    yield panel


def _shared_out(least: list[float], wanted: list[float]) -> list[float]:
    """Each column's least width, and a share of what is left in proportion to its need."""
    spare = LINE - sum(least) - GAP * len(least)
    needs = [max(most - width, 0) for width, most in zip(least, wanted, strict=True)]
    share = min(max(spare, 0) / (sum(needs) or 1), 1)
    return [width + share * need for width, need in zip(least, needs, strict=True)]


def _line(cells: Sequence[str], kinds: str, widths: Sequence[float]) -> tuple[str, int]:
    """A row, and how many lines it takes."""
    parts, height = [], 1
    for text, kind, width in zip(cells, kinds, widths, strict=True):
        if length(text) <= width + 0.01:
            parts.append(escaped(text))
            continue
        words = (
            w if length(w) <= width else " ".join(textwrap.wrap(w, int(width / 1.85)))
            for w in text.split()
        )
        ragged = r"\raggedleft" if kind == "r" else r"\raggedright"
        parts.append(
            rf"\parbox[t]{{{width * DIGIT:.0f}pt}}{{{ragged} {escaped(' '.join(words))}\strut}}"
        )
        height = max(height, int(length(text) / width) + 1)
    return " & ".join(parts) + r" \\", height


def _tabular(kinds: str, header: str, rows: Sequence[str]) -> str:
    lines = [rf"\begin{{tabular}}{{{kinds}}}", r"\toprule", header, r"\midrule", *rows]
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}", ""])


def _pages(table: list[list[str]], kinds: str, widths: list[float]) -> Iterator[str]:
    (header, top), *lines = (_line(row, kinds, widths) for row in table)
    rows: list[str] = []
    used = top
    for text, height in lines:
        if rows and used + height > PAGE:
            yield _tabular(kinds, header, rows)
            rows, used = [], top
        rows.append(text)
        used += height
    yield _tabular(kinds, header, rows)


def tabulars(table: list[list[str]], kinds: str, labels: int) -> str:
    """A table whose first row is its header, with ``kinds`` "l" or "r" for each column.

    One that is too large is set in small type, with its text wrapped, and is cut into several.
    """
    columns = list(zip(*table, strict=True))
    full = [max(map(length, column)) for column in columns]
    if sum(full) + 2.4 * len(full) <= LINE_AT_FULL_SIZE and len(table) < 0.8 * PAGE:
        return "".join(_pages(table, kinds, full))
    wanted = [max(_longest_word(c[:1]), *map(length, c[1:]), 1) for c in columns]
    least = [
        min(max(_longest_word(column), min(most, NARROWEST_TEXT)), LINE / 2 - 2 * GAP)
        for column, most in zip(columns, wanted, strict=True)
    ]
    parts: list[str] = []
    for panel in panels(least, labels):
        widths = _shared_out([least[j] for j in panel], [full[j] for j in panel])
        rows = [[row[j] for j in panel] for row in table]
        parts += _pages(rows, "".join(kinds[j] for j in panel), widths)
    small = r"{\footnotesize\setlength{\tabcolsep}{3pt}\noindent"
    return small + "\n" + "\\par\\medskip\\noindent\n".join(parts) + "\\par}\n"
