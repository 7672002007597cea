"""Is a student's answer the right one? We accept what a marker would."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

GREEK = {"α": "alpha", "β": "beta", "λ": "lam", "lambda": "lam", "θ": "theta", "μ": "mu"}
SIGNS = {"−": "-", "·": "*", "×": "*", "²": "**2", "³": "**3", "√": " sqrt ", "Γ": " gamma "}
FUNCTIONS = {"log", "ln", "exp", "sqrt", "abs", "Abs", "gamma"}
ARITHMETIC = re.compile(r"[\w\s.+\-*/^()]+")


class WrongForm(ValueError):
    """The answer is not of the kind that was asked for. The message tells the student so."""


def plain_words(text: object) -> str:
    """Text without its case, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", str(text)).lower()


def as_formula(answer: object, symbols: Sequence[str]) -> Any:
    """A formula, as text or from SymPy, as an expression in these positive symbols."""
    import sympy as sp
    from sympy.parsing import sympy_parser as parser

    text = str(answer).rpartition("=")[2].translate(str.maketrans(SIGNS))
    text = re.sub("|".join(GREEK), lambda letter: f" {GREEK[letter[0]]} ", text)
    text = re.sub(r"\b(np|sp|math)\.", "", text).strip()
    wanted = f"The answer is a formula in {', '.join(symbols)}, with * to multiply."
    names = {"e": sp.E, "E": sp.E} | {name: sp.Symbol(name, positive=True) for name in symbols}

    def known(word: re.Match[str]) -> str:
        if word[0] in (*names, *FUNCTIONS):
            return word[0]
        if set(word[0]) <= set(symbols):  # a product, such as nT
            return " ".join(word[0])
        raise WrongForm(f"The name {word[0]} is not known here. {wanted}")

    text = re.sub(r"\b[^\W\d]\w*", known, text)
    if not ARITHMETIC.fullmatch(text):
        raise WrongForm(wanted)
    implied = parser.implicit_multiplication, parser.implicit_application
    rules = (*parser.standard_transformations, parser.convert_xor, *implied)
    try:
        return sp.nsimplify(parser.parse_expr(text, names, rules), rational=True)
    except (SyntaxError, TypeError, ValueError, AttributeError, IndexError, parser.TokenError):
        raise WrongForm(wanted) from None


def is_same_formula(answer: object, right: str, symbols: Sequence[str]) -> bool:
    """Whether two formulas are the same function, however each is arranged."""
    from ..audit._formulas.identity import equal

    given = as_formula(answer, symbols)
    try:
        return equal(as_formula(right, symbols), given)
    except TypeError:  # it has no value at some point, as after a division by zero
        return False


def _number(item: Any) -> float:
    if not isinstance(item, str):
        return float(getattr(item, "value", item))
    return float(as_formula(item.strip().removesuffix("%"), ())) / (100 if "%" in item else 1)


def as_numbers(answer: Any, count: int, wanted: str) -> list[float]:
    """So many numbers, from a list, an array, a table's column or text such as "95%" or "ln(2)"."""
    items = answer
    if isinstance(answer, str):
        items = re.sub(r"^\s*(?:\[(.*)\]|\((.*,.*)\))\s*$", r"\1\2", answer).split(",")
    try:
        numbers = [_number(item) for item in np.ravel(np.asarray(items, dtype=object))]
    except (TypeError, ValueError, ZeroDivisionError):
        numbers = []
    if len(numbers) != count:
        raise WrongForm(f"The answer is {wanted}.")
    return numbers


def is_near(given: float, right: float, tolerance: float) -> bool:
    """Whether a number is within the tolerance, or is rightly rounded to two digits or more."""
    roundings = (float(f"{right:.{digits}g}") for digits in (2, 3))
    is_rounded = any(np.isclose(given, rounded, 1e-9, 0) for rounded in roundings)
    return is_rounded or abs(given - right) <= tolerance * abs(right)
