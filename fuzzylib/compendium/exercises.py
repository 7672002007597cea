"""Checks for a notebook's exercises, which do not give the answer away."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np


class _Solution(NamedTuple):
    answer: Any
    hint: str
    tolerance: float


class Exercises:
    """A folded cell records each solution, and shows nothing, so that Run All reveals none.

    Examples
    --------
    >>> exercises = Exercises()
    >>> exercises.solution(1, 2 / 3, hint="Divide by the total.")
    >>> exercises.check(1, 2)
    Exercise 1: not yet. Divide by the total.
    >>> exercises.check(1, 0.667)
    Exercise 1: right.
    """

    def __init__(self) -> None:
        self._solutions: dict[int, _Solution] = {}

    def solution(self, number: int, answer: Any, hint: str, tolerance: float = 0.01) -> None:
        """Record an answer: a number, a list of numbers, or a word. The tolerance is relative.

        Parameters
        ----------
        number
            The exercise's number.
        answer
            The right answer.
        hint
            What a student who is wrong will be told.
        tolerance
            How far a number may be off, as a share of the right one.
        """
        self._solutions[number] = _Solution(answer, hint, tolerance)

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
        right, hint, tolerance = self._solutions[number]
        if answer is None:
            print(f"Exercise {number}: no answer yet.")
            return
        if isinstance(right, str):
            is_right = str(answer).strip().lower() == right.lower()
        else:
            try:
                given = np.asarray(answer, dtype=float).ravel()
            except (TypeError, ValueError):
                given = np.array([])
            if given.size != np.size(right):
                wanted = (
                    "one number" if np.size(right) == 1 else f"a list of {np.size(right)} numbers"
                )
                hint = f"The answer is {wanted}."
            is_right = given.size == np.size(right) and np.allclose(given, right, tolerance, 0)
        print(f"Exercise {number}: " + ("right." if is_right else f"not yet. {hint}"))
