"""A notebook's link to the compendium: its data in, and its tables and figures out."""

from __future__ import annotations

import inspect
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from IPython.display import HTML, Image, Markdown, display

from .._progress import in_live_notebook
from .._text.markup import as_markdown, as_plain
from .._types import Array
from ..audit import Claims, Finding, Formulas, Key, Ledger, Printed, calibrate, read_published
from ..audit._verdicts.earlier import with_reasons
from ..presentation import audit_plots, side_by_side, tables
from ..presentation.account import Account
from ..presentation.document import Picture
from ..presentation.export import as_file, fix_layout
from ..presentation.grid import Grid
from ..presentation.place import Place
from ..presentation.rerun_table import RerunTable
from ..presentation.rerun_values import values_of
from ..presentation.style import use_style
from ..simulation.measures import Measure
from . import kernel
from ._results.locations import ANSWER_KEY, find_data, find_notebook, find_published, find_results
from ._results.pending import PendingResults
from .audit_display import AuditDisplay, ChangedDesignDisplay, Plots
from .own_file import OwnFile, as_run
from .source import Notebook, equations_in, read_notebook, table_in

if TYPE_CHECKING:
    from .exercises import Exercises

T = TypeVar("T")


def _is_same(value: Any, other: Any) -> bool:
    """Whether two parameters are equal, though one may be a tuple where the other is a list."""
    return np.array(value, dtype=object).tolist() == np.array(other, dtype=object).tolist()


