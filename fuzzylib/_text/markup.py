"""A user's text, in which dollar signs may mark formulas, and nothing else is markup.

A formula is marked as Pandoc marks one: no space follows its first dollar sign, and its last has
no space before it and no digit after it. So prices stay prices. What stands between the signs must
also be well formed, and use only the commands of ordinary mathematics. Otherwise it is text.
"""

from __future__ import annotations

import re
import textwrap
from functools import lru_cache
from html import escape
from typing import NamedTuple

from .mathml import is_well_formed, mathml

MARKED = re.compile(r"\\\$|\$(?!\s)((?:\\.|[^$\\])+)(?<!\s)\$(?!\d)", re.DOTALL)
FONTS = r"\\(?:math(?:rm|bf|it|sf|tt|cal|bb)|text(?:rm|bf|it)?|mbox|operatorname|boldsymbol)\b"
# Markdown turns an escaped sign into a bare one, which MathJax would then take as a delimiter.
HIDDEN_FROM_MATHJAX = '<span class="tex2jax_ignore mathjax_ignore">{}</span>'


class Piece(NamedTuple):
    """Some words, or a formula without its dollar signs."""

    text: str
    is_formula: bool = False


@lru_cache(maxsize=4096)  # a table repeats its words
def pieces(text: str) -> tuple[Piece, ...]:
    """A text as words and formulas. A backslash before a dollar sign makes it a plain one."""
    found, words, position = [], "", 0
    while marked := MARKED.search(text, position):
        words += text[position : marked.start()]
        if marked[1] and is_well_formed(marked[1]):
            found += [Piece(words), Piece(marked[1], is_formula=True)]
            words, position = "", marked.end()
        else:
            words, position = words + "$", marked.start() + (1 if marked[1] else 2)
    return tuple(piece for piece in [*found, Piece(words + text[position:])] if piece.text)


def paragraphs(text: str) -> list[str]:
    """The paragraphs of a text, each on one line."""
    return [" ".join(part.split()) for part in re.split(r"\n\s*\n", text) if part.strip()]


def wrapped(text: str, width: int) -> str:
    """A text on lines of at most so many letters, unless it has a formula, which cannot break."""
    has_formula = any(piece.is_formula for piece in pieces(text))
    return text if has_formula else "\n".join(textwrap.wrap(text, width))


def as_html(text: str) -> str:
    """HTML, with the formulas as MathML, which a browser sets with no script or network."""
    return "".join(
        mathml(part) if is_formula else escape(part) for part, is_formula in pieces(text)
    )


def _markdown_words(words: str) -> str:
    def escaped(found: re.Match[str]) -> str:
        sign = found[0]
        if sign in "$\\":
            return HIDDEN_FROM_MATHJAX.format("\\" + sign)
        return escape(sign) if sign in "<>&" else "\\" + sign

    return re.sub(r"[\\$`*_\[\]<>&#|~{}]", escaped, words)


def as_markdown(text: str) -> str:
    """One line of a notebook's Markdown."""
    parts = pieces(" ".join(text.split()))
    line = "".join(
        f"${part}$" if is_formula else _markdown_words(part) for part, is_formula in parts
    )
    # These would start a list, a rule, or one of MyST's comments, fields and targets.
    return re.sub(r"^(\d+(?=[.)](?: |$))|(?=[-+%:=]|\(.*\)=$))", r"\1\\", line)


def _spelled_out(formula: str) -> str:
    text = re.sub(rf"{FONTS}\s*(?:\{{([^{{}}]*)\}})?", lambda found: found[1] or "", formula)
    text = re.sub(r"\\[lc]?dots\b", "...", re.sub(r"\\(left|right)\b|\\!", "", text))
    text = re.sub(r"(?<=[_^])\{(\w+)\}|\{(,)\}", r"\1\2", re.sub(r"\\[,;: ]|~", " ", text))
    text = re.sub(r"\\cdot\b", ".", text)
    text = re.sub(r"(?<=\w)\\(?=[A-Za-z])", " ", text).replace("\\", "")
    return text.replace("{", "(").replace("}", ")")


def as_plain(text: str) -> str:
    r"""Text for a CSV file's labels, in which ``$\hat{\beta}_{ML}$`` is ``hat(beta)_ML``."""
    return "".join(_spelled_out(part) if is_formula else part for part, is_formula in pieces(text))
