"""From a notebook's results to one test for each printed number that they cover."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...simulation.measures import Measure, average
from .._printed.labels import partners, plain, plain_key
from .._printed.number import Key, Printed
from .agreement import CellTest, Exact, checked_replications
from .units import UNIT_UNKNOWN, Result, as_printed, fine_units, in_unit

Results = Mapping[Any, Result]  # keyed by (table, row, column)
Replications = int | Mapping[str, int | None] | None
# Words that name a summary over replications.
SIMULATED = re.compile(
    r"(?<![a-z])(bias|r?mse|mae|risk|coverage|cp|power|mean|average|avg?|ae)(?![a-z])",
    re.IGNORECASE,
)
NO_ERROR_GIVEN = (
    "this looks like a simulated measure, but the re-run is a plain number with no Monte Carlo "
    "error; pass sim.average(values), or audit.Exact(number) if it is exact"
)


def keyed(results: Results) -> dict[Key, Result]:
    """Results under proper keys. An array of one value a replication stands for its mean."""
    found: dict[Key, Any] = {}
    for key, result in results.items():
        if not (isinstance(key, tuple) and len(key) == len(Key._fields)):
            raise ValueError(f"a result's key is (table, row, column), not {key!r}")
        many = not isinstance(result, Measure) and np.size(result) > 1
        found[Key(*key)] = average(np.asarray(result)) if many else result
    return found


def strays_among(published: Mapping[Key, Printed], results: Results) -> list[Key]:
    """The results that no printed number is paired with."""
    keys = list(keyed(results))
    paired = set(partners(published, keys).values())
    return [key for key in keys if key not in paired]


class Pairing:
    """A paper's printed results and study sizes, against which any re-run can be tested."""

    def __init__(self, published: Mapping[Key, Printed], replications: Replications) -> None:
        self.published = {Key(*key): printed for key, printed in published.items()}
        tables = {plain(key.table): key.table for key in self.published}
        self._per_table = isinstance(replications, Mapping)
        given = (
            replications
            if isinstance(replications, Mapping)
            else dict.fromkeys(tables, replications)
        )
        if unknown := [table for table in given if plain(table) not in tables]:
            known = ", ".join(tables.values())
            raise ValueError(
                f"replications are given for {unknown[0]!r}, but the tables are {known}"
            )
        self._sizes = {plain(t): checked_replications(n) for t, n in given.items() if n is not None}
        self._columns: dict[tuple[str, ...], list[Key]] = defaultdict(list)
        for key in self.published:
            self._columns[plain_key((key.table, key.column))].append(key)
        self._fine_units = {
            key: unit
            for keys in self._columns.values()
            for key, unit in zip(keys, fine_units([self.published[k] for k in keys]), strict=True)
        }

    def tests(self, results: Results) -> dict[Key, CellTest]:
        """A test for each printed result that has a partner, in the order of printing."""
        rerun = keyed(results)
        partner, tests = partners(self.published, rerun), dict[Key, CellTest]()
        for keys in self._columns.values():
            if paired := [key for key in keys if key in partner]:
                tests |= self._column({key: rerun[partner[key]] for key in paired})
        return {key: tests[key] for key in self.published if key in tests}

    def _column(self, results: dict[Key, Result]) -> dict[Key, CellTest]:
        table = next(iter(results)).table
        size, tests = self._sizes.get(plain(table)), {}
        has_measures = any(isinstance(result, Measure) for result in results.values())
        if has_measures and size is None:
            raise ValueError(f"{table} is simulated, so give the paper's replications for it")
        converted, guessed = as_printed(
            [self.published[k] for k in results], list(results.values())
        )
        for key, result in zip(results, converted, strict=True):
            printed = self.published[key]
            test = tests[key] = CellTest(printed, result, size, self._fine_units[key])
            if isinstance(result, Measure):
                if guessed and result.hit and CellTest(printed, in_unit(result, 1), size).rejects:
                    test.unfair = UNIT_UNKNOWN
            elif size and test.rejects and not isinstance(result, Exact):
                by_label = SIMULATED.search(f"{key.row} {key.column}")
                if self._per_table or has_measures or by_label:
                    test.withdraw(NO_ERROR_GIVEN)
        return tests
