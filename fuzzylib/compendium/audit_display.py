"""What a notebook shows and saves of an audit. :class:`Run` describes each part to its users."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib.metadata import version
from typing import NamedTuple, Protocol

import numpy as np
import pandas as pd
from IPython.display import HTML, display

from .._text.markup import as_markdown, paragraphs
from ..audit import Claims, Formulas, Key, Ledger
from ..audit.claims import conclusions_by_source
from ..presentation import grid_html, grid_latex, side_by_side, tables
from ..presentation.account import Account, Section, findings_and_questions, opening, what_stands
from ..presentation.audit_report import audit_report
from ..presentation.design_plot import plot_against_design
from ..presentation.grid import Grid
from ..presentation.ledger_words import described, grid_in_greek, in_short
from ..presentation.rerun_table import RerunTable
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
CHANGED_TABLE = "This run changed some of the notebook's parameters."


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
            return self.remark(as_markdown(f"{table} was not re-run with these parameters."))
        beside = tables.side_by_side(with_unprinted)
        typeset = beside.rename_axis(None).rename(columns={"mcse": "MC error"}, level=1)
        self._save(table, beside, grid_latex.tabulars(grid_in_greek(tables.as_grid(typeset))))
        self._show_table(table, cells, with_unprinted, plots)

    def _save(self, name: str, frame: pd.DataFrame, latex: str) -> None:
        self._output.save("data/results", f"{name}.csv", tables.to_csv(frame).encode())
        self._output.save("data/results", f"{name}.tex", latex.encode())

    def rerun_table(self, table: str, rerun: RerunTable, caption: str) -> Grid:
        """Save one of the paper's tables with our values, and show it."""
        caution = CHANGED_TABLE if self.is_changed() else ""
        grid = rerun.grid(f"{caption or f'{table}, with our values.'} {caution}")
        self._save(f"{table} rerun", rerun.frame(), grid_latex.floats(grid))
        display(HTML(grid_html.for_notebook(grid, f"{table}, re-run.")))
        return grid

    def is_changed(self) -> bool:
        """Whether the run has other parameters than the notebook's or the paper's."""
        return self._output.is_altered

    def _show_table(
        self, table: str, cells: pd.DataFrame, with_unprinted: pd.DataFrame, plots: Plots | None
    ) -> None:
        if len(cells):
            self._page.say(_in_markdown(f"{table}.", in_short(cells)))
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
                self._page.say(as_markdown(source))
            display(HTML(tables.to_html(frame.loc[[own.claim for own in conclusions]])))

    def errata(self, formulas: Formulas) -> None:
        """Save the errata, and list them."""
        errata = formulas.errata()
        self._page.table("errata", errata, show=False)
        items = (f"- {_in_markdown(f'{row.equation}.', row.effect)}" for row in errata.itertuples())
        heading = f"Formulas checked: {len(formulas)}. Different in our copy: {len(errata)}."
        self.remark("\n".join([heading, "", *items]))

    def report(self, account: Account, ledger: Ledger, claims: Claims, formulas: Formulas) -> None:
        """Save the report and the overview's summary of it, and show its first page."""
        account = self._for_this_run(account)
        account = replace(account, made_by=self._made_by(), command=self._output.command())
        document = audit_report(account, ledger, claims, formulas)
        self._output.save("data/results", "report.html", document.html(account.title).encode())
        self._output.save("data/results", "report.tex", document.latex().encode())
        self._page.table("summary", _summary(account), show=False)
        self.remark(_first_page(account, described(ledger)))

    def _for_this_run(self, account: Account) -> Account:
        """The auditor's account, with a caution if the run's parameters were changed."""
        if self._output.is_altered:
            return replace(account, notice=ALTERED)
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

    def is_changed(self) -> bool:
        """Its design is not the paper's."""
        return True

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
        account = replace(account, notice=notice, holds="", decision="", picture=None)
        return replace(account, proofs=(), findings=(), causes=(), details={}, questions=())


def _summary(account: Account) -> pd.DataFrame:
    """The parts of an account that the overview shows."""
    findings = *account.proofs, *account.findings, *account.causes
    parts = {
        "title": account.title,
        "authors": account.authors,
        "question": account.question,
        "holds": f"{account.notice}\n\n{account.holds}",
        "fails": " ".join([account.fails, *(finding.headline for finding in findings)]),
        "conclusions": account.conclusions,
    }
    parts |= {"decision": account.decision} if account.decision else {}
    texts = {part: "\n\n".join(paragraphs(text)) for part, text in parts.items()}
    return pd.Series(texts).rename_axis("part").to_frame("text")


def _in_markdown(lead: str, text: str) -> str:
    """Some paragraphs, after a few words in bold."""
    bold = f"**{as_markdown(lead)}** " if lead else ""
    return bold + "\n\n".join(map(as_markdown, paragraphs(text)))


def _first_page(account: Account, cells: pd.DataFrame) -> str:
    """The report's decision, findings and questions, in Markdown."""
    first = {"Caution.": account.notice, "Decision.": account.decision}
    sections = [
        Section("", [(lead, text) for lead, text in first.items() if text]),
        opening(account),
        *findings_and_questions(account, cells),
        Section("", what_stands(account).items),
    ]
    lines = []
    for heading, items in sections:
        lines += [f"*{heading}*"] if heading else []
        lines += [_in_markdown(lead, text) for lead, text in items]
    return "\n\n".join(lines)
