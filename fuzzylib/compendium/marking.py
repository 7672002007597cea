"""Is a student's answer the right one? We accept what a marker would."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

GREEK = {"α": "alpha", "β": "beta", "λ": "lam", "lambda": "lam", "θ": "theta", "μ": "mu"}
SIGNS = {"−": "-", "·": "*", "×": "*", "²": "**2", "³": "**3", "√": " sqrt ", "Γ": " gamma "}
MAX_LENGTH = 1000  # characters in one answer
ARITHMETIC = re.compile(r"[\w\s.+\-*/^()]+")


class WrongForm(ValueError):
    """The answer is not of the kind that was asked for. The message tells the student so."""


class NotAFormula(WrongForm):
    """The answer is no arithmetic in the symbols that were asked for."""


def _as_text(answer: object) -> str:
    try:
        if len(text := str(answer)) <= MAX_LENGTH:
            return text
    except (ValueError, RecursionError):  # a number or an expression that is too large to print
        pass
    raise WrongForm(f"The answer is longer than {MAX_LENGTH} characters.")


def plain_words(text: object) -> str:
    """Text without its case, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", _as_text(text)).lower()


def _as_arithmetic(answer: object, symbols: Sequence[str]) -> str:
    """A formula, as text or from SymPy, in the names and the signs that Python knows."""
    from ..audit._formulas.typed_formulas import FUNCTIONS, NUMBER

    text = _as_text(answer)
    if re.search("[²³]{2}", text):
        raise WrongForm("Write a power of two digits with ^, as in x^23.")
    text = text.rpartition("=")[2].translate(str.maketrans(SIGNS))
    text = re.sub("|".join(GREEK), lambda letter: f" {GREEK[letter[0]]} ", text)
    text = re.sub(r"\b(np|sp|math)\.", "", text).strip()

    def known(word: re.Match[str]) -> str:
        if word["number"] or word[0] in ("e", "E", *symbols, *FUNCTIONS):
            return word[0]
        if set(word[0]) <= set(symbols):  # a product, such as nT
            return " ".join(word[0])
        raise NotAFormula(f"The name {word[0]} is not known here. {_wanted(symbols)}")

    text = re.sub(rf"(?P<number>{NUMBER})|[^\W\d]\w*", known, text)
    if not ARITHMETIC.fullmatch(text):
        raise NotAFormula(_wanted(symbols))
    return text


def _wanted(symbols: Sequence[str]) -> str:
    return f"The answer is a formula in {', '.join(symbols)}, with * to multiply."


def as_formula(answer: object, symbols: Sequence[str], is_key: bool = False) -> Any:
    """A formula, as text or from SymPy, as an expression in these positive symbols.

    What can be read in two ways is refused, except in a key, which a student cannot mend.
    """
    from ..audit._formulas import arithmetic, typed_formulas  # SymPy is slow to import

    text = _as_arithmetic(answer, symbols)
    if not is_key and (advice := typed_formulas.ambiguity(text, symbols)):
        raise WrongForm(advice)
    try:
        return typed_formulas.read(text, symbols)
    except arithmetic.TooLarge as cause:
        raise WrongForm(f"The answer cannot be worked out: {cause}.") from None
    except SyntaxError:
        raise NotAFormula(_wanted(symbols)) from None


def is_same_formula(answer: object, right: str, symbols: Sequence[str]) -> bool:
    """Whether two formulas are the same function, however each is arranged."""
    from ..audit._formulas.evaluation import OutOfReach
    from ..audit._formulas.identity import equal

    given = as_formula(answer, symbols)
    try:
        return equal(as_formula(right, symbols, is_key=True), given)
    except OutOfReach as fault:
        raise WrongForm(f"The answer cannot be checked: {fault.args[0]}.") from None


def _number(item: Any) -> float:
    if not isinstance(item, str):
        return float(getattr(item, "value", item))
    return float(as_formula(item.strip().removesuffix("%"), ())) / (100 if "%" in item else 1)


def as_numbers(answer: Any, count: int, wanted: str) -> list[float]:
    """So many numbers, from a list, an array, a table's column or text such as "95%" or "ln(2)"."""
    items = answer
    if isinstance(answer, str):
        items = re.sub(r"^\s*(?:\[(.*)\]|\((.*,.*)\))\s*$", r"\1\2", _as_text(answer)).split(",")
    try:
        numbers = [_number(item) for item in np.ravel(np.asarray(items, dtype=object))]
    except (TypeError, ValueError, ArithmeticError) as fault:
        if type(fault) is WrongForm:  # it is arithmetic, and the message says what to mend
            raise
        numbers = []
    if len(numbers) != count:
        raise WrongForm(f"The answer is {wanted}.")
    return numbers


def is_near(given: float, right: float, tolerance: float) -> bool:
    """Whether a number is within the tolerance, or is rightly rounded to two digits or more."""
    roundings = (float(f"{right:.{digits}g}") for digits in (2, 3))
    is_rounded = any(np.isclose(given, rounded, 1e-9, 0) for rounded in roundings)
    return is_rounded or abs(given - right) <= tolerance * abs(right)
