"""A Markdown table or a LaTeX ``tabular`` as numbered rows of plain text."""

from __future__ import annotations

import re

from ...reading.errors import FileError

Grid = list[tuple[int, list[str]]]

RULE = re.compile(r"\s*\|?(\s*:?-+:?\s*\|)+(\s*:?-+:?\s*)?")  # under a Markdown table's headings
GROUP = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"  # braces, nested up to three deep
TABULAR = re.compile(
    rf"\\begin\{{(?:tabular|longtable|array|(?:tabular[*x])\}}\s*\{{[^}}]*)\}}\s*(?:\[\w\])?\s*{GROUP}"
    r"(?P<body>.*?)\\end\{(?:tabular[*x]?|longtable|array)\}",
    re.DOTALL,
)
LINES = re.compile(
    r"\\(?:hline|(?:top|mid|bottom)rule|addlinespace|end(?:first)?head)\b(?:\[[^\]]*\])?"
    rf"|\\(?:cline|cmidrule|noalign|rowcolor|caption|label)(?:\([^)]*\)|\[[^\]]*\])*{GROUP}"
)
SPAN = re.compile(rf"\\multicolumn\s*\{{(\d+)\}}\s*{GROUP}")
UNSEEN = re.compile(
    rf"\\multirow\s*(?:\[\w\])?\{{\d+\}}\s*(?:{GROUP}|\*)|\\(?:phantom|cellcolor){GROUP}"
)
STYLE = re.compile(
    r"\\(?:text(?:bf|it|rm|sf|tt|sc)?|math(?:bf|it|rm|sf)|emph|bm|boldsymbol|underline|mbox|num"
    r"|bf|it|rm|bfseries|itshape|small|footnotesize|left|right)(?![a-zA-Z])"
)
SYMBOLS = {"pm": "±", "times": "×", "cdot": "×", "dagger": "†", "ddagger": "‡", "ast": "*"}
SYMBOLS |= dict.fromkeys(("le", "leq"), "≤") | dict.fromkeys(("ge", "geq"), "≥")
SYMBOLS |= {"textless": "<", "textgreater": ">", "textminus": "-", "textendash": "-"}
SYMBOLS |= {"textemdash": "-", "quad": " ", "qquad": " ", "hat": "hat "}


def _without_latex(cell: str) -> str:
    """The text that a cell shows. A Greek letter becomes its name."""
    cell = STYLE.sub("", UNSEEN.sub("", cell))
    cell = re.sub(r"\\[,;:! ()]|~", " ", cell)
    cell = re.sub(r"\\([a-zA-Z]+)", lambda name: SYMBOLS.get(name[1], name[1]), cell)
    cell = re.sub(r"[{}$\\]", "", cell)
    return " ".join(re.sub(r"\^(?=[*†‡])", "", cell).split())


def _only(tables: list[Grid]) -> Grid | None:
    if len(tables) > 1:
        raise FileError(f"it holds {len(tables)} tables; put each in a file of its own")
    return tables[0] if tables else None


def latex_rows(text: str) -> Grid | None:
    """The rows of the one ``tabular``, numbered within it. A span leaves blanks to its right."""
    tables = []
    for table in TABULAR.finditer(re.sub(r"(?<!\\)%.*", "", text)):
        rows = []
        for line in re.split(r"(?:\\\\|\\tabularnewline)(?:\[-?[\d.]+[a-z]+\])?", table["body"]):
            cells: list[str] = []
            for cell in re.split(r"(?<!\\)&", LINES.sub("", line)):
                width = int(span[1]) if (span := SPAN.search(cell)) else 1
                cells += [_without_latex(SPAN.sub("", cell)), *[""] * (width - 1)]
            rows.append(cells)
        tables.append(list(enumerate(rows, 1)))
    return _only(tables)


def markdown_rows(text: str) -> Grid | None:
    """The rows of the one Markdown table, numbered by their lines."""

    def cells(line: str) -> list[str]:
        line = line.strip().removeprefix("|").removesuffix("|")
        parts = (re.sub(r"(\*\*|__|\*|`)(\S.*?)\1", r"\2", c) for c in re.split(r"(?<!\\)\|", line))
        return [_without_latex(part.replace("<br>", " ").replace("&lt;", "<")) for part in parts]

    lines, tables, end = text.splitlines(), [], 0
    for place, line in enumerate(lines):
        if place > end and RULE.fullmatch(line) and "|" in lines[place - 1]:
            end = next((k for k in range(place, len(lines)) if "|" not in lines[k]), len(lines))
            tables.append([(k + 1, cells(lines[k])) for k in range(place - 1, end) if k != place])
    return _only(tables)
