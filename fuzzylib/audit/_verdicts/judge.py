"""The rules that turn the evidence on one cell into its verdict. They compute and word nothing."""

from __future__ import annotations

from math import isnan, nan
from typing import NamedTuple

from .reasons import Reason


class Outcome(NamedTuple):
    """What the test of a printed number found, under one procedure.

    Attributes
    ----------
    value
        Our result.
    passes
        Whether the printed number passes. It is None if no p-value could be found.
    lack
        Why our result cannot be set against a printed number at all.
    unfair
        Why a pass would say more about our run, or the typing, than about the paper.
    powerless
        Why the test could hardly have failed.
    procedure
        The name of the procedure, unless it is the main reading.
    """

    value: float
    passes: bool | None
    lack: Reason | None = None
    unfair: Reason | None = None
    powerless: Reason | None = None
    procedure: str = ""

    @property
    def fails(self) -> bool:
        """Whether the printed number is ruled out."""
        return self.passes is False


class Evidence(NamedTuple):
    """All that is known of one cell. Each text is the auditor's own, or None if there is none.

    Attributes
    ----------
    main
        The outcome under the main reading, or None if the cell was not re-run.
    readings
        The outcomes under the other readings, in the order in which they were tried.
    slips
        Likewise, for the procedures that explain a block to which the cell belongs.
    leads
        Likewise, for the procedures that match the cell on weaker evidence, the strongest first.
    floors
        The outcomes against the least that the result could be, each over some of the choices that
        the paper leaves open. A number fails one only by being too small.
    is_replayed
        Whether the paper's own random numbers confirm the printed digits.
    """

    main: Outcome | None = None
    readings: tuple[Outcome, ...] = ()
    slips: tuple[Outcome, ...] = ()
    leads: tuple[Outcome, ...] = ()
    is_replayed: bool = False
    withheld: str | None = None
    left_out: str | None = None
    never_confirmed: str | None = None
    proof: str | None = None
    contradiction: str | None = None
    bound: str | None = None
    floors: tuple[Outcome, ...] = ()


class Verdict(NamedTuple):
    """A verdict and its reason, with any other procedure that it rests on, and its value there."""

    kind: str
    reason: Reason
    procedure: str = ""
    value: float = nan


def judge(evidence: Evidence) -> Verdict:
    """The verdict on one cell, by the first rule that applies."""
    if evidence.proof and evidence.withheld is None:
        return Verdict("impossible", Reason.PROOF)
    if untested := without_a_test(evidence):
        return untested
    if evidence.main and evidence.main.passes:
        return _on_a_pass("reproduced", evidence.main, evidence)
    if slip := explaining_slip(evidence):
        verdict = _on_a_pass("explained", slip, evidence)
        return verdict._replace(procedure=slip.procedure, value=slip.value)
    return _on_a_failure(evidence)


def without_a_test(evidence: Evidence) -> Verdict | None:
    """The verdict on a cell that has no test, or none on which the readings agree."""
    if evidence.withheld is not None:
        return Verdict("undetermined", Reason.WITHHELD)
    if not evidence.main:
        return Verdict("undetermined", Reason.LEFT_OUT if evidence.left_out else Reason.NOT_RERUN)
    if lack := _lack(evidence.main, evidence):
        return Verdict("undetermined", lack)
    if evidence.floors and not is_below_floors(evidence):
        return Verdict("undetermined", Reason.OPEN_CHOICE)
    if other := objecting_reading(evidence):
        return Verdict("undetermined", Reason.OTHER_READING, other.procedure, other.value)
    return None


def is_below_floors(evidence: Evidence) -> bool:
    """Whether a cell fails under the main reading, and is too small under every open choice."""
    if not (evidence.main and evidence.floors):
        return False
    return evidence.main.fails and all(floor.fails for floor in evidence.floors)


def lowest_floor(evidence: Evidence) -> Outcome | None:
    """The floor with the least value, among those that have one."""
    valued = (floor for floor in evidence.floors if not isnan(floor.value))
    return min(valued, key=lambda floor: floor.value, default=None)


def _lack(outcome: Outcome, evidence: Evidence) -> Reason | None:
    """Missing estimates do not prevent a verdict, if no treatment of them would give the number."""
    if outcome.lack == Reason.MOSTLY_FAILED and is_below_floors(evidence):
        return None
    return outcome.lack


def objecting_reading(evidence: Evidence) -> Outcome | None:
    """The first other reading that has no test, or that changes the outcome of the main one."""
    main = evidence.main
    if not main or _lack(main, evidence):
        return None
    for other in evidence.readings:
        if _lack(other, evidence) or other.passes != main.passes:
            return other
    return None


def explaining_slip(evidence: Evidence) -> Outcome | None:
    """For a cell that fails under the main reading, the first slip under which it passes fairly."""
    if not (evidence.main and evidence.main.fails):
        return None
    return next((slip for slip in evidence.slips if slip.passes and not slip.unfair), None)


def _on_a_pass(kind: str, outcome: Outcome, evidence: Evidence) -> Verdict:
    """A pass counts if it is fair, if nothing speaks against it, and if it could have failed."""
    if flaw := outcome.lack or outcome.unfair:
        return Verdict("undetermined", flaw)
    if evidence.contradiction:
        return Verdict("undetermined", Reason.PASSES_BUT_CONTRADICTS)
    if evidence.bound and kind == "reproduced":  # another procedure need not keep to that bound
        return Verdict("undetermined", Reason.PASSES_BUT_BREAKS_BOUND)
    if evidence.is_replayed:
        return Verdict(kind, Reason.REPLAY if outcome.powerless else Reason.AGREES)
    if outcome.powerless:
        return Verdict("undetermined", outcome.powerless)
    if evidence.never_confirmed:
        return Verdict("undetermined", Reason.NEVER_CONFIRMED)
    return Verdict(kind, Reason.AGREES)


def _on_a_failure(evidence: Evidence) -> Verdict:
    """The reason for a cell that differs is the strongest thing known of it."""
    if evidence.contradiction:
        return Verdict("differs", Reason.CONTRADICTION)
    if evidence.bound:
        return Verdict("differs", Reason.BOUND)
    if floor := lowest_floor(evidence):
        return Verdict("differs", Reason.BELOW_FLOOR, floor.procedure, floor.value)
    if evidence.leads:
        return Verdict("differs", Reason.LEAD, evidence.leads[0].procedure, evidence.leads[0].value)
    if evidence.slips:  # it explains the block around the cell, and misses the cell itself
        missing = evidence.slips[0]
        return Verdict("differs", Reason.NO_CAUSE, missing.procedure, missing.value)
    return Verdict("differs", Reason.NO_CAUSE)
