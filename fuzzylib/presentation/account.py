"""What the auditor says of a paper, and the opening that a report and its notebook share."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..audit import Finding
from ..audit._printed.labels import plain_key, spelled
from . import ledger_words as words
from .document import Picture
from .grid import Grid

PROOFS = "What can be checked without simulation"
MISMATCHES = "What our re-run does not match"
CAUSES = "Possible causes: how the numbers can arise, and not how they did"


@dataclass(frozen=True)
class Account:
    """What the auditor says, as :meth:`Run.report` describes it, and what the run adds."""

    title: str
    authors: str
    citation: str
    question: str
    holds: str
    fails: str
    conclusions: str
    limits: str
    decision: str
    proofs: Sequence[Finding]
    findings: Sequence[Finding]
    causes: Sequence[Finding]
    details: Mapping[str, Sequence[str | pd.DataFrame]]
    choices: Sequence[Sequence[str]]
    terms: Sequence[Sequence[str]]
    questions: Sequence[str]
    notice: str = ""
    made_by: str = ""
    command: str = ""
    picture: Picture | None = None
    tables: Mapping[str, Grid] = field(default_factory=dict)


class Section(NamedTuple):
    """Some texts under a heading, each after a few words in bold."""

    heading: str
    items: list[tuple[str, str]]


def worked_number(finding: Finding, cells: pd.DataFrame) -> str:
    """A finding's number: the auditor's own sentence, or a cell as printed and as we find it."""
    if isinstance(finding.number, str):
        return " ".join(finding.number.split())
    for cell in cells.itertuples():
        if plain_key((cell.table, cell.row, cell.column)) != plain_key(finding.number):
            continue
        text = f"{words.place(cell)}: the paper prints {cell.published}"
        if not cell.is_rerun:
            return f"{text}, and we did not re-run it."
        ours = words.like_printed(cell.rerun, cell.published, cell.mcse > 0)
        text += f", and its method gives {ours}"
        low, high = words.pass_range(cell)
        if cell.mcse and low:
            text += f" ({low} to {high} would pass)"
        if not np.isnan(cell.with_slip):
            changed = words.like_printed(cell.with_slip, cell.published)
            text += f". With {words.in_greek(cell.slip)}, we get {changed}"
        if not np.isnan(cell.replayed):
            text += f", and the replay gives {words.like_printed(cell.replayed, cell.published)}"
        return f"{text}."
    raise KeyError(f"a finding cites {spelled(finding.number)}, which is no printed result")


def findings_and_questions(account: Account, cells: pd.DataFrame) -> Iterator[Section]:
    """The findings by kind, numbered throughout, and then the questions."""
    # Without a decision, a proof or a cause, the findings were not sorted, and may be of any kind.
    is_sorted = bool(account.decision or account.proofs or account.causes)
    kinds = {
        PROOFS: ("", account.proofs),
        MISMATCHES if is_sorted else "What does not hold": (account.fails, account.findings),
        CAUSES: ("", account.causes),
    }
    rank = 0
    for heading, (preface, findings) in kinds.items():
        items = [("", preface)] if preface else []
        for finding in findings:
            rank += 1
            text = f"{finding.argument} {worked_number(finding, cells)}"
            items.append((f"{rank}. {finding.headline}", text))
        if items:
            yield Section(heading, items)
    if account.questions:
        numbered = [(f"Q{k}.", text) for k, text in enumerate(account.questions, 1)]
        yield Section("Questions for the authors", numbered)


def opening(account: Account) -> Section:
    """What comes between the decision and the findings.

    An account with no decision was written to be read from what holds to what does not.
    """
    items = {
        "The paper's question.": account.question,
        "What holds.": "" if account.decision else account.holds,
    }
    return Section("", [(lead, text) for lead, text in items.items() if text])


def what_stands(account: Account) -> Section:
    """What holds, unless that came first, what follows for the conclusions, and the limits."""
    items = {
        "What holds.": account.holds if account.decision else "",
        "The conclusions.": account.conclusions,
        "Limits.": account.limits,
    }
    return Section(
        "What holds, the conclusions, and our limits",
        [(lead, text) for lead, text in items.items() if text],
    )
