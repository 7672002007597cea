"""Checks for a notebook's exercises, which do not give the answer away."""

from __future__ import annotations

import base64
import json
import zlib
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from . import marking

ERRORS_ALLOWED = 4  # a right simulation then fails about once in a few thousand
ERROR_RANGE = 50  # an error this far below the largest was divided by n, and not by its root
WITH_ITS_ERROR = "your simulated value and its Monte Carlo standard error, as [value, error]"


class _Solution(NamedTuple):
    answer: Any
    hint: str
    tolerance: float
    mistakes: Sequence[tuple[Any, str]]
    also: Sequence[str]
    symbols: Sequence[str]
    is_share: bool
    largest_error: float | None

    def matches(self, given: Any, target: Any) -> bool:
        """Whether an answer is the right one, or a known mistake, whichever the target is."""
        if self.symbols:
            return marking.is_same_formula(given, target, self.symbols)
        if isinstance(target, str):
            names = [target, *self.also] if target == self.answer else [target]
            return marking.plain_words(given) in map(marking.plain_words, names)
        if self.largest_error:
            return self._is_within_its_error(given, target, self.largest_error)
        return all(marking.is_near(*pair, self.tolerance) for pair in self._pairs(given, target))

    def _pairs(self, given: Any, target: Any) -> list[tuple[float, float]]:
        """Each number given, beside the one that it should be."""
        size = np.size(target)
        wanted = "one number" if size == 1 else f"a list of {size} numbers"
        numbers = (x / self._unit(x) for x in marking.as_numbers(given, size, wanted))
        return list(zip(numbers, np.ravel(target), strict=True))

    def _unit(self, number: float) -> int:
        """A share above 1 is a percentage."""
        return 100 if self.is_share and number > 1 else 1

    def _is_within_its_error(self, given: Any, target: float, largest: float) -> bool:
        pair = (given.value, given.mcse) if hasattr(given, "mcse") else given
        value, error = marking.as_numbers(pair, 2, WITH_ITS_ERROR)
        value, error = value / self._unit(value), error / self._unit(value)
        if largest / ERROR_RANGE <= error <= largest:
            return abs(value - target) <= ERRORS_ALLOWED * error
        if abs(value - target) > ERRORS_ALLOWED * largest:
            return False  # the value is the first thing to mend
        raise marking.WrongForm(
            f"The Monte Carlo error should be at least {largest / ERROR_RANGE:.2g}, and at most "
            f"{largest:g}. It is the standard deviation of the terms over the root of their "
            "number, and in the same unit as the value."
        )

    def _near_miss(self, given: Any) -> str:
        """What a marker would say of numbers that are partly right."""
        if isinstance(self.answer, str) or self.largest_error:
            return ""
        pairs = self._pairs(given, self.answer)
        wrong = [pair for pair in pairs if not marking.is_near(*pair, self.tolerance)]
        if all(mine == float(f"{right:.1g}") for mine, right in wrong):
            return "That is close. Give two significant digits."
        if len(wrong) < len(pairs):
            return f"Check number {pairs.index(wrong[0]) + 1} of your list. {self.hint}"
        return ""

    def reply(self, given: Any) -> str:
        """What to tell the student."""
        try:
            if self.matches(given, self.answer):
                return "right."
            hints = (hint for mistake, hint in self.mistakes if self.matches(given, mistake))
            return f"not yet. {next(hints, '') or self._near_miss(given) or self.hint}"
        except marking.WrongForm as fault:
            return f"not yet. {fault}"


def _stored(value: Any) -> Any:
    """Text as it is, and numbers to the digits that every machine agrees on."""
    if isinstance(value, str):
        return value
    return [*map(_stored, value)] if np.ndim(value) else float(f"{float(value):.6g}")


def seal(key: str) -> str:
    """An answer key in a form that cannot be read by accident. It is not encrypted."""
    return base64.b64encode(zlib.compress(key.encode())).decode()


class Exercises:
    """A folded cell records each solution, and shows nothing, so that Run All reveals none.

    Parameters
    ----------
    sealed
        The solutions, as ``fuzzylib copy --student`` writes them in place of those cells.

    Examples
    --------
    >>> exercises = Exercises()
    >>> exercises.solution(1, 2 / 3, hint="Divide by the total.")
    >>> exercises.check(1, 2)
    Exercise 1: not yet. Divide by the total.
    >>> exercises.check(1, 0.67)
    Exercise 1: right.
    """

    def __init__(self, sealed: str = "") -> None:
        key = json.loads(zlib.decompress(base64.b64decode(sealed))) if sealed else {}
        self._solutions = {int(number): _Solution(**parts) for number, parts in key.items()}

    def solution(
        self,
        number: int,
        answer: Any,
        hint: str,
        tolerance: float = 0.01,
        *,
        mistakes: Sequence[tuple[Any, str]] = (),
        also: Sequence[str] = (),
        symbols: Sequence[str] = (),
        is_share: bool = False,
        largest_error: float | None = None,
    ) -> None:
        """Record an answer: a number, a list of numbers, a word, or a formula.

        Parameters
        ----------
        number
            The exercise's number.
        answer
            The right answer.
        hint
            What a student who is wrong will be told.
        tolerance
            How far a number may be off, as a share of the right one. A number that is rightly
            rounded to two significant digits passes too.
        mistakes
            Likely wrong answers, each with a hint of its own.
        also
            Other names for an answer that is a word. Case and punctuation never matter.
        symbols
            If the answer is a formula, given as text, the names of its symbols. SymPy then accepts
            any arrangement of it.
        is_share
            Whether the answer lies between 0 and 1, and may be given as a percentage.
        largest_error
            If the student is to simulate, the largest Monte Carlo error that will do. The answer
            must then be exact, and the student's must be within four of their own errors of it.
        """
        self._solutions[number] = _Solution(
            answer, hint, tolerance, mistakes, also, symbols, is_share, largest_error
        )

    def check(self, number: int, answer: Any) -> None:
        """Say whether an answer is right, with a hint if it is not. None is no answer yet.

        Parameters
        ----------
        number
            The exercise's number.
        answer
            The student's answer.
        """
        if number not in self._solutions:
            raise ValueError(f"run the folded solution cell of exercise {number} first")
        reply = "no answer yet." if answer is None else self._solutions[number].reply(answer)
        print(f"Exercise {number}: {reply}")

    def key(self) -> str:
        """All the solutions, which :meth:`Run.answer_key` saves.

        Returns
        -------
        str
            JSON, with one entry for each exercise.
        """
        entries = {
            number: solution._replace(
                answer=_stored(solution.answer),
                mistakes=[(_stored(mistake), hint) for mistake, hint in solution.mistakes],
            )._asdict()
            for number, solution in self._solutions.items()
        }
        return json.dumps(entries, indent=1) + "\n"
