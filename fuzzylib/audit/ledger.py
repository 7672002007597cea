"""One row for each printed result, with a computed verdict."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from ..simulation.measures import Measure
from .agreement import Agreement, agreement, block_passes
from .printed import Key, Printed

VERDICTS = ("reproduced", "explained", "differs", "impossible", "undetermined")
Results = Mapping[tuple[str, str, str], Measure | float]
Where = Callable[[Key], bool]


def value_of(result: Measure | float) -> float:
    """The number in a simulated or a deterministic result."""
    return result.value if isinstance(result, Measure) else float(result)


def _dominated(result: Measure | float) -> bool:
    """Whether one replication makes so much of a mean that agreeing with it shows nothing."""
    if not isinstance(result, Measure) or result.is_exact:
        return False
    sizes = np.abs(result.terms())
    return bool(sizes.max() > 0.5 * sizes.sum())


class Ledger:
    """The audit of one paper.

    Parameters
    ----------
    published
        The printed results, from :func:`read_published`.
    rerun
        Our results under the main reading, keyed by ``(table, row, column)``.
    replications
        The size of the paper's simulation study.
    """

    def __init__(self, published: Mapping[Key, Printed], rerun: Results, replications: int) -> None:
        self.published, self.replications = dict(published), replications
        self.rerun = {Key(*key): result for key, result in rerun.items()}
        self._tests = self._test(rerun)
        self._attempts: list[tuple[str, str, dict[Key, float], dict[Key, Agreement]]] = []
        self._proofs: dict[Key, str] = {}
        self._withheld = {key: "not re-run" for key in published if key not in self.rerun}
        self._notes: dict[Key, list[str]] = defaultdict(list)
        self._powerless = {
            k for k, test in self._tests.items() if test.agrees and _dominated(rerun[k])
        }

    def _test(self, results: Results) -> dict[Key, Agreement]:
        pairs = ((key, printed) for key, printed in self.published.items() if key in results)
        return {key: agreement(printed, results[key], self.replications) for key, printed in pairs}

    def _attempt(self, kind: str, name: str, results: Results) -> bool:
        tests = self._test(results)
        if tests:
            self._attempts.append((kind, name, {k: value_of(results[k]) for k in tests}, tests))
        return bool(tests) and block_passes([test.p for test in tests.values()])

    def try_reading(self, name: str, results: Results) -> bool:
        """Record another reading beside the main one. It changes no verdict."""
        return self._attempt("reading", name, results)

    def try_slip(self, name: str, results: Results) -> bool:
        """Repeat a named slip on a block of results. It explains them only if all then pass."""
        return self._attempt("slip", name, results)

    def prove_impossible(self, key: tuple[str, str, str], proof: str | None) -> None:
        """Record what a check returned. None, for a check that found nothing, is ignored."""
        if key not in self.published:
            raise KeyError(f"no printed result {key}")
        if proof:
            self._proofs[Key(*key)] = proof

    def withhold(self, reason: str, where: Where = lambda key: True) -> None:
        """Give no verdict: no fair test exists, or the design is no longer the paper's."""
        self._withheld |= dict.fromkeys(filter(where, self.published), reason)

    def annotate(self, note: str, where: Where) -> None:
        """Add a note to some cells."""
        for key in filter(where, self.published):
            self._notes[key].append(note)

    def _explanations(self) -> dict[Key, tuple[str, float, Agreement]]:
        """For each cell, the first slip tried under which its whole block passes."""
        found: dict[Key, tuple[str, float, Agreement]] = {}
        for kind, name, values, tests in reversed(self._attempts):
            if kind == "slip" and block_passes([test.p for test in tests.values()]):
                found |= {key: (name, values[key], test) for key, test in tests.items()}
        return found

    def _verdict(self, key: Key, slip: tuple[str, float, Agreement] | None) -> tuple[str, str]:
        if key in self._withheld:
            return "undetermined", self._withheld[key]
        if key in self._proofs:
            return "impossible", self._proofs[key]
        if np.isnan(self._tests[key].p):
            return "undetermined", "the re-run gave no value, or fewer than ten replications"
        if self._tests[key].agrees:
            if key in self._powerless:
                return "undetermined", "one replication dominates the re-run: the test has no power"
            return "reproduced", ""
        if slip and slip[2].agrees:
            return "explained", slip[0]
        others = (
            name for _, name, _, tests in self._attempts if key in tests and tests[key].agrees
        )
        if other := next(others, None):
            return "differs", f"this cell would agree with '{other}', which is not adopted"
        return "differs", ""

    def frame(self) -> pd.DataFrame:
        """The ledger. ``difference`` and ``ratio`` are of the printed value to the re-run."""
        explanations, rows = self._explanations(), []
        for key, printed in self.published.items():
            result, slip = self.rerun.get(key, np.nan), explanations.get(key)
            verdict, reason = self._verdict(key, slip)
            value, notes = value_of(result), [reason, *self._notes[key]]
            mcse, failed = (result.mcse, result.failed) if isinstance(result, Measure) else (0, 0)
            if failed and isinstance(result, Measure):
                notes.append(f"{failed} of {result.replications} replications had no estimate")
            test = Agreement(np.nan, np.nan) if key in self._withheld else self._tests[key]
            rows.append(
                key._asdict()
                | {"published": printed.text, "rerun": value, "mcse": mcse, "verdict": verdict}
                | {"note": "; ".join(filter(None, notes)), "difference": printed.value - value}
                | {"ratio": printed.value / value if value else np.nan, "combined_se": test.se}
                | {"p": round(test.p, 6), "failed": failed}
                | {"with_slip": slip[1] if slip and verdict == "explained" else np.nan}
            )
        return pd.DataFrame(rows)

    def tables(self) -> pd.DataFrame:
        """One verdict a table, allowing for its many cells, beside the counts of cell verdicts."""
        frame, explanations, rows = self.frame(), self._explanations(), {}
        for table, cells in frame.groupby("table", sort=False):
            tested = cells[cells.verdict != "undetermined"]
            keys = [Key(*key) for key in tested[list(Key._fields)].to_numpy()]
            slipped = [explanations[k][2] if k in explanations else self._tests[k] for k in keys]
            if not keys:
                verdict = "undetermined"
            elif (tested.verdict == "impossible").any():
                verdict = "impossible"
            elif block_passes([self._tests[key].p for key in keys]):
                verdict = "reproduced"
            else:
                verdict = "explained" if block_passes([test.p for test in slipped]) else "differs"
            counts = {name: int((cells.verdict == name).sum()) for name in VERDICTS}
            rows[table] = {"verdict": verdict, "results": len(cells)} | counts
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("table")

    def attempts(self) -> pd.DataFrame:
        """Each reading and slip tried: how many cells agree, and how far it moves the re-run."""
        rows = []
        for kind, name, values, tests in self._attempts:
            if not (keys := [key for key in tests if key not in self._withheld]):
                continue
            main = np.array([value_of(self.rerun[key]) for key in keys])
            with np.errstate(all="ignore"):
                change = pd.Series(100 * np.abs(np.array([values[k] for k in keys]) / main - 1))
            rows.append(
                {
                    "tried": name,
                    "kind": kind,
                    "block": ", ".join(dict.fromkeys(key.table for key in keys)),
                    "cells": len(keys),
                    "agree before": sum(self._tests[key].agrees for key in keys),
                    "agree after": sum(tests[key].agrees for key in keys),
                    "median change, %": round(change.median(), 1) if change.count() else np.nan,
                    "block passes": block_passes([test.p for test in tests.values()]),
                }
            )
        return pd.DataFrame(rows)
