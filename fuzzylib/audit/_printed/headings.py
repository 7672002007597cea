"""What a heading says of the numbers below it. It is split in two only where that is certain."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from .labels import plain
from .latex_text import GREEK

# A paper prints these in brackets beside a result.
COMPANIONS = (
    "se|sd|std|stdev|stderr|sem|ese|ase|esd|asd|sse|see|mcse|mce|err|error|dev|deviation|var"
    "|variance|cv|r?r?mse|msep?|mae|mad|mape|mre|er|pr|risk|[ar]{0,2}bias|biases|rab|arb|ab|rb"
    "|eff|efficiency|re|cp|ecp|coverage|al|aw|acl|ail|length|width|ci|cri|hpd|interval|iqr|range"
    "|rank|pvalue|power|lower|upper|min|max|q1|q3"
)
ESTIMATES = "mean|average|avg|median|est|estimate|ae|time"
QUALIFIERS = (
    "standard|st|root|square|squared|absolute|abs|relative|rel|empirical|estimated|asymptotic"
    "|posterior|bootstrap|robust|monte|carlo|mc|confidence|credible|probability|and|of"
)
FUNCTIONS = "log|ln|exp|sqrt|E|[Vv]ar|se|SE|sd|SD|min|max"
BRACKET = r"[(\[](?P<inside>(?:[^()\[\]]|\([^()]*\))*)[)\]]"
TWO_NAMES = re.compile(rf"(?P<outside>.*?\S)\s*(?:{BRACKET}|±\s*(?P<error>.+))")
SYMBOL = rf"(?:hat )?(?:{'|'.join(GREEK.split())}|[^\W\d_])(?:_?\d|_\w)?"
ARGUMENT = re.compile(rf"{SYMBOL}(?:[,;|] ?{SYMBOL})*")  # as in R(t), or MSE(alpha)
NO_NAME = re.compile(r"[x×*]\s*\d.*|.*=.*|(?!%)[\W\d]*")  # a factor, or a design's values


class Names(NamedTuple):
    """A heading such as "Bias (MSE)", at one level of a column's headings."""

    level: int
    outside: str
    inside: str


def _words(name: str) -> list[str]:
    """A name's words, without any argument, factor or level of confidence."""
    name = re.sub(r"\(.*\)|[x×*]\s*\d.*|[\d.]+\s*%|^\d+", " ", name.lower())
    name = re.sub(r"\b(\w)\. ?(?=\w\b)", r"\1", name).replace("p-value", "pvalue")
    return re.findall(r"\w+", name.replace("p value", "pvalue"))


def _is_one_of(known: str, word: str) -> bool:
    return bool(re.fullmatch(f"(?:{known})s?", word))


def names_a_measure(name: str) -> bool:
    """Whether a heading has a word such as "Bias" or "MSE"."""
    words = [word for word in _words(name) if not _is_one_of("re|min|max|time", word)]
    has_measure = any(_is_one_of(f"{COMPANIONS}|{ESTIMATES}", word) for word in words)
    return has_measure and "true" not in words  # a true mean belongs to the design


def _certainly_names_a_number(outside: str, inside: str) -> bool:
    words = _words(inside)
    if words in (["min"], ["mins"], ["max"]):  # minutes, or one kind of result
        return False
    if not all(_is_one_of(f"{COMPANIONS}|{ESTIMATES}|{QUALIFIERS}", word) for word in words):
        return False
    # "Mean (median)" names two numbers, but "Bayes (posterior mean)" may name one.
    known = f"{COMPANIONS}|{ESTIMATES}" if names_a_measure(outside) else COMPANIONS
    return any(_is_one_of(known, word) for word in words)


def _levels(heading: Sequence[str]) -> list[str]:
    """A bracket in a row of its own belongs to the heading above it."""
    levels: list[str] = []
    for level in heading:
        if levels and re.fullmatch(BRACKET, level):
            levels[-1] += " " + level
        else:
            levels.append(level)
    return levels


def two_names(heading: Sequence[str], brackets: str | None) -> Names | None:
    """The lowest heading that names both numbers of a cell. ``brackets`` may say that one does."""
    for place, level in reversed(list(enumerate(_levels(heading)))):
        if found := TWO_NAMES.fullmatch(level):
            outside, inside = found["outside"], (found["inside"] or found["error"] or "").strip()
            is_function = re.search(rf"\b(?:{FUNCTIONS})\($", level[: len(outside) + 1])
            is_told = brackets is not None and plain(brackets) == plain(inside)
            is_error = found["error"] and re.search(r"[^\W\d]", inside)
            if (
                is_told
                or is_error
                or not is_function
                and _certainly_names_a_number(outside, inside)
            ):
                return Names(place, outside, inside)
    return None


def possible_name(heading: Sequence[str]) -> str | None:
    """Something in brackets that may name a cell's second number, though that is not certain."""
    for level in _levels(heading):
        for found in re.finditer(BRACKET, level):
            inside = found["inside"].strip()
            is_attached = level[: found.start()][-1:].strip()
            is_argument = is_attached and ARGUMENT.fullmatch(inside)
            if found.start() and not (is_argument or NO_NAME.fullmatch(inside)):
                return inside
    return None


def column_name(heading: Sequence[str], part: str, brackets: str | None) -> str:
    """The name of one of the numbers in a cell: the part "", "se", "low" or "high"."""
    if names := two_names(heading, brackets):
        levels = _levels(heading)
        levels[names.level] = names.inside if part else names.outside
        return " ".join([*levels, part if part in ("low", "high") else ""]).strip()
    return " ".join([*heading, brackets if brackets and part == "se" else part]).strip()
