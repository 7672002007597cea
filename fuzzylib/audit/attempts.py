"""Other procedures, each tried on a block of cells, and the rule for when one explains them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ..simulation.measures import linearised
from ._printed.number import Key
from ._significance.agreement import CellTest
from ._significance.pooled import POOLED_LEVEL, passes_together, pooled_test, standardised_terms

MOST = 4 / 5  # of a block must pass; with less, a procedure that is only partly right gets in
CLOSE = 0.05  # and over half of it with a p-value above this, as near misses would not
CHANCE_LEVEL = 0.01
REALLY_MOVED = 3  # standard errors between two re-runs, so that more than the seed has changed
COLUMNS = [
    *("tried", "kind", "block", "cells", "agree before", "agree after", "median change, %"),
    *("block passes", "differed", "of those, matched", "chance", "explains", "stray results"),
]


def _really_moves(test: CellTest, main: CellTest) -> bool:
    """Whether a procedure changes a cell by more than running the main reading again would."""
    measures = [t.measure for t in (test, main) if t.measure and not t.measure.is_exact]
    noise = np.hypot.reduce([0, *(measure.mcse for measure in measures)])
    if len(measures) == 2 and measures[0].replications == measures[1].replications:
        paired = linearised(measures[0]) - linearised(measures[1])  # they may share their samples
        noise = np.nanstd(paired) / np.sqrt(np.isfinite(paired).sum() or 1)
    has_no_error = main.heavy or test.heavy or test.powerless
    return bool(has_no_error or abs(test.value - main.value) > REALLY_MOVED * noise)


def _independent_share(tests: Sequence[CellTest]) -> float:
    """How many independent cells these are worth, as a share of their number.

    Each cell counts for 1 over the sum of its squared correlations with all of them.
    """
    by_size: dict[int, list[np.ndarray]] = {}
    for test in filter(lambda test: test.scatter, tests):
        terms = standardised_terms(test)
        by_size.setdefault(len(terms), []).append(terms)
    worth = float(sum(not test.scatter for test in tests))
    for terms in map(np.array, by_size.values()):
        worth += np.sum(1 / np.maximum(((terms @ terms.T) ** 2).sum(axis=1), 1))
    return worth / len(tests)


@dataclass
class Attempt:
    """One procedure: the test of each printed result under it, and under the main reading.

    ``kind`` is "slip", which may explain cells, or "reading" or "lead", which never do. ``strays``
    counts its results that belong to no cell. Those may be failures under a mistyped key, so its
    block cannot then be judged.
    """

    kind: str
    name: str
    tests: dict[Key, CellTest]
    main: Mapping[Key, CellTest]
    strays: int = 0

    @cached_property
    def passes(self) -> bool:
        """Whether the block passes as a whole, by tests that are all fair."""
        tests = list(self.tests.values())
        is_fair = bool(tests) and not any(t.missing or not t.rejects and t.unfair for t in tests)
        return is_fair and not self.strays and passes_together(tests)

    @cached_property
    def differed(self) -> list[Key]:
        """The cells that need explaining. Agreeing where the main reading does is no evidence."""
        return [key for key in self.tests if key in self.main and self.main[key].rejects]

    @cached_property
    def now_passing(self) -> list[Key]:
        """Those of them that pass under this procedure."""
        return [key for key in self.differed if self.tests[key].passes_fairly]

    @cached_property
    def matched(self) -> list[Key]:
        """Those that pass because of it, and so are evidence for it."""
        return [key for key in self.now_passing if _really_moves(self.tests[key], self.main[key])]

    @cached_property
    def chance(self) -> float:
        """The chance that an unrelated procedure would match so many.

        Such a procedure is taken to move each cell at random, by up to twice the gap between the
        main reading and the printed value, either way. It matches if it lands in the pass band.
        """
        if not self.matched:
            return 1.0
        counts = np.ones(1)  # the law of the number of matches, built up a cell at a time
        for key in self.differed:
            test = self.tests[key]
            gap = abs(test.printed.value - self.main[key].value)
            luck = np.fmin((test.band[1] - test.band[0]) / (4 * gap or np.inf), 1)
            counts = np.convolve(counts, [1 - luck, luck])
        share = _independent_share([self.tests[key] for key in self.differed])
        return float(counts[len(self.matched) :].sum() ** share)

    @cached_property
    def matches_most(self) -> bool:
        """Whether it matches over half of the cells that differed."""
        return len(self.matched) > len(self.differed) / 2

    @cached_property
    def accounts_for_block(self) -> bool:
        """Whether the block passes whole; or else mostly, closely, and far beyond chance."""
        if self.passes or self.strays or not self.matches_most:
            return self.passes and bool(self.matched)
        passing = [test for test in self.tests.values() if test.passes_fairly]
        return (
            len(passing) >= MOST * len(self.tests)
            and sum(test.p >= CLOSE for test in passing) > len(self.tests) / 2
            and not pooled_test(passing).p < POOLED_LEVEL
            and self.chance <= CHANCE_LEVEL
        )

    @property
    def explains(self) -> bool:
        """Whether the cells that now pass are explained."""
        return self.kind == "slip" and self.accounts_for_block

    def residuals(self) -> pd.DataFrame:
        """Each printed value beside this procedure's."""
        rows = [
            (*key, t.printed.text, t.value, t.printed.value - t.value, *t.band, t.passes_fairly)
            for key, t in self.tests.items()
        ]
        columns = ["published", "value", "residual", "pass_low", "pass_high", "agrees"]
        return pd.DataFrame(rows, columns=[*Key._fields, *columns])


def summarise(attempts: Sequence[Attempt], judged: Mapping[Key, CellTest]) -> pd.DataFrame:
    """One row an attempt, on the cells that are judged."""
    rows = []
    for attempt in attempts:
        keys = [key for key in attempt.tests if key in judged]
        if not (keys or attempt.strays):
            continue
        before, after = (np.array([t[key].value for key in keys]) for t in (judged, attempt.tests))
        with np.errstate(all="ignore"):
            change = pd.Series(100 * np.abs(after / before - 1))
        rows.append(
            [
                attempt.name,
                attempt.kind,
                ", ".join(dict.fromkeys(key.table for key in keys)),
                len(keys),
                sum(judged[key].passes_fairly for key in keys),
                sum(attempt.tests[key].passes_fairly for key in keys),
                round(change.median(), 1) if change.count() else np.nan,
                attempt.passes,
                sum(key in judged for key in attempt.differed),
                sum(key in judged for key in attempt.matched),
                float(f"{attempt.chance:.0e}"),
                attempt.explains,
                attempt.strays,
            ]
        )
    return pd.DataFrame(rows, columns=COLUMNS)
