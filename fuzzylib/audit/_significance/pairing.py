"""From a notebook's results to one test for each printed number that they cover."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...simulation.measures import Exact, Measure, Rate, average
from .._printed.labels import partners, plain, plain_key
from .._printed.number import Key, Printed
from .._verdicts.reasons import Reason
from .agreement import CellTest, Remark, checked_replications, scaled_test
from .units import (
    Result,
    factor_of,
    fine_units,
    may_be_on_scale,
    on_scale,
    scale_of_rates,
    stated_scale,
)

Results = Mapping[Any, Result]  # keyed by (table, row, column)
Replications = int | Mapping[str, int | None] | None


def keyed(results: Results) -> dict[Key, Result]:
    """Results under proper keys. An array of one value a replication stands for its mean."""
    found: dict[Key, Any] = {}
    for key, result in results.items():
        if not (isinstance(key, tuple) and len(key) == len(Key._fields)):
            raise ValueError(f"a result's key is (table, row, column), not {key!r}")
        many = not isinstance(result, Measure) and np.size(result) > 1
        found[Key(*key)] = average(np.asanyarray(result)) if many else result
    return found


def strays_among(published: Mapping[Key, Printed], results: Results) -> list[Key]:
    """The results that no printed number is paired with."""
    keys = list(keyed(results))
    paired = set(partners(published, keys).values())
    return [key for key in keys if key not in paired]


class Pairing:
    """A paper's printed results, and how each is read. Any re-run can be tested against them.

    The ``main`` results show, by their types, which tables are simulated and which cells are rates.
    """

    def __init__(
        self, published: Mapping[Key, Printed], replications: Replications, main: Results
    ) -> None:
        self.published = {Key(*key): printed for key, printed in published.items()}
        self._sizes = _sizes_by_table(self.published, replications)
        self._columns: dict[tuple[str, ...], list[Key]] = defaultdict(list)
        for key in self.published:
            self._columns[plain_key((key.table, key.column))].append(key)
        self._fine_units = {
            key: unit
            for keys in self._columns.values()
            for key, unit in zip(keys, fine_units([self.published[k] for k in keys]), strict=True)
        }
        results = self._paired(main)
        self._rates = {key for key, result in results.items() if isinstance(result, Rate)}
        self._with_own_factors = {
            (plain(key.table), scale)
            for key, result in results.items()
            if (scale := stated_scale(self.published[key]))
            and factor_of(result) != 1
            and not may_be_on_scale(result, scale)
        }
        self._simulated = {plain(k.table) for k, v in results.items() if isinstance(v, Measure)}
        if isinstance(replications, Mapping):
            self._simulated |= self._sizes.keys()
        elif not self._simulated:
            # A study's size was given, and no measure. Reducing an array leaves a NumPy number.
            reduced = {plain(k.table) for k, v in results.items() if isinstance(v, np.floating)}
            self._simulated = reduced & self._sizes.keys()

    def _paired(self, results: Results) -> dict[Key, Result]:
        """The results that have a partner, under its key and in the order of printing."""
        rerun = keyed(results)
        partner = partners(self.published, rerun)
        return {key: rerun[partner[key]] for key in self.published if key in partner}

    def _scale(self, key: Key, result: Result) -> tuple[float, bool]:
        """The scale of a printed number, and whether the paper leaves that in doubt."""
        if scale := stated_scale(self.published[key]):
            return scale, False
        if not isinstance(result, Rate):
            return 1.0, False
        column = self._columns[plain_key((key.table, key.column))]
        rates = [self.published[k] for k in column if k in self._rates or k == key]
        scale, is_mixed = scale_of_rates(rates, key.column)
        # Small percentages look like proportions. The auditor's own `100 *` hints at them.
        return scale, is_mixed or (scale == 1 and result.factor == 100)

    def _is_multiplied(self, key: Key, result: Result) -> bool:
        """Whether the auditor has already put a result on its stated scale.

        Not so if other results of its table have other factors, as each row has in ``n * mse``.
        """
        scale = stated_scale(self.published[key]) or 1
        has_own_factors = (plain(key.table), scale) in self._with_own_factors
        return may_be_on_scale(result, scale) and not has_own_factors

    def has_undeclared_factor(self, key: Key, result: Result) -> bool:
        """Whether a result was multiplied by a factor that the bounds do not know of."""
        return factor_of(result) != 1 and not self._is_multiplied(key, result)

    def values(self, results: Results) -> dict[Key, float]:
        """The value of each result that has a partner, on the paper's scale."""
        scaled = {
            key: on_scale(result, self._scale(key, result)[0], self._is_multiplied(key, result))
            for key, result in self._paired(results).items()
        }
        return {k: v.value if isinstance(v, Measure) else float(v) for k, v in scaled.items()}

    def tests(self, results: Results) -> dict[Key, CellTest]:
        """A test for each printed result that has a partner, in the order of printing."""
        return {key: self._test(key, result) for key, result in self._paired(results).items()}

    def _test(self, key: Key, result: Result) -> CellTest:
        printed, (scale, is_in_doubt) = self.published[key], self._scale(key, result)
        size = printed.facts.replications or self._sizes.get(plain(key.table))
        if isinstance(result, Measure) and size is None:
            raise ValueError(f"{key.table} is simulated, so give the paper's replications for it")
        is_multiplied = self._is_multiplied(key, result)
        test = scaled_test(printed, result, size, scale, is_multiplied, self._fine_units[key])
        if not isinstance(result, Measure):
            is_simulated = plain(key.table) in self._simulated or printed.facts.replications
            is_exact = isinstance(result, Exact) or printed.facts.exact
            if not is_exact and (is_simulated or printed.facts.exact is False):
                test.withdraw(Reason.PLAIN_NUMBER)
        elif isinstance(result, Rate) and result.hit != scale:
            test.remark = Remark.RATE_CONVERTED
        if test.rejects and is_in_doubt:
            if not CellTest(printed, on_scale(result, 100 / scale), size).rejects:
                test.withdraw(Reason.UNCLEAR_UNIT)
        elif test.rejects and not printed.facts.scale:
            if isinstance(result, Rate) and scale == 1:
                test.remark = Remark.READ_AS_PROPORTION
            elif printed.is_percent and not isinstance(result, Rate):
                test.remark = Remark.MADE_A_PERCENTAGE
        return test


def _sizes_by_table(published: Mapping[Key, Printed], given: Replications) -> dict[str, int]:
    tables = {plain(key.table): key.table for key in published}
    sizes = given if isinstance(given, Mapping) else dict.fromkeys(tables, given)
    if unknown := [table for table in sizes if plain(table) not in tables]:
        known = ", ".join(tables.values())
        raise ValueError(f"replications are given for {unknown[0]!r}, but the tables are {known}")
    return {plain(table): checked_replications(n) for table, n in sizes.items() if n is not None}
