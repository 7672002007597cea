"""The text that a piece of LaTeX shows. A macro that is not listed here is refused."""

from __future__ import annotations

import re

from ...reading.numbers import looks_numeric
from .rows import LINE_BREAK, cell_error
from .size import check_cell

GROUP = r"\{((?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*)\}"  # nested up to four deep
OPTION = r"(?:\[[^\]]*\])"
# These go, together with their first argument: a colour, a length, or a note.
WITH_ARGUMENT = re.compile(
    r"\\(?:(?:text|cell|row)?color|colorbox|[hv]?phantom|[hv]space\*?|label|cite[pt]?|footnote"
    rf"|tnote|tablefootnote|rotatebox|parbox|raisebox)\s*{OPTION}*\s*{GROUP}"
    rf"|\\rule{OPTION}?{GROUP}{GROUP}|\\footnotemark{OPTION}?"
)
WHITE = r"\s*(?:\{white\}|\[gray\]\{1(?:\.0*)?\}|\[rgb\]\{1, ?1, ?1\}|\[HTML\]\{[fF]{6}\})"
# \textcolor colours its argument, and \color the rest of its group.
WHITE_TEXT = re.compile(
    rf"\\textcolor{WHITE}\s*(?:{GROUP}|\S)|\\color{WHITE}(?:{GROUP}|\\[^a-z]|(?!\\color)[^{{}}])*"
)
# These only change the look of what follows.
STYLE = re.compile(
    r"\\(?:text(?:bf|it|rm|sf|tt|sc|sl|up|normal)?|math(?:bf|it|rm|sf|tt|cal|bb)|emph|bm|boldsymbol"
    r"|boldmath|pmb|underline|uline|[mhf]box|num|bf|it|rm|sc|sl|tt|sf|em|bfseries|itshape|scshape"
    r"|rmfamily|sffamily|ttfamily|normalfont|tiny|scriptsize|footnotesize|small|normalsize|[lL]arge"
    r"|left|right|[bB]igg?[lr]?|centering|raggedright|raggedleft|arraybackslash|hfill?|strut|relax"
    r"|ensuremath|operatorname|displaystyle|scriptstyle)(?![a-zA-Z])"
    rf"|\\(?:makecell|thead|shortstack){OPTION}?"
)
GREEK = (
    "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi "
    "pi rho sigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi "
    "Psi Omega"
)
SYMBOLS = {name: name for name in f"{GREEK} ell log ln exp max min sqrt".split()}
SYMBOLS |= {"pm": "±", "times": "×", "cdot": "×", "infty": "∞", "approx": "≈", "sim": "~"}
SYMBOLS |= {"dagger": "†", "dag": "†", "ddagger": "‡", "ddag": "‡", "ast": "*", "star": "*"}
SYMBOLS |= {"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "neq": "≠", "to": "→", "prime": "'"}
SYMBOLS |= {"textless": "<", "textgreater": ">", "textpm": "±", "texttimes": "×", "mid": "|"}
SYMBOLS |= {"textsuperscript": "^", "textsubscript": "_", "uparrow": "↑", "downarrow": "↓"}
SYMBOLS |= dict.fromkeys(("textminus", "textendash", "textemdash"), "-")
SYMBOLS |= dict.fromkeys(("dots", "ldots", "cdots"), "...")
SYMBOLS |= dict.fromkeys(("quad", "qquad", "enspace", "thinspace"), " ") | {"newline": LINE_BREAK}
SYMBOLS |= {"hat": " hat ", "widehat": " hat ", "bar": " bar ", "overline": " bar "}
SYMBOLS |= {"tilde": " tilde ", "widetilde": " tilde "}


def without_white(latex: str, is_shaded: bool) -> str:
    """A cell without its white text, which authors use as they do a phantom.

    On a shaded ground, white text is seen. It must then be the whole of the cell.
    """
    rest = WHITE_TEXT.sub("", latex)
    if rest == latex or not is_shaded:
        return rest
    if shown_by(rest):
        raise ValueError("white text on a shaded row may be seen or not; delete it, or its colour")
    return latex


def _symbol(macro: re.Match[str]) -> str:
    if WITH_ARGUMENT.match(macro[0] + "{}") or macro[1] in ("multicolumn", "multirow", "frac"):
        raise ValueError(
            f"cannot read the arguments of {macro[0]}; each needs its braces, which may be nested "
            "up to the limit of 4 deep"
        )
    if macro[1] not in SYMBOLS:
        raise ValueError(f"unknown macro {macro[0]}; replace it by the text that it prints")
    return SYMBOLS[macro[1]]


def shown_by(latex: str) -> str:
    """The text, on one line. A Greek letter becomes its name."""
    text = STYLE.sub("", WITH_ARGUMENT.sub("", latex.replace("\\\\", LINE_BREAK)))
    text = re.sub(rf"\\[dt]?frac\s*{GROUP}\s*{GROUP}", r"\1/\2", text)
    text = re.sub(r"\\[,;: ()]|~", " ", text.replace(r"\!", ""))
    text = re.sub(r"\\([a-zA-Z]+)", _symbol, text)
    text = re.sub(r"[{}$\\]", "", text)
    line = " ".join(re.sub(r"\^(?=[*†‡])", "", text).split())
    if LINE_BREAK in text.strip() and looks_numeric(line):  # 95 over 100 is not 95 100
        raise ValueError(f"{line!r} has a number on each of two lines; give each its own cell")
    return line


def shown_in_cell(source: str, row: int, column: int, is_shaded: bool = False) -> str:
    """The same, with the cell's place in any error."""
    check_cell(source, row, column)
    try:
        return shown_by(without_white(source, is_shaded))
    except ValueError as error:
        raise cell_error(row, column, error) from None
