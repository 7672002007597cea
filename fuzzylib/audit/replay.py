"""A paper's simulation on its own random numbers, which can give its very digits."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ._printed.number import Key, Printed

FEWEST_SEEDS = 5  # other seeds, from which to learn how many cells match by luck
CLEAR = 5  # standard deviations above their count


def _matching(published: Mapping[Key, Printed], values: Mapping[Key, float]) -> set[Key]:
    """The cells that round to the printed digits. A printed bound has no digits to match."""
    return {
        key
        for key, value in values.items()
        if abs(value - published[key].value) <= 0.500001 * published[key].unit
        and not published[key].is_bound
    }


@dataclass(frozen=True)
class Replay:
    """The result of :meth:`Ledger.replay`.

    Attributes
    ----------
    name
        The stream, in words.
    values
        The replayed value of each cell.
    matched
        The cells that come out to the printed digit.
    by_luck
        How many do so under each of the other seeds.
    confirmed
        The matched cells that no other seed gives, if the stream is clearly the paper's.
    """

    name: str
    values: dict[Key, float]
    matched: set[Key]
    by_luck: list[int]
    confirmed: set[Key]

    @property
    def is_the_papers(self) -> bool:
        """Whether far more cells match than under any other seed."""
        return _stands_out(len(self.matched), self.by_luck)

    def __str__(self) -> str:
        finding = "is clearly" if self.is_the_papers else "is not shown to be"
        return (
            f"With {self.name}, {len(self.matched)} of {len(self.values)} numbers come out to the "
            f"printed digit, where {len(self.by_luck)} other seeds give {min(self.by_luck)} to "
            f"{max(self.by_luck)}. So this stream {finding} the paper's."
        )


def _stands_out(count: int, by_luck: Sequence[int]) -> bool:
    """A few counts may happen to be alike, so they are given at least a Poisson law's spread."""
    usual = np.mean(by_luck)
    spread = max(np.std(by_luck, ddof=1), np.sqrt(usual + 1))
    return bool(count > max(*by_luck, usual + CLEAR * spread))


def replay_of(
    name: str,
    published: Mapping[Key, Printed],
    values: dict[Key, float],
    others: Sequence[Mapping[Key, float]],
) -> Replay:
    """Count the matches under the paper's seed, against those under other seeds."""
    matched, lucky = _matching(published, values), [_matching(published, v) for v in others]
    by_luck = [len(keys) for keys in lucky]
    confirmed = matched.difference(*lucky) if _stands_out(len(matched), by_luck) else set()
    return Replay(name, values, matched, by_luck, confirmed)