class Run:
    """Shows a notebook's results, and saves them under the folder ``out``.

    Create it straight after the parameters cell, and call :meth:`finish` in the last cell. It
    checks the values that papermill injected, and gives each the type of its default, so that
    ``-p sample_sizes "[25, 50]"`` arrives as a list.

    Parameters
    ----------
    name
        The notebook's name. Where the file's own name can be found, that is used for the
        results' folder, so that a copy never overwrites its original's results.
    out
        The folder for tables, figures and provenance. If it is empty, nothing is written.

    Examples
    --------
    >>> import pandas as pd
    >>> run = Run("lamps", out="saved")
    >>> run.table("sizes", pd.DataFrame({"n": [25, 50]}), show=False)
    >>> run.finish()
    >>> run.results("lamps", "sizes").n.tolist()
    [25, 50]
    """

    def __init__(self, name: str, out: str | os.PathLike[str] = "") -> None:
        self.name = name
        self._file = OwnFile(name, self.say)
        path = self._file.path or Path.cwd() / f"{name}.ipynb"
        self._home = path.parent
        self._output = PendingResults(path.stem, out, kernel.Parameters(), self.say)
        self._audit = AuditDisplay(self, self._output)
        self._pictures: dict[str, tuple[bytes, str, str]] = {}  # with its description and caption
        self._rerun_tables: dict[str, Grid] = {}
        plt.switch_backend(plt.get_backend())  # loading a backend would reset the style
        use_style()

    def finish(self) -> None:
        """Write the tables, figures and provenance, all together, in place of the last run's.

        Until this is called nothing is written, so a run that fails leaves earlier results whole.
        """
        self._output.finish()

    def published(self) -> dict[Key, Printed]:
        """The printed results: a CSV file beside the notebook, or in ``data/published``.

        The file has the notebook's own name, or failing that the ``name`` given to ``Run``.

        Returns
        -------
        dict
            Each printed number by its place, as from :func:`audit.read_published`.
        """
        if not self._file.was_found:
            path = find_published(self._home, self.name)
            if kernel.this_cell():
                self.say(f"**Check the file.** This notebook is auditing `{path}`.")
            return read_published(path)
        notebook = self._file.to_read(lambda file: self._published_file(file).read_bytes())
        own, path = notebook.stem, self._published_file(notebook)
        if own != self.name:
            fault = "" if path.stem == own else f", because there is no `{own}.csv` beside it"
            self.say(f"**Check the file.** `{own}.ipynb` is auditing `{path.name}`{fault}.")
        return read_published(path)

    def _published_file(self, notebook: Path) -> Path:
        try:
            return find_published(notebook.parent, notebook.stem)
        except FileNotFoundError:
            return find_published(notebook.parent, self.name)

    def equations(self) -> dict[str, str]:
        """The tagged equations in this notebook's prose, as last saved, for :class:`Formulas`.

        Returns
        -------
        dict
            The LaTeX of each equation, by its tag.
        """
        return self._from_page(equations_in)

    def table_on_page(self, tag: str) -> list[list[str]]:
        """A table in this notebook's prose, as last saved, so that a report can repeat it.

        Parameters
        ----------
        tag
            The tag of the Markdown cell that holds the table.

        Returns
        -------
        list
            The text of each cell, row by row, without the header.
        """
        return self._from_page(lambda notebook: table_in(notebook, tag))

    def _from_page(self, read: Callable[[Notebook], T]) -> T:
        if kernel.this_cell():
            return read(as_run(self._file.to_read(lambda file: read(as_run(file)))))
        own = self._home / f"{self.name}.ipynb"  # a script has no file but the one that it names
        return read(read_notebook(own if own.is_file() else find_notebook(self.name)))

    def example(self, name: str) -> Array:
        """The values of a data set in ``data/examples``.

        Parameters
        ----------
        name
            The file's name, without ``.csv``.

        Returns
        -------
        ndarray
            Its column ``value``.
        """
        path = find_data((self._home, self._home.parent), "examples", f"{name}.csv")
        return pd.read_csv(path)["value"].to_numpy()

    def results(self, notebook: str, table: str, needs: Sequence[str] = ()) -> pd.DataFrame:
        """A table that another notebook saved: under ``out``, or else with the committed ones.

        Later releases add columns and tables. Name such columns in ``needs``, and those that the
        stored table lacks are added, empty. If the notebook's stored results lack the whole table,
        it then comes with no rows, and is not borrowed from another run. The ``reason`` of an
        earlier ledger is worked out from what it does hold.

        Parameters
        ----------
        notebook, table
            The other notebook's name, and that of the table's file without ``.csv``.
        needs
            Columns that must be there, though an earlier release may not have stored them.

        Returns
        -------
        DataFrame
            The table, to the six digits that are stored.
        """
        folders = *self._output.folders(), self._home, self._home.parent
        if needs:
            path = find_results(folders, notebook) / f"{table}.csv"
        else:
            path = find_data(folders, "results", notebook, f"{table}.csv")
        frame = tables.from_csv(path) if path.is_file() else pd.DataFrame()
        if table == "ledger" and "reason" in needs:
            frame = with_reasons(frame)
        lacking = [name for name in needs if name not in frame or frame[name].isna().all()]
        frame = frame.assign(**dict.fromkeys(lacking, pd.Series(dtype=object)))
        return tables.as_errata(frame) if table == "errata" else frame

    def say(self, text: str) -> None:
        """Show prose whose numbers were computed.

        Parameters
        ----------
        text
            Markdown.
        """
        display(Markdown(text))

    def is_papers_design(self, **design: Any) -> bool:
        """Say what the paper's design is, at the start of an audit, and learn if this run has it.

        If it does not, one line says so. From then on :meth:`compare` shows the run's own results,
        and :meth:`remark`, :meth:`conclusions` and :meth:`conclude` show nothing. The saved ledger
        still has a verdict for each printed number that you did not withhold.

        Parameters
        ----------
        **design
            Parameters of the notebook, each with its value in the paper.

        Returns
        -------
        bool
            Whether all of them have those values.
        """
        now = kernel.namespace()
        changed = [k for k, value in design.items() if not _is_same(now.get(k, value), value)]
        if changed:
            self._audit = ChangedDesignDisplay(self, self._output, changed)
            self.say(f"**{self._audit.notice}**")
        else:
            self._audit = AuditDisplay(self, self._output)
        return not changed

    def remark(self, text: str) -> None:
        """Show prose that is true only of the paper's design. See :meth:`is_papers_design`.

        Parameters
        ----------
        text
            Markdown.
        """
        self._audit.remark(text)

    def answer_key(self, exercises: Exercises) -> None:
        """Save the solutions, from which ``fuzzylib copy --student`` makes its sealed key.

        Parameters
        ----------
        exercises
            The notebook's exercises, with every solution recorded.
        """
        self._output.save("data/results", ANSWER_KEY, exercises.key().encode())

    def table(
        self,
        name: str,
        frame: pd.DataFrame,
        digits: int = 4,
        show: bool = True,
        fold: str = "",
    ) -> None:
        """Show a table, and save it as CSV and LaTeX. With ``fold``, it opens on a click.

        Parameters
        ----------
        name
            The table's name, from which that of its files is made. ``Table 2.1`` is saved as
            ``table_2_1``, and a later ``Table 2-1`` as ``table_2_1-2``.
        frame
            The table. An index that only numbers the rows is left out. Dollar signs in its texts
            mark formulas, and a MultiIndex groups its columns or its rows.
        digits
            The significant digits shown. The CSV file always has six.
        show
            Whether to show it, as well as saving it.
        fold
            A label to click on, behind which the table is hidden.
        """
        self._output.save("data/results", f"{name}.csv", tables.to_csv(frame).encode())
        self._output.save("data/results", f"{name}.tex", tables.to_tex_file(frame).encode())
        if show:
            html = tables.to_html(frame, digits)
            display(HTML(tables.folded(html, fold) if fold else html))

    def figure(self, name: str, description: str = "", caption: str = "") -> None:
        """Show the current figure, and save it as PNG and PDF.

        Parameters
        ----------
        name
            The figure's name, from which that of its files is made, as for :meth:`table`.
        description
            Its alt text, if that is not the caption.
        caption
            What the reader should see in it. This is shown under the figure, as plain text with
            any formulas between dollar signs.
        """
        png = self._saved_figure(name)
        self._pictures[name] = png, description, caption
        display(Image(png, alt=description or caption))
        self._caption(caption)

    def _caption(self, text: str) -> None:
        if text:
            self.say(f"*{as_markdown(text)}*")

    def _saved_figure(self, name: str) -> bytes:
        figure = plt.gcf()
        fix_layout(figure)
        png = as_file(figure, "png")
        if self._output.is_saved:
            self._output.save("figures", f"{name}.png", png)
            self._output.save("figures", f"{name}.pdf", as_file(figure, "pdf"))
        plt.close(figure)
        return png

    def explore(
        self,
        name: str,
        description: str,
        draw: Callable[..., Any],
        *,
        caption: str = "",
        **sliders: Sequence[Any],
    ) -> None:
        """Show ``draw()`` as a figure; in JupyterLab, with a slider over each argument's values.

        Parameters
        ----------
        name, description, caption
            As for :meth:`figure`.
        draw
            Draws the figure. Each argument has a default, which gives the saved picture.
        **sliders
            The values that each of those arguments can take.
        """
        draw()
        if not in_live_notebook():
            return self.figure(name, description, caption)
        import ipywidgets

        self._pictures[name] = self._saved_figure(name), description, caption
        arguments = inspect.signature(draw).parameters

        def slider(key: str, values: Sequence[Any]) -> Any:
            options, default = list(values), getattr(arguments.get(key), "default", None)
            start = default if default in options else options[0]
            return ipywidgets.SelectionSlider(options=options, value=start, continuous_update=False)

        def redraw(**values: Any) -> None:
            draw(**values)
            plt.show()

        display(ipywidgets.interactive(redraw, **{k: slider(k, v) for k, v in sliders.items()}))
        self._caption(caption)

    def compare(
        self,
        ledger: Ledger,
        table: str,
        plot: bool = True,
        along: str = "n",
        split: Callable[[Key], str] | None = None,
    ) -> None:
        """Show and save one of the paper's tables: the finding, a plot, and the numbers, folded.

        The plot runs ``along`` a factor that the labels give, as ``n`` in ``"n=20"``.

        Parameters
        ----------
        ledger
            The paper's ledger.
        table
            The table's name in the printed results.
        plot
            Whether to draw it. Without a plot, the numbers are not folded.
        along
            The factor of the design that runs along the plot.
        split
            For a table that is too large for one plot. It takes a :class:`Key`, and names the part
            to which that cell belongs.
        """
        self._audit.compare(ledger, table, Plots(along, split) if plot else None)

    def rerun_table(
        self,
        ledger: Ledger,
        table: str,
        layout: Callable[[Key], Place | None] = lambda key: Place(key.row, key.column),
        *,
        stub: Sequence[str] = ("",),
        caption: str = "",
        undefined: Mapping[str, Callable[[Key], bool]] | None = None,
    ) -> None:
        """Show one of the paper's tables as the paper would print it, but with our values.

        It is saved as ``table_1_rerun.tex`` and ``.csv``, and goes into any later report. Each
        value has the digits that its Monte Carlo error supports, and that error in brackets. Notes
        say which values are exact, and how many replications failed.

        Parameters
        ----------
        ledger
            The paper's ledger. The values are those of its main reading.
        table
            The table's name in the printed results.
        layout
            Takes the :class:`Key` of one of your results, and gives its :class:`Place`, or None to
            leave it out. Rows and columns come in the order of the printed results, or under
            another design in that of yours.
        stub
            The heading of each column of labels. A label that repeats the one above is left blank.
        caption
            What the table holds. Here and in each label, dollar signs mark formulas.
        undefined
            For each reason why a measure does not exist, a function that takes a :class:`Key` and
            says whether that cell is meant. A note with the reason stands in place of the number.
        """
        side_by_side.require_table(ledger, table)
        if rerun := RerunTable(*values_of(ledger, table, undefined or {}), layout, stub):
            self._rerun_tables[table] = self._audit.rerun_table(table, rerun, caption)

    def verdicts(self, ledger: Ledger) -> None:
        """Save the ledger and all that was tried, and show one verdict a table.

        Any result that found no partner is listed too, with the nearest label.

        Parameters
        ----------
        ledger
            The paper's ledger.
        """
        self._audit.verdicts(ledger)

    def conclusions(self, claims: Claims) -> None:
        """Show the verdicts on a paper's conclusions, and save the comparisons behind them.

        Parameters
        ----------
        claims
            The paper's conclusions.
        """
        self._audit.conclusions(claims)

    def errata(self, formulas: Formulas) -> None:
        """Save the errata, and list them.

        Parameters
        ----------
        formulas
            The paper's checked formulas.
        """
        self._audit.errata(formulas)

    def report(
        self,
        ledger: Ledger,
        claims: Claims,
        formulas: Formulas,
        *,
        title: str,
        authors: str,
        question: str,
        holds: str,
        conclusions: str,
        fails: str = "",
        citation: str = "",
        findings: Sequence[Finding] = (),
        details: Mapping[str, Sequence[str | pd.DataFrame]] | None = None,
        choices: Sequence[Sequence[str]] = (),
        terms: Sequence[Sequence[str]] = (),
        limits: str = "",
        questions: Sequence[str] = (),
        decision: str = "",
        picture: str = "",
        proofs: Sequence[Finding] = (),
        causes: Sequence[Finding] = (),
    ) -> None:
        """Show a summary, and save a report that can be read alone, as HTML and as LaTeX.

        Each text is plain paragraphs, with any formulas between dollar signs.

        Parameters
        ----------
        ledger
            The paper's ledger.
        claims
            The paper's conclusions.
        formulas
            The paper's checked formulas.
        title, authors, citation
            Those of the paper. The last says where and when it appeared.
        question, holds, fails, conclusions
            What the paper asks, what holds, what does not, and whether its conclusions survive.
        decision
            Two sentences, which open the report: whether the methods and the conclusions stand,
            and what should be corrected. Without them it opens with a count of the verdicts.
        picture
            The name of a figure that was saved earlier, and that shows the main finding.
        proofs, findings, causes
            Each a list of :class:`~fuzzylib.audit.Finding`, the most important first: what can be
            checked without simulation, what the re-run does not match, and what may be the cause.
            They can take the place of ``fails``.
        details
            Longer evidence: paragraphs and tables, under their headings.
        choices
            Each point that the paper leaves open, followed by your choice and your reason.
        terms
            Each word or symbol of the paper's that the report uses, followed by its meaning.
        limits
            What you did not see, or did not check. The report claims nothing on your behalf.
        questions
            Those whose answers would settle the most numbers.
        """
        parts = title, authors, citation, question, holds, fails, conclusions, limits, decision
        account = Account(
            *parts, proofs, findings, causes, details or {}, choices, terms, questions
        )
        account = replace(account, picture=self._picture(picture), tables=self._rerun_tables)
        self._audit.report(account, ledger, claims, formulas)

    def _picture(self, name: str) -> Picture | None:
        """A saved figure. A run with other parameters need not have drawn it."""
        if name in self._pictures:
            png, description, caption = self._pictures[name]
            path = self._output.path_to_figure(name)
            return Picture(png, path, caption or description, as_plain(description or caption))
        if name and not self._audit.is_changed():
            raise ValueError(f"no figure {name!r} has been saved; there are {list(self._pictures)}")
        return None

    def conclude(self, ledger: Ledger, claims: Claims, formulas: Formulas, **texts: Any) -> None:
        """End an audit, with :meth:`report`, :meth:`verdicts` and :meth:`errata` in turn.

        Parameters
        ----------
        ledger
            The paper's ledger.
        claims
            The paper's conclusions.
        formulas
            The paper's checked formulas.
        **texts
            The other arguments of :meth:`report`.
        """
        self.report(ledger, claims, formulas, **texts)
        self.verdicts(ledger)
        self.errata(formulas)

    def calibrate(
        self,
        ledger: Ledger,
        study: Callable[[int, int], Mapping[Any, Measure | float]],
        replications: int,
        studies: int,
        seed: int,
    ) -> None:
        """Show and save the verdicts' error rates on this design, by :func:`audit.calibrate`.

        Parameters
        ----------
        ledger
            The paper's ledger.
        study
            ``study(seed, replications)`` runs the simulation, and gives its results as the ledger
            takes them.
        replications
            The size of our re-run. That of the paper's study is the ledger's.
        studies
            How many honest studies to audit.
        seed
            A whole number from which their seeds are drawn.
        """
        size = ledger.replications
        if not isinstance(size, int):
            raise ValueError("the paper's tables have no one size; use audit.calibrate")
        ours, theirs = (lambda s: study(s, replications)), (lambda s: study(s, size))
        self.table("calibration", calibrate(ledger.published, ours, theirs, size, studies, seed))

    def plot_verdicts(self, ledgers: pd.DataFrame) -> None:
        """Draw several ledgers at once; they need a further column, ``paper``.

        Parameters
        ----------
        ledgers
            The rows of all the ledgers, one under another.
        """
        audit_plots.plot_verdicts(ledgers)
        self.figure("verdicts", caption="Every printed number, by paper, table and verdict.")
