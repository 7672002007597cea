"""The record of one paper's audit: what was printed, re-run, tried and proved."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Mapping

import pandas as pd

from ._printed.labels import nearest, partners, plain_key, spelled
from ._printed.number import Key, Printed
from ._printed.published import Published
from ._significance.pairing import Pairing, Replications, Results, keyed, strays_among
from ._verdicts import frames
from ._verdicts.reasons import VERDICTS
from ._verdicts.records import Cell, Records, against_floor
from .attempts import Attempt, summarise
from .replay import FEWEST_SEEDS, Replay, replay_of

Where = Callable[[Key], bool]


class Ledger:
    """The audit of one paper.

    Parameters
    ----------
    published
        The printed results, from :func:`read_published` or :func:`read_wide`.
    rerun
        Our results under the main reading, keyed by ``(table, row, column)``. Spacing in a label
        does not matter. Each is a measure, or a plain number for a deterministic result.
    replications
        The size of the paper's simulation study, or a dictionary of sizes by table. Leave it
        out for a paper with no simulation.

    Notes
    -----
    Use :func:`declare` first for a column's unit, scale or own replications, for a shared seed, and
    for cells that you leave out.

    Examples
    --------
    >>> first, second = audit.Key("Example", "ML", "shape"), audit.Key("Example", "ML", "scale")
    >>> printed = {first: audit.Printed("2.346"), second: audit.Printed("0.500")}
    >>> ledger = audit.Ledger(printed, {first: 2.3455, second: 2.0})
    >>> ledger.frame().verdict.tolist()
    ['reproduced', 'differs']
    >>> _ = ledger.try_slip("a rate for the scale", {second: 1 / 2.0})
    >>> ledger.frame().verdict.tolist()
    ['reproduced', 'explained']
    """

    def __init__(
        self, published: Mapping[Key, Printed], rerun: Results, replications: Replications = None
    ) -> None:
        self._pairing = Pairing(published, replications, rerun)
        self.published, self.replications = Published(self._pairing.published), replications
        self.rerun = keyed(rerun)
        self._partner = partners(self.published, self.rerun)
        self._records = Records(self.published, self._pairing.tests(rerun))
        self._look_for_typos()

    def _wanting(self) -> list[Key]:
        """The printed results that have no re-run, and were not left out on purpose."""
        keys = (key for key, printed in self.published.items() if not printed.facts.left_out)
        return [key for key in keys if key not in self._partner]

    def _look_for_typos(self) -> None:
        """Results for designs that the paper lacks are usual. Beside a gap, they suggest a typo."""
        wanting, strays = self._wanting(), strays_among(self.published, self.rerun)
        if strays and wanting:
            self._records.nearest = {key: nearest(key, strays) for key in wanting}
            warnings.warn(
                f"{len(wanting)} printed results have no re-run, and {len(strays)} results of "
                f"the re-run match no printed one. For example, {spelled(wanting[0])} is nearest "
                f"to {nearest(wanting[0], strays)}. See Ledger.unpaired().",
                stacklevel=3,
            )

    def unpaired(self) -> pd.DataFrame:
        """Each printed result or re-run that has no partner, with the nearest label.

        Returns
        -------
        DataFrame
            Each result's place, what it ``lacks``, and the ``nearest label`` on the other side.
        """
        wanting = self._wanting()
        strays = strays_among(self.published, self.rerun)
        rows = [(*key, "a re-run", nearest(key, strays or self.rerun)) for key in wanting]
        rows += [
            (*key, "a printed value", nearest(key, wanting or self.published)) for key in strays
        ]
        return pd.DataFrame(rows, columns=[*Key._fields, "lacks", "nearest label"])

    def _chosen(self, where: Where) -> list[Key]:
        """The printed results that meet a condition, which is written in the notebook's labels."""
        return [key for key in self.published if where(self._partner.get(key, key))]

    def _printed_key(self, key: tuple[str, str, str]) -> Key:
        self.published[key]  # type: ignore[index]  # an unknown key raises, and names the nearest
        return Key(*(self.published.own_key(key) or key))

    def _mistyped(self, results: Results) -> list[Key]:
        """A result for a design that the paper lacks has a twin in the re-run. A typo has none."""
        known = set(map(plain_key, self.rerun))
        return [key for key in strays_among(self.published, results) if plain_key(key) not in known]

    def _refuse_typos(self, results: Results, source: str) -> None:
        if strays := self._mistyped(results):
            raise ValueError(
                f"{len(strays)} results of {source} match no printed one. For example, "
                f"{spelled(strays[0])} is nearest to {nearest(strays[0], self.published)}"
            )

    def _attempt(self, kind: str, name: str, results: Results) -> Attempt:
        if strays := self._mistyped(results):
            warnings.warn(
                f"{len(strays)} of the {len(results)} results of {name!r} match no printed one, so "
                f"it can explain nothing. For example, {spelled(strays[0])} is nearest to "
                f"{nearest(strays[0], self.published)}.",
                stacklevel=3,
            )
        tests = self._pairing.tests(results)
        attempt = Attempt(kind, name, tests, self._records.main, len(strays))
        if attempt.tests or strays:
            self._records.attempts.append(attempt)
        return attempt

    def try_reading(self, name: str, results: Results) -> bool:
        """Record another reading beside the main one, and say if its whole block passes.

        A cell that passes under one reading and fails under the other is undetermined. So is one
        that has no test under this reading. Give only readings that the paper's text allows.

        Parameters
        ----------
        name
            The procedure, in a few words that can stand in a sentence.
        results
            Its results, keyed as the main reading's are.

        Returns
        -------
        bool
            Whether the block passes the test of a table.
        """
        return self._attempt("reading", name, results).passes

    def try_slip(self, name: str, results: Results) -> bool:
        """Try a named procedure, with no fitted constant, and say if it accounts for its block.

        The results given are its block, so give all that the procedure bears on. The cells that
        it matches are explained if the whole block passes, or if most does, far beyond chance.

        Parameters
        ----------
        name
            The procedure, in a few words that can stand in a sentence.
        results
            Its results, keyed as the main reading's are.

        Returns
        -------
        bool
            Whether the block passes whole, or the procedure explains most of it.
        """
        attempt = self._attempt("slip", name, results)
        return attempt.passes or attempt.explains

    def try_lead(self, name: str, results: Results) -> bool:
        """Try a procedure that has a constant fitted to the printed numbers, or fits only some.

        It changes no verdict, and becomes the evidence of the cells that it matches.

        Parameters
        ----------
        name
            The procedure, in a few words that can stand in a sentence.
        results
            Its results, keyed as the main reading's are.

        Returns
        -------
        bool
            Whether it accounts for its block.
        """
        return self._attempt("lead", name, results).accounts_for_block

    def try_floor(self, name: str, results: Results) -> list[Key]:
        """Test cells whose value rests on an open choice, against the least that it could be.

        Such a cell differs if it fails under the main reading, and is too small for each of its
        floors, even where most estimates are missing. Otherwise it is undetermined.

        Parameters
        ----------
        name
            The most favourable choice, in a few words that can stand in a sentence.
        results
            Its results, keyed as the main reading's are. For an MSE whose estimate is often
            missing, a floor is the mean squared error with each missing error set to 0.

        Returns
        -------
        list of Key
            The cells that are too small for this floor.

        Examples
        --------
        >>> small, large = audit.Key("Table 1", "n=5", "MSE"), audit.Key("Table 1", "n=9", "MSE")
        >>> printed = {small: audit.Printed("0.10"), large: audit.Printed("0.70")}
        >>> ledger = audit.Ledger(printed, {small: 2.0, large: 1.0})
        >>> _ = ledger.try_floor("the best prior", {small: 0.9, large: 0.5})
        >>> ledger.frame().reason.tolist()
        ['below_floor', 'open_choice']
        """
        self._refuse_typos(results, "the floor")
        tests = self._pairing.tests(results)
        outcomes = {key: against_floor(test, name) for key, test in tests.items()}
        for key, outcome in outcomes.items():
            self._records.floors.setdefault(key, []).append(outcome)
        return [self._partner.get(key, key) for key, outcome in outcomes.items() if outcome.fails]

    def replay(
        self,
        name: str,
        study: Callable[[int], Results],
        seed: int,
        other_seeds: Iterable[int] | None = None,
    ) -> Replay:
        """Run the paper's simulation on its own random numbers, and count the digits that match.

        The values go into the column ``replayed``. If the stream is clearly the paper's, a cell
        that passed without power, and that no other seed matches, gets its verdict after all. A
        replay never counts against a cell, since other code may use the stream in another way.

        Parameters
        ----------
        name
            The stream, in a few words, such as ``"R's set.seed(2021)"``.
        study
            Maps a seed to the results of a study of the paper's size, drawn from a stream such as
            :class:`~fuzzylib.simulation.RStream`.
        seed
            The paper's seed.
        other_seeds
            Five or more, which show how many cells match by luck. By default, the next five.

        Returns
        -------
        Replay
            The counts. As text, it is a sentence on them.
        """
        following = range(seed + 1, seed + 1 + FEWEST_SEEDS)
        others = sorted(set(following if other_seeds is None else other_seeds) - {seed})
        if len(others) < FEWEST_SEEDS:
            raise ValueError(f"a replay needs {FEWEST_SEEDS} other seeds, not {len(others)}")
        results = study(seed)
        self._refuse_typos(results, "the replay")
        lucky = [self._pairing.values(study(other)) for other in others]
        replay = replay_of(name, self.published, self._pairing.values(results), lucky)
        self._records.replays.append(replay)
        return replay

    def residuals(self, name: str) -> pd.DataFrame:
        """Each printed value beside that of the procedure tried under this name.

        Parameters
        ----------
        name
            The name under which a procedure was tried.

        Returns
        -------
        DataFrame
            One row a cell, with the procedure's ``value``, the ``residual`` (printed minus that),
            the range that would pass, and whether it ``agrees``.
        """
        tried = [attempt for attempt in self._records.attempts if attempt.name == name]
        parts = [attempt.residuals() for attempt in tried or [Attempt("", name, {}, {})]]
        return pd.concat(parts, ignore_index=True)

    def note_contradiction(self, key: tuple[str, str, str], finding: str | None) -> None:
        """Record that a cell and another cannot both be right. None is ignored.

        The cell can then be neither reproduced nor explained.

        Parameters
        ----------
        key
            The cell's ``(table, row, column)``.
        finding
            What a check such as :func:`mse_ratio` returned.
        """
        self._record(self._records.contradictions, key, finding)

    def note_bound(self, key: tuple[str, str, str], finding: str | None) -> None:
        """Record that a cell breaks a bound under the stated design. None is ignored.

        The cell cannot then be reproduced, though another procedure may explain it.

        Parameters
        ----------
        key
            The cell's ``(table, row, column)``.
        finding
            What a check such as :func:`variance_bound` returned.
        """
        self._record(self._records.bounds, key, finding)

    def _record(self, kept: dict[Key, str], key: tuple[str, str, str], text: str | None) -> None:
        key = self._printed_key(key)
        if scaled := self._scaled_in_secret(key):
            warnings.warn(
                f"the results in column {scaled.column!r} of {scaled.table} are multiplied by a "
                "factor that the bounds do not know of. State it with audit.declare(published, "
                f"column={scaled.column!r}, scale=...), before you check any bound",
                stacklevel=3,
            )
            if key in self._records.main and not self._records.main[key].rejects:
                return  # a number that agrees with us shows that the bound was misapplied
        if text:
            kept[key] = text

    def _scaled_in_secret(self, key: Key) -> Key | None:
        """A cell of this row whose measure was multiplied by more than its declared scale."""
        for own, theirs in self._partner.items():
            if own[:2] == key[:2] and self._pairing.has_undeclared_factor(own, self.rerun[theirs]):
                return own
        return None

    def prove_impossible(self, key: tuple[str, str, str], proof: str | None) -> None:
        """Record what a check returned. None, for a check that found nothing, is ignored.

        A proof needs no re-run of its cell. Only :meth:`withhold` sets it aside.

        Parameters
        ----------
        key
            The cell's ``(table, row, column)``.
        proof
            What a check such as :func:`mse_bound` returned. It must hold under any reading.
        """
        self._record(self._records.proofs, key, proof)

    def withhold(self, reason: str, where: Where = lambda key: True) -> None:
        """Give no verdict: no fair test exists, or the design is no longer the paper's.

        Parameters
        ----------
        reason
            The note that those cells get.
        where
            Takes a :class:`Key`, and says whether that cell is meant.
        """
        self._records.withheld |= dict.fromkeys(self._chosen(where), reason)

    def never_confirm(self, reason: str, where: Where) -> None:
        """Let some cells fail but not pass, as when theory says that a moment does not exist.

        Parameters
        ----------
        reason
            The note that those cells get.
        where
            Takes a :class:`Key`, and says whether that cell is meant.
        """
        self._records.never_confirmed |= dict.fromkeys(self._chosen(where), reason)

    def annotate(self, note: str, where: Where) -> None:
        """Add a note to some cells.

        Parameters
        ----------
        note
            The text to add.
        where
            Takes a :class:`Key`, and says whether that cell is meant.
        """
        for key in self._chosen(where):
            self._records.annotations[key].append(note)

    def name_runs(self, run_of: Callable[[Key], str | None]) -> None:
        """Say which printed numbers come from the same simulated samples, and so form a run.

        This fills the columns ``run`` and ``run_fails``, and changes no verdict. A later call
        replaces an earlier one.

        Parameters
        ----------
        run_of
            Takes a :class:`Key`, and gives the name of that cell's run, or None if it has none.
            Equal names mean one run, even in different tables.

        Examples
        --------
        >>> bias, mse = audit.Key("Table 1", "n=20", "bias"), audit.Key("Table 1", "n=20", "MSE")
        >>> printed = {bias: audit.Printed("0.10"), mse: audit.Printed("0.20")}
        >>> ledger = audit.Ledger(printed, {bias: 0.1, mse: 0.9})
        >>> ledger.name_runs(lambda key: f"{key.table}, {key.row}")
        >>> ledger.frame()[["verdict", "run_fails"]].to_numpy().tolist()
        [['reproduced', True], ['differs', False]]
        """
        runs = {key: run_of(self._partner.get(key, key)) for key in self.published}
        for key, name in runs.items():
            if name is not None and not (isinstance(name, str) and name):
                raise ValueError(f"the run of {spelled(key)} needs a name, or None, not {name!r}")
        self._records.runs = runs

    def frame(self) -> pd.DataFrame:
        """The ledger. ``difference`` and ``ratio`` are of the printed value to the re-run.

        Returns
        -------
        DataFrame
            One row a printed result, with the columns of ``ledger.csv``.
        """
        return frames.by_cell(self._records.cells())

    def counts(self, *, in_failing_runs: bool = False) -> pd.Series:
        """How many printed results have each verdict.

        Parameters
        ----------
        in_failing_runs
            Count only those in whose run another number fails under every reading. The runs are
            those of :meth:`name_runs`.

        Returns
        -------
        Series
            A count for each of the five verdicts, which may be 0.
        """
        frame = self.frame()
        counted = frame[frame.run_fails] if in_failing_runs else frame
        return counted.verdict.value_counts().reindex(VERDICTS, fill_value=0)

    def tables(self) -> pd.DataFrame:
        """One verdict a table, allowing for its many cells, beside the counts of cell verdicts.

        ``pooled_p`` tests whether the printed values lean one way under the main reading.

        Returns
        -------
        DataFrame
            One row a table, with its ``verdict`` and a ``note`` on it.
        """
        return frames.by_table(self._records.cells())

    def attempts(self) -> pd.DataFrame:
        """Each procedure tried: how many cells agree, and how far it moves the re-run.

        Returns
        -------
        DataFrame
            One row a procedure, in the order in which they were tried.
        """
        records = self._records
        judged = {key: test for key, test in records.main.items() if key not in records.withheld}
        return summarise(records.attempts, judged)


def judged_cells(ledger: Ledger) -> list[Cell]:
    """Each printed result with its evidence and its verdict, in the order of the ledger's rows."""
    return ledger._records.cells()
