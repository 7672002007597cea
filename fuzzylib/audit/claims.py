"""Whether a paper's conclusions hold in the re-run."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from .._types import Array
from ..simulation.measures import Exact, Measure, all_terms, average, one_a_replication
from ._significance.agreement import FEWEST
from ._significance.differences import is_rounding_residue, side_of_zero

LEVEL = 0.01  # shared among a claim's comparisons
NOTABLE = 0.05  # a share of failed replications that the evidence mentions
OUTCOMES = {1: "for", -1: "against", 0: "unresolved"}
TOO_FEW = "had too few replications that did not fail"
NO_ERROR = (
    "had a plain number, with no Monte Carlo error; give the difference in each replication, "
    "or one measure minus another, or audit.Exact(number) if it is exact"
)


class Conclusion(NamedTuple):
    """A claim with its verdict. ``in_brief`` is the evidence, less the comparison that it names."""

    claim: str
    verdict: str
    evidence: str
    in_brief: str
    source: str


class _Comparison(NamedTuple):
    """``side`` is 1 if it is resolved for the claim, -1 if against, and otherwise 0."""

    label: str
    mean: float
    error: float
    side: int = 0
    failed: int = 0
    share_failed: float = 0.0
    doubt: str = ""

    @property
    def favour(self) -> tuple[float, float]:
        """Sorts the least favourable first: by standard errors, and among exact ones by size."""
        if self.doubt or np.isnan(self.mean):
            return np.inf, np.inf
        if self.error > 0:
            return self.mean / self.error, self.mean
        return np.inf * self.side if self.side else 0.0, self.mean

    def __str__(self) -> str:
        if self.error == 0:
            return f"{self.label} ({self.mean:.3g}, exact)"
        error = "" if np.isnan(self.error) else f" ± {self.error:.2g}"
        return f"{self.label} ({self.mean:.3g}{error})"


def _compared(label: str, given: Array | Measure | float, level: float) -> _Comparison:
    if isinstance(given, Measure):
        given = Exact(given.value) if given.is_exact else all_terms(given)
    if isinstance(given, Exact | int):
        return _known_exactly(label, float(given))
    if not np.ndim(given):
        return _Comparison(label, float(given), np.nan, doubt=NO_ERROR)
    values = one_a_replication(given)
    mean, failed = average(values), int(np.isnan(values).sum())
    found = _Comparison(label, mean.value, mean.mcse)
    found = found._replace(failed=failed, share_failed=failed / max(len(values), 1))
    if len(values) - failed < max(failed, FEWEST):
        return found._replace(doubt=TOO_FEW)
    if len(infinite := np.unique(values[np.isinf(values)])) == 2:
        return found._replace(mean=np.nan, error=np.nan, doubt="had infinite losses on both sides")
    if len(infinite):
        return found._replace(mean=infinite[0], error=np.nan, side=int(np.sign(infinite[0])))
    if is_rounding_residue(mean.terms()):
        return found._replace(mean=0.0, error=0.0)
    return found._replace(side=side_of_zero(mean.terms(), level))


def _known_exactly(label: str, difference: float) -> _Comparison:
    if is_rounding_residue(np.array([difference])):
        return _Comparison(label, 0.0, 0.0)
    return _Comparison(label, difference, 0.0, side=(difference > 0) - (difference < 0))


def _verdict(wins: int, losses: int, comparisons: int) -> str:
    if wins and losses:
        share = wins / (wins + losses)
        return "mostly holds" if share >= 0.8 else "mixed" if share > 0.2 else "mostly fails"
    if losses:
        return "fails"
    if wins == comparisons:
        return "holds"
    return "holds where resolved" if 2 * wins >= comparisons else "unresolved"


class Claims:
    """A paper's conclusions, each with a verdict and its evidence.

    Examples
    --------
    >>> claims = audit.Claims()
    >>> gains = np.random.default_rng(1).normal(0.5, 1, 1000)
    >>> claims.compare("Bayes has the smaller loss", {"n=20": gains})
    >>> claims.frame().verdict.tolist()
    ['holds']
    """

    def __init__(self) -> None:
        self._conclusions: dict[str, Conclusion] = {}
        self._comparisons: list[tuple[str, str, float, float, int, str]] = []
        self._source = ""

    def quote(self, section: str, words: str, own_tables: str = "") -> None:
        """Give the paper's own words for the claims that follow, up to the next quotation.

        Parameters
        ----------
        section
            Where the paper says it, such as ``"Section 5"``.
        words
            A short quotation.
        own_tables
            A sentence on whether the paper's own tables bear it out.
        """
        self._source = f"{section}: “{' '.join(words.split())}”. {own_tables}".strip()

    def _record(self, claim: str, verdict: str, evidence: str, in_brief: str = "") -> None:
        conclusion = Conclusion(claim, verdict, evidence, in_brief or evidence, self._source)
        self._conclusions[claim] = conclusion

    def compare(
        self, claim: str, differences: Mapping[str, Array | Measure | float], always: bool = False
    ) -> None:
        """Test a claim on differences that are positive where it is right.

        A comparison is resolved when its mean is clear of 0 at the 1% level, shared among the
        comparisons. The claim *holds* if all are for it, and *holds where resolved* if at least
        half are and none is against. It *fails* if some are against and none is for. If some go
        each way it is *mixed*, or *mostly holds* or *mostly fails* by four to one. Otherwise it is
        *unresolved*.

        The test is a t-test that allows for skewness, and for a long tail that the run has barely
        seen. An infinite difference decides its comparison. One in which most replications failed,
        or fewer than ten succeeded, is never resolved.

        Parameters
        ----------
        claim
            The conclusion, in words.
        differences
            The comparisons that bear on it, by label. Each is an array with one difference a
            replication, paired where the estimators share their samples; or one measure minus
            another; or an :class:`Exact` number. A plain number has no known error, so it is never
            resolved.
        always
            Whether the paper makes the claim for every case, so that one resolved comparison
            against it makes it fail.
        """
        if not differences:
            self._record(claim, "unresolved", "no comparison was run")
            return
        level = LEVEL / len(differences)
        found = [_compared(label, values, level) for label, values in differences.items()]
        self._comparisons += [
            (claim, c.label, c.mean, c.error, c.failed, OUTCOMES[c.side]) for c in found
        ]
        wins, losses = (sum(c.side == side for c in found) for side in (1, -1))
        worst = min(found, key=lambda c: c.favour)
        tally = f"{wins} of {len(found)} for, {losses} against"
        doubts = Counter(c.doubt for c in found if c.doubt)
        caveats = [f"{count} {doubt}" for doubt, count in doubts.items()]
        if (lost := max(c.share_failed for c in found)) >= NOTABLE:
            caveats.append(f"up to {lost:.0%} of the replications failed, and are left out")
        if NO_ERROR in doubts:
            warnings.warn(f"in the claim {claim!r}, {doubts[NO_ERROR]} {NO_ERROR}", stacklevel=2)
        verdict = "fails" if always and losses else _verdict(wins, losses, len(found))
        evidence = "; ".join([tally, f"least favourable: {worst}", *caveats])
        self._record(claim, verdict, evidence, in_brief="; ".join([tally, *caveats]))

    def state(self, claim: str, holds: bool, evidence: str) -> None:
        """Record a claim that a computation settles directly.

        Parameters
        ----------
        claim
            The conclusion, in words.
        holds
            What the computation found.
        evidence
            A few words on how.
        """
        self._record(claim, "holds" if holds else "fails", evidence)

    def frame(self) -> pd.DataFrame:
        """One row a claim.

        Returns
        -------
        DataFrame
            The ``verdict`` and the ``evidence``, indexed by the claim. If the paper was quoted,
            ``source`` has the quotation.
        """
        columns = ["verdict", "evidence", "source"] if self._source else ["verdict", "evidence"]
        frame = pd.DataFrame(self._conclusions.values(), columns=Conclusion._fields)
        return frame.set_index("claim")[columns]

    def comparisons(self) -> pd.DataFrame:
        """Every difference behind the verdicts.

        Returns
        -------
        DataFrame
            One row a comparison, with its mean ``difference``, its ``mcse``, how many replications
            ``failed``, and its ``outcome``: for the claim, against it, or unresolved.
        """
        columns = ["claim", "comparison", "difference", "mcse", "failed", "outcome"]
        return pd.DataFrame(self._comparisons, columns=columns)


def conclusions_by_source(claims: Claims) -> dict[str, list[Conclusion]]:
    """The conclusions under each quotation from the paper. Those with none stand under ""."""
    by_source: dict[str, list[Conclusion]] = {}
    for conclusion in claims._conclusions.values():
        by_source.setdefault(conclusion.source, []).append(conclusion)
    return by_source
