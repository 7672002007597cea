"""Text and formulas as LaTeX that pdflatex can set with no package."""

from __future__ import annotations

import re
import unicodedata

from .._text.markup import pieces
from .._text.mathml import ESCAPED_SIGN, WORDS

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
    "`": r"\`{}",
    "\n": " ",
    "\u200b": r"\allowbreak{}",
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

BOXED = r"\providecommand{\boxed}[1]{\fbox{$\displaystyle #1$}}"  # as amsmath has it
WITHOUT_AMSMATH = {
    "operatorname": r"\mathrm",
    "dfrac": r"\frac",
    "tfrac": r"\frac",
    "mathbb": r"\mathbf",
    "boldsymbol": r"\mathbf",
    "implies": r"\Longrightarrow",
    "iint": r"\int\!\!\int",
    "lvert": r"\vert",
    "rvert": r"\vert",
    "lVert": r"\Vert",
    "rVert": r"\Vert",
}
DEFINITIONS = {r"\boxed": BOXED, r"\binom": r"\providecommand{\binom}[2]{{#1\choose #2}}"}
LONGEST_WORD = 40  # letters; a longer word may break anywhere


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
    parts = re.split(r"(?<=-)(?=-)|(?<=')(?=')", text)  # TeX would join these into one sign
    return "{}".join(re.sub(special, lambda found: _letter(found[0]), part) for part in parts)


def _words_in_formula(found: re.Match[str]) -> str:
    command = "mbox" if found[1] == "text" else found[1]
    words = escaped(ESCAPED_SIGN.sub(r"\1", found[2]))
    return rf"{{\{command}{{{words}}}}}"  # in braces, it can be a subscript


def _sign_in_formula(found: re.Match[str]) -> str:
    return (_maths(found[0]) or rf"\mbox{{{_letter(found[0])}}}") + " "


def formula(source: str) -> str:
    """A formula in ASCII, with no command that needs a package."""
    source = WORDS.sub(_words_in_formula, " ".join(source.split()))
    source = re.sub(r"\\([A-Za-z]+)", lambda name: WITHOUT_AMSMATH.get(name[1], name[0]), source)
    definitions = "".join(text for command, text in DEFINITIONS.items() if command in source)
    return definitions + re.sub(r"[^ -~]", _sign_in_formula, source)


def _breakable(words: str, longest: int) -> str:
    return re.sub(rf"[!-~]{{{longest + 1},}}", lambda word: "\u200b".join(word[0]), words)


def with_maths(text: str, longest: int = LONGEST_WORD) -> str:
    """A text in which dollar signs may mark formulas. A word that is too long can break."""
    return "".join(
        f"${formula(part)}$" if is_formula else escaped(_breakable(part, longest))
        for part, is_formula in pieces(re.sub(r'"([^"]*)"', r"“\1”", text))
    )


def typed(command: str) -> str:
    """A shell's command, for typewriter type, which has a sign for each ASCII character."""

    def sign(found: re.Match[str]) -> str:
        if not found[0].isascii():
            return _letter(found[0])
        return rf"\char{13 if found[0] == chr(39) else ord(found[0])}{{}}"  # 13 is a straight quote

    return re.sub(r"[^A-Za-z0-9 ./,-]|-(?=-)", sign, _breakable(command, LONGEST_WORD))
