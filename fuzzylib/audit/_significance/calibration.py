"""Test the test: audit tables that are known to be honest, and tables with planted errors."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from ..._progress import progress
from ...simulation.measures import Measure
from .._printed.number import Key, Printed
from .agreement import GROSS, CellTest
from .pairing import Pairing, Replications, Results, keyed
from .pooled import passes_if_shared, passes_together


def _count(tests: Mapping[Key, CellTest], tally: Mapping[str, Counter[str]]) -> None:
    """Add one honest study's false alarms, and its planted errors, to each table's tally."""
    by_table = defaultdict(list)
    for key, test in tests.items():
        if not test.scatter:
            continue
        planted = (test.printed.value + sign * GROSS * test.se for sign in (-1, 1))
        caught = sum(not test.would_pass(wrong, test.printed.unit) for wrong in planted)
        counts = {"cells": 1, "flagged": int(test.rejects), "caught": caught}
        tally[key.table].update(counts, planted=2)
        for group, belongs in ("heavy", test.heavy), ("testable", not test.powerless):
            tally[key.table].update({f"{group}_{k}": v * belongs for k, v in counts.items()})
        by_table[key.table].append(test)
    for table, cells in by_table.items():
        tally[table].update(
            tables=1, tables_flagged=int(not (passes_together(cells) or passes_if_shared(cells)))
        )


def calibrate(
    published: Mapping[Key, Printed],
    ours: Callable[[int], Results],
    theirs: Callable[[int], Results],
    replications: Replications,
    studies: int,
    seed: int,
) -> pd.DataFrame:
    """Measure the verdicts' error rates on a paper's own design.

    Parameters
    ----------
    published
        Only the layout and the number of digits are used.
    ours
        Maps a seed to the results of a re-run.
    theirs
        Maps a seed to the results of an honest study of the paper's size.
    replications
        The paper's size, or its sizes by table.
    studies
        How many pairs to run, each on two fresh seeds.
    seed
        A whole number from which those seeds are drawn.

    Returns
    -------
    DataFrame
        For each table and for all: the honest cells and how many were flagged; the errors
        planted, six combined standard errors up and down, and how many were caught; and the
        honest tables and how many were flagged as a whole. The ``heavy_`` columns repeat the
        counts for cells of infinite variance, where six standard errors has no firm meaning,
        and the ``testable_`` columns for the cells that could be called reproduced.

    Examples
    --------
    >>> key = audit.Key("Table 1", "n=20", "bias")
    >>> def study(seed):
    ...     return {key: sim.bias(np.random.default_rng(seed).normal(size=1000), 0)}
    >>> rates = audit.calibrate({key: audit.Printed("0.012")}, study, study, 1000, 20, seed=1)
    >>> rates.loc["all", ["cells", "flagged", "planted", "caught"]].tolist()
    [20, 0, 40, 40]
    """
    tally: dict[str, Counter[str]] = defaultdict(Counter)
    seeds = np.random.SeedSequence([seed, studies]).generate_state(2 * studies).reshape(-1, 2)
    with progress("honest studies", studies) as work:
        for our_seed, their_seed in seeds.tolist():
            rerun, honest = keyed(ours(our_seed)), keyed(theirs(their_seed))
            values = Pairing(published, replications, honest).values(honest)
            printed = {
                key: published[key].like(value)
                for key, value in values.items()
                if isinstance(honest.get(key), Measure) and np.isfinite(value)
            }
            _count(Pairing(printed, replications, rerun).tests(rerun), tally)
            work.advance()
    frame = pd.DataFrame.from_dict(tally, orient="index").rename_axis("table")
    frame.loc["all"] = frame.sum()
    return frame
