"""Is the mean of some differences clear of 0? The answer is the same in any unit."""

from __future__ import annotations

import numpy as np
from scipy.special import stdtrit

from ..._types import Array
from .tails import next_largest

RESIDUE_BITS, RESIDUE_SIZE = 16, 1e-9


def is_rounding_residue(differences: Array) -> bool:
    """Whether these are only what floating point leaves of a result minus an equal one.

    Such a residue is tiny, and keeps few of a float's 53 bits, since the rest have cancelled. A
    true difference in a tiny unit has them all.
    """
    if not np.abs(differences).max() < RESIDUE_SIZE:
        return False
    fractions, _ = np.frexp(differences[differences != 0])
    has_few_bits = np.ldexp(fractions, RESIDUE_BITS) % 1 == 0
    return bool(2 * has_few_bits.sum() >= len(fractions))


def side_of_zero(differences: Array, level: float) -> int:
    """1 if their mean is above 0 at this two-sided level, -1 if it is below, and otherwise 0.

    A t-test alone is fooled by a long tail. A run that happens to miss the tail has its mean on
    the other side of 0, and too small an error as well. So the test must also pass with one more
    term from the contrary tail, and with a correction for skewness.
    """
    side = int(np.sign(differences.mean()))
    if not side or np.ptp(differences) == 0:
        return side
    critical = stdtrit(len(differences) - 1, 1 - level / 2)
    terms = side * differences / np.abs(differences).max()  # their mean is now positive
    contrary = next_largest(np.sort(-terms))
    with_contrary = terms if contrary is None else np.append(terms, -contrary)
    return side if min(_t(terms), _t_without_skew(with_contrary)) > critical else 0


def _t(terms: Array) -> float:
    return float(terms.mean() / terms.std(ddof=1) * np.sqrt(len(terms)))


def _t_without_skew(terms: Array) -> float:
    """The t statistic after the cubic transformation of Hall (1992), which removes its skewness."""
    skew = np.mean(((terms - terms.mean()) / terms.std()) ** 3)
    t, bend = _t(terms), skew / (3 * np.sqrt(len(terms)))
    return float(t + bend * t**2 + bend**2 * t**3 / 3 + bend / 2)
