"""The report on one paper, for an author or an editor who will read nothing else."""

from __future__ import annotations

import pandas as pd

from .._text.markup import paragraphs
from ..audit import VERDICTS, Claims, Formulas, Ledger
from ..audit._verdicts.reasons import Reason
from ..audit.claims import conclusions_by_source
from . import ledger_words as words
from .account import Account, Section, findings_and_questions, opening, what_stands
from .cell_listing import add_listing
from .document import Document
from .tables import as_grid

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
TRIED = (
    "The ledger tested these against the printed numbers, beside the stated method. Any that were "
    "tried in another way, or only on numbers with no verdict, are not counted here. A reading is "
    "one that the paper's text allows, a variant departs from it, and a lead has a fitted constant "
    "or fits only in part. The counts are of the numbers that each bears on, and of those that "
    "pass under the stated method and under the procedure."
)
RUNS = (
    "Numbers from the same simulated samples make a run. If one of them fails under every reading, "
    "that rejects the run, though not each of its numbers. Such runs hold {reproduced} of the "
    "numbers that are reproduced, and {undetermined} of those that are undetermined."
)


def _prose(report: Document, text: str, lead: str = "") -> None:
    for number, paragraph in enumerate(paragraphs(text)):
        report.paragraph(paragraph, "" if number else lead)


def _section(report: Document, section: Section) -> None:
    if section.heading and section.items:
        report.heading(section.heading, 2)
    for lead, text in section.items:
        _prose(report, text, lead)


def _first_page(report: Document, account: Account, cells: pd.DataFrame) -> None:
    report.heading(f"A re-run of: {account.title}", 1)
    report.paragraph(f"{account.authors}. {account.citation}", small=True)
    _prose(report, account.notice, "Caution.")
    if account.decision:
        report.box(paragraphs(account.decision), "Decision.")
    elif not account.notice:
        report.box([words.tally(cells)], "In short.")
    _section(report, opening(account))
    if account.picture:
        report.picture(account.picture)
    for section in findings_and_questions(account, cells):
        _section(report, section)
    report.paragraph(account.made_by, "To make it all again.")
    report.command(account.command)
    _section(report, what_stands(account))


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
    if cells.run_fails.any():
        report.paragraph(RUNS.format(**ledger.counts(in_failing_runs=True)))
    if account.terms:
        report.heading("Words and symbols", 2)
    for term, meaning in account.terms:
        report.paragraph(meaning, f"{term}.", small=True)
    if account.choices:
        report.heading("The choices of ours that the verdicts rest on", 2)
    for open_point, *sentences in account.choices:
        report.paragraph(" ".join(f"{s.rstrip('.')}." for s in sentences), f"{open_point}.")


def _table(report: Document, frame: pd.DataFrame) -> None:
    report.grid(words.grid_in_greek(as_grid(frame)))


def _tried(report: Document, ledger: Ledger) -> None:
    attempts = ledger.attempts()
    if attempts.empty:
        return
    report.heading("The procedures that we tried", 2)
    report.paragraph(TRIED)
    shown = {
        ("procedure", ""): attempts.tried,
        ("kind", ""): attempts.kind.replace("slip", "variant"),
        ("tried on", ""): attempts.block,
        ("numbers", ""): attempts.cells,
        ("that pass", "as stated"): attempts["agree before"],
        ("that pass", "with it"): attempts["agree after"],
        ("explains", ""): attempts.explains.map({True: "yes", False: "no"}),
    }
    _table(report, pd.DataFrame(shown))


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


def audit_report(account: Account, ledger: Ledger, claims: Claims, formulas: Formulas) -> Document:
    """Put the report together: a decision and its grounds, and then all that checks them."""
    report, cells = Document(), words.described(ledger)
    _first_page(report, account, cells)
    _how_to_read(report, account, ledger, cells)
    if account.details:
        report.heading("The evidence in detail", 2)
    for heading, parts in account.details.items():
        report.heading(heading, 3)
        for part in [parts] if isinstance(parts, str) else parts:
            _prose(report, part) if isinstance(part, str) else _table(report, part)
    _tried(report, ledger)
    _claims(report, claims)
    report.heading("Errata", 2)
    errata = formulas.errata()
    has_box = any("boxed" in formula for formula in errata.printed)
    box = " A box marks the term that differs." if has_box else ""
    report.paragraph(
        f"Formulas checked: {len(formulas)}. Different in our copy: {len(errata)}.{box}"
    )
    report.errata(errata)
    if account.tables:
        report.heading("The paper's tables, with our values under the stated method", 2)
    for table, grid in account.tables.items():
        report.whole_grid(grid, f"{table}, re-run.")
    report.new_page()
    add_listing(report, cells)
    return report
