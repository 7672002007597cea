"""The report on one paper, for an author or an editor who will read nothing else."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..audit import VERDICTS, Claims, Formulas, Ledger, Printed
from ..audit._printed.labels import respaced
from .document import Document

METHOD = (
    "We derived the paper's formulas again, programmed its methods from its text, and compared our "
    "result with each number that it prints. A simulated number agrees if a study of the paper's "
    "size could have given it, allowing for rounding and for the Monte Carlo error of both studies."
)
CAUTION = (
    "We worked from a machine-converted copy, and the printed values were transcribed by a model. "
    "So a formula or a number that is wrong in our copy may be right in the journal. We have not "
    "seen the authors' code. A procedure that gives the printed numbers shows how they can arise, "
    "and not how they did."
)
MEANINGS = (
    "A number is reproduced if it agrees with the stated method, and explained if it agrees with a "
    "named procedure that has no fitted constant. It is impossible if it breaks a bound that holds "
    "under any reading, and undetermined if there is no fair test. Any other number differs."
)
STATED = (
    "These are our results from the method as we read it, to the paper's digits, though Monte "
    "Carlo error makes the last of them uncertain. A dagger marks a value that is a rough guide, "
    "because its estimate is often missing, has a very heavy tail, or depends on a choice of ours."
)


def as_stated(cells: pd.DataFrame) -> pd.DataFrame:
    """One table's re-run values, in the paper's rows and columns, and to its digits."""

    def shown(cell: pd.Series) -> str:
        if not np.isfinite(cell.rerun):
            return "none"
        like = Printed(cell.published)
        decimals = max(round(-np.log10(like.unit)), 0)
        is_rough = cell.heavy_tail or cell.failed > 5 or np.isnan(cell.p)
        text = (
            f"{cell.rerun:.3g}"
            if is_rough and abs(cell.rerun) > 10
            else f"{cell.rerun:z.{decimals}f}"
        )
        return f"{text}†" if is_rough else text

    cells = cells.assign(row=respaced(cells.row), column=respaced(cells.column))
    values = cells.assign(text=cells.apply(shown, axis=1)).set_index(["row", "column"]).text
    table = values.unstack().loc[cells.row.unique(), cells.column.unique()]
    return table.fillna("").rename_axis(index="", columns=None)


def _causes(frame: pd.DataFrame) -> pd.DataFrame:
    """How many numbers each procedure explains, and what is known of those that differ."""
    explained = "explained: " + frame.note[frame.verdict == "explained"].str.split(";").str[0]
    kinds = frame.evidence[frame.verdict == "differs"]
    kinds = kinds.where(kinds.str.startswith("lead"), kinds.str.split(":").str[0])
    differing = "differs, " + kinds.str.replace(r", which gives .*", "", regex=True)
    counts = pd.concat([explained, differing]).value_counts(sort=False)
    return counts.rename_axis("finding").to_frame("numbers")


def audit_report(
    summary: Mapping[str, str], ledger: Ledger, claims: Claims, formulas: Formulas
) -> Document:
    """Put the report together. ``summary`` has the arguments of :meth:`Run.report`."""
    report, frame = Document(), ledger.frame()
    report.heading(f"A re-run of: {summary['title']}", 1)
    report.paragraph(summary["authors"], "Authors.")
    report.paragraph(summary["question"], "The question.")
    report.paragraph(METHOD, "What we did.")
    report.paragraph(CAUTION, "Limits.")
    for heading, part in ("What holds", "holds"), ("What does not, and why", "fails"):
        report.heading(heading, 2)
        for text in summary[part].split("\n\n"):
            report.paragraph(text)
    report.paragraph(MEANINGS)
    report.table(ledger.tables()[list(VERDICTS)])
    if len(causes := _causes(frame)):
        report.table(causes)
    if len(proofs := frame[frame.verdict == "impossible"]):
        report.heading("The numbers that are impossible", 3)
        place = proofs.table + ", " + proofs.row + ", " + proofs.column
        reasons = {"printed": proofs.published, "reason": proofs.note.str.split(";").str[0]}
        report.table(pd.DataFrame(reasons).set_axis(place.rename("place")))
    report.heading("Which conclusions change", 2)
    report.paragraph(summary["conclusions"])
    if len(verdicts := claims.frame()):
        report.table(verdicts.assign(evidence=verdicts.evidence.str.split("; least").str[0]))
    report.heading("Errata", 2)
    errata = formulas.errata()
    report.paragraph(f"Formulas checked: {len(formulas)}. Different in our copy: {len(errata)}.")
    report.errata(errata)
    report.heading("The tables, as the stated method gives them", 2)
    report.paragraph(STATED)
    for table, cells in frame.groupby("table", sort=False):
        report.heading(str(table), 3)
        report.table(as_stated(cells))
    return report
