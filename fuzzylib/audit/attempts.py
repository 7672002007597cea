"""Other readings and suspected slips, each tried on a block of cells."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from .agreement import CellTest
from .pooled import passes_together
from .printed import Key

COLUMNS = [
    *("tried", "kind", "block", "cells"),
    *("agree before", "agree after", "median change, %", "block passes"),
]


@dataclass
class Attempt:
    """One procedure, and the test of each printed result under it."""

    kind: str
    name: str
    tests: dict[Key, CellTest]

    @cached_property
    def passes(self) -> bool:
        """Whether the block passes as a whole, by tests that are all fair."""
        tests = list(self.tests.values())
        is_fair = bool(tests) and not any(t.missing or not t.rejects and t.unfair for t in tests)
        return is_fair and passes_together(tests)

    def explained(self, main: Mapping[Key, CellTest]) -> list[Key]:
        """The cells for which this procedure stands in for the main reading."""
        if self.kind != "slip" or not self.passes:
            return []
        return [key for key, test in self.tests.items() if not test.rejects]


def summarise(attempts: Sequence[Attempt], main: Mapping[Key, CellTest]) -> pd.DataFrame:
    """One row an attempt, on the cells that are judged."""
    rows = []
    for attempt in attempts:
        if not (keys := [key for key in attempt.tests if key in main]):
            continue
        before, after = (np.array([t[key].value for key in keys]) for t in (main, attempt.tests))
        with np.errstate(all="ignore"):
            change = pd.Series(100 * np.abs(after / before - 1))
        rows.append(
            [
                attempt.name,
                attempt.kind,
                ", ".join(dict.fromkeys(key.table for key in keys)),
                len(keys),
                sum(main[key].confirms for key in keys),
                sum(attempt.tests[key].confirms for key in keys),
                round(change.median(), 1) if change.count() else np.nan,
                attempt.passes,
            ]
        )
    return pd.DataFrame(rows, columns=COLUMNS)
