"""One row for each printed result, with a computed verdict."""

from __future__ import annotations

import warnings
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping

import numpy as np
import pandas as pd

from ..simulation.measures import Measure
from ._printed.labels import nearest, partners, plain, plain_key, spelled
from ._printed.number import Key, Printed
from ._printed.published import Published
from ._significance.agreement import CellTest
from ._significance.pairing import Pairing, Replications, Results, keyed, strays_among
from ._significance.pooled import passes_if_shared, passes_together, pooled_test, worst_cell_passes
from ._significance.units import is_rate, stated_scale
from .attempts import Attempt, lack_of_test, summarise
from .replay import FEWEST_SEEDS, Replay, replay_of

VERDICTS = ("reproduced", "explained", "differs", "impossible", "undetermined")
NOT_RERUN = "not re-run"
WEAK_SHARE = 0.25  # of a table's cells may pass without power, and the table still pass
IF_SHARED = (
    "that could be chance if the authors reset their seed for each design, "
    "which audit.declare(shared_seed=...) can settle"
)
BY_REPLAY = ", which decides it, as its test had no power"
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
        self._main = self._pairing.tests(rerun)
        self._attempts: list[Attempt] = []
        self._proofs: dict[Key, str] = {}
        self._withheld: dict[Key, str] = {}
        self._unconfirmable: dict[Key, str] = {}
        self._findings: dict[str, dict[Key, str]] = {"contradiction": {}, "bound": {}}
        self._notes: dict[Key, list[str]] = defaultdict(list)
        self._replays: list[Replay] = []
        self._warn_of_strays()

    def _wanting(self) -> list[Key]:
        """The printed results that have no re-run, and were not left out on purpose."""
        keys = (key for key, printed in self.published.items() if not printed.facts.left_out)
        return [key for key in keys if key not in self._partner]

    def _warn_of_strays(self) -> None:
        """Results for designs that the paper lacks are usual. Beside a gap, they suggest a typo."""
        wanting, strays = self._wanting(), strays_among(self.published, self.rerun)
        if strays and wanting:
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

    def _attempt(self, kind: str, name: str, results: Results) -> Attempt:
        if strays := self._mistyped(results):
            warnings.warn(
                f"{len(strays)} of the {len(results)} results of {name!r} match no printed one, so "
                f"it can explain nothing. For example, {spelled(strays[0])} is nearest to "
                f"{nearest(strays[0], self.published)}.",
                stacklevel=3,
            )
        attempt = Attempt(kind, name, self._pairing.tests(results), self._main, len(strays))
        if attempt.tests or strays:
            self._attempts.append(attempt)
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
        if strays := self._mistyped(results):
            raise ValueError(
                f"{len(strays)} results of the replay match no printed one. For example, "
                f"{spelled(strays[0])} is nearest to {nearest(strays[0], self.published)}"
            )
        lucky = [self._pairing.values(study(other)) for other in others]
        self._replays.append(replay_of(name, self.published, self._pairing.values(results), lucky))
        return self._replays[-1]

    def _replay_of(self, key: Key) -> Replay | None:
        """The replay that confirms a cell, or else the last one that has it."""
        covering = [replay for replay in reversed(self._replays) if key in replay.values]
        return max(covering, key=lambda replay: key in replay.confirmed, default=None)

    def _is_confirmed(self, key: Key) -> bool:
        return any(key in replay.confirmed for replay in self._replays)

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
        frames = [attempt.residuals() for attempt in self._attempts if attempt.name == name]
        return pd.concat(frames or [Attempt("", name, {}, {}).residuals()], ignore_index=True)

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
        self._record(self._findings["contradiction"], key, finding)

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
        self._record(self._findings["bound"], key, finding)

    def _record(self, kept: dict[Key, str], key: tuple[str, str, str], text: str | None) -> None:
        key = self._printed_key(key)
        if scaled := self._scaled_in_secret(key):
            warnings.warn(
                f"the results in column {scaled.column!r} of {scaled.table} are multiplied by a "
                "factor that the bounds do not know of. State it with audit.declare(published, "
                f"column={scaled.column!r}, scale=...), before you check any bound",
                stacklevel=3,
            )
            if key in self._main and not self._main[key].rejects:
                return  # a number that agrees with us shows that the bound was misapplied
        if text:
            kept[key] = text

    def _scaled_in_secret(self, key: Key) -> Key | None:
        """A cell of this row whose measure was multiplied, though no scale was declared for it."""
        for own, theirs in self._partner.items():
            if own[:2] != key[:2] or stated_scale(self.published[own]):
                continue
            result = self.rerun[theirs]
            if isinstance(result, Measure) and result.factor != 1 and not is_rate(result):
                return own
        return None

    def prove_impossible(self, key: tuple[str, str, str], proof: str | None) -> None:
        """Record what a check returned. None, for a check that found nothing, is ignored.

        Parameters
        ----------
        key
            The cell's ``(table, row, column)``.
        proof
            What a check such as :func:`mse_bound` returned. It must hold under any reading.
        """
        self._record(self._proofs, key, proof)

    def withhold(self, reason: str, where: Where = lambda key: True) -> None:
        """Give no verdict: no fair test exists, or the design is no longer the paper's.

        Parameters
        ----------
        reason
            The note that those cells get.
        where
            Takes a :class:`Key`, and says whether that cell is meant.
        """
        self._withheld |= dict.fromkeys(self._chosen(where), reason)

    def never_confirm(self, reason: str, where: Where) -> None:
        """Let some cells fail but not pass, as when theory says that a moment does not exist.

        Parameters
        ----------
        reason
            The note that those cells get.
        where
            Takes a :class:`Key`, and says whether that cell is meant.
        """
        self._unconfirmable |= dict.fromkeys(self._chosen(where), reason)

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
            self._notes[key].append(note)

    def _untested(self, key: Key) -> str:
        """Why a cell has no test under the main reading, or none that the other readings share."""
        if key in self._withheld:
            return self._withheld[key]
        if key not in self._main:
            reason = self.published[key].facts.left_out
            return f"{NOT_RERUN}, on purpose: {reason}" if reason else NOT_RERUN
        other = self._objector(key)
        return other.objection(key) if other else lack_of_test(self._main[key])

    def _objector(self, key: Key) -> Attempt | None:
        """The first other reading that changes the outcome of a cell's test, if it has a test."""
        readings = (a for a in self._attempts if a.kind == "reading" and a.objection(key))
        return None if lack_of_test(self._main[key]) else next(readings, None)

    def _contradicted(self, key: Key) -> str:
        """Why a cell may not pass, given what is recorded against it."""
        if key in self._findings["contradiction"]:
            return "it passes its test, but contradicts another printed number"
        if key in self._findings["bound"] and not self._main[key].rejects:
            return "it passes its test, but breaks a bound of the stated design"
        return ""

    def _doubt(self, key: Key, test: CellTest) -> str:
        """Why a pass does not count."""
        weakness = test.powerless or self._unconfirmable.get(key, "")
        return (
            test.unfair or self._contradicted(key) or ("" if self._is_confirmed(key) else weakness)
        )

    def _explanations(self) -> dict[Key, Attempt]:
        """For each cell, the first slip tried that explains it."""
        found: dict[Key, Attempt] = {}
        for attempt in reversed(self._attempts):
            found |= dict.fromkeys(attempt.now_passing if attempt.explains else (), attempt)
        return found

    def _verdict(self, key: Key, slip: Attempt | None) -> tuple[str, str]:
        if key in self._proofs and key in self._main and key not in self._withheld:
            return "impossible", self._proofs[key]
        if reason := self._untested(key):
            return "undetermined", reason
        if not self._main[key].rejects:
            doubt = self._doubt(key, self._main[key])
            return ("undetermined", doubt) if doubt else ("reproduced", "")
        if slip:
            doubt = self._doubt(key, slip.tests[key])
            return (
                ("undetermined", f"with {slip.name}, {doubt}")
                if doubt
                else ("explained", slip.name)
            )
        return "differs", ""

    def _covering(self, key: Key) -> Attempt | None:
        """The procedure that explains a cell's block, whether or not it matches the cell."""
        return next((a for a in self._attempts if a.explains and key in a.tests), None)

    def _evidence(self, key: Key, verdict: str) -> str:
        """The strongest thing known of a cell, after its kind and a colon."""
        for kind, findings in self._findings.items():
            if key in findings and verdict != "explained":
                return f"{kind}: {findings[key]}"
        if verdict != "differs":
            return ""
        for attempt in sorted(self._attempts, key=lambda attempt: attempt.kind != "lead"):
            # Among many tries, some match a cell or two by luck. That is no lead.
            if key in attempt.matched and (attempt.kind == "lead" or attempt.matches_most):
                return f"lead: {attempt.name}, which gives {attempt.tests[key].value:.3g}"
        if covering := self._covering(key):
            value = covering.tests[key].value
            return f"no cause found: the procedure that explains its block gives {value:.3g}"
        return "no cause found"

    def _row(self, key: Key, slip: Attempt | None, strays: list[Key]) -> dict[str, object]:
        printed, test = self.published[key], self._main.get(key)
        verdict, reason = self._verdict(key, slip)
        value, measure = (test.value, test.measure) if test else (np.nan, None)
        notes = [reason, *self._notes[key]]
        if not test and strays and not printed.facts.left_out:
            notes.append(f"the nearest unpaired re-run is {nearest(key, strays)}")
        if measure and measure.failed:
            notes.append(f"{measure.failed} of {measure.replications} replications had no estimate")
        if test:
            notes.append(test.remark)
        replay = self._replay_of(key)
        if replay and key in replay.confirmed:
            judge = slip.tests[key] if slip and verdict == "explained" else test
            is_needed = judge and judge.powerless and verdict in ("reproduced", "explained")
            notes.append(f"{replay.name} gives its printed digits{BY_REPLAY if is_needed else ''}")
        if verdict == "differs":
            slip = self._covering(key)
        judged = None if key in self._withheld else test
        other = self._objector(key) if judged else None
        return key._asdict() | {
            "published": printed.text,
            "rerun": value,
            "mcse": measure.mcse if measure else 0,
            "verdict": verdict,
            "note": "; ".join(filter(None, notes)),
            "difference": printed.value - value,
            "ratio": printed.value / value if value else np.nan,
            "combined_se": judged.se if judged else np.nan,
            "p": round(judged.p, 6) if judged else np.nan,
            "heavy_tail": bool(judged and judged.heavy),
            "failed": measure.failed if measure else 0,
            "with_slip": slip.tests[key].value if slip and verdict != "impossible" else np.nan,
            "detectable": judged.detectable if judged else np.nan,
            "pass_low": judged.band[0] if judged else np.nan,
            "pass_high": judged.band[1] if judged else np.nan,
            "evidence": self._evidence(key, verdict),
            "replayed": replay.values[key] if replay else np.nan,
            "other_reading": other.tests[key].value if other else np.nan,
        }

    def frame(self) -> pd.DataFrame:
        """The ledger. ``difference`` and ``ratio`` are of the printed value to the re-run.

        Returns
        -------
        DataFrame
            One row a printed result, with the columns of ``ledger.csv``.
        """
        explanations, strays = self._explanations(), strays_among(self.published, self.rerun)
        return pd.DataFrame([self._row(k, explanations.get(k), strays) for k in self.published])

    def counts(self) -> pd.Series:
        """How many printed results have each verdict.

        Returns
        -------
        Series
            A count for each of the five verdicts, which may be 0.
        """
        return self.frame().verdict.value_counts().reindex(VERDICTS, fill_value=0)

    def _table_verdict(
        self, verdicts: dict[Key, str], explanations: dict[Key, Attempt]
    ) -> tuple[str, str]:
        """A table passes only if its cells pass together, and all of them were tested."""
        if "impossible" in verdicts.values():
            return "impossible", "it has an impossible cell"
        tested = {key: self._main[key] for key in verdicts if not self._untested(key)}
        verdict, as_stated = "reproduced", list(tested.values())
        if not passes_together(as_stated):
            slipped = [
                explanations[k].tests[k] if k in explanations else t for k, t in tested.items()
            ]
            if passes_together(slipped):
                verdict = "explained"
            elif passes_if_shared(as_stated) or passes_if_shared(slipped):
                return "undetermined", f"{_lean(slipped)}; {IF_SHARED}"
            else:
                return "differs", _lean(as_stated)
        untested = len(verdicts) - len(tested)
        untested += sum(
            verdicts[key] == "undetermined" and bool(test.unfair or self._contradicted(key))
            for key, test in tested.items()
        )
        weak = list(verdicts.values()).count("undetermined") - untested
        if untested or weak > WEAK_SHARE * len(verdicts):
            note = f"{untested + weak} of its {len(verdicts)} cells had no fair test"
            return "undetermined", note
        return verdict, f"{weak} of its cells passed without power" if weak else ""

    def tables(self) -> pd.DataFrame:
        """One verdict a table, allowing for its many cells, beside the counts of cell verdicts.

        ``pooled_p`` tests whether the printed values lean one way under the main reading.

        Returns
        -------
        DataFrame
            One row a table, with its ``verdict`` and a ``note`` on it.
        """
        explanations, rows = self._explanations(), {}
        by_table: dict[str, dict[Key, str]] = defaultdict(dict)
        for key in self.published:
            by_table[plain(key.table)][key] = self._verdict(key, explanations.get(key))[0]
        for verdicts in by_table.values():
            verdict, note = self._table_verdict(verdicts, explanations)
            pooled = pooled_test([self._main[key] for key in verdicts if not self._untested(key)])
            counts = {name: list(verdicts.values()).count(name) for name in VERDICTS}
            row = {"verdict": verdict, "results": len(verdicts)} | counts
            rows[next(iter(verdicts)).table] = row | {"pooled_p": round(pooled.p, 4), "note": note}
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("table")

    def attempts(self) -> pd.DataFrame:
        """Each procedure tried: how many cells agree, and how far it moves the re-run.

        Returns
        -------
        DataFrame
            One row a procedure, in the order in which they were tried.
        """
        judged = {key: test for key, test in self._main.items() if key not in self._withheld}
        return summarise(self._attempts, judged)


def _lean(tests: list[CellTest]) -> str:
    """Why a table differs, if none of its cells shows it."""
    if not worst_cell_passes(tests):
        return ""
    direction = "large" if pooled_test(tests).z > 0 else "small"
    return f"no one cell is far off, but together the printed values are too {direction}"
