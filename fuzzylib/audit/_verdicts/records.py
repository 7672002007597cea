"""What a ledger has been told, and what that comes to for each cell."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from .._printed.labels import plain_key
from .._printed.number import Key, Printed
from .._significance.agreement import CellTest
from .._significance.patterns import Pattern, pattern_of
from ..attempts import Attempt
from ..replay import Replay
from .judge import Evidence, Outcome, Verdict, explaining_slip, judge
from .reasons import Reason


class Cell(NamedTuple):
    """One printed result, with its evidence and its verdict.

    Attributes
    ----------
    test, slip_test
        Its tests under the main reading, and under the slip with which it passes instead.
    replay
        The replay that confirms it, or else the last one that has it.
    annotations
        The auditor's own notes.
    nearest
        If it has no re-run, the label of the nearest re-run that has no printed result.
    pattern
        If it differs, any simple change by which its whole column follows from ours.
    run
        The name of the simulated samples that it comes from, if the auditor gave one.
    run_fails
        Whether another number of that run fails under every reading.
    """

    key: Key
    printed: Printed
    evidence: Evidence
    verdict: Verdict
    test: CellTest | None
    slip_test: CellTest | None
    replay: Replay | None
    annotations: list[str]
    nearest: str
    pattern: Pattern | None = None
    run: str | None = None
    run_fails: bool = False


def _outcome(test: CellTest, procedure: str = "") -> Outcome:
    lack = Reason.MOSTLY_FAILED if test.mostly_failed else test.missing
    passes = None if test.missing else not test.rejects
    return Outcome(test.value, passes, lack, test.unfair, test.powerless, procedure)


def against_floor(test: CellTest, procedure: str) -> Outcome:
    """A floor says nothing against a number that lies above it, however far."""
    is_too_small = test.rejects and test.printed.value < test.value
    passes = None if test.missing else not is_too_small
    return Outcome(test.value, passes, test.missing, procedure=procedure)


def _outcomes(key: Key, attempts: Iterable[Attempt]) -> tuple[Outcome, ...]:
    return tuple(_outcome(attempt.tests[key], attempt.name) for attempt in attempts)


@dataclass
class Records:
    """The tests under the main reading, and all that the auditor has added to them."""

    published: Mapping[Key, Printed]
    main: dict[Key, CellTest]
    nearest: dict[Key, str] = field(default_factory=dict)
    attempts: list[Attempt] = field(default_factory=list)
    floors: dict[Key, list[Outcome]] = field(default_factory=dict)
    replays: list[Replay] = field(default_factory=list)
    proofs: dict[Key, str] = field(default_factory=dict)
    contradictions: dict[Key, str] = field(default_factory=dict)
    bounds: dict[Key, str] = field(default_factory=dict)
    withheld: dict[Key, str] = field(default_factory=dict)
    never_confirmed: dict[Key, str] = field(default_factory=dict)
    annotations: dict[Key, list[str]] = field(default_factory=lambda: defaultdict(list))
    runs: dict[Key, str | None] = field(default_factory=dict)

    def cells(self) -> list[Cell]:
        """Every printed result, judged on what is recorded now."""
        return _with_failing_runs(_with_patterns([self._cell(key) for key in self.published]))

    def _cell(self, key: Key) -> Cell:
        test = self.main.get(key)
        tried = [attempt for attempt in self.attempts if key in attempt.tests]
        slips = [attempt for attempt in tried if attempt.explains]
        replay = self._replay_of(key)
        evidence = Evidence(
            main=_outcome(test) if test else None,
            readings=_outcomes(key, (attempt for attempt in tried if attempt.kind == "reading")),
            slips=_outcomes(key, slips),
            leads=_outcomes(key, _leads(key, tried)),
            is_replayed=bool(replay and key in replay.confirmed),
            withheld=self.withheld.get(key),
            left_out=self.published[key].facts.left_out,
            never_confirmed=self.never_confirmed.get(key),
            proof=self.proofs.get(key),
            contradiction=self.contradictions.get(key),
            bound=self.bounds.get(key),
            floors=tuple(self.floors.get(key, ())),
        )
        slip = explaining_slip(evidence)
        return Cell(
            key=key,
            printed=self.published[key],
            evidence=evidence,
            verdict=judge(evidence),
            test=test,
            slip_test=slips[evidence.slips.index(slip)].tests[key] if slip else None,
            replay=replay,
            annotations=self.annotations[key],
            nearest=self.nearest.get(key, ""),
            run=self.runs.get(key),
        )

    def _replay_of(self, key: Key) -> Replay | None:
        covering = [replay for replay in reversed(self.replays) if key in replay.values]
        return max(covering, key=lambda replay: key in replay.confirmed, default=None)


def _leads(key: Key, tried: list[Attempt]) -> list[Attempt]:
    """The procedures that match a cell, with those that were tried as leads first."""
    matching = [attempt for attempt in tried if key in attempt.matched]
    named = [attempt for attempt in matching if attempt.kind == "lead"]
    # Among many tries, some match a cell or two by luck. That is no lead.
    return named + [other for other in matching if other.kind != "lead" and other.matches_most]


def _with_patterns(cells: list[Cell]) -> list[Cell]:
    """Patterns are sought after the verdicts are given, so that they can change none."""
    columns: dict[tuple[str, ...], list[Cell]] = defaultdict(list)
    for cell in cells:
        columns[plain_key((cell.key.table, cell.key.column))].append(cell)
    patterns: dict[Key, Pattern | None] = {}
    for column in columns.values():
        if differing := [cell.key for cell in column if cell.verdict.kind == "differs"]:
            tests = [cell.test for cell in column if cell.test and cell.evidence.withheld is None]
            patterns |= dict.fromkeys(differing, pattern_of(tests))
    return [cell._replace(pattern=patterns.get(cell.key)) for cell in cells]


def _with_failing_runs(cells: list[Cell]) -> list[Cell]:
    """A failure speaks against the rest of its run, but changes none of their verdicts."""

    def fails(cell: Cell) -> bool:
        return cell.run is not None and cell.verdict.kind in ("differs", "impossible")

    failures = Counter(cell.run for cell in cells if fails(cell))
    return [cell._replace(run_fails=failures[cell.run] - fails(cell) > 0) for cell in cells]
