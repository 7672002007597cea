"""The report on one paper, for an author or an editor who will read nothing else."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..audit import VERDICTS, Claims, Finding, Formulas, Ledger
from ..audit._printed.labels import plain, plain_key, respaced, spelled
from ..audit._verdicts.reasons import Reason
from ..audit.claims import conclusions_by_source
from ..simulation.measures import Measure
from . import ledger_words as words
from .document import Document
from .tables import as_rows

TEST = (
    "A simulation gives slightly different results each time it is run, and that scatter is its "
    "Monte Carlo error. A simulated number passes our test if a study of the paper's size could "
    "have printed it, allowing for rounding and for the Monte Carlo error of both studies. The "
    "level is 0.003, so a few right numbers in a thousand fail by chance. The range that passes "
    "is about three standard errors either way, from a gamma law with the variance and skewness "
    "of our own replications. Where those have a heavy tail, we add the chance of one huge term, "
    "from a fit to that tail. That can widen the range far beyond what a larger run would give. "
    "It can only spare a printed number from failing, and a pass in so wide a range gets no "
    "verdict. Near the edge of a range, another seed could change the outcome, and so an outcome "
    "that depends on a reading may do so by chance alone. A number that is not simulated passes if "
    "it rounds to ours, give or take 0.1% at most."
)
VERDICT_TERMS = {
    "Stated method": "The paper's method as we read it, with our choices where it leaves one open.",
    "Reproduced": "The printed number passes under the stated method.",
    "Explained": "It passes under another, named procedure, which has no constant fitted to the "
    "tables, and accounts for most of the numbers that it bears on. That shows how the number can "
    "arise, and not how it did.",
    "Differs": "It passes under neither. A lead is a procedure that matches it, but on evidence "
    "too weak to explain it.",
    "Impossible": "It breaks an identity or a bound that holds under any reading of the paper. "
    "An identity within one row is charged to one of its numbers. A conflict between two estimates "
    "does not say which is wrong, so it makes neither impossible, but neither can be reproduced.",
    "Undetermined": "We give no verdict. There is no fair test, or the outcome depends on a "
    "reading, which is one way to settle what the paper leaves open. A test is without power if "
    "it would also have passed a miss of six standard errors.",
}
CLAIMS = (
    "We test a conclusion by a set of comparisons. Each counts for it or against it only if it is "
    "significant at the 1% level, after a Bonferroni correction for their number. A conclusion "
    "holds if all are for it, and holds where resolved if at least half are and none is against. "
    "It fails if some are against and none is for, or if it is made for every case and one is "
    "against. If some go each way it is mixed, or mostly holds or mostly fails by four to one. "
    "Otherwise it is unresolved. A line that counts no comparisons for and against is settled by "
    "the plain fact that it gives."
)
LINES = {
    "printed": "the paper's number, with its verdict",
    "ours": "our result from the stated method",
    "pass from": "the least printed value that would pass under that method",
    "pass to": "the greatest",
    "left out": "how many of our replications gave no estimate",
    "other reading": "our result under the reading that changes the outcome",
    "procedure": "our result from the procedure that explains the numbers around it, which is "
    "tested in the same way, with a range of its own",
    "replay": "our result from the random numbers that we take to be the paper's",
}
FURTHER_VALUES = {"other reading": "other_reading", "procedure": "with_slip", "replay": "replayed"}
DAGGER = (
    "A dagger marks a simulated value of ours that is only a rough guide, because a few extreme "
    "estimates weigh heavily in it, or over five samples are left out. "
    "A value such as 3.5e4 is 35,000."
)


@dataclass(frozen=True)
class Account:
    """What the auditor says. :meth:`Run.report` describes the parts."""

    title: str
    authors: str
    citation: str
    question: str
    holds: str
    fails: str
    conclusions: str
    limits: str
    findings: Sequence[Finding]
    details: Mapping[str, Sequence[str | pd.DataFrame]]
    choices: Sequence[Sequence[str]]
    terms: Sequence[Sequence[str]]
    questions: Sequence[str]
    made_by: str = ""


def paragraphs(text: str) -> list[str]:
    """The paragraphs of a text, each on one line."""
    return [" ".join(part.split()) for part in re.split(r"\n\s*\n", text) if part.strip()]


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
            text += f". With that change we get {changed}"
        if not np.isnan(cell.replayed):
            text += f", and the replay gives {words.like_printed(cell.replayed, cell.published)}"
        return f"{text}."
    raise KeyError(f"a finding cites {spelled(finding.number)}, which is no printed result")


def _prose(report: Document, text: str, lead: str = "") -> None:
    for number, paragraph in enumerate(paragraphs(text)):
        report.paragraph(paragraph, "" if number else lead)


def _first_page(report: Document, account: Account, cells: pd.DataFrame) -> None:
    report.heading(f"A re-run of: {account.title}", 1)
    report.paragraph(f"{account.authors}. {account.citation} {account.made_by}", small=True)
    _prose(report, account.question, "The paper's question.")
    _prose(report, account.holds, "What holds.")
    _prose(report, account.fails, "What does not.")
    for rank, finding in enumerate(account.findings, 1):
        text = f"{finding.argument} {worked_number(finding, cells)}"
        _prose(report, text, f"{rank}. {finding.headline}")
    _prose(report, account.conclusions, "What this means for the conclusions.")
    _prose(report, account.limits, "Limits.")
    report.new_page()


def _how_to_read(report: Document, account: Account, ledger: Ledger, cells: pd.DataFrame) -> None:
    report.heading("The verdicts", 2)
    report.paragraph(
        f"We re-ran {cells.rerun.count()} of the {len(cells)} numbers that were transcribed from "
        f"the paper. {TEST}"
    )
    for term, meaning in VERDICT_TERMS.items():
        report.paragraph(meaning, f"{term}.", small=True)
    if decided := (cells.reason == Reason.REPLAY).sum():
        rule = (
            "A pass without power does count if the paper's own random numbers give its printed "
            f"digits, and no other seed that we tried does. That is so for {decided} numbers."
        )
        report.paragraph(rule, "Replay.", small=True)
    counts = ledger.tables()[["results", *VERDICTS]].rename(columns={"results": "numbers"})
    counts.loc["All"] = counts.sum()
    _table(report, counts.rename_axis(""))
    if account.terms:
        report.heading("Words and symbols", 2)
    for term, meaning in account.terms:
        report.paragraph(meaning, f"{term}.", small=True)
    if account.choices:
        report.heading("The choices of ours that the verdicts rest on", 2)
    for open_point, *sentences in account.choices:
        report.paragraph(" ".join(f"{s.rstrip('.')}." for s in sentences), f"{open_point}.")


def _table(report: Document, frame: pd.DataFrame) -> None:
    header, *rows = ([words.in_greek(text) for text in row] for row in as_rows(frame, 4))
    report.grid(["" if header[0] == "row" else header[0], *header[1:]], [[row] for row in rows])


def _claims(report: Document, claims: Claims) -> None:
    if not (by_source := conclusions_by_source(claims)):
        return
    report.heading("The paper's conclusions, one by one", 2)
    report.paragraph(CLAIMS)
    for source, conclusions in by_source.items():
        if source:
            report.paragraph(source)
        for conclusion in conclusions:
            text = words.in_greek(f"{conclusion.claim}: {conclusion.in_brief}.")
            report.paragraph(text, f"{conclusion.verdict.capitalize()}.", small=True)


def _marks(cells: pd.DataFrame) -> dict[tuple[str, str], str]:
    """A letter for each verdict, with a number if it has several reasons."""
    found = Counter(zip(cells.verdict, cells.key_entry, strict=True))
    marks = {}
    for verdict in VERDICTS:
        own = [pair for pair, _ in found.most_common() if pair[0] == verdict]
        for number, pair in enumerate(own, 1):
            marks[pair] = verdict[0].upper() + str(number) * (len(own) > 1)
    return marks


def _lines(cell: Any, mark: str) -> dict[str, str]:
    """What a cell shows on each line of its row."""
    ours = words.like_printed(cell.rerun, cell.published, cell.mcse > 0) + "†" * cell.is_rough
    lines = {"printed": f"{cell.published} {mark}", "ours": ours if cell.is_rerun else "not re-run"}
    if cell.is_simulated:
        lines["pass from"], lines["pass to"] = words.pass_range(cell)
    lines["left out"] = str(cell.failed or "")
    for name, column in FURTHER_VALUES.items():
        value = getattr(cell, column)
        lines[name] = "" if np.isnan(value) else words.like_printed(value, cell.published)
    return lines


def _printed_table(report: Document, cells: pd.DataFrame) -> None:
    """One of the paper's tables in its own layout, between its key and its arguments."""
    report.paragraph(words.in_short(cells))
    marks = _marks(cells)
    for (verdict, entry), mark in marks.items():
        count = ((cells.verdict == verdict) & (cells.key_entry == entry)).sum()
        report.paragraph(f"{verdict} ({count}){': ' * bool(entry)}{entry}.", mark, small=True)
    columns, groups = list(cells.column.unique()), []
    for row, own in cells.groupby("row", sort=False):
        shown = {c.column: _lines(c, marks[c.verdict, c.key_entry]) for c in own.itertuples()}
        lines = ([name, *(shown.get(c, {}).get(name, "") for c in columns)] for name in LINES)
        groups.append([[words.in_greek(str(row)), *line] for line in lines if any(line[1:])])
    report.grid(["", "", *map(words.in_greek, columns)], groups, repeated=2)
    for argument, own in cells[cells.argument != ""].groupby("argument", sort=False):
        places = "; ".join(words.in_greek(f"{c.row}, {c.column}") for c in own.itertuples())
        report.paragraph(f"{argument}.", f"{places}:", small=True)


