"""Test the test: audit tables that are known to be honest, and tables with planted errors."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from ..simulation.measures import Measure
from .agreement import GROSS, agreement, block_passes
from .ledger import Results
from .printed import Key, Printed


def calibrate(
    published: Mapping[Key, Printed],
    ours: Callable[[int], Results],
    theirs: Callable[[int], Results],
    replications: int,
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
        The paper's size.
    studies
        How many pairs to run, each on two fresh seeds.

    Returns
    -------
    DataFrame
        For each table and for all: the honest cells and how many were flagged; the errors
        planted, six combined standard errors up and down, and how many were caught; and the
        honest tables and how many were flagged as a whole. The ``heavy_`` columns repeat the
        counts for cells of infinite variance, where six standard errors has no firm meaning.
    """
    tally: dict[str, Counter[str]] = defaultdict(Counter)
    for pair in np.random.SeedSequence([seed, studies]).generate_state(2 * studies).reshape(-1, 2):
        rerun, honest = ours(int(pair[0])), theirs(int(pair[1]))
        p_values = defaultdict(list)
        for key, layout in published.items():
            result, truth = rerun.get(key), honest.get(key)
            if not (isinstance(result, Measure) and isinstance(truth, Measure)):
                continue
            test = agreement(layout.like(truth.value), result, replications)
            planted = (layout.like(truth.value + sign * GROSS * test.se) for sign in (-1, 1))
            caught = sum(not agreement(wrong, result, replications).agrees for wrong in planted)
            tally[key.table].update(cells=1, flagged=int(not test.agrees), planted=2, caught=caught)
            tally[key.table].update(heavy_cells=int(test.heavy), heavy_caught=caught * test.heavy)
            tally[key.table].update(heavy_flagged=int(test.heavy and not test.agrees))
            p_values[key.table].append(test.p)
        for table, values in p_values.items():
            tally[table].update(tables=1, tables_flagged=int(not block_passes(values)))
    frame = pd.DataFrame.from_dict(tally, orient="index").rename_axis("table")
    frame.loc["all"] = frame.sum()
    return frame
