"""What a notebook shows and saves of an audit. :class:`Run` describes each part to its users."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib.metadata import version
from typing import NamedTuple, Protocol

import numpy as np
import pandas as pd
from IPython.display import HTML, display

from ..audit import Claims, Formulas, Key, Ledger
from ..audit.claims import conclusions_by_source
from ..presentation import side_by_side, tables
from ..presentation.audit_report import Account, audit_report, paragraphs, worked_number
from ..presentation.design_plot import plot_against_design
from ..presentation.ledger_words import described, in_short
from . import kernel
from ._results.pending import PendingResults
from ._results.provenance import PROJECT

OTHER_DESIGN = (
    "This run changed {names}, so its design is not the paper's, and we show its results with no "
    "verdicts. The fixed text still describes the paper's design."
)
ALTERED = (
    "This run changed some parameters. Its counts and tables are those of the changed run, "
    "while its sentences describe the paper's own design."
)


class Plots(NamedTuple):
    """How a table is drawn: along which factor of its design, and in which parts."""

    along: str
    split: Callable[[Key], str] | None


class Page(Protocol):
    """The notebook on which an audit is shown."""

    def say(self, text: str) -> None: ...

    def table(self, name: str, frame: pd.DataFrame, *, show: bool = ...) -> None: ...

    def figure(self, name: str, *, caption: str = ...) -> None: ...


class AuditDisplay:
    """The audit of a run that has the paper's design."""

    def __init__(self, page: Page, output: PendingResults) -> None:
        self._page, self._output = page, output

    def remark(self, text: str) -> None:
        """Show prose that is true only of the paper's design."""
        self._page.say(text)

    def compare(self, ledger: Ledger, table: str, plots: Plots | None) -> None:
        """Save one of the paper's tables beside our results, and show it."""
        cells, with_unprinted = side_by_side.cells_of(ledger, table)
        if with_unprinted.empty:
            return self.remark(f"{table} was not re-run with these parameters.")
        self._page.table(table, tables.side_by_side(with_unprinted), show=False)
        self._show_table(table, cells, with_unprinted, plots)

    def _show_table(
        self, table: str, cells: pd.DataFrame, with_unprinted: pd.DataFrame, plots: Plots | None
    ) -> None:
        if len(cells):
            self._page.say(f"**{table}.** {in_short(cells)}")
        html = tables.comparison_html(with_unprinted)
        if plots and np.isfinite(cells.rerun).any():
            self._draw(cells, table, plots, side_by_side.PASS_BAND)
            html = tables.folded(html, f"{table} in full: {len(with_unprinted)} numbers")
        display(HTML(html))

    def _draw(self, cells: pd.DataFrame, table: str, plots: Plots, band: str) -> None:
        for part, (title, own) in enumerate(side_by_side.parts(cells, table, plots.split), 1):
            plot_against_design(own, title, plots.along, band)
            name = f"{table} part {part}" if part > 1 else table
            self._page.figure(name, caption=f"{title}. {side_by_side.CAPTIONS[band]}")

    def verdicts(self, ledger: Ledger) -> None:
        """Save the ledger and all that was tried, and show one verdict a table."""
        self._output.save("data/results", "ledger.csv", tables.to_csv(ledger.frame()).encode())
        self._page.table("attempts", ledger.attempts(), show=False)
        self._page.table("verdicts", by_table := ledger.tables(), show=False)
        self._show_verdicts(by_table, ledger.unpaired())

    def _show_verdicts(self, by_table: pd.DataFrame, unpaired: pd.DataFrame) -> None:
        display(HTML(tables.to_html(by_table)))
        if len(unpaired):
            self._page.say(
                f"**{len(unpaired)} results have no partner, and were not tested.** If the design "
                "is the paper's, check their labels. The first few follow; `unpaired.csv` has all."
            )
            self._page.table("unpaired", unpaired, show=False)
            display(HTML(tables.to_html(unpaired.groupby("lacks").head(5))))

    def conclusions(self, claims: Claims) -> None:
        """Save the conclusions with the comparisons behind them, and show their verdicts."""
        self._page.table("comparisons", claims.comparisons(), show=False)
        self._page.table("conclusions", claims.frame(), show=False)
        self._show_conclusions(claims)

    def _show_conclusions(self, claims: Claims) -> None:
        frame = claims.frame()[["verdict", "evidence"]]
        for source, conclusions in conclusions_by_source(claims).items():
            if source:
                self._page.say(source)
            display(HTML(tables.to_html(frame.loc[[own.claim for own in conclusions]])))

    def errata(self, formulas: Formulas) -> None:
        """Save the errata, and list them."""
        errata = formulas.errata()
        self._page.table("errata", errata, show=False)
        items = (f"- **{row.equation}.** {row.effect}" for row in errata.itertuples())
        heading = f"Formulas checked: {len(formulas)}. Different in our copy: {len(errata)}."
        self.remark("\n".join([heading, "", *items]))

    def report(self, account: Account, ledger: Ledger, claims: Claims, formulas: Formulas) -> None:
        """Save the report and the overview's summary of it, and show its first page."""
        account = replace(self._for_this_run(account), made_by=self._made_by())
        document = audit_report(account, ledger, claims, formulas)
        self._output.save("data/results", "report.html", document.html(account.title).encode())
        self._output.save("data/results", "report.tex", document.latex().encode())
        self._page.table("summary", _summary(account), show=False)
        self.remark(_first_page(account, described(ledger)))

    def _for_this_run(self, account: Account) -> Account:
        """The auditor's account, with a caution if the run's parameters were changed."""
        if self._output.is_altered:
            return replace(account, holds=f"{ALTERED}\n\n{account.holds}")
        return account

    def _made_by(self) -> str:
        """The version and the seed, with which a report can be made again."""
        values = self._output.parameters or kernel.namespace()  # nbval keeps no history of cells
        text = f"This report was made by {PROJECT} {version(PROJECT)}"
        if "seed" in values:
            text += f", with the seed {values['seed']}"
        if isinstance(values.get("replications"), int):
            text += f" and {values['replications']:,} replications" if "seed" in values else ""
        return f"{text}."