def _printed_tables(report: Document, ledger: Ledger, cells: pd.DataFrame) -> None:
    simulated = {
        plain(k.table) for k, result in ledger.rerun.items() if isinstance(result, Measure)
    }
    cells = cells.assign(
        row=respaced(cells.row),
        column=respaced(cells.column),
        is_rough=words.is_rough(cells) & cells.rerun.notna(),
        is_simulated=cells.table.map(plain).isin(simulated),
    )
    unused = {name: cells[column].isna().all() for name, column in FURTHER_VALUES.items()}
    unused["left out"] = not cells.failed.any()
    lines = (f"“{name}” is {text}" for name, text in LINES.items() if not unused.get(name))
    dagger = DAGGER if cells.is_rough.any() else ""
    report.heading("Every printed number, beside ours", 2)
    report.paragraph(f"In each row, {'; '.join(lines)}. {dagger}")
    for table, own in cells.groupby("table", sort=False):
        report.heading(str(table), 3)
        _printed_table(report, own)


def audit_report(account: Account, ledger: Ledger, claims: Claims, formulas: Formulas) -> Document:
    """Put the report together: one page of findings, and then all that is needed to check them."""
    report, cells = Document(), words.described(ledger)
    _first_page(report, account, cells)
    _how_to_read(report, account, ledger, cells)
    if account.details:
        report.heading("The evidence in detail", 2)
    for heading, parts in account.details.items():
        report.heading(heading, 3)
        for part in [parts] if isinstance(parts, str) else parts:
            _prose(report, part) if isinstance(part, str) else _table(report, part)
    _claims(report, claims)
    report.heading("Errata", 2)
    errata = formulas.errata()
    has_box = any("boxed" in formula for formula in errata.printed)
    box = " A box marks the term that differs." if has_box else ""
    report.paragraph(
        f"Formulas checked: {len(formulas)}. Different in our copy: {len(errata)}.{box}"
    )
    report.errata(errata)
    _printed_tables(report, ledger, cells)
    if account.questions:
        report.heading("Questions that would settle the most", 2)
    for number, question in enumerate(account.questions, 1):
        _prose(report, question, f"{number}.")
    return report
