"""Is a whole printed column our own, but for its sign, one factor or one constant?"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from ..._types import Array
from .agreement import CELL_LEVEL, CellTest, allowance

FEWEST_FOR_A_SIGN, FEWEST_FOR_A_FIT = 2, 3  # failing cells whose errors are well measured
CLEAR_OF_ZERO = 5  # standard errors; some factor turns a value that is only noise into anything


class Pattern(NamedTuple):
    """How a column follows from ours. Where our values are all alike, both numbers may fit."""

    is_reversed: bool = False
    factor: float | None = None
    constant: float | None = None


class _Column:
    """Printed values beside ours, with the errors of each."""

    def __init__(self, tests: Sequence[CellTest]) -> None:
        self.printed = np.array([test.printed.value for test in tests])
        self.ours = np.array([test.value for test in tests])
        self.rounding = np.array([test.printed.unit for test in tests]) / 12**0.5
        self.error = np.array([t.mc_error or allowance(t.value, 0) / 3**0.5 for t in tests])
        self.is_telling = np.array([t.rejects and not (t.heavy or t.powerless) for t in tests])

    def _weights(self, factor: float) -> Array:
        return 1 / ((factor * self.error) ** 2 + self.rounding**2)

    def fits(self, factor: float = 1, constant: float = 0, fitted: int = 0) -> bool:
        """Whether what is left passes a chi-squared test, with so many numbers fitted."""
        misfit = self._weights(factor) @ (self.printed - factor * self.ours - constant) ** 2
        return bool(chdtrc(len(self.ours) - fitted, misfit) >= CELL_LEVEL)

    def factor(self) -> float | None:
        """The factor by weighted least squares, if enough cells show it, and it fits them all."""
        clear = self.is_telling & (np.abs(self.ours) > CLEAR_OF_ZERO * self.error)
        if clear.sum() < FEWEST_FOR_A_FIT or not self.printed[clear].all():
            return None
        weighted = self.ours * self._weights(np.median(self.printed[clear] / self.ours[clear]))
        factor = float(weighted @ self.printed / (weighted @ self.ours))
        return factor if self.fits(factor=factor, fitted=1) else None

    def constant(self) -> float | None:
        """Likewise, for a constant that is added."""
        if self.is_telling.sum() < FEWEST_FOR_A_FIT:
            return None
        constant = float(np.average(self.printed - self.ours, weights=self._weights(1)))
        return constant if self.fits(constant=constant, fitted=1) else None


def pattern_of(tests: Sequence[CellTest]) -> Pattern | None:
    """The simple change that makes all of a column's tested cells agree, if there is one."""
    usable = (t for t in tests if not (t.missing or t.mostly_failed or t.printed.is_bound))
    column = _Column(list(usable))
    if column.is_telling.sum() < FEWEST_FOR_A_SIGN:
        return None
    if column.fits(factor=-1):
        return Pattern(is_reversed=True)
    pattern = Pattern(factor=column.factor(), constant=column.constant())
    return pattern if pattern != Pattern() else None
