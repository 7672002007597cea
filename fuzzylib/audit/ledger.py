"""One row for each printed result, with a computed verdict."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..simulation.measures import Measure
from .agreement import GROSS, Agreement, agreement, block_passes
from .printed import Key, Printed

VERDICTS = ("reproduced", "explained", "differs", "impossible", "undetermined")
Results = Mapping[tuple[str, str, str], Measure | float]
Where = Callable[[Key], bool]


def _value(result: Measure | float) -> float:
    """The number in a simulated or a deterministic result."""
    return result.value if isinstance(result, Measure) else float(result)


def _powerless(printed: Printed, result: Measure | float, test: Agreement) -> bool:
    """Whether a cell passes only because the tail of its terms is too heavy to rule it out."""
    if not (test.agrees and isinstance(result, Measure)):
        return False
    sizes = np.abs(result.terms())
    dominated = not result.is_exact and sizes.max() > 0.5 * sizes.sum()
    return bool(dominated or abs(printed.value - result.value) > GROSS * test.se)


class Trial(NamedTuple):
    """One cell under one reading or slip."""

    name: str
    value: float
    test: Agreement
    powerless: bool


def _passes(trials: Iterable[Trial]) -> bool:
    return block_passes([trial.test.p for trial in trials])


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
        self._main = self._trials("", rerun)
        self._attempts: list[tuple[str, str, dict[Key, Trial]]] = []
        self._proofs: dict[Key, str] = {}
        self._withheld = {key: "not re-run" for key in published if key not in self.rerun}
        self._notes: dict[Key, list[str]] = defaultdict(list)

    def _trials(self, name: str, results: Results) -> dict[Key, Trial]:
        trials = {}
        for key in filter(results.__contains__, self.published):
            result = results[key]
            test = agreement(self.published[key], result, self.replications)
            trials[key] = Trial(
                name, _value(result), test, _powerless(self.published[key], result, test)
            )
        return trials

    def _attempt(self, kind: str, name: str, results: Results) -> bool:
        if trials := self._trials(name, results):
            self._attempts.append((kind, name, trials))
        return bool(trials) and _passes(trials.values())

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

    def _explanations(self) -> dict[Key, Trial]:
        """For each cell, the first slip tried under which its whole block passes."""
        found: dict[Key, Trial] = {}
        for kind, _, trials in reversed(self._attempts):
            if kind == "slip" and _passes(trials.values()):
                found |= trials
        return found

    def _verdict(self, key: Key, slip: Trial | None) -> tuple[str, str]:
        if key in self._withheld:
            return "undetermined", self._withheld[key]
        if key in self._proofs:
            return "impossible", self._proofs[key]
        result = self.rerun[key]
        if isinstance(result, Measure) and result.failed > result.replications / 2:
            return "undetermined", "the estimate does not exist in most samples"
        if np.isnan(self._main[key].test.p):
            return "undetermined", "the re-run gave no value, or fewer than ten replications"
        for trial, verdict in ((self._main[key], "reproduced"), (slip, "explained")):
            if trial and trial.test.agrees and trial.powerless:
                reason = "a few extreme replications leave the test without power"
                return "undetermined", f"with {trial.name}, {reason}" if trial.name else reason
            if trial and trial.test.agrees:
                return verdict, trial.name
        for kind, name, trials in self._attempts:
            if (trial := trials.get(key)) and trial.test.agrees and not trial.powerless:
                why = (
                    "its block does not pass" if kind == "slip" else "that is not the main reading"
                )
                return "differs", f"agrees with '{name}' ({trial.value:.4g}), but {why}"
        return "differs", ""

    def frame(self) -> pd.DataFrame:
        """The ledger. ``difference`` and ``ratio`` are of the printed value to the re-run."""
        explanations, rows = self._explanations(), []
        for key, printed in self.published.items():
            result, slip = self.rerun.get(key, np.nan), explanations.get(key)
            verdict, reason = self._verdict(key, slip)
            value, notes = _value(result), [reason, *self._notes[key]]
            mcse, failed = (result.mcse, result.failed) if isinstance(result, Measure) else (0, 0)
            if failed and isinstance(result, Measure):
                notes.append(f"{failed} of {result.replications} replications had no estimate")
            test = Agreement(np.nan, np.nan) if key in self._withheld else self._main[key].test
            rows.append(
                key._asdict()
                | {"published": printed.text, "rerun": value, "mcse": mcse, "verdict": verdict}
                | {"note": "; ".join(filter(None, notes)), "difference": printed.value - value}
                | {"ratio": printed.value / value if value else np.nan, "combined_se": test.se}
                | {"p": round(test.p, 6), "heavy_tail": test.heavy, "failed": failed}
                | {"with_slip": slip.value if slip and verdict == "explained" else np.nan}
            )
        return pd.DataFrame(rows)

    def tables(self) -> pd.DataFrame:
        """One verdict a table, allowing for its many cells, beside the counts of cell verdicts."""
        frame, explanations, rows = self.frame(), self._explanations(), {}
        for table, cells in frame.groupby("table", sort=False):
            tested = cells[cells.verdict != "undetermined"]
            keys = [Key(*key) for key in tested[list(Key._fields)].to_numpy()]
            slipped = [explanations.get(key, self._main[key]) for key in keys]
            if not keys:
                verdict = "undetermined"
            elif (tested.verdict == "impossible").any():
                verdict = "impossible"
            elif _passes(self._main[key] for key in keys):
                verdict = "reproduced"
            else:
                verdict = "explained" if _passes(slipped) else "differs"
            counts = {name: int((cells.verdict == name).sum()) for name in VERDICTS}
            rows[table] = {"verdict": verdict, "results": len(cells)} | counts
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("table")

    def attempts(self) -> pd.DataFrame:
        """Each reading and slip tried: how many cells agree, and how far it moves the re-run."""
        rows = []
        for kind, name, trials in self._attempts:
            if not (keys := [key for key in trials if key not in self._withheld]):
                continue
            main = np.array([self._main[key].value for key in keys])
            with np.errstate(all="ignore"):
                change = pd.Series(
                    100 * np.abs(np.array([trials[k].value for k in keys]) / main - 1)
                )
            rows.append(
                {
                    "tried": name,
                    "kind": kind,
                    "block": ", ".join(dict.fromkeys(key.table for key in keys)),
                    "cells": len(keys),
                    "agree before": sum(self._main[key].test.agrees for key in keys),
                    "agree after": sum(trials[key].test.agrees for key in keys),
                    "median change, %": round(change.median(), 1) if change.count() else np.nan,
                    "block passes": _passes(trials.values()),
                }
            )
        return pd.DataFrame(rows)
