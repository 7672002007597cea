"""How files say that a unit failed, survived, or had already failed when it was first looked at."""

from __future__ import annotations

import re
from collections.abc import Collection

FAILED, SURVIVED, FAILED_BEFORE = 1.0, 0.0, -1.0
TRUTH = dict.fromkeys(("1", "true", "yes", "y", "t"), True)
TRUTH |= dict.fromkeys(("0", "false", "no", "n", "f"), False)
WORDS = {
    FAILED: r"fail(s|ed|ure)?|event|dead|died|death|deceased|broken?|relapsed?|exact|observed"
    r"|uncensored|not censored|interval( censored)?|=",
    SURVIVED: r"(right )?cens(or|ored)?|susp(ended|ension)?|alive|living|surviv(ed|or|ing)|right"
    r"|(still )?(running|working|operating)|in service|ok|intact|run ?out|withdrawn"
    r"|lost( to follow ?up)?|no event|not failed|unfailed|>=?",
    FAILED_BEFORE: r"left( censored)?|(non|not) ?detect(ed)?|nd|<[^\d]*",
}
LETTERS = ({"f", "s"}, {"f", "c"}, {"d", "a"}, {"d", "c"}, {"e", "c"})  # the first is a failure


def code(text: str) -> str:
    """A cell without case or punctuation. A number has its shortest form."""
    try:
        return f"{float(text.replace(',', '.')):.15g}"
    except ValueError:
        return re.sub(r"[\s_-]+", " ", text.casefold()).strip()


def states(codes: Collection[str]) -> dict[str, float] | None:
    """What each code means, if they all speak for themselves."""
    if set(codes) in LETTERS:
        return {letter: FAILED if letter in "fde" else SURVIVED for letter in codes}
    meanings = {
        text: state
        for text in codes
        for state, pattern in WORDS.items()
        if re.fullmatch(pattern, text)
    }
    return meanings if len(meanings) == len(codes) else None


def meanings(codes: Collection[str], if_true: float, if_false: float) -> dict[str, float]:
    """The codes that can be read: words for themselves, and 1 and 0 as the column's role says."""
    if spoken := states(codes):
        return spoken
    found = {text: if_true if TRUTH[text] else if_false for text in codes if text in TRUTH}
    for text in codes:
        found |= states([text]) or {}
    return found


def is_below(mark: str) -> bool:
    """Whether a mark among empty cells is a non-detect's. Laboratories write U for "undetected"."""
    return mark == "u" or states([mark]) == {mark: FAILED_BEFORE}