class ChangedDesignDisplay(AuditDisplay):
    """The audit of a run with another design. It saves the verdicts, but shows only our results."""

    def __init__(self, page: Page, output: PendingResults, changed: Sequence[str]) -> None:
        super().__init__(page, output)
        self.notice = OTHER_DESIGN.format(names=" and ".join(f"`{name}`" for name in changed))

    def remark(self, text: str) -> None:
        """Such prose is not true of this run."""

    def _show_table(
        self, table: str, cells: pd.DataFrame, with_unprinted: pd.DataFrame, plots: Plots | None
    ) -> None:
        ours = with_unprinted[with_unprinted.is_rerun]
        if ours.empty:
            return
        if plots:
            self._draw(side_by_side.without_verdicts(ours), table, plots, side_by_side.OWN_BAND)
        display(HTML(tables.to_html(tables.own_results(ours))))

    def _show_verdicts(self, by_table: pd.DataFrame, unpaired: pd.DataFrame) -> None:
        """They would set this run against the numbers of another design."""

    def _show_conclusions(self, claims: Claims) -> None:
        """The paper drew them for another design."""

    def _for_this_run(self, account: Account) -> Account:
        """The auditor's sentences are about the paper's design, so they are left out."""
        nothing = "We say nothing of this for another design."
        account = replace(account, fails=nothing, conclusions=nothing)
        notice = self.notice.replace("`", "")
        return replace(account, holds=notice, findings=(), details={}, questions=())


def _summary(account: Account) -> pd.DataFrame:
    """The parts of an account that the overview shows."""
    parts = {
        "title": account.title,
        "authors": account.authors,
        "question": account.question,
        "holds": account.holds,
        "fails": " ".join([account.fails, *(finding.headline for finding in account.findings)]),
        "conclusions": account.conclusions,
    }
    texts = {part: "\n\n".join(paragraphs(text)) for part, text in parts.items()}
    return pd.Series(texts).rename_axis("part").to_frame("text")


def _first_page(account: Account, cells: pd.DataFrame) -> str:
    """The report's findings and questions, in Markdown."""
    shown = {"What holds.": account.holds, "What does not.": account.fails}
    for rank, finding in enumerate(account.findings, 1):
        shown[f"{rank}. {finding.headline}"] = f"{finding.argument} {worked_number(finding, cells)}"
    shown |= {"The conclusions.": account.conclusions, "Limits.": account.limits}
    shown |= {f"Question {k}.": text for k, text in enumerate(account.questions, 1)}
    texts = (f"**{lead}** {text}" for lead, text in shown.items() if text)
    return "\n\n".join(paragraph for text in texts for paragraph in paragraphs(text))
