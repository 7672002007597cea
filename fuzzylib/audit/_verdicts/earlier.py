"""Open a ledger that was stored before there was a column ``reason``.

This is the only place that reads a note or an evidence. Its phrases are those of the earlier
releases, so they stay as they are when today's wording changes.
"""

from __future__ import annotations

import pandas as pd

from .reasons import Reason

BY_REPLAY = ", which decides it, as its test had no power"
EVIDENCE = {
    "contradiction": Reason.CONTRADICTION,
    "bound": Reason.BOUND,
    "lead": Reason.LEAD,
    "no cause found": Reason.NO_CAUSE,
}
DOUBTS = {  # the first that a note holds is its reason
    "it depends on the reading": Reason.OTHER_READING,
    "not re-run, on purpose": Reason.LEFT_OUT,
    "not re-run": Reason.NOT_RERUN,
    "the re-run gave no finite value": Reason.NO_VALUE,
    "the re-run has fewer than ten replications": Reason.FEW_SUCCESSES,
    "the estimate does not exist in most samples": Reason.MOSTLY_FAILED,
    "this re-run is a plain number": Reason.PLAIN_NUMBER,
    "whether this rate is a percentage": Reason.UNCLEAR_UNIT,
    "has so few digits": Reason.LOST_DIGITS,
    "replications are too few to confirm": Reason.SMALL_RERUN,
    "but contradicts another printed number": Reason.PASSES_BUT_CONTRADICTS,
    "but breaks a bound of the stated design": Reason.PASSES_BUT_BREAKS_BOUND,
    "some replications are infinite": Reason.INFINITE_TERMS,
    "leave the test without power": Reason.NO_POWER,
}


def _reason(verdict: str, note: str, evidence: str) -> Reason:
    """A note in the auditor's own words does not show which method recorded it."""
    if verdict == "impossible":
        return Reason.PROOF
    if verdict == "differs":
        return EVIDENCE.get(evidence.partition(":")[0], Reason.NOT_RECORDED)
    if verdict == "undetermined":
        return next((DOUBTS[words] for words in DOUBTS if words in note), Reason.NOT_RECORDED)
    return Reason.REPLAY if BY_REPLAY in note else Reason.AGREES


def with_reasons(ledger: pd.DataFrame) -> pd.DataFrame:
    """A stored ledger of any release, with the column ``reason``."""
    if "reason" in ledger:
        return ledger
    texts = ledger.reindex(columns=["verdict", "note", "evidence"]).astype(object).fillna("")
    rows = texts.astype(str).itertuples(index=False)
    return ledger.assign(reason=[_reason(*row).value for row in rows])
